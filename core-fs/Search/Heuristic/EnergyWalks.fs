namespace Sidelobe.Core.Search

open Sidelobe.Core.Algebra

/// Short walks for the least level of one binary row, each from a fresh start.
[<RequireQualifiedAccess>]
module internal EnergyWalks =
    /// A random row of odd length with s(centre + k) = (-1)^k s(centre - k). Half its sidelobes are zero.
    let private skew (length: int) (dice: Dice) : int[] =
        let row = Array.init length (fun _ -> dice.Below 2)

        Array.init length (fun t ->
            if 2 * t < length then
                row[t]
            else
                row[length - 1 - t] ^^^ ((t - length / 2) &&& 1))

    let private walk (problem: SearchProblem) (gauge: Gauge) (leg: Leg) (keeper: Keeper) : LegEnd option =
        let length, dice = problem.Length, leg.Dice
        let odd = if length % 2 = 1 then length else length - 1 + 2 * dice.Below 2
        let plain, halved = EnergyTabu length, EnergyTabu odd
        let steps = min 8000 (2 * length * length)

        // The level counts each delay twice.
        let wanted () =
            if keeper.IsOver then
                -1L
            else
                int64 (floor (min 1e18 (Walks.wanted gauge keeper) / 2.0))

        let offer (row: int[]) =
            keeper.Offer row
            wanted ()

        let run (tabu: EnergyTabu) (row: int[]) (isSkew: bool) (steps: int) =
            tabu.Walk(
                row,
                isSkew,
                steps,
                dice,
                (if row.Length = length then wanted () else 0L),
                (if row.Length = length then offer else fun _ -> -1L)
            )

            let step =
                if isSkew then
                    SearchCost.Energy.SkewStep + SearchCost.Energy.SkewEntry * float length
                else
                    SearchCost.Energy.Step + SearchCost.Energy.Entry * float length

            keeper.Spend(SearchCost.Energy.LoadedTerm * float length * float length + float steps * step)

        for start in Option.toList leg.From do
            run plain (Array.copy start) false steps

        // Skew-symmetric rows win from about length 70, and Legendre sequences from about 250.
        while not keeper.IsOver do
            let draw = dice.Below 16

            if
                draw < (if length >= 300 then 14
                        elif length >= 150 then 4
                        else 0)
            then
                run plain (Walks.legendre length false dice) false 200
            elif
                draw < (if length >= 70 then 15
                        elif length % 2 = 1 then 4
                        else 0)
            then
                let row = skew odd dice
                run halved row true (if odd = length then steps else 2000)
                run plain (Array.init length (fun t -> if t < odd then row[t] else dice.Below 2)) false 50
            else
                run plain (Walks.random problem dice) false steps

        None

    let tryMake (judge: Judge) : Walker option =
        match Walks.aim judge with
        | [| gauge |] when
            SearchProblem.isBinary judge.Problem
            && Gauge.isLevel gauge
            && gauge.Power = 2
            && Walks.isWholeRow judge.Problem gauge
            && judge.Problem.Length >= 12
            && judge.Problem.Length <= 4200
            ->
            Some { Name = "energy-tabu"; Walk = walk judge.Problem gauge }
        | _ -> None
