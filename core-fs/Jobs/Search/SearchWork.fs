namespace Sidelobe.Core.Jobs

open System
open System.Numerics
open System.Threading
open Sidelobe.Core
open Sidelobe.Core.Methods
open Sidelobe.Core.Language
open Sidelobe.Core.Search

/// The stages of a search. The first has a shard for each instance; every later one is one round of one instance.
[<Sealed>]
type internal SearchWork(request: Request, questions: Candidates<SearchQuestion>, clock: unit -> float) =
    [<Literal>]
    static let RootPlan = "instances"

    /// Rounds run where they are planned until they have taken this many estimated seconds.
    [<Literal>]
    static let InlineSeconds = 0.05

    /// A set with more entries than this is stored as the best so far only each time that the rounds have doubled.
    [<Literal>]
    static let SmallSet = 100000

    /// The latest instances' engines, which hold the tables that their shards share.
    let opened =
        Kernels.BoundedCache<int64, SearchQuestion * Searcher>(
            int64 (4 + 2 * Environment.ProcessorCount),
            (fun _ -> 1L),
            fun instance ->
                match questions.Item instance with
                | Ok question -> question, Searcher(SearchQuestion.forEngines question, request.Seed)
                | Error rule -> invalidOp $"A stage names an instance that is not valid: {rule}"
        )

    let methodOf (question: SearchQuestion) (searcher: Searcher) (state: SearchState) : string =
        if state.Stretches.IsSome && question.Budget.IsExhaustive then
            searcher.Exhaustive.Value.Name
        else
            String.Join(", ", searcher.Walkers)

    /// The record of a search as it stands: its best set, or else that none was found, for this cause.
    let standing (plan: SearchPlan) (cause: string) (cancel: CancellationToken) : Record =
        let question, searcher = opened.Get plan.Instance
        let method = methodOf question searcher plan.State

        let record =
            match plan.State.Standing.Best with
            | None -> SearchRecords.undecided question method cause
            | Some best ->
                match SearchRecords.holds (Inquiry.runOn 1 cancel) question searcher.Judge method best with
                | Ok record -> record
                | Error difference -> invalidOp $"The ordinary methods disagree with the search: {difference}."

        if not question.Budget.IsExhaustive then
            (nonNull record.Search).Seed <- request.Seed
            (nonNull record.Search).Rounds <- max 1 plan.State.Rounds

        record

    let final (plan: SearchPlan) (record: Record) : Outcome =
        Outcome(Answers = [| Answer(record.Id, plan.Instance, 0, [| record |], true) |])

    /// The search did not end, so its best set proves nothing about the others.
    let giveUp (plan: SearchPlan) (cause: string) : Outcome =
        let question, searcher = opened.Get plan.Instance
        final plan (SearchRecords.undecided question (methodOf question searcher plan.State) cause)

    let finish (plan: SearchPlan) (isProved: bool) (cancel: CancellationToken) : Outcome =
        let (question, searcher), state = opened.Get plan.Instance, plan.State
        let rounds = if state.Rounds = 1 then "1 round" else $"{state.Rounds} rounds"

        let record =
            if isProved && state.Standing.Best.IsNone then
                SearchRecords.refuted question (methodOf question searcher state)
            else
                standing plan $"no set was found in {rounds}, which does not show that there is none" cancel

        if isProved then
            SearchRecords.proved (lazy searcher.Exhaustive.Value) question.Problem state.Standing record

        final plan record

    let openRound (plan: SearchPlan) (seconds: float) (isBetter: bool) (cancel: CancellationToken) : Outcome =
        let (question, searcher), state = opened.Get plan.Instance, plan.State
        let entries = question.Problem.Size * question.Problem.Length

        let label =
            [ if questions.Count > 1L then
                  String.Join(" ", Wording.arguments question.Arguments)
              if state.Stretches.IsSome then
                  "searching the tree"
              else
                  $"round {state.Rounds + 1}"
              match state.Standing.Best with
              | Some best when question.Problem.Objective.IsSome ->
                  $"best so far {SearchRecords.roughValue question.Problem best}"
              | Some _ -> $"{state.Standing.Count} found so far"
              | None -> "none found so far" ]

        let next =
            { plan with
                Stages = plan.Stages + 1
                Opened = if question.Budget.IsSeconds then clock () else 0.0 }

        let stage =
            Stage(
                SearchWire.ofPlan next,
                int64 (searcher.Shards state),
                true,
                seconds,
                searcher.Bytes,
                String.Join(", ", label)
            )

        let isDue =
            state.Standing.Best.IsSome
            && (if entries <= SmallSet then isBetter else BitOperations.IsPow2 state.Rounds)

        // The best so far has no key, so that the cache never serves it in place of a finished search.
        Outcome(
            Stages = [| stage |],
            Answers =
                if isDue then
                    [| Answer("", plan.Instance, 0, [| standing plan "" cancel |], false) |]
                else
                    [||]
        )

    /// Ends the search, or goes on to its next round. `lasted` is how long the last round took by the clock.
    let rec proceed (plan: SearchPlan) (spent: float) (lasted: float, isBetter: bool) (cancel: CancellationToken) =
        let (question, searcher), state = opened.Get plan.Instance, plan.State

        let go (state: SearchState) (seconds: float) =
            let round = searcher.RoundSeconds state

            if plan.Stages = 0 && spent + round <= InlineSeconds then
                let began = clock ()
                let next = searcher.Step(state, cancel)
                let lasted = if question.Budget.IsSeconds then clock () - began else 0.0

                proceed
                    { plan with State = next; Used = plan.Used + lasted }
                    (spent + max round 0.01)
                    (lasted, true)
                    cancel
            else
                openRound { plan with State = state } (max round seconds) isBetter cancel

        match question.Budget with
        | _ when searcher.IsSettled state -> finish plan true cancel
        | SearchBudget.Rounds rounds when state.Rounds >= rounds -> finish plan false cancel
        | SearchBudget.Rounds rounds -> go state (searcher.WalkSeconds(state.Rounds, rounds))
        | SearchBudget.Seconds seconds when state.Rounds > 0 && plan.Used + lasted / 2.0 >= seconds ->
            finish plan false cancel
        | SearchBudget.Seconds seconds -> go state (float (searcher.Shards state) * (seconds - plan.Used))
        | SearchBudget.Exhaustive when state.Stretches = Some [] -> finish plan true cancel
        | SearchBudget.Exhaustive ->
            let next =
                if state.Stretches.IsSome then state else searcher.Reconsider(state, cancel)

            match SearchForecast.obstacle searcher next with
            | Some cause -> giveUp plan cause
            | None -> go next next.TreeSeconds

    let start (instance: int64) (question: SearchQuestion) (cancel: CancellationToken) : Outcome =
        let _, searcher = opened.Get instance
        let began = clock ()
        SearchForecast.admit question searcher

        let plan =
            { Instance = instance
              Stages = 0
              State = searcher.Start question.Start.Value
              Used = 0.0
              Opened = 0.0 }

        let outcome = proceed plan 0.0 (0.0, true) cancel
        outcome.AddSpent(clock () - began)
        outcome

    /// Answers one candidate of the sweep. A fault that validation did not reach costs that instance alone.
    let visit (instance: int64) (answer: SearchQuestion -> Outcome) : Outcome =
        let counted (outcome: Outcome) =
            outcome.Instances <- 1L
            outcome

        try
            match questions.Item instance with
            | Ok question -> counted (answer question)
            | Error _ -> Outcome(Skipped = 1L)
        with :? BadInputException as fault ->
            let record =
                Record(Id = Records.key [ request.ToJson(); string instance ], Subject = "search", Method = "none")

            record.Version <- Records.Version
            record.Ruling <- RecordRuling.Undecided
            record.Strength <- RecordStrength.None

            record.Cause <-
                (if questions.Count > 1L then
                     $"combination {instance + 1L} of the sweep: "
                 else
                     "")
                + fault.Message

            counted (Outcome(Answers = [| Answer(record.Id, instance, 0, [| record |], true) |]))

    let read (text: string) : SearchPlan * Searcher =
        let _, searcher = opened.Get(SearchWire.instanceOf text)
        SearchWire.toPlan searcher.Judge text, searcher

    interface IWork with
        member _.Root =
            Stage(RootPlan, questions.Count, false, InlineSeconds * float questions.Count, 0L, "instances")

        member _.Run(plan, shard, recall, cancel) =
            if plan = RootPlan then
                visit shard (fun question ->
                    let stored =
                        if request.Fresh then readOnlyDict [] else recall.Invoke [| question.Key |]

                    match stored.TryGetValue question.Key with
                    | true, records ->
                        for record in records do
                            record.Cached <- true
                            record.Recipe <- question.Recipe

                        Outcome(Answers = [| Answer(question.Key, shard, 0, records, true) |])
                    | _ -> start shard question cancel)
            else
                let round, searcher = read plan

                let report =
                    try
                        Ok(searcher.Run(round.State, int shard, cancel))
                    with :? BadInputException as fault ->
                        Error fault.Message

                Outcome(Finding = SearchWire.ofReport shard report)

        member _.Merge(first, second) = SearchWire.merge first second

        member _.Conclude(plan, finding, cancel) =
            let round, searcher = read plan
            let reports = SearchWire.toReports searcher.Judge finding

            match
                reports
                |> List.tryPick (function
                    | Error cause -> Some cause
                    | Ok _ -> None)
            with
            | Some cause -> giveUp round cause
            | None ->
                let next =
                    searcher.Advance(round.State, List.choose Result.toOption reports, cancel)

                let score (state: SearchState) =
                    state.Standing.Best |> Option.map _.Score

                // A round that took far too long was interrupted, and the pause is not the search's time.
                let lasted =
                    if round.Opened = 0.0 then
                        0.0
                    else
                        Math.Clamp(clock () - round.Opened, 0.0, 1.0 + 5.0 * searcher.RoundSeconds round.State)

                proceed
                    { round with State = next; Used = round.Used + lasted }
                    0.0
                    (lasted, score next <> score round.State)
                    cancel

        member _.Abandon(plan, shard, cause) =
            if plan = RootPlan then visit shard (fun _ -> badInput cause)
            elif shard < 0L then giveUp (fst (read plan)) cause
            else Outcome(Finding = SearchWire.ofReport shard (Error cause))

[<RequireQualifiedAccess>]
module internal SearchJob =
    let resolve (context: JobContext) : Job =
        let questions = SearchQuestion.ofRequest context.Request context.Content

        // The estimate of a search already makes its first walks.
        let preview () =
            SearchForecast.preview context.Request questions

        { Validate = fun () -> SearchForecast.validate context.Request questions
          Preview = preview
          Rehearse = preview
          Open = fun () -> SearchWork(context.Request, questions, context.Clock) }
