namespace Sidelobe.Core.Search

/// The exhaustive engine for choosing from a pool: a search for cliques, with members in rising order.
[<Sealed>]
type internal PoolTree(table: PairTable, choices: int, keeper: Keeper) =
    let n = table.Members
    let chosen = Array.zeroCreate<int> choices

    /// At each level, the members that fit all those chosen above.
    let eligible =
        Array.init (choices + 1) (fun _ -> Array.init n (fun a -> PairTable.fits table keeper.Ceiling a a))

    let totals =
        Array.init (choices + 1) (fun _ -> Array.zeroCreate<float> table.Levels.Length)

    let staysLow (level: int) (index: int) : bool =
        let ceiling, shares = table.Levels[index]
        let mutable total = totals[level][index]

        for above in 0..level do
            total <- total + shares[chosen[level] * n + chosen[above]]

        totals[level + 1][index] <- total
        total <= defaultArg ceiling keeper.Ceiling

    let leavesEnough (level: int) : bool =
        let before, after, ceiling, a =
            eligible[level], eligible[level + 1], keeper.Ceiling, chosen[level]

        let mutable left = 0

        for b in 0 .. n - 1 do
            after[b] <- b > a && before[b] && PairTable.fits table ceiling a b
            left <- left + (if after[b] then 1 else 0)

        keeper.Spend(SearchCost.Cliques.Node + SearchCost.Cliques.Member * float n)
        left >= choices - level - 1

    interface ITree with
        member _.Levels = choices

        member _.Branches = n

        member _.Enter(level, branch) =
            chosen[level] <- branch
            keeper.Spend SearchCost.Cliques.Branch

            eligible[level][branch]
            && Seq.forall (staysLow level) (seq { 0 .. table.Levels.Length - 1 })
            && (level = choices - 1 || leavesEnough level)

        member _.Finish() = keeper.Offer chosen
