namespace Sidelobe.Core

open System
open System.Collections.Generic
open Sidelobe.Core.Sequences
open Sidelobe.Core.Jobs

[<AbstractClass; Sealed>]
type RecordCommand =
    static member SubjectWords(record: Record) : string[] =
        ArgumentNullException.ThrowIfNull record
        let arguments = List.ofArray (Recipe.parameterWords record.Parameters)

        Recipe.words record.Subject arguments (Option.ofObj record.Recipe)
        |> Array.ofList

    static member Words(record: Record) : string[] =
        ArgumentNullException.ThrowIfNull record

        match Option.ofObj record.Search, Option.ofObj record.Recipe with
        | Some search, Some recipe ->
            let request = Request.Parse(recipe.ToJson())

            if search.Rounds.HasValue then
                request.Seconds <- null
                request.Rounds <- string search.Rounds.Value

            RecordCommand.Words request
        | _ -> RecordCommand.VerifyWords record

    static member private VerifyWords(record: Record) : string[] =
        [| "verify"
           yield! RecordCommand.SubjectWords record
           "--claim"
           record.Claim
           if record.DopplerSteps > 1 then
               "--doppler-steps"
               string record.DopplerSteps
           for option, sides in
               [ "--mainlobe", record.Mainlobe
                 "--shape", record.Shape
                 "--pair", record.Pair ] do
               if
                   sides.Count > 0
                   && not (Array.contains option (RecordCommand.SubjectWords record))
               then
                   yield! [ option; String.Join(",", sides) ] |]

    static member Words(request: Request) : string[] =
        ArgumentNullException.ThrowIfNull request

        let named = Recipe.ofRequest request

        // The subject of a search is the word `search` itself.
        [| if request.Kind <> RequestKind.Search then
               RequestOption.commandOf request.Kind
           yield! named
           for claim in request.Claims do
               yield! [ "--claim"; claim ]
           if request.Analyze then
               yield! Recipe.given "--zone" (Option.ofObj request.Zone)

               if request.Complementary then
                   "--complementary"

               if request.Wrap = Wrap.Odd then
                   "--odd"
               elif request.Wrap = Wrap.Aperiodic && not request.Complementary then
                   "--aperiodic"
           if request.DopplerSteps > 1 then
               yield! [ "--doppler-steps"; string request.DopplerSteps ]
           yield! Recipe.options false request
           if request.Quick then
               "--quick"
           if request.KeepRefuted then
               yield! [ "--keep"; "refuted" ] |]

    static member Join(words: IEnumerable<string>) : string =
        ArgumentNullException.ThrowIfNull words
        Recipe.join words

    static member Line(record: Record) : string =
        "sidelobe " + Recipe.join (RecordCommand.Words record)

    static member Line(request: Request) : string =
        "sidelobe " + Recipe.join (RecordCommand.Words request)
