namespace Sidelobe.Core.Matching

open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Language

/// One row that an unknown row may be.
[<NoComparison; NoEquality>]
type internal Reference =
    {
        Subject: string
        Arguments: (string * Value) list
        /// The words that generate the set, where the subject and the arguments would not.
        Words: string list option
        Label: string option
        Set: SequenceSet
        Row: int
    }

/// `Count` entries of a view from `From` on, which are those of the repeated reference from `Shift` on.
[<Struct>]
type internal Placement = { From: int; Count: int; Shift: int }

/// A reference laid on a row, and how well it fits.
[<NoComparison; NoEquality>]
type internal Match =
    {
        Reference: Reference
        Reflection: Reflection
        View: View
        Placement: Placement
        /// The factor that takes the reference to the row as it was given.
        Gain: Complex
        /// The normalised correlation over the placement, from 0 to 1.
        Strength: float
        /// The share of the whole row's energy that the match leaves unexplained.
        Residual: float
        /// The logarithm of the number of rivals that had an equal opportunity to match.
        LogRivals: float
        LogChance: float
    }

[<RequireQualifiedAccess>]
module internal Match =
    /// Energy below this share is the rounding of single precision.
    [<Literal>]
    let private Negligible = 1e-12

    /// Measures a placement by the definition. `values` are the reference's, reflected.
    let measure
        (row: Unknown)
        (view: View)
        (reference: Reference, reflection: Reflection, values: Complex[])
        (logRivals: float)
        (placement: Placement)
        : Match =
        let hole, unit = View.hole view, Samples.unit values
        let mutable sum = Complex.Zero
        let mutable rowEnergy = 0.0
        let mutable ownEnergy = 0.0
        let mutable squares = 0.0
        let mutable terms = 0

        for t in 0 .. placement.Count - 1 do
            if placement.From + t <> hole then
                let y, r =
                    view.Values[placement.From + t], values[(placement.Shift + t) % values.Length] / unit

                let product = y * Complex.Conjugate r
                sum <- sum + product
                rowEnergy <- rowEnergy + Floats.power y
                ownEnergy <- ownEnergy + Floats.power r
                squares <- squares + Floats.power product
                terms <- terms + (if product = Complex.Zero then 0 else 1)

        let fraction (whole: float) =
            if whole = 0.0 then 0.0 else min 1.0 (sum.Magnitude / sqrt whole)

        let strength = fraction (rowEnergy * ownEnergy)
        let isReal = row.IsReal && Samples.isReal values

        { Reference = reference
          Reflection = reflection
          View = view
          Placement = placement
          Gain = if ownEnergy = 0.0 then Complex.Zero else sum / ownEnergy * (row.Unit / unit)
          Strength = if 1.0 - strength < Negligible then 1.0 else strength
          Residual = max Negligible (1.0 - strength * strength * rowEnergy / row.Energy)
          LogRivals = logRivals
          LogChance =
            logRivals
            + Chance.ofCorrelation isReal row.Squares.Magnitude terms (fraction (float terms * squares)) }

    let isFragment (found: Match) : bool =
        found.Placement.Count < found.Reference.Set.Length

    /// Whether the row is one whole reference and otherwise zeros. That is a fact, however short the row.
    let isWholeAndExact (found: Match) : bool =
        found.Residual <= Negligible
        && found.Placement.Count = found.Reference.Set.Length

    let isCredible (found: Match) : bool =
        isWholeAndExact found || found.LogChance < log Chance.Limit

    /// A phase within what noise would explain is no alteration.
    let private alterations (found: Match) : int =
        let noise = 1e-6 + 3.0 * sqrt (found.Residual / float found.Placement.Count)

        [ found.Reflection.IsReversed
          found.Reflection.IsConjugated
          found.View.Middle <> Present
          found.Placement.Shift <> 0
          found.Placement.Count <> found.Reference.Set.Length
          abs found.Gain.Phase > noise ]
        |> List.sumBy (fun isAltered -> if isAltered then 1 else 0)

    /// The credible match that describes the row most briefly: the log-likelihood of what it leaves, as Gaussian
    /// noise, plus the cost of naming it. Of several names for the same entries, the least altered wins, and then the
    /// earliest. `isLastResort` marks names that yield to any other.
    let best (row: Unknown) (isLastResort: Match -> bool) (matches: Match list) : Match option =
        match List.filter isCredible matches with
        | [] -> None
        | credible ->
            let cost (found: Match) =
                float row.Values.Length / 2.0 * log found.Residual + found.LogRivals

            let least = (List.minBy cost credible).Residual

            credible
            |> List.filter (fun found -> abs (found.Residual - least) <= 1e-9 * least + Negligible / 10.0)
            |> List.minBy (fun found -> isLastResort found, alterations found)
            |> Some

    /// The row less what the match explains.
    let remainder (row: Complex[]) (found: Match) : Complex[] =
        let values =
            Samples.read found.Reference.Set found.Reference.Row
            |> Reflection.apply found.Reflection

        let rest, at = Array.copy row, found.Placement

        for t in 0 .. at.Count - 1 do
            if at.From + t <> View.hole found.View then
                let place = View.place found.View (at.From + t)
                rest[place] <- rest[place] - found.Gain * values[(at.Shift + t) % values.Length]

        rest
