namespace Sidelobe.Core.Search

open System
open Sidelobe.Core.Algebra

/// One thread's place in a search tree, which reports to a keeper. Every node has the same number of branches.
type internal ITree =
    abstract Levels: int
    abstract Branches: int
    /// Takes a branch below the branches last taken at the levels above. False if nothing of use lies under it.
    abstract Enter: level: int * branch: int -> bool
    /// Offers all that is of use under the branch just taken at the last level.
    abstract Finish: unit -> unit

/// The paths from one up to, but without, another, in dictionary order. A short path goes on with zeros.
type internal Stretch = { From: int[]; Until: int[] }

/// Walks, cuts and measures any search tree.
[<RequireQualifiedAccess>]
module internal Tree =
    let whole (tree: ITree) : Stretch =
        { From = [||]; Until = [| tree.Branches |] }

    let private comparePaths (a: int[]) (b: int[]) : int =
        let mutable level = 0
        let mutable sign = 0

        while sign = 0 && level < max a.Length b.Length do
            sign <-
                (if level < a.Length then a[level] else 0)
                - (if level < b.Length then b[level] else 0)

            level <- level + 1

        sign

    /// Searches a stretch until the keeper says to stop, and returns what is left of it.
    let explore (tree: ITree) (keeper: Keeper) (stretch: Stretch) : Stretch option =
        Jit.optimise ()
        let last, branches = tree.Levels - 1, tree.Branches
        let path = Array.zeroCreate<int> tree.Levels
        stretch.From.CopyTo(path, 0)
        let mutable given = stretch.From.Length
        let mutable level = 0
        let mutable isEnded = keeper.IsSatisfied || comparePaths path stretch.Until >= 0
        let mutable isPaused = false

        while not (isEnded || isPaused) do
            let isOpen = tree.Enter(level, path[level])

            if isOpen && level < last then
                level <- level + 1
            else
                if isOpen then
                    tree.Finish()

                if given > level + 1 then
                    Array.Clear(path, level + 1, given - level - 1)

                given <- 0

                while level > 0 && path[level] = branches - 1 do
                    path[level] <- 0
                    level <- level - 1

                path[level] <- path[level] + 1

                isEnded <-
                    keeper.IsSatisfied
                    || level < stretch.Until.Length && comparePaths path stretch.Until >= 0

                isPaused <- keeper.IsOver

        if isEnded then None else Some { stretch with From = path[..level] }

    /// The open nodes just below some open nodes of one level.
    let private children (tree: ITree) (nodes: int[][]) : int[][] =
        [| for node in nodes do
               if node |> Seq.indexed |> Seq.forall tree.Enter then
                   for branch in 0 .. tree.Branches - 1 do
                       if tree.Enter(node.Length, branch) then
                           Array.append node [| branch |] |]

    /// Cuts a stretch into at most that many, with about as many open nodes in each. Whatever the cuts, the pieces
    /// cover the stretch once.
    let split (tree: ITree) (pieces: int) (stretch: Stretch) : Stretch list =
        let meets (node: int[]) =
            comparePaths node (Array.truncate node.Length stretch.From) >= 0
            && comparePaths node stretch.Until < 0

        let rec deepen (level: int) (nodes: int[][]) =
            if level = tree.Levels || nodes.Length = 0 || nodes.Length >= 4 * pieces then
                nodes
            else
                deepen (level + 1) (children tree nodes |> Array.filter meets)

        let nodes = if pieces > 1 then deepen 0 [| [||] |] else [||]

        let cuts =
            [ for k in 1 .. min pieces nodes.Length - 1 ->
                  nodes[int (int64 k * int64 nodes.Length / int64 (min pieces nodes.Length))] ]
            |> List.filter (fun cut -> comparePaths cut stretch.From > 0)

        (stretch.From :: cuts @ [ stretch.Until ])
        |> List.pairwise
        |> List.map (fun (from, until) -> { From = from; Until = until })

    /// Estimated seconds for the whole tree. A sample of each level's open nodes stands for them all, as in Knuth's
    /// estimate with many probes at once. It gives up once it is past `enough`.
    let estimate (tree: ITree) (keeper: Keeper) (enough: float) : float =
        let dice, width = Dice 1UL, max 4 (min 96 (4096 / tree.Branches))

        /// The mean seconds of some work on the nodes, or on those that the keeper's budget reaches; and how many.
        let timed (nodes: int[][]) (work: int[] -> unit) : float * int =
            let times =
                [| for k, node in Array.indexed nodes do
                       if k = 0 || not keeper.IsOver then
                           let isOpen = node |> Seq.indexed |> Seq.forall tree.Enter
                           let before = keeper.Seconds

                           if isOpen then
                               work node

                           keeper.Seconds - before |]

            Array.average times, times.Length

        let rec descend (level: int) (nodes: int[][]) (count: float) (seconds: float) : float =
            if nodes.Length = 0 || seconds > enough || keeper.IsSatisfied then
                seconds
            elif level = tree.Levels then
                seconds + count * fst (timed (Array.truncate 32 nodes) (fun _ -> tree.Finish()))
            else
                let below = ResizeArray<int[]>()

                let each, reached =
                    timed nodes (fun node ->
                        for branch in 0 .. tree.Branches - 1 do
                            if tree.Enter(level, branch) then
                                below.Add(Array.append node [| branch |]))

                let sample =
                    below.ToArray() |> Array.map (fun node -> dice.Next(), node) |> Array.sortBy fst

                let more = count * float below.Count / float reached
                descend (level + 1) (sample |> Array.truncate width |> Array.map snd) more (seconds + count * each)

        descend 0 [| [||] |] 1.0 0.0
