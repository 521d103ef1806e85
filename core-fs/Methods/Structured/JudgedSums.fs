namespace Sidelobe.Core.Methods

open System
open System.Collections.Concurrent
open System.Runtime.InteropServices
open System.Threading

/// Compares sums by their lists of exponents.
[<Sealed>]
type private SameExponents() =
    interface Collections.Generic.IEqualityComparer<int64[]> with
        member _.Equals(a, b) =
            ReadOnlySpan<int64>(a).SequenceEqual(ReadOnlySpan<int64> b)

        member _.GetHashCode(exponents) =
            let mutable hash = HashCode()
            hash.AddBytes(MemoryMarshal.AsBytes(ReadOnlySpan<int64>(exponents, 0, min exponents.Length 24)))
            hash.ToHashCode()

/// Judges each sum once for all threads, while the sums fit in `room` bytes.
[<Sealed>]
type internal JudgedSums<'Verdict>(room: int64, judge: int64[] -> 'Verdict) =
    let judged = ConcurrentDictionary<int64[], Lazy<'Verdict>>(SameExponents())
    let mutable taken = 0L

    /// The bytes that a remembered sum of so many terms takes.
    static member BytesOf(terms: int) : int64 = 8L * int64 terms + 192L

    /// The verdict, or none if the sum is new and the room is full. The caller may reuse `key`.
    member _.TryJudge(key: int64[]) : 'Verdict voption =
        let mutable known = Unchecked.defaultof<Lazy<'Verdict>>

        if judged.TryGetValue(key, &known) then
            ValueSome known.Value
        elif Volatile.Read &taken >= room then
            ValueNone
        else
            let copy = Array.copy key
            let mine = lazy (judge copy)
            let shared = judged.GetOrAdd(copy, mine)

            if obj.ReferenceEquals(shared, mine) then
                Interlocked.Add(&taken, JudgedSums<'Verdict>.BytesOf(key.Length - 1)) |> ignore

            ValueSome shared.Value
