module Sidelobe.Core.Tests.SubjectsTests

open System.Numerics
open Xunit
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Language
open Sidelobe.Core.Jobs
open Sidelobe.Core.Tests.Requests
open Sidelobe.Core.Tests.Texts

let private changed (words: string) (change: Request -> unit) =
    let request = verify words []
    change request
    request

let private only (request: Request) =
    valid (resolve [] request) |> List.exactlyOne

let private texts (instance: Instance) = instance.Statements |> List.map _.Text

let private verdicts (request: Request) =
    records request |> List.map (fun r -> r.Claim, r.Verdict)

[<Fact>]
let ``A sweep skips what breaks a rule, and a single value is refused`` () =
    let instances = resolve [] (verify "laz-c p=3..41" [])
    Assert.Equal((39L, 12), (instances.Count, (valid instances).Length))
    refuses "laz-c: p must be an odd prime, got 9" (fun () -> resolve [] (verify "laz-c p=9" []))
    refuses "none of the sweep's 3 candidates is valid" (fun () -> resolve [] (verify "laz-c p=8..10" []))
    refuses "no valid candidate was found" (fun () -> resolve [] (verify "barker N=14..10^9" []))
    refuses "share the factor 2" (fun () -> resolve [] (verify "zadoff-chu N=6 u=2 q=0..10^8" []))
    refuses "got 0.5, for p=3" (fun () -> resolve [] (verify "laz-c p=3..9" [ "zero-zone((p-1)/4)" ]))
    refuses "(p: an odd prime)" (fun () -> resolve [] (verify "laz-c p=A" []))
    refuses "laz-c p=99991: the length" (fun () -> resolve [] (verify "laz-c p=3..100000" []))
    refuses "unknown family 'zadof-chu'; did you mean 'zadoff-chu'?" (fun () -> resolve [] (verify "zadof-chu N=5" []))

[<Theory>]
[<InlineData("barker N=13..10^9")>]
[<InlineData("barker N=-10^8..2")>]
[<InlineData("zadoff-chu N=6 u=2,1,3 q=0..10^7")>]
[<InlineData("barker N=-10^6..10^6")>]
let ``a long sweep with few valid candidates is not refused`` (subject: string) =
    Assert.True((resolve [] (verify subject [])).Count > 2000000L)

[<Fact>]
let ``Defaults do not change a set's identity, and everything else does`` () =
    Assert.Equal((only (verify "laz-c p=5" [])).Identity, (only (verify "laz-c alpha=2 p=5" [])).Identity)

    let requests =
        [ verify "laz-c p=5" []
          verify "laz-c p=5 alpha=3" []
          changed "laz-c p=5" (fun r -> r.Take <- "0,1")
          changed "laz-c p=5" (fun r -> r.Take <- "1,0")
          changed "laz-c p=5" (fun r -> r.CodeSize <- 5)
          changed "laz-c p=5" (fun r -> r.With <- Subject("laz-c", "p=5"))
          changed "laz-c p=5" (fun r -> r.With <- Subject("laz-c", "p=5", "alpha=3"))
          changed "laz-c p=5 alpha=2,3" (fun r -> r.AsSet <- true)
          changed "laz-c p=5 alpha=3,2" (fun r -> r.AsSet <- true) ]

    Assert.Equal(requests.Length, requests |> List.distinctBy (only >> _.Identity) |> List.length)

[<Fact>]
let ``A recipe rebuilds exactly its instance`` () =
    let reshaped (request: Request) =
        request.Seed <- 5L
        request.Take <- "size-1,0"
        request.With <- Subject("zadoff-chu", "N=31", "u=random(2)")
        request.CodeSize <- 2

    let joined = changed "zadoff-chu N=31 u=random(4)" reshaped
    joined.AsSet <- true

    for request in [ joined; changed "zadoff-chu-roots N=31 roots=[1,2],[3..5]" reshaped ] do
        for instance in valid (resolve [] request) do
            let again = only (Request.Parse(instance.Recipe.Value.ToJson()))
            Assert.Equal((instance.Identity, instance.Input, Some 2), (again.Identity, again.Input, again.Split))
            Assert.Equal<int[][]>(Sets.rows instance.Set, Sets.rows again.Set)

    Assert.True (only (verify "laz-c p=5" [])).Recipe.IsNone

[<Fact>]
let ``Rows are taken in the order given, and codes stay only if they are whole`` () =
    let all = Sets.rows (only (verify "ccc p=3 m=[2]" [])).Set

    let taken (rows: string) =
        (only (changed "ccc p=3 m=[2]" (fun r -> r.Take <- rows))).Set

    Assert.Equal<int[][]>([| all[7]; all[0]; all[1]; all[2] |], Sets.rows (taken "7,0..p-1,1"))
    Assert.Equal<int option>([ Some 3; None; None ], [ "6..8,0..2"; "1..3"; "0,4,8" ] |> List.map (taken >> _.CodeSize))

[<Fact>]
let ``Named claims follow their rows`` () =
    let request = changed "zadoff-chu N=11 u=all" (fun r -> r.AsSet <- true)
    request.Take <- "7,2,3"
    Assert.Equal<string * string>([ "perfect", "holds"; "closed-form-dft", "holds" ], verdicts request)
    Assert.DoesNotContain("u", (only request).Arguments |> List.map fst)
    request.With <- Subject("zadoff-chu-roots", "N=11")
    Assert.Equal<string>([ "perfect" ], texts (only request))

    let combs =
        changed "zaz-b N=3 K=4 P=1" (fun r -> r.With <- Subject("zaz-b", "N=3", "K=4", "P=1"))

    Assert.Contains("comb-spectrum", texts (only combs))

[<Fact>]
let ``A pair that is not preferred never passes on the strength of other rows`` () =
    let taking (rows: string) =
        changed "gold n=6 poly=[1,1,0,0,0,0,1] poly2=[1,1,0,0,0,0,1]" (fun r -> r.Take <- rows)

    for rows in [ "0,1"; "1,0,5" ] do
        Assert.Contains(("preferred-pair", "refuted"), verdicts (taking rows))

    for rows in [ "0"; "0,2"; "2,0,1" ] do
        Assert.Equal<string>([ "peak(63) <= 17" ], texts (only (taking rows)))

[<Fact>]
let ``Sets of any two kinds join without changing their values`` () =
    let sets =
        [ SequenceSet.ofExponents 2 [| [| 0; 1; 1 |] |]
          SequenceSet.ofExponents 4 [| [| 1; 2; 3 |]; [| 0; 0; 1 |] |]
          SequenceSet.ofExponents 3 [| [| 0; 1; 2 |] |]
          SequenceSet.ofIntegers [| [| 5L; -7L; 0L |] |]
          SequenceSet.ofGaussians [| [| 1L, 2L; -3L, 0L; 0L, 4L |] |]
          SequenceSet.ofApproximate 1e-6 [| [| Complex(0.5, 1.0); Complex.One; Complex.Zero |] |] ]

    let values (set: SequenceSet) =
        Array.init set.Size (SequenceSet.values set) |> Array.concat

    for a, b in List.allPairs sets sets do
        let joined = Reshape.join [| a; b |]
        let expected = Array.append (values a) (values b)
        Assert.All(Array.zip expected (values joined), fun (x, y) -> Assert.InRange((x - y).Magnitude, 0.0, 1e-14))

    let kind (i: int, j: int) =
        SequenceData(Reshape.join [| sets[i]; sets[j] |]).Kind

    Assert.Equal<SequenceKind>(
        [ SequenceKind.Polyphase
          SequenceKind.Integer
          SequenceKind.Gaussian
          SequenceKind.Approximate ],
        List.map kind [ 1, 2; 0, 3; 1, 3; 2, 3 ]
    )

[<Fact>]
let ``A file needs a claim and takes no parameters`` () =
    let input = SequenceData(SequenceSet.ofIntegers [| [| 1L; 2L |] |]).ToInput()

    let request (arguments: string[]) =
        Request(Subject("a.txt", arguments, Kind = SubjectKind.File, Content = input.Hash))

    refuses "--claim perfect" (fun () -> resolve [ input ] (request [||]))
    refuses "takes no parameters" (fun () -> resolve [ input ] (request [| "p=3" |]))
    let analysis = request [||]
    analysis.Analyze <- true
    let instance = (valid (resolve [ input ] analysis)).Head
    Assert.Equal((input.Hash, Region.periodic 2 1), (instance.Input, instance.Survey.Zone.Region))

[<Fact>]
let ``An analysis surveys its zone, clamped`` () =
    let request = analyze "ccc p=3 m=[2]" "99, p"
    request.Complementary <- true
    Assert.Equal({ Region.periodic 9 3 with Wrap = Wrap.Aperiodic; Group = 3 }, (only request).Survey.Zone.Region)

[<Fact>]
let ``Every field of a request is checked`` () =
    let refusedAfter (expected: string) (change: Request -> unit) =
        refuses expected (fun () -> resolve [] (changed "laz-c p=5" change))

    refusedAfter "the rows are numbered 0..4, got 5" (fun r -> r.Take <- "0..5")
    refusedAfter "--take '', column 1" (fun r -> r.Take <- "")
    refusedAfter "--code-size must be 1 or more" (fun r -> r.CodeSize <- 0)
    refusedAfter "--code-size must divide" (fun r -> r.CodeSize <- 2)
    refusedAfter "one length, got 20 and 42" (fun r -> r.With <- Subject("laz-c", "p=7"))
    refusedAfter "one set needs one length" (fun r -> r.With <- Subject("laz-c", "p=5..7"))
    refusedAfter "at most 100000 candidates" (fun r -> r.With <- Subject("laz-c", "p=5..10^6"))
    refusedAfter "--doppler-steps must be from 1" (fun r -> r.DopplerSteps <- 0)
    refusedAfter "--zone '0'" (fun r -> r.Zone <- "0")
    refusedAfter "got the kind 7" (fun r -> r.Wrap <- enum 7)
    refusedAfter "got the kind 7" (fun r -> r.Subject.Kind <- enum 7)
    refusedAfter "names no input" (fun r -> r.Subject.Kind <- SubjectKind.File)
    refusedAfter "hexadecimal" (fun r -> r.With <- Subject("x", Kind = SubjectKind.File, Content = "../x"))
    refusedAfter "got null" (fun r -> r.Claims <- [| null |])
    refuses "no name" (fun () -> resolve [] (Request(Subject null)))
