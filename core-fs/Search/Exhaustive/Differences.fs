namespace Sidelobe.Core.Search

open System.Numerics
open Sidelobe.Core.Sequences

/// A tuned search for one row in which no difference of exponents occurs twice at one cyclic delay.
[<RequireQualifiedAccess>]
module internal Differences =
    let private start (length: int) (q: int) (top: int) (keeper: Keeper) : int[] -> unit =
        /// From `t * length`: for each delay, a bit for each difference among the entries before t.
        let used = Array.zeroCreate<uint64> (length * (length + 1))

        /// Marks the differences of entry t, unless one is taken.
        let place (row: int[]) (t: int) : bool =
            Jit.optimise ()
            let at = (t + 1) * length
            System.Array.Copy(used, at - length, used, at, length)
            let mutable clash = 0UL

            for delay in 1..t do
                let rise = row[t] - row[t - delay]

                let up, down =
                    1UL <<< rise + (q &&& (rise >>> 31)), 1UL <<< (q &&& (-rise >>> 31)) - rise

                clash <- clash ||| (used[at + delay] &&& up)
                used[at + delay] <- used[at + delay] ||| up
                clash <- clash ||| (used[at + length - delay] &&& down)
                used[at + length - delay] <- used[at + length - delay] ||| down

            clash = 0UL

        let rec descend (row: int[]) (t: int) : unit =
            Jit.optimise ()

            if t = length then
                keeper.Offer row
            else
                let mutable taken = 0UL

                for delay in 1..t do
                    taken <- taken ||| (used[t * length + delay] <<< row[t - delay])

                let mutable free = ~~~(taken ||| (taken >>> q)) &&& ((1UL <<< q) - 1UL)

                while free <> 0UL && not keeper.IsSatisfied do
                    row[t] <- BitOperations.TrailingZeroCount free
                    free <- free &&& (free - 1UL)
                    keeper.Spend SearchCost.Differences.Node

                    if place row t then
                        descend row (t + 1)

        fun row ->
            if Seq.forall (place row) (seq { 0 .. top - 1 }) then
                descend row top

    /// For a periodic Hamming peak of 1 over all delays and offsets, with an alphabet so small that few rows pass.
    let tryMake (judge: Judge) : Finisher option =
        let length, q = judge.Problem.Length, SearchProblem.alphabet judge.Problem

        let isDistinct (gauge: Gauge) =
            let cells = gauge.Lags.Cells

            let off =
                gauge.Lags.Auto
                |> Array.sumBy (fun lag -> if lag.Delay = 0 then 0 else lag.Weight)

            cells.IsHamming
            && cells.Wrap = Wrap.Periodic
            && gauge.Role = Role.PeakLimit
            && gauge.Limit < 2.0
            && off = (length - 1) * q

        if
            judge.Problem.Size = 1
            && length >= 4
            && q <= min 32 (length + 2)
            && Array.exists isDistinct judge.Gauges
        then
            let top = max 3 (length - 11)

            Some
                { Name = "differences"
                  Order = [| 0 .. length - 1 |]
                  Top = top
                  Start = start length q top }
        else
            None
