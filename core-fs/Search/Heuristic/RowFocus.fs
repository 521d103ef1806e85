namespace Sidelobe.Core.Search

open System
open System.Runtime.Intrinsics
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// The correlations of one binary row with all rows of its set, for one gauge. A cell c costs its weight times
/// (|c| / unit)^power. Two real rows share each complex transform, and every transform is of whole numbers and is
/// rounded, so all processors agree.
[<Sealed>]
type internal RowFocus(problem: SearchProblem, gauge: Gauge, unit: float, power: int, candidate: int[]) =
    let length, size, wrap = problem.Length, problem.Size, gauge.Lags.Cells.Wrap
    let points = Lengths.atLeast (2 * length)
    let correlator = Correlator.get Correlator.native Precision.Double points

    let table () =
        Table(Correlator.bytes Precision.Double points)

    let spectra, own, output, line =
        Array.init ((size + 1) / 2) (fun _ -> table ()), table (), table (), Signal.create points

    let outside = float32 (Overlap.wrapSign wrap)

    /// A line holds the delays from `first` up to L - 1, and is padded to whole vectors.
    let first = if wrap = Wrap.Aperiodic then 1 - length else 0
    let width = (length - first + 7) &&& ~~~7

    /// A cell stands for its mirror too, and an auto cell is kept at its positive delay only.
    let weightsOf (lags: Lag[]) : float32[] =
        let weights = Array.zeroCreate width

        for lag in lags do
            weights[(if first = 0 && lag.Delay < 0 then lag.Delay + length else lag.Delay) - first] <-
                float32 lag.Weight

        weights

    let auto, cross = weightsOf gauge.Lags.Auto, weightsOf gauge.Lags.Cross

    /// Each row's s(t) at L + t for -L <= t < 2L, continued as the wrap says; and the row in focus reversed.
    let signs = Array.init size (fun _ -> Array.zeroCreate<float32> (3 * length + 8))
    let reversed = Array.zeroCreate<float32> (3 * length + 8)
    let sums = Array.init size (fun _ -> Array.zeroCreate<float32> width)

    let slopes, constants =
        Array.zeroCreate<float32> width, Array.zeroCreate<float32> width

    let scale = Vector256.Create(float32 (1.0 / unit))
    let mutable row = 0

    let set (n: int) (t: int) : unit =
        let sign = float32 (1 - 2 * candidate[n * length + t])

        for period in 0..2 do
            signs[n][period * length + t] <- if period = 1 then sign else sign * outside

    let forward (re: int) (im: int) (target: Table) : unit =
        Signal.clear line 0 points

        for t in 0 .. length - 1 do
            line.Re[t] <- float (signs[re][length + t])
            line.Im[t] <- if im < size then float (signs[im][length + t]) else 0.0

        correlator.Forward(line, target.Start)

    do
        for place in 0 .. size * length - 1 do
            set (place / length) (place % length)

        spectra |> Array.iteri (fun k spectrum -> forward (2 * k) (2 * k + 1) spectrum)

    member inline private _.Raised(sum: Vector256<float32>) : Vector256<float32> =
        let x = sum * scale
        let square = x * x

        match power with
        | 2 -> square
        | 4 -> square * square
        | 6 -> square * square * square
        | _ ->
            let mutable result = if power % 2 = 1 then Vector256.Abs x else Vector256.One

            for _ in 1 .. power / 2 do
                result <- result * square

            result

    /// Correlates row n with every row.
    member _.Enter(n: int) : unit =
        Jit.optimise ()
        forward (row &&& ~~~1) (row ||| 1) spectra[row / 2]
        row <- n
        forward n size own
        Array.Copy(signs[n], reversed, 3 * length)
        Array.Reverse(reversed, 0, 3 * length)

        for k in 0 .. spectra.Length - 1 do
            correlator.Backward(own.Start, spectra[k].Start, output.Start)
            Signal.clear line 0 points
            correlator.AddTo(output.Start, line)

            for j in 2 * k .. min (size - 1) (2 * k + 1) do
                let source, sign, target =
                    (if j = 2 * k then line.Re else line.Im), (if j = 2 * k then 1.0 else -1.0), sums[j]

                for delay in first .. -1 do
                    target[delay - first] <- float32 (Math.Round(sign * source[points + delay]))

                for delay in 0 .. length - 1 do
                    let far = float outside * source[points + delay - length]
                    target[delay - first] <- float32 (Math.Round(sign * (source[delay] + far)))

    /// Adds to each entry about what flipping it would cost, and returns the part of that which is the same whatever
    /// the signs. For u = 1 or -1, f(c - 2u) - f(c) = a + b u, so all flips together are one correlation with b. That
    /// is exact for cross cells; for auto cells it leaves out the product of a flip's two terms.
    member this.Screen(changes: float[]) : float =
        Jit.optimise ()

        let two, half, gradient =
            Vector256.Create 2.0f, Vector256.Create 0.5f, Signal.create length

        let grid = 4096.0 * unit
        Array.Clear constants

        for j in 0 .. size - 1 do
            let weights, cells, target =
                (if j = row then auto else cross), sums[j], (if j % 2 = 0 then line.Re else line.Im)

            let shares = Vector256.Create(if j = row then 2.0f else 1.0f)

            for at in 0..8 .. width - 1 do
                let c, weight = Wide.load cells at, Wide.load weights at
                let down, up = this.Raised(c - two), this.Raised(c + two)
                Wide.store slopes at (Vector256.Round(weight * (down - up) * Vector256.Create(float32 (0.5 * grid))))

                Wide.store
                    constants
                    at
                    (Wide.load constants at + shares * weight * ((down + up) * half - this.Raised c))

            if j % 2 = 0 then
                Signal.clear line 0 points

            // A wrapped cell is the aperiodic ones at d and at d - L.
            for delay in first .. length - 1 do
                target[(if delay < 0 then delay + points else delay)] <- float slopes[delay - first]

            if first = 0 then
                for delay in 1 .. length - 1 do
                    target[points + delay - length] <- float (outside * slopes[delay])

            if j = row then
                for delay in 1 .. length - 1 do
                    let both = target[delay] + target[points - delay]
                    target[delay] <- both
                    target[points - delay] <- both

            if j % 2 = 1 || j = size - 1 then
                correlator.Forward(line, own.Start)
                correlator.Backward(own.Start, spectra[j / 2].Start, output.Start)
                correlator.AddTo(output.Start, gradient)

        // An aperiodic flip at t reaches the delays from -t to L - 1 - t only.
        let mutable constant = 0.0

        for delay in 0 .. length - 1 do
            constant <- constant + float constants[delay - first]

        for t in 0 .. length - 1 do
            changes[t] <-
                changes[t]
                + constant
                + float (signs[row][length + t]) * Math.Round gradient.Re[t] / grid

            if first < 0 && t < length - 1 then
                constant <-
                    constant + float constants[-t - 1 - first]
                    - float constants[length - 1 - t - first]

        constant

    /// What flipping entry t of the row in focus would add to the cost.
    member this.Change(t: int) : float =
        Jit.optimise ()
        let step, width = Vector256.Create(2.0f * signs[row][length + t]), width
        let ahead, behind = length + t + first, 2 * length - 1 - t + first
        let mutable total = 0.0

        for j in 0 .. size - 1 do
            let cells, other, weights = sums[j], signs[j], (if j = row then auto else cross)
            let mutable sum = Vector256<float32>.Zero
            let mutable at = 0

            while at < width do
                let c, near = Wide.load cells at, Wide.load other (ahead + at)
                let both = if j = row then near + Wide.load reversed (behind + at) else near
                sum <- sum + Wide.load weights at * (this.Raised(c - step * both) - this.Raised c)
                at <- at + 8

            total <- total + Wide.total sum

        total

    /// Takes in that entry t of the row in focus has been flipped in the candidate.
    member _.Flipped(t: int) : unit =
        Jit.optimise ()
        let step, width = Vector256.Create(2.0f * signs[row][length + t]), width
        let ahead, behind = length + t + first, 2 * length - 1 - t + first

        for j in 0 .. size - 1 do
            let cells, other = sums[j], signs[j]

            for at in 0..8 .. width - 1 do
                let near = Wide.load other (ahead + at)
                let both = if j = row then near + Wide.load reversed (behind + at) else near
                Wide.store cells at (Wide.load cells at - step * both)

        set row t

        for period in 0..2 do
            reversed[3 * length - 1 - period * length - t] <- signs[row][period * length + t]
