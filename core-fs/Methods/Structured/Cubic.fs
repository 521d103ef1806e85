namespace Sidelobe.Core.Methods

open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// The cells whose summand is a chirp with a rate of order `Order`. Each is zero or has |AF|^2 = L `Gain`.
[<Struct>]
type private RateOrder =
    {
        Order: int64
        /// The length over the order.
        Gain: int64
        /// The rate a_i - a_j - c d has an order that divides `Order` only if `Divisor` divides a_i - a_j, and then at
        /// the delays d = (a_i - a_j) / Divisor * Inverse modulo `Spacing`.
        Divisor: int64
        Spacing: int64
        Inverse: int64
    }

/// Sets whose rows share a constant third difference c. A row minus another, moved by any delay, is then a chirp, and
/// each cell a quadratic Gauss sum. docs/structure.md gives the argument.
[<RequireQualifiedAccess>]
module internal Cubic =
    /// The orders that a rate can have, from the greatest gain down.
    let private orders (q: int64) (length: int64) (third: int64) : RateOrder[] =
        Integers.divisors (Integers.gcd q length)
        |> Array.sort
        |> Array.map (fun order ->
            let divisor = Integers.gcd third (q / order)
            let spacing = q / order / divisor

            { Order = order
              Gain = length / order
              Divisor = divisor
              Spacing = spacing
              Inverse =
                if spacing = 1L then
                    0L
                else
                    (Integers.inverseMod (third / divisor) spacing).Value })

    /// The least nonzero cell of the pair i <= j with a rate of the given order, or `bound` if that comes first.
    let private firstCell
        (problem: Problem, q: int64, third: int64, level: RateOrder)
        (i: int, a: CubicRow, j: int, b: CubicRow)
        (bound: Cell voption)
        : Cell voption =
        let region, n, g = problem.Region, level.Order, level.Gain
        let gap = Integers.modulo (a.Second - b.Second) q
        let mutable best = bound

        if gap % level.Divisor = 0L then
            let mutable reach = int64 (Region.reach problem.Set.Length region)
            let mutable ahead = gap / level.Divisor * level.Inverse % level.Spacing
            let mutable behind = ahead - level.Spacing

            while min ahead -behind <= reach do
                let delay = if ahead <= -behind then ahead else behind

                if delay >= 0L then
                    ahead <- ahead + level.Spacing
                else
                    behind <- behind - level.Spacing

                if
                    best.IsSome
                    && Cell.compare { I = i; J = j; Delay = int delay; Doppler = 0 } best.Value >= 0
                then
                    reach <- -1L
                else
                    let rate = Integers.modulo (gap - third * delay) q

                    if Integers.gcd rate q * n = q then
                        let slope =
                            a.First - b.First - b.Second * delay - third * (delay * (delay - 1L) / 2L % q)

                        let turn = (rate * (n * (n - 1L) / 2L % q) + Integers.modulo slope q * n) % q
                        let residue = Integers.modulo (-(turn * g / q)) g

                        for lap in -1L .. 1L do
                            let cell = { I = i; J = j; Delay = int delay; Doppler = int (residue + lap * g) }

                            if Region.contains region cell then
                                let cell = Region.canonical problem.Set.Length region cell

                                if best.IsNone || Cell.compare cell best.Value < 0 then
                                    best <- ValueSome cell

        best

    let private pass (problem: Problem) (q: int64) (third: int64) (rows: int -> CubicRow option) : Pass =
        let set, region = problem.Set, problem.Region
        let levels = orders q (int64 set.Length) third
        let pairs = float (Region.pairCount set region + int64 set.Size) / 2.0
        let trials = float levels.Length + float region.Delays / float levels[0].Spacing

        let seconds =
            Cost.Cubic.Entry * float set.Size * float set.Length
            + Cost.Cubic.Trial * pairs * trials

        let shards = Pass.shardCount seconds (int64 set.Size)

        let search (shard: int64) (cancel: CancellationToken) (all: CubicRow[]) =
            // A zero zone is broken by a cell of any gain. For a peak, a greater gain outranks an earlier cell.
            let isZeroZone = problem.Goal.IsAllZero
            let mutable best, bestLevel = ValueNone, levels.Length - 1

            for i in int shard .. int shards .. set.Size - 1 do
                cancel.ThrowIfCancellationRequested()

                for j in i .. (if region.Pairs.IsAuto then i else set.Size - 1) do
                    let mutable k = if Region.hasPair region i j then 0 else levels.Length

                    while k <= (if isZeroZone then levels.Length - 1 else bestLevel) do
                        let bound = if isZeroZone || k = bestLevel then best else ValueNone
                        let found = firstCell (problem, q, third, levels[k]) (i, all[i], j, all[j]) bound

                        if found.IsSome && (bound.IsNone || Cell.compare found.Value bound.Value < 0) then
                            best <- found
                            bestLevel <- k

                        k <- k + 1

            match best with
            | ValueSome cell ->
                Finding.merge (Definition.ofZeros problem) (Chirp.judge problem levels[bestLevel].Gain cell)
            | ValueNone -> Definition.ofZeros problem

        let run (shard: int64) (cancel: CancellationToken) =
            let all = Array.zeroCreate set.Size

            // Each shard starts at another row, so that the threads of one process share the reading.
            let fits (k: int) =
                cancel.ThrowIfCancellationRequested()
                let n = if shard % 2L = 0L then k else set.Size - 1 - k

                match rows n with
                | Some row when row.Third = third ->
                    all[n] <- row
                    true
                | _ -> false

            if Seq.forall fits (seq { 0 .. set.Size - 1 }) then
                search shard cancel all
            else
                Finding.unfit

        { Method = "cubic"
          Evidence = Proof
          Shards = shards
          Seconds = seconds
          Bytes = 4L * int64 set.Length + 128L * int64 set.Size
          Run = run }

    /// An offer if the first and last rows have one third difference, which is not zero. The pass checks every row.
    let offer (problem: Problem) : Pass option =
        let set = problem.Set

        match set.Entries with
        | Polyphase(q, _) when Structure.applies problem.Region ->
            match Structure.sharedThird q set with
            | Some third when third <> 0L ->
                Some(pass problem (int64 q) third (Structure.perRow (Structure.row set >> Structure.cubic q)))
            | _ -> None
        | _ -> None
