module Sidelobe.Core.Tests.EvaluatorTests

open System
open Xunit
open Sidelobe.Core
open Sidelobe.Core.Language
open Sidelobe.Core.Tests.Texts

let private value (text: string) =
    let bindings =
        Bindings.ofArguments [ "p", Scalar 7L; "v", Vector [| 3L; 1L; 2L |] ] Bindings.none

    Datum.text (Evaluator(bindings).Value(parse [ "p"; "v" ] text))

[<Theory>]
[<InlineData("1 + 2 * 3 - 4", "3")>]
[<InlineData("10 - 3 - 2", "5")>]
[<InlineData("2^3^2", "512")>]
[<InlineData("-2^2", "-4")>]
[<InlineData("2^-2 * 3", "0.75")>]
[<InlineData("2 ** 100", "1267650600228229401496703205376")>]
[<InlineData("1/3 + 1/3", "2/3")>]
[<InlineData("0.1 + 0.2 == 0.3", "1")>]
[<InlineData("1.5e3 + .5", "1500.5")>]
[<InlineData("96139e-20", "9.6139e-16")>]
[<InlineData("[-7 % 3, -7 // 2, 7 mod -3, mod(7, 4), div(7, 2)]", "[2,-4,-2,3,3]")>]
[<InlineData("3^(10^30) % p", "4")>]
[<InlineData("(p * (1/p) * 5) % 3", "2")>]
[<InlineData("sqrt(49/4)", "3.5")>]
[<InlineData("sqrt(8) + sqrt(2)", "1.5*sqrt(8)")>]
[<InlineData("sqrt(2) * sqrt(3)", "sqrt(6)")>]
[<InlineData("(1 + sqrt(5))^2 / 2", "3 + sqrt(5)")>]
[<InlineData("1 / (1 + sqrt(2))", "-1 + sqrt(2)")>]
[<InlineData("2^(p/2)", "8*sqrt(2)")>]
[<InlineData("[floor(sqrt(99)), ceil(sqrt(99)), floor(-sqrt(2)), floor(0.7 + sqrt(2))]", "[9,10,-2,2]")>]
[<InlineData("[sqrt(2) + 1 < sqrt(6), max(sqrt(2), 1.41) > 1.41, abs(1 - sqrt(2)) > 0]", "[1,1,1]")>]
[<InlineData("[1 <= 2 < 3, 3 > 2 > 2, not p == 7, p > 9 or p < 8, 0 and 1/0]", "[1,0,0,1,0]")>]
[<InlineData("[if p > 5 then 1 else 1/0, if (p < 5) then 1 else 2, if(0, 1, 3), p ? 4 : 5]", "[1,2,3,4]")>]
[<InlineData("2 × 3 − 1 ≤ 5", "1")>]
[<InlineData("[0..2, v[0], p..6, len(v), sum(v), product(v), min(v)]", "[0,1,2,3,3,6,6,1]")>]
[<InlineData("[[1,2],[3,4]][1][0]", "3")>]
[<InlineData("sum(i, 1, 3, sum(i, 1, i, i) * i)", "25")>]
[<InlineData("[product(i, 1, 5, i), sum(i, 1, 0, 1/0)]", "[120,0]")>]
[<InlineData("[all(i, 0, 2, v[i] > 0), any(i, 0, 9, v[i] == 1)]", "[1,1]")>]
[<InlineData("table(i, 0, 3, digit(11, 2, i))", "[1,1,0,1]")>]
[<InlineData("[gcd(12, 18, 8), lcm(4, 6), prime(91), is_prime(97), phi(30), binomial(6, 2)]", "[2,12,0,1,8,15]")>]
[<InlineData("[xor(5, 3), bitand(5, 3), bitor(5, 3), digitsum(255, 2), ilog(81, 3)]", "[6,1,7,8,4]")>]
[<InlineData("[powmod(2, -1, p), invmod(3, p), order(2, p), primitiveRoot(41), dlog(6, 3, p)]", "[4,5,3,6,3]")>]
[<InlineData("dlog(powmod(5, 123456, 1000000007), 5, 1000000007)", "123456")>]
[<InlineData("[legendre(2, p), legendre(3, p), legendre(14, p), jacobi(2, 15)]", "[1,-1,0,1]")>]
[<InlineData("table(e, 0, 6, trace(gfexp(e, 2, [1,1,0,1]), 2, [1,1,0,1]))", "[1,0,0,1,0,1,1]")>]
[<InlineData("[gfmul(2, 4, 2, 3), gfadd(5, 4, 3, 2), gflog(3, 2, 3)]", "[3,6,3]")>]
[<InlineData("[gfpow(0, 7, 2, 3), gfexp(-1, 2, 3)]", "[0,5]")>]
[<InlineData("subtrace(2, 2, 2, 4) == gfadd(2, gfpow(2, 4, 2, 4), 2, 4)", "1")>]
[<InlineData("[(5 + 4) mod p, 5 + (9 mod p), 2 * 4 mod p == 1, 5 + 9 % p]", "[2,7,1,7]")>]
[<InlineData("[Mod(9, p), POW(2, 3), Sum(i, 1, 3, i), Prod(i, 1, 4, i), If(0, 1, 2)]", "[2,8,6,24,2]")>]
[<InlineData("[dlog(3^1000000 + 1, 3, p), legendre(3^1000001, p), invmod(2^1000000, p)]", "[5,-1,4]")>]
let ``Expressions have their exact values`` (text: string) (expected: string) = Assert.Equal(expected, value text)

[<Theory>]
[<InlineData("1 + ", "column 5: expected a number, a name or '(', got the end")>]
[<InlineData("(1 + 2", "column 7: expected ')'")>]
[<InlineData("2p", "column 2: expected an operator or a comma (write * to multiply)")>]
[<InlineData("p(p-1)", "write p*(...) to multiply")>]
[<InlineData("1 $ 2", "column 3: unexpected character '$'")>]
[<InlineData("P + 1", "unknown name 'P'; did you mean 'p'?")>]
[<InlineData("A + 1", "unknown name 'A'; expected one of p, v")>]
[<InlineData("sqtr(2)", "unknown function 'sqtr'; did you mean 'sqrt'?")>]
[<InlineData("digit(1, 2)", "expected digit(x, base, place), got 2")>]
[<InlineData("1 + 1/(p-7)", "column 6: division by zero")>]
[<InlineData("v[3]", "the index 3 is outside 0..2")>]
[<InlineData("v + 1", "expected a number, got [3,1,2]")>]
[<InlineData("(1/2) % 3", "must be a whole number, got 0.5")>]
[<InlineData("sqrt(2) + sqrt(3)", "not of the form a + b*sqrt(c)")>]
[<InlineData("sqrt(-1)", "not negative")>]
[<InlineData("2^(1/3)", "a power must be a whole number or half of one")>]
[<InlineData("invmod(2, 4)", "column 1: invmod(a, m) is not defined for (2, 4)")>]
[<InlineData("dlog(0, 3, 7)", "no power of g is x")>]
[<InlineData("trace(1, 4, 2)", "trace(x, p, k) is not defined for (1, 4, 2)")>]
[<InlineData("9^9^9", "limit of 65536 bits")>]
[<InlineData("1e99999", "limit of 65536 bits")>]
[<InlineData("product(i, 1, 100000, i)", "limit of")>]
[<InlineData("sum(i, 0, 10^12, i)", "limit of 10000000 evaluation steps")>]
[<InlineData("[0..2000000]", "limit of 1048576 entries")>]
[<InlineData("1 + 9 mod p", "column 7: a + b mod m is ambiguous")>]
[<InlineData("1 - 2 * 9 mod p == 0", "a + b mod m is ambiguous")>]
[<InlineData("9 mod p - 1", "write a mod (m - b) or (a mod m) - b")>]
[<InlineData("9 mod 2 * p", "write a mod (m * b) or (a mod m) * b")>]
[<InlineData("exp(2 * pi)", "write alphabet = ")>]
let ``A fault is bad input with its place and cause`` (text: string) (expected: string) =
    refuses expected (fun () -> value text)

[<Fact>]
let ``Deep expressions are refused before the stack runs out`` () =
    for opening in [ "("; "["; "-"; "not "; "abs("; "2^"; "1?1:"; "if 1 then " ] do
        refuses "nested more than the limit" (fun () -> value (String.replicate 20000 opening))

    refuses "operations deep" (fun () -> value (String.replicate 20000 "1+" + "1"))
    Assert.Equal("400", value (String.replicate 399 "1+" + "1"))

[<Seeded>]
let ``Floors and comparisons of square roots agree with floating point away from ties``
    (a: int)
    (b: int)
    (c: byte)
    (d: byte)
    =
    let x, y = float a / 4.0 + float b * sqrt (float c), sqrt (float d)
    let text = $"({a})/4 + ({b})*sqrt({c})"

    value $"floor({text})" = string (int (floor x))
    && (abs (x - y) < 1e-9 || value $"{text} < sqrt({d})" = (if x < y then "1" else "0"))
    && value (value text) = value text

[<Fact>]
let ``Random tokens give a value or bad input, and print as text with the same value`` () =
    let random = Random 1

    let pieces =
        "p v 0 2 3.5 ( ) ( ) [ ] , .. + - - * / // % ^ < == and not ? : sqrt( min( sum(i,0,2, i".Split ' '

    let mutable values = 0

    for _ in 1..12000 do
        let text = String.Join(" ", random.GetItems(pieces, random.Next(1, 8)))

        let found =
            try
                Some(value text)
            with :? BadInputException ->
                None

        for expected in Option.toList found do
            Assert.Equal(expected, value (Printer.text Bindings.none (parse [ "p"; "v" ] text)))
            values <- values + 1

    Assert.InRange(values, 200, 12000)
