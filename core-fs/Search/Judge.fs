namespace Sidelobe.Core.Search

open System
open System.Collections.Generic
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// A candidate that meets every claim, with the goal's score: a level, or a squared peak. Without a goal that is 0.
[<NoComparison; NoEquality>]
type internal Found = { Candidate: int[]; Score: float; Exact: Lazy<RootSum> }

/// Decides exactly whether a candidate qualifies, and which of two is better. The engines only propose. Floating
/// point settles what its error bound allows, and sums of roots of unity settle the rest. It is thread-safe.
[<Sealed>]
type internal Judge(problem: SearchProblem) =
    let gauges = Gauge.ofProblem problem
    let constraints, goals = gauges |> Array.partition _.Demand.IsSome

    let widest =
        gauges
        |> Array.fold (fun n g -> max n (max g.Lags.Auto.Length g.Lags.Cross.Length)) 0

    let isPeak = goals |> Array.forall Gauge.isPeak
    let power = if isPeak then 2 else goals[0].Power
    let margin = goals |> Array.fold (fun m goal -> max m goal.Margin) 0.0

    let weight =
        if isPeak then 1.0 else goals |> Array.sumBy (fun goal -> Lags.weight goal.Lags)

    let isWhole =
        goals
        |> Array.forall (fun goal -> goal.IsWhole && (power % 2 = 0 || goal.IsReal))

    let ceilings =
        constraints
        |> Array.map (fun g -> if Gauge.isLevel g then Gauge.levelCeiling g else infinity)

    /// Visits each pair's cells, which are exact where they are whole.
    let scan (values: CellValues) (line: Signal) (gauge: Gauge) (visit: int -> int -> Lag[] -> bool) : bool =
        let mutable goesOn = true

        Lags.iterPairs gauge.Lags (fun i j lags ->
            if goesOn then
                values.Read(gauge.Lags.Cells, i, j, lags, line)

                if gauge.IsWhole then
                    for k in 0 .. lags.Length - 1 do
                        line.Re[k] <- Math.Round line.Re[k]
                        line.Im[k] <- Math.Round line.Im[k]

                goesOn <- visit i j lags)

        goesOn

    let square (line: Signal) (k: int) : float =
        line.Re[k] * line.Re[k] + line.Im[k] * line.Im[k]

    let exactCell (values: CellValues) (line: Signal) (gauge: Gauge) (i: int, j: int, lag: Lag, k: int) : RootSum =
        if gauge.IsWhole then
            RootSum.ofGaussian (bigint line.Re[k]) (bigint line.Im[k])
        else
            values.Exact(gauge.Lags.Cells, i, j, lag)

    let score (values: CellValues) (line: Signal) (gauge: Gauge) : float =
        let total = [| 0.0 |]

        scan values line gauge (fun _ _ lags ->
            let mutable sum = 0.0

            for k in 0 .. lags.Length - 1 do
                if Gauge.isLevel gauge then
                    sum <- sum + float lags[k].Weight * Gauge.raised (square line k) gauge.Power
                elif square line k > sum then
                    sum <- square line k

            total[0] <- if Gauge.isLevel gauge then total[0] + sum else max total[0] sum
            true)
        |> ignore

        total[0]

    let exactLevel (values: CellValues) (gauge: Gauge) : RootSum =
        let line, terms, tally =
            Signal.create widest, ResizeArray<RootSum>(), Dictionary<int64, int64>()

        scan values line gauge (fun i j lags ->
            for k in 0 .. lags.Length - 1 do
                if gauge.IsWhole then
                    let key = int64 (square line k)
                    tally[key] <- snd (tally.TryGetValue key) + int64 lags[k].Weight
                else
                    let cell = values.Exact(gauge.Lags.Cells, i, j, lags[k])

                    let raised =
                        if gauge.Power % 2 = 0 then
                            RootSum.power (gauge.Power / 2) (RootSum.multiply cell (RootSum.conjugate cell))
                        else
                            RootSum.ofInteger (abs (RootSum.tryInteger cell).Value ** gauge.Power)

                    terms.Add(RootSum.scale (bigint lags[k].Weight) raised)

            true)
        |> ignore

        for KeyValue(square, count) in tally do
            let raised =
                if gauge.Power % 2 = 0 then
                    bigint square ** (gauge.Power / 2)
                else
                    bigint (sqrt (float square)) ** gauge.Power

            terms.Add(RootSum.ofInteger (raised * bigint count))

        RootSum.sum terms

    /// The squared peak of the goal, from the cells that floating point cannot part from it.
    let exactPeak (values: CellValues) (near: float) : RootSum =
        let line, best = Signal.create widest, [| RootSum.ofInteger 0I |]

        for goal in goals do
            scan values line goal (fun i j lags ->
                for k in 0 .. lags.Length - 1 do
                    if sqrt (square line k) >= sqrt near * (1.0 - 1e-11) - 2.0 * margin then
                        let cell = exactCell values line goal (i, j, lags[k], k)

                        if RootSum.compareMagnitudes cell best[0] > 0 then
                            best[0] <- cell

                true)
            |> ignore

        RootSum.multiply best[0] (RootSum.conjugate best[0])

    let meets (values: CellValues) (line: Signal) (index: int) : bool =
        let gauge = constraints[index]

        // `isSure` is true or false where floating point settles the cell, and absent otherwise.
        let every (isSure: int -> bool voption) (test: RootSum -> bool) =
            scan values line gauge (fun i j lags ->
                let mutable k = 0

                while k < lags.Length
                      && (match isSure k with
                          | ValueSome answer -> answer
                          | ValueNone -> test (exactCell values line gauge (i, j, lags[k], k))) do
                    k <- k + 1

                k = lags.Length)

        let isNear (k: int) =
            if Gauge.distance gauge line.Re[k] line.Im[k] > gauge.Margin then
                ValueSome false
            else
                ValueNone

        match gauge.Demand.Value with
        | Demand.PeakAtMost limit ->
            let isWithin (k: int) =
                let excess = sqrt (square line k) - gauge.Limit

                if gauge.IsWhole || abs excess > gauge.Margin then
                    ValueSome(excess <= 0.0)
                else
                    ValueNone

            every isWithin (fun cell -> RootSum.compareMagnitude limit cell <= 0)
        | Demand.Values(_, test) -> every isNear test
        | Demand.Magnitudes sizes ->
            every isNear (fun cell -> sizes |> Array.exists (fun size -> RootSum.compareMagnitude size cell = 0))
        | Demand.LevelAtMost limit ->
            let level = score values line gauge

            if gauge.IsWhole && level < 1e14 then
                level <= gauge.Limit
            else
                level <= ceilings[index]
                && (Gauge.above gauge.Margin (Lags.weight gauge.Lags) 2 level < gauge.Limit
                    || RootSum.compareMagnitude limit (exactLevel values gauge) <= 0)

    let hasZeroRow (set: SequenceSet) : bool =
        not set.Entries.IsPolyphase
        && Seq.init set.Size (SequenceSet.gaussians set)
           |> Seq.exists (fun (re, im) -> Array.forall ((=) 0L) re && Array.forall ((=) 0L) im)

    /// Below this a whole score is exact in floating point, with room for the rounding of the engines' bounds.
    let isExact (score: float) : bool = isWhole && score < 1e10

    /// Transforms differ between processors in their last bits. Keeping 40 bits of a score all but removes that from
    /// findings, and is far within the relative margin of `Gauge.above`.
    let steadied (score: float) : float =
        BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits score + 0x1000L) &&& ~~~0x1FFFL)

    let found (candidate: int[]) (score: float) : Found =
        let exact () =
            let values = CellValues(SearchProblem.toSet problem candidate)

            if isExact score then RootSum.ofInteger (bigint score)
            elif isPeak then exactPeak values score
            else goals |> Array.map (exactLevel values) |> RootSum.sum

        { Candidate = candidate; Score = score; Exact = lazy (exact ()) }

    member _.Problem: SearchProblem = problem

    member _.Gauges: Gauge[] = gauges

    /// How many cells the gauges hold.
    member _.Cells: float = gauges |> Array.sumBy (fun gauge -> Lags.count gauge.Lags)

    /// Whether two scores can always be compared exactly. An odd power of a complex magnitude is a square root.
    member _.CanCompare: bool = power % 2 = 0 || goals |> Array.forall _.IsReal

    /// Whether scores are whole numbers.
    member _.IsWhole: bool = isWhole

    /// Estimated nanoseconds for one `Assess`.
    member val Cost: float =
        let reading (gauge: Gauge) =
            gauge.Lags
            |> Lags.sumBy (fun lags -> CellValues.Cost(problem.Length, gauge.Lags.Cells, lags.Length))

        let entries = float problem.Size * float problem.Length

        SearchCost.Judging.Candidate
        + Array.sumBy reading gauges
        + float problem.Filters.Length
          * (SearchCost.Judging.Filter + SearchCost.Judging.FilteredEntry * entries)

    /// The candidate with its score, if it meets every claim. The array is copied.
    member _.Assess(candidate: int[]) : Found option =
        let candidate = Array.copy candidate
        let set = SearchProblem.toSet problem candidate
        let values, line = CellValues set, Signal.create widest

        if
            not (hasZeroRow set)
            && Seq.forall (meets values line) (seq { 0 .. constraints.Length - 1 })
            && problem.Filters |> List.forall (fun filter -> filter.Accepts set)
        then
            let total =
                goals
                |> Array.map (score values line)
                |> Array.fold (if isPeak then max else (+)) 0.0

            Some(found candidate (if isWhole then total else steadied total))
        else
            None

    /// A candidate that was assessed before, and had that score.
    member _.Restore(candidate: int[], score: float) : Found = found candidate score

    /// A number above the computed score of every candidate that is as good as this one.
    member _.Above(score: float) : float =
        if isExact score then score + 0.5 else Gauge.above margin weight power score

    /// A number above the computed score of every candidate that is better than this one.
    member this.Below(score: float) : float =
        if isExact score then score - 0.5 else this.Above score

    /// The exact sign of the first score less the second.
    member this.Compare(first: Found, second: Found) : int =
        if isExact first.Score && isExact second.Score then
            compare first.Score second.Score
        elif first.Score > this.Above second.Score then
            1
        elif second.Score > this.Above first.Score then
            -1
        else
            RootSum.compareMagnitudes first.Exact.Value second.Exact.Value
