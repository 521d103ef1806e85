namespace Sidelobe.Core.Methods.Transforms

open System
open System.Collections.Generic
open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// A set of the cells of one box.
[<Sealed>]
type private Marks(box: Box) =
    let words = Array.zeroCreate<uint64> (int (Box.volume box) / 64 + 1)

    member val Count = 0 with get, set

    member this.Add(cell: Cell) : unit =
        let slot = Box.slot box cell
        words[slot >>> 6] <- words[slot >>> 6] ||| (1UL <<< slot)
        this.Count <- this.Count + 1

    member _.Contains(cell: Cell) : bool =
        let slot = Box.slot box cell
        words[slot >>> 6] &&& (1UL <<< slot) <> 0UL

    member _.Iterate(visit: Cell -> unit) : unit =
        for index in 0 .. words.Length - 1 do
            let mutable word = words[index]

            while word <> 0UL do
                visit (Box.cellAt box (64 * index + BitOperations.TrailingZeroCount word))
                word <- word &&& (word - 1UL)

/// Finds, exactly, the cells whose magnitude exceeds a threshold: all of them, or only the least.
[<Sealed>]
type internal ThresholdScan(shard: TransformShard, threshold: Threshold, onlyLeast: bool) =
    let plan = shard.Plan
    let region = plan.Problem.Region
    let isExact = SequenceSet.isExact plan.Problem.Set
    let all = HashSet<Cell>()
    let mutable least: Cell voption = ValueNone

    let reach () =
        if onlyLeast && least.IsSome then abs least.Value.Delay else Int32.MaxValue

    let isWanted (cell: Cell) =
        not onlyLeast
        || least.IsNone
        || Cell.compare (shard.Canonical cell) least.Value < 0

    let accept (cell: Cell) =
        if not onlyLeast then
            all.Add(shard.Canonical cell) |> ignore
        elif isWanted cell then
            least <- ValueSome(shard.Canonical cell)

    let recheck (cell: Cell) =
        if isWanted cell && shard.Exceeds(threshold, cell) then
            accept cell

    let residue (modulus: int64) (part: float) = int64 (Math.Round part) % modulus

    let scan (box: Box) (image: Image) (precision: Precision) (floor: float) (hear: Cell -> Complex -> unit) =
        let hear = OptimizedClosures.FSharpFunc<_, _, _>.Adapt hear

        let listener =
            { new Listener(Floor = floor, Reach = reach ()) with
                member this.Hear(cell, value) =
                    hear.Invoke(cell, value)
                    this.Reach <- reach () }

        shard.Scanner.Scan(box, image, precision, listener)

    /// The part of the box at delays that may still hold the least cell.
    let remaining (box: Box) : Box =
        let first, last = max box.Delays.First -(reach ()), min box.Delays.Last (reach ())
        { box with Delays = { First = first; Count = max 0 (last - first + 1) } }

    let recheckAll (box: Box) =
        for slot in 0 .. int (Box.volume box) - 1 do
            let cell = Box.cellAt box slot

            if
                Box.takes region cell.I cell.J
                && Region.contains region cell
                && plan.Mask |> Option.forall _.Keeps(cell)
            then
                recheck cell

    /// A cell that is visibly not zero in any image is not zero, and one that is so in none of them is zero. So the
    /// images can be shared out, and each shard takes every `parts`-th.
    let findNonzero (box: Box) (left: Norms) (right: Norms) (part: int64) (parts: int64) =
        let isCoarse =
            plan.Conjugates = 1L
            && Norms.suitSingle left right
            && shard.Error(Precision.Single, left, right) < 0.49

        let precision = if isCoarse then Precision.Single else Precision.Double
        let error = shard.Error(precision, left, right)

        let look (error: float) (image: Image) =
            match image with
            | Conjugate _ ->
                scan box image precision error (fun cell value ->
                    if Floats.size value > error then
                        accept cell)
            | Residue modulus ->
                scan box image precision 0.5 (fun cell value ->
                    if residue modulus value.Real <> 0L || residue modulus value.Imaginary <> 0L then
                        accept cell)

        look error (Conjugate 1L)

        match Images.forZero shard error (Norms.ceiling left right) with
        | Some images when
            float (images.Count / parts) * plan.BoxSeconds
            <= Box.volume (remaining box) * plan.CellSeconds
            ->
            let mutable index = 0L

            for image in images.Each do
                if index % parts = part then
                    look images.Error image

                index <- index + 1L
        | _ -> recheckAll (remaining box)

    /// Keeps the marked cells that agree with the tie in one image, and rechecks the others.
    let confirm (box: Box) (tie: Tie) (tolerance: float) (marks: Marks) (image: Image) : Marks =
        let kept = Marks box

        match image with
        | Conjugate _ ->
            let own, other = tie.Magnitudes[0], Array.last tie.Magnitudes

            scan box image Precision.Double (min own other - tolerance) (fun cell value ->
                let size = Floats.size value

                if
                    (abs (size - own) <= tolerance || abs (size - other) <= tolerance)
                    && marks.Contains cell
                then
                    kept.Add cell)
        | Residue modulus ->
            let square = int64 (tie.Square.Value % bigint modulus)

            scan box image Precision.Double 0.0 (fun cell value ->
                let re, im = residue modulus value.Real, residue modulus value.Imaginary

                if (re * re + im * im - square) % modulus = 0L && marks.Contains cell then
                    kept.Add cell)

        if kept.Count < marks.Count then
            marks.Iterate(fun cell ->
                if not (kept.Contains cell) then
                    recheck cell)

        kept

    let findAbove (box: Box) (left: Norms) (right: Norms) =
        let error = shard.Error(Precision.Double, left, right)
        let level = threshold.Level
        let doubt = error + 1e-14 * level
        let marks = Marks box

        scan box (Conjugate 1L) Precision.Double (level - doubt) (fun cell value ->
            let size = Floats.size value

            if size > level + doubt then
                accept cell
            elif size >= level - doubt then
                marks.Add cell)

        let proof (tie: Tie) =
            // The tie is within `doubt` of the level, so a marked cell is within three tolerances of the tie.
            let tolerance = error + 1e-14 * max level (Array.max tie.Magnitudes)

            Images.forTie shard tie error (3.0 * tolerance) (Norms.ceiling left right)
            |> Option.filter (fun images -> float images.Count * plan.BoxSeconds < float marks.Count * plan.CellSeconds)
            |> Option.map (fun images -> tie, Seq.fold (confirm box tie tolerance) marks images.Each)

        match
            (if isExact && marks.Count > 0 then
                 Option.bind proof (Tie.near threshold doubt)
             else
                 None)
        with
        | Some(tie, tied) ->
            if tie.Exceeds then
                tied.Iterate accept
        | None -> marks.Iterate recheck

    /// The least cell found, when only that is sought.
    member _.Least: Cell option = ValueOption.toOption least

    /// The cells found, when all are sought.
    member _.All: Cell seq = all

    /// Searches a box. A search for nonzero cells does share `part` of `parts` of the work.
    member _.Run(box: Box, part: int64, parts: int64) : unit =
        let before =
            { I = min box.Is.First box.Js.First
              J = 0
              Delay = box.Delays.Nearest
              Doppler = box.Dopplers.Nearest }

        if not onlyLeast || least.IsNone || Cell.compare before least.Value < 0 then
            let left, right = plan.Norms.Of box.Is, plan.Norms.Of box.Js

            if isExact && Surd.sign threshold.Exact = 0 then
                findNonzero box left right part parts
            else
                findAbove box left right
