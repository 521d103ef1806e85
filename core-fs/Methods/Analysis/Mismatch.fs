namespace Sidelobe.Core.Methods

open System
open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// A sequence against a mismatched filter, whose output at delay d is the sum of s(t) conj(h(t + d)). The figures
/// are in floating point; no verdict rests on them.
[<RequireQualifiedAccess>]
module internal Mismatch =
    /// The most entries of a sequence and its filter together.
    [<Literal>]
    let MostEntries = 2097152

    /// The row at energy 1, with the square root of the energy that it had.
    let private normalised (row: Complex[]) : Complex[] * float =
        let largest = row |> Array.fold (fun most z -> max most z.Magnitude) Double.Epsilon
        let norm = largest * sqrt (row |> Array.sumBy (fun z -> Floats.power (z / largest)))
        (if norm = 0.0 then row else row |> Array.map (fun z -> z / norm)), norm

    /// The power of the output at each delay, for rows at energy 1.
    let private output (sequence: Complex[]) (filter: Complex[]) : int -> float =
        Dft.correlation (sequence.Length + filter.Length - 1) [ fst (normalised sequence), fst (normalised filter) ]
        >> Floats.power

    /// The delay of the greatest output, with its power. Of equals, it is the nearest to laying centre on centre.
    let mainlobe (sequence: Complex[]) (filter: Complex[]) : int * float =
        let at, delays =
            output sequence filter, [| 1 - sequence.Length .. filter.Length - 1 |]

        let greatest = delays |> Array.fold (fun most delay -> max most (at delay)) 0.0

        delays
        |> Array.filter (fun delay -> at delay >= greatest * (1.0 - 1e-9))
        |> Array.minBy (fun delay -> abs (2 * delay - (filter.Length - sequence.Length))),
        greatest

    /// The figures of a set that is a sequence and its filter, with the main lobe at delay 0, given the zone's peak.
    let figures (set: SequenceSet) (zone: Zone) (peak: float) : Figures =
        let sequence, filter = SequenceSet.values set 0, SequenceSet.values set 1
        let at = output sequence filter

        let height = sqrt (at 0) * snd (normalised sequence) * snd (normalised filter)

        let sidelobes =
            Shifts.sizes zone.Delays |> Seq.sumBy (fun delay -> at delay + at -delay)

        let _, convolved =
            filter |> Array.rev |> Array.map Complex.Conjugate |> mainlobe sequence

        { Figures.none with
            Values =
                [ "mainlobe", Rounding.nineDigits height
                  "peak-sidelobe-db", Merit.decibels ((peak / height) ** 2.0)
                  // Below this, the sum is the transform's own rounding.
                  if not (Zone.hasDoppler zone) && sidelobes > 1e-20 then
                      "integrated-sidelobe-db", Merit.decibels (sidelobes / at 0)
                  "mismatch-loss-db", Merit.decibels (1.0 / at 0) ]
                |> List.filter (snd >> Double.IsFinite)
            Notes =
                [ if convolved > 1.01 * at 0 then
                      "the filter loses less when reversed and conjugated: it is correlated with the sequence, so give "
                      + "the taps of a convolution in that form" ] }
