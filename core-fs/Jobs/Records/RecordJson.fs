namespace Sidelobe.Core

open System
open System.Collections.Generic
open System.Globalization
open System.Text.Json

/// Records as single lines of JSON.
[<AbstractClass; Sealed>]
type RecordJson =
    /// A whole number keeps its ".0", so that a script sees one type in a column.
    static member private Real(json: Utf8JsonWriter, name: string, value: float) : unit =
        let text = value.ToString("R", CultureInfo.InvariantCulture)
        json.WritePropertyName name
        json.WriteRawValue(if text.AsSpan().IndexOfAny('.', 'E') >= 0 then text else text + ".0")

    static member Write(record: Record) : string =
        Json.write (fun json ->
            let text (name: string) (value: string) = json.WriteString(name, value)
            let whole (name: string) (value: int) = json.WriteNumber(name, value)
            let real (name: string) (value: float) = RecordJson.Real(json, name, value)

            let some (write: 'a -> unit) (value: Nullable<'a>) =
                if value.HasValue then
                    write value.Value

            let nested (name: string) (body: unit -> unit) =
                json.WriteStartObject name
                body ()
                json.WriteEndObject()

            let numbers (name: string) (values: int64 seq) =
                json.WriteStartArray name
                values |> Seq.iter json.WriteNumberValue
                json.WriteEndArray()

            let bound (name: string) (value: RecordBound | null) =
                match value with
                | null -> ()
                | value ->
                    nested name (fun () ->
                        text "name" value.Name
                        real "value" value.Value
                        real "ratio" value.Ratio)

            json.WriteStartObject()
            text "id" record.Id
            text "job" record.Job
            text "subject" record.Subject
            text "input" record.Input

            nested "parameters" (fun () ->
                for p in record.Parameters do
                    if p.IsVector then
                        numbers p.Name p.Values
                    else
                        json.WriteNumber(p.Name, p.Values[0]))

            whole "length" record.Length
            whole "size" record.Size

            if record.Alphabet.HasValue then
                whole "alphabet" record.Alphabet.Value
            else
                json.WriteNull "alphabet"

            some (whole "codeSize") record.CodeSize

            if record.Labels.Count > 0 then
                nested "labels" (fun () -> record.Labels |> Seq.iter (fun l -> text (string l.Key) l.Value))

            some (fun deviation -> nested "snapped" (fun () -> real "deviation" deviation)) record.SnapDeviation
            some (real "scale") record.Scale
            text "claim" record.Claim
            text "property" record.Property

            if record.Zone.Count > 0 then
                numbers "zone" (Seq.map int64 record.Zone)

            for name, side in [ "delays", record.Delays; "dopplers", record.Dopplers ] do
                for ranges in Option.toList (Option.ofObj side) do
                    json.WriteStartArray name

                    for range in ranges do
                        json.WriteStartArray()
                        range |> Seq.iter json.WriteNumberValue
                        json.WriteEndArray()

                    json.WriteEndArray()

            for name, sides in [ "mainlobe", record.Mainlobe; "shape", record.Shape; "pair", record.Pair ] do
                if sides.Count > 0 then
                    numbers name (Seq.map int64 sides)

            if record.DopplerSteps <> 1 then
                whole "dopplerSteps" record.DopplerSteps

            text "verdict" record.Verdict

            if record.DoubleChecked then
                json.WriteBoolean("doubleChecked", true)

            if record.Vacuous then
                json.WriteBoolean("vacuous", true)

            if record.ZeroRows.Count > 0 then
                numbers "zeroRows" (Seq.map int64 record.ZeroRows)

            text "evidence" record.Evidence
            some (whole "bits") record.Bits
            some (real "tolerance") record.Tolerance
            text "method" record.Method
            record.Cause |> Option.ofObj |> Option.iter (text "cause")
            some (real "peak") record.Peak

            match record.Witness with
            | null -> ()
            | w ->
                nested "witness" (fun () ->
                    if w.Bin.HasValue || w.IsRow then
                        whole "row" w.I
                        some (whole "bin") w.Bin
                    elif w.Column.HasValue then
                        whole "code" w.I
                        whole "column" w.Column.Value
                    else
                        whole "i" w.I
                        whole "j" w.J
                        whole "delay" w.Delay
                        some (whole "delay2") w.Delay2
                        whole "doppler" w.Doppler
                        some (whole "offset") w.Offset

                    real "magnitude" w.Magnitude)

            bound "bound" record.Bound
            bound "quotedBound" record.QuotedBound
            bound "conjecture" record.Conjecture

            if record.Figures.Count > 0 then
                nested "figures" (fun () -> record.Figures |> Seq.iter (fun f -> real f.Key f.Value))

            let distribution (name: string) (counts: IReadOnlyList<KeyValuePair<string, int64>>) =
                if counts.Count > 0 then
                    nested name (fun () -> counts |> Seq.iter (fun d -> json.WriteNumber(d.Key, d.Value)))

            distribution "distribution" record.Distribution
            distribution "autoDistribution" record.AutoDistribution
            distribution "crossDistribution" record.CrossDistribution

            if record.Notes.Count > 0 then
                json.WriteStartArray "notes"
                record.Notes |> Seq.iter json.WriteStringValue
                json.WriteEndArray()

            record.Search |> Option.ofObj |> Option.iter (RecordSearchJson.write json)

            match record.Recipe with
            | null -> ()
            | recipe ->
                json.WritePropertyName "recipe"
                json.WriteRawValue(recipe.ToJson())

            if record.IsOld then
                json.WriteBoolean("old", true)

            json.WriteBoolean("cached", record.Cached)
            real "seconds" record.Seconds
            text "version" record.Version
            json.WriteEndObject())

    /// Reads one line. Anything that is not a record is bad input.
    static member Parse(line: string) : Record =
        let parameter (p: JsonProperty) =
            if p.Value.ValueKind = JsonValueKind.Array then
                RecordParameter(p.Name, Json.items _.GetInt64() p.Value, true)
            else
                RecordParameter(p.Name, [| p.Value.GetInt64() |], false)

        let witness (e: JsonElement) =
            let w =
                RecordWitness(Bin = Json.nullable e "bin" _.GetInt32(), Magnitude = Json.float e "magnitude")

            w.Column <- Json.nullable e "column" _.GetInt32()

            if w.Bin.HasValue || (Json.tryField e "row").IsSome then
                w.IsRow <- not w.Bin.HasValue
                w.I <- Json.int e "row"
                w.J <- w.I
            elif w.Column.HasValue then
                w.I <- Json.int e "code"
                w.J <- w.I
            else
                w.Offset <- Json.nullable e "offset" _.GetInt32()
                w.Delay2 <- Json.nullable e "delay2" _.GetInt32()
                w.I <- Json.int e "i"
                w.J <- Json.int e "j"
                w.Delay <- Json.int e "delay"
                w.Doppler <- Json.int e "doppler"

            w

        let bound (e: JsonElement) =
            RecordBound(Json.text e "name", Json.float e "value", Json.float e "ratio")

        let pairs (read: JsonElement -> 'a) (e: JsonElement) =
            [| for p in e.EnumerateObject() -> KeyValuePair(p.Name, read p.Value) |]

        let two (e: JsonElement) : IReadOnlyList<int> =
            match Json.items _.GetInt32() e with
            | [| _; _ |] as both -> both
            | _ -> raise (FormatException())

        let labels (e: JsonElement) =
            let found = SortedDictionary()

            for KeyValue(row, label) in pairs Json.asText e do
                match Int32.TryParse(row, NumberStyles.None, CultureInfo.InvariantCulture) with
                | true, n -> found[n] <- label
                | _ -> raise (FormatException())

            found

        Json.read "record" line (fun e ->
            // A record lacks most of the fields that it could have, and JsonElement searches all to find each absent.
            let present = Dictionary<string, JsonElement> 32

            for p in e.EnumerateObject() do
                if p.Value.ValueKind <> JsonValueKind.Null then
                    present[p.Name] <- p.Value

            let inline optional (name: string) (set: JsonElement -> unit) =
                match present.TryGetValue name with
                | true, value -> set value
                | _ -> ()

            let field (name: string) =
                match present.TryGetValue name with
                | true, value -> value
                | _ -> Json.field e name

            let r = Record()
            r.Id <- Json.asText (field "id")
            r.Job <- Json.asText (field "job")
            r.Subject <- Json.asText (field "subject")
            r.Input <- Json.asText (field "input")
            r.Parameters <- [| for p in (field "parameters").EnumerateObject() -> parameter p |]
            r.Length <- (field "length").GetInt32()
            r.Size <- (field "size").GetInt32()
            optional "alphabet" (fun v -> r.Alphabet <- v.GetInt32())
            optional "codeSize" (fun v -> r.CodeSize <- v.GetInt32())
            optional "labels" (fun v -> r.Labels <- labels v)
            optional "snapped" (fun v -> r.SnapDeviation <- Json.float v "deviation")
            optional "scale" (fun v -> r.Scale <- v.GetDouble())
            optional "doubleChecked" (fun v -> r.DoubleChecked <- v.GetBoolean())
            optional "vacuous" (fun v -> r.Vacuous <- v.GetBoolean())
            optional "zeroRows" (fun v -> r.ZeroRows <- Json.items _.GetInt32() v)
            r.Claim <- Json.asText (field "claim")
            r.Property <- Json.asText (field "property")
            optional "zone" (fun v -> r.Zone <- Json.items _.GetInt32() v)
            optional "delays" (fun v -> r.Delays <- Json.items two v)
            optional "dopplers" (fun v -> r.Dopplers <- Json.items two v)
            optional "mainlobe" (fun v -> r.Mainlobe <- two v)
            optional "shape" (fun v -> r.Shape <- two v)
            optional "pair" (fun v -> r.Pair <- two v)
            optional "dopplerSteps" (fun v -> r.DopplerSteps <- v.GetInt32())
            r.Verdict <- Json.asText (field "verdict")
            r.Evidence <- Json.asText (field "evidence")
            optional "bits" (fun v -> r.Bits <- v.GetInt32())
            optional "tolerance" (fun v -> r.Tolerance <- v.GetDouble())
            r.Method <- Json.asText (field "method")
            optional "cause" (fun v -> r.Cause <- Json.asText v)
            optional "peak" (fun v -> r.Peak <- v.GetDouble())
            optional "witness" (fun v -> r.Witness <- witness v)
            optional "bound" (fun v -> r.Bound <- bound v)
            optional "conjecture" (fun v -> r.Conjecture <- bound v)
            optional "figures" (fun v -> r.Figures <- pairs _.GetDouble() v)
            optional "distribution" (fun v -> r.Distribution <- pairs _.GetInt64() v)
            optional "quotedBound" (fun v -> r.QuotedBound <- bound v)
            optional "autoDistribution" (fun v -> r.AutoDistribution <- pairs _.GetInt64() v)
            optional "crossDistribution" (fun v -> r.CrossDistribution <- pairs _.GetInt64() v)
            optional "notes" (fun v -> r.Notes <- Json.items Json.asText v)
            optional "recipe" (fun v -> r.Recipe <- Request.Parse(v.GetRawText()))
            r.Search <- RecordSearchJson.read present.ContainsKey e
            optional "old" (fun v -> r.IsOld <- v.GetBoolean())
            optional "cached" (fun v -> r.Cached <- v.GetBoolean())
            r.Seconds <- (field "seconds").GetDouble()
            r.Version <- Json.asText (field "version")
            r)
