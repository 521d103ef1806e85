namespace Sidelobe.Core.Jobs

open System
open System.Collections.Generic
open System.Diagnostics
open System.Threading
open Sidelobe.Core
open Sidelobe.Core.Methods

/// Estimated seconds of work done and left, and what is being done.
[<Sealed>]
type internal DriverProgress(report: float -> string -> unit) =
    let mutable finished, left = 0.0, 0.0

    member _.Start(root: Stage) : unit = left <- root.Seconds

    /// A shard's share of its stage's estimate includes the stages that it has opened, which are still to do.
    member _.Finish(stage: Stage, outcome: Outcome) : unit =
        let opened = outcome.Stages |> Seq.sumBy _.Seconds
        let share = (stage.Seconds - stage.LaterSeconds) / float (max 1L stage.Shards)
        finished <- finished + max 0.0 (share - opened)
        left <- max 0.0 (left - share + opened)
        report (finished / max 1e-9 (finished + left)) stage.Label

    /// The stages that a conclusion opens take the place of those that were expected.
    member _.Conclude(stage: Stage, outcome: Outcome) : unit =
        left <- max 0.0 (left - stage.LaterSeconds) + (outcome.Stages |> Seq.sumBy _.Seconds)

/// Runs any kind of work to its end in this process, with no store.
[<RequireQualifiedAccess>]
module internal Driver =
    let private noStore =
        Func<IReadOnlyList<string>, IReadOnlyDictionary<string, IReadOnlyList<Record>>>(fun _ -> readOnlyDict [])

    /// Runs the shards from `first` up to `until`. `take` gets one outcome at a time, in any order.
    let private runShards
        (work: IWork, threads: int, cancel: CancellationToken)
        (stage: Stage, first: int64, until: int64)
        (take: Outcome -> unit)
        : unit =
        let gate = obj ()

        Threads.each threads cancel (until - first) (fun shard ->
            let outcome = work.Run(stage.Plan, first + shard, noStore, cancel)
            cancel.ThrowIfCancellationRequested()
            lock gate (fun () -> take outcome))

    /// The final answers of some shards of a stage, and of all the stages that follow from them, in the sweep's order.
    let private settle
        (work: IWork, threads: int, cancel: CancellationToken)
        (progress: DriverProgress)
        (shards: Stage * int64 * int64)
        : Answer seq =
        let answers, waiting = List<Answer>(), Stack [ shards ]

        let take (outcome: Outcome) =
            answers.AddRange(outcome.Answers |> Seq.filter _.IsFinal)

            for stage in outcome.Stages do
                waiting.Push((stage, 0L, stage.Shards))

        while waiting.Count > 0 do
            let (stage, _, _) as next = waiting.Pop()
            let watch, merged = Stopwatch.StartNew(), ref None

            runShards (work, threads, cancel) next (fun outcome ->
                take outcome
                progress.Finish(stage, outcome)

                match outcome.Finding, merged.Value with
                | null, _ -> ()
                | finding, None -> merged.Value <- Some finding
                | finding, Some earlier -> merged.Value <- Some(work.Merge(earlier, finding)))

            if stage.Merges then
                let spent = stage.SpentSeconds + watch.Elapsed.TotalSeconds
                let outcome = work.Conclude(stage.Plan, defaultArg merged.Value "", cancel)
                outcome.AddSpent spent
                progress.Conclude(stage, outcome)
                take outcome

        answers |> Seq.sortBy (fun answer -> answer.Instance, answer.Slot)

    /// The records that the request keeps, in order. A sweep is computed a few batches at a time, as it is read.
    let records
        (request: Request)
        (work: IWork)
        (threads: int, cancel: CancellationToken)
        (report: float -> string -> unit)
        : Record seq =
        let threads = max 1 threads

        let kept =
            seq {
                let root, progress = work.Root, DriverProgress report
                progress.Start root
                let stride = if root.Merges then max 1L root.Shards else int64 threads

                for first in 0L .. stride .. root.Shards - 1L do
                    for answer in
                        settle (work, threads, cancel) progress (root, first, min root.Shards (first + stride)) do
                        yield! answer.Records |> Seq.filter (Keeping.keeps request)
            }

        if request.First then Seq.truncate 1 kept else kept
