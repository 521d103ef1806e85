namespace Sidelobe.Core.Jobs

open System
open System.Collections.Generic
open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods
open Sidelobe.Core.Language

/// Turns verdicts into records.
[<RequireQualifiedAccess>]
module internal Records =
    /// The version of results. It is part of every key, so raising it hides all that users have stored. That is
    /// only for a change in what records mean; see also `Plan.Version` and the revision of a family.
    [<Literal>]
    let Version = "0.1.1"

    /// 128 bits of the hash of some texts and the version.
    let key (parts: string list) : string =
        let hash = TextHash.Start().Add(Version).Add ":"

        for part in parts do
            hash.Add(part.Length).Add(":").Add part |> ignore

        hash.Finish 16

    /// The claim's main lobe, unless it is the origin alone.
    let private mainlobe (claim: Assertion) : (int * int) option =
        match claim.Zone with
        | Some { Mainlobe = 1, 1 }
        | None -> None
        | Some zone -> Some zone.Mainlobe

    /// The key of one claim about one set. What the text leaves unsaid goes by the names of its options.
    let claimKey (instance: Instance) (claim: Assertion) : string =
        let option (name: string) (sides: (int * int) option) (rest: string list) =
            match sides with
            | Some(first, second) -> $"{name} {first},{second}" :: rest
            | None -> rest

        let steps = claim.Zone |> Option.fold (fun _ zone -> zone.Region.Steps) 1

        let options =
            option "pair" claim.Pair []
            |> option "shape" (claim.Zone |> Option.bind _.Shape)
            |> option "mainlobe" (mainlobe claim)

        key (instance.Identity :: claim.Text :: string steps :: options)

    /// Says which subject a record is about. A cached record may have come from another name for the same set.
    let attribute (subject: string) (instance: Instance) (claim: Assertion) (record: Record) : unit =
        record.Subject <- subject
        record.Input <- instance.Input
        record.Parameters <- Recipe.parameters instance.Arguments
        record.Recipe <- Option.toObj instance.Recipe
        Attribution.qualify instance claim record

    let private ofBound (bound: Bound option) : RecordBound | null =
        bound
        |> Option.map (fun b -> RecordBound(b.Name, Rounding.nineDigits b.Value, Rounding.nineDigits b.Ratio))
        |> Option.toObj

    let witness (claim: Assertion) ({ Cell = cell; Magnitude = magnitude }: Witness) : RecordWitness =
        let witness = RecordWitness(I = cell.I, J = cell.I, Magnitude = magnitude)

        match claim.Witness with
        | WitnessKind.Bin -> witness.Bin <- cell.Doppler
        | WitnessKind.Row -> witness.IsRow <- true
        | WitnessKind.Column -> witness.Column <- cell.J
        | WitnessKind.Cell ->
            witness.J <- cell.J
            witness.Delay <- cell.Delay

            match claim.Zone with
            | Some { Shape = Some _ } -> witness.Delay2 <- cell.Doppler
            | Some { IsHamming = true } -> witness.Offset <- cell.Doppler
            | _ -> witness.Doppler <- cell.Doppler

        witness

    let private describeZone (record: Record) (claim: Assertion) (zone: Zone) : unit =
        let two (first: int, second: int) : IReadOnlyList<int> = [| first; second |]

        let option (sides: (int * int) option) : IReadOnlyList<int> =
            sides |> Option.fold (fun _ sides -> two sides) [||]

        record.Zone <- [| zone.Region.Delays; zone.Region.Dopplers |]
        record.DopplerSteps <- zone.Region.Steps
        record.Mainlobe <- option (mainlobe claim)
        record.Shape <- option zone.Shape
        record.Pair <- option claim.Pair

        if not (Shifts.isPlain zone.Delays) then
            record.Delays <- zone.Delays |> Seq.map two |> Array.ofSeq

        if not (Shifts.isPlain zone.Seconds) then
            record.Dopplers <- zone.Seconds |> Seq.map two |> Array.ofSeq

    let private addBounds (record: Record) (set: SequenceSet) (zone: Zone) (condition: CellCondition) : unit =
        if record.Peak.HasValue then
            record.Bound <- ofBound (ZoneBounds.forPeak set zone record.Peak.Value)
            record.QuotedBound <- ofBound (ZoneBounds.quotedForPeak set zone record.Peak.Value)
        elif condition.IsVanishes && record.Ruling = RecordRuling.Holds then
            record.Bound <- ofBound (Zone.tryBox zone |> Option.bind (Bounds.forZero set))
            record.QuotedBound <- ofBound (ZoneBounds.quotedForZero set zone)
            record.Conjecture <- ofBound (Zone.tryBox zone |> Option.bind (Bounds.conjectured set))

    /// A record without its subject or id.
    let make (set: SequenceSet) (claim: Assertion) (verdict: Verdict) : Record =
        let record =
            Record(
                Length = set.Length,
                Size = set.Size,
                Claim = claim.Text,
                Property = claim.Property,
                Version = Version
            )

        record.Alphabet <- Option.toNullable (SequenceSet.alphabet set)
        record.CodeSize <- Option.toNullable set.CodeSize
        record.Method <- verdict.Method
        record.Witness <- verdict.Witness |> Option.map (witness claim) |> Option.toObj

        match claim.Measure with
        | Measure.Nothing -> ()
        | Measure.Peak -> record.Peak <- Option.toNullable verdict.Peak
        | Measure.Figure name ->
            record.Figures <- [| for value in Option.toList verdict.Peak -> KeyValuePair(name, value) |]

        match verdict.Evidence with
        | Proof -> record.Strength <- RecordStrength.Proof
        | Probable bits ->
            record.Strength <- RecordStrength.Probable
            record.Bits <- bits
        | Numeric radius ->
            record.Strength <- RecordStrength.Numeric
            record.Tolerance <- Rounding.nineDigits radius

        match verdict.Ruling with
        | Holds -> record.Ruling <- RecordRuling.Holds
        | Refuted -> record.Ruling <- RecordRuling.Refuted
        | Undecided cause ->
            record.Ruling <- RecordRuling.Undecided
            record.Strength <- RecordStrength.None
            record.Cause <- cause

        Option.iter (describeZone record claim) claim.Zone

        if claim.IsOnlyConditions then
            for zone, condition in claim.Conditions do
                addBounds record set zone condition

        record
