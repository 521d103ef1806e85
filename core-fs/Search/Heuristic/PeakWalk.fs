namespace Sidelobe.Core.Search

/// Tabu search for the least peak of one binary row.
[<RequireQualifiedAccess>]
module internal PeakWalk =
    /// From this length some walks start at the best of a few Legendre sequences, and from three times it, all.
    [<Literal>]
    let private AlgebraicLength = 100

    /// From this length a step takes the first flip that gains, since trying them all takes too long.
    [<Literal>]
    let private HastyLength = 2000

    let private walk (judge: Judge) (gauge: Gauge) (leg: Leg) (keeper: Keeper) : LegEnd option =
        let problem, dice = judge.Problem, leg.Dice
        let length, row = problem.Length, PeakRow(problem, gauge)

        let trialCost, freeFrom =
            SearchCost.Peak.Trial + SearchCost.Peak.Lag * float gauge.Lags.Auto.Length, Array.zeroCreate<int> length

        let isAlgebraic = length >= AlgebraicLength && Walks.isWholeRow problem gauge

        let wanted () =
            int (sqrt (max 0.0 (min 1e9 (Walks.wanted gauge keeper))))

        // A good row of this length has a peak of about 0.75 sqrt(L).
        let floorFor (peak: float) =
            int ((if length < HastyLength then 0.25 else 0.5) * peak)

        let usualFloor = floorFor (0.75 * sqrt (float length))

        let load (start: int[]) : float =
            row.Load start
            keeper.Spend judge.Cost
            row.Cost -1

        let step (number: int) : unit =
            Jit.optimise ()

            let enough, first =
                (if length < HastyLength then -1.0 else row.Cost -1), dice.Below length

            let mutable least, best, tried = infinity, first, 0

            while tried < length && least >= enough do
                let t = if first + tried < length then first + tried else first + tried - length
                let after = if freeFrom[t] <= number then row.Cost t else infinity
                tried <- tried + 1

                if after < least then
                    least <- after
                    best <- t

            row.Flip best
            freeFrom[best] <- number + 2 + dice.Below 8
            keeper.Spend(trialCost * float (tried + 3))

        row.Aim usualFloor

        match leg.From with
        | Some start when leg.Before = 0.0 || length >= HastyLength || dice.Below 2 = 0 -> start
        | _ when isAlgebraic && (length >= 3 * AlgebraicLength || dice.Below 2 = 0) ->
            Seq.init 20 (fun _ -> Walks.legendre length true dice) |> Seq.minBy load
        | _ -> Walks.random problem dice
        |> load
        |> ignore

        let mutable steps = 0
        let mutable limit = -1

        while not keeper.IsOver do
            if steps = 0 || row.Peak <= limit then
                keeper.Offer row.Row
                limit <- wanted ()
                row.Aim(min usualFloor (floorFor (float limit)))

            step steps
            steps <- steps + 1

        row.Aim usualFloor
        Some { Cost = Some(row.Cost -1); Last = row.Row }

    let tryMake (judge: Judge) : Walker option =
        match Walks.aim judge with
        | [| gauge |] when
            SearchProblem.isBinary judge.Problem
            && judge.Problem.Size = 1
            && judge.Problem.Length >= 12
            && judge.Problem.Length <= 20000
            && Gauge.isPeak gauge
            && SearchCells.isPlain gauge.Lags.Cells
            && gauge.Lags.Auto.Length > 0
            && Lags.areSidelobes gauge.Lags
            ->
            Some { Name = "peak-tabu"; Walk = walk judge gauge }
        | _ -> None
