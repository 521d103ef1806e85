module Sidelobe.Core.Tests.Matching.CompareTests

open System
open System.Numerics
open Xunit
open FsCheck.FSharp
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Tests

let private compare (table: SequenceSet) (reference: SequenceSet) : Comparison =
    Comparison.Of(SequenceData table, SequenceData reference)

let private only (table: SequenceSet) (reference: SequenceSet) : RowComparison =
    Seq.exactlyOne (compare table reference).Rows

let private generate (words: string) : SequenceData =
    (Generator.Generate(Request(Members.subject words), []) |> Seq.exactlyOne).Data

/// The definition of an equivalent row, on exponents.
let private altered (q: int) (row: int[]) (reversed: bool, conjugated: bool, shift: int, phase: int) : int[] =
    let ordered = if reversed then Array.rev row else row
    Array.init row.Length (fun t -> ((if conjugated then q - 1 else 1) * ordered[(t + shift) % row.Length] + phase) % q)

[<Seeded(MaxTest = 400)>]
let ``the relation is that of the definition, and the alignment rebuilds the row`` () =
    let cases =
        gen {
            let! q, length = Gen.zip (Gen.elements [ 2; 3; 4; 12 ]) (Draw.between 1 14)
            let! reference = Draw.word q length
            let! reversed, conjugated = Gen.two (Gen.elements [ false; true ])
            let! shift, phase = Gen.zip (Draw.between 0 (length - 1)) (Draw.between 0 (q - 1))
            let! wrong = Draw.between 0 (2 * length)
            return q, reference, (reversed, conjugated, shift, phase), wrong
        }

    Draw.forAll cases (fun (q, listed, way, wrong) ->
        let reference = Array.ofList listed

        let row =
            altered q reference way
            |> Array.mapi (fun t e -> if t = wrong then (e + 1) % q else e)

        let found =
            only (SequenceSet.ofExponents q [| row |]) (SequenceSet.ofExponents q [| reference |])

        let differing =
            [ 0 .. row.Length - 1 ] |> List.filter (fun t -> row[t] <> reference[t])

        let isEquivalent =
            List.allPairs
                (List.allPairs [ false; true ] [ false; true ])
                (List.allPairs [ 0 .. row.Length - 1 ] [ 0 .. q - 1 ])
            |> List.exists (fun ((r, c), (shift, phase)) -> altered q reference (r, c, shift, phase) = row)

        match found.Relation, found.Alignment with
        | RowRelation.Equal, _ -> differing.IsEmpty
        | RowRelation.Equivalent, a ->
            not differing.IsEmpty
            && altered q reference (a.IsReversed, a.IsConjugated, a.Shift, int (round (a.Phase * float q))) = row
        | _ ->
            not isEquivalent
            && (found.Differing.Value, found.First.Value) = (differing.Length, differing.Head))

[<Fact>]
let ``exact rows that doubles cannot tell apart are different`` () =
    let q = 1 <<< 30

    let near =
        only (SequenceSet.ofExponents q [| [| 0; 1; 0 |] |]) (SequenceSet.ofExponents (q - 1) [| [| 0; 1; 0 |] |])

    Assert.Equal((RowRelation.Different, 1), (near.Relation, near.First.Value))

    let large (last: int64) =
        SequenceSet.ofIntegers [| [| 1L <<< 60; 5L <<< 55; (1L <<< 59) + last |] |]

    Assert.Equal(2, (only (large 1L) (large 0L)).First.Value)

    let scaled (alphabet: int) (exponents: int[]) (last: int64) =
        Amplitudes.ofRows alphabet [| exponents, [| 1L <<< 60; 5L <<< 55; (1L <<< 59) + last |] |]

    let third = scaled 3 [| 0; 1; 2 |]
    Assert.Equal(2, (only (third 1L) (third 0L)).First.Value)
    Assert.Equal(2, (only (scaled 3 [| 0; 0; 0 |] 1L) (large 0L)).First.Value)
    Assert.Equal(RowRelation.Equal, (only (scaled 6 [| 0; 2; 4 |] 1L) (third 1L)).Relation)
    Assert.Equal(RowRelation.Equivalent, (only (scaled 3 [| 1; 0; 2 |] 1L) (third 1L)).Relation)

let private fixedPoint (round: float -> float) (scale: float) (row: Complex[]) : (int64 * int64)[] =
    row
    |> Array.map (fun z -> int64 (round (scale * z.Real)), int64 (round (scale * z.Imaginary)))

[<Theory>]
[<InlineData(127.0)>]
[<InlineData(2047.0)>]
[<InlineData(32767.0)>]
let ``a fixed-point table is equal within its last unit, and no further`` (scale: float) =
    let reference = Members.set "lte-pss"

    for round in [ floor; round; truncate ] do
        let rows = Array.init 3 (SequenceSet.values reference >> fixedPoint round scale)
        rows[1][20] <- fst (rows[1][20]) + 4L, snd (rows[1][20])
        let comparison = compare (SequenceSet.ofGaussians rows) reference
        Assert.Equal<int>([ 0; 1; 0 ], comparison.Rows |> Seq.map _.Differing.GetValueOrDefault())
        Assert.Equal(20, comparison.Rows[1].First.Value)
        Assert.InRange(comparison.Rows[0].LargestError.Value, 0.1, 1.5)
        Assert.InRange(comparison.Scale, scale - 1.5, scale + 1.5)

[<Fact>]
let ``a row at another level than the rest of its table differs`` () =
    let reference = Members.set "lte-pss"

    let rows =
        Array.init 3 (fun n ->
            SequenceSet.values reference n
            |> fixedPoint round (if n = 2 then 990.0 else 1000.0))

    Assert.Equal<RowRelation>(
        [ RowRelation.Equal; RowRelation.Equal; RowRelation.Different ],
        (compare (SequenceSet.ofGaussians rows) reference).Rows |> Seq.map _.Relation
    )

[<Fact>]
let ``small whole numbers get no allowance for rounding`` () =
    let found =
        only
            (SequenceSet.ofIntegers [| [| 1L; 0L; -1L; 1L; 1L |] |])
            (SequenceSet.ofIntegers [| [| 1L; 1L; -1L; 1L; 1L |] |])

    Assert.Equal((1, 1), (found.Differing.Value, found.First.Value))

[<Fact>]
let ``floats are compared within their radius, also after a shift and a phase`` () =
    let reference = Members.set "bjorck p=31"
    let turn = Complex.FromPolarCoordinates(1.0, Math.Tau * 0.123)
    let exact = SequenceSet.values reference 0

    let row =
        Array.init 31 (fun t -> turn * exact[(t + 9) % 31])
        |> Array.map (fun z -> Complex(Math.Round(z.Real, 4), Math.Round(z.Imaginary, 4)))

    let found = only (SequenceSet.ofApproximate 1e-4 [| row |]) reference
    Assert.Equal((RowRelation.Equivalent, 9), (found.Relation, found.Alignment.Shift))
    Assert.Equal(0.123, found.Alignment.Phase, 4)
    Assert.InRange(found.LargestError.Value, 1e-5, 1e-4)
    Assert.Equal(RowRelation.Different, (only (SequenceSet.ofApproximate 1e-6 [| row |]) reference).Relation)

[<Fact>]
let ``labels match a part of a standard in any order, and positions show swapped rows`` () =
    let standard = generate "gps-l1ca prn=[1..5]"
    let part = Comparison.Of(generate "gps-l1ca prn=[4,2]", standard)

    Assert.Equal<int * RowRelation>(
        [ 3, RowRelation.Equal; 1, RowRelation.Equal ],
        part.Rows |> Seq.map (fun r -> r.Reference.Value, r.Relation)
    )

    Assert.Equal<int>([ 0; 2; 4 ], part.Missing)

    let swapped =
        Comparison.Of(SequenceData(Members.set "gps-l1ca prn=[1,3,2,4,5,6]"), standard)

    Assert.Equal<string>([ null; "PRN 3"; "PRN 2"; null; null; null ], swapped.Rows |> Seq.map _.EqualLabel)
    Assert.Equal((RowRelation.Different, false), (swapped.Rows[5].Relation, swapped.Rows[5].Reference.HasValue))
    Assert.Empty swapped.Missing

[<Fact>]
let ``a wrong row of a negated table is named too`` () =
    let negated =
        Members.rows "gps-l1ca prn=[1,3]"
        |> Array.map (Array.map ((+) 1))
        |> SequenceSet.ofExponents 2

    let rows = Comparison.Of(SequenceData negated, generate "gps-l1ca prn=[1..3]").Rows
    Assert.Equal((RowRelation.Equivalent, 0.5, null), (rows[0].Relation, rows[0].Alignment.Phase, rows[0].EqualLabel))
    Assert.Equal((RowRelation.Different, 0.5, "PRN 3"), (rows[1].Relation, rows[1].EqualPhase, rows[1].EqualLabel))
