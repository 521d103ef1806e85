module Sidelobe.Core.Tests.InquiryTests

open System.Threading
open Xunit
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods

[<Theory>]
[<InlineData 1L>]
[<InlineData 2L>]
[<InlineData 37L>]
let ``Every shard of a pass is run, on one thread or on all`` (shards: int64) =
    let pass: Pass =
        { Method = "count"
          Evidence = Proof
          Shards = shards
          Seconds = 0.0
          Bytes = 0L
          Run = fun shard _ -> { Finding.empty with Parts = Map [ shard, [||] ] } }

    for finding in [ Sets.run pass; Inquiry.run CancellationToken.None (Inquiry.ofPass pass) ] do
        Assert.Equal<int64>([ 0L .. shards - 1L ], finding.Parts.Keys)
