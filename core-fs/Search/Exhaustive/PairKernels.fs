namespace Sidelobe.Core.Search

open System
open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences

/// Tuned searches for one code of two rows.
[<RequireQualifiedAccess>]
module internal PairKernels =
    let private isPairSum (gauge: Gauge) : bool =
        gauge.Lags.Cells.Group = 2
        && gauge.IsWhole
        && SearchCells.isPlain gauge.Lags.Cells

    /// The aperiodic correlation of a row of bits, at the delay that has that many terms.
    let inline private correlation (row: uint64) (delay: int) (terms: int) : int =
        terms
        - 2
          * BitOperations.PopCount((row ^^^ (row >>> delay)) &&& ((1UL <<< terms) - 1UL))

    /// Fixes the next entry at both ends of both rows at each step, which closes one long delay. The product of the
    /// first and last k entries of both rows also fixes the sum at delay k, modulo 4.
    let private fromEnds (length: int) (ends: int) (limits: int[]) (keeper: Keeper) (candidate: int[]) : unit =
        let rec descend (t: int) (a: uint64) (b: uint64) : unit =
            Jit.optimise ()
            let delay = length - 1 - t

            if 2 * t = length then
                let mutable k = delay

                while k > 0
                      && abs (correlation a k (length - k) + correlation b k (length - k)) <= limits[k] do
                    k <- k - 1

                keeper.Spend SearchCost.Pairs.Leaf

                if k = 0 then
                    for u in 0 .. length - 1 do
                        candidate[u] <- int (a >>> u) &&& 1
                        candidate[length + u] <- int (b >>> u) &&& 1

                    keeper.Offer candidate
            else
                keeper.Spend SearchCost.Pairs.Node
                let odd = (BitOperations.PopCount(a ^^^ b) + delay) &&& 1
                let mutable fitting = 0

                let inline grown (row: uint64) (bits: int) =
                    row ||| (uint64 (bits &&& 1) <<< t) ||| (uint64 (bits >>> 1) <<< delay)

                let inline sum (row: uint64) (bits: int) =
                    correlation (grown row bits) delay (t + 1)

                let b0, b1, b2, b3, limit = sum b 0, sum b 1, sum b 2, sum b 3, limits[delay]

                let inline fits (total: int) =
                    if uint32 (total + limit) <= uint32 (2 * limit) then 1 else 0

                for x in 0..3 do
                    let c = sum a x

                    let four =
                        fits (c + b0)
                        ||| (fits (c + b1) <<< 1)
                        ||| (fits (c + b2) <<< 2)
                        ||| (fits (c + b3) <<< 3)

                    fitting <- fitting ||| (four <<< 4 * x)

                // The sum at delay t + 1 is 2 (delay + negative entries), modulo 4. 0x6996 marks the odd choices.
                if limits[t + 1] < 2 then
                    fitting <- fitting &&& (if odd = 1 then 0x6996 else 0x9669)

                while fitting <> 0 do
                    let bits = BitOperations.TrailingZeroCount fitting
                    fitting <- fitting &&& (fitting - 1)
                    descend (t + 1) (grown a (bits >>> 2)) (grown b (bits &&& 3))

        let bits (first: int) =
            let mutable row = 0UL

            for t in 0 .. ends - 1 do
                row <- row ||| (uint64 candidate[first + t] <<< t)
                row <- row ||| (uint64 candidate[first + length - 1 - t] <<< length - 1 - t)

            row

        descend ends (bits 0) (bits length)

    /// For a binary pair of even length whose aperiodic sums must be small at all long delays.
    let tryEnds (judge: Judge) : Finisher option =
        let problem, length = judge.Problem, judge.Problem.Length

        if
            SearchProblem.isBinary problem
            && problem.Size = 2
            && length % 2 = 0
            && length >= 6
            && length <= 64
        then
            let limits = Array.create length (2 * length)

            for gauge in judge.Gauges do
                if
                    isPairSum gauge
                    && gauge.Role = Role.PeakLimit
                    && gauge.Lags.Cells.Wrap = Wrap.Aperiodic
                then
                    for lag in gauge.Lags.Auto do
                        limits[lag.Delay] <- int (min (float limits[lag.Delay]) gauge.Limit)

            let ends = max 2 (length / 2 - 8)

            if limits[length / 2 ..] |> Array.forall (fun limit -> limit <= 2) then
                Some
                    { Name = "pair-ends"
                      Order = Addends.inwards problem
                      Top = 4 * ends
                      Start = fromEnds length ends limits }
            else
                None
        else
            None

    /// The one value that a constraint leaves its cells, if it leaves one at most.
    let private forced (gauge: Gauge) : Complex option =
        match gauge.Role, gauge.Points with
        | Role.PeakLimit, _ when gauge.Limit = 0.0 -> Some Complex.Zero
        | Role.Values, [| point |] -> Some point
        | _ -> None

    /// Matches the rows by a hash of their correlations. The hash is linear in them, modulo 2^64, so the hashes of
    /// a pair that meets its constraints add up to a known sum. The judge sees through any collision.
    let private byHash (judge: Judge) (gauges: Gauge[]) : Keeper -> int[] -> unit =
        let length, symbols, dice =
            judge.Problem.Length, SearchProblem.symbols judge.Problem, Dice 1UL

        let q = symbols.Length

        let hashOf (re: int64) (im: int64) (value: Complex) =
            re * int64 (round value.Real) + im * int64 (round value.Imaginary)

        /// What the entries a and b at the places t >= u add to a row's hash.
        let parts = Array.zeroCreate<int64> (length * length * q * q)
        let at (t: int) (a: int) (u: int) (b: int) = ((t * q + a) * length + u) * q + b
        let mutable wanted = 0L

        for gauge in gauges do
            for lag in gauge.Lags.Auto do
                let re, im = int64 (dice.Next()), int64 (dice.Next())
                wanted <- wanted + hashOf re im (forced gauge).Value

                for run in Overlap.ofDelay length gauge.Lags.Cells.Wrap lag.Delay do
                    for t in run.Start .. run.Start + run.Count - 1 do
                        for a in 0 .. q - 1 do
                            for b in 0 .. q - 1 do
                                let u = t + run.Offset
                                let place = if t >= u then at t a u b else at u b t a
                                let term = symbols[a] * Complex.Conjugate symbols[b] * float run.Sign
                                parts[place] <- parts[place] + hashOf re im term

        let added (row: int[]) (t: int) : int64 =
            let mutable sum = 0L

            for u in 0..t do
                sum <- sum + parts[at t row[t] u row[u]]

            sum

        let table =
            lazy
                (let hashes, row = ResizeArray<int64>(), Array.zeroCreate length

                 let rec fill (t: int) (hash: int64) =
                     if t = length then
                         hashes.Add hash
                     else
                         for a in 0 .. q - 1 do
                             row[t] <- a
                             fill (t + 1) (hash + added row t)

                 fill 0 0L
                 let keys, numbers = hashes.ToArray(), Array.init hashes.Count id
                 Array.Sort(keys, numbers)
                 keys, numbers)

        let sum = wanted

        fun keeper candidate ->
            let keys, numbers = table.Value
            let mutable key = sum

            for t in 0 .. length - 1 do
                key <- key - added candidate t

            let mutable k = Array.BinarySearch(keys, key)
            keeper.Spend SearchCost.Pairs.Lookup

            while k > 0 && keys[k - 1] = key do
                k <- k - 1

            while k >= 0 && k < keys.Length && keys[k] = key && not keeper.IsSatisfied do
                let mutable number = numbers[k]

                for t in length - 1 .. -1 .. 0 do
                    candidate[length + t] <- number % q
                    number <- number / q

                keeper.Offer candidate
                k <- k + 1

    /// For a pair whose sums must have one value at several delays, where every row fits a table.
    let tryTable (judge: Judge) : Finisher option =
        let problem = judge.Problem

        let gauges =
            judge.Gauges
            |> Array.filter (fun gauge -> isPairSum gauge && (forced gauge).IsSome)

        let branches = SearchProblem.branches problem

        if
            problem.Size = 2
            && branches <= 16
            && pown (float branches) problem.Length <= 4194304.0
            && 4 * (gauges |> Array.sumBy _.Lags.Auto.Length) >= problem.Length
        then
            Some
                { Name = "pair-table"
                  Order = [| 0 .. 2 * problem.Length - 1 |]
                  Top = problem.Length
                  Start = byHash judge gauges }
        else
            None
