namespace Sidelobe.Core.Search

open System
open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences

/// A plain transform of a power of two. Descent magnifies a difference in the last bit, and the vectorised transforms
/// round differently on each processor; this one does not.
[<Sealed>]
type private SteadyTransform(points: int) =
    let roots =
        Array.init points (fun k ->
            let half = 1 <<< BitOperations.Log2(uint32 k) in Roots.unit (2L * int64 half) (int64 (half - k)))

    /// From natural order to bit-reversed order.
    member _.Forward(x: Complex[]) : unit =
        Jit.optimise ()
        let mutable half = points / 2

        while half > 0 do
            for block in 0 .. points / (2 * half) - 1 do
                for k in 2 * half * block .. 2 * half * block + half - 1 do
                    let a, b = x[k], x[k + half]
                    x[k] <- a + b
                    x[k + half] <- (a - b) * roots[half + (k &&& (half - 1))]

            half <- half / 2

    /// Back again, multiplied by the number of points.
    member _.Backward(x: Complex[]) : unit =
        Jit.optimise ()
        let mutable half = 1

        while half < points do
            for block in 0 .. points / (2 * half) - 1 do
                for k in 2 * half * block .. 2 * half * block + half - 1 do
                    let a, b = x[k], x[k + half] * Complex.Conjugate roots[half + (k &&& (half - 1))]
                    x[k] <- a + b
                    x[k + half] <- a - b

            half <- half * 2

/// A level as a function of free phases, in turns, with its gradient.
[<Sealed>]
type internal PhaseLevel(problem: SearchProblem, gauges: Gauge[]) =
    let length = problem.Length
    let points = int (BitOperations.RoundUpToPowerOf2(uint32 (2 * length)))
    let transform = SteadyTransform points

    let rows () =
        Array.init problem.Size (fun _ -> Array.zeroCreate<Complex> points)

    let spectra, pulls, entries =
        rows (), rows (), Array.zeroCreate<Complex> (problem.Size * length)

    let line, slopes =
        Array.zeroCreate<Complex> points, Array.zeroCreate<Complex> points

    /// Estimated nanoseconds for one evaluation.
    member val Cost: float =
        let pairs =
            gauges
            |> Array.sumBy (fun g -> g.Lags |> Lags.sumBy (fun lags -> float (sign lags.Length)))

        (pairs + float problem.Size)
        * float points
        * (SearchCost.Phases.Point
           + SearchCost.Phases.Stage * float (BitOperations.Log2(uint32 points)))

    /// The sum of weight (|cell| / unit)^power.
    member _.Evaluate(phases: float[], power: int, unit: float, gradient: float[]) : float =
        Jit.optimise ()
        let level, scale = [| 0.0 |], 1.0 / (float points * unit)

        for n in 0 .. problem.Size - 1 do
            Array.Clear spectra[n]
            Array.Clear pulls[n]

            for t in 0 .. length - 1 do
                entries[n * length + t] <- Roots.unit (1L <<< 44) (int64 (Math.ScaleB(phases[n * length + t], 44)))
                spectra[n][t] <- entries[n * length + t]

            transform.Forward spectra[n]

        for gauge in gauges do
            let group, wrap = gauge.Lags.Cells.Group, gauge.Lags.Cells.Wrap

            let outside = float (Overlap.wrapSign wrap)

            Lags.iterPairs gauge.Lags (fun i j lags ->
                Array.Clear line
                Array.Clear slopes

                for k in 0 .. group - 1 do
                    let a, b = spectra[i * group + k], spectra[j * group + k]

                    for f in 0 .. points - 1 do
                        line[f] <- line[f] + a[f] * Complex.Conjugate b[f]

                // This leaves the aperiodic cell of delay d at the place -d.
                transform.Backward line

                for lag in lags do
                    let near = -lag.Delay &&& (points - 1)

                    let far =
                        (if lag.Delay < 0 then -lag.Delay - length else length - lag.Delay)
                        &&& (points - 1)

                    let cell = (line[near] + line[far] * outside) * scale
                    let square = Floats.power cell + 1e-30
                    let share = float lag.Weight * Gauge.raised square power
                    let slope = cell * (float power * share / square * scale)
                    level[0] <- level[0] + share
                    slopes[near] <- slopes[near] + slope
                    slopes[far] <- slopes[far] + slope * outside

                transform.Forward slopes

                for k in 0 .. group - 1 do
                    let a, b = spectra[i * group + k], spectra[j * group + k]
                    let pullA, pullB = pulls[i * group + k], pulls[j * group + k]

                    for f in 0 .. points - 1 do
                        pullA[f] <- pullA[f] + slopes[f] * b[f]
                        pullB[f] <- pullB[f] + Complex.Conjugate slopes[f] * a[f])

        for n in 0 .. problem.Size - 1 do
            transform.Backward pulls[n]

            for t in 0 .. length - 1 do
                let turned = pulls[n][t] * Complex.Conjugate entries[n * length + t]
                gradient[n * length + t] <- 2.0 * Math.PI * turned.Imaginary

        level[0]
