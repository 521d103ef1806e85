namespace Sidelobe.Core

open System
open System.Collections.Generic
open System.Diagnostics
open System.Threading

/// Watches the steps that can be long although no shard counts them: reading a file, evaluating a row of a formula, and
/// uploading. A step costs next to nothing, since its words are made only when someone asks for them.
[<Sealed>]
type StepWatcher() =
    static let current = AsyncLocal<StepWatcher | null>()

    static let unwatched =
        { new IDisposable with
            member _.Dispose() = () }

    let steps = LinkedList<struct (int64 * Func<string>)>()

    member private _.Add(describe: Func<string>) : IDisposable =
        let step =
            lock steps (fun () -> steps.AddLast(struct (Stopwatch.GetTimestamp(), describe)))

        { new IDisposable with
            member _.Dispose() =
                lock steps (fun () -> steps.Remove step) }

    /// Opens a step until the result is disposed. `describe` says how far it has come, on the watcher's thread.
    static member Begin(describe: Func<string>) : IDisposable =
        match current.Value with
        | null -> unwatched
        | watcher -> watcher.Add describe

    /// A step that has done `count` of its `total`, such as "reading codes.bin, 45%".
    static member Describe(doing: string, count: int64, total: int64) : string =
        $"{doing}, {100L * Math.Clamp(count, 0L, total) / max 1L total}%%"

    /// Sees the steps of the calling flow of execution, and of all that it starts from here on.
    member this.Watch() : unit = current.Value <- this

    /// What the oldest open step is doing, if it has been open for that long; or else null.
    member _.Describe(least: TimeSpan) : string | null =
        // The lock keeps the step, and so whatever it describes, open.
        lock steps (fun () ->
            match steps.First with
            | null -> null
            | first ->
                let struct (began, describe) = first.Value
                if Stopwatch.GetElapsedTime began >= least then describe.Invoke() else null)
