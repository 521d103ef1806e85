namespace Sidelobe.Core.Search

open System.Threading
open Sidelobe.Core.Algebra

/// The best set so far, with how many sets and classes are as good. Only an exhaustive search counts.
[<NoComparison; NoEquality>]
type internal Standing = { Best: Found option; Count: bigint; Classes: int64 }

[<RequireQualifiedAccess>]
module internal Standing =
    let ofBest (best: Found option) : Standing =
        { Best = best; Count = 0I; Classes = 0L }

    /// Joins the standings of two parts of a search that share no class. Ties go to the least candidate.
    let join (rank: Found * Found -> int) (a: Standing) (b: Standing) : Standing =
        match a.Best, b.Best with
        | _, None -> a
        | None, _ -> b
        | Some x, Some y ->
            match (if x.Candidate = y.Candidate then 0 else rank (x, y)) with
            | 0 ->
                { Best = Some(if compare x.Candidate y.Candidate <= 0 then x else y)
                  Count = a.Count + b.Count
                  Classes = a.Classes + b.Classes }
            | order -> if order < 0 then a else b

    /// The order of a heuristic, which need not part scores that floating point cannot.
    let roughly (first: Found, second: Found) : int = compare first.Score second.Score

/// Takes what an engine proposes in one shard, and keeps the shard's budget. Work is counted in estimated nanoseconds
/// of a reference core, never read from a clock, so a shard always ends at the same place. `classSize` is given in an
/// exhaustive search, and is 0 for a candidate that another of its class stands for.
[<Sealed>]
type internal Keeper
    (judge: Judge, start: Found option, classSize: (int[] -> bigint) option, seconds: float, cancel: CancellationToken)
    =
    let counts = judge.Problem.Counts && classSize.IsSome
    let mutable standing = Standing.ofBest start
    let mutable ceiling = infinity
    let mutable isSatisfied = false
    let mutable spent = 0.0
    let mutable judging = infinity

    let tighten () =
        for best in Option.toList standing.Best do
            ceiling <-
                if counts then judge.Above best.Score
                elif classSize.IsSome then judge.Below best.Score
                else min (judge.Below best.Score) (best.Score * (1.0 - 1e-9))

            isSatisfied <- not counts && Keeper.IsUnbeatable(judge, best)

    do tighten ()

    /// Whether the score is exactly 0, as it is wherever there is nothing to minimise.
    static member IsUnbeatable(judge: Judge, found: Found) : bool =
        found.Score <= judge.Above 0.0
        && judge.CanCompare
        && RootSum.isZero found.Exact.Value

    member _.Standing: Standing = standing

    /// Candidates whose score is above this are of no use.
    member _.Ceiling: float = ceiling

    /// Whether no other candidate is of any use.
    member _.IsSatisfied: bool = isSatisfied

    member _.Seconds: float = spent * 1e-9

    member _.Spend(nanoseconds: float) : unit = spent <- spent + nanoseconds

    /// For an estimate only: after this much judging, an offer is charged for and not looked at.
    member _.LimitJudging(seconds: float) : unit = judging <- seconds * 1e9

    member _.ThrowIfCancelled() : unit = cancel.ThrowIfCancellationRequested()

    /// Whether to stop. It throws if the shard is cancelled.
    member _.IsOver: bool =
        cancel.ThrowIfCancellationRequested()
        isSatisfied || spent >= seconds * 1e9

    member _.Offer(candidate: int[]) : unit =
        cancel.ThrowIfCancellationRequested()
        let size = if counts then classSize.Value candidate else 1I
        spent <- spent + SearchCost.Judging.Offer

        if not size.IsZero && not isSatisfied then
            spent <- spent + judge.Cost
            judging <- judging - judge.Cost

            match (if judging < 0.0 then None else judge.Assess candidate) with
            | Some found when found.Score <= ceiling ->
                let one =
                    if counts then
                        { Best = Some found; Count = size; Classes = 1L }
                    else
                        Standing.ofBest (Some found)

                standing <- Standing.join (if classSize.IsSome then judge.Compare else Standing.roughly) standing one
                tighten ()
            | _ -> ()
