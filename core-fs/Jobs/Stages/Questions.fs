namespace Sidelobe.Core.Jobs

open System
open System.Collections.Generic
open System.Globalization
open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods
open Sidelobe.Core.Language

/// How a question ends.
[<NoComparison; NoEquality>]
type internal Reply =
    /// The verdict on a claim, which needs no record if it is only to be counted.
    | Decided of Verdict
    | Measured of Record list

/// One thing that a request asks of one instance.
[<NoComparison; NoEquality>]
type internal Question =
    {
        /// The key under which the answer is stored.
        Key: string
        /// The keys under which a good enough answer may be found, the strongest first.
        Keys: string list
        /// What is asked, for people.
        Label: string
        Inquire: unit -> Inquiry<Reply>
        /// The record of a verdict. That of an analysis is early or undecided.
        RecordOf: Verdict -> Record
        /// Makes a stored record one about this instance.
        Attribute: Record -> unit
        /// Whether a stored record is the one that a run would give.
        Trusts: Record -> bool
    }

[<RequireQualifiedAccess>]
module internal Questions =
    let private effort (request: Request) (key: string) : Effort =
        { Quick = request.Quick
          Seed = UInt64.Parse(key.AsSpan(0, 16), NumberStyles.AllowHexSpecifier) }

    let private recordOf (request: Request) (instance: Instance) (claim: Assertion) (id: string) (verdict: Verdict) =
        let record = Records.make instance.Set claim verdict
        Records.attribute request.Subject.Name instance claim record
        record.Id <- id
        record

    let private verify (request: Request) (instance: Instance) (claim: Assertion) : Question =
        let key = Records.claimKey instance claim

        { Key = key
          Keys = [ key ]
          Label = claim.Text
          Inquire =
            fun () ->
                StoredWitness.inquire (effort request key) instance.Set claim
                |> Inquiry.map Decided
          RecordOf = recordOf request instance claim key
          Attribute = Records.attribute request.Subject.Name instance claim
          Trusts = StoredWitness.isFirst instance.Set claim }

    /// The limit with its text as `verify` would print it, so that one claim has one text.
    let private limitOf (ceiling: Ceiling) : string * Surd =
        let text = Analysis.limitText ceiling
        let at = Place.ofArgument "limit" text

        let value =
            Evaluator(Bindings.none).Value(Parser.Read(Scope.ofNames [], at, text, _.Expression()))

        Datum.text value, Datum.surd at value

    let private addFigures (figures: Figures) (record: Record) : unit =
        let pairs (named: (string * 'a) list) =
            named |> List.map KeyValuePair |> Array.ofList

        record.Figures <- pairs figures.Values
        record.Distribution <- pairs figures.Distribution
        record.AutoDistribution <- pairs figures.AutoDistribution
        record.CrossDistribution <- pairs figures.CrossDistribution
        record.Notes <- Array.ofList figures.Notes

    /// A quick measurement finds other claims than a full one, so the two are stored apart. The id of a measured
    /// record starts like that of its claim, which ties it to its set and text, and ends like its question's key.
    let private measure
        (request: Request)
        (instance: Instance)
        (survey: Survey)
        (find: Effort -> Inquiry<Analysis>)
        : Question =
        let set = instance.Set

        let claimOf (zone: Zone) (limit: (string * Surd) option) =
            survey.Pair
            |> Option.fold
                (fun claim pair -> PairClaim.narrow set pair claim)
                (ZoneClaim.measured set.Length zone limit)

        let asked = claimOf survey.Zone (Some("?", Surd.ofInteger 0I))

        let keyOf (quick: bool) =
            Records.key
                [ Records.claimKey instance asked
                  string quick
                  for share in survey.Percentiles do
                      $"percentile {share:G29}"
                  if survey.WantsAll then
                      "all figures" ]

        let key = keyOf request.Quick

        let record (found: Measurement) =
            let claim = claimOf found.Zone (Option.map limitOf found.Ceiling)
            let id = (Records.claimKey instance claim).Substring(0, 24) + key.Substring 24
            recordOf request instance claim id found.Verdict

        let records (analysis: Analysis) =
            let all = List.map record analysis.Measurements
            List.tryLast all |> Option.iter (addFigures analysis.Figures)
            Measured all

        { Key = key
          Keys = List.distinct [ keyOf false; key ]
          Label = asked.Text
          // Both kinds draw the same seed, so that they find the same zones.
          Inquire = fun () -> find (effort request (keyOf false)) |> Inquiry.map records
          RecordOf = recordOf request instance asked key
          Attribute = Records.attribute request.Subject.Name instance asked
          Trusts = fun _ -> true }

    /// What the request asks of the instance, in the order of its records.
    let ofInstance (request: Request) (instance: Instance) : Question[] =
        let set, survey = instance.Set, instance.Survey
        let group = survey.Zone.Region.Group

        [| if request.Analyze then
               measure request instance survey (fun effort -> Analysis.inquire effort set survey)

           for statement in instance.Statements do
               verify request instance statement

           match instance.Split with
           | Some split when
               isNull request.Filter
               && split % group = 0
               && split < set.Size
               && survey.Pair.IsNone
               ->
               let between = Zone.withPairs (Between(split / group)) survey.Zone

               measure
                   request
                   instance
                   { Zone = between; Pair = None; Percentiles = []; WantsAll = false }
                   (fun effort ->
                       Analysis.peak effort set between
                       |> Inquiry.map (fun peak -> { Measurements = Option.toList peak; Figures = Figures.none }))
           | _ -> () |]

    /// Whether stored records are strong enough to answer the request.
    let accepts (request: Request) (instance: Instance) (question: Question) (records: IReadOnlyList<Record>) : bool =
        let isEnough (record: Record) =
            record.Ruling <> RecordRuling.Undecided
            && (record.Strength = RecordStrength.Proof
                || request.Quick
                || not (SequenceSet.isExact instance.Set))

        records.Count > 0
        && Seq.forall isEnough records
        && Seq.forall question.Trusts records
