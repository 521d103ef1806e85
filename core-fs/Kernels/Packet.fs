namespace Sidelobe.Core.Kernels

#nowarn "9" // Kernels address memory by pointer.

open System.Runtime.Intrinsics.X86
open Microsoft.FSharp.NativeInterop

[<RequireQualifiedAccess>]
module internal Address =
    let inline past (at: nativeptr<'V>) (bytes: nativeint) : nativeptr<'V> =
        NativePtr.ofNativeInt (NativePtr.toNativeInt at + bytes)

    /// Asks for a packet that will soon be needed. The address need not be valid.
    let inline prefetch (at: nativeptr<'V>) : unit =
        if Sse.IsSupported then
            Sse.Prefetch0(NativePtr.toVoidPtr at)

            if sizeof<'V> > 32 then
                Sse.Prefetch0(NativePtr.toVoidPtr (NativePtr.add at 1))

/// One complex number in each lane. In memory, the real parts come first.
///
/// Products add to mutable locals, since only then does the JIT add in place instead of copying a factor first.
[<Struct; NoComparison; NoEquality>]
type internal Packet<'T, 'V, 'S when 'T: unmanaged and 'V: unmanaged and 'S :> ISimd<'T, 'V>> =
    { Re: 'V
      Im: 'V }

    member inline a.Plus(b: Packet<'T, 'V, 'S>) : Packet<'T, 'V, 'S> =
        { Re = 'S.Add(a.Re, b.Re); Im = 'S.Add(a.Im, b.Im) }

    member inline a.Minus(b: Packet<'T, 'V, 'S>) : Packet<'T, 'V, 'S> =
        { Re = 'S.Subtract(a.Re, b.Re); Im = 'S.Subtract(a.Im, b.Im) }

    /// Packet number `index` from `start`.
    static member inline Load(start: nativeptr<'V>, index: int) : Packet<'T, 'V, 'S> =
        { Re = NativePtr.get start (2 * index)
          Im = NativePtr.get start (2 * index + 1) }

    /// Complex number `index` of a table, in every lane.
    static member inline Splat(table: nativeptr<'T>, index: int) : Packet<'T, 'V, 'S> =
        { Re = 'S.Splat(NativePtr.get table (2 * index))
          Im = 'S.Splat(NativePtr.get table (2 * index + 1)) }

    member inline a.Store(start: nativeptr<'V>, index: int) : unit =
        NativePtr.set start (2 * index) a.Re
        NativePtr.set start (2 * index + 1) a.Im

    /// a + i b.
    member inline a.PlusI(b: Packet<'T, 'V, 'S>) : Packet<'T, 'V, 'S> =
        { Re = 'S.Subtract(a.Re, b.Im); Im = 'S.Add(a.Im, b.Re) }

    /// a - i b.
    member inline a.MinusI(b: Packet<'T, 'V, 'S>) : Packet<'T, 'V, 'S> =
        { Re = 'S.Add(a.Re, b.Im); Im = 'S.Subtract(a.Im, b.Re) }

    member inline a.Scale(factor: 'V) : Packet<'T, 'V, 'S> =
        { Re = 'S.Multiply(a.Re, factor); Im = 'S.Multiply(a.Im, factor) }

    /// factor a + b.
    member inline a.ScaleAdd(factor: 'V, b: Packet<'T, 'V, 'S>) : Packet<'T, 'V, 'S> =
        { Re = 'S.MultiplyAdd(a.Re, factor, b.Re)
          Im = 'S.MultiplyAdd(a.Im, factor, b.Im) }

    /// b - factor a.
    member inline a.ScaleSubtract(factor: 'V, b: Packet<'T, 'V, 'S>) : Packet<'T, 'V, 'S> =
        { Re = 'S.MultiplySubtract(a.Re, factor, b.Re)
          Im = 'S.MultiplySubtract(a.Im, factor, b.Im) }

    member inline a.Swap(words: int) : Packet<'T, 'V, 'S> =
        { Re = 'S.Swap(a.Re, words); Im = 'S.Swap(a.Im, words) }

    member inline a.Merge(b: Packet<'T, 'V, 'S>, words: int, odd: bool) : Packet<'T, 'V, 'S> =
        { Re = 'S.Merge(a.Re, b.Re, words, odd); Im = 'S.Merge(a.Im, b.Im, words, odd) }

    /// 2 a - b.
    member inline a.TwiceLess(b: Packet<'T, 'V, 'S>) : Packet<'T, 'V, 'S> =
        { Re = 'S.TwiceLess(a.Re, b.Re); Im = 'S.TwiceLess(a.Im, b.Im) }

    /// sum + a b.
    member inline sum.AddTimes(a: Packet<'T, 'V, 'S>, b: Packet<'T, 'V, 'S>) : Packet<'T, 'V, 'S> =
        let mutable re = 'S.MultiplyAdd(a.Re, b.Re, sum.Re)
        let mutable im = 'S.MultiplyAdd(a.Re, b.Im, sum.Im)
        re <- 'S.MultiplySubtract(a.Im, b.Im, re)
        im <- 'S.MultiplyAdd(a.Im, b.Re, im)
        { Re = re; Im = im }

    /// a + i factor b.
    member inline a.PlusI(factor: 'V, b: Packet<'T, 'V, 'S>) : Packet<'T, 'V, 'S> =
        { Re = 'S.MultiplySubtract(b.Im, factor, a.Re)
          Im = 'S.MultiplyAdd(b.Re, factor, a.Im) }

    /// a - i factor b.
    member inline a.MinusI(factor: 'V, b: Packet<'T, 'V, 'S>) : Packet<'T, 'V, 'S> =
        { Re = 'S.MultiplyAdd(b.Im, factor, a.Re)
          Im = 'S.MultiplySubtract(b.Re, factor, a.Im) }

    member inline a.Times(b: Packet<'T, 'V, 'S>) : Packet<'T, 'V, 'S> =
        let mutable re = 'S.Multiply(a.Re, b.Re)
        let mutable im = 'S.Multiply(a.Re, b.Im)
        re <- 'S.MultiplySubtract(a.Im, b.Im, re)
        im <- 'S.MultiplyAdd(a.Im, b.Re, im)
        { Re = re; Im = im }

    /// a + w b and a - w b. In single precision, the product is fused with the sum, and the difference is 2 a less the
    /// sum. That saves a quarter of the operations, and `Lengths.error` pays for it.
    member inline a.Fork(b: Packet<'T, 'V, 'S>, w: Packet<'T, 'V, 'S>) : Packet<'T, 'V, 'S> * Packet<'T, 'V, 'S> =
        let c = if sizeof<'T> = 4 then a.AddTimes(b, w) else b.Times w
        let sum = if sizeof<'T> = 4 then c else a.Plus c
        let gap = if sizeof<'T> = 4 then a.TwiceLess c else a.Minus c
        sum, gap

    /// a conj(b).
    member inline a.TimesConjugate(b: Packet<'T, 'V, 'S>) : Packet<'T, 'V, 'S> =
        let mutable re = 'S.Multiply(a.Im, b.Im)
        let mutable im = 'S.Multiply(a.Im, b.Re)
        re <- 'S.MultiplyAdd(a.Re, b.Re, re)
        im <- 'S.MultiplySubtract(a.Re, b.Im, im)
        { Re = re; Im = im }
