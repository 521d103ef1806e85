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
    static abstract AnyAtLeast: 'V * 'V -> bool

[<Struct>]
type internal Simd512<'T> =
    interface ISimd<'T, Vector512<'T>> with
        static member Splat x = Vector512.Create<'T> x
        static member Add(a, b) = Vector512.Add(a, b)
        static member Subtract(a, b) = Vector512.Subtract(a, b)
        static member Multiply(a, b) = Vector512.Multiply<'T>(a, b)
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
        static member Swap(a, words) =
            Vector512.Shuffle(a.AsSingle(), Vector512<int>.Indices ^^^ Vector512.Create words).As()

[<Struct>]
type internal Simd256<'T> =
    interface ISimd<'T, Vector256<'T>> with
        static member Splat x = Vector256.Create<'T> x
        static member Add(a, b) = Vector256.Add(a, b)
        static member Subtract(a, b) = Vector256.Subtract(a, b)
        static member Multiply(a, b) = Vector256.Multiply<'T>(a, b)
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
        static member Swap(a, _) = a
        static member AnyAtLeast(a, b) = 'T.op_GreaterThanOrEqual (a, b)
