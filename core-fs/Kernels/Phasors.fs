namespace Sidelobe.Core.Kernels

open System
open System.Numerics
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open System.Runtime.Intrinsics
open Sidelobe.Core.Algebra

/// The powers of exp(2 pi i / order), for an order up to 2^31: from one table, or as products from two.
[<Sealed>]
type internal Phasors private (order: int64) =
    static let fineBits (order: int64) =
        if order <= 16384L then 14 else (BitOperations.Log2(uint64 order) + 2) / 2

    static let cache =
        BoundedCache<int64, Phasors>(16L <<< 20, (fun order -> 32L * min order (1L <<< fineBits order) + 256L), Phasors)

    let bits = fineBits order
    let fine = Array.init (int (min order (1L <<< bits))) (int64 >> Roots.unit order)

    let coarse =
        Array.init (int ((order - 1L) >>> bits) + 1) (fun k -> Roots.unit order (int64 k <<< bits))

    /// The real parts of two complex numbers, or their imaginary parts.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    static member private Parts<'S when 'S :> ISimd<float, Vector128<float>>>
        (a: Vector128<float>, b: Vector128<float>, imaginary: bool)
        : Vector128<float> =
        'S.Merge(a, b, 2, imaginary)

    static member Of(order: int64) : Phasors = cache.Get order

    /// A bound on the distance of any value from the true root: two roots, and the rounding of their product.
    static member Error: float = 2.5 * Roots.Error

    /// Power k, for k from 0 to order - 1.
    member _.Item
        with get (k: int): Complex =
            if coarse.Length = 1 then
                fine[k]
            else
                fine[k &&& ((1 <<< bits) - 1)] * coarse[k >>> bits]

    /// Writes power (multiplier exponents[t]) to place at + t. The multiplier and the exponents lie in 0 .. order - 1.
    member this.Look(exponents: ReadOnlySpan<int>, multiplier: int64, target: Signal, at: int) : unit =
        Jit.optimise ()
        let re = Span(target.Re, at, exponents.Length)
        let im = Span(target.Im, at, exponents.Length)

        if multiplier = 1L && coarse.Length = 1 then
            let table = fine
            let roots = MemoryMarshal.Cast<Complex, Vector128<float>>(ReadOnlySpan table)
            let fours = if Vector128.IsHardwareAccelerated then exponents.Length / 4 else 0
            let e = &MemoryMarshal.GetReference exponents
            let x = &MemoryMarshal.GetReference re
            let y = &MemoryMarshal.GetReference im

            for four in 0 .. fours - 1 do
                let t = 4un * unativeint four
                let a, b = roots[Unsafe.Add(&e, t)], roots[Unsafe.Add(&e, t + 1un)]
                let c, d = roots[Unsafe.Add(&e, t + 2un)], roots[Unsafe.Add(&e, t + 3un)]
                Vector128.StoreUnsafe(Phasors.Parts<Simd128<float>>(a, b, false), &x, t)
                Vector128.StoreUnsafe(Phasors.Parts<Simd128<float>>(c, d, false), &x, t + 2un)
                Vector128.StoreUnsafe(Phasors.Parts<Simd128<float>>(a, b, true), &y, t)
                Vector128.StoreUnsafe(Phasors.Parts<Simd128<float>>(c, d, true), &y, t + 2un)

            for t in 4 * fours .. exponents.Length - 1 do
                let root = table[exponents[t]]
                re[t] <- root.Real
                im[t] <- root.Imaginary
        else
            // Shoup's product: the estimated quotient is at most one too small.
            let ratio = (multiplier <<< 32) / order

            for t in 0 .. exponents.Length - 1 do
                let e = int64 exponents[t]
                let rest = e * multiplier - ((e * ratio) >>> 32) * order - order
                let root = this[int (rest + ((rest >>> 63) &&& order))]
                re[t] <- root.Real
                im[t] <- root.Imaginary

    /// Writes power (first + step t + bend t (t - 1) / 2) to each place t. All three lie in 0 .. order - 1.
    member this.Sweep(first: int64, step: int64, bend: int64, re: float[], im: float[]) : unit =
        Jit.optimise ()

        let inline add (a: int64) (b: int64) =
            let sum = a + b - order
            sum + ((sum >>> 63) &&& order)

        let mutable power = first
        let mutable slope = step

        for t in 0 .. re.Length - 1 do
            let root = this[int power]
            re[t] <- root.Real
            im[t] <- root.Imaginary
            power <- add power slope
            slope <- add slope bend
