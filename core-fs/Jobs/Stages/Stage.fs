namespace Sidelobe.Core

open System
open System.Collections.Generic
open System.Threading

/// Work cut into shards. A job starts as one stage, and its shards and conclusions open further ones.
[<Sealed>]
type Stage(plan: string, shards: int64, merges: bool, seconds: float, bytes: int64, label: string) =
    /// Text that, with the request, fixes what each shard does. It differs between the stages of one job.
    member _.Plan: string = plan

    member _.Shards: int64 = shards

    /// Whether the shards give findings, to be merged and handed to `IWork.Conclude` once every one is in.
    member _.Merges: bool = merges

    /// Estimated time on one core, for all shards and the stages that they are expected to open.
    member _.Seconds: float = seconds

    /// Estimated working memory of one shard.
    member _.Bytes: int64 = bytes

    /// What the stage does, for a progress line.
    member _.Label: string = label

    /// The part of `Seconds` that is known to lie in the stages which the conclusion will open.
    member val LaterSeconds: float = 0.0 with get, set

    /// The most memory that a shard of the stages which this one opens is expected to need.
    member val LaterBytes: int64 = 0L with get, set

    /// The time spent on the stage's question before the stage opened. Times travel beside plans and findings, never
    /// in them: whoever drives the work adds this, and the stage's own time, to what the conclusion gives.
    member val SpentSeconds: float = 0.0 with get, set

/// The records that answer one question about one instance: one for a claim, several for an analysis.
[<Sealed>]
type Answer(question: string, instance: int64, slot: int, records: IReadOnlyList<Record>, isFinal: bool) =
    /// The hash of the set's content, the question and the version of the mathematics: the key of the cache.
    member _.Question: string = question

    /// The instance's place in the sweep. With `Slot` and each record's index, it orders the records of a job.
    member _.Instance: int64 = instance

    member _.Slot: int = slot

    /// The records, with `Job` still empty. Those that came from the cache have `Cached` set.
    member _.Records: IReadOnlyList<Record> = records

    /// False for early, weaker evidence, which a later answer in the same place replaces.
    member _.IsFinal: bool = isFinal

/// What a shard or a conclusion produced.
[<Sealed>]
type Outcome() =
    /// From a shard of a stage that merges.
    member val Finding: string | null = null with get, set

    member val Answers: IReadOnlyList<Answer> = [||] with get, set

    /// Stages to add to the job.
    member val Stages: IReadOnlyList<Stage> = [||] with get, set

    /// Valid instances met for the first time.
    member val Instances: int64 = 0L with get, set

    /// Candidates skipped because they break a rule.
    member val Skipped: int64 = 0L with get, set

    /// Claims that hold and have no answer here, since the request keeps none such. See `Work.OpenForKept`.
    member val DroppedHolds: int64 = 0L with get, set

    /// The same for refuted claims.
    member val DroppedRefuted: int64 = 0L with get, set

    /// Adds the time of earlier stages to the records and stages of a conclusion.
    member this.AddSpent(seconds: float) : unit =
        for record in this.Answers |> Seq.collect _.Records do
            record.Seconds <- Math.Round(record.Seconds + seconds, 6)

        for stage in this.Stages do
            stage.SpentSeconds <- stage.SpentSeconds + seconds

/// The computation behind one request. Apart from times and the use of the cache, each result depends on the
/// arguments alone. All members may be called from several threads at once.
type IWork =
    /// The first stage.
    abstract Root: Stage

    /// Runs one shard on the calling thread. `recall` returns the stored records of those questions that have any;
    /// the work itself decides whether their evidence is enough.
    abstract Run:
        plan: string *
        shard: int64 *
        recall: Func<IReadOnlyList<string>, IReadOnlyDictionary<string, IReadOnlyList<Record>>> *
        cancel: CancellationToken ->
            Outcome

    /// Merges two findings, cheaply: associative, commutative and idempotent.
    abstract Merge: first: string * second: string -> string

    /// Turns the merge of all of a stage's findings into answers or further stages. It can take as long as a shard.
    abstract Conclude: plan: string * finding: string * cancel: CancellationToken -> Outcome

    /// Stands in, cheaply, for a shard that always fails, or with `shard` -1 for such a conclusion. The claims that
    /// depend on it end as undecided, with the cause.
    abstract Abandon: plan: string * shard: int64 * cause: string -> Outcome
