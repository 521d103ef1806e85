namespace Sidelobe.Core.Kernels

#nowarn "9" // Kernels address memory by pointer.
#nowarn "3535" // Static abstract members let the JIT specialise one source for every vector width.

open System.Numerics
open System.Runtime.CompilerServices
open System.Runtime.Intrinsics
open System.Runtime.Intrinsics.Arm
open System.Runtime.Intrinsics.X86
open Microsoft.FSharp.NativeInterop

/// What the kernels need of a vector 'V whose lanes are 'T, which is float32 or float.
type internal ISimd<'T, 'V> =
    static abstract Splat: 'T -> 'V
    /// The next doubles, one for each lane, rounded to 'T.
    static abstract Round: nativeptr<float> -> 'V
    static abstract Add: 'V * 'V -> 'V
    static abstract Subtract: 'V * 'V -> 'V
    static abstract Multiply: 'V * 'V -> 'V
    /// a b + c, fused where the processor can. The error bounds allow for either.
    static abstract MultiplyAdd: 'V * 'V * 'V -> 'V
    /// c - a b, likewise. The JIT does not fold a negation into the portable form, so each names its instruction.
    static abstract MultiplySubtract: 'V * 'V * 'V -> 'V
    /// Exchanges neighbouring runs of this many 32-bit words. A constant lets the JIT pick the cheapest shuffle.
    static abstract Swap: 'V * int -> 'V
    /// 2 a - b, rounded once.
    static abstract TwiceLess: 'V * 'V -> 'V
    /// The even runs of this many words, or the odd ones, taken in turn from a and from b. Single words are taken two
    /// at a time instead, as (a0, a2, b0, b2) or (a1, a3, b1, b3), since that is what one instruction can do.
    static abstract Merge: a: 'V * b: 'V * words: int * odd: bool -> 'V
    static abstract Max: 'V * 'V -> 'V
    static abstract AnyAtLeast: 'V * 'V -> bool

[<AbstractClass; Sealed>]
type internal Words =
    /// `ISimd.Merge` word by word, for a processor that has no instruction for it.
    static member Merge<'V when 'V: unmanaged>(a: 'V, b: 'V, words: int, odd: bool) : 'V =
        let vectors = NativePtr.stackalloc<'V> 3
        let all = NativePtr.ofNativeInt<int> (NativePtr.toNativeInt vectors)
        let count = sizeof<'V> / 4
        NativePtr.set vectors 1 a
        NativePtr.set vectors 2 b

        for word in 0 .. count - 1 do
            let side = if word &&& max words 2 = 0 then count else 2 * count

            let even =
                if words = 1 then (word &&& ~~~3) + 2 * (word &&& 1) else word &&& ~~~words

            NativePtr.set all word (NativePtr.get all (side + even + (if odd then words else 0)))

        NativePtr.read vectors

[<Struct>]
type internal Simd512<'T> =
    interface ISimd<'T, Vector512<'T>> with
        static member Splat x = Vector512.Create<'T> x
        static member Add(a, b) = Vector512.Add(a, b)
        static member Subtract(a, b) = Vector512.Subtract(a, b)
        static member Multiply(a, b) = Vector512.Multiply<'T>(a, b)
        static member Max(a, b) = Vector512.MaxNative(a, b)
        static member AnyAtLeast(a, b) = Vector512.GreaterThanOrEqualAny(a, b)

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member Round source =
            if sizeof<'T> = 4 then
                Vector512.Narrow(Vector512.Load source, Vector512.Load(NativePtr.add source 8)).As()
            else
                Vector512.Load(source).As()

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member MultiplyAdd(a, b, c) =
            if sizeof<'T> = 4 then
                Vector512.MultiplyAddEstimate(a.AsSingle(), b.AsSingle(), c.AsSingle()).As()
            else
                Vector512.MultiplyAddEstimate(a.AsDouble(), b.AsDouble(), c.AsDouble()).As()

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member MultiplySubtract(a, b, c) =
            if Avx512F.IsSupported && sizeof<'T> = 4 then
                Avx512F.FusedMultiplyAddNegated(a.AsSingle(), b.AsSingle(), c.AsSingle()).As()
            elif Avx512F.IsSupported then
                Avx512F.FusedMultiplyAddNegated(a.AsDouble(), b.AsDouble(), c.AsDouble()).As()
            else
                Vector512.Subtract(c, Vector512.Multiply<'T>(a, b))

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member TwiceLess(a, b) =
            if Avx512F.IsSupported && sizeof<'T> = 4 then
                Avx512F.FusedMultiplySubtract(a.AsSingle(), Vector512.Create 2.0f, b.AsSingle()).As()
            else
                Vector512.Subtract(Vector512.Add(a, a), b)

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member Merge(a, b, words, odd) =
            let x, y = a.AsSingle(), b.AsSingle()

            if Avx512F.IsSupported && words = 1 then
                if odd then
                    Avx512F.Shuffle(x, y, 0xDDuy).As()
                else
                    Avx512F.Shuffle(x, y, 0x88uy).As()
            elif Avx512F.IsSupported && words = 2 then
                if odd then
                    Avx512F.Shuffle(x, y, 0xEEuy).As()
                else
                    Avx512F.Shuffle(x, y, 0x44uy).As()
            elif Avx512F.IsSupported && words = 8 then
                if odd then
                    Avx512F.Shuffle4x128(x, y, 0xEEuy).As()
                else
                    Avx512F.Shuffle4x128(x, y, 0x44uy).As()
            elif Avx512F.IsSupported then
                let evens = Vector512.Create(0L, 1L, 8L, 9L, 4L, 5L, 12L, 13L)
                let places = if odd then evens ||| Vector512.Create 2L else evens
                Avx512F.PermuteVar8x64x2(x.AsDouble(), places, y.AsDouble()).As()
            else
                Words.Merge(a, b, words, odd)

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member Swap(a, words) =
            Vector512.Shuffle(a.AsSingle(), Vector512<int>.Indices ^^^ Vector512.Create words).As()

[<Struct>]
type internal Simd256<'T> =
    interface ISimd<'T, Vector256<'T>> with
        static member Splat x = Vector256.Create<'T> x
        static member Add(a, b) = Vector256.Add(a, b)
        static member Subtract(a, b) = Vector256.Subtract(a, b)
        static member Multiply(a, b) = Vector256.Multiply<'T>(a, b)
        static member Max(a, b) = Vector256.MaxNative(a, b)
        static member AnyAtLeast(a, b) = Vector256.GreaterThanOrEqualAny(a, b)

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member Round source =
            if sizeof<'T> = 4 then
                Vector256.Narrow(Vector256.Load source, Vector256.Load(NativePtr.add source 4)).As()
            else
                Vector256.Load(source).As()

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member MultiplyAdd(a, b, c) =
            if sizeof<'T> = 4 then
                Vector256.MultiplyAddEstimate(a.AsSingle(), b.AsSingle(), c.AsSingle()).As()
            else
                Vector256.MultiplyAddEstimate(a.AsDouble(), b.AsDouble(), c.AsDouble()).As()

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member MultiplySubtract(a, b, c) =
            if Fma.IsSupported && sizeof<'T> = 4 then
                Fma.MultiplyAddNegated(a.AsSingle(), b.AsSingle(), c.AsSingle()).As()
            elif Fma.IsSupported then
                Fma.MultiplyAddNegated(a.AsDouble(), b.AsDouble(), c.AsDouble()).As()
            else
                Vector256.Subtract(c, Vector256.Multiply<'T>(a, b))

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member TwiceLess(a, b) =
            if Fma.IsSupported && sizeof<'T> = 4 then
                Fma.MultiplySubtract(a.AsSingle(), Vector256.Create 2.0f, b.AsSingle()).As()
            else
                Vector256.Subtract(Vector256.Add(a, a), b)

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member Merge(a, b, words, odd) =
            let x, y = a.AsSingle(), b.AsSingle()

            if Avx.IsSupported && words = 1 then
                if odd then Avx.Shuffle(x, y, 0xDDuy).As() else Avx.Shuffle(x, y, 0x88uy).As()
            elif Avx.IsSupported && words = 2 then
                if odd then Avx.Shuffle(x, y, 0xEEuy).As() else Avx.Shuffle(x, y, 0x44uy).As()
            elif Avx.IsSupported then
                if odd then
                    Avx.Permute2x128(x, y, 0x31uy).As()
                else
                    Avx.Permute2x128(x, y, 0x20uy).As()
            else
                Words.Merge(a, b, words, odd)

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member Swap(a, words) =
            // For the two halves it would take the general permutation, which is half as fast.
            if Avx.IsSupported && words = 4 then
                Avx.Permute2x128(a.AsSingle(), a.AsSingle(), 1uy).As()
            else
                Vector256.Shuffle(a.AsSingle(), Vector256<int>.Indices ^^^ Vector256.Create words).As()

[<Struct>]
type internal Simd128<'T> =
    interface ISimd<'T, Vector128<'T>> with
        static member Splat x = Vector128.Create<'T> x
        static member Add(a, b) = Vector128.Add(a, b)
        static member Subtract(a, b) = Vector128.Subtract(a, b)
        static member Multiply(a, b) = Vector128.Multiply<'T>(a, b)
        static member Max(a, b) = Vector128.MaxNative(a, b)
        static member AnyAtLeast(a, b) = Vector128.GreaterThanOrEqualAny(a, b)

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member Round source =
            if sizeof<'T> = 4 then
                Vector128.Narrow(Vector128.Load source, Vector128.Load(NativePtr.add source 2)).As()
            else
                Vector128.Load(source).As()

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member MultiplyAdd(a, b, c) =
            if sizeof<'T> = 4 then
                Vector128.MultiplyAddEstimate(a.AsSingle(), b.AsSingle(), c.AsSingle()).As()
            else
                Vector128.MultiplyAddEstimate(a.AsDouble(), b.AsDouble(), c.AsDouble()).As()

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member MultiplySubtract(a, b, c) =
            if Fma.IsSupported && sizeof<'T> = 4 then
                Fma.MultiplyAddNegated(a.AsSingle(), b.AsSingle(), c.AsSingle()).As()
            elif Fma.IsSupported then
                Fma.MultiplyAddNegated(a.AsDouble(), b.AsDouble(), c.AsDouble()).As()
            elif AdvSimd.Arm64.IsSupported && sizeof<'T> = 4 then
                AdvSimd.FusedMultiplySubtract(c.AsSingle(), a.AsSingle(), b.AsSingle()).As()
            elif AdvSimd.Arm64.IsSupported then
                AdvSimd.Arm64.FusedMultiplySubtract(c.AsDouble(), a.AsDouble(), b.AsDouble()).As()
            else
                Vector128.Subtract(c, Vector128.Multiply<'T>(a, b))

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member TwiceLess(a, b) =
            if Fma.IsSupported && sizeof<'T> = 4 then
                Fma.MultiplySubtract(a.AsSingle(), Vector128.Create 2.0f, b.AsSingle()).As()
            else
                Vector128.Subtract(Vector128.Add(a, a), b)

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member Merge(a, b, words, odd) =
            let x, y = a.AsSingle(), b.AsSingle()

            if Sse.IsSupported && words = 1 then
                if odd then Sse.Shuffle(x, y, 0xDDuy).As() else Sse.Shuffle(x, y, 0x88uy).As()
            elif Sse.IsSupported && words = 2 then
                if odd then Sse.Shuffle(x, y, 0xEEuy).As() else Sse.Shuffle(x, y, 0x44uy).As()
            elif AdvSimd.Arm64.IsSupported && words = 1 then
                if odd then
                    AdvSimd.Arm64.UnzipOdd(x, y).As()
                else
                    AdvSimd.Arm64.UnzipEven(x, y).As()
            elif AdvSimd.Arm64.IsSupported then
                let p, q = x.AsDouble(), y.AsDouble()

                if odd then
                    AdvSimd.Arm64.ZipHigh(p, q).As()
                else
                    AdvSimd.Arm64.ZipLow(p, q).As()
            else
                Words.Merge(a, b, words, odd)

        [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
        static member Swap(a, words) =
            Vector128.Shuffle(a.AsSingle(), Vector128<int>.Indices ^^^ Vector128.Create words).As()

/// One lane, for processors without vectors.
[<Struct>]
type internal Scalar<'T when 'T :> INumber<'T>> =
    interface ISimd<'T, 'T> with
        static member Splat x = x
        static member Round source = 'T.CreateChecked(NativePtr.read source)
        static member Add(a, b) = a + b
        static member Subtract(a, b) = a - b
        static member Multiply(a, b) = a * b
        static member MultiplyAdd(a, b, c) = 'T.MultiplyAddEstimate(a, b, c)
        static member MultiplySubtract(a, b, c) = c - a * b

        static member TwiceLess(a, b) =
            'T.MultiplyAddEstimate(a, 'T.One + 'T.One, -b)

        static member Swap(a, _) = a
        static member Merge(a, _, _, _) = a
        static member Max(a, b) = 'T.MaxNative(a, b)
        static member AnyAtLeast(a, b) = 'T.op_GreaterThanOrEqual (a, b)
