namespace Sidelobe.Core

open System

/// The memory that this process may use. No plan or finding depends on it: work that does not fit is refused.
[<AbstractClass; Sealed>]
type MemoryCap =
    /// The machine's memory, or less under a container's limit or `DOTNET_GCHeapHardLimit`.
    static member val Bytes: int64 = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes

    /// The size of a cache that would like this much. It saves only time, so it must not crowd out the work itself.
    static member internal ForCache(wanted: int64) : int64 = min wanted (MemoryCap.Bytes / 16L)

    /// The fault of work that holds about this much at once. The size that it names leaves room for the runtime and
    /// for garbage, and is above the cap even where the estimate was too low.
    static member TooLittle(held: int64) : InsufficientMemoryException =
        let needed = (max held MemoryCap.Bytes >>> 20) * 3L / 2L + 64L

        InsufficientMemoryException
            $"it needs about {needed} MiB of memory, and this process may use {MemoryCap.Bytes >>> 20} MiB"

    /// The fault of work for which there is no estimate.
    static member TooLittle() : InsufficientMemoryException =
        InsufficientMemoryException
            $"it needs more than the {MemoryCap.Bytes >>> 20} MiB of memory that this process may use"

    /// The lack of memory behind a fault, if any. Threads and initializers wrap theirs, and several can fail at once.
    static member Lack(fault: exn) : OutOfMemoryException | null =
        match fault, fault.InnerException with
        | :? OutOfMemoryException as lack, _ -> lack
        | _, null -> null
        | _, inner -> MemoryCap.Lack inner

    /// Runs the work, and gives a lack of memory in it the size that `held` estimates.
    static member Explain(held: Func<int64>, work: Func<'T>) : 'T =
        let isUnexplained (fault: exn) =
            match MemoryCap.Lack fault with
            | null
            | :? InsufficientMemoryException -> false
            | _ -> true

        try
            work.Invoke()
        with fault when isUnexplained fault ->
            raise (MemoryCap.TooLittle(held.Invoke()))

    /// The same for work that holds a few complex copies of some entries, and their spectra.
    static member internal ExplainSpectra(entries: int64, work: unit -> 'T) : 'T =
        MemoryCap.Explain((fun () -> 256L * entries), Func<'T> work)
