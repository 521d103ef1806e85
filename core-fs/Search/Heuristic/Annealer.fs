namespace Sidelobe.Core.Search

open System.Numerics
open Sidelobe.Core.Algebra

/// The general heuristic: simulated annealing that changes one entry at a step, on the goal plus a penalty for each
/// cell that breaks a constraint.
[<RequireQualifiedAccess>]
module internal Annealer =
    [<Literal>]
    let Name = "annealing"

    /// The most cells that it will keep in memory.
    [<Literal>]
    let MostCells = 3e7

    /// The temperature at the start of a cycle, as a share of the mean change that a step would make.
    [<Literal>]
    let private Hottest = 0.25

    /// The weight of a constraint's penalty against the goal.
    [<Literal>]
    let private Strictness = 6.0

    /// The sweeps of a polish.
    [<Literal>]
    let private PolishSweeps = 10L

    /// The most cells times the length for which a polish is tried.
    [<Literal>]
    let private MostPolishedTerms = 2e6

    /// A judgement of fewer nanoseconds than this needs no rest after it.
    [<Literal>]
    let private CheapJudging = 1e5

    /// Seconds of walking between two offers, for each nanosecond of a judgement.
    [<Literal>]
    let private Rest = 4e-9

    /// A polish only moves entries to a neighbouring choice, only downhill, and for a few sweeps.
    let private walk (isPolish: bool) (judge: Judge) (leg: Leg) (keeper: Keeper) : LegEnd option =
        let problem, dice, symbols =
            judge.Problem, leg.Dice, SearchProblem.symbols judge.Problem

        let length, q = problem.Length, symbols.Length

        let candidate =
            leg.From
            |> Option.map Array.copy
            |> Option.defaultWith (fun () -> Walks.random problem dice)

        let fields =
            judge.Gauges
            |> Array.map (fun gauge ->
                let period =
                    if SearchCells.hasDoppler gauge.Lags.Cells then
                        length * gauge.Lags.Cells.Steps
                    else
                        0

                WalkedCells(problem, gauge, candidate, symbols, Array.init period (int64 >> Roots.unit (int64 period))))

        let stepCost =
            SearchCost.Annealing.Step
            + SearchCost.Annealing.TouchedCell * float (fields |> Array.sumBy _.Touched)

        // A level in a high power is brought to the scale of one in squares.
        let weights =
            judge.Gauges
            |> Array.map (fun gauge ->
                let typical = gauge.Term * gauge.Term * float (length * gauge.Lags.Cells.Group)

                if gauge.Role = Role.LevelGoal then typical / Gauge.raised typical gauge.Power
                elif gauge.Role = Role.PeakGoal then 1.0
                else Strictness)

        let cost (isTrial: bool) : float =
            let mutable sum = 0.0

            for k in 0 .. fields.Length - 1 do
                let total, gauge =
                    (if isTrial then fields[k].TrialTotal else fields[k].Total), fields[k].Gauge

                sum <-
                    sum
                    + weights[k]
                      * (if gauge.Role = Role.LevelLimit then max 0.0 (total - gauge.Limit) else total)

            sum

        let isWanted () : bool =
            let mutable level = 0.0
            let mutable fits = true

            for field in fields do
                match field.Gauge.Role with
                | Role.LevelGoal -> level <- level + field.Total
                | Role.LevelLimit -> fits <- fits && field.Total <= field.Gauge.Limit * (1.0 + 1e-6) + 1e-6
                | _ -> fits <- fits && field.Broken = 0

            fits && level <= keeper.Ceiling

        let aim () =
            for field in fields do
                let square =
                    if Gauge.isPeak field.Gauge then Walks.wanted field.Gauge keeper else 0.0

                field.Aim(max 0.0 (min 1e100 square))
                keeper.Spend(SearchCost.Annealing.AimedCell * float field.Cells)

        let zero =
            if problem.Space.IsNumbers then
                System.Array.IndexOf(symbols, Complex.Zero)
            else
                -1

        let wouldEmpty (place: int) =
            let first = place - place % length

            seq { first .. first + length - 1 }
            |> Seq.forall (fun p -> p = place || candidate[p] = zero)

        let mutable typical = 0.0
        let mutable steps = 0L
        let mutable isFresh = true
        let mutable restsUntil = 0.0
        let mutable temperature = 0.0
        keeper.Spend judge.Cost
        aim ()

        while not (keeper.IsOver || isPolish && steps = PolishSweeps * int64 candidate.Length) do
            // In a large set most steps improve a little, and judging each would take all the time.
            if
                isFresh
                && (judge.Cost < CheapJudging || keeper.Seconds >= restsUntil)
                && isWanted ()
            then
                let before = keeper.Ceiling
                keeper.Offer candidate
                restsUntil <- keeper.Seconds + Rest * judge.Cost
                isFresh <- false

                if keeper.Ceiling <> before then
                    aim ()

            if steps % 8L = 0L && not isPolish then
                let sweeps =
                    (leg.Before + keeper.Seconds) * 1e9
                    / (stepCost * float (candidate.Length * min 8 (q - 1)))

                let heat = Walks.heat (min 4096.0 (pown (float candidate.Length) 2)) sweeps

                // A small set is melted, since its best can lie in a hole that no slope leads to.
                temperature <- if heat > 0.9 && candidate.Length <= 32 then 100.0 else Hottest * heat

            let place = int (steps % int64 candidate.Length)

            let reach =
                if q > 8 then max 2 (q >>> dice.Below(BitOperations.Log2(uint32 q))) else q

            let jump = if isPolish then 1 else 1 + dice.Below(reach - 1)
            let choice = (candidate[place] + (if dice.Below 2 = 0 then jump else q - jump)) % q
            steps <- steps + 1L
            keeper.Spend stepCost

            if choice <> zero || not (wouldEmpty place) then
                for field in fields do
                    field.Try(place / length, place % length, choice)

                let change = cost true - cost false
                typical <- typical + (abs change - typical) / float (min steps 256L)

                // Always taking a step that changes nothing would walk in a circle.
                if
                    (if change = 0.0 then
                         dice.Below 2 = 0
                     else
                         change < temperature * typical * dice.Exponential())
                then
                    candidate[place] <- choice
                    isFresh <- true

                    for field in fields do
                        field.Commit()

        if isWanted () then
            keeper.Offer candidate

        Some { Cost = Some(cost false); Last = candidate }

    /// Offers a candidate after a short descent, where that takes little time, and otherwise as it is.
    let polish (judge: Judge) (leg: Leg) (keeper: Keeper) (candidate: int[]) : unit =

        if judge.Cells * float judge.Problem.Length <= MostPolishedTerms then
            walk true judge { leg with From = Some candidate } keeper |> ignore
        else
            keeper.Offer candidate

    let tryMake (judge: Judge) : Walker option =
        if judge.Cells <= MostCells then
            Some { Name = Name; Walk = walk false judge }
        else
            None
