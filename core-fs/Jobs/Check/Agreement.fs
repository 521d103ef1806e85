namespace Sidelobe.Core.Jobs

open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods
open Sidelobe.Core.Language
open Sidelobe.Core.Jobs.RecheckFields
open Sidelobe.Core.Jobs.RecheckWitness

/// Holds a record's result against what was computed afresh.
[<RequireQualifiedAccess>]
module internal Agreement =
    /// A quick run of version 0.1.1 could name a later witness, where the first was too small for floating point.
    let private mayPassOver (set: SequenceSet) (claim: Assertion) (first: Witness) : bool =
        claim.Released |> Option.exists (fun released -> not released.IsPeak)
        && SequenceSet.isExact set
        && first.Magnitude < noise set claim

    /// An analysis takes its tolerance from narrower scans, whose rounding differs.
    let private isLikeTolerance (noise: float) (recorded: float) (actual: float) : bool =
        let low, high = min recorded actual, max recorded actual
        high <= 4.0 * low || (high <= 256.0 * low && high <= noise)

    let private figuresText (record: Record) : string =
        record.Figures
        |> Seq.map (fun figure -> $"{figure.Key} {figure.Value}")
        |> String.concat ", "

    /// Against a verdict that has the same ruling.
    let withVerdict (record: Record) (set: SequenceSet) (claim: Assertion) (verdict: Verdict) : Result<unit, string> =
        let isExact = SequenceSet.isExact set
        let actual = Records.make set claim verdict

        // Floating point gives a tiny peak as zero, and the first cell as its witness.
        let isLostInRounding =
            match Option.ofNullable record.Peak, verdict.Peak, verdict.Evidence with
            | Some 0.0, Some peak, _ when isExact -> peak > 0.0 && isNear record set claim 0.0 peak
            | Some recorded, Some peak, Numeric radius when recorded <> peak && min recorded peak = 0.0 ->
                max recorded peak <= radius + noise set claim
            | _ -> false

        let isPassedOver =
            match record.Witness, verdict.Witness with
            | NonNull w, Some first -> Cell.compare first.Cell (cellOf w) < 0 && mayPassOver set claim first
            | _ -> false

        let recorded, fresh =
            record.Tolerance.GetValueOrDefault(), actual.Tolerance.GetValueOrDefault()

        all
            [ if not isLostInRounding then
                  fun () -> same "the peak" record.Peak actual.Peak
              if claim.Measure.IsFigure then
                  fun () -> same "the figures" (figuresText record) (figuresText actual)
              if not (isLostInRounding || isPassedOver) then
                  fun () -> same "the witness" (witnessText record.Witness) (witnessText actual.Witness)
              if not isExact then
                  fun () -> same "the evidence" record.Evidence actual.Evidence

                  if not (isLikeTolerance (noise set claim) recorded fresh) then
                      fun () -> same "the tolerance" recorded fresh ]

    /// Against some cells of an exact set, which were summed by the definition.
    let withCells (record: Record) (set: SequenceSet) (claim: Assertion) (finding: Finding) : Result<unit, string> =
        match record.Witness, finding.Peak, finding.First with
        | _, Some top, _ when
            record.Peak.HasValue
            && top.Magnitude > record.Peak.Value
            && not (isNear record set claim record.Peak.Value top.Magnitude)
            ->
            Error $"the peak is recorded as {record.Peak} but a cell has magnitude {top.Magnitude}"
        | NonNull w, _, Some first when Cell.compare first.Cell (cellOf w) < 0 && not (mayPassOver set claim first) ->
            Error $"the witness is recorded as {witnessText w} but an earlier cell breaks the claim"
        | _ -> Ok()
