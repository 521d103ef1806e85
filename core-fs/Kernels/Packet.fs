namespace Sidelobe.Core.Kernels

#nowarn "9" // Kernels address memory by pointer.

open Microsoft.FSharp.NativeInterop

/// One complex number in each lane. In memory, the real parts come first.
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
        let at = NativePtr.add start (2 * index)
        { Re = NativePtr.read at; Im = NativePtr.get at 1 }

    /// Complex number `index` of a table, in every lane.
    static member inline Splat(table: nativeptr<'T>, index: int) : Packet<'T, 'V, 'S> =
        { Re = 'S.Splat(NativePtr.get table (2 * index))
          Im = 'S.Splat(NativePtr.get table (2 * index + 1)) }

    member inline a.Store(start: nativeptr<'V>, index: int) : unit =
        let at = NativePtr.add start (2 * index)
        NativePtr.write at a.Re
        NativePtr.set at 1 a.Im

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

    member inline a.Swap(words: int) : Packet<'T, 'V, 'S> =
        { Re = 'S.Swap(a.Re, words); Im = 'S.Swap(a.Im, words) }

    member inline a.Times(b: Packet<'T, 'V, 'S>) : Packet<'T, 'V, 'S> =
        { Re = 'S.MultiplySubtract(a.Im, b.Im, 'S.Multiply(a.Re, b.Re))
          Im = 'S.MultiplyAdd(a.Re, b.Im, 'S.Multiply(a.Im, b.Re)) }

    /// a conj(b).
    member inline a.TimesConjugate(b: Packet<'T, 'V, 'S>) : Packet<'T, 'V, 'S> =
        { Re = 'S.MultiplyAdd(a.Re, b.Re, 'S.Multiply(a.Im, b.Im))
          Im = 'S.MultiplySubtract(a.Re, b.Im, 'S.Multiply(a.Im, b.Re)) }

    /// sum + a conj(b).
    member inline sum.AddProduct(a: Packet<'T, 'V, 'S>, b: Packet<'T, 'V, 'S>) : Packet<'T, 'V, 'S> =
        { Re = 'S.MultiplyAdd(a.Im, b.Im, 'S.MultiplyAdd(a.Re, b.Re, sum.Re))
          Im = 'S.MultiplySubtract(a.Re, b.Im, 'S.MultiplyAdd(a.Im, b.Re, sum.Im)) }
