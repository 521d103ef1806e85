/// Short ways to write searches.
module Sidelobe.Core.Tests.Searching

open Sidelobe.Core
open Sidelobe.Core.Jobs
open Sidelobe.Core.Search

let request (words: string) (claims: string list) (goals: string list) =
    Request(
        Subject("search", words.Split ' '),
        Kind = RequestKind.Search,
        Claims = Array.ofList claims,
        Minimize = Array.ofList goals
    )

let counting (request: Request) =
    request.Count <- true
    request

let rounds (count: int) (request: Request) =
    request.Rounds <- string count
    request

let from (words: string) (request: Request) =
    request.From <- Members.subject words
    request

let run (request: Request) : Record = Seq.exactlyOne (Verifier.Run request)

let internal question (request: Request) : SearchQuestion =
    (SearchQuestion.ofRequest request (fun _ -> [||])).Item 0L
    |> Result.defaultWith failwith

let internal judge (request: Request) : Judge =
    Judge(SearchQuestion.forEngines (question request))
