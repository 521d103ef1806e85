namespace Sidelobe.Core

open System
open System.Collections.Generic
open Sidelobe.Core.Matching

type RowRelation =
    | Equal = 0
    /// Equal after a cyclic shift, a constant phase, reversal or conjugation.
    | Equivalent = 1
    | Different = 2

[<Sealed>]
type RowAlignment internal (agreement: Agreement) =
    member _.Shift: int = agreement.Alignment.Shift

    member _.Phase: float = agreement.Alignment.Phase

    member _.IsReversed: bool = agreement.Alignment.Reflection.IsReversed
    member _.IsConjugated: bool = agreement.Alignment.Reflection.IsConjugated

    member _.Differing: int = agreement.Differing

[<Sealed>]
type RowComparison internal (finding: RowFinding, table: LabelledSet, reference: LabelledSet, error: float -> float) =
    let direct = Option.map snd finding.Counterpart

    let equivalent =
        finding.Aligned |> Option.filter (fun aligned -> aligned.Differing = 0)

    let differences =
        direct |> Option.filter (fun found -> found.Differing > 0 && equivalent.IsNone)

    member _.Row: int = finding.Row
    member _.Label: string | null = table.Label finding.Row |> Option.toObj

    member _.Reference: Nullable<int> =
        finding.Counterpart |> Option.map fst |> Option.toNullable

    member _.ReferenceLabel: string | null =
        finding.Counterpart |> Option.bind (fst >> reference.Label) |> Option.toObj

    member _.Relation: RowRelation =
        if direct |> Option.exists (fun found -> found.Differing = 0) then
            RowRelation.Equal
        elif equivalent.IsSome then
            RowRelation.Equivalent
        else
            RowRelation.Different

    member _.Alignment: RowAlignment | null =
        let isClose (aligned: Agreement) =
            aligned.Differing <= table.Set.Length / 8
            && direct |> Option.exists (fun found -> 2 * aligned.Differing < found.Differing)

        finding.Aligned
        |> Option.filter isClose
        |> Option.map RowAlignment
        |> Option.toObj

    member _.Differing: Nullable<int> =
        differences |> Option.map _.Differing |> Option.toNullable

    member _.First: Nullable<int> = differences |> Option.map _.First |> Option.toNullable

    member _.LargestError: Nullable<float> =
        equivalent
        |> Option.orElse direct
        |> Option.map (_.LargestError >> error)
        |> Option.toNullable

    member _.EqualRow: Nullable<int> = finding.Twin |> Option.map fst |> Option.toNullable

    member _.EqualPhase: float =
        finding.Twin |> Option.fold (fun _ (_, phase) -> phase) 0.0

    member _.EqualLabel: string | null =
        finding.Twin |> Option.bind (fst >> reference.Label) |> Option.toObj

[<Sealed>]
type Comparison private (table: SequenceData, reference: SequenceData) =
    let labelled (data: SequenceData) : LabelledSet =
        let labels = data.Labels

        { Set = data.Set
          Label = fun n -> if n < labels.Count && labels[n] <> "" then Some labels[n] else None }

    let own, other = labelled table, labelled reference
    let comparer = Comparer(own, other)

    let scale =
        comparer.Calibration.Scale * table.SnapOrNone.Scale / reference.SnapOrNone.Scale

    // A file's floats that were made exact have moved by up to their deviation.
    let inFileUnits (distance: float) : float =
        distance * table.SnapOrNone.Scale
        + table.SnapOrNone.Deviation
        + scale * reference.SnapOrNone.Deviation

    let rows =
        Array.init table.Size (fun n -> RowComparison(comparer.Compare n, own, other, inFileUnits))

    member _.Rows: IReadOnlyList<RowComparison> = rows

    member _.IsByLabel: bool = comparer.IsByLabel

    member _.Scale: float = scale

    member _.Tolerance: float =
        inFileUnits (if comparer.Calibration.IsExact then 0.0 else comparer.Calibration.Tolerance)

    member _.Missing: IReadOnlyList<int> =
        let held =
            HashSet(
                rows
                |> Seq.choose (fun row ->
                    Option.ofNullable (if row.EqualRow.HasValue then row.EqualRow else row.Reference))
            )

        Array.filter (held.Contains >> not) [| 0 .. reference.Size - 1 |]

    static member Of(table: SequenceData, reference: SequenceData) : Comparison =
        ArgumentNullException.ThrowIfNull table
        ArgumentNullException.ThrowIfNull reference
        MemoryCap.ExplainSpectra(int64 table.Length, fun () -> Comparison(table, reference))
