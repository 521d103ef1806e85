namespace Sidelobe.Core.Methods

open System
open System.Runtime.ExceptionServices
open System.Threading
open System.Threading.Tasks

[<RequireQualifiedAccess>]
module internal Threads =
    /// Runs the tasks 0 .. count - 1 on up to this many threads. The first fault is raised as itself, not wrapped.
    let each (threads: int) (cancel: CancellationToken) (count: int64) (run: int64 -> unit) : unit =
        if count = 1L then
            run 0L
        else
            let options =
                ParallelOptions(CancellationToken = cancel, MaxDegreeOfParallelism = max 1 threads)

            try
                Parallel.For(0L, count, options, run) |> ignore
            with :? AggregateException as errors ->
                ExceptionDispatchInfo.Throw errors.InnerExceptions[0]
