namespace Sidelobe.Core.Jobs

open System
open System.Globalization
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Language

/// One way to cut a set into parts.
[<NoComparison; NoEquality>]
type private Cut =
    {
        Noun: string
        /// The parameters that name a part.
        Names: string list
        /// How many parts a set has, or why it has none.
        Count: SequenceSet -> Result<int64, string>
        /// The values of the parameters for each part, in order.
        Item: SequenceSet -> int64 -> int list
        /// The rows of the part that the values name, if the set has it.
        Rows: SequenceSet -> int list -> int[] option
    }

/// `--each`, the last step of reshaping: each row, pair or code of a set becomes a set. Arguments such as `row=3`
/// choose one part, which is how a record names its own.
[<RequireQualifiedAccess>]
module internal Each =
    let private row: Cut =
        { Noun = "row"
          Names = [ "row" ]
          Count = fun set -> Ok(int64 set.Size)
          Item = fun _ n -> [ int n ]
          Rows = fun set chosen -> if chosen[0] < set.Size then Some [| chosen[0] |] else None }

    /// The pairs i < j, in dictionary order.
    let private pair: Cut =
        let before (size: int) (i: int) =
            int64 i * (2L * int64 size - int64 i - 1L) / 2L

        let rec first (size: int) (n: int64) (low: int) (high: int) =
            let middle = (low + high + 1) / 2

            if low = high then low
            elif before size middle <= n then first size n middle high
            else first size n low (middle - 1)

        { Noun = "pair"
          Names = [ "i"; "j" ]
          Count =
            fun set ->
                if set.Size > 1 then
                    Ok(before set.Size set.Size)
                else
                    Error "--each pair needs two rows, got 1"
          Item =
            fun set n ->
                let i = first set.Size n 0 (set.Size - 2)
                [ i; i + 1 + int (n - before set.Size i) ]
          Rows =
            fun set chosen ->
                if chosen[0] <> chosen[1] && List.max chosen < set.Size then
                    Some(Array.ofList chosen)
                else
                    None }

    let private code: Cut =
        let count (set: SequenceSet) =
            match set.CodeSize with
            | Some m -> Ok(int64 (set.Size / m))
            | None -> Error "--each code needs a set of codes: give --code-size M, the rows in each"

        { Noun = "code"
          Names = [ "code" ]
          Count = count
          Item = fun _ n -> [ int n ]
          Rows =
            fun set chosen ->
                set.CodeSize
                |> Option.filter (fun m -> chosen[0] < set.Size / m)
                |> Option.map (fun m -> Array.init m (fun k -> chosen[0] * m + k)) }

    let private cutOf (noun: string) : Cut =
        [ row; pair; code ]
        |> List.tryFind (fun cut -> cut.Noun = noun)
        |> Option.defaultWith (fun () -> badInput $"--each must be row, pair or code, got {Wording.quote noun}")

    /// The part that the arguments choose, if they do, and the other arguments.
    let private choice (cut: Cut) (arguments: string[]) : int list option * string[] =
        let gives (name: string) (word: string) =
            word.StartsWith(name + "=", StringComparison.Ordinal)

        let own, others =
            arguments
            |> Array.partition (fun word -> cut.Names |> List.exists (fun name -> gives name word))

        let value (name: string) =
            match own |> Array.filter (gives name) with
            | [| word |] ->
                match
                    Int32.TryParse(word.Substring(name.Length + 1), NumberStyles.None, CultureInfo.InvariantCulture)
                with
                | true, n -> n
                | _ ->
                    badInput
                        $"{name} chooses one {cut.Noun} by its number, got {Wording.quote word}; --take keeps several"
            | _ -> badInput $"""to choose one {cut.Noun}, give {String.Join(" and ", cut.Names)} once"""

        (if own.Length = 0 then None else Some(List.map value cut.Names)), others

    let private part (cut: Cut) (chosen: int list) (whole: Shaped) : Result<Shaped, string> =
        let added = List.zip cut.Names (chosen |> List.map (int64 >> Scalar))
        let words = Wording.arguments added
        let named = String.Join(" ", words)

        match cut.Rows whole.Member.Set chosen with
        | None -> Error $"--each: a set of {whole.Member.Set.Size} rows has no {cut.Noun} with {named}"
        | Some rows ->
            let kept = Shaped.select rows.Length (Array.get rows) whole

            // A witness numbers the rows of the part, so their labels say which rows of the whole they are.
            let label (n: int) =
                kept.Provenance.Label n
                |> Option.orElse (if rows.Length > 1 then Some $"row {rows[n]}" else None)

            let recipe (outer: Request) =
                let subject =
                    Source.withArguments (Array.append outer.Subject.Arguments (Array.ofList words)) outer.Subject

                Shaped.reshaping outer subject

            Ok
                { kept with
                    Member = { kept.Member with Arguments = kept.Member.Arguments @ added }
                    Identity = $"{whole.Identity} | each {named}"
                    Provenance = { kept.Provenance with Label = label }
                    Recipe = whole.Recipe |> Option.map (fun outer -> lazy (recipe outer.Value))
                    Split = None }

    /// Every part of every set. A candidate that breaks a rule, or has no parts, counts as one that is not valid.
    let private parts (cut: Cut) (sets: Candidates<Shaped>) : Candidates<Shaped> =
        if sets.Count > Shaped.MostJoined then
            badInput $"--each can cut at most {Shaped.MostJoined} candidates of a sweep, got {sets.Count}"

        // The parts of a set come one after another, and share the tables that its rows are made from.
        let latest = ref (0L, sets.Item 0L)

        let counted (index: int64) =
            let at, known = latest.Value
            let found = if at = index then known else sets.Item index
            latest.Value <- (index, found)

            found
            |> Result.bind (fun whole -> cut.Count whole.Member.Set |> Result.map (fun n -> whole, n))

        let next (start: int64) (index: int64) =
            let count = counted index |> Result.map snd |> Result.defaultValue 1L

            if count > Int64.MaxValue / 2L - start then
                badInput $"--each {cut.Noun} makes more than 2^62 sets of this sweep"

            start + count

        let starts = Array.scan next 0L [| 0L .. sets.Count - 1L |]

        { Count = Array.last starts
          Item =
            fun index ->
                let at = Ranges.locate starts index

                counted (int64 at)
                |> Result.bind (fun (whole, _) -> part cut (cut.Item whole.Member.Set (index - starts[at])) whole) }

    let private isRagged (subject: Subject) (content: string -> byte[]) : bool =
        not (isNull (box subject))
        && subject.Kind = SubjectKind.File
        && Ragged.recognises (Source.inputOf subject content)

    /// The request's subject, and its sets.
    let ofRequest (request: Request) (content: string -> byte[]) : Source * Candidates<Shaped> =
        let isReshaped =
            request.AsSet
            || request.CodeSize.HasValue
            || not (isNull request.Take && isNull request.With)

        if
            request.With
            |> Option.ofObj
            |> Option.exists (fun other -> isRagged other content)
        then
            badInput "--with needs rows of one length, and those of its file differ"

        match Option.ofObj request.Each |> Option.map cutOf with
        // Rows that differ in length are never one set: their source sweeps over them.
        | cut when isRagged request.Subject content ->
            if isReshaped || not (cut |> Option.exists (fun cut -> cut.Noun = row.Noun)) then
                badInput "rows that differ in length take --each row and no other reshaping; row=0..3 chooses some"

            Shaped.ofRequest request content
        | None -> Shaped.ofRequest request content
        | Some cut ->
            Source.check request.Subject
            let chosen, others = choice cut request.Subject.Arguments
            let subject = Source.withArguments others request.Subject
            subject.Labels <- request.Subject.Labels
            let source, sets = Shaped.ofRequest (Shaped.reshaping request subject) content

            for parameter in source.Family.Parameters do
                if List.contains parameter.Name cut.Names then
                    badInput
                        $"--each {cut.Noun} names its parts by {parameter.Name}, which is a parameter here: rename it"

            match chosen with
            | Some one -> source, { sets with Item = sets.Item >> Result.bind (part cut one) }
            | None -> source, parts cut sets
