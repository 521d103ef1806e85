namespace Sidelobe.Core.Search

open System.Threading
open Sidelobe.Core.Algebra

/// All that a search carries from one round to the next. With the problem and the seed it fixes the next round.
[<NoComparison; NoEquality>]
type internal SearchState =
    {
        /// How many rounds of walks are done.
        Rounds: int
        Standing: Standing
        /// For each walker, where it is to go on from.
        Lasts: int[] option list
        /// Once the tree is being searched: what is left of it, one shard for each stretch.
        Stretches: Stretch list option
        /// Estimated seconds for what is left of the tree.
        TreeSeconds: float
    }

/// What one shard of a round found.
[<NoComparison; NoEquality>]
type internal ShardReport = { Found: Standing; End: LegEnd option; Left: Stretch option; Seconds: float }

/// A search as a chain of rounds, each cut into shards that are pure functions of the state. A heuristic only walks.
/// An exhaustive search walks for a bound, and then searches the tree. All members may be called from any thread.
/// With `isGeneral` the tree is searched without a tuned kernel.
[<Sealed>]
type internal Searcher(problem: SearchProblem, seed: int64, ?isGeneral: bool) =
    /// Estimated seconds of a shard of the tree.
    [<Literal>]
    static let ShardSeconds = 0.4

    /// The share of the tree's time that walks get first, since a good bound shrinks the tree.
    [<Literal>]
    static let WalkShare = 0.02

    /// Walks get at most this many seconds before the tree.
    [<Literal>]
    static let MostWalkSeconds = 600.0

    /// A tree of no more seconds than this is searched without walks.
    [<Literal>]
    static let LeastWalkedSeconds = 0.02

    /// A tree of fewer seconds than this is one shard.
    [<Literal>]
    static let LeastCutSeconds = 0.05

    /// Seconds of judging in one estimate of a tree.
    [<Literal>]
    static let SampledJudgingSeconds = 0.02

    let judge = Judge problem
    let table = Engines.pairTable judge
    let walkers = Engines.walkers judge table |> Array.ofList
    let engine = lazy (Engines.exhaustive (defaultArg isGeneral false) judge table)

    let legSeconds = Walks.legSeconds judge

    /// Rounds widen slowly, so that one round stays a small part of the time so far and yet a cluster fills up.
    let width (round: int) : int =
        if Walks.isLarge judge then 2 else min 256 (2 + 2 * (round / 24))

    let treeKeeper (best: Found option) (seconds: float) (cancel: CancellationToken) : Keeper * ITree =
        let keeper = Keeper(judge, best, Some engine.Value.Value.ClassSize, seconds, cancel)
        keeper, engine.Value.Value.Open keeper

    /// Cuts what is left so that the next round has enough shards.
    let spread (best: Found option) (seconds: float) (cancel: CancellationToken) (left: Stretch list) : Stretch list =
        let wanted =
            if seconds < LeastCutSeconds then
                1
            else
                int (max 8.0 (min 512.0 (seconds / (8.0 * ShardSeconds))))

        let _, tree = treeKeeper best 0.0 cancel
        left |> List.collect (Tree.split tree (max 1 (wanted / max 1 left.Length)))

    member _.Judge: Judge = judge

    member _.Walkers: string list = [ for walker in walkers -> walker.Name ]

    /// Absent where the problem is too large for any tree.
    member _.Exhaustive: Exhaustive option = engine.Value

    member _.Start(given: int[] option) : SearchState =
        { Rounds = 0
          Standing = Standing.ofBest (given |> Option.bind judge.Assess)
          Lasts = List.replicate walkers.Length given
          Stretches = None
          TreeSeconds = 0.0 }

    member _.Shards(state: SearchState) : int =
        match state.Stretches with
        | Some stretches -> stretches.Length
        | None -> width state.Rounds

    /// Estimated seconds on one core for the walks of the rounds from one up to, but without, another.
    member _.WalkSeconds(from: int, until: int) : float =
        let steady = max from (min until 4000)
        let each (round: int) = float (width round) * legSeconds round

        Seq.sumBy each (seq { from .. steady - 1 })
        + float (max 0 (until - steady)) * each steady

    /// Estimated seconds on one core for the next round.
    member this.RoundSeconds(state: SearchState) : float =
        match state.Stretches with
        | Some stretches -> min state.TreeSeconds (ShardSeconds * float stretches.Length)
        | None -> this.WalkSeconds(state.Rounds, state.Rounds + 1)

    /// Estimated working memory of one shard: a few transforms of every row, and the general walker's cells.
    member _.Bytes: int64 =
        let isGeneral = walkers |> Array.exists (fun walker -> walker.Name = Annealer.Name)

        128L * int64 problem.Size * int64 problem.Length
        + (if isGeneral then int64 (16.0 * judge.Cells) else 0L)

    /// Whether nothing can be better than the best set so far.
    member _.IsUnbeatable(state: SearchState) : bool =
        state.Standing.Best
        |> Option.exists (fun best -> Keeper.IsUnbeatable(judge, best))

    /// Whether the best set so far ends the search: nothing beats it, and its equals need no counting.
    member this.IsSettled(state: SearchState) : bool =
        not problem.Counts && this.IsUnbeatable state

    /// Estimated seconds for the whole tree, given the best set so far.
    member _.EstimateTree(state: SearchState, enough: float, cancel: CancellationToken) : float =
        if engine.Value.IsNone then
            infinity
        else
            let keeper, tree = treeKeeper state.Standing.Best 1.0 cancel

            // A kernel cannot pause under one node, and may offer a filter some 10^5 sets there.
            if not problem.Filters.IsEmpty then
                keeper.LimitJudging SampledJudgingSeconds

            Tree.estimate tree keeper enough

    /// For an exhaustive search that is still walking: turns to the tree, unless more walks are worth their time.
    member this.Reconsider(state: SearchState, cancel: CancellationToken) : SearchState =
        let isUseful =
            walkers.Length > 0
            && (problem.Objective.IsSome || not problem.Counts)
            && not (this.IsUnbeatable state)

        let seconds, walked =
            this.EstimateTree(state, 1e12, cancel), this.WalkSeconds(0, state.Rounds)

        if
            engine.Value.IsNone
            || isUseful
               && seconds > LeastWalkedSeconds
               && walked < min MostWalkSeconds (WalkShare * seconds)
        then
            { state with TreeSeconds = seconds }
        else
            let _, tree = treeKeeper state.Standing.Best 0.0 cancel

            { state with
                Lasts = []
                Stretches = Some(spread state.Standing.Best seconds cancel [ Tree.whole tree ])
                TreeSeconds = seconds }

    member _.Run(state: SearchState, shard: int, cancel: CancellationToken) : ShardReport =
        match state.Stretches with
        | Some stretches ->
            let keeper, tree = treeKeeper state.Standing.Best ShardSeconds cancel
            let left = Tree.explore tree keeper stretches[shard]
            { Found = keeper.Standing; End = None; Left = left; Seconds = keeper.Seconds }
        | None ->
            let keeper =
                Keeper(judge, state.Standing.Best, None, legSeconds state.Rounds, cancel)

            let leg =
                { From = state.Lasts[shard % walkers.Length]
                  Before = Seq.sumBy legSeconds (seq { 0 .. state.Rounds - 1 })
                  Round = state.Rounds
                  Part = shard / walkers.Length, width state.Rounds / walkers.Length
                  Dice = Dice.Of [ seed; int64 state.Rounds; int64 shard ] }

            let ending = walkers[shard % walkers.Length].Walk leg keeper
            { Found = keeper.Standing; End = ending; Left = None; Seconds = keeper.Seconds }

    /// The state after a round, from the reports of all its shards in their order.
    member this.Advance(state: SearchState, reports: ShardReport list, cancel: CancellationToken) : SearchState =
        let joined (rank: Found * Found -> int) =
            reports |> List.map _.Found |> List.fold (Standing.join rank) state.Standing

        if reports.Length <> this.Shards state then
            invalidOp $"A round of {this.Shards state} shards was concluded with {reports.Length}."

        match state.Stretches with
        | Some _ ->
            let standing = joined judge.Compare
            let left, spent = reports |> List.choose _.Left, reports |> List.sumBy _.Seconds
            let seconds = max (state.TreeSeconds - spent) (ShardSeconds * float left.Length)
            let next = { state with Standing = standing; TreeSeconds = seconds }

            { next with
                Stretches = Some(if this.IsSettled next then [] else spread standing.Best seconds cancel left) }
        | None ->
            let carried (walker: int) =
                [ for shard, report in List.indexed reports do
                      if shard % walkers.Length = walker then
                          yield! Option.toList report.End ]
                |> Walks.carry state.Lasts[walker]

            { state with
                Rounds = state.Rounds + 1
                Standing = joined Standing.roughly
                Lasts = List.init walkers.Length carried }

    /// Runs the next round on the calling thread.
    member this.Step(state: SearchState, cancel: CancellationToken) : SearchState =
        this.Advance(state, List.init (this.Shards state) (fun shard -> this.Run(state, shard, cancel)), cancel)
