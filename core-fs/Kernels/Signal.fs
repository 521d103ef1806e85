namespace Sidelobe.Core.Kernels

open System
open System.Numerics
open System.Runtime.InteropServices

/// Complex numbers in double precision, with the real parts apart from the imaginary ones.
[<NoComparison; NoEquality>]
type internal Signal = { Re: float[]; Im: float[] }

/// Writes `count` entries of a row, from index `from`, to a signal from place `at`.
type internal Source = delegate of from: int * target: Signal * at: int * count: int -> unit

[<RequireQualifiedAccess>]
module internal Signal =
    let create (length: int) : Signal =
        { Re = Array.zeroCreate length; Im = Array.zeroCreate length }

    let clear (signal: Signal) (at: int) (count: int) : unit =
        Array.Clear(signal.Re, at, count)
        Array.Clear(signal.Im, at, count)

    let copy (source: Signal) (from: int) (target: Signal) (at: int) (count: int) : unit =
        Array.Copy(source.Re, from, target.Re, at, count)
        Array.Copy(source.Im, from, target.Im, at, count)

    let negate (values: float[]) (at: int) (count: int) : unit =
        Jit.optimise ()

        for t in at .. at + count - 1 do
            values[t] <- -values[t]

    let inline private multiply (adds: bool) (a: Signal) (b: Signal) (from: int) (target: Signal) (at: int) count =
        let lanes = Vector<float>.Count
        let whole = if Vector.IsHardwareAccelerated then count - count % lanes else 0

        // The spans check the bounds once, for the whole loop.
        let ar = &MemoryMarshal.GetReference(Span(a.Re, from, count))
        let ai = &MemoryMarshal.GetReference(Span(a.Im, from, count))
        let br = &MemoryMarshal.GetReference(Span(b.Re, from, count))
        let bi = &MemoryMarshal.GetReference(Span(b.Im, from, count))
        let re = &MemoryMarshal.GetReference(Span(target.Re, at, count))
        let im = &MemoryMarshal.GetReference(Span(target.Im, at, count))
        let mutable t = 0un

        while t < unativeint whole do
            let x, y = Vector.LoadUnsafe(&ar, t), Vector.LoadUnsafe(&ai, t)
            let c, s = Vector.LoadUnsafe(&br, t), Vector.LoadUnsafe(&bi, t)
            let u, v = x * c + y * s, y * c - x * s
            Vector.StoreUnsafe((if adds then Vector.LoadUnsafe(&re, t) + u else u), &re, t)
            Vector.StoreUnsafe((if adds then Vector.LoadUnsafe(&im, t) + v else v), &im, t)
            t <- t + unativeint lanes

        for t in whole .. count - 1 do
            let x, y, c, s = a.Re[from + t], a.Im[from + t], b.Re[from + t], b.Im[from + t]
            target.Re[at + t] <- (if adds then target.Re[at + t] else 0.0) + (x * c + y * s)
            target.Im[at + t] <- (if adds then target.Im[at + t] else 0.0) + (y * c - x * s)

    /// Adds a(t) conj(b(t)) to target(t), for t below the count.
    let addProduct (a: Signal) (b: Signal) (target: Signal) (count: int) : unit =
        Jit.optimise ()
        multiply true a b 0 target 0 count

    /// Sets target(at + t) to a(from + t) conj(b(from + t)), for t below the count.
    let product (a: Signal) (b: Signal) (from: int) (target: Signal) (at: int) (count: int) : unit =
        Jit.optimise ()
        multiply false a b from target at count
