namespace Sidelobe.Core

open System
open System.Text.Json
open System.Text.Json.Nodes

/// How a file's floats became exact: each lay within `Deviation` of `Scale` times the root of unity that stands for it.
[<Sealed>]
type Snap(scale: float, scaleError: float, deviation: float) =
    do
        if
            not (
                scale > 0.0
                && scaleError >= 0.0
                && deviation >= 0.0
                && Double.IsFinite(scale + scaleError + deviation)
            )
        then
            badInput $"snapping has a positive scale and errors of 0 or more, got {scale}, {scaleError} and {deviation}"

    /// The magnitude of the file's entries. The set has magnitude 1.
    member _.Scale: float = scale

    /// How far the true scale can be from `Scale`, at the file's precision.
    member _.ScaleError: float = scaleError

    member _.Deviation: float = deviation

    /// The snapping, or for a set that had none, one that changes nothing.
    static member internal OrNone(snap: Snap option) : Snap =
        snap |> Option.defaultWith (fun () -> Snap(1.0, 0.0, 0.0))

    member internal _.ToJson() : JsonNode =
        let json = JsonObject()
        json["scale"] <- JsonValue.Create scale
        json["scaleError"] <- JsonValue.Create scaleError
        json["deviation"] <- JsonValue.Create deviation
        json

    static member internal Read(e: JsonElement) : Snap =
        Snap(Json.float e "scale", Json.float e "scaleError", Json.float e "deviation")
