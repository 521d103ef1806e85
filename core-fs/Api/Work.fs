namespace Sidelobe.Core

open System
open System.Collections.Generic
open Sidelobe.Core.Jobs

/// What a request would take.
[<Sealed>]
type Preview internal (instances: int64, skipped: int64, isCounted: bool, forecast: Forecast) =
    member _.Instances: int64 = instances

    /// Candidates that break a rule.
    member _.Skipped: int64 = skipped

    /// False where the sweep is so long that `Instances` and `Skipped` come from a sample.
    member _.IsCounted: bool = isCounted

    /// The methods that the planner would start with.
    member _.Methods: IReadOnlyList<string> = Array.ofList forecast.Methods

    /// Estimated time on one reference core.
    member _.Seconds: float = forecast.Seconds

    /// Estimated working memory for each thread.
    member _.Bytes: int64 = forecast.Bytes

/// The core as the runner sees it. `content` gives the bytes of the input with a hash.
[<AbstractClass; Sealed>]
type Work =
    /// Workers with different versions of the mathematics must not share a job.
    static member MathematicsVersion: string = Records.Version

    static member private Now() : float =
        (DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds

    static member private Resolve(request: Request, content: Func<string, byte[]>) : Instances =
        ArgumentNullException.ThrowIfNull(request, nameof request)
        ArgumentNullException.ThrowIfNull(content, nameof content)
        Subjects.resolve request content.Invoke

    /// Throws `BadInputException` for a request that cannot be run.
    static member Validate(request: Request, content: Func<string, byte[]>) : unit =
        Forecast.validate request (Work.Resolve(request, content)) Work.Now 0.3
        |> ignore

    /// Validates a request, and says what it would take.
    static member Preview(request: Request, content: Func<string, byte[]>) : Preview =
        let instances = Work.Resolve(request, content)
        let seen, valid = Forecast.validate request instances Work.Now 2.0

        let total =
            if seen = instances.Count then
                valid
            else
                int64 (float valid / float seen * float instances.Count)

        Preview(total, instances.Count - total, (seen = instances.Count), Forecast.estimate request instances 256)

    /// How many times as long this machine takes as the reference core, by a short trial.
    static member MeasurePace() : float = Kernels.Pace.measure ()

    /// The computation behind a valid request.
    static member Open(request: Request, content: Func<string, byte[]>) : IWork =
        JobWork(request, Work.Resolve(request, content), Work.Now)
