namespace Sidelobe.Core.Search

open System

/// Annealing for a set of binary rows, one row at a time. Transforms screen all the flips of a row, and the most
/// promising are then worked out exactly, one after another.
[<RequireQualifiedAccess>]
module internal SetWalk =
    /// A peak is approached through the level in this power.
    [<Literal>]
    let private PeakPower = 12

    /// The temperature at the start of a cycle, as a share of the cost of a flip that nothing favours.
    [<Literal>]
    let private Hottest = 0.055

    /// The most entries, summed over its trials, that one visit to a row reads.
    [<Literal>]
    let private MostTriedEntries = 1.2e9

    /// The share of its trials that a usual visit makes.
    [<Literal>]
    let private TriedShare = 0.67

    /// Seconds of walking between two offers, for each nanosecond of a judgement.
    [<Literal>]
    let private Rest = 3e-9

    let private walk (judge: Judge) (gauges: Gauge[]) (leg: Leg) (keeper: Keeper) : LegEnd option =
        let problem, dice, length = judge.Problem, leg.Dice, judge.Problem.Length
        let isAlgebraic = length >= 400 && gauges |> Array.forall (Walks.isWholeRow problem)

        let candidate =
            match leg.From with
            | Some start -> Array.copy start
            | None ->
                if isAlgebraic then
                    Walks.legendre length (gauges[0].Power > 2 || Gauge.isPeak gauges[0]) dice
                else
                    Walks.random problem dice

        let foci =
            gauges
            |> Array.map (fun gauge ->
                let unit =
                    if gauge.Role = Role.PeakLimit then
                        max 2.0 gauge.Limit
                    else
                        3.0 * sqrt (float length)

                RowFocus(problem, gauge, unit, (if Gauge.isPeak gauge then PeakPower else gauge.Power), candidate))

        let entries = float candidate.Length * float gauges.Length
        let changes, places = Array.zeroCreate<float> length, Array.zeroCreate<int> length
        let thresholds = Array.zeroCreate<float> length

        /// The most flips that a visit works out. The screen goes stale as the row changes, and a visit must be short.
        let trials = 4 + min (length / 16) (int (MostTriedEntries / entries))

        /// Returns what it added to the cost.
        let visit (row: int) (heat: float) : float =
            Array.Clear changes
            foci |> Array.iter (fun focus -> focus.Enter row)

            let temperature =
                Hottest * heat * abs (foci |> Array.sumBy (fun focus -> focus.Screen changes))

            let mutable count = 0
            let mutable total = 0.0

            for t in 0 .. length - 1 do
                thresholds[t] <- temperature * dice.Exponential()

                if changes[t] < thresholds[t] then
                    changes[count] <- changes[t] - thresholds[t]
                    places[count] <- t
                    count <- count + 1

            Array.Sort(changes, places, 0, count)
            keeper.Spend(SearchCost.Rows.Screen * entries)

            for k in 0 .. min count trials - 1 do
                let t = places[k]
                let change = foci |> Array.sumBy (fun focus -> focus.Change t)
                keeper.Spend(SearchCost.Rows.Trial * entries)

                if change < thresholds[t] then
                    candidate[row * length + t] <- 1 - candidate[row * length + t]
                    foci |> Array.iter (fun focus -> focus.Flipped t)
                    total <- total + change

            total

        let visitSeconds =
            1e-9
            * entries
            * (SearchCost.Rows.Screen + SearchCost.Rows.Trial * TriedShare * float trials)

        let heatAfter (visits: float) =
            if isAlgebraic then
                0.0
            else
                max 0.0 (Walks.heat 8192.0 (visits / float problem.Size) - 0.05)

        let alone () : float =
            let mutable row, total, offered, restsUntil = dice.Below problem.Size, 0.0, 0.0, 0.0

            while not keeper.IsOver do
                let heat = heatAfter ((leg.Before + keeper.Seconds) / visitSeconds)
                total <- total + visit row heat
                row <- (row + 1) % problem.Size

                if
                    heat < 0.15
                    && total <> offered
                    && keeper.Seconds >= restsUntil
                    && not (Walks.isLarge judge)
                then
                    keeper.Offer candidate
                    offered <- total
                    restsUntil <- keeper.Seconds + Rest * judge.Cost

            total

        /// In a large set a leg reaches only a few rows, and what it does to them hardly bears on the others. So the
        /// legs of a round take different rows, and the rounds go through the rows in turn.
        let inTurn (part: int) (parts: int) : unit =
            let visits =
                Math.Clamp(int (Walks.legSeconds judge leg.Round / visitSeconds), 1, problem.Size / parts)

            for k in 0 .. visits - 1 do
                let number =
                    (int64 (max 0 (leg.Round - 1)) * int64 visits + int64 k) * int64 parts
                    + int64 part

                keeper.ThrowIfCancelled()
                visit (int (number % int64 problem.Size)) (heatAfter (float number)) |> ignore

        let cost =
            if Walks.isLarge judge && leg.From.IsSome && problem.Size >= 16 then
                leg.Part ||> inTurn
                None
            else
                Some(alone ())

        keeper.Offer candidate
        Some { Cost = cost; Last = candidate }

    let tryMake (judge: Judge) : Walker option =
        let gauges = Walks.aim judge

        let fits (gauge: Gauge) =
            gauge.Lags.Cells.Group = 1
            && gauge.Power <= 16
            && SearchCells.isPlain gauge.Lags.Cells
            && Lags.areSidelobes gauge.Lags

        if
            SearchProblem.isBinary judge.Problem
            && judge.Problem.Length >= 24
            && gauges.Length > 0
            && Array.forall fits gauges
        then
            Some { Name = "set-annealing"; Walk = walk judge gauges }
        else
            None
