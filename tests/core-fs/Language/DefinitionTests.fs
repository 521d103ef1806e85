module Sidelobe.Core.Tests.DefinitionTests

open System
open System.Text
open System.Threading
open Xunit
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Language
open Sidelobe.Core.Tests.Requests
open Sidelobe.Core.Tests.Texts

let private verdicts (text: string) (arguments: string) =
    let request, inputs = defined text arguments
    [ for record in Verifier.Run(request, inputs, CancellationToken.None) -> record.Verdict ]

[<Theory>]
[<InlineData("laz-c", "p=2..19")>]
[<InlineData("laz-c", "p=13 alpha=0..13")>]
[<InlineData("zaz-b", "N=1..6 K=2..5 P=all")>]
[<InlineData("zaz-b", "N=61 K=9 P=2")>]
[<InlineData("ccc", "p=2..4 m=[1],[3],[2,1]")>]
[<InlineData("ccc", "p=3 m=[2,2] perm=[1,0,3,2],[0,2,1,3] linear=random(3) constant=2")>]
[<InlineData("zcz-block", "p=2..4 m=[1],[2],[1,2] block=all")>]
[<InlineData("zcz-block", "p=3 m=[2,1] perm=[1,0,2] linear=[1,2,1] constant=1 c=[2,1] e=[1,2,1] block=1")>]
[<InlineData("zcz-block", "p=2 m=[1,1,1,1] c=[1,0,1,1] d=all e=[1,0,1,1,0]")>]
let ``The examples equal the built-in families`` (name: string) (arguments: string) =
    let built = valid (resolve [] (verify $"{name} {arguments}" []))
    let restated = definedSets (example name) arguments

    let shape (set: SequenceSet) =
        SequenceSet.alphabet set, set.CodeSize, Sets.rows set

    Assert.NotEmpty built

    Assert.Equal<(string * Value) list>(
        List.map (fun (i: Jobs.Instance) -> i.Arguments) built,
        restated |> List.map _.Arguments
    )

    Assert.True(built |> List.map (_.Set >> shape) = (restated |> List.map (_.Set >> shape)))

[<Theory>]
[<InlineData("cubic")>]
[<InlineData("golay-pair")>]
[<InlineData("z-complementary-pair")>]
[<InlineData("small-kasami")>]
[<InlineData("chirps")>]
[<InlineData("laz-c")>]
[<InlineData("zaz-b")>]
[<InlineData("ccc")>]
[<InlineData("zcz-block")>]
let ``Each example's claims hold for its own arguments`` (name: string) =
    let info = FamilyInfo.FromDefinition(example name, name + ".toml")
    Assert.Equal<string>([ "holds" ], List.distinct (verdicts (example name) info.Example))

[<Fact>]
let ``A false theorem is refuted`` () =
    Assert.Equal<string>([ "holds"; "holds"; "refuted"; "refuted" ], verdicts (example "chirps-draft") "N=7..9")

    let wider =
        (example "z-complementary-pair").Replace("2^(m-2) + 2^v)", "2^(m-2) + 2^v + 1)")

    Assert.Equal<string>([ "refuted" ], verdicts wider "m=5 v=1")

[<Fact>]
let ``Values may be integers or Gaussian integers`` () =
    let text = "length = 3\nvalue = 'h[t] * 2^61'\nlet.h = [1, -2, '1 + 2']\n"
    let scaled = [| 1L <<< 61; -2L <<< 61; 3L <<< 61 |]
    Assert.Equal((scaled, [| 0L; 0L; 0L |]), SequenceSet.gaussians (definedSets text "").Head.Set 0)

    Assert.Equal(
        (scaled, [| 0L; -1L; -2L |]),
        SequenceSet.gaussians (definedSets (text + "imaginary = '-t'") "").Head.Set 0
    )

    refuses "must be above -2^63" (fun () -> definedSets (text.Replace("61", "62")) "")
    refuses "must fit in 64 bits" (fun () -> definedSets (text.Replace("61", "63")) "")

[<Fact>]
let ``A parameter named k keeps its meaning inside a part that a spectral condition uses`` () =
    let text =
        "parameters = ['k']\nlength = 'q'\nvalue = 1\nclaims = 'spectral-null(k % q != 0)'\n[let]\nq = '2^k'"

    Assert.Equal<string>([ "holds" ], verdicts text "k=3")

[<Fact>]
let ``Ordinary variations of a file give the same set`` () =
    let clean = example "golay-pair"

    let rows (text: string) =
        Sets.rows (definedSets text "m=3 g=[1,0,1]").Head.Set

    for varied in
        [ "\uFEFF" + clean
          clean.Replace("\n", "\r\n")
          clean.Replace('\n', '\r').Replace(' ', '\u00A0')
          clean.Replace('"', '\'').Replace(" = ", "\t=\t")
          clean.Replace("\"2\"", "2")
          clean.Replace("[let]", "").Replace("path =", "let.path =")
          clean.Replace("\"2^m\"", "\"\"\"\n  2 **\\\n m\n\"\"\"") ] do
        Assert.Equal<int[][]>(rows clean, rows varied)

    Assert.Equal(
        clean,
        Toml.decode "" (Array.append (Encoding.Unicode.GetPreamble()) (Encoding.Unicode.GetBytes clean))
    )

[<Theory>]
[<InlineData("t^3 + n*t", "t^3 + m*t", "my.toml, line 9, column 19: unknown name 'm'")>]
[<InlineData("\"t^3 + n*t\"", "'''\nt^3 +\n  n t'''", "line 11, column 5: expected an operator")>]
[<InlineData("t^3 + n*t",
             "t/2",
             "line 9, column 14: the exponent must be a whole number, got 0.5 (at n=1, t=1), for p=7")>]
[<InlineData("t^3 + n*t", "n // (t - 3)", "division by zero (at n=0, t=3), for p=7")>]
[<InlineData("t^3 + n*t", "sum(i, 0, 10^9, t)", "evaluation steps")>]
[<InlineData("exponent =", "exponnet =", "line 9, column 1: unknown key 'exponnet'; did you mean 'exponent'?")>]
[<InlineData("\"t^3 + n*t\"", "t^3", "put a formula in straight quotes")>]
[<InlineData("exponent =", "```toml\n```\nexponnet =", "line 11, column 1: unknown key")>]
[<InlineData("exponent =", "#", "the key exponent is missing")>]
[<InlineData("size =", "#", "the key size is missing")>]
[<InlineData("alphabet =", "value =", "not both")>]
[<InlineData("size = \"p\"", "size = \"p", "line 8")>]
[<InlineData("size = \"p\"", "size = 1\nsize = 2", "line 9, column 1: not valid TOML")>]
[<InlineData("size = \"p\"", "size = 1979-05-27", "expected a string, a number or a list")>]
[<InlineData("size = \"p\"", "size = \"t\"", "size cannot depend on t")>]
[<InlineData("size = \"p\"", "size = \"p-7\"", "the size must be 1 or more, got 0")>]
[<InlineData("size = \"p\"", "size = \"p\"\ncodeSize = 2", "codeSize must divide the size")>]
[<InlineData("length = \"p\"", "length = \"p^20\"", "the length must be at most 67108864")>]
[<InlineData("p >= 5", "p >= 11", "cubic: the rule 'p >= 11' is broken, got p=7")>]
[<InlineData("[\"p\"]", "[\"p\", \"n\"]", "n already names an index")>]
[<InlineData("[\"p\"]", "[\"p\", \"p\"]", "p is defined twice")>]
[<InlineData("[\"p\"]", "[\"v: vector(p)\", \"p\"]", "v cannot depend on p")>]
[<InlineData("[\"p\"]", "[\"p: prime\"]", "expected integer, first..last")>]
[<InlineData("[\"p\"]", "[\"p: 1..5\"]", "p must be in 1..5, got 7")>]
[<InlineData("claims =", "[let]\nclaims =", "move it above [let]")>]
[<InlineData("claims =", "[lets]\nclaims =", "the only tables are [let] and [use]")>]
[<InlineData("claims =", "let = {a = 'b', b = 'a + 1'}\nclaims =", "defined by itself")>]
[<InlineData("peak(L)", "peak(t)", "line 10, column 12: a claim cannot depend on t")>]
let ``A fault in a definition is bad input with its place`` (old: string) (changed: string) (expected: string) =
    refuses expected (fun () -> definedSets ((example "cubic").Replace(old, changed)) "p=7")

[<Fact>]
let ``Definitions that would grow without bound are refused`` () =
    let doubling =
        String.Join("\n", [ for i in 1..60 -> $"a{i} = 'a{i - 1} + a{i - 1}'" ])

    refuses "parts" (fun () -> definedSets $"length = 2\nvalue = 'a60'\n[let]\na0 = 't'\n{doubling}" "")
    refuses "evaluation steps" (fun () -> definedSets "length = 1000000\nvalue = 'sum(i, 0, 50000, i * t)'" "")
    refuses "at most 1048576 bytes" (fun () -> definedSets (String('#', 2000000)) "")

    for opening in [ "["; "{a="; "{a.b=[" ] do
        refuses "not valid TOML" (fun () -> definedSets ("length = " + String.replicate 100000 opening) "")

[<Theory>]
[<InlineData("golay-pair", "m=3")>]
[<InlineData("zcz-block", "p=2 m=[1]")>]
[<InlineData("small-kasami", "m=2")>]
let ``A truncated or corrupted definition gives a set or bad input`` (name: string) (arguments: string) =
    let random, clean = Random 6, example name
    let marks = "\"'[]{}=,.#\\\n\r\t\000 -+^/:()09ntL\uFFFD\uD800".ToCharArray()
    let mutable refused = 0

    for round in 1..600 do
        let at = random.Next clean.Length

        let damaged =
            match round % 3 with
            | 0 -> clean.Substring(0, at)
            | 1 -> clean.Remove(at, min (random.Next(1, 12)) (clean.Length - at))
            | _ -> clean.Insert(at, String(random.GetItems(marks, random.Next(1, 4))))

        try
            definedSets damaged arguments |> ignore
        with :? BadInputException ->
            refused <- refused + 1

    Assert.InRange(refused, 200, 599)

[<Fact>]
let ``A long set is shared between readings of one text with the same arguments, and with no other`` () =
    let read (exponent: string) (arguments: string) =
        (definedSets $"parameters = ['a']\nalphabet = 7\nlength = 70000\nexponent = '{exponent}'" arguments).Head.Set

    let first = read "a * t" "a=1"
    Assert.Same(first.Entries, (read "a * t" "a=1").Entries)
    Assert.Equal(2, (SequenceSet.exponents (read "a * t" "a=2") 0)[1])
    Assert.Equal(3, (SequenceSet.exponents (read "3 * t" "a=1") 0)[1])
    GC.KeepAlive first

[<Fact>]
let ``A preview counts the time for rows that it has not read`` () =
    let request, inputs =
        defined "alphabet = 2\nlength = 1000\nsize = 1001\nexponent = 'n * t'\nclaims = ['distinct']" ""

    let ticks = ref 0.0

    // A clock that moves only when a row is read: a second for each.
    let slow (instance: Jobs.Instance) =
        { instance with
            Set =
                { instance.Set with
                    Entries = Polyphase(2, fun _ _ -> ticks.Value <- ticks.Value + 1.0) } }

    let instances = resolve inputs request
    let timed = { instances with Item = instances.Item >> Result.map slow }
    Assert.Equal(1001.0, (Jobs.Forecast.validate request timed (fun () -> ticks.Value) 5.0).EvaluationSeconds)
    Assert.InRange(ticks.Value, 5.0, 20.0)
