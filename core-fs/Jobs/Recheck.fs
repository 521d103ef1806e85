namespace Sidelobe.Core.Jobs

open System.Threading
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods

/// Holds somebody's record against a fresh computation. The result is the strength and a description of the test that
/// it passed, or the first thing that differs.
[<RequireQualifiedAccess>]
module internal Recheck =
    let private same (field: string) (recorded: 'a) (actual: 'a) : Result<unit, string> =
        let show (value: 'a) =
            match box value with
            | null -> "absent"
            | value -> if string value = "" then "absent" else string value

        if recorded = actual then
            Ok()
        else
            Error $"{field} is recorded as {show recorded} but is {show actual}"

    let private all (checks: (unit -> Result<unit, string>) list) : Result<unit, string> =
        checks |> List.fold (fun outcome check -> Result.bind check outcome) (Ok())

    let private parameterWords (parameters: RecordParameter seq) : string[] =
        [| for p in parameters -> p.Name + "=" + p.Text |]

    let private rebuild (record: Record) (content: string -> byte[]) : Result<Instance, string> =
        let request =
            match record.Recipe with
            | null -> Request(Subject(record.Subject, parameterWords record.Parameters))
            | recipe -> Request.Parse(recipe.ToJson())

        request.Analyze <- false
        request.Claims <- [| record.Claim |]
        request.DopplerSteps <- record.DopplerSteps

        try
            let instances = Subjects.resolve request content

            same "the subject" record.Subject request.Subject.Name
            |> Result.bind (fun () -> if instances.Count = 1L then instances.Item 0L else Error "it names a sweep")
        with :? BadInputException as fault ->
            Error fault.Message
        |> Result.mapError (fun cause -> $"its set and claim cannot be rebuilt: {cause}")

    let private witnessText (witness: RecordWitness | null) : string =
        match witness with
        | null -> ""
        | w when w.Bin.HasValue -> $"row {w.I}, bin {w.Bin.Value}, magnitude {w.Magnitude}"
        | w -> $"({w.I}, {w.J}; {w.Delay}, {w.Doppler}) with magnitude {w.Magnitude}"

    let private boundText (bound: RecordBound | null) : string =
        match bound with
        | null -> ""
        | bound -> $"{bound.Name} {bound.Value} with ratio {bound.Ratio}"

    /// What the record's own verdict implies for its other fields.
    let private describes (record: Record) (instance: Instance) (statement: Statement) : Result<unit, string> =
        let region = Records.regionOf statement.Claim

        let verdict =
            { Ruling = (if record.Verdict = "holds" then Holds else Refuted)
              Evidence = Proof
              Method = record.Method
              Peak = Option.ofNullable record.Peak
              Witness = None }

        let actual =
            Records.make instance.Set (statement.Property, statement.Text) region verdict

        let key = Records.claimKey instance statement.Text region

        let words (parameters: RecordParameter seq) =
            parameterWords parameters |> Array.sort |> String.concat " "

        let isCurrent = record.Version = Records.Version

        all
            [ fun () -> same "the length" record.Length actual.Length
              fun () -> same "the size" record.Size actual.Size
              fun () -> same "the alphabet" record.Alphabet actual.Alphabet
              fun () -> same "the code size" record.CodeSize actual.CodeSize
              fun () -> same "the parameters" (words record.Parameters) (words (Recipe.parameters instance.Arguments))
              fun () -> same "the hash of the input" record.Input instance.Input
              fun () -> same "the claim" record.Claim actual.Claim
              fun () -> same "the property" record.Property actual.Property
              fun () -> same "the zone" (List.ofSeq record.Zone) (List.ofSeq actual.Zone)
              fun () -> same "the Doppler steps" record.DopplerSteps actual.DopplerSteps
              // Ids and the choice of bounds belong to one version of the mathematics.
              if isCurrent then
                  fun () ->
                      if record.Id.StartsWith(key.Substring(0, 24)) then
                          Ok()
                      else
                          Error "the id is not that of this set and claim, so one of them was changed"

                  fun () -> same "the bound" (boundText record.Bound) (boundText actual.Bound)
                  fun () -> same "the conjectured bound" (boundText record.Conjecture) (boundText actual.Conjecture) ]

    let private liesIn (set: SequenceSet) (claim: Claim) (w: RecordWitness) (cell: Cell) : bool =
        let inRegion (region: Region) =
            let within (size: int) (x: int) = x > -size && x < size

            not w.Bin.HasValue
            && min w.I w.J >= 0
            && max w.I w.J < Region.members set region
            && within region.Delays w.Delay
            && within region.Dopplers w.Doppler
            && Region.contains region cell

        match claim with
        | Zero region
        | Peak(region, _) -> inRegion region
        | Distinct -> inRegion { Region.periodic set.Length 1 with Pairs = Cross }
        | _ ->
            w.Bin.HasValue
            && w.I >= 0
            && w.I < set.Size
            && cell.Doppler >= 0
            && cell.Doppler < set.Length

    /// The slack that a record's evidence allows its magnitudes.
    let private isNear (record: Record) (recorded: float) (actual: float) : bool =
        recorded = actual
        || (record.Evidence = "numeric"
            && abs (recorded - actual)
               <= min (record.Tolerance.GetValueOrDefault()) (1e-3 * float record.Length))

    let private witnessStands (record: Record) (set: SequenceSet) (claim: Claim) : Result<unit, string> =
        match record.Witness with
        | null ->
            if record.Verdict = "refuted" then
                Error "it is refuted without a witness"
            else
                Ok()
        | w ->
            let cell =
                { I = w.I
                  J = w.J
                  Delay = w.Delay
                  Doppler = w.Bin.GetValueOrDefault w.Doppler }

            if not (liesIn set claim w cell) then
                Error $"the witness {witnessText w} lies outside the claim"
            elif claim.IsPeak && record.Peak <> System.Nullable w.Magnitude then
                Error $"the peak is recorded as {record.Peak} but its witness has magnitude {w.Magnitude}"
            elif not (SequenceSet.isExact set) then
                Ok()
            else
                let breaks, magnitude = SecondOpinion.atWitness set claim cell

                if not (isNear record w.Magnitude magnitude) then
                    Error $"the witness is recorded as {witnessText w} but its magnitude is {magnitude}"
                else
                    same "the verdict of its witness" record.Verdict (if breaks then "refuted" else "holds")

    let private agrees
        (record: Record)
        (instance: Instance)
        (statement: Statement)
        (verdict: Verdict)
        : Result<unit, string> =
        let names = statement.Property, statement.Text

        let actual =
            Records.make instance.Set names (Records.regionOf statement.Claim) verdict

        let isExact = SequenceSet.isExact instance.Set
        // A numeric test of exact input can miss a tiny cell, and a numeric record can rank its cells otherwise.
        let isComparable =
            not isExact || (record.Evidence <> "numeric" && actual.Evidence <> "numeric")

        all
            [ if record.Verdict = "holds" || isComparable then
                  fun () -> same "the verdict" record.Verdict actual.Verdict
              if
                  not (
                      record.Peak.HasValue
                      && actual.Peak.HasValue
                      && isExact
                      && isNear record record.Peak.Value actual.Peak.Value
                  )
              then
                  fun () -> same "the peak" record.Peak actual.Peak
              if isComparable then
                  fun () -> same "the witness" (witnessText record.Witness) (witnessText actual.Witness)
              if not isExact then
                  fun () -> same "the evidence" record.Evidence actual.Evidence ]

    let private retest
        (record: Record, instance: Instance, statement: Statement)
        (opinion: Opinion)
        : Result<string * string, string> =
        let cells (count: int) =
            if count = 0 then "" else $", and {count} random cells by the definition"

        match opinion with
        | Independent verdict ->
            agrees record instance statement verdict
            |> Result.map (fun () ->
                match verdict.Evidence with
                | Proof -> "proof", $"proved again by {verdict.Method}"
                | _ when record.Verdict = "refuted" -> "proof", "the witness was summed by the definition"
                | Probable bits ->
                    "probable", $"screened with new random points; a false claim passes with chance 2^-{bits}"
                | Numeric radius -> "numeric", $"tested in floating point to within {radius:g3}")
        | Repeated(verdict, count) ->
            agrees record instance statement verdict
            |> Result.map (fun () ->
                "repeated", $"no other route is affordable: ran {verdict.Method} again{cells count}")
        | Sampled(finding, count) ->
            match Option.orElse finding.First finding.Excess, finding.Peak with
            | Some _, _ when record.Verdict = "holds" ->
                Error "the verdict is recorded as holds but a cell breaks the claim"
            | _, Some w when
                w.Magnitude > record.Peak.GetValueOrDefault()
                && not (isNear record record.Peak.Value w.Magnitude)
                ->
                Error $"the peak is recorded as {record.Peak} but a cell has magnitude {w.Magnitude}"
            | _ -> Ok("sampled", $"too large to decide again: checked its fields, any witness{cells count}")

    let record
        (record: Record)
        (content: string -> byte[])
        (seconds: float)
        (cancel: CancellationToken)
        : Result<string * string, string> =
        match record.Verdict, record.Evidence with
        | "undecided", "none" -> Ok("none", "undecided, so there is nothing to check")
        | "undecided", evidence -> Error $"the verdict is undecided, yet it has {evidence} evidence"
        | ("holds" | "refuted"), ("proof" | "probable" | "numeric") ->
            rebuild record content
            |> Result.bind (fun instance ->
                let set, statement = instance.Set, instance.Statements.Head

                all
                    [ fun () -> same "the presence of a peak" record.Peak.HasValue statement.Claim.IsPeak
                      fun () -> witnessStands record set statement.Claim
                      fun () -> describes record instance statement ]
                |> Result.bind (fun () ->
                    SecondOpinion.obtain set statement.Claim record.Method seconds cancel
                    |> retest (record, instance, statement)))
        | ("holds" | "refuted"), "none" -> Error $"the verdict is {record.Verdict}, yet it has no evidence"
        | verdict, evidence ->
            badInput $"not a record: \"{verdict}\" with \"{evidence}\" is no verdict with its evidence"
