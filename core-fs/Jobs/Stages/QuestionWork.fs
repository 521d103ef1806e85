namespace Sidelobe.Core.Jobs

open System
open System.Collections.Generic
open System.Threading
open Sidelobe.Core
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods

/// A question whose findings have been replayed, up to the pass that a stage runs.
[<NoComparison; NoEquality>]
type private Replayed = { Question: Question; Step: Step; Resume: Finding -> Inquiry<Reply> }

/// Collects what one shard or conclusion produces.
type private OutcomeBuilder() =
    let answers, stages = List<Answer>(), List<Stage>()

    member val Outcome: Outcome = Outcome(Answers = answers, Stages = stages)
    member _.Answers: List<Answer> = answers
    member _.Stages: List<Stage> = stages

    member this.Answer(question: Question, progress: QuestionProgress, records: Record list, isFinal: bool) : unit =
        this.Answers.Add(Answer(question.Key, progress.Instance, progress.Slot, Array.ofList records, isFinal))

    member this.GiveUp(question: Question, progress: QuestionProgress, cause: string) : unit =
        this.Answer(question, progress, [ question.RecordOf(Verdict.undecided cause) ], true)

/// The stages of a `verify` or an `analyze`.
[<Sealed>]
type internal QuestionWork(context: JobContext, instances: Instances) =
    let request, clock = context.Request, context.Clock

    /// A pass that needs more memory than this gets a stage, so that it goes to a worker which has that much.
    [<Literal>]
    static let InlineBytes = 268435456L

    /// The questions that are looked up together. Whatever waits for the store outlives collections, and with whole
    /// batches waiting, those took a third of a sweep's time.
    [<Literal>]
    static let Recalled = 400

    let dropsHolds, dropsRefuted =
        context.DropsUnkept && request.KeepRefuted, context.DropsUnkept && request.KeepHolds

    let root =
        lazy
            (let forecast = Forecast.estimate request instances 32

             match Forecast.batches instances forecast with
             | Batches(size, _) as plan ->
                 let shards = max 1L ((instances.Count + int64 size - 1L) / int64 size)
                 let own = min forecast.Bytes InlineBytes
                 Stage(Wire.ofPlan plan, shards, false, forecast.Seconds, own, "instances", LaterBytes = forecast.Bytes)
             | Passes _ -> invalidOp "A job starts with batches.")

    /// The latest stages' passes, which hold the tables that their shards share.
    let recent = List<string * Lazy<Replayed>>()

    let questionOf (progress: QuestionProgress) : Question =
        match instances.Item progress.Instance with
        | Ok instance -> (Questions.ofInstance request instance)[progress.Slot]
        | Error rule -> invalidOp $"A stage names an instance that is not valid: {rule}"

    let replay (plan: string) (progress: QuestionProgress) : Replayed =
        let question = questionOf progress

        let rec follow (inquiry: Inquiry<Reply>) (findings: Finding list) =
            match inquiry, findings with
            | Next(step, resume), [] when Wire.describes plan step.Pass ->
                { Question = question; Step = step; Resume = resume }
            | Next(_, resume), finding :: rest -> follow (resume finding) rest
            | _ -> badInput "this job was planned by another build of Sidelobe; ask again to start it afresh"

        follow (question.Inquire()) progress.Findings

    let replayed (plan: string) (progress: QuestionProgress) (keep: bool) : Replayed =
        let entry =
            lock recent (fun () ->
                let index = recent.FindIndex(fun (known, _) -> known = plan)
                let entry = if index < 0 then lazy (replay plan progress) else snd recent[index]

                if index >= 0 then
                    recent.RemoveAt index
                elif recent.Count > Environment.ProcessorCount then
                    recent.RemoveAt 0

                if keep then
                    recent.Add((plan, entry))

                entry)

        entry.Value

    /// Runs short passes here, and stops at the end of the question or at a pass that needs a stage of its own.
    let advance
        (builder: OutcomeBuilder, inlineSeconds: float, cancel: CancellationToken)
        (question: Question)
        (progress: QuestionProgress)
        (start: unit -> Inquiry<Reply>)
        : unit =
        let began = clock ()

        let timed (records: Record list) =
            for record in records do
                record.Seconds <- Math.Round(clock () - began, 6)

            records

        let rec go (progress: QuestionProgress) (spent: float) (inquiry: Inquiry<Reply>) =
            match inquiry with
            | Done(Decided { Ruling = Holds }) when dropsHolds ->
                builder.Outcome.DroppedHolds <- builder.Outcome.DroppedHolds + 1L
            | Done(Decided { Ruling = Refuted }) when dropsRefuted ->
                builder.Outcome.DroppedRefuted <- builder.Outcome.DroppedRefuted + 1L
            | Done(Decided verdict) -> builder.Answer(question, progress, timed [ question.RecordOf verdict ], true)
            | Done(Measured records) -> builder.Answer(question, progress, timed records, true)
            | Next({ Pass = pass }, resume) when
                pass.Seconds <= inlineSeconds && spent < 1.0 && pass.Bytes <= InlineBytes
                ->
                let finding = Pass.run cancel pass
                go { progress with Findings = progress.Findings @ [ finding ] } (spent + pass.Seconds) (resume finding)
            | Next({ Pass = pass; Early = early }, _) ->
                let seconds = Inquiry.seconds inquiry
                let plan = Wire.ofPass progress pass
                let label = $"{question.Label} by {pass.Method}"

                // A machine that is too small for a later pass should say so now, and not after this one.
                let bytes = Pass.mostBytes (pass :: Inquiry.forecast inquiry)
                let stage = Stage(plan, pass.Shards, true, seconds, bytes, label)
                stage.LaterSeconds <- seconds - pass.Seconds
                stage.SpentSeconds <- clock () - began
                builder.Stages.Add stage

                for verdict in Option.toList early do
                    builder.Answer(question, progress, timed [ question.RecordOf verdict ], false)

        try
            go progress 0.0 (start ())
        with :? BadInputException as fault when not context.RaisesLateFaults ->
            builder.GiveUp(question, progress, fault.Message)

    /// A fault that validation did not reach in a long sweep costs that instance alone.
    let faulty (index: int64) (cause: string) : Answer =
        let key = Records.key [ request.ToJson(); string index ]

        let record =
            Record(Id = key, Subject = request.Subject.Name, Version = Records.Version, Method = "none")

        record.Input <- defaultArg (Option.ofObj request.Subject.Content) ""
        record.Ruling <- RecordRuling.Undecided
        record.Strength <- RecordStrength.None
        record.Cause <- $"combination {index + 1L} of the sweep: {cause}"
        Answer(key, index, 0, [| record |], true)

    /// Hands the questions of a batch to `settle`, some at a time, each with its instance and no findings yet.
    let batch
        (size: int)
        (shard: int64)
        (settle: OutcomeBuilder -> (Instance * Question * QuestionProgress)[] -> unit)
        : Outcome =
        let builder, asked = OutcomeBuilder(), List()
        let outcome = builder.Outcome

        for index in shard * int64 size .. min instances.Count ((shard + 1L) * int64 size) - 1L do
            try
                match instances.Item index with
                | Ok instance ->
                    Questions.ofInstance request instance
                    |> Array.iteri (fun slot question ->
                        asked.Add((instance, question, { Instance = index; Slot = slot; Findings = [] })))

                    outcome.Instances <- outcome.Instances + 1L
                | Error _ -> outcome.Skipped <- outcome.Skipped + 1L
            with :? BadInputException as fault when not context.RaisesLateFaults ->
                builder.Answers.Add(faulty index fault.Message)
                outcome.Instances <- outcome.Instances + 1L

            if asked.Count >= Recalled then
                settle builder (asked.ToArray())
                asked.Clear()

        settle builder (asked.ToArray())
        outcome

    let cachedAnswer
        (stored: IReadOnlyDictionary<string, IReadOnlyList<Record>>)
        (instance: Instance, question: Question, progress: QuestionProgress)
        : Answer option =
        question.Keys
        |> List.tryFind (fun key ->
            stored.ContainsKey key
            && Questions.accepts request instance question stored[key])
        |> Option.map (fun key ->
            for record in stored[key] do
                question.Attribute record
                record.Cached <- true

            Answer(key, progress.Instance, progress.Slot, stored[key], true))

    let shardOutcome (finding: Finding) : Outcome =
        Outcome(Finding = Wire.ofFinding finding)

    let giveUp (progress: QuestionProgress) (cause: string) : Outcome =
        let builder = OutcomeBuilder()
        builder.GiveUp(questionOf progress, progress, cause)
        builder.Outcome

    interface IWork with
        member _.Root = root.Value

        member _.Run(plan, shard, recall, cancel) =
            match Wire.toPlan plan with
            | Batches(size, inlineSeconds) ->
                batch size shard (fun builder asked ->
                    let keys = List<string>(asked.Length)

                    if not request.Fresh then
                        for _, question, _ in asked do
                            for key in question.Keys do
                                keys.Add key

                    let stored = if keys.Count = 0 then readOnlyDict [] else recall.Invoke keys

                    for (_, question, progress) as entry in asked do
                        cancel.ThrowIfCancellationRequested()

                        match (if stored.Count = 0 then None else cachedAnswer stored entry) with
                        | Some answer -> builder.Answers.Add answer
                        | None -> advance (builder, inlineSeconds, cancel) question progress question.Inquire)
            | Passes progress ->
                try
                    let pass = (replayed plan progress true).Step.Pass

                    if shard < 0L || shard >= pass.Shards then
                        invalidOp $"Shard {shard} is outside a pass of {pass.Shards}."

                    shardOutcome (pass.Run shard cancel)
                with :? BadInputException as fault when not context.RaisesLateFaults ->
                    shardOutcome { Finding.empty with Failure = Some fault.Message }

        member _.Merge(first, second) =
            Wire.ofFinding (Finding.merge (Wire.toFinding first) (Wire.toFinding second))

        member _.Conclude(plan, finding, cancel) =
            match Wire.toPlan plan, Wire.toFinding finding with
            | Batches _, _ -> invalidOp "Batches have no conclusion."
            | Passes progress, { Failure = Some cause } -> giveUp progress cause
            | Passes progress, merged ->
                let builder, state = OutcomeBuilder(), replayed plan progress false

                let further = { progress with Findings = progress.Findings @ [ merged ] }

                advance (builder, 0.02, cancel) state.Question further (fun () -> state.Resume merged)
                builder.Outcome

        member _.Abandon(plan, shard, cause) =
            match Wire.toPlan plan with
            | Batches(size, _) ->
                batch size shard (fun builder ->
                    Array.iter (fun (_, question, progress) -> builder.GiveUp(question, progress, cause)))
            | Passes progress when shard < 0L -> giveUp progress cause
            | Passes _ -> shardOutcome { Finding.empty with Failure = Some cause }
