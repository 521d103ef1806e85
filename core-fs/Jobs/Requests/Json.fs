namespace Sidelobe.Core

open System
open System.Buffers
open System.Text
open System.Text.Encodings.Web
open System.Text.Json
open System.Text.Json.Nodes

/// Each thread's buffer for JSON, which is out while a text is being written.
[<AbstractClass; Sealed>]
type private JsonBuffer() =
    [<ThreadStatic; DefaultValue>]
    static val mutable private spare: ArrayBufferWriter<byte> | null

    static member Take() : ArrayBufferWriter<byte> =
        match JsonBuffer.spare with
        | null -> ArrayBufferWriter<byte> 1024
        | buffer ->
            JsonBuffer.spare <- null
            buffer

    static member Return(buffer: ArrayBufferWriter<byte>) : unit =
        if buffer.Capacity <= 65536 then
            buffer.ResetWrittenCount()
            JsonBuffer.spare <- buffer

/// Reading and writing JSON without reflection, which would cost a tenth of a second at every start.
[<RequireQualifiedAccess>]
module internal Json =
    let write (body: Utf8JsonWriter -> unit) : string =
        let buffer = JsonBuffer.Take()

        using
            (new Utf8JsonWriter(buffer, JsonWriterOptions(Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping)))
            body

        let text = Encoding.UTF8.GetString buffer.WrittenSpan
        JsonBuffer.Return buffer
        text

    /// Parses the text and hands its root to `body`. Any fault of syntax or type becomes bad input.
    let read (what: string) (json: string) (body: JsonElement -> 'a) : 'a =
        try
            use document =
                JsonDocument.Parse(json, JsonDocumentOptions(AllowDuplicateProperties = false))

            body document.RootElement
        with
        | :? JsonException as error -> badInput $"not a {what}: invalid JSON ({error.Message})"
        | :? InvalidOperationException
        | :? FormatException -> badInput $"not a {what}: a field has the wrong type or range"

    let tryField (parent: JsonElement) (name: string) : JsonElement option =
        match parent.TryGetProperty name with
        | true, value when value.ValueKind <> JsonValueKind.Null -> Some value
        | _ -> None

    let field (parent: JsonElement) (name: string) : JsonElement =
        match tryField parent name with
        | Some value -> value
        | None -> badInput $"the field \"{name}\" is missing"

    let asText (value: JsonElement) : string =
        match value.GetString() with
        | null -> raise (FormatException())
        | text -> text

    let text (parent: JsonElement) (name: string) : string = asText (field parent name)

    let optionalText (parent: JsonElement) (name: string) : string | null =
        tryField parent name |> Option.map asText |> Option.toObj

    let items (read: JsonElement -> 'a) (array: JsonElement) : 'a[] =
        [| for item in array.EnumerateArray() -> read item |]

    let words (parent: JsonElement) (name: string) : string[] = items asText (field parent name)

    let flag (parent: JsonElement) (name: string) : bool =
        tryField parent name |> Option.exists _.GetBoolean()

    let int (parent: JsonElement) (name: string) : int = (field parent name).GetInt32()

    let float (parent: JsonElement) (name: string) : float = (field parent name).GetDouble()

    let nullable (parent: JsonElement) (name: string) (read: JsonElement -> 'a) : Nullable<'a> =
        tryField parent name |> Option.map read |> Option.toNullable

    let choice<'e when 'e: enum<int>> (parent: JsonElement) (name: string) : 'e =
        let value = int parent name

        if Enum.IsDefined(typeof<'e>, value) then
            LanguagePrimitives.EnumOfValue value
        else
            badInput $"the field \"{name}\" has the unknown value {value}"

    /// The member of an enumeration that has this name in lower case.
    let named<'e when 'e: (new: unit -> 'e) and 'e: struct and 'e :> Enum> (what: string) (word: string) : 'e =
        match
            Enum.GetValues<'e>()
            |> Array.tryFind (fun value -> (string value).ToLowerInvariant() = word)
        with
        | Some value -> value
        | None -> badInput $"this version of Sidelobe does not know the {what} '{word}'"

    /// Refuses an object with any other field, since to skip one would be to answer another question.
    let onlyFields (what: string) (known: string list) (parent: JsonElement) : unit =
        for property in parent.EnumerateObject() do
            if not (List.contains property.Name known) then
                badInput $"this version of Sidelobe does not know the field \"{property.Name}\" of a {what}"

    let ofText (value: string | null) : JsonNode | null = JsonValue.Create value

    let ofWords (values: string[]) : JsonNode = JsonArray(Array.map ofText values)
