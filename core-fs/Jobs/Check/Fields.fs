namespace Sidelobe.Core.Jobs

open System.Collections.Generic
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods
open Sidelobe.Core.Language

/// Checks of a record's fields against one another and against its set. Each gives the first thing that differs.
module internal RecheckFields =
    let same (field: string) (recorded: 'a) (actual: 'a) : Result<unit, string> =
        let show (value: 'a) =
            match box value with
            | null -> "absent"
            | value -> if string value = "" then "absent" else string value

        if recorded = actual then
            Ok()
        else
            Error $"{field} is recorded as {show recorded} but is {show actual}"

    let all (checks: (unit -> Result<unit, string>) list) : Result<unit, string> =
        checks |> List.fold (fun outcome check -> Result.bind check outcome) (Ok())

    let require (condition: bool) (difference: string) : Result<unit, string> =
        if condition then Ok() else Error difference

    let private boundText (bound: RecordBound | null) : string =
        match bound with
        | null -> ""
        | bound -> $"{bound.Name} {bound.Value} with ratio {bound.Ratio}"

    let sidesText (sides: int seq) : string = System.String.Join(",", sides)

    let private rangesText (ranges: IReadOnlyList<IReadOnlyList<int>> | null) : string =
        match ranges with
        | null -> ""
        | ranges -> "[" + (ranges |> Seq.map sidesText |> String.concat "; ") + "]"

    /// What the record's own verdict implies for its other fields.
    let describes (record: Record) (instance: Instance) (statement: Assertion) : Result<unit, string> =
        let verdict =
            { Ruling = (if record.Ruling = RecordRuling.Holds then Holds else Refuted)
              Evidence = Proof
              Method = record.Method
              Peak = Option.ofNullable record.Peak
              Witness = None }

        let actual = Records.make instance.Set statement verdict

        let key = Records.claimKey instance statement

        let words (parameters: RecordParameter seq) =
            Recipe.parameterWords parameters |> Array.sort |> String.concat " "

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
              fun () -> same "the delays" (rangesText record.Delays) (rangesText actual.Delays)
              fun () -> same "the Dopplers" (rangesText record.Dopplers) (rangesText actual.Dopplers)
              fun () -> same "the main lobe" (sidesText record.Mainlobe) (sidesText actual.Mainlobe)
              fun () -> same "the shape" (sidesText record.Shape) (sidesText actual.Shape)
              if not (isNull record.QuotedBound) then
                  fun () -> same "the quoted bound" (boundText record.QuotedBound) (boundText actual.QuotedBound)
              fun () -> same "the Doppler steps" record.DopplerSteps actual.DopplerSteps
              // Ids belong to one version of the mathematics, and another version may have known fewer bounds.
              if isCurrent then
                  fun () ->
                      require
                          (record.Id.Length = key.Length && record.Id.StartsWith(key.Substring(0, 24)))
                          "the id is not that of this set and claim, so one of them was changed"
              if isCurrent || not (isNull record.Bound) then
                  fun () -> same "the bound" (boundText record.Bound) (boundText actual.Bound)
              if isCurrent || not (isNull record.Conjecture) then
                  fun () -> same "the conjectured bound" (boundText record.Conjecture) (boundText actual.Conjecture) ]

    let hasDistribution (record: Record) : bool =
        record.Distribution.Count
        + record.AutoDistribution.Count
        + record.CrossDistribution.Count > 0

    let hasFigures (record: Record) : bool =
        record.Figures.Count > 0 || hasDistribution record

    /// An undecided record says why, and nothing else.
    let isBlank (record: Record) : Result<unit, string> =
        require
            (record.Strength = RecordStrength.None
             && not (isNull record.Cause)
             && not (record.Peak.HasValue || record.Bits.HasValue || record.Tolerance.HasValue)
             && isNull record.Witness
             && isNull record.Bound
             && isNull record.Conjecture
             && isNull record.QuotedBound
             && not (hasFigures record))
            "the verdict is undecided, yet it has evidence or lacks a cause"

    /// Whether the record's account of its evidence is one that this verdict on these entries could have. `quick` is
    /// the inquiry of a quick run.
    let evidenceFits (record: Record) (set: SequenceSet) (quick: Inquiry<Verdict>) : Result<unit, string> =
        let screenBits =
            Inquiry.forecast quick
            |> List.tryPick (fun pass ->
                match pass.Evidence with
                | Probable bits -> Some bits
                | _ -> None)

        let isPossible =
            record.Strength <> RecordStrength.Probable
            || (SequenceSet.isExact set
                && record.Ruling = RecordRuling.Holds
                && not record.Peak.HasValue)

        all
            [ fun () -> require isPossible $"this verdict on these entries cannot have {record.Evidence} evidence"
              fun () ->
                  require
                      (record.Bits.HasValue = (record.Strength = RecordStrength.Probable)
                       && record.Tolerance.HasValue = (record.Strength = RecordStrength.Numeric)
                       && record.Tolerance.GetValueOrDefault() >= 0.0)
                      $"its bits or tolerance do not go with {record.Evidence} evidence"
              if record.Bits.HasValue && screenBits.IsSome then
                  fun () -> same "the number of bits" record.Bits.Value screenBits.Value
              fun () -> require (isNull record.Cause) "it has a verdict, and also a cause for having none" ]

    /// The figures and the distribution against those of a fresh analysis. The last digits of a figure can depend on
    /// the processor.
    let figuresMatch (record: Record) (fresh: Figures) : Result<unit, string> =
        let figures = Map fresh.Values

        let counts (pairs: (string * int64) seq) =
            pairs
            |> Seq.sort
            |> Seq.map (fun (value, n) -> $"{n} of {value}")
            |> String.concat ", "

        all
            [ for KeyValue(name, value) in record.Figures do
                  match figures.TryFind name with
                  | Some actual when abs (value - actual) <= 1e-6 * abs actual + 1e-9 -> ()
                  | actual -> fun () -> same $"the figure {name}" (System.Nullable value) (Option.toNullable actual)
              for name, recorded, actual in
                  [ "the distribution", record.Distribution, fresh.Distribution
                    "the auto distribution", record.AutoDistribution, fresh.AutoDistribution
                    "the cross distribution", record.CrossDistribution, fresh.CrossDistribution ] do
                  if recorded.Count > 0 then
                      fun () -> same name (counts (recorded |> Seq.map (|KeyValue|))) (counts actual) ]
