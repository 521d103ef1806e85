namespace Sidelobe.Core.Methods

open System
open System.Numerics
open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Kernels

/// A ratio of peak to mean envelope power, with bounds that are proved.
[<Struct>]
type internal PowerRatio = { Low: float; Estimate: float; High: float }

/// The greatest power of f(a) = sum over t of x(t) exp(-i a t) at any real angle a, over the mean power.
///
/// The power P is a trigonometric polynomial of degree n = L - 1, so by Bernstein's inequality |P''| is at most n^2
/// times the greatest distance of P from any constant. At the maximum P' = 0, so the centre of an interval of
/// half-width h that holds it falls short by at most that times h^2 / 2. Intervals that fall shorter are dropped; the
/// rest are halved.
[<RequireQualifiedAccess>]
module internal Envelope =
    /// Gives f at the angle (2 k + s) pi / L, for s in [-1, 1], up to a factor of magnitude 1 and within `Error`.
    [<NoComparison; NoEquality>]
    type private Evaluator = { Power: Func<int, float, float>; Error: float }

    /// Terms of Taylor's series about each bin. Their ratio is at most pi / 2, and (pi / 2)^22 / 22! < 2e-17.
    [<Literal>]
    let private Terms = 22

    /// Halving stops once the shortfall is this share of the mean power, or this many intervals are left for each
    /// entry.
    [<Literal>]
    let private Accuracy = 1e-13

    [<Literal>]
    let private MostIntervals = 256

    /// By Horner's rule. Each of the L steps errs by a few roundings, and so does the angle for each power.
    let private direct (row: Complex[]) (weight: float) : Evaluator =
        let at (k: int) (s: float) =
            Jit.optimise ()
            let struct (sin, cos) = Double.SinCosPi((2.0 * float k + s) / float row.Length)
            let turn = Complex(cos, -sin)
            let mutable sum = Complex.Zero

            for t in row.Length - 1 .. -1 .. 0 do
                sum <- sum * turn + row[t]

            Floats.power sum

        { Power = Func<int, float, float> at
          Error = 6e-15 * float (row.Length + 1) * weight }

    /// By Taylor's series in s, with t counted from the middle of the row. Term m at every bin is one DFT, of entries
    /// at most (pi / 2)^m / m! times the row's; these factors add up to less than 5. Making the entries and summing the
    /// series take under 200 roundings each.
    let private series (row: Complex[]) (weight: float) (energy: float) : Evaluator =
        let length = row.Length
        let term, table = Array.copy row, Array.zeroCreate<Complex> (length * Terms)

        for m in 0 .. Terms - 1 do
            let spectrum = Dft.forward term

            for t in 0 .. length - 1 do
                table[t * Terms + m] <- spectrum[t]

                let rate =
                    (float t - 0.5 * float (length - 1)) * Math.PI / float length / float (m + 1)

                term[t] <- Complex(term[t].Imaginary * rate, -term[t].Real * rate)

        let at (k: int) (s: float) =
            Jit.optimise ()
            let mutable sum = Complex.Zero

            for m in Terms - 1 .. -1 .. 0 do
                sum <- sum * s + table[k * Terms + m]

            Floats.power sum

        { Power = Func<int, float, float> at
          Error = 5.0 * Dft.error length * sqrt energy + 2.5e-13 * weight }

    let private search (row: Complex[]) (weight: float) (energy: float) (f: Evaluator) : PowerRatio =
        Jit.optimise ()
        let length = row.Length
        // P is the energy plus autocorrelations, whose magnitudes add up to at most this.
        let swing =
            max 0.0 (weight * weight - energy)
            + 1e-15 * float (length + 8) * weight * weight

        let mutable live = Array.init length (fun k -> struct (k, 0.0))
        let mutable half = 1.0
        let mutable best = 0.0
        let mutable high = 1.001 * weight * weight
        let mutable isOpen = true

        let doubt (p: float) =
            f.Error * (2.0 * sqrt p + f.Error) + 1e-15 * p

        while isOpen do
            let powers = live |> Array.map (fun (struct (k, s)) -> f.Power.Invoke(k, s))
            best <- max best (Array.max powers)
            let angle = float (length - 1) * half * Math.PI / float length
            let share, top = 0.5001 * angle * angle, best + doubt best

            if share < 0.9 then
                high <- min high (top / (1.0 - share))

            let shortfall = share * min high swing
            high <- min high (top + shortfall)

            isOpen <-
                shortfall > Accuracy * energy
                && int64 live.Length < int64 MostIntervals * int64 length

            if isOpen then
                let least, step = best - 2.0 * doubt best - shortfall, half / 2.0
                let next = ResizeArray()

                for index in 0 .. live.Length - 1 do
                    if powers[index] >= least then
                        let struct (k, s) = live[index]
                        next.Add(struct (k, s - step))
                        next.Add(struct (k, s + step))

                live <- next.ToArray()
                half <- step

        // The energy is a sum of L rounded squares.
        let margin = 2.3e-16 * float (length + 16)

        { Low = (best - doubt best) / energy * (1.0 - margin)
          Estimate = best / energy
          High = high / energy * (1.0 + margin) }

    /// Up to this length, direct sums cost less than the transforms.
    [<Literal>]
    let DirectLength = 48

    /// The ratio of a row, by direct sums or by transforms. That of a row of zeros is 0.
    let ratio (isDirect: bool) (row: Complex[]) : PowerRatio =
        let largest =
            row |> Array.fold (fun most z -> max most (abs z.Real + abs z.Imaginary)) 0.0

        if largest = 0.0 then
            { Low = 0.0; Estimate = 0.0; High = 0.0 }
        else
            // A power of two changes no ratio and no digit, and keeps the squares within range.
            let shift = -Math.ILogB largest

            let row =
                row
                |> Array.map (fun z -> Complex(Math.ScaleB(z.Real, shift), Math.ScaleB(z.Imaginary, shift)))

            let weight, energy = Array.sumBy (Floats.power >> sqrt) row, Floats.energy row
            search row weight energy (if isDirect then direct row weight else series row weight energy)

    /// Estimated seconds for one row.
    let seconds (isDirect: bool) (length: int) : float =
        let l = float length

        if isDirect then
            Cost.Envelope.DirectRow
            + Cost.Envelope.DirectEntry * l
            + Cost.Envelope.DirectTerm * l * l
        else
            Cost.Envelope.SeriesRow + Cost.Envelope.SeriesEntry * l

    let bytes (length: int) : int64 = 16L * int64 (Terms + 24) * int64 length
