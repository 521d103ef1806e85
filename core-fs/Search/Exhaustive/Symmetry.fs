namespace Sidelobe.Core.Search

open System
open System.Collections.Generic

/// A group of maps that keep a problem, with which a search visits one set of each class: the least, when entries are
/// compared in the given order. Constant phases are taken out by making a first entry 1; the other maps are listed.
[<Sealed>]
type internal Symmetry(judge: Judge, order: int[]) =
    /// Generators that would make the list longer than this are left out.
    [<Literal>]
    static let MostMoves = 2048

    let problem = judge.Problem
    let places, q = order.Length, Moves.turns problem

    let isKept =
        not problem.Space.IsPool && problem.Filters |> List.forall _.IsSymmetric

    let isNormalised = isKept && problem.Space.IsPhases && q > 1
    let isByRow = problem.Size > 1 && Moves.turnsRows problem judge.Gauges

    let anchors =
        Array.init places (fun p -> if isByRow then p - p % problem.Length else 0)

    let rank = Array.zeroCreate<int> places
    do order |> Array.iteri (fun level p -> rank[p] <- level)

    let compose (outer: Move) (inner: Move) : Move =
        let add =
            Array.init places (fun p -> (outer.Unit * inner.Add[outer.Source[p]] + outer.Add[p]) % q)

        { Source = outer.Source |> Array.map (fun p -> inner.Source[p])
          Unit = outer.Unit * inner.Unit % q
          Add =
            if isNormalised then
                Array.init places (fun p -> (add[p] - add[anchors[p]] + q) % q)
            else
                add }

    let identity =
        { Source = Array.init places id; Unit = 1 % q; Add = Array.zeroCreate places }

    /// The group that some moves generate, unless it is too large.
    let close (generators: Move list) : Move[] option =
        let most = min MostMoves (200_000 / places)
        let seen, moves = HashSet<string>(), List<Move>()

        let admit (move: Move) =
            let key = Array.concat [ move.Source; move.Add; [| move.Unit |] ] |> Array.map char

            if seen.Add(String key) then
                moves.Add move

        admit identity
        let mutable next = 0

        while next < moves.Count && moves.Count <= most do
            for generator in generators do
                admit (compose generator moves[next])

            next <- next + 1

        if moves.Count <= most then Some(moves.ToArray()) else None

    let names, _, moves =
        (if isKept && places <= 1024 && q <= 1024 then
             Moves.generators problem judge.Gauges
         else
             [])
        |> List.fold
            (fun (names, generators, moves: Move[]) (name, more) ->
                match (if List.isEmpty more then None else close (more @ generators)) with
                | Some larger when larger.Length > moves.Length -> names @ [ name ], more @ generators, larger
                | _ -> names, generators, moves)
            ([], [], [| identity |])

    let last = SearchProblem.branches problem - 1

    /// The sign of the image less the candidate, or 0 if they agree as far as the first `known` choices tell.
    let compareImage (move: Move) (x: int[]) (known: int) : int =
        let mutable level = 0
        let mutable sign = 0

        while sign = 0 && level < known do
            let p = order[level]
            let source, anchor = move.Source[p], move.Source[anchors[p]]

            if rank[source] >= known || isNormalised && rank[anchor] >= known then
                level <- known
            else
                let image =
                    if isNormalised then (move.Unit * (x[source] - x[anchor] + q) + move.Add[p]) % q
                    elif move.Add[p] = 1 then last - x[source]
                    else x[source]

                sign <- image - x[p]
                level <- level + 1

        sign

    /// In the words of a record.
    member _.Names: string list =
        [ if isNormalised then
              (if q = 2 then "negation" else "constant phase")
              + (if isByRow then " of a row" else "")
          yield! names ]

    /// How many maps are listed.
    member _.Count: int = moves.Length

    /// Whether the entry at this place is always 1.
    member _.IsAnchor(place: int) : bool = isNormalised && anchors[place] = place

    /// Whether some candidate with these first choices may be the least of its class.
    member _.MayBeLeast(candidate: int[], known: int) : bool =
        let mutable k = 1

        while k < moves.Length && compareImage moves[k] candidate known >= 0 do
            k <- k + 1

        k = moves.Length

    /// How many sets are in the class of a candidate, if it is the least of them; otherwise 0.
    member this.ClassSize(candidate: int[]) : bigint =
        let isAnchored =
            not isNormalised || anchors |> Array.forall (fun p -> candidate[p] = 0)

        if isAnchored && this.MayBeLeast(candidate, places) then
            let fixing =
                moves
                |> Array.sumBy (fun move -> if compareImage move candidate places = 0 then 1 else 0)

            let phases =
                if isNormalised then bigint q ** (if isByRow then problem.Size else 1) else 1I

            phases * bigint (moves.Length / fixing)
        else
            0I
