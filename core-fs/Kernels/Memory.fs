namespace Sidelobe.Core.Kernels

open System
open System.Buffers
open System.Collections.Concurrent
open System.Numerics
open System.Runtime.InteropServices
open System.Threading
open Sidelobe.Core

module private CacheLine =
    [<Literal>]
    let Bytes = 64

    let align (address: nativeint) : nativeint =
        (address + nativeint (Bytes - 1)) &&& ~~~(nativeint (Bytes - 1))

/// Aligned memory that stays in place for as long as this object is alive.
[<Sealed>]
type internal Table(bytes: int) =
    let memory = GC.AllocateUninitializedArray<byte>(bytes + CacheLine.Bytes, true)

    member _.Start: nativeint =
        CacheLine.align (Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0))

/// Aligned working memory, not cleared. It is pooled, since fresh pages cost more than a transform over them.
[<Sealed>]
type internal Scratch(bytes: int64) =
    let memory =
        ArrayPool<byte>.Shared.Rent(Checked.int (bytes + int64 CacheLine.Bytes))

    let handle = GCHandle.Alloc(memory, GCHandleType.Pinned)

    /// The bytes that such memory really takes: the pool rounds up to a power of two.
    static member Held(bytes: int64) : int64 =
        int64 (BitOperations.RoundUpToPowerOf2(uint64 bytes + uint64 CacheLine.Bytes))

    member val Start: nativeint = CacheLine.align (handle.AddrOfPinnedObject())

    interface IDisposable with
        member _.Dispose() =
            handle.Free()
            ArrayPool<byte>.Shared.Return memory

/// Values that are built once for each key, and all forgotten when they outgrow the budget, which a cap on memory
/// lowers.
[<Sealed>]
type internal BoundedCache<'Key, 'Value when 'Key: not null>
    (budgetBytes: int64, bytes: 'Key -> int64, build: 'Key -> 'Value) =
    let entries = ConcurrentDictionary<'Key, Lazy<'Value>>()
    let budget = MemoryCap.ForCache budgetBytes
    let mutable held = 0L

    member _.Get(key: 'Key) : 'Value =
        match entries.TryGetValue key with
        | true, entry -> entry.Value
        | _ ->
            if Interlocked.Add(&held, bytes key) > budget then
                entries.Clear()
                Volatile.Write(&held, bytes key)

            try
                entries.GetOrAdd(key, lazy (build key)).Value
            with _ ->
                // A lazy value keeps its fault, and one lack of memory would then fail every later job.
                entries.TryRemove key |> ignore
                reraise ()
