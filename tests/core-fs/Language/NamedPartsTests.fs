module Sidelobe.Core.Tests.NamedPartsTests

open System
open Xunit
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Language
open Sidelobe.Core.Families
open Sidelobe.Core.Tests.Texts

let private setOf (text: string) (arguments: string) : SequenceSet = (definedSets text arguments).Head.Set

let private values (value: string) (tables: string) : SequenceSet =
    setOf $"length = 4\nvalue = \"{value}\"\n{tables}" ""

[<Theory>]
[<InlineData("x(0) + 2 * x(1)", "'x(k)' = 'digit(t, 2, k)'", "0 1 2 3")>]
[<InlineData("sum(i, 0, t, f(i))", "'f(x)' = 'sum(i, 1, 2, i * x)'", "0 3 9 18")>]
[<InlineData("f(10)", "'f(t)' = 't + g'\ng = 't'", "10 11 12 13")>]
[<InlineData("g(t, 1)", "'g(x, y)' = 'f(y, x)'\n'f(x, y)' = '10 * x + y'", "10 11 12 13")>]
[<InlineData("g", "g = 'f(t)'\n'f(g)' = 'g^2'", "0 1 4 9")>]
[<InlineData("order(t)", "'order(k)' = '3 - k'", "3 2 1 0")>]
[<InlineData("f(3^(t + 6 * 10^9))", "'f(x)' = 'dlog(x, 3, 7)'", "0 1 2 3")>]
[<InlineData("first([t, 9])", "'first(v)' = 'v[0]'", "0 1 2 3")>]
[<InlineData("amplitude + shape + complex + use", "amplitude = 1\nshape = 't'\ncomplex = 0\nuse = 0", "1 2 3 4")>]
[<InlineData("recurrence + digit", "recurrence = 'recurrence([-1, -1, 1], [1, 2], 9, t)'\ndigit = 0", "1 2 3 5")>]
let ``Functions take their arguments without capturing a name, and new words capture none``
    (value: string)
    (parts: string)
    (expected: string)
    =
    Assert.Equal(
        expected,
        String.concat " " (fst (SequenceSet.gaussians (values value $"[let]\n{parts}") 0) |> Seq.map string)
    )

[<Theory>]
[<InlineData("f(t)", "[let]\n'f(x)' = 'g(x)'\n'g(x)' = 'f(x)'", "defined by itself")>]
[<InlineData("f(t, t)", "[let]\n'f(x)' = 'x'", "line 2, column 10: expected f(x), got 2 argument(s)")>]
[<InlineData("f", "[let]\n'f(x)' = 'x'", "f is a function; write f(x)")>]
[<InlineData("1", "[let]\n'f(x, x)' = 'x'", "need different names")>]
[<InlineData("1", "[let]\n'f(x)' = 'x'\nf = 1", "f is defined twice")>]
[<InlineData("sum(t, 0, 1, f(0))", "[let]\n'f(x)' = 't'", "'t' is taken")>]
[<InlineData("f(f(f(f(f(f(f(f(t))))))))", "[let]\n'f(x)' = 'x+x+x+x+x+x+x+x+x'", "more than the limit")>]
[<InlineData("a(0, t)", "[use]\na = 'golai N=4'", "did you mean 'golay'?")>]
[<InlineData("a(0, t)", "[use]\na = 'golay'", "golay needs N")>]
[<InlineData("a(0, t)", "[use]\na = 'golay N=4 M=2'", "line 4, column 16: golay: unknown parameter 'M'")>]
[<InlineData("a(0, t)", "[use]\na = 'golay N=4 N=2'", "N is given twice")>]
[<InlineData("a(0, t)", "[use]\na = 'golay N=t'", "an argument of a cannot depend on t")>]
[<InlineData("a(0, t)", "[use]\na = 'golay N=a.length'", "defined by itself")>]
[<InlineData("a(0, t)", "[use]\na = 'golay N=7'", "a uses golay, where N must")>]
[<InlineData("a(0, t)", "[use]\na = 'golay N=2'", "a has the entries 0..1, got 3; to wrap around")>]
[<InlineData("a(2, t)", "[use]\na = 'golay N=4'", "a has the rows 0..1, got 2")>]
[<InlineData("a(0, t)", "[use]\na = 'integer-perfect N=4'", "use a.value(n, t)")>]
[<InlineData("a.value(0, t)", "[use]\na = 'frank N=3'", "use the exponent a(n, t)")>]
[<InlineData("a.value(0, t)", "[use]\na = 'bjorck p=7'", "a is in floating point")>]
[<InlineData("a.lenght", "[use]\na = 'golay N=4'", "did you mean 'a.length'?")>]
[<InlineData("complex(t, 1/2)", "", "the value must be a whole number, got 0.5")>]
[<InlineData("complex(t, 1) < 2", "", "expected a real number, got complex(1, 1)")>]
let ``A fault in a function, an ingredient or a complex value is named``
    (value: string)
    (tables: string)
    (cause: string)
    =
    refuses cause (fun () -> values value tables)

[<Fact>]
let ``Every exact family can be used, with its example's arguments, and gives its own rows and shape`` () =
    for family in Catalogue.all do
        let sweep =
            Sweep.parse
                family
                0L
                (List.ofArray (family.Example.Replace("'", "").Split(' ', StringSplitOptions.RemoveEmptyEntries)))

        let arguments = Result.defaultWith failwith (sweep.Item 0L)
        let expected = (Result.defaultWith failwith (family.Build arguments)).Set

        let typed =
            String.concat " " (family.Name :: Wording.arguments (Map.toList arguments))

        let used (formula: string) =
            setOf $"length = 'digit.length'\nsize = 'digit.size'\n{formula}\n[use]\ndigit = '{typed}'" ""

        if expected.Entries.IsPolyphase then
            let found = used "alphabet = 'digit.alphabet'\nexponent = 'digit(n, t)'"
            Assert.Equal(SequenceSet.alphabet expected, SequenceSet.alphabet found)
            Assert.True((Sets.rows expected = Sets.rows found), typed)
        elif SequenceSet.isExact expected then
            let found = used "value = 'digit.value(n, t)'"
            Assert.Equal(expected.Entries.IsInteger, found.Entries.IsInteger)
            Assert.Equal(SequenceSet.gaussians expected 0, SequenceSet.gaussians found 0)

[<Fact>]
let ``The values of an ingredient are its roots of unity`` () =
    let found = setOf "length = 16\nvalue = 'a.value(0, t)'\n[use]\na = 'frank N=4'" ""
    let expected = SequenceSet.values (Catalogue.build "frank" [ "N", Scalar 4L ]).Set 0
    Assert.True((expected = SequenceSet.values found 0))

[<Fact>]
let ``A sweep skips what an ingredient's family turns down, and rules may ask about the ingredient`` () =
    let text =
        "parameters = ['m', 'u: 0..a.length-1 = 0']\nrequire = ['a.length > 4']\nalphabet = 2\nlength = 'a.length'\n"
        + "exponent = 'a(0, t)'\n[let]\ntwice = '2 * m'\n[use]\na = 'golay N = twice'"

    Assert.Equal<int list>([ 8; 10; 16; 20 ], definedSets text "m=1..10" |> List.map _.Set.Length)

[<Theory>]
[<InlineData("complex(t, 1 - t) * complex(2, t)^1 - conj(complex(0, t))")>]
[<InlineData("complex(0, -1)^(t - 2) * (t + 1) + 2 * complex(0, 1)^(t * 10^30)")>]
[<InlineData("[complex(1, 1), 3, complex(-3, 1)][t % 3] + [complex(t, 1), t][t % 2]")>]
[<InlineData("if t > 1 then complex(2 * t, 4) / 2 else sum(i, 0, t, complex(i, t))")>]
[<InlineData("complex(2 * t, 2) / complex(1, 1) + abs(complex(3 * t, 4 * t)) + imag(complex(1, t))")>]
[<InlineData("product(i, 1, 14, complex(1, digit(t + i, 2, 0))) + product(i, 0, t, complex(1, i))")>]
[<InlineData("complex(t, 0) + (complex(t, 1) == complex(2, 1))")>]
let ``A complex value has the parts that the exact evaluator gives it`` (value: string) =
    let re, im = SequenceSet.gaussians (values value "") 0

    for t in 0..3 do
        let exact =
            Evaluator(Bindings.add "t" (Datum.ofInt t) Bindings.none).Value(parse [ "t" ] value)

        Assert.Equal(Datum.text exact, Datum.text (Datum.ofParts (Whole(bigint re[t])) (Whole(bigint im[t]))))

[<Theory>]
[<InlineData("complex(1, 2) * complex(3, -1) / complex(0, 5)", "complex(1, -1)")>]
[<InlineData("complex(0, 1)^2 + abs(complex(1, 1))", "-1 + sqrt(2)")>]
[<InlineData("complex(-1/2, sqrt(3)/2)^3", "1")>]
[<InlineData("grpoly(2, 2, 3)", "[3,1,2,1]")>]
[<InlineData("table(t, 0, 6, grtrace(grexp(t, 2, 2, 3), 2, 2, 3))", "[3,2,2,1,2,1,1]")>]
[<InlineData("table(t, 0, 6, recurrence(grpoly(2, 2, 3), [3, 2, 2], 4, t + 7 * 10^17))", "[3,2,2,1,2,1,1]")>]
[<InlineData("[grpow(2, 10^30, 2, 2, 3), grpow(4, -7 * 10^30 - 6, 2, 2, 3), teichmuller(2, 2, 2, 3)]", "[0,4,4]")>]
[<InlineData("[gradd(7, 7, 2, 2, 3), grmul(4, 16, 2, 2, 3), gfsub(1, 5, 3, 2)]", "[10,45,8]")>]
[<InlineData("berlekamp(table(t, 0, 9, trace(gfexp(t, 3, 4), 3, 4)), 3) == gfpoly(3, 4)", "1")>]
[<InlineData("[cycloclass(8, 4, 13, 1), cyclonumber(0, 0, 2, 13, 1), reltrace(6, 2, 1, 2, 4)]", "[3,2,1]")>]
[<InlineData("table(i, 0, 3, 6 / i)[2] + [1, 1/0][0]", "4")>]
let ``Complex numbers, rings, classes and recurrences have their known values`` (text: string) (expected: string) =
    Assert.Equal(expected, Datum.text (Evaluator(Bindings.none).Value(parse [] text)))

/// The set's spectrum is zero except at the bins 0 and 4.
[<Fact>]
let ``a function that ranges over k does not capture the bin of a spectral claim`` () =
    let text =
        "parameters = ['k = 2']\nlength = 8\nvalue = 't % 2'\n[let]\nfour = '2 * k'"

    let ranging =
        "length = 8\nvalue = 't % 2'\n[let]\n"
        + "'half(x)' = 'any(k, 2, 2, k == 2*x)'\n'twice(x)' = 'any(k, 2, 2, x == 2*k)'"

    let decide (text: string) (claims: string list) =
        let request, inputs = defined text ""
        request.Claims <- Array.ofList claims

        [ for record in Verifier.Run(request, inputs, System.Threading.CancellationToken.None) ->
              record.Claim, record.Verdict ]

    let expected =
        [ "spectral-null(any(k_, 2, 2, k_ == 2 * k))", "holds"
          "spectral-null(any(k_, 2, 2, k == 2 * k_))", "refuted" ]

    Assert.Equal<string * string>(expected, decide ranging [ "spectral-null(half(k))"; "spectral-null(twice(k))" ])
    Assert.Equal<string * string>(expected, decide ranging (List.map fst expected))

    Assert.Equal<string * string>(
        [ "spectral-null(k == 2 * 2)", "refuted" ],
        decide text [ "spectral-null(k == four)" ]
    )

[<Theory>]
[<InlineData("t", "amplitude = 't'", "my.toml, line 5, column 1: amplitude is below [let]")>]
[<InlineData("t", "shape = [2, 2]", "my.toml, line 5, column 1: shape is below [let]")>]
[<InlineData("t * amplitude", "amplitude = 't'", null)>]
[<InlineData("t * side", "shape = [2, 2]\nside = 'shape[0]'", null)>]
let ``a key below let gets a note unless it is used as a part`` (exponent: string) (parts: string) (note: string) =
    let family =
        FamilyInfo.FromDefinition($"length = 4\nalphabet = 3\nexponent = '{exponent}'\n[let]\n{parts}", "my.toml")

    if isNull note then
        Assert.Empty family.Notes
    else
        Assert.StartsWith(note, Assert.Single family.Notes)
