namespace Sidelobe.Core.Jobs

open System
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Methods
open Sidelobe.Core.Language

/// Two subjects of different lengths, which zeros bring to one: `--with` for aperiodic sums, and `--filter`.
[<RequireQualifiedAccess>]
module internal Unequal =
    /// Only these claims mean the same with zeros after a row.
    let private isAperiodic (claim: string) : bool =
        [ "aperiodic-"; "complementary" ]
        |> List.exists (fun start -> claim.TrimStart().StartsWith(start, StringComparison.Ordinal))

    /// Refuses to ask of padded rows what the zeros would change.
    let allow (request: Request) (wantsClaims: bool) (isArray: bool) (shaped: Shaped) : Result<Shaped, string> =
        let claims () =
            if request.Claims.Length > 0 then
                List.ofArray request.Claims
            else
                shaped.Member.Claims

        let isMeaningful () =
            if wantsClaims then
                not (claims ()).IsEmpty && List.forall isAperiodic (claims ())
            else
                request.Wrap = Wrap.Aperiodic && not request.PeriodicComplementary

        match shaped.Lengths with
        | Some(first, second) when isArray || not (isMeaningful ()) ->
            let way =
                if wantsClaims then
                    "an aperiodic claim, such as 'aperiodic-cross-peak(L) <= 5',"
                else
                    "--aperiodic"

            Error $"--with needs two subjects of one length, got {first} and {second}; only {way} takes any two"
        | _ -> Ok shaped

    let private refuseWithFilter (request: Request) (isArray: bool) : unit =
        [ "--with", not (isNull request.With)
          "--odd", request.Wrap = Wrap.Odd
          "complementary sums", request.Complementary || request.PeriodicComplementary
          "--pair", not (isNull request.Pair)
          "--percentiles", not (isNull request.Percentiles)
          "a shape", isArray ]
        |> List.tryFind snd
        |> Option.iter (fun (name, _) -> badInput $"--filter measures one aperiodic output, and cannot go with {name}")

    /// The sequence and the filter as the two rows of a set, with zeros around them that put the main lobe at delay 0.
    let private lay (sequence: Shaped) (filter: Shaped) : Result<Shaped, string> =
        let own, taps = sequence.Member.Set, filter.Member.Set

        if own.Size <> 1 then
            Error $"--filter measures one sequence, got {own.Size}; add --each row, or choose one with --take"
        elif own.Length + taps.Length > Mismatch.MostEntries then
            badInput $"--filter takes {Mismatch.MostEntries} entries in all, got {own.Length} and {taps.Length}"
        else
            match Mismatch.mainlobe (SequenceSet.values own 0) (SequenceSet.values taps 0) with
            | _, 0.0 -> Error "--filter has no output to measure: the sequence or the filter is all zeros"
            | delay, _ ->
                let starts = [| max delay 0; max -delay 0 |]
                let length = max (starts[0] + own.Length) (starts[1] + taps.Length)

                let set, provenance, scales =
                    Provenance.join
                        (fun part -> Padding.place starts[part] length)
                        ({ own with CodeSize = None }, sequence.Provenance)
                        (taps, { filter.Provenance with Label = fun _ -> Some "filter" })

                Ok
                    { sequence with
                        Member = { sequence.Member with Set = set; Claims = []; Named = [] }
                        Provenance = provenance
                        Identity = $"{sequence.Identity} | filter {filter.Identity} at {delay}{scales}"
                        Split = Some 1 }

    /// The step that follows all other reshaping. Without `--filter` it changes nothing.
    let filtered
        (request: Request)
        (content: string -> byte[])
        (source: Source)
        (isArray: bool)
        : Shaped -> Result<Shaped, string> =
        match request.Filter with
        | null -> Ok
        | subject ->
            refuseWithFilter request isArray
            let taps, sets = Each.ofRequest (Request(subject, AsSet = true)) content
            let filter = sets.Item 0L |> Result.defaultWith (Shaped.noneValid taps 1L)

            if filter.Member.Set.Size <> 1 then
                badInput $"--filter takes one row of taps, got {filter.Member.Set.Size} rows"

            fun (shaped: Shaped) ->
                let recipe =
                    match shaped.Recipe with
                    | Some(Lazy known) -> Shaped.reshaping known known.Subject
                    | None ->
                        Request(
                            Source.withArguments
                                (Array.ofList (Wording.arguments shaped.Member.Arguments))
                                source.Subject
                        )

                recipe.Filter <- Source.withArguments subject.Arguments subject
                lay { shaped with Recipe = Some(lazy recipe) } filter

    /// Padded rows are measured aperiodically, and a filter by its output outside the main lobe.
    let survey (request: Request) (shaped: Shaped) (asked: Survey) : Survey =
        let zone =
            { asked.Zone with Region = { asked.Zone.Region with Wrap = Wrap.Aperiodic } }

        if not (isNull request.Filter) then
            let sidelobes =
                Shifts.ofRanges [ for first, last in zone.Delays -> max first (fst zone.Mainlobe), last ]

            if sidelobes.IsEmpty && request.Analyze then
                badInput "the filter's output has no delay in the zone and outside the main lobe"

            { asked with
                Zone = Zone.withShifts sidelobes zone.Seconds zone |> Zone.withPairs (Between 1) }
        elif shaped.Lengths.IsSome then
            { asked with Zone = zone }
        else
            asked
