namespace Sidelobe.Core.Kernels

open System
open System.Numerics

/// Complex numbers in double precision, with the real parts apart from the imaginary ones.
[<NoComparison; NoEquality>]
type internal Signal = { Re: float[]; Im: float[] }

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

    /// Adds a(t) conj(b(t)) to target(t), for t below the count.
    let addProduct (a: Signal) (b: Signal) (target: Signal) (count: int) : unit =
        Jit.optimise ()
        let lanes = Vector<float>.Count
        let whole = if Vector.IsHardwareAccelerated then count - count % lanes else 0
        let ar, ai, br, bi, re, im = a.Re, a.Im, b.Re, b.Im, target.Re, target.Im
        let mutable t = 0

        while t < whole do
            let x, y = Vector<float>(ar, t), Vector<float>(ai, t)
            let c, s = Vector<float>(br, t), Vector<float>(bi, t)
            (Vector<float>(re, t) + (x * c + y * s)).CopyTo(re, t)
            (Vector<float>(im, t) + (y * c - x * s)).CopyTo(im, t)
            t <- t + lanes

        for t in whole .. count - 1 do
            re[t] <- re[t] + (ar[t] * br[t] + ai[t] * bi[t])
            im[t] <- im[t] + (ai[t] * br[t] - ar[t] * bi[t])

    /// Sets target(t) to a(t) conj(b(t)), for t below the count. The target must be neither factor.
    let product (a: Signal) (b: Signal) (target: Signal) (count: int) : unit =
        clear target 0 count
        addProduct a b target count
