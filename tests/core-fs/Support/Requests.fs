/// Short ways to write requests.
module Sidelobe.Core.Tests.Requests

open Sidelobe.Core

let verify (words: string) (claims: string list) =
    Request(Members.subject words, Claims = Array.ofList claims)

let analyze (words: string) (zone: string) =
    let request = verify words []
    request.Analyze <- true
    request.Zone <- zone
    request

let records (request: Request) = List.ofSeq (Verifier.Run request)

/// A record's line without the time it took.
let line (record: Record) =
    let copy = RecordJson.Parse(RecordJson.Write record)
    copy.Seconds <- 0.0
    RecordJson.Write copy
