namespace Sidelobe.Core.Jobs

open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Language

/// From a request to its instances. Nothing in a request is trusted.
[<RequireQualifiedAccess>]
module internal Subjects =
    /// How far from each end of a sweep a valid candidate is looked for in advance.
    [<Literal>]
    let private Probed = 20000L

    /// A sweep of up to this many candidates is searched to its end for a valid one, which takes under a minute.
    [<Literal>]
    let private MostSearched = 10000000L

    let private check (request: Request) : unit =
        Source.checkWords "claims" request.Claims

        Asking.checkSteps request

        if request.Wrap < Wrap.Periodic || request.Wrap > Wrap.Odd then
            badInput $"correlation is periodic, aperiodic or odd, got the kind {int request.Wrap}"

        if request.Analyze && request.Claims.Length > 0 then
            badInput $"an analysis measures and takes no claims, got {Wording.quote request.Claims[0]}"

    /// A definition's formula can fail at any entry, so a set of up to this many is computed in advance.
    [<Literal>]
    let private ProbedEntries = 65536L

    let private probeRows (set: SequenceSet) : unit =
        if int64 set.Size * int64 set.Length <= ProbedEntries then
            for n in 0 .. set.Size - 1 do
                SequenceSet.values set n |> ignore

    /// Builds the first and the last valid candidate, where a fault or a size past the limits is likeliest to show.
    let private probe (source: Source) (instances: Instances) : unit =
        let reach = min instances.Count Probed

        let isValid (index: int64) =
            let found = instances.Item index

            if source.Subject.Kind = SubjectKind.Definition then
                found |> Result.iter (fun instance -> probeRows instance.Set)

            Result.isOk found

        let startsValid = Seq.exists isValid (seq { 0L .. reach - 1L })

        let endsValid =
            seq { 1L .. reach - 1L } |> Seq.exists (fun i -> isValid (instances.Count - i))

        let isHopeless () =
            instances.Count > MostSearched
            && not (
                Instances.scattered instances.Count
                |> Seq.take (int Probed)
                |> Seq.exists isValid
            )

        match instances.Item 0L with
        | _ when startsValid || endsValid -> ()
        | Error rule when reach = instances.Count -> Shaped.noneValid source instances.Count rule
        | Error rule when isHopeless () ->
            badInput (
                $"{Wording.shorten source.Family.Name}: no valid candidate was found at the ends of the sweep or "
                + $"spread over its {instances.Count}; the first breaks this rule: {rule}. Start at a valid one, or "
                + $"sweep at most {MostSearched} to have each tried"
            )
        | _ -> ()

    let private instances (wantsClaims: bool) (request: Request) (content: string -> byte[]) : Source * Instances =
        check request
        let source, sets = Each.ofRequest request content
        let ask = Statements.ofRequest wantsClaims request source
        let isArray = not (isNull request.Shape) || source.Shape.Length > 0
        let filtered = Unequal.filtered request content source isArray

        let instance (shaped: Shaped) : Instance =
            let statements, survey = ask shaped

            { LazyInput = shaped.Input
              Identity = shaped.Identity
              Arguments = shaped.Member.Arguments
              LazyRecipe = shaped.Recipe
              Set = shaped.Member.Set
              Provenance = shaped.Provenance
              Split = shaped.Split
              Statements = statements
              Survey = survey }

        let item (index: int64) =
            if index < 0L || index >= sets.Count then
                invalidArg (nameof index) $"Expected 0 to {sets.Count - 1L}, got {index}."

            sets.Item index
            |> Result.bind (Unequal.allow request wantsClaims isArray)
            |> Result.bind filtered
            |> Result.map (fun shaped ->
                Wording.blaming (if sets.Count > 1L then shaped.Member.Arguments else []) (fun () -> instance shaped))

        let found: Instances =
            if sets.Count = 1L then
                let only = item 0L
                { Count = 1L; Item = fun index -> if index = 0L then only else item index }
            else
                { Count = sets.Count; Item = item }

        probe source found
        source, found

    /// The instances of a request, for any thread. `content` gives the bytes of an input by its hash.
    /// Only the ends of a sweep are tried here, so `Item` can still raise bad input, as for a zone that comes out
    /// fractional, and a long sweep can still turn out to have no valid candidate.
    let resolve (request: Request) (content: string -> byte[]) : Instances =
        snd (instances (not request.Analyze) request content)

    /// The valid instances in order, without their statements.
    let sets (request: Request) (content: string -> byte[]) : Instance seq =
        let source, found = instances false request content

        seq {
            let mutable isAnyValid = false

            for index in 0L .. found.Count - 1L do
                match found.Item index with
                | Ok instance ->
                    isAnyValid <- true
                    yield instance
                | Error _ -> ()

            match isAnyValid, found.Item 0L with
            | false, Error rule -> Shaped.noneValid source found.Count rule
            | _ -> ()
        }

    /// The request's one valid instance, without its statements. A sweep is refused in these words.
    let only (refusal: string) (request: Request) (content: string -> byte[]) : Instance =
        match sets request content |> Seq.truncate 2 |> List.ofSeq with
        | [ instance ] -> instance
        | _ -> badInput refusal
