namespace Sidelobe.Core.Search

open System.Numerics
open Sidelobe.Core.Algebra

/// A tuned search of all that lies below the first `Top` entries of `Order`.
[<NoComparison; NoEquality>]
type internal Finisher =
    {
        Name: string
        Order: int[]
        Top: int
        /// Makes one thread's search. It is handed a candidate with the top entries fixed, and may change the rest.
        Start: Keeper -> int[] -> unit
    }

/// The general exhaustive engine: it fixes one entry at each level, and drops a branch once some cell's fixed part is
/// further from what is allowed than its free terms can bring it. Each term has a slot of its own, so nothing is
/// undone.
[<Sealed>]
type internal EntryTree(judge: Judge, symmetry: Symmetry, finisher: Finisher, addends: Addend[][] * int, keeper: Keeper)
    =
    let gauges, order, levels = judge.Gauges, finisher.Order, fst addends
    let symbols = SearchProblem.symbols judge.Problem
    let candidate = Array.zeroCreate<int> order.Length
    let sums = Array.zeroCreate<Complex> (snd addends)

    /// For a level's cells: the least that each can add to it.
    let shares = Array.zeroCreate<float> (snd addends)

    /// After each level: the least level of each constraint, and in the last place that of the goal.
    let totals =
        Array.init (order.Length + 1) (fun _ -> Array.zeroCreate<float> (gauges.Length + 1))

    let ceilings =
        gauges
        |> Array.map (fun g -> if g.Role = Role.LevelLimit then Gauge.levelCeiling g else infinity)

    let isHamming = gauges |> Array.map _.Lags.Cells.IsHamming
    let finish = finisher.Start keeper

    /// Comparing with a long list of symmetries pays only where nodes are few.
    let symmetricLevels =
        if symmetry.Count <= 16 || finisher.Top < order.Length then
            order.Length
        else
            Seq.initInfinite (fun k -> float symmetry.Count * pown (float symbols.Length) k > 3e7 || k > 64)
            |> Seq.findIndex id

    let add (level: int) : bool =
        Jit.optimise ()
        let terms, total, ceiling = levels[level], totals[level + 1], keeper.Ceiling
        let peak = sqrt (max ceiling 0.0)

        for k in 0 .. total.Length - 1 do
            total[k] <- totals[level][k]

        let mutable k = 0
        let mutable isOpen = ceiling >= 0.0

        while isOpen && k < terms.Length do
            let term = &terms[k]
            let gauge, a, b = gauges[term.Gauge], candidate[term.First], candidate[term.Second]

            let sum =
                if isHamming[term.Gauge] then
                    let offset = if a < b then a - b + symbols.Length else a - b
                    sums[term.Before] + (if float offset = term.Factor.Real then 1.0 else 0.0)
                else
                    sums[term.Before] + symbols[a] * Complex.Conjugate symbols[b] * term.Factor

            sums[term.Slot] <- sum
            let square = Floats.power sum

            match gauge.Role with
            | Role.PeakLimit -> isOpen <- square <= (gauge.Limit + term.Slack) * (gauge.Limit + term.Slack)
            | Role.PeakGoal -> isOpen <- square <= (peak + term.Slack) * (peak + term.Slack)
            | Role.Values
            | Role.Magnitudes -> isOpen <- Gauge.distance gauge sum.Real sum.Imaginary <= term.Slack
            | role ->
                let least =
                    if square > term.Slack * term.Slack then sqrt square - term.Slack else 0.0

                let share = term.Weight * Gauge.raised (least * least) gauge.Power
                let at = if role = Role.LevelGoal then gauges.Length else term.Gauge
                shares[term.Slot] <- share
                total[at] <- total[at] + (share - shares[term.Before])
                isOpen <- total[at] <= (if role = Role.LevelGoal then ceiling else ceilings[at])

            k <- k + 1

        keeper.Spend(SearchCost.Entries.Node + SearchCost.Entries.Term * float k)
        isOpen

    interface ITree with
        member _.Levels = finisher.Top

        member _.Branches = symbols.Length

        member _.Enter(level, branch) =
            candidate[order[level]] <- branch

            (branch = 0 || not (symmetry.IsAnchor order[level]))
            && add level
            && (level >= symmetricLevels
                || (keeper.Spend(SearchCost.Entries.Move * float symmetry.Count)
                    symmetry.MayBeLeast(candidate, level + 1)))

        member _.Finish() = finish candidate
