namespace Sidelobe.Core.Methods

open System
open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// Gathers one shard's finding from cells that come in any order.
type internal ICellSink =
    /// Takes `count` cells of one value, with the first of them. A repeat of a cell a period away has no count.
    abstract Add: value: CellValue * count: int64 * first: Cell -> unit
    /// Whether this cell can still change the finding.
    abstract Wants: cell: Cell -> bool
    abstract Finish: shard: int64 -> Finding

/// What a pass over the cells of a zone is to find.
[<NoComparison; NoEquality>]
type internal CellTask =
    {
        /// Whether magnitudes are all that matters, so that a cell can stand for its mirror.
        IsOfMagnitudes: bool
        /// Whether only the pairs with i <= j count.
        IsForward: bool
        Start: unit -> ICellSink
    }

[<RequireQualifiedAccess>]
module internal CellTask =
    let private witness (cell: Cell) (value: CellValue) : Witness =
        { Cell = cell; Magnitude = CellValue.magnitude value }

    /// `Finding.First`: the least cell that passes the test.
    let first (isOfMagnitudes: bool) (test: CellValue -> bool) : CellTask =
        let start () =
            let least: Witness option ref = ref None

            { new ICellSink with
                member this.Add(value, _, cell) =
                    if this.Wants cell && test value then
                        least.Value <- Some(witness cell value)

                member _.Wants cell =
                    least.Value.IsNone || Cell.compare cell least.Value.Value.Cell < 0

                member _.Finish _ =
                    { Finding.empty with First = least.Value } }

        { IsOfMagnitudes = isOfMagnitudes; IsForward = false; Start = start }

    /// `Finding.Peak`, and with a limit `Finding.Excess`.
    let peak (limit: Surd option) : CellTask =
        let against = Option.map CellValue.compareMagnitude limit

        let start () =
            let found = ref Finding.empty

            { new ICellSink with
                member _.Add(value, _, cell) =
                    let seen = Some(witness cell value)

                    if
                        found.Value.Peak
                        |> Option.forall (fun top -> seen.Value.Magnitude >= top.Magnitude)
                    then
                        let exceeds = against |> Option.exists (fun compare -> compare value > 0)

                        let own =
                            { Finding.empty with Peak = seen; Excess = (if exceeds then seen else None) }

                        found.Value <- Finding.merge found.Value own

                member _.Wants _ = true
                member _.Finish _ = found.Value }

        { IsOfMagnitudes = true; IsForward = false; Start = start }

    let ofGoal (goal: Goal) : CellTask =
        match goal with
        | AllZero -> first true (fun value -> CellValue.magnitude value > 0.0)
        | PeakOf limit -> peak limit

    /// The order, then for each term its exponent, the number of 32-bit digits of its coefficient, and those digits.
    let private encode (x: RootSum) : int64[] =
        [| x.Order
           for exponent, coefficient in RootSum.terms x do
               let count = int (coefficient.GetBitLength()) / 32 + 1
               exponent
               int64 count

               for k in 0 .. count - 1 do
                   // The leading digit carries the sign.
                   let rest = coefficient >>> 32 * k
                   int64 (if k = count - 1 then rest else rest &&& bigint UInt32.MaxValue) |]

    let private decode (part: int64[]) : RootSum =
        let term (at: int) =
            if at >= part.Length then
                None
            else
                let next = at + 2 + int part[at + 1]

                let value =
                    Array.foldBack (fun (d: int64) sum -> (sum <<< 32) + bigint d) part[at + 2 .. next - 1] 0I

                Some((part[at], value), next)

        Array.unfold term 1 |> Array.unzip ||> RootSum.ofTerms part[0]

    /// `Finding.Peak`, and in `Finding.Parts` the sum of squared magnitudes, which `readLevel` adds up.
    let level (set: SequenceSet) : CellTask =
        let start () =
            let highest = (peak None).Start()
            let exact = ref (RootSum.ofInteger 0I)
            // For floats: the sum, and how far the tolerance of the cells can move it.
            let near = [| 0.0; 0.0 |]

            { new ICellSink with
                member _.Add(value, count, cell) =
                    highest.Add(value, count, cell)

                    match value with
                    | _ when count = 0L -> ()
                    | Exact x ->
                        let square = RootSum.multiply x (RootSum.conjugate x)
                        exact.Value <- RootSum.add exact.Value (RootSum.scale (bigint count) square)
                    | Near(z, tolerance) ->
                        let size = Floats.size z
                        near[0] <- near[0] + float count * size * size
                        near[1] <- near[1] + float count * tolerance * (2.0 * size + tolerance) + 4e-16 * near[0]

                member _.Wants _ = true

                member _.Finish shard =
                    let part =
                        if SequenceSet.isExact set then
                            encode exact.Value
                        else
                            Array.map BitConverter.DoubleToInt64Bits near

                    { highest.Finish shard with Parts = Map [ shard, part ] } }

        { IsOfMagnitudes = true; IsForward = false; Start = start }

    let exactLevel (finding: Finding) : RootSum =
        RootSum.sum (Seq.map decode finding.Parts.Values)

    let readLevel (set: SequenceSet) (finding: Finding) : CellValue =
        if SequenceSet.isExact set then
            Exact(exactLevel finding)
        else
            let total (k: int) =
                finding.Parts.Values
                |> Seq.sumBy (fun part -> BitConverter.Int64BitsToDouble part[k])

            Near(Complex(total 0, 0.0), total 1)

    /// How many cells each visited cell of the pair (i, j) stands for; 0 where the pair needs no visit.
    let weight (zone: Zone) (task: CellTask) (i: int) (j: int) : int64 =
        if not (Region.hasPair zone.Region i j) then 0L
        elif task.IsForward then (if i <= j then 1L else 0L)
        elif i = j || not (task.IsOfMagnitudes && Zone.isSymmetric zone) then 1L
        elif i < j then 2L
        else 0L

    /// The share of the zone's pairs that a pass visits.
    let share (set: SequenceSet) (zone: Zone) (task: CellTask) : float =
        let hasCross = not zone.Region.Pairs.IsAuto && Region.members set zone.Region > 1
        if hasCross && task.IsOfMagnitudes && Zone.isSymmetric zone then 0.5 else 1.0
