namespace Sidelobe.Core

open System
open System.Collections.Generic
open System.Globalization
open System.Numerics
open System.Text.Json
open Sidelobe.Core.Sequences

/// What the record of a search adds. In JSON these are fields of the record itself; `docs/search.md` describes them.
[<Sealed>]
type RecordSearch() =
    let mutable found: SequenceData | null = null

    /// The set that was found.
    member _.Set
        with get (): SequenceData | null = found
        and set (value: SequenceData | null) = found <- value

    /// The goal's value for that set, as a JSON number: every digit of a whole one, and otherwise nine.
    member val Value: string | null = null with get, set

    /// Whether no better value is possible, which is true only if proved. Absent without a value.
    member val Optimal: Nullable<bool> = Nullable() with get, set

    /// Which rows of the pool the set consists of.
    member val Rows: IReadOnlyList<int> = [||] with get, set

    /// How many ordered sets qualify, or attain the optimum.
    member val Count: Nullable<BigInteger> = Nullable() with get, set

    /// How many of those differ by more than the `Symmetries`.
    member val Classes: Nullable<int64> = Nullable() with get, set

    member val Symmetries: IReadOnlyList<string> = [||] with get, set

    /// With `Rounds`, this repeats a heuristic search.
    member val Seed: Nullable<int64> = Nullable() with get, set

    member val Rounds: Nullable<int> = Nullable() with get, set

    /// One row of the set as people read it: signs for the alphabet 2, and otherwise exponents or values.
    member _.RowText(row: int) : string =
        match (nonNull found).Set with
        | { Entries = Polyphase(2, _) } as set -> String(SequenceSet.exponents set row |> Array.map (fun e -> "+-"[e]))
        | { Entries = Polyphase _ } as set -> String.Join(" ", SequenceSet.exponents set row)
        | set ->
            let entry (re: int64) (im: int64) =
                if im = 0L then
                    string re
                else
                    $"""{re}{if im < 0L then "-" else "+"}{abs im}i"""

            String.Join(" ", SequenceSet.gaussians set row ||> Array.map2 entry)

[<RequireQualifiedAccess>]
module internal RecordSearchJson =
    let private writeSet (json: Utf8JsonWriter) (set: SequenceSet) : unit =
        let rows (name: string) (write: int -> unit) =
            json.WriteStartArray name

            for n in 0 .. set.Size - 1 do
                json.WriteStartArray()
                write n
                json.WriteEndArray()

            json.WriteEndArray()

        let pair (re: int64) (im: int64) =
            json.WriteStartArray()
            json.WriteNumberValue re
            json.WriteNumberValue im
            json.WriteEndArray()

        json.WriteStartObject "set"

        match set.Entries with
        | Polyphase(order, _) ->
            json.WriteNumber("alphabet", order)
            rows "exponents" (SequenceSet.exponents set >> Array.iter json.WriteNumberValue)
        | Integer _ -> rows "values" (SequenceSet.gaussians set >> fst >> Array.iter json.WriteNumberValue)
        | _ -> rows "values" (fun n -> SequenceSet.gaussians set n ||> Array.iter2 pair)

        set.CodeSize |> Option.iter (fun size -> json.WriteNumber("codeSize", size))
        json.WriteEndObject()

    let private readSet (e: JsonElement) : SequenceSet =
        let rows (name: string) (read: JsonElement -> 'a) : 'a[][] =
            let found = Json.items (Json.items read) (Json.field e name)

            if
                found.Length = 0
                || found
                   |> Array.exists (fun row -> row.Length = 0 || row.Length <> found[0].Length)
            then
                raise (FormatException())

            found

        let set =
            match Json.tryField e "alphabet" with
            | Some alphabet ->
                let order, exponents = alphabet.GetInt32(), rows "exponents" _.GetInt32()

                if
                    order > Limits.Alphabet
                    || exponents |> Array.exists (Array.exists (fun x -> x < 0 || x >= order))
                then
                    raise (FormatException())

                SequenceSet.ofExponents order exponents
            | None when (rows "values" _.ValueKind).[0].[0] = JsonValueKind.Array ->
                rows "values" (fun entry ->
                    match Json.items _.GetInt64() entry with
                    | [| re; im |] -> re, im
                    | _ -> raise (FormatException()))
                |> SequenceSet.ofGaussians
            | None -> SequenceSet.ofIntegers (rows "values" _.GetInt64())

        { set with
            CodeSize = Json.nullable e "codeSize" _.GetInt32() |> Option.ofNullable }

    let write (json: Utf8JsonWriter) (search: RecordSearch) : unit =
        let number (name: string) (text: string) =
            json.WritePropertyName name
            json.WriteRawValue text

        let whole (name: string) (value: Nullable<'a>) =
            if value.HasValue then
                number name (string value.Value)

        search.Value |> Option.ofObj |> Option.iter (number "value")

        if search.Optimal.HasValue then
            json.WriteBoolean("optimal", search.Optimal.Value)

        whole "count" search.Count
        whole "classes" search.Classes

        if search.Classes.HasValue then
            json.WriteStartArray "symmetries"
            search.Symmetries |> Seq.iter json.WriteStringValue
            json.WriteEndArray()

        whole "seed" search.Seed
        whole "rounds" search.Rounds

        if search.Rows.Count > 0 then
            json.WriteStartArray "rows"
            search.Rows |> Seq.iter json.WriteNumberValue
            json.WriteEndArray()

        search.Set |> Option.ofObj |> Option.iter (fun data -> writeSet json data.Set)

    /// The fields of a search, if the record is one or has any of them. `has` says which fields it has.
    let read (has: string -> bool) (e: JsonElement) : RecordSearch | null =
        let optional (name: string) (set: JsonElement -> unit) = Json.tryField e name |> Option.iter set

        let names =
            [ "set"
              "value"
              "optimal"
              "count"
              "classes"
              "symmetries"
              "seed"
              "rounds"
              "rows" ]

        let number (value: JsonElement) =
            if value.ValueKind = JsonValueKind.Number then
                value.GetRawText()
            else
                raise (FormatException())

        if Json.text e "property" = "search" || names |> List.exists has then
            let search = RecordSearch()
            optional "set" (fun v -> search.Set <- SequenceData(readSet v))
            optional "value" (fun v -> search.Value <- number v)
            optional "rows" (fun v -> search.Rows <- Json.items _.GetInt32() v)
            optional "symmetries" (fun v -> search.Symmetries <- Json.items Json.asText v)
            search.Optimal <- Json.nullable e "optimal" _.GetBoolean()
            search.Count <- Json.nullable e "count" (fun v -> BigInteger.Parse(number v, CultureInfo.InvariantCulture))
            search.Classes <- Json.nullable e "classes" _.GetInt64()
            search.Seed <- Json.nullable e "seed" _.GetInt64()
            search.Rounds <- Json.nullable e "rounds" _.GetInt32()
            search
        else
            null
