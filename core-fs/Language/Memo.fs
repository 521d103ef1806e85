namespace Sidelobe.Core.Language

open System.Collections.Concurrent

[<RequireQualifiedAccess>]
module internal Memo =
    /// The function, remembering up to this many results and then starting again. Any thread may call it.
    let bounded<'k, 'v when 'k: equality and 'k: not null> (capacity: int) (compute: 'k -> 'v) : 'k -> 'v =
        let known = ConcurrentDictionary<'k, 'v>(HashIdentity.Structural)

        fun key ->
            match known.TryGetValue key with
            | true, result -> result
            | _ ->
                if known.Count >= capacity then
                    known.Clear()

                known.GetOrAdd(key, compute key)
