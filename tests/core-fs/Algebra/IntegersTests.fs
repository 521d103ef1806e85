module Sidelobe.Core.Tests.IntegersTests

open FsCheck.FSharp
open Xunit
open Sidelobe.Core.Algebra
open Sidelobe.Core.Tests.Draw

let private top = 1L <<< 62

[<Fact>]
let ``Arithmetic functions agree with their definitions up to 600`` () =
    sweep [ 1L .. 600L ] (fun n ->
        let divisors = [| 1L .. n |] |> Array.filter (fun d -> n % d = 0L)

        Integers.divisors n = divisors
        && Integers.isPrime n = (divisors.Length = 2)
        && Integers.totient n = ([ 1L .. n ] |> List.sumBy (fun k -> if Integers.gcd k n = 1L then 1L else 0L))
        && Array.sumBy Integers.moebius divisors = (if n = 1L then 1 else 0))

[<Fact>]
let ``Strong pseudoprimes are composite, and the largest primes are prime`` () =
    sweep
        [ -7L
          0L
          1L
          1681L
          2047L
          3215031751L
          341550071728321L
          3825123056546413051L ]
        (Integers.isPrime >> not)

    sweep [ 2147483647L; (1L <<< 61) - 1L; top - 57L; System.Int64.MaxValue - 24L ] Integers.isPrime

[<Fact>]
let ``Products and powers of large primes are factored`` () =
    Assert.Equal<_ list>([ 2147483647L, 2 ], Integers.factor (2147483647L * 2147483647L))
    Assert.Equal<_ list>([ 3L, 1; 715827883L, 1; 2147483647L, 1 ], Integers.factor (top - 1L))
    sweep ([ 257L .. 1200L ] |> List.filter Integers.isPrime) (fun p -> Integers.factor (p * p * p) = [ p, 3 ])

[<Seeded>]
let ``The fundamental theorem of arithmetic`` () =
    forAll (ofBits 62) (fun n ->
        let factors = Integers.factor n
        let primes = List.map fst factors

        List.fold (fun product (p, count) -> product * pown p count) 1L factors = n
        && List.forall Integers.isPrime primes
        && primes = List.sort (List.distinct primes))

[<Seeded(MaxTest = 500)>]
let ``Modular arithmetic and square roots agree with big integers`` () =
    forAll (Gen.zip (Gen.two (ofBits 62)) (ofBits 62)) (fun ((a, b), m) ->
        let root, large =
            bigint (Integers.isqrt a), Integers.isqrtBig (pown (bigint a) 6 - 1I)

        bigint (Integers.mulMod -a b m) = (bigint m - bigint a * bigint b % bigint m) % bigint m
        && bigint (Integers.powMod a b m) = bigint.ModPow(bigint a, bigint b, bigint m)
        && Option.map (fun x -> Integers.mulMod x a m) (Integers.inverseMod a m) = (if Integers.gcd a m = 1L then
                                                                                        Some(1L % m)
                                                                                    else
                                                                                        None)
        && root * root <= bigint a
        && (root + 1I) * (root + 1I) > bigint a
        && large = pown (bigint a) 3 - 1I)

[<Seeded>]
let ``Euler's theorem`` () =
    forAll (Gen.zip (ofBits 62) (ofBits 40)) (fun (start, m) ->
        let a = coprimeTo m start

        Integers.powMod a (Integers.totient m) m = 1L % m
        && Integers.totient m % Integers.orderMod a m = 0L)

[<Fact>]
let ``Orders, logarithms and primitive roots agree with a search`` () =
    for m in 1L .. 40L do
        let units = [ 1L .. m ] |> List.filter (fun g -> Integers.gcd g m = 1L)

        let powers g =
            List.init (int m) (fun e -> Integers.powMod g (int64 e) m)

        sweep (List.allPairs units [ 0L .. m - 1L ]) (fun (g, a) ->
            Integers.discreteLog g a m = (List.tryFindIndex ((=) a) (powers g) |> Option.map int64)
            && Integers.orderMod g m = int64 (set (powers g)).Count)

        match units |> List.tryFind (fun g -> (set (powers g)).Count = units.Length) with
        | Some least -> Assert.Equal(least, Integers.primitiveRoot m)
        | None ->
            Assert.ThrowsAny<System.ArgumentException>(fun () -> Integers.primitiveRoot m |> ignore)
            |> ignore

[<Seeded(MaxTest = 20)>]
let ``Logarithms invert powers modulo 2^61 - 1`` () =
    let p = (1L <<< 61) - 1L
    forAll (below (p - 1L)) (fun e -> Integers.discreteLog 37L (Integers.powMod 37L e p) p = Some e)

[<Seeded>]
let ``Euler's criterion`` () =
    forAll (Gen.two (ofBits 61)) (fun (a, start) ->
        let p = primeFrom (start + 2L)
        Integers.modulo (int64 (Integers.legendre -a p)) p = Integers.powMod -a (p / 2L) p)

[<Seeded>]
let ``The Jacobi symbol is multiplicative in its modulus`` () =
    forAll (Gen.three (ofBits 30)) (fun (a, m, n) ->
        Integers.jacobi a ((m ||| 1L) * (n ||| 1L)) = Integers.jacobi a (m ||| 1L) * Integers.jacobi a (n ||| 1L))

[<Fact>]
let ``A bad argument gives its name, the rule and the value`` () =
    refuses "g must be coprime to 10, got 4." (fun () -> Integers.discreteLog 4L 3L 10L)
    refuses "p must be an odd prime, got 9." (fun () -> Integers.legendre 2L 9L)
    refuses "n must be odd and positive, got 4." (fun () -> Integers.jacobi 1L 4L)
    refuses "n must be 1 or more, got 0." (fun () -> Integers.factor 0L)
    refuses "a must be coprime to 6, got 4." (fun () -> Integers.orderMod 4L 6L)
    refuses "The modulus must be 1 or more, got 0." (fun () -> Integers.powMod 2L 3L 0L)

    Assert.Throws<System.OverflowException>(fun () -> Integers.lcm top 3L |> ignore)
    |> ignore
