namespace Sidelobe.Core.Jobs

open System.Threading
open Sidelobe.Core
open Sidelobe.Core.Language
open Sidelobe.Core.Search

/// Looks over a search before it is run.
[<RequireQualifiedAccess>]
module internal SearchForecast =
    /// An exhaustive search that is estimated at more than a year of one core is refused.
    [<Literal>]
    let MostSeconds = 31557600.0

    /// Estimated seconds of walks that may find a set, or a bound, before a search is judged too long.
    [<Literal>]
    let private TrialSeconds = 0.15

    /// Estimated seconds for the table of a pool's pairs.
    [<Literal>]
    let private MostTableSeconds = 600.0

    /// The most instances that a preview looks at.
    [<Literal>]
    let private Sampled = 48

    let private tooLong (seconds: float) : string =
        let years = seconds / MostSeconds

        let time =
            if years < 1e4 then $"about {ceil years:N0} years" else "over 10,000 years"

        $"an exhaustive search cannot finish: it would take {time} on one core. "
        + "Give --seconds S to look for a good set for that long, without a proof"

    /// Raises bad input for a search that no engine takes.
    let admit (question: SearchQuestion) (searcher: Searcher) : unit =
        question.Start.Value |> ignore
        let less = "ask for fewer rows or a smaller zone"

        if question.Pool.IsSome && PairTable.seconds searcher.Judge > MostTableSeconds then
            badInput $"correlating every pair of rows of --from would take over ten minutes; {less}"
        elif not question.Budget.IsExhaustive && searcher.Walkers.IsEmpty then
            badInput $"a search of this kind keeps at most {Annealer.MostCells:N0} cells; {less}"
        elif question.Budget.IsExhaustive && not searcher.Judge.CanCompare then
            badInput "an exhaustive search over complex cells needs an even --power; give one, or give --seconds"

    /// Why an exhaustive search should not go on from here, if it should not.
    let obstacle (searcher: Searcher) (state: SearchState) : string option =
        let hasTried =
            state.Stretches.IsSome
            || searcher.Walkers.IsEmpty
            || searcher.WalkSeconds(0, state.Rounds + 1) > TrialSeconds

        if hasTried && state.TreeSeconds > MostSeconds then
            Some(tooLong state.TreeSeconds)
        else
            None

    /// Estimated seconds of an exhaustive search. It makes the search's own first walks, until `enough` is met.
    let exhaustive (searcher: Searcher) (given: int[] option) (enough: float) : Result<float, string> =
        let rec walk (state: SearchState) =
            let next = searcher.Reconsider(state, CancellationToken.None)

            match obstacle searcher next with
            | _ when searcher.IsSettled state -> Ok 0.0
            | Some cause -> Error cause
            | None when next.Stretches.IsSome || next.TreeSeconds <= enough -> Ok next.TreeSeconds
            | None when searcher.WalkSeconds(0, state.Rounds + 1) > TrialSeconds -> Ok next.TreeSeconds
            | None -> walk (searcher.Step(next, CancellationToken.None))

        walk (searcher.Start given)

    let private look (request: Request) (enough: float) (question: SearchQuestion) : Forecast =
        let searcher = Searcher(SearchQuestion.forEngines question, request.Seed)
        admit question searcher

        let seconds, methods =
            match question.Budget with
            | SearchBudget.Rounds rounds -> searcher.WalkSeconds(0, rounds), searcher.Walkers
            // One round always runs, and judging its sets takes as long again. A large set outlasts the budget.
            | SearchBudget.Seconds seconds -> max seconds (2.0 * searcher.WalkSeconds(0, 1)), searcher.Walkers
            | SearchBudget.Exhaustive ->
                match exhaustive searcher question.Start.Value enough with
                | Ok seconds ->
                    seconds,
                    searcher.Exhaustive
                    |> Option.fold (fun _ engine -> [ engine.Name ]) searcher.Walkers
                | Error cause -> badInput cause

        { Density = 1.0
          Seconds = seconds
          ReserveSeconds = 0.0
          Bytes = searcher.Bytes
          Methods = methods }

    let private lookAt (request: Request) (count: int64) (enough: float) (question: SearchQuestion) : Forecast =
        Wording.blaming (if count > 1L then question.Arguments else []) (fun () -> look request enough question)

    /// Raises bad input for a fault in the first or the last valid instance.
    let validate (request: Request) (questions: Candidates<SearchQuestion>) : unit =
        let firstOf (indices: int64 seq) =
            indices |> Seq.tryPick (questions.Item >> Result.toOption)

        match firstOf (seq { questions.Count - 1L .. -1L .. 0L }), questions.Item 0L with
        | None, Error rule when questions.Count = 1L -> badInput rule
        | None, Error rule ->
            badInput $"none of the sweep's {questions.Count} combinations is valid; in the first, {rule}"
        | last, _ ->
            Option.toList last
            @ Option.toList (firstOf (seq { 0L .. questions.Count - 1L }))
            |> List.distinctBy _.Key
            |> List.iter (lookAt request questions.Count MostSeconds >> ignore)

    let preview (request: Request) (questions: Candidates<SearchQuestion>) : Outlook =
        validate request questions

        let seen =
            Instances.scattered questions.Count
            |> Seq.truncate Sampled
            |> Seq.map questions.Item
            |> List.ofSeq

        let each =
            seen
            |> List.choose Result.toOption
            |> List.map (lookAt request questions.Count 0.1)

        let scale = float questions.Count / float seen.Length
        let valid = int64 (round (scale * float each.Length))

        { Instances = valid
          Skipped = questions.Count - valid
          IsCounted = int64 seen.Length = questions.Count
          Records = float valid
          Forecast =
            { Density = float each.Length / float seen.Length
              Seconds = scale * (each |> List.sumBy _.Seconds)
              ReserveSeconds = 0.0
              Bytes = each |> List.fold (fun most forecast -> max most forecast.Bytes) 0L
              Methods = each |> List.collect _.Methods |> List.distinct } }
