namespace Sidelobe.Core.Jobs

open System
open System.Threading
open Sidelobe.Core

/// What some batches of a job have shown.
type private Rehearsed =
    {
        /// The candidates of each batch.
        Batches: (int64 * int64) list
        /// Their time on the reference core: as measured, and as estimated for the passes that they left.
        Seconds: float
        Records: int64
        /// Whether they are all that the job would run.
        IsWhole: bool
        /// Whether they left no pass.
        IsSettled: bool
    }

/// Corrects a forecast by running the job's own batches for a second or so, without a store. That catches what no
/// formula of costs knows: the verdicts of short passes, and the time around them. Since it is measured, the result is
/// for showing and never for planning.
[<Sealed>]
type internal Rehearsal(context: JobContext, instances: Instances, work: IWork, forecast: Forecast, pace: float) =
    /// A longer pass is left to its estimate.
    [<Literal>]
    static let LongestPass = 0.3

    /// A batch that takes this long on this machine is given up.
    static let patience = TimeSpan.FromSeconds 1.5

    let request, count = context.Request, instances.Count
    let each = max 1e-6 (forecast.Seconds / float count)
    let size = int64 (Math.Clamp(0.002 / each, 1.0, 200.0))
    let shards = (count + size - 1L) / size
    let plan = Wire.ofPlan (Batches(int size, LongestPass))

    let runBatch (before: Rehearsed) (shard: int64) : Rehearsed =
        use deadline = new CancellationTokenSource(patience)
        let first, began = shard * size, context.Clock()

        let outcome =
            try
                Some(work.Run(plan, shard, (fun _ -> readOnlyDict []), deadline.Token))
            with :? OperationCanceledException ->
                None

        let left, kept =
            match outcome with
            | Some outcome ->
                outcome.Stages |> Seq.sumBy _.Seconds,
                outcome.Answers
                |> Seq.filter _.IsFinal
                |> Seq.collect _.Records
                |> Seq.filter (Keeping.keeps request)
                |> Seq.length
            | None -> each * float size, 0

        { Batches = (first, min count (first + size)) :: before.Batches
          Seconds = before.Seconds + (context.Clock() - began) / pace + left
          Records = before.Records + int64 kept
          IsWhole = false
          IsSettled = before.IsSettled && left = 0.0 }

    let perform (order: int64 seq) (endsAtRecord: bool) (seconds: float) : Rehearsed =
        let began = context.Clock()
        use shard = order.GetEnumerator()

        let rec go (before: Rehearsed) =
            if (endsAtRecord && before.Records > 0L) || not (shard.MoveNext()) then
                { before with IsWhole = true }
            elif not before.Batches.IsEmpty && context.Clock() - began > seconds then
                before
            else
                go (runBatch before shard.Current)

        go { Batches = []; Seconds = 0.0; Records = 0L; IsWhole = false; IsSettled = true }

    /// The forecast's own time for some batches, from a sample of their candidates.
    let modelled (batches: (int64 * int64) list) : float =
        let indices =
            [| for first, until in batches do
                   yield! seq { first .. until - 1L } |]

        let some: Instances =
            { Count = indices.LongLength; Item = fun k -> instances.Item indices[int k] }

        (Forecast.estimate request some 256).Seconds

    /// The corrected forecast, and how many records the job would store.
    member _.Run() : Forecast * float =
        // The first run also compiles the code, so it counts only if it is the whole job.
        let opening = perform (seq { 0L .. shards - 1L }) request.First 0.4

        let seen =
            if opening.IsWhole then
                opening
            else
                perform (Instances.scattered shards) false 0.8

        if seen.IsWhole then
            { forecast with
                Seconds = seen.Seconds
                ReserveSeconds = if seen.IsSettled then 0.0 else forecast.ReserveSeconds },
            float seen.Records
        else
            let candidates = seen.Batches |> List.sumBy (fun (first, until) -> until - first)

            // The sample may have missed the longest instances, so it corrects the forecast and does not replace it.
            { forecast with
                Seconds = forecast.Seconds * seen.Seconds / modelled seen.Batches },
            float seen.Records * float count / float candidates
