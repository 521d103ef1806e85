namespace Sidelobe.Core.Jobs

open System.Text.Json
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods

/// How far one question has come. Replaying the findings leads to the pass that is next.
type internal QuestionProgress = { Instance: int64; Slot: int; Findings: Finding list }

/// What a stage does.
type internal Plan =
    /// Each shard takes this many candidates of the sweep, and runs there each pass that is short enough.
    | Batches of size: int * inlineSeconds: float
    /// Each shard is one of the pass that follows the findings so far.
    | Passes of QuestionProgress

[<RequireQualifiedAccess>]
module internal Plan =
    /// The version of plans. Raise it with any change to which pass is chosen, how a pass is cut into shards, or what a
    /// finding holds. It names the cluster, and an unfinished job of an older version is planned again. Of all keys,
    /// only that of a heuristic search has it.
    [<Literal>]
    let Version = 3

/// Plans and findings as the text that the store keeps.
[<RequireQualifiedAccess>]
module internal Wire =
    let private writeFinding (json: Utf8JsonWriter) (finding: Finding) : unit =
        for name, witness in [ "peak", finding.Peak; "excess", finding.Excess; "first", finding.First ] do
            for { Cell = cell; Magnitude = magnitude } in Option.toList witness do
                json.WriteStartArray name
                [ cell.I; cell.J; cell.Delay; cell.Doppler ] |> List.iter json.WriteNumberValue
                json.WriteNumberValue magnitude
                json.WriteEndArray()

        json.WriteStartObject "parts"

        for part in finding.Parts do
            json.WriteStartArray(string part.Key)
            part.Value |> Array.iter json.WriteNumberValue
            json.WriteEndArray()

        json.WriteEndObject()
        json.WriteBoolean("unfit", finding.Unfit)
        finding.Failure |> Option.iter (fun cause -> json.WriteString("failure", cause))

    let private readFinding (e: JsonElement) : Finding =
        let witness (name: string) =
            Json.tryField e name
            |> Option.map (fun w ->
                let at (k: int) = w[k].GetInt32()

                { Cell = { I = at 0; J = at 1; Delay = at 2; Doppler = at 3 }
                  Magnitude = w[4].GetDouble() })

        { Peak = witness "peak"
          Excess = witness "excess"
          First = witness "first"
          Parts =
            Map
                [ for part in (Json.field e "parts").EnumerateObject() ->
                      int64 part.Name, Json.items _.GetInt64() part.Value ]
          Unfit = (Json.field e "unfit").GetBoolean()
          Failure = Json.tryField e "failure" |> Option.map Json.asText }

    let private inBraces (json: Utf8JsonWriter) (body: unit -> unit) : unit =
        json.WriteStartObject()
        body ()
        json.WriteEndObject()

    let ofFinding (finding: Finding) : string =
        Json.write (fun json -> inBraces json (fun () -> writeFinding json finding))

    let toFinding (text: string) : Finding = Json.read "finding" text readFinding

    let private writePlan (json: Utf8JsonWriter) (plan: Plan) : unit =
        match plan with
        | Batches(size, inlineSeconds) ->
            json.WriteNumber("batchSize", size)
            json.WriteNumber("inline", inlineSeconds)
        | Passes progress ->
            json.WriteNumber("instance", progress.Instance)
            json.WriteNumber("slot", progress.Slot)
            json.WriteStartArray "findings"

            progress.Findings
            |> List.iter (fun finding -> inBraces json (fun () -> writeFinding json finding))

            json.WriteEndArray()

    let ofPlan (plan: Plan) : string =
        Json.write (fun json -> inBraces json (fun () -> writePlan json plan))

    let private outline (pass: Pass) : string =
        $"{pass.Method} {pass.Shards} {pass.Bytes}"

    /// The plan of the pass that follows the findings so far, with a note of how the pass is cut.
    let ofPass (progress: QuestionProgress) (pass: Pass) : string =
        Json.write (fun json ->
            inBraces json (fun () ->
                writePlan json (Passes progress)
                json.WriteString("pass", outline pass)))

    /// Whether a pass is cut as the plan says. Shards of two different cuts could leave cells out between them.
    let describes (text: string) (pass: Pass) : bool =
        Json.read "plan" text (fun e -> Json.tryField e "pass" |> Option.map Json.asText = Some(outline pass))

    let toPlan (text: string) : Plan =
        Json.read "plan" text (fun e ->
            if (Json.tryField e "batchSize").IsSome then
                Batches(Json.int e "batchSize", Json.float e "inline")
            else
                Passes
                    { Instance = (Json.field e "instance").GetInt64()
                      Slot = Json.int e "slot"
                      Findings = Json.field e "findings" |> Json.items readFinding |> List.ofArray })
