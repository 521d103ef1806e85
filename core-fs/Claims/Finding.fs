namespace Sidelobe.Core.Claims

open Sidelobe.Core.Sequences

/// A cell and its magnitude, correctly rounded to nine significant digits. For a spectrum, the cell's I and J are
/// the row and its Doppler is the bin.
[<Struct>]
type Witness = { Cell: Cell; Magnitude: float }

/// What some shards saw. Findings merge associatively, commutatively and idempotently.
type Finding =
    {
        /// The top-ranked cell: greatest magnitude, then least cell.
        Peak: Witness option
        /// The top-ranked cell among those that exceed the limit exactly.
        Excess: Witness option
        /// The least cell that breaks a claim of equality, such as a zero zone.
        First: Witness option
        /// Results that are combined only when all are in, such as counts, under the shard that made them.
        Parts: Map<int64, int64[]>
        /// The entries lack the structure that the method needs, so the rest of this finding means nothing.
        Unfit: bool
        /// Why a shard could not be run.
        Failure: string option
    }

[<RequireQualifiedAccess>]
module Witness =
    let first (a: Witness) (b: Witness) : Witness =
        match Cell.compare a.Cell b.Cell with
        | 0 -> if a.Magnitude >= b.Magnitude then a else b
        | order -> if order < 0 then a else b

    let higher (a: Witness) (b: Witness) : Witness =
        if a.Magnitude > b.Magnitude then a
        elif b.Magnitude > a.Magnitude then b
        else first a b

[<RequireQualifiedAccess>]
module Finding =
    let empty: Finding =
        { Peak = None
          Excess = None
          First = None
          Parts = Map.empty
          Unfit = false
          Failure = None }

    let unfit: Finding = { empty with Unfit = true }

    let private either (pick: 'a -> 'a -> 'a) (a: 'a option) (b: 'a option) : 'a option =
        match a, b with
        | Some x, Some y -> Some(pick x y)
        | None, other
        | other, None -> other

    let private combine (a: Finding) (b: Finding) : Finding =
        // A shard is a pure function of its plan, so two runs that differ mean a broken machine or a fault of ours.
        let same (shard: int64) (one: int64[]) (other: int64[]) =
            if one = other then
                one
            else
                invalidOp $"Two runs of shard {shard} gave different findings."

        let add parts shard part =
            Map.change shard (either (same shard) (Some part)) parts

        { Peak = either Witness.higher a.Peak b.Peak
          Excess = either Witness.higher a.Excess b.Excess
          First = either Witness.first a.First b.First
          Parts = Map.fold add a.Parts b.Parts
          Unfit = a.Unfit || b.Unfit
          Failure = either min a.Failure b.Failure }

    let merge (a: Finding) (b: Finding) : Finding =
        if obj.ReferenceEquals(a, empty) then b
        elif obj.ReferenceEquals(b, empty) then a
        else combine a b
