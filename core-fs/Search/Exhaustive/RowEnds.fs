namespace Sidelobe.Core.Search

open System.Runtime.Intrinsics
open Sidelobe.Core.Sequences

/// Searches the free middle of one binary row under aperiodic limits, two entries at a step, with a delay in each of
/// 32 byte lanes. Two facts sharpen the general bound. A free entry whose two neighbours at a delay are opposite adds
/// nothing there. And the product of the first and last k entries fixes C(k) modulo 4.
[<Sealed>]
type internal RowEnds(judge: Judge, ends: int, keeper: Keeper) =
    let length = judge.Problem.Length
    let middle = length - 2 * ends

    /// The delay in lane 0. The lanes hold the longest open delays, since short ones have slack until the last steps.
    let first = max 1 (length - ends - 32)

    let lanes (value: int -> int) : Vector256<sbyte> =
        Wide.load
            (Array.init 32 (fun lane -> if first + lane < length - ends then sbyte (value (first + lane)) else 0y))
            0

    let holds (gauge: Gauge) (delay: int) : bool =
        gauge.Lags.Auto |> Array.exists (fun lag -> lag.Delay = delay)

    let level = judge.Gauges |> Array.tryFind Gauge.isLevel

    let inLevel =
        Array.init length (fun delay -> level |> Option.exists (fun gauge -> holds gauge delay))

    let counted = lanes (fun delay -> if inLevel[delay] then -1 else 0)

    let only =
        Array.init (length + 1) (fun k -> lanes (fun delay -> if delay = k then 1 else 0))

    /// With n entries free: the terms between two of them, apart from the one between the outermost.
    let inner =
        Array.init (middle + 1) (fun n -> lanes (fun delay -> if delay < n - 1 then n - delay else 0))

    /// At 2k for a positive product and 2k + 1 for a negative one: the least |C(k)|, where that is 2.
    let residues =
        Array.init (2 * length) (fun at ->
            if (length - at / 2 + 2 * (at % 2)) % 4 = 2 then
                only[at / 2] + only[at / 2]
            else
                Vector256.Zero)

    let odd = lanes (fun delay -> (length - delay) % 2)

    /// From `depth * middle`: for each free entry, the sum of its fixed neighbours at each delay.
    let slopes = Array.zeroCreate<Vector256<sbyte>> (middle * (middle / 2 + 2))

    /// The signs with the middle at zero, and padding on both sides; and the same reversed.
    let signs, reversed =
        Array.zeroCreate<sbyte> (3 * length + 32), Array.zeroCreate<sbyte> (3 * length + 32)

    let isOpen = lanes (fun _ -> -1)
    let mutable candidate: int[] = [||]
    let mutable limits = Vector256<sbyte>.Zero
    let mutable limitedFor = nan
    let mutable closed = 0
    let mutable room = 0
    let mutable nodes = 0L

    /// Takes in the keeper's ceiling. A level counts each delay twice.
    let refresh () : unit =
        if keeper.Ceiling <> limitedFor then
            limitedFor <- keeper.Ceiling

            let limit (delay: int) (gauge: Gauge) =
                if not (Gauge.isPeak gauge && holds gauge delay) then 127.0
                elif gauge.Role = Role.PeakGoal then sqrt (max limitedFor 0.0)
                else gauge.Limit

            limits <-
                lanes (fun delay -> int (judge.Gauges |> Array.fold (fun most g -> min most (limit delay g)) 127.0))

        let most =
            match level with
            | Some gauge -> min 1e9 (if gauge.Role = Role.LevelGoal then keeper.Ceiling else gauge.Limit)
            | None -> 1e9

        room <- if keeper.IsSatisfied then -1 else int (floor (most / 2.0)) - closed

    member inline private _.Fits(sums: Vector256<sbyte>, slack: Vector256<sbyte>, least: Vector256<sbyte>) : bool =
        let bound = Vector256.Max(Vector256.Abs sums - slack, least)

        not (Vector256.GreaterThanAny(bound, limits))
        && Wide.sumOfSquares (bound &&& counted) <= room

    member private this.Descend(depth: int, sums: Vector256<sbyte>, least: Vector256<sbyte>, negatives: int) : unit =
        Jit.optimise ()
        let n, at, left = middle - 2 * depth, depth * middle, ends + depth

        if n = 0 then
            keeper.Offer candidate
            refresh ()
        elif n = 1 then
            for bit in 0..1 do
                if this.Fits((if bit = 0 then sums + slopes[at] else sums - slopes[at]), Vector256.Zero, least) then
                    candidate[left] <- bit
                    keeper.Offer candidate
                    refresh ()
        else
            nodes <- nodes + 1L
            let mutable slack = inner[n]

            for r in at + 1 .. at + n - 2 do
                slack <- slack + Vector256.Abs slopes[r]

            let both, apart = slopes[at] + slopes[at + n - 1], slopes[at] - slopes[at + n - 1]
            let alike, unlike = sums + only[n - 1], sums - only[n - 1]
            let leastAlike = least ||| residues[2 * left + 2 + negatives]
            let leastUnlike = least ||| residues[2 * left + 3 - negatives]

            // Bit 2a + b stands for the exponents a and b of the left and the right entry.
            let mutable fitting =
                (if this.Fits(alike + both, slack, leastAlike) then 1 else 0)
                ||| (if this.Fits(unlike + apart, slack, leastUnlike) then 2 else 0)
                ||| (if this.Fits(unlike - apart, slack, leastUnlike) then 4 else 0)
                ||| (if this.Fits(alike - both, slack, leastAlike) then 8 else 0)

            while fitting <> 0 do
                let pair = System.Numerics.BitOperations.TrailingZeroCount fitting
                fitting <- fitting &&& (fitting - 1)
                let a, b = pair >>> 1, pair &&& 1
                let flipA, flipB = Vector256.Create(sbyte -a), Vector256.Create(sbyte -b)
                let flips = flipA + flipB
                candidate[left] <- a
                candidate[left + n - 1] <- b

                // (x ^ -1) + 1 is -x.
                for r in 1 .. n - 2 do
                    slopes[at + middle + r - 1] <-
                        slopes[at + r] + (only[r] ^^^ flipA) + (only[n - 1 - r] ^^^ flipB) - flips

                let flipBoth = flipA ^^^ flipB

                let next =
                    sums + (slopes[at] ^^^ flipA) + (slopes[at + n - 1] ^^^ flipB) - flips
                    + ((only[n - 1] ^^^ flipBoth) - flipBoth)

                let side = negatives ^^^ a ^^^ b
                this.Descend(depth + 1, next, least ||| residues[2 * left + 2 + side], side)

    member this.Finish(top: int[]) : unit =
        Jit.optimise ()
        candidate <- top
        let mutable sums, least, negatives = Vector256<sbyte>.Zero, odd, 0
        closed <- 0

        for t in 0 .. length - 1 do
            signs[length + t] <- if t < ends || t >= length - ends then sbyte (1 - 2 * top[t]) else 0y
            reversed[2 * length - 1 - t] <- signs[length + t]

        for t in 0 .. length - 1 do
            let later = Wide.load signs (length + t + first) &&& isOpen

            match signs[length + t] with
            | 0y -> slopes[t - ends] <- later + (Wide.load reversed (2 * length - 1 - t + first) &&& isOpen)
            | 1y -> sums <- sums + later
            | _ -> sums <- sums - later

        for k in 1..ends do
            negatives <- negatives ^^^ top[k - 1] ^^^ top[length - k]
            least <- least ||| residues[2 * k + negatives]
            let mutable sum = 0

            for t in 0 .. k - 1 do
                sum <- sum + 1 - 2 * (top[t] ^^^ top[t + length - k])

            closed <- closed + (if inLevel[length - k] then sum * sum else 0)

        refresh ()
        nodes <- 0L
        this.Descend(0, sums, least, negatives)
        keeper.Spend(SearchCost.RowEnds.Start + SearchCost.RowEnds.Node * float nodes)

    /// For one binary row whose constraints and goal are aperiodic peaks, and at most one sum of squares.
    static member TryMake(judge: Judge) : Finisher option =
        let problem, levels = judge.Problem, judge.Gauges |> Array.filter Gauge.isLevel

        let fits (gauge: Gauge) =
            (Gauge.isPeak gauge || Gauge.isLevel gauge)
            && gauge.Power = 2
            && gauge.Lags.Cells.Wrap = Wrap.Aperiodic
            && SearchCells.isPlain gauge.Lags.Cells
            && Lags.areSidelobes gauge.Lags

        // A lane holds a sum of fewer than 128 terms, and two of their squares fit 16 bits.
        if
            SearchProblem.isBinary problem
            && problem.Size = 1
            && problem.Length >= 6
            && problem.Length <= 120
            && levels.Length <= 1
            && Array.forall fits judge.Gauges
        then
            let ends = max 2 ((problem.Length - 17) / 2)

            Some
                { Name = "row-ends"
                  Order = Addends.inwards problem
                  Top = 2 * ends
                  Start = fun keeper -> RowEnds(judge, ends, keeper).Finish }
        else
            None
