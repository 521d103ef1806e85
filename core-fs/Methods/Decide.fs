namespace Sidelobe.Core.Methods

open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// How hard to try.
type Effort =
    {
        /// Probable or numeric evidence is enough.
        Quick: bool
        /// Fixes the screen's random choices. Draw it from the hash of the input.
        Seed: uint64
    }

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Effort =
    /// Nothing less than a proof, or for floats the best evidence that there is.
    let proof: Effort = { Quick = false; Seed = 0UL }

/// Proves or refutes claims.
[<RequireQualifiedAccess>]
module Decide =
    /// The problem of a goal in a region, unless the region has no cells.
    let internal problem (effort: Effort) (set: SequenceSet) (region: Region) (goal: Goal) : Problem option =
        if
            region.Delays < 1
            || region.Dopplers < 1
            || region.Steps < 1
            || region.Steps > Limits.DopplerSteps
        then
            invalidArg
                (nameof region)
                $"Expected a zone of 1 or more and 1 to {Limits.DopplerSteps} steps, got %A{region}."

        if region.Group < 1 || set.Size % region.Group <> 0 then
            invalidArg (nameof region) $"Expected a group that divides the size {set.Size}, got {region.Group}."

        let region = Region.clamp set.Length region

        Region.firstCell set region
        |> Option.map (fun _ ->
            { Set = set
              Region = region
              Goal = goal
              Quick = effort.Quick
              Seed = effort.Seed })

    let internal emptyZone (goal: Goal) : Verdict =
        { Verdict.vacuous with Peak = if goal.IsAllZero then None else Some 0.0 }

    let internal seek (effort: Effort) (set: SequenceSet) (region: Region) (goal: Goal) : Inquiry<Verdict> =
        match problem effort set region goal with
        | Some problem -> Planner.solve problem
        | None -> Done(emptyZone goal)

    /// The decision as a chain of passes, for a caller that spreads the shards itself.
    let inquire (effort: Effort) (set: SequenceSet) (claim: Claim) : Inquiry<Verdict> =
        match claim with
        | Zero region -> seek effort set region AllZero
        | Peak(_, limit) when Surd.sign limit < 0 ->
            invalidArg (nameof claim) $"Expected a limit of 0 or more, got {Surd.toFloat limit}."
        | Peak(region, limit) -> seek effort set region (PeakOf(Some limit))
        | Distinct -> Equivalence.inquire set
        | PairValues allowed -> PairValues.inquire set allowed
        | SpectralNull isNull -> Spectrum.nulls set isNull
        | FlatSpectrum(order, exponent) -> Spectrum.flat set order exponent

    /// Proves or refutes a claim in this process, on all cores.
    let claim (set: SequenceSet) (claim: Claim) : Verdict =
        Inquiry.run CancellationToken.None (inquire Effort.proof set claim)

    /// The cell that attains the peak of a region, unless the region has no cells.
    let peak (set: SequenceSet) (region: Region) : Witness option =
        (Inquiry.run CancellationToken.None (seek Effort.proof set region (PeakOf None))).Witness
