/// The kinds of claim as a user types them, on sets whose answers are known.
module Sidelobe.Core.Tests.ClaimKindTests

open System
open System.Numerics
open System.Threading
open Xunit
open FsCheck.FSharp
open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Methods
open Sidelobe.Core.Language

let private signs (rows: string) : SequenceSet =
    SequenceSet.ofExponents 2 [| for row in rows.Split ' ' -> [| for c in row -> if c = '-' then 1 else 0 |] |]

let private stated (set: SequenceSet) (text: string) : Assertion =
    ClaimText.parse (Scope.ofNames ClaimContext.shapeNames) (Place.ofArgument "claim" text) text
    |> ClaimText.state (ClaimContext.ofSet set [])

/// The verdict, which every other route must share.
let private decide (set: SequenceSet) (text: string) : Verdict =
    let claim, run = stated set text, Inquiry.runOn 1 CancellationToken.None
    let verdict = run (claim.Inquire { Quick = false; Seed = 0UL } set)

    for other in List.map run (claim.Routes 1UL set) do
        if not other.Ruling.IsUndecided then
            Assert.Equal((verdict.Ruling, verdict.Witness, verdict.Peak), (other.Ruling, other.Witness, other.Peak))

    for witness in Option.toList verdict.Witness do
        let reading = (claim.At set witness.Cell).Value
        Assert.Equal(witness.Magnitude, reading.Magnitude, 6)

        Assert.True(
            not (SequenceSet.isExact set && claim.IsRefutedByWitness)
            || reading.Breaks = verdict.Ruling.IsRefuted
        )

    Assert.Equal(claim.Text, (stated set claim.Text).Text)
    verdict

[<Theory>]
[<InlineData("+++-++-+ +++---+-", "cross-z-complementary(4)", true)>]
[<InlineData("+++-++-+ +++---+-", "cross-z-complementary(5)", false)>]
[<InlineData("++++-+ ++-++-", "cross-z-complementary(2)", true)>]
[<InlineData("++++-+ ++-++-", "cross-z-complementary(3)", false)>]
[<InlineData("++-++-+++ --+-+-+++", "complementary([5..8])", true)>]
[<InlineData("++-++-+++ --+-+-+++", "complementary([4..8])", false)>]
[<InlineData("++-++-+++ --+-+-+++", "complementary-magnitudes(L) in [2, 0]", true)>]
[<InlineData("+++-++-+", "pmepr <= 2", true)>]
[<InlineData("+++-++-+", "pmepr <= 2 - 1e-30", false)>]
[<InlineData("+++-++-+---+", "pmepr <= 2", false)>]
[<InlineData("++-", "pmepr <= 5/3", true)>]
[<InlineData("++-", "pmepr <= 5/3 - 1e-20", false)>]
[<InlineData("+++-", "pmepr <= 1 + 4/9*sqrt(3)", true)>]
[<InlineData("+++-", "pmepr <= 1 + 4/9*sqrt(3) - 1e-20", false)>]
[<InlineData("++ ++ ++ --", "column-pmepr <= 2", true)>]
[<InlineData("++ ++ ++ -+", "column-pmepr <= 2", false)>]
[<InlineData("+++++--++-+-+", "aperiodic-isl(L) == 12", true)>]
[<InlineData("+++++--++-+-+", "aperiodic-peak(L) == 1", true)>]
[<InlineData("+++++--++-+-+", "aperiodic-peak(L) == 2", false)>]
[<InlineData("+++++--++-+-+", "values(L) in [1]", true)>]
[<InlineData("+++++--++-+-+", "values(L) in [-1, complex(0, 1)]", false)>]
[<InlineData("+++++--++-+-+", "hamming-peak(L) == 7", true)>]
[<InlineData("+++++--++-+-+", "energy == L", true)>]
[<InlineData("+++++--++-+-+", "energy == 12", false)>]
[<InlineData("+--+-++ -++-+--", "linear-complexity >= 3", true)>]
[<InlineData("+--+-++ -++-+--", "linear-complexity >= 8", false)>]
let ``Known sets get their known verdicts`` (rows: string) (claim: string) (holds: bool) =
    Assert.Equal((if holds then Holds else Refuted), (decide (signs rows) claim).Ruling)

[<Theory; InlineData(11, 11); InlineData(13, 12); InlineData(17, 8); InlineData(23, 12)>]
let ``Legendre sequences have their known linear complexity`` (p: int) (complexity: int) =
    let set = Members.set $"legendre p={p}"
    Assert.Equal(Holds, (decide set $"linear-complexity == {complexity}").Ruling)
    Assert.Equal(Refuted, (decide set $"linear-complexity == {complexity - 1}").Ruling)

[<Theory; InlineData("+-+-+- +++++-", "== 2", 1); InlineData("+++++- +-+-+-", ">= 7", 0)>]
let ``The witness is the first row that breaks the claim, not the least complex`` rows (limit: string) (row: int) =
    Assert.Equal(row, (decide (signs rows) $"linear-complexity {limit}").Witness.Value.Cell.I)

[<Fact>]
let ``The witness of a refuted peak exceeds the limit, though an earlier cell has the same nine digits`` () =
    let limit = 1_000_000_000_000L
    let set = SequenceSet.ofIntegers [| [| 1L; 0L; 0L; 0L; limit; limit + 1L |] |]
    Assert.Equal(5, (decide set $"aperiodic-peak([4, 5]) <= {limit}").Witness.Value.Cell.Delay)

[<Theory; InlineData(2, 700); InlineData(4, 90)>]
let ``Among very many values, the one that is not listed is found`` (alphabet: int) (length: int) =
    let random = Random 13
    let rows = Array.init 4 (fun _ -> Array.init length (fun _ -> random.Next alphabet))
    let set = SequenceSet.ofExponents alphabet rows

    let cell (a: int[]) (b: int[]) (delay: int) =
        let counts = Array.zeroCreate<int> 4

        for t in max 0 -delay .. length - 1 - max 0 delay do
            let turn = (a[t] - b[t + delay] + alphabet) % alphabet * (4 / alphabet)
            counts[turn] <- counts[turn] + 1

        $"complex({counts[0] - counts[2]}, {counts[1] - counts[3]})"

    // The values that turn up last come last, when the scan has long outgrown its short list.
    let values =
        List.distinct
            [ for delay in 0 .. length - 1 do
                  for a, b in Array.allPairs rows rows do
                      cell a b delay
                      cell a b -delay ]

    let ruling (listed: string list) =
        (decide set ("aperiodic-values(L) in [" + String.concat ", " listed + "]")).Ruling

    Assert.True(values.Length > 100)
    Assert.Equal(Holds, ruling values)
    Assert.Equal(Refuted, ruling (List.removeAt (values.Length - 1) values))

[<Seeded(MaxTest = 60)>]
let ``Both routes find one linear complexity`` () =
    let cases =
        Gen.elements [ 2; 3; 7 ]
        |> Gen.bind (fun p -> Draw.between 1 30 |> Gen.bind (Draw.word p) |> Gen.map (fun row -> p, row))

    Draw.forAll cases (fun (p, row) ->
        (decide (SequenceSet.ofExponents p [| Array.ofList row |]) "linear-complexity >= 0").Ruling = Holds)

[<Fact>]
let ``There are 40 rows of length 4 over 5 symbols that meet their shifts once at most`` () =
    let row (code: int) =
        SequenceSet.ofExponents 5 [| Array.init 4 (fun t -> code / pown 5 t % 5) |]

    let claim = stated (row 0) "hamming-peak(L, 5) <= 1"

    let holds (code: int) =
        (Inquiry.runOn 1 CancellationToken.None (claim.Inquire { Quick = false; Seed = 0UL } (row code))).Ruling.IsHolds

    Assert.Equal(40, List.filter holds [ 0..624 ] |> List.length)

[<Seeded(MaxTest = 60)>]
let ``Both enclosures of a PMEPR hold the greatest of many samples, and are narrow`` () =
    let entry = Gen.two (Gen.elements [ -3.0; -1.0; 0.0; 0.0; 1.0; 1e6 ])

    Draw.forAll (Draw.between 1 40 |> Gen.bind (fun length -> Gen.listOfLength length entry)) (fun entries ->
        let row = [| for re, im in entries -> Complex(re, im) |]

        let energy, count =
            row |> Array.sumBy (fun z -> z.Magnitude ** 2.0), 200 * row.Length

        let power (k: int) =
            let turn = Complex.FromPolarCoordinates(1.0, Math.Tau * float k / float count)
            (Array.foldBack (fun x sum -> sum * turn + x) row Complex.Zero).Magnitude ** 2.0

        let sampled = if energy = 0.0 then 0.0 else Seq.max (Seq.init count power) / energy

        [ Envelope.ratio true row; Envelope.ratio false row ]
        |> List.forall (fun found ->
            sampled <= found.High
            && found.Low <= 1.0002 * sampled
            && found.High - found.Low <= 1e-8))

[<Fact>]
let ``A PMEPR is the continuous one`` () =
    Assert.Equal(2.027992, (decide (signs "+++-++-+---+") "pmepr <= 2").Peak.Value, 6)

[<Fact>]
let ``A long tie is proved by a mate or by its code, and is otherwise left open`` () =
    let golay = Members.set "golay N=512"
    Assert.Equal(Holds, (decide (Slices.rows 1 id golay) "pmepr <= 2").Ruling)
    Assert.Equal(Holds, (decide (Members.set "ccc p=3 m=[4]") "pmepr <= 3").Ruling)
    // The greatest power of a row with no negative entry is at angle 0.
    let ramp = SequenceSet.ofIntegers [| Array.append [| 2L |] (Array.create 199 1L) |]
    Assert.True (decide ramp "pmepr <= 201^2/203").Ruling.IsUndecided

[<Fact>]
let ``Roots are counted over any alphabet`` () =
    // Turning each entry further moves the envelope along, and keeps the ratio of ++-, which is 5/3.
    let turned = SequenceSet.ofExponents 10 [| [| 0; 1; 7 |] |]
    Assert.Equal(Holds, (decide turned "pmepr <= 5/3").Ruling)
    Assert.Equal(Refuted, (decide turned "pmepr <= 5/3 - 1e-25").Ruling)

[<Fact>]
let ``Floats get numeric evidence`` () =
    let set =
        SequenceSet.ofApproximate 1e-12 [| [| for x in [ 0.5; 0.5; -0.5 ] -> Complex(x, 0.0) |] |]

    for claim, ruling in
        [ "pmepr <= 5/3", Holds
          "pmepr <= 1.66", Refuted
          "energy == 0.75", Holds
          "energy == 0.76", Refuted ] do
        let verdict = decide set claim
        Assert.Equal((ruling, true), (verdict.Ruling, verdict.Evidence.IsNumeric))

[<Theory>]
[<InlineData("zero-zone([0..2], [0])", "zero-zone(3)")>]
[<InlineData("zero-zone([L-1, 1..2, 3, 10^30])", "zero-zone([1..3,6])")>]
[<InlineData("complementary-zero-zone([0..L])", "complementary")>]
[<InlineData("hamming-cross-peak(L, 99) <= 3", "hamming-cross-peak(7,2) <= 3")>]
[<InlineData("values(L) in [3, -1, 3, complex(0, 2)]", "values(7) in [-1,complex(0, 2),3]")>]
let ``One claim has one text`` (typed: string) (text: string) =
    Assert.Equal(text, (stated (signs "+++--+-") typed).Text)

[<Theory>]
[<InlineData("zadoff-chu N=6 u=1", "linear-complexity == 3", "is not prime")>]
[<InlineData("integer-perfect N=6", "hamming-peak(L) <= 1", "this set has values")>]
[<InlineData("gold n=5", "odd-hamming-peak(L) <= 1", "no odd form")>]
[<InlineData("gold n=5", "zero-zone([-1..1])", "lists absolute values")>]
[<InlineData("gold n=5", "magnitudes(L) in [-1]", "must not be negative")>]
[<InlineData("gold n=5", "values(L) <= 3", "expected 'in' and a list")>]
[<InlineData("gold n=5", "sidelobe-peak(L) <= 3", "A claim is [SUM-][hamming-][PAIRS-]WHAT")>]
[<InlineData("ccc p=2 m=[2]", "cross-z-complementary(1)", "about one code")>]
let ``A claim without a meaning is refused with the reason`` (subject: string) (claim: string) (reason: string) =
    Texts.refuses reason (fun () -> Requests.records (Requests.verify subject [ claim ]))
