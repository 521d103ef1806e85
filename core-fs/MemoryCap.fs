namespace Sidelobe.Core

open System

/// The memory that this process may use. No plan or finding depends on it: work that does not fit is refused.
[<AbstractClass; Sealed>]
type MemoryCap =
    /// The machine's memory, or less under a container's limit or `DOTNET_GCHeapHardLimit`.
    static member val Bytes: int64 = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes

    /// The fault of work that holds about this much at once. The size that it names leaves room for the runtime and
    /// for garbage, and is above the cap even where the estimate was too low.
    static member TooLittle(held: int64) : InsufficientMemoryException =
        let needed = (max held MemoryCap.Bytes >>> 20) * 3L / 2L + 64L

        InsufficientMemoryException
            $"it needs about {needed} MiB of memory, and this process may use {MemoryCap.Bytes >>> 20} MiB"

    /// Runs the work, and gives a lack of memory in it the size that `held` estimates.
    static member Explain(held: Func<int64>, work: Func<'T>) : 'T =
        try
            work.Invoke()
        with :? OutOfMemoryException as fault when not (fault :? InsufficientMemoryException) ->
            raise (MemoryCap.TooLittle(held.Invoke()))
