namespace Sidelobe.Core.Search

/// The heuristic for choosing from a pool: tabu search that swaps one member at a step. It descends on the number of
/// pairs that cannot be in a better set, and then on the levels.
[<RequireQualifiedAccess>]
module internal PoolTabu =
    let private walk (choices: int) (table: PairTable) (leg: Leg) (keeper: Keeper) : LegEnd option =
        let n, dice = table.Members, leg.Dice

        let order =
            Array.init n (fun a -> dice.Next(), a) |> Array.sortBy fst |> Array.map snd

        let chosen =
            leg.From |> Option.map Array.copy |> Option.defaultValue order[.. choices - 1]

        let isChosen, freeFrom =
            Array.init n (fun a -> Array.contains a chosen), Array.zeroCreate<int64> n

        let costs, loads = Array.zeroCreate<float> (n * n), Array.zeroCreate<float> n

        // The levels of any one set add up to less than one pair that does not fit.
        let levelScale =
            0.5
            / (1e-300
               + float (choices * choices) * (table.Levels |> Array.sumBy (snd >> Array.max)))

        /// A member's load is what it would add beside the others that are chosen.
        let aim () =
            for a in 0 .. n - 1 do
                for b in 0 .. n - 1 do
                    let mutable cost = if PairTable.fits table keeper.Ceiling a b then 0.0 else 1.0

                    for _, shares in table.Levels do
                        cost <- cost + levelScale * shares[a * n + b]

                    costs[a * n + b] <- cost

                loads[a] <-
                    costs[a * n + a]
                    + (chosen |> Array.sumBy (fun b -> if a = b then 0.0 else costs[a * n + b]))

            keeper.Spend(SearchCost.Swaps.AimedPair * float n * float n)

        let isWanted () : bool =
            let isLow (ceiling: float option, shares: float[]) =
                let level =
                    chosen
                    |> Array.sumBy (fun a -> chosen |> Array.sumBy (fun b -> if a <= b then shares[a * n + b] else 0.0))

                keeper.Spend(SearchCost.Swaps.SummedPair * float (choices * choices))
                level <= defaultArg ceiling keeper.Ceiling

            chosen |> Array.forall (fun a -> loads[a] < 0.75)
            && Array.forall isLow table.Levels

        let swap (step: int64) : unit =
            Jit.optimise ()
            let mutable least, ties, slot, entering = infinity, 0, -1, -1

            for k in 0 .. choices - 1 do
                let a = chosen[k]

                if freeFrom[a] <= step then
                    for b in 0 .. n - 1 do
                        let change = loads[b] - loads[a] - costs[a * n + b]

                        if change <= least && not isChosen[b] && freeFrom[b] <= step then
                            ties <- if change < least then 1 else ties + 1
                            least <- change

                            if dice.Below ties = 0 then
                                slot <- k
                                entering <- b

            if slot >= 0 then
                let leaving = chosen[slot]
                chosen[slot] <- entering
                isChosen[leaving] <- false
                isChosen[entering] <- true
                freeFrom[leaving] <- step + 2L + int64 (dice.Below(min 12 (n - choices)))
                freeFrom[entering] <- step + 1L + int64 (dice.Below(min 6 choices))

                for b in 0 .. n - 1 do
                    let added = if b = entering then 0.0 else costs[entering * n + b]
                    loads[b] <- loads[b] + added - (if b = leaving then 0.0 else costs[leaving * n + b])

            keeper.Spend(SearchCost.Swaps.Step + SearchCost.Swaps.Trial * float (choices * n))

        let mutable step = 0L
        aim ()

        while not keeper.IsOver do
            if isWanted () then
                let before = keeper.Ceiling
                keeper.Offer(Array.sort chosen)

                if keeper.Ceiling <> before then
                    aim ()

            swap step
            step <- step + 1L

        None

    let make (choices: int) (table: Lazy<PairTable>) : Walker =
        { Name = "swap-tabu"
          Walk = fun leg keeper -> walk choices table.Value leg keeper }
