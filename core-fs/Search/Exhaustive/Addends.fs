namespace Sidelobe.Core.Search

open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences

/// One term of one cell, added when the later of its two entries is fixed.
[<Struct; NoComparison; NoEquality>]
type internal Addend =
    {
        Gauge: int
        /// The places of the entry and of the one that is conjugated.
        First: int
        Second: int
        /// The sign of the wrap times the Doppler factor. For a Hamming cell the real part is the offset.
        Factor: Complex
        /// The most that the cell's later terms and its error can take from its magnitude.
        Slack: float
        Weight: float
        /// This term's slot for the running sum, and the slot of the cell's term before it. Slot 0 holds zero.
        Slot: int
        Before: int
    }

[<RequireQualifiedAccess>]
module internal Addends =
    /// Code by code, from both ends inwards, so that the long delays close first.
    let inwards (problem: SearchProblem) : int[] =
        let length = problem.Length

        let group =
            SearchProblem.allCells problem
            |> List.fold (fun most cells -> max most cells.Group) 1

        [| for first in 0..group .. problem.Size - 1 do
               for t in 0 .. (length - 1) / 2 do
                   for row in first .. first + group - 1 do
                       row * length + t

                       if length - 1 - t > t then
                           row * length + length - 1 - t |]

    let count (judge: Judge) : float =
        judge.Gauges
        |> Array.sumBy (fun gauge ->
            Lags.count gauge.Lags
            * float gauge.Lags.Cells.Group
            * float judge.Problem.Length)

    /// The terms that each level adds, the likeliest to break a limit first, and the number of slots.
    let byLevel (judge: Judge) (order: int[]) : Addend[][] * int =
        let length, alphabet = judge.Problem.Length, SearchProblem.alphabet judge.Problem
        let rank = Array.zeroCreate<int> order.Length
        order |> Array.iteri (fun level place -> rank[place] <- level)
        let levels = Array.init order.Length (fun _ -> ResizeArray<Addend>())
        let mutable slots = 1

        for index in 0 .. judge.Gauges.Length - 1 do
            let gauge = judge.Gauges[index]
            let cells = gauge.Lags.Cells

            // A count of coincidences can only rise.
            let reach =
                if cells.IsHamming && (Gauge.isPeak gauge || Gauge.isLevel gauge) then
                    0.0
                else
                    gauge.Term

            let terms (i: int) (j: int) (lag: Lag) =
                [| for k in 0 .. cells.Group - 1 do
                       for run in Overlap.ofDelay length cells.Wrap lag.Delay do
                           for t in run.Start .. run.Start + run.Count - 1 do
                               let first = (i * cells.Group + k) * length + t
                               let second = (j * cells.Group + k) * length + t + run.Offset

                               let factor =
                                   if cells.IsHamming then
                                       Complex(float (Integers.wrap lag.Doppler alphabet), 0.0)
                                   else
                                       Roots.unit (int64 length * int64 cells.Steps) (int64 lag.Doppler * int64 t)
                                       * float run.Sign

                               struct (max rank[first] rank[second], first, second, factor) |]
                |> Array.sortBy (fun struct (level, first, _, _) -> int64 level * int64 order.Length + int64 first)

            Lags.iterPairs gauge.Lags (fun i j lags ->
                for lag in lags do
                    let all = terms i j lag

                    for k in 0 .. all.Length - 1 do
                        let struct (level, first, second, factor) = all[k]

                        levels[level].Add
                            { Gauge = index
                              First = first
                              Second = second
                              Factor = factor
                              Slack = float (all.Length - 1 - k) * reach * (1.0 + 1e-12) + gauge.Margin
                              Weight = float lag.Weight
                              Slot = slots
                              Before = (if k = 0 then 0 else slots - 1) }

                        slots <- slots + 1)

        // A cell's terms stay together and in order, and take the place that the last of them deserves.
        let sorted (addends: ResizeArray<Addend>) =
            let keys = Array.zeroCreate<struct (float * int)> addends.Count

            for k in addends.Count - 1 .. -1 .. 0 do
                let isFollowed = k + 1 < addends.Count && addends[k + 1].Before = addends[k].Slot

                let slack =
                    if isFollowed then
                        (let struct (later, _) = keys[k + 1] in later)
                    else
                        addends[k].Slack

                keys[k] <- struct (slack, k)

            let items = addends.ToArray()
            System.Array.Sort(keys, items)
            items

        Array.map sorted levels, slots
