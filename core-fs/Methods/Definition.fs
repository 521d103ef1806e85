namespace Sidelobe.Core.Methods

open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// One exact sum for each cell.
[<RequireQualifiedAccess>]
module Definition =
    /// What a cell of known magnitude adds to a finding. `exceeds` compares its exact value with a limit.
    let internal findingOf (goal: Goal) (witness: Witness) (exceeds: Surd -> bool) : Finding =
        match goal with
        | AllZero when witness.Magnitude = 0.0 -> Finding.empty
        | AllZero -> { Finding.empty with First = Some witness }
        | PeakOf limit ->
            { Finding.empty with
                Peak = Some witness
                Excess = if Option.exists exceeds limit then Some witness else None }

    /// What one cell, given its exact value, adds to a finding.
    let judge (goal: Goal) (cell: Cell) (value: RootSum) : Finding =
        findingOf goal { Cell = cell; Magnitude = RootSum.magnitude value } (fun limit ->
            RootSum.compareMagnitude limit value > 0)

    /// The finding of a region whose cells are all zero. A method that visits only the other cells starts from it.
    let internal ofZeros (problem: Problem) : Finding =
        match Region.firstCell problem.Set problem.Region with
        | Some cell -> findingOf problem.Goal { Cell = cell; Magnitude = 0.0 } (fun _ -> false)
        | None -> Finding.empty

    /// Estimated seconds for one cell.
    let internal cellSeconds (set: SequenceSet) (region: Region) : float =
        let terms = float set.Length * float region.Group

        let doppler =
            if region.Dopplers > 1 then int64 set.Length * int64 region.Steps else 1L

        match set.Entries with
        | Polyphase(q, _) ->
            let order = float (Integers.lcm (int64 q) doppler)

            Cost.Definition.Cell
            + Cost.Definition.Term * terms
            + (if order <= 4.0 * terms + 64.0 then
                   Cost.Definition.Counter * order
               else
                   Cost.Definition.SortedTerm * terms)
        | Weighted _ -> Cost.Integers.Cell + Cost.Integers.TermWithDoppler * terms
        | _ ->
            Cost.Integers.Cell
            + (if doppler > 1L then Cost.Integers.TermWithDoppler else Cost.Integers.Term)
              * terms

    /// The offer for an exact set. A cell is left out where an earlier one must have the same magnitude, or
    /// has already broken a zero zone.
    let offer (problem: Problem) : Pass =
        let set, region = problem.Set, problem.Region
        let members = int64 (Region.members set region)

        let reach = Region.reach set.Length region
        let spread = min (region.Dopplers - 1) (set.Length * region.Steps / 2)
        let delays = 2L * int64 reach + 1L

        let cells =
            float (Region.pairCount set region) * float delays * (2.0 * float spread + 1.0)

        let seconds =
            cells * cellSeconds set region
            / (if Region.isSymmetric region then 2.0 else 1.0)

        let units = members * delays
        let shards = Pass.shardCount seconds units

        let run (shard: int64) (cancel: System.Threading.CancellationToken) =
            let reader = CellReader(set, region)
            let struct (first, last) = Pass.slice units shards shard
            let mutable finding = Finding.empty

            let against =
                match problem.Goal with
                | PeakOf(Some limit) -> RootSum.compareMagnitude limit
                | _ -> fun _ -> 0

            // Below a cell that is known to exceed the limit, no other needs the exact comparison.
            let add (found: Finding) (cell: Cell) =
                let value = reader.Read cell
                let size = RootSum.magnitude value

                findingOf problem.Goal { Cell = cell; Magnitude = size } (fun _ ->
                    found.Excess |> Option.forall (fun top -> size >= top.Magnitude)
                    && against value > 0)
                |> Finding.merge found

            for unit in first .. last - 1L do
                let i, delay = int (unit / delays), int (unit % delays) - reach
                let low, high = if region.Pairs = Auto then i, i else 0, int members - 1

                for j in low..high do
                    for doppler in -spread .. spread do
                        let cell = { I = i; J = j; Delay = delay; Doppler = doppler }

                        if
                            Region.contains region cell
                            && Region.canonical set.Length region cell = cell
                            && (finding.First.IsNone || Cell.compare cell finding.First.Value.Cell < 0)
                        then
                            cancel.ThrowIfCancellationRequested()
                            finding <- add finding cell

            finding

        { Method = "definition"
          Evidence = Proof
          Shards = shards
          Seconds = seconds
          Bytes =
            96L * int64 set.Length
            + 4L * min (1L <<< 23) (int64 set.Size * int64 set.Length)
          Run = run }
