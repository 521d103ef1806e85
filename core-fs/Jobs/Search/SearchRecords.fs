namespace Sidelobe.Core.Jobs

open System
open System.Collections.Generic
open System.Globalization
open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods
open Sidelobe.Core.Language
open Sidelobe.Core.Search

/// The records of searches. No set gets into one without being decided again by the ordinary methods.
[<RequireQualifiedAccess>]
module internal SearchRecords =
    /// A level that is not whole is reported from floating point, unless it is so near a whole number, relative to
    /// its size, that it may be one.
    [<Literal>]
    let private NearWhole = 1e-9

    /// A goal's level is measured again only where that is estimated at no more than this. Over a large alphabet the
    /// ordinary methods sum it exactly, which takes longer than the search; the judge's error is bounded too.
    [<Literal>]
    let private LevelSeconds = 0.02

    /// What every record of the question has.
    let private blank (question: SearchQuestion) (method: string) : Record =
        let problem = question.Problem

        Record(
            Id = question.Key,
            Subject = "search",
            Input =
                (question.Pool
                 |> Option.fold
                     (fun _ pool -> pool.Input)
                     (Source.hash (String.Join(" ", question.Recipe.Subject.Arguments)))),
            Parameters = Recipe.parameters question.Arguments,
            Recipe = question.Recipe,
            Length = problem.Length,
            Size = problem.Size,
            Alphabet =
                Option.toNullable (
                    SequenceSet.alphabet (
                        SearchProblem.toSet problem (Array.zeroCreate (SearchProblem.choices problem))
                    )
                ),
            CodeSize = Option.toNullable problem.CodeSize,
            Claim = SearchQuestion.text question,
            Property = "search",
            DopplerSteps = question.Recipe.DopplerSteps,
            Method = method,
            Version = Records.Version,
            Strength = RecordStrength.Proof,
            Search = RecordSearch()
        )

    let refuted (question: SearchQuestion) (method: string) : Record =
        let record = blank question method
        record.Ruling <- RecordRuling.Refuted
        record

    let undecided (question: SearchQuestion) (method: string) (cause: string) : Record =
        let record = blank question method
        record.Ruling <- RecordRuling.Undecided
        record.Strength <- RecordStrength.None
        record.Cause <- cause
        record

    /// The goal's value, from the score alone: enough for a progress line.
    let roughValue (problem: SearchProblem) (found: Found) : float =
        Rounding.nineDigits (
            if problem.Objective |> Option.exists _.IsPeak then
                sqrt found.Score
            else
                found.Score
        )

    /// The goal's value as a JSON number.
    let value (judge: Judge) (found: Found) : string =
        let isPeak = judge.Problem.Objective.Value.IsPeak

        let rough =
            (roughValue judge.Problem found).ToString("R", CultureInfo.InvariantCulture)

        let isNearWhole =
            found.Score < 1e7
            && abs (found.Score - round found.Score) <= NearWhole * max 1.0 found.Score

        if judge.CanCompare && (judge.IsWhole || isNearWhole) then
            match RootSum.tryInteger found.Exact.Value with
            | Some level when not isPeak -> string level
            | Some square when Integers.isqrtBig square ** 2 = square -> string (Integers.isqrtBig square)
            | _ -> rough
        else
            rough

    /// Decides the claims, and measures the goal, by the ordinary methods. Gives the record of the zone whose peak
    /// and bound the search's record shows, if there is one, and the texts of the claims and goals that cover no cell;
    /// or else what is wrong.
    let private decide
        (run: Inquiry<Verdict> -> Verdict)
        (question: SearchQuestion)
        (set: SequenceSet)
        (found: Found)
        : Result<Record option * string list, string> =
        let ask (claim: Assertion) =
            claim, run (claim.Inquire Effort.proof set)

        let beyond = Surd.ofInteger (10I ** 100)

        let measure (condition: CellCondition) (goal: ZoneGoal) =
            ask (ZoneClaim.create ("peak", goal.Text) goal.Zone condition)

        let figure (_: Assertion, verdict: Verdict) = defaultArg verdict.Peak 0.0

        let claims, peaks =
            List.map ask question.Claims, List.map (measure (PeakAtMost beyond)) question.Goals

        let isCheapLevel (goal: ZoneGoal) =
            let claim = ZoneClaim.create ("isl", goal.Text) goal.Zone (LevelAtMost beyond)
            Inquiry.seconds (claim.Inquire Effort.proof set) <= LevelSeconds

        let measured =
            match question.Problem.Objective with
            | Some(Objective.Peak _) -> Some(peaks |> List.map figure |> List.max)
            | Some(Objective.Level(_, 2)) when List.forall isCheapLevel question.Goals ->
                Some(question.Goals |> List.sumBy (measure (LevelAtMost beyond) >> figure))
            | _ -> None

        let wanted = roughValue question.Problem found

        let shown =
            (if peaks.IsEmpty then
                 claims |> List.filter (fun (claim, _) -> claim.Zone.IsSome)
             else
                 peaks)
            |> List.map (fun (claim, verdict) -> Records.make set claim verdict)
            |> List.sortBy (fun record -> record.Peak.HasValue, record.Peak.GetValueOrDefault())
            |> List.tryLast

        match
            claims
            |> List.tryFind (fun (_, verdict) -> verdict.Ruling <> Holds || verdict.Evidence <> Proof),
            measured
        with
        | Some(claim, _), _ -> Error $"the set does not meet {claim.Text}"
        | _, Some actual when abs (actual - wanted) > 1e-7 * max 1.0 actual ->
            Error $"the goal's value is {actual}, not {wanted}"
        | _ ->
            Ok(
                shown,
                [ for claim, verdict in peaks @ claims do
                      if verdict.Method = "empty-zone" then
                          claim.Text ]
            )

    /// The record of a set, which does not yet say that it is optimal; or what is wrong with the set.
    let holds
        (run: Inquiry<Verdict> -> Verdict)
        (question: SearchQuestion)
        (judge: Judge)
        (method: string)
        (found: Found)
        : Result<Record, string> =
        let problem = question.Problem
        let set = SearchProblem.toSet problem found.Candidate

        decide run question set found
        |> Result.map (fun (shown, vacuous) ->
            let record = blank question method
            let search = nonNull record.Search
            record.Ruling <- RecordRuling.Holds
            search.Set <- SequenceData set
            record.Vacuous <- vacuous.Length = question.Goals.Length + question.Claims.Length

            if not record.Vacuous then
                record.Notes <- [| for text in vacuous -> $"{text} is vacuous: it covers no cell" |]

            for zone in Option.toList shown do
                record.Peak <- zone.Peak
                record.Bound <- zone.Bound

            if problem.Objective.IsSome then
                search.Value <- value judge found
                search.Optimal <- false

            for pool in Option.toList question.Pool do
                let rows, labels =
                    SearchProblem.poolRows problem found.Candidate, SortedDictionary()

                rows
                |> Array.iteri (fun n row ->
                    pool.Provenance.Label row |> Option.iter (fun label -> labels[n] <- label))

                search.Rows <- rows
                record.Labels <- labels

            record)

    /// Adds what a finished exhaustive search has proved. `engine` is needed for a count.
    let proved (engine: Lazy<Exhaustive>) (problem: SearchProblem) (standing: Standing) (record: Record) : unit =
        let search = nonNull record.Search

        if search.Optimal.HasValue then
            search.Optimal <- true

        if problem.Counts then
            if standing.Best.IsSome = standing.Count.IsZero then
                invalidOp "The search of the tree missed a set that a walk had found."

            search.Count <- standing.Count
            search.Classes <- standing.Classes
            search.Symmetries <- Array.ofList engine.Value.Symmetries
