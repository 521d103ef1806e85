namespace Sidelobe.Core

open System
open System.Collections.Generic

/// What a request would take.
[<Sealed>]
type Preview =
    member Instances: int64

    /// Candidates that break a rule.
    member Skipped: int64

    /// False where the sweep is so long that `Instances` and `Skipped` come from a sample.
    member IsCounted: bool

    /// About how many records would be stored. Only `Work.Rehearse` finds that out.
    member Records: float

    /// The methods that the planner would start with.
    member Methods: IReadOnlyList<string>

    /// Estimated time on one reference core.
    member Seconds: float

    /// The same in the worst case: if a structure that a few rows suggest does not fit, or an unlikely proof is needed.
    member WorstSeconds: float

    /// Estimated working memory for each thread.
    member Bytes: int64

/// The core as the runner sees it. `content` gives the bytes of the input with a hash.
[<AbstractClass; Sealed>]
type Work =
    /// The version of results. It is in every record and every key.
    static member MathematicsVersion: string

    /// The version of plans. Workers that differ in it must not share a job, though they share their records.
    static member PlanVersion: int

    /// Throws `BadInputException` for a request that cannot be run.
    static member Validate: request: Request * content: Func<string, byte[]> -> unit

    /// Validates a request, and says what it would take.
    static member Preview: request: Request * content: Func<string, byte[]> -> Preview

    /// As `Preview`, and closer to the truth, since it runs some of the work for a second or two.
    static member Rehearse: request: Request * content: Func<string, byte[]> -> Preview

    /// How many times as long this machine takes as the reference core, by a short trial.
    static member MeasurePace: unit -> float

    /// The computation behind a valid request.
    static member Open: request: Request * content: Func<string, byte[]> -> IWork

    /// As `Open`, but a verdict that the request does not keep may be counted in its `Outcome` and get no record.
    /// Under `DoubleCheck` each gets one, for the two runs to compare.
    static member OpenForKept: request: Request * content: Func<string, byte[]> -> IWork

    /// Whether the request stores and prints the record, or only counts it.
    static member Keeps: request: Request * record: Record -> bool
