namespace Sidelobe.Core.Kernels

open System
open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences

/// The discrete Fourier transform of any length up to 2^26, in double precision.
///
/// With T(n) = n (n - 1) / 2, the identity n k = T(n + k) - T(n) - T(k) turns it into a correlation with a chirp
/// (Bluestein). Lengths past the longest fast transform are cut into blocks of input and of output.
[<RequireQualifiedAccess>]
module Dft =
    /// The entries in a block, the number of blocks and the length of the transforms.
    let private shape (length: int) : int * int * int =
        Argument.within "length" 1L (int64 Limits.Length) (int64 length)
        let blocks = (length - 1) / (Lengths.Most / 2) + 1
        let block = (length - 1) / blocks + 1
        block, blocks, Lengths.atLeast (2 * block - 1)

    /// The chirp w^T(n) from n = first.
    let private chirp (length: int) (first: int) (target: Signal) : unit =
        let order, n = int64 length, int64 first
        Phasors.Of(order).Sweep(n * (n - 1L) / 2L % order, n % order, 1L % order, target.Re, target.Im)

    /// The spectrum of the chirp from the place where one block of input meets one block of output.
    let private kernels =
        BoundedCache<int * int, Table>(
            128L <<< 20,
            (fun (length, _) -> 32L * int64 (min length (Lengths.Most / 2)) + 1024L),
            fun (length, first) ->
                let _, _, size = shape length
                let signal = Signal.create size
                let spectrum = Table(Correlator.bytes Precision.Double size)
                chirp length first signal
                (Correlator.get Correlator.native Precision.Double size).Forward(signal, spectrum.Start)
                spectrum
        )

    /// X(k) = sum over n of x(n) w^(-n k), where w = exp(2 pi i / length). The transform of (1, 1) is (2, 0).
    let forward (values: Complex[]) : Complex[] =
        let length = values.Length
        let block, blocks, size = shape length
        let correlator = Correlator.get Correlator.native Precision.Double size
        let bytes = Correlator.bytes Precision.Double size
        use scratch = new Scratch(2L * int64 bytes)
        let spectrum, output = scratch.Start, scratch.Start + nativeint bytes
        let turns, signal = Signal.create length, Signal.create size
        let result = Array.zeroCreate<Complex> length
        chirp length 0 turns

        for input in 0 .. blocks - 1 do
            let count = min block (length - input * block)
            Signal.clear signal count (block - count)

            for t in 0 .. count - 1 do
                let n = input * block + t
                let turned = values[n] * Complex(turns.Re[n], turns.Im[n])
                signal.Re[t] <- turned.Real
                signal.Im[t] <- turned.Imaginary

            correlator.Forward(signal, spectrum)

            for first in 0..block .. length - 1 do
                let kernel = kernels.Get(length, input * block + first)
                correlator.Backward(spectrum, kernel.Start, output)
                GC.KeepAlive kernel

                for k in first .. min (first + block) length - 1 do
                    result[k] <-
                        result[k]
                        + correlator.Value(output, k - first) * Complex(turns.Re[k], turns.Im[k])

        result

    /// x(n) = (1 / length) sum over k of X(k) w^(n k), which undoes `forward`.
    let inverse (spectrum: Complex[]) : Complex[] =
        let length = spectrum.Length
        let reversed = forward spectrum
        Array.init length (fun n -> reversed[(length - n) % length] / float length)

    /// The aperiodic sum over t of x(t) conj(y(t + d)) at each delay d at which they overlap, added up over pairs of
    /// rows. The transforms have `points` points, which must be no fewer than those delays.
    let internal correlation (points: int) (pairs: (Complex[] * Complex[]) seq) : int -> Complex =
        let spectrum (row: Complex[]) =
            forward (Array.append row (Array.zeroCreate (points - row.Length)))

        let product (x: Complex[], y: Complex[]) =
            Array.map2 (fun (a: Complex) b -> a * Complex.Conjugate b) (spectrum x) (spectrum y)

        let sums = inverse (pairs |> Seq.map product |> Seq.reduce (Array.map2 (+)))
        fun delay -> sums[(points - delay) % points]

    /// A number e such that every bin of `forward x` lies within e |x| of the truth, where |x| is the square root of
    /// the energy of x, barring overflow and underflow. For `inverse` the bound is e |x| / length.
    let error (length: int) : float =
        let _, blocks, size = shape length
        // Three chirps, two products with them, and the division of the inverse.
        let entries = 3.0 * Phasors.Error + 6.0 * Lengths.unitRoundoff Precision.Double

        Lengths.error Precision.Double size blocks entries
        * sqrt (float size * float blocks)
