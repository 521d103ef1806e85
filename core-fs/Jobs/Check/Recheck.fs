namespace Sidelobe.Core.Jobs

open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods
open Sidelobe.Core.Language
open Sidelobe.Core.Jobs.RecheckFields
open Sidelobe.Core.Jobs.RecheckWitness

/// A record beside the set and the claim that it names.
[<NoComparison; NoEquality>]
type internal Reopened =
    {
        Record: Record
        Set: SequenceSet
        Statement: Assertion
        /// Drawn for this check, so that a forger cannot know the random choices.
        Seed: uint64
        Budget: CheckBudget
    }

/// Holds somebody's record of a claim against a fresh computation. What a record says of its own making decides
/// nothing: its method only tells which route to try last, and its evidence only how much it asserts.
[<RequireQualifiedAccess>]
module internal Recheck =
    let private rebuild (record: Record) (content: string -> byte[]) : Result<Instance, string> =
        let request =
            match record.Recipe with
            | null -> Request(Subject(record.Subject, Recipe.parameterWords record.Parameters))
            | recipe -> Request.Parse(recipe.ToJson())

        request.Analyze <- false
        request.Claims <- [| record.Claim |]
        request.DopplerSteps <- record.DopplerSteps

        let option (sides: int seq) : string | null =
            if Seq.isEmpty sides then null else sidesText sides

        request.Mainlobe <- option record.Mainlobe
        request.Shape <- option record.Shape
        request.Pair <- option record.Pair

        try
            let instances = Subjects.resolve request content

            same "the subject" record.Subject request.Subject.Name
            |> Result.bind (fun () -> if instances.Count = 1L then instances.Item 0L else Error "it names a sweep")
        with :? BadInputException as fault ->
            Error fault.Message
        |> Result.mapError (fun cause -> $"its set and claim cannot be rebuilt: {cause}")

    let private unless (difference: Result<unit, string>) (onward: unit -> CheckOutcome) : CheckOutcome =
        match difference with
        | Ok() -> onward ()
        | Error difference -> Differs difference

    let private inquiry (isQuick: bool) (case: Reopened) : Inquiry<Verdict> =
        case.Statement.Inquire { Quick = isQuick; Seed = case.Seed } case.Set

    let private decide (isQuick: bool) (case: Reopened) : Result<Verdict, float> =
        CheckBudget.run (CheckBudget.stretched case.Budget) (inquiry isQuick case)

    /// A false claim that the record says holds. An honest quick run says so too where floating point cannot see the
    /// fault, and such a record is neither wrong nor to be confirmed.
    let private falselyHolds (case: Reopened) : CheckOutcome =
        let passesInFloats () =
            match decide true case with
            | Ok verdict -> verdict.Ruling = Holds
            | Error _ -> true

        if
            case.Record.Strength = RecordStrength.Numeric
            && SequenceSet.isExact case.Set
            && passesInFloats ()
        then
            NotChecked("none", "it can hold only to within a tolerance: exact arithmetic refutes the claim", None)
        else
            Differs "the verdict is recorded as holds but is refuted"

    let private against (case: Reopened) (verdict: Verdict) (onward: unit -> CheckOutcome) : CheckOutcome =
        match verdict.Ruling, case.Record.Ruling with
        | Undecided cause, _ -> NotChecked("none", $"the claim cannot be decided: {cause}", None)
        | Refuted, RecordRuling.Holds -> falselyHolds case
        | Holds, RecordRuling.Refuted -> Differs "the verdict is recorded as refuted but is holds"
        | _ -> unless (Agreement.withVerdict case.Record case.Set case.Statement verdict) onward

    /// Sums random cells by the definition, and goes on with words for them.
    let private sampled (case: Reopened) (onward: string -> CheckOutcome) : CheckOutcome =
        let claim = case.Statement

        let finding, count = claim.Sample case.Seed case.Set case.Budget.Seconds

        if
            case.Record.Ruling = RecordRuling.Holds
            && (finding.First.IsSome || finding.Excess.IsSome)
        then
            falselyHolds case
        else
            unless (Agreement.withCells case.Record case.Set claim finding) (fun () ->
                onward (if count = 0 then "" else $", and summed {count} random cells by the definition"))

    let private confirm (case: Reopened) (verdict: Verdict) : CheckOutcome =
        against case verdict (fun () ->
            match verdict.Evidence with
            | Probable bits ->
                Confirmed("probable", $"screened with new random points; a false claim passes with chance 2^-{bits}")
            | Numeric radius -> Confirmed("numeric", $"decided again in floating point, to within {radius:g3}")
            | Proof when verdict.Method <> case.Record.Method || verdict.Method = "screen" ->
                Confirmed("proof", $"proved again by {verdict.Method}")
            | Proof when verdict.Method = "empty-zone" -> Confirmed("proof", "the claim covers no cell")
            | Proof ->
                sampled case (fun cells ->
                    Confirmed("repeated", $"no other route is affordable: ran {verdict.Method} again{cells}")))

    /// No exact route is affordable; the cheapest would take `seconds`.
    let private settleForLess (case: Reopened) (seconds: float) : CheckOutcome =
        let record, isExact = case.Record, SequenceSet.isExact case.Set

        let byCells (seconds: float) =
            let needs = CheckBudget.covering seconds

            sampled case (fun cells ->
                match record.Ruling with
                | RecordRuling.Refuted when not case.Statement.IsRefutedByWitness || case.Statement.Measure.IsFigure ->
                    NotChecked("sampled", $"only read its fields and its witness{cells}", Some needs)
                | RecordRuling.Refuted when isExact && record.Peak.HasValue ->
                    NotChecked("sampled", "its witness refutes the claim, but its peak was not measured", Some needs)
                | RecordRuling.Refuted when isExact ->
                    Confirmed(
                        "witness",
                        $"its witness refutes the claim; --seconds {needs} would show it is the first"
                    )
                | _ -> NotChecked("sampled", $"only read its fields and any witness{cells}", Some needs))

        match
            (if isExact && record.Ruling = RecordRuling.Holds then
                 decide true case
             else
                 Error seconds)
        with
        | Ok verdict when record.Strength = RecordStrength.Numeric || not verdict.Evidence.IsNumeric ->
            confirm case verdict
        | Ok verdict -> against case verdict (fun () -> byCells seconds)
        | Error quick -> byCells (if record.Strength = RecordStrength.Numeric then quick else seconds)

    let private retest (case: Reopened) : CheckOutcome =
        let isRecorded (route: Inquiry<Verdict>) =
            Inquiry.forecast route
            |> List.exists (fun pass -> pass.Method = case.Record.Method && not pass.Evidence.IsProbable)

        let recorded, others =
            case.Statement.Routes case.Seed case.Set |> List.partition isRecorded

        let rec attempt (routes: Inquiry<Verdict> list) =
            match routes with
            | route :: rest ->
                match CheckBudget.run case.Budget route with
                | Ok { Ruling = Undecided _ }
                | Error _ -> attempt rest
                | Ok verdict when not verdict.Evidence.IsNumeric -> confirm case verdict
                // Floating point can contradict a record about an exact set, but not confirm it.
                | Ok { Ruling = Refuted } when case.Record.Ruling = RecordRuling.Holds -> falselyHolds case
                | Ok _ -> attempt rest
            | [] ->
                // A quick refutation of an exact set is a proof, and can cost far less.
                let quickly =
                    if case.Record.Ruling = RecordRuling.Refuted then
                        decide true case
                    else
                        Error 0.0

                match
                    (if quickly |> Result.exists _.Ruling.IsRefuted then
                         quickly
                     else
                         decide false case)
                with
                | Ok verdict -> confirm case verdict
                // A cheaper method than the recorded one may yet find the entries unfit.
                | Error seconds -> settleForLess case (List.max (seconds :: List.map Inquiry.seconds recorded))

        attempt others

    /// Measures the figures of an analysis again. Those of a quick run differ only where a peak is tiny.
    let private remeasure (case: Reopened) (strength: string) (detail: string) : CheckOutcome =
        let record, claim = case.Record, case.Statement

        let hasMore (fresh: Figures) =
            not fresh.Notes.IsEmpty
            && (record.Figures.Count > fresh.Values.Length
                || record.Distribution.Count > fresh.Distribution.Length)

        let percentiles =
            [ for figure in record.Figures do
                  match figure.Key.Split "-percentile-" with
                  | [| _; share |] -> yield! Asking.percentiles share
                  | _ -> () ]

        let rec measure (isQuick: bool) (survey: Survey) =
            let analysis =
                Analysis.inquire { Quick = isQuick; Seed = case.Seed } case.Set survey

            match CheckBudget.run (CheckBudget.stretched case.Budget) analysis with
            | Error seconds ->
                let needs = CheckBudget.covering (max seconds (Inquiry.seconds analysis))
                NotChecked("sampled", $"{detail}, but its figures were not measured again", Some needs)
            | Ok fresh ->
                match figuresMatch case.Record fresh.Figures with
                | Ok() -> Confirmed(strength, $"{detail}; its figures were measured again")
                | Error _ when isQuick -> measure false survey
                | Error _ when not survey.WantsAll && hasMore fresh.Figures ->
                    measure false { survey with WantsAll = true }
                | Error difference -> Differs difference

        let isFilterOutput (zone: Zone) =
            zone.Region.Pairs.IsBetween
            && zone.Region.Wrap = Wrap.Aperiodic
            && record.Recipe
               |> Option.ofObj
               |> Option.exists (fun recipe -> not (isNull recipe.Filter))

        match claim.Zone with
        | _ when
            not (hasFigures record)
            || (claim.Measure.IsFigure && not (hasDistribution record))
            ->
            Confirmed(strength, detail)
        | Some zone when
            record.Peak.HasValue
            && record.Ruling = RecordRuling.Holds
            && not zone.IsHamming
            && (zone.Region.Pairs.IsAll || claim.Pair.IsSome || isFilterOutput zone)
            ->
            measure
                true
                { Zone = zone
                  Pair = claim.Pair
                  Percentiles = List.distinct percentiles
                  WantsAll = false }
        | _ -> Differs "only a peak over all pairs that holds can come with figures"

    let private decided (record: Record) (instance: Instance) (budget: CheckBudget) : CheckOutcome =
        let case =
            { Record = record
              Set = instance.Set
              Statement = instance.Statements.Head
              Seed = uint64 (System.Random.Shared.NextInt64())
              // A witness confirms a refutation at any budget, so that of a small set is always shown to be the first.
              Budget =
                if record.Ruling = RecordRuling.Refuted then
                    { budget with Seconds = max budget.Seconds 0.01 }
                else
                    budget }

        let breaks =
            evidenceFits record case.Set (inquiry true case)
            |> Result.bind (fun () -> RecheckQualifiers.agree record instance case.Statement (inquiry true case))
            |> Result.bind (fun () -> witnessBreaks record case.Set case.Statement)

        match breaks, record.Ruling with
        | Error difference, _ -> Differs difference
        | Ok true, RecordRuling.Holds -> falselyHolds case
        | Ok false, RecordRuling.Refuted when SequenceSet.isExact case.Set && case.Statement.IsRefutedByWitness ->
            Differs "the verdict is recorded as refuted, but its witness does not break the claim"
        | Ok _, _ ->
            unless (describes record instance case.Statement) (fun () ->
                match retest case with
                | Confirmed(strength, detail) -> remeasure case strength detail
                | other -> other)

    let record (record: Record) (content: string -> byte[]) (budget: CheckBudget) : CheckOutcome =
        let refuse () =
            badInput $"not a record: \"{record.Verdict}\" with \"{record.Evidence}\" is no verdict with its evidence"

        match record.Ruling, record.Strength with
        | ruling, _ when RecordWords.Of ruling <> record.Verdict -> refuse ()
        | RecordRuling.Undecided, _ ->
            unless (isBlank record) (fun () -> NotChecked("none", "undecided, so there is nothing to confirm", None))
        | _, strength when RecordWords.Of strength <> record.Evidence -> refuse ()
        | _, RecordStrength.None -> Differs $"the verdict is {record.Verdict}, yet it has no evidence"
        | _ ->
            match rebuild record content with
            | Ok instance -> decided record instance budget
            | Error cause -> Differs cause
