module Sidelobe.Core.Tests.BoundedCacheTests

open System
open Xunit
open Sidelobe.Core.Kernels

[<Fact>]
let ``A value that ran out of memory is built again, and then kept`` () =
    let builds = ref 0

    let build (key: int) =
        builds.Value <- builds.Value + 1
        if builds.Value = 1 then raise (OutOfMemoryException()) else 2 * key

    let cache = BoundedCache<int, int>(100L, (fun _ -> 1L), build)
    Assert.Throws<OutOfMemoryException>(fun () -> cache.Get 4 |> ignore) |> ignore
    Assert.Equal((8, 8, 2), (cache.Get 4, cache.Get 4, builds.Value))
