namespace Sidelobe.Core.Methods

open System
open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// A test of a claim that somebody else has decided.
type internal Opinion =
    /// A verdict by another route.
    | Independent of Verdict
    /// Only the same route was affordable. It ran again, and this many cells were also summed by the definition.
    | Repeated of Verdict * sampled: int
    /// No whole route was affordable: the finding of this many cells, summed by the definition.
    | Sampled of Finding * sampled: int

/// Tests a claim afresh, by another route than a named one wherever a budget of seconds allows.
[<RequireQualifiedAccess>]
module internal SecondOpinion =
    let private byDefinition (witness: Witness option) : Opinion =
        Independent(Verdict.ofBreach Proof "definition" witness)

    /// Random cells of the region, for a tenth of the budget.
    let private sample (problem: Problem) (seconds: float) : Finding * int =
        let set, region = problem.Set, problem.Region
        let random, reader = Random(int problem.Seed), CellReader(set, region)
        let members = Region.members set region

        let count =
            int (Math.Clamp(0.1 * seconds / Definition.cellSeconds set region, 16.0, 10000.0))

        let draw (_: int) =
            let i = random.Next members

            { I = i
              J = (if region.Pairs = Auto then i else random.Next members)
              Delay = random.Next(1 - region.Delays, region.Delays)
              Doppler = random.Next(1 - region.Dopplers, region.Dopplers) }

        let cells =
            Seq.init (100 * count) draw
            |> Seq.filter (Region.contains region)
            |> Seq.truncate count
            |> List.ofSeq

        let findings =
            cells
            |> List.map (fun cell -> Definition.judge problem.Goal cell (reader.Read cell))

        List.fold Finding.merge Finding.empty findings, cells.Length

    let private ofProblem
        (problem: Problem)
        (used: string)
        (seconds: float)
        (threads: int, cancel: CancellationToken)
        : Opinion =
        let affordable (limit: float) (pass: Pass) =
            pass.Seconds <= limit && pass.Bytes <= Limits.ShardBytes

        let same, others =
            Planner.offers problem |> List.partition (fun pass -> pass.Method = used)

        let decide (route: Pass list) =
            Planner.follow { problem with Quick = true } route
            |> Inquiry.runOn threads cancel
            |> Some
            |> Option.filter (fun verdict -> not verdict.Ruling.IsUndecided)

        // The screen draws new primes and weights, so it is a fresh test even of its own verdict.
        match decide (List.filter (affordable seconds) others @ Option.toList (Screen.offer problem)) with
        | Some verdict -> Independent verdict
        | None ->
            let finding, count =
                if SequenceSet.isExact problem.Set then
                    sample problem seconds
                else
                    Finding.empty, 0

            match decide (List.filter (affordable (10.0 * seconds)) same) with
            | Some verdict when
                Option.forall (fun (w: Witness) -> Some w.Magnitude <= verdict.Peak) finding.Peak
                && (verdict.Ruling = Refuted || (finding.First.IsNone && finding.Excess.IsNone))
                ->
                Repeated(verdict, count)
            | _ -> Sampled(finding, count)

    let private pairwise (set: SequenceSet) (cancel: CancellationToken) : Witness option =
        let region = { Region.periodic set.Length 1 with Pairs = Cross }
        // In the order of witnesses, so that a pair of tones, equivalent at every delay, costs only its first.
        let delays =
            Seq.init set.Length (fun k -> if k % 2 = 1 then (k + 1) / 2 else -k / 2)

        seq {
            for i in 0 .. set.Size - 1 do
                for j in i + 1 .. set.Size - 1 do
                    let isEquivalent = Equivalence.equivalent set i j

                    let test (delay: int) =
                        cancel.ThrowIfCancellationRequested()
                        isEquivalent delay

                    for delay in Option.toList (Seq.tryFind test delays) do
                        { I = i; J = j; Delay = delay; Doppler = 0 }
        }
        |> Seq.sortWith Cell.compare
        |> Seq.tryHead
        |> Option.map (fun cell ->
            { Cell = cell
              Magnitude = RootSum.magnitude (Correlation.cell set region cell) })

    /// Whether one cell, or one bin, of an exact set breaks the claim; and its magnitude.
    let atWitness (set: SequenceSet) (claim: Claim) (cell: Cell) : bool * float =
        let value =
            match claim with
            | Zero region
            | Peak(region, _) -> Correlation.cell set region cell
            | Distinct
            | PairValues _ -> Correlation.cell set (Region.periodic 1 1) cell
            | SpectralNull _
            | FlatSpectrum _ -> Correlation.bin set cell.I cell.Doppler

        let breaks =
            match claim with
            | Zero _ -> not (RootSum.isZero value)
            | Peak(_, limit) -> RootSum.compareMagnitude limit value > 0
            | Distinct -> Equivalence.equivalent set cell.I cell.J cell.Delay
            | PairValues allowed -> cell.I + cell.J = 1 && not (PairValues.isAllowed allowed value)
            | SpectralNull isNull -> isNull cell.Doppler && not (RootSum.isZero value)
            | FlatSpectrum(order, exponent) -> not (Spectrum.isFlatAt set order (exponent cell.I cell.Doppler) value)

        breaks, RootSum.magnitude value

    /// The magnitude of one cell, or one bin, of a set of floats, by a plain sum.
    let floatMagnitude (set: SequenceSet) (claim: Claim) (cell: Cell) : float =
        let row = SequenceSet.values set

        let turn (steps: int) (doppler: int) (t: int) =
            Roots.unit (int64 set.Length * int64 steps) (int64 doppler * int64 t)

        let correlation (region: Region) =
            seq {
                for k in 0 .. region.Group - 1 do
                    let a, b = row (cell.I * region.Group + k), row (cell.J * region.Group + k)

                    for run in Overlap.ofDelay set.Length region.Wrap cell.Delay do
                        for t in run.Start .. run.Start + run.Count - 1 do
                            let product = a[t] * Numerics.Complex.Conjugate b[t + run.Offset]
                            product * turn region.Steps cell.Doppler t * float run.Sign
            }

        let terms =
            match claim with
            | Zero region
            | Peak(region, _) -> correlation region
            | Distinct
            | PairValues _ -> correlation (Region.periodic 1 1)
            | SpectralNull _
            | FlatSpectrum _ -> row cell.I |> Seq.mapi (fun t z -> z * turn 1 (-cell.Doppler) t)

        (Seq.reduce (+) terms).Magnitude

    let private binwise (set: SequenceSet) (claim: Claim) : Witness option =
        Seq.allPairs (seq { 0 .. set.Length - 1 }) (seq { 0 .. set.Size - 1 })
        |> Seq.tryPick (fun (bin, row) ->
            let cell = { I = row; J = row; Delay = 0; Doppler = bin }
            let breaks, magnitude = atWitness set claim cell
            if breaks then Some { Cell = cell; Magnitude = magnitude } else None)

    let obtain
        (set: SequenceSet)
        (claim: Claim)
        (used: string)
        (seconds: float)
        (threads: int, cancel: CancellationToken)
        : Opinion =
        let effort = { Quick = false; Seed = uint64 (Random.Shared.NextInt64()) }
        let entries, isExact = float set.Size * float set.Length, SequenceSet.isExact set

        let again () =
            let inquiry = Decide.inquire effort set claim

            if Inquiry.seconds inquiry <= 10.0 * seconds then
                Repeated(Inquiry.runOn threads cancel inquiry, 0)
            else
                Sampled(Finding.empty, 0)

        let inZone (region: Region) (goal: Goal) =
            match Decide.problem effort set region goal with
            | Some problem -> ofProblem problem used seconds (threads, cancel)
            | None -> Independent(Decide.emptyZone goal)

        let spectral (expected: int -> int -> Numerics.Complex option) =
            if not isExact then
                again ()
            elif 4.0 * entries * Definition.cellSeconds set (Region.periodic 1 2) <= seconds then
                byDefinition (binwise set claim)
            else
                Independent(Inquiry.runOn threads cancel (Spectrum.numeric set expected))

        match claim with
        | Zero region -> inZone region AllZero
        | Peak(region, limit) -> inZone region (PeakOf(Some limit))
        | Distinct when isExact && 2e-7 * entries * float set.Size <= seconds -> byDefinition (pairwise set cancel)
        | Distinct
        | PairValues _ -> again ()
        | SpectralNull isNull -> spectral (Spectrum.expectedNulls isNull)
        | FlatSpectrum(order, exponent) -> spectral (Spectrum.expectedFlat set order exponent)
