namespace Sidelobe.Core.Methods.Transforms

open System
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Kernels

/// The magnitudes that cells can have, where they are spaced apart.
type internal Lattice =
    | WholeNumbers
    | RootsOfIntegers
    | Dense

[<RequireQualifiedAccess>]
module internal Lattice =
    let ofPlan (plan: TransformPlan) : Lattice =
        if not (SequenceSet.isExact plan.Problem.Set) || plan.Conjugates > 1L then Dense
        elif plan.Order <= 2L then WholeNumbers
        else RootsOfIntegers

    /// A lower bound on the magnitudes that are x or more.
    let up (lattice: Lattice) (x: float) : float =
        match lattice with
        | _ when x <= 0.0 -> 0.0
        | WholeNumbers -> ceil x
        | RootsOfIntegers -> sqrt (ceil (x * x * (1.0 - 1e-15))) * (1.0 - 1e-15)
        | Dense -> x

    /// An upper bound on the magnitudes that are x or less.
    let down (lattice: Lattice) (x: float) : float =
        match lattice with
        | WholeNumbers -> floor x
        | RootsOfIntegers -> sqrt (floor (x * x * (1.0 + 1e-15))) * (1.0 + 1e-15)
        | Dense -> x

    /// Whether only one magnitude can round to this value.
    let isolates (lattice: Lattice) (rounded: float) : bool =
        match lattice with
        | WholeNumbers -> rounded < 1e7
        | RootsOfIntegers -> rounded * rounded < 1e7
        | Dense -> false

/// Finds the top-ranked cell of some boxes. A scan gives each cell an interval. Most intervals lie below another
/// cell's; most of the rest round to one value, which settles the rank without a direct sum, however many cells tie.
[<Sealed>]
type internal PeakFinder(shard: TransformShard) =
    inherit Listener()

    /// Magnitudes whose ratio is below this round to different values.
    [<Literal>]
    static let Apart = 0.99999998

    let plan = shard.Plan
    let lattice = Lattice.ofPlan plan

    /// Cells whose rank is in doubt, each with an upper bound.
    let pending = ResizeArray<struct (Cell * float)>()

    /// Boxes with no cell clear of the rounding noise, each with a bound on the cells that were not heard of.
    let faint = ResizeArray<Box * float>()

    /// More direct sums than this cost more than scanning a box again.
    let affordable = 2 + int (min 1e4 (plan.BoxSeconds / plan.CellSeconds))

    let mutable best: Witness voption = ValueNone

    /// Magnitudes below this round to the best's at most.
    let mutable outrank = 0.0

    /// A lower bound on the peak, or the slack if that is more.
    let mutable top = plan.Slack

    let mutable error = 0.0
    let mutable precision = Precision.Double

    let mutable trustsSingle =
        lattice <> Dense || plan.BoxSeconds > 4.0 * plan.CellSeconds

    /// Whether a scan may give up on a crowd of cells in doubt, and the highest of those that it gave up on.
    let mutable mayDefer = false
    let mutable deferred: struct (Cell * float) voption = ValueNone

    /// When finite, a proved bound on the box's cells that are not yet recorded. None of them outranks the best, so
    /// only an earlier one matters.
    let mutable cap = infinity

    let isCapped () = Double.IsFinite cap

    let record (witness: Witness) =
        if witness.Magnitude > 0.0 then
            let winner = if best.IsSome then Witness.higher best.Value witness else witness
            let step = 10.0 ** (floor (log10 winner.Magnitude) - 8.0)
            best <- ValueSome winner
            outrank <- Lattice.up lattice (winner.Magnitude + 0.499999 * step)
            top <- max top (winner.Magnitude * Apart)

    let contends (cell: Cell) (high: float) =
        min high cap >= top * Apart
        && (best.IsNone
            || (high >= outrank && not (isCapped ()))
            || Cell.compare cell best.Value.Cell < 0)

    let prune () =
        pending.RemoveAll(fun (struct (cell, high)) -> not (contends cell high))
        |> ignore

    let settle () =
        pending.Sort(fun (struct (a, x)) (struct (b, y)) -> if isCapped () then Cell.compare a b else compare y x)

        for struct (cell, high) in pending do
            if contends cell high then
                record { Cell = cell; Magnitude = shard.Magnitude cell }

        pending.Clear()

    let defer () =
        for struct (cell, high) in pending do
            match deferred with
            | ValueSome(_, highest) when highest >= high -> ()
            | _ -> deferred <- ValueSome struct (cell, high)

        pending.Clear()

    /// Sums the cells of a box that exceed the root of an integer.
    let recordAbove (box: Box) (square: bigint) =
        let limit = Surd.sqrtOf (Rational square)

        let search =
            ThresholdScan(shard, { Level = Surd.toFloat limit; Exact = limit }, false)

        search.Run(box, 0L, 1L)

        for cell in search.All do
            record { Cell = cell; Magnitude = shard.Magnitude cell }

    member private this.Raise() : unit =
        this.Floor <- max (3.0 * error) (top * Apart - error)
        this.FarFloor <- if isCapped () then infinity else max this.Floor (outrank - error)
        this.Reach <- if best.IsSome then abs best.Value.Cell.Delay else Int32.MaxValue

    override this.Hear(cell, value) =
        let size = Floats.size value

        if size >= this.Floor then
            let cell = shard.Canonical cell

            let low, high =
                Lattice.up lattice (size - error), Lattice.down lattice (size + error)

            if contends cell high then
                top <- max top low

                match Rounding.within low high with
                | Some magnitude -> record { Cell = cell; Magnitude = magnitude }
                | None -> pending.Add(struct (cell, high))

                if pending.Count > 2 * affordable + 256 then
                    prune ()

                    if pending.Count > affordable + 128 then
                        if precision = Precision.Single then this.Done <- true
                        elif mayDefer then defer ()
                        else settle ()

                this.Raise()

    /// Whether the cells that the last scan passed over as noise are zero, count as zero, or rank below the peak.
    member private _.IsClear(noise: float) : bool =
        noise < top * Apart || (lattice <> Dense && noise < 1.0)

    member private this.Scan(box: Box, chosen: Precision, left: Norms, right: Norms) : unit =
        precision <- chosen
        error <- shard.Error(chosen, left, right)
        this.Done <- false
        this.Raise()
        shard.Scanner.Scan(box, Conjugate 1L, chosen, this)
        prune ()

    /// Ties can be too small for doubles to give nine digits. One of them is then summed, and a proof of ties shows
    /// which cells exceed it. The rest can only rank higher by coming earlier, which a last scan looks for.
    member private this.ScanDouble(box: Box, left: Norms, right: Norms) : unit =
        mayDefer <- SequenceSet.isExact plan.Problem.Set
        deferred <- ValueNone
        this.Scan(box, Precision.Double, left, right)
        mayDefer <- false

        if deferred.IsSome then
            defer ()
            let struct (cell, _) = deferred.Value
            let square = shard.Square cell
            record { Cell = cell; Magnitude = shard.Magnitude cell }
            Option.iter (recordAbove box) square

            if square.IsSome && best.IsSome then
                cap <- sqrt (float square.Value) * (1.0 + 1e-14)

            this.Scan(box, Precision.Double, left, right)
            settle ()
            cap <- infinity

    member this.Add(box: Box) : unit =
        let left, right = plan.Norms.Of box.Is, plan.Norms.Of box.Js
        let terms = float plan.Problem.Set.Length * float plan.Problem.Region.Group

        // Single precision must at least resolve the cells of random rows.
        let triesSingle =
            trustsSingle
            && Norms.suitSingle left right
            && shard.Error(Precision.Single, left, right) < 0.1 * Norms.ceiling left right / sqrt terms

        if triesSingle then
            this.Scan(box, Precision.Single, left, right)
            trustsSingle <- not this.Done && pending.Count <= affordable && this.IsClear(4.0 * error)

        if not (triesSingle && trustsSingle) then
            pending.Clear()
            this.ScanDouble(box, left, right)

        settle ()

        if not (this.IsClear(4.0 * error)) then
            faint.Add(box, 4.0 * error)

    /// The top-ranked cell of all boxes added, unless every cell counts as zero.
    member this.Finish() : Witness option =
        for box, noise in faint do
            if not (this.IsClear noise) then
                recordAbove box 0I

        ValueOption.toOption best
        |> Option.filter (fun peak -> peak.Magnitude > plan.Slack)
