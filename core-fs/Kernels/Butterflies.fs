namespace Sidelobe.Core.Kernels

#nowarn "9" // Kernels address memory by pointer.

open System.Runtime.CompilerServices
open Microsoft.FSharp.NativeInterop

/// The stages of a transform. Backward, they multiply by twiddles and then take small DFTs; forward, they do the same
/// two things in the other order, which is the transposed matrix. 'D is a byte forward and wider backward, so that the
/// JIT compiles each direction by itself.
///
/// A stage treats `size` packets, in parts of `span`. Where no more than a span is `needed`, it computes only that
/// many packets of the first part.
[<AbstractClass; Sealed>]
type internal Butterflies<'T, 'V, 'S, 'D when 'T: unmanaged and 'V: unmanaged and 'S :> ISimd<'T, 'V>> =
    static member inline private Take(at: nativeptr<'V>, twiddles: nativeptr<'V>, index: int) : Packet<'T, 'V, 'S> =
        let x = Packet<'T, 'V, 'S>.Load(at, 0)
        if sizeof<'D> = 1 then x else x.Times(Packet<'T, 'V, 'S>.Load(twiddles, index))

    static member inline private Give
        (at: nativeptr<'V>, twiddles: nativeptr<'V>, index: int, x: Packet<'T, 'V, 'S>)
        : unit =
        if sizeof<'D> = 1 then
            x.Times(Packet<'T, 'V, 'S>.Load(twiddles, index)).Store(at, 0)
        else
            x.Store(at, 0)

    /// a + b and a - b, where b is what `Take` gives.
    static member inline private Fork
        (a: Packet<'T, 'V, 'S>, at: nativeptr<'V>, twiddles: nativeptr<'V>, index: int)
        : Packet<'T, 'V, 'S> * Packet<'T, 'V, 'S> =
        let b = Packet<'T, 'V, 'S>.Load(at, 0)
        // Forward, the JIT drops this as unused.
        let sum, gap =
            a.Fork(b, (if sizeof<'D> = 1 then b else Packet<'T, 'V, 'S>.Load(twiddles, index)))

        (if sizeof<'D> = 1 then a.Plus b else sum), (if sizeof<'D> = 1 then a.Minus b else gap)

    static member inline private Bytes(packets: int) : nativeint = nativeint (2 * sizeof<'V> * packets)

    static member Two(data: nativeptr<'V>, twiddles: nativeptr<'V>, size: int, span: int, needed: int) : unit =
        Jit.optimise ()

        let part, run =
            Butterflies<'T, 'V, 'S, 'D>.Bytes span, Butterflies<'T, 'V, 'S, 'D>.Bytes(min span needed)

        let stop = NativePtr.toNativeInt data + Butterflies<'T, 'V, 'S, 'D>.Bytes size
        let mutable p0 = data

        while NativePtr.toNativeInt p0 < stop do
            let last = NativePtr.toNativeInt p0 + run
            let mutable w = twiddles

            while NativePtr.toNativeInt p0 < last do
                let p1 = Address.past p0 part

                let sum, gap =
                    Butterflies<'T, 'V, 'S, 'D>.Fork(Packet<'T, 'V, 'S>.Load(p0, 0), p1, w, 0)

                sum.Store(p0, 0)

                if needed > span then
                    Butterflies<'T, 'V, 'S, 'D>.Give(p1, w, 0, gap)

                p0 <- NativePtr.add p0 2
                w <- NativePtr.add w 2

            p0 <- Address.past p0 (2n * part - run)

    static member Three
        (data: nativeptr<'V>, twiddles: nativeptr<'V>, size: int, span: int, needed: int, roots: nativeptr<'T>)
        : unit =
        Jit.optimise ()
        let root = Packet<'T, 'V, 'S>.Splat(roots, 0)

        let part, run =
            Butterflies<'T, 'V, 'S, 'D>.Bytes span, Butterflies<'T, 'V, 'S, 'D>.Bytes(min span needed)

        let stop = NativePtr.toNativeInt data + Butterflies<'T, 'V, 'S, 'D>.Bytes size
        let mutable p0 = data

        while NativePtr.toNativeInt p0 < stop do
            let last = NativePtr.toNativeInt p0 + run
            let mutable w = twiddles

            while NativePtr.toNativeInt p0 < last do
                let p1 = Address.past p0 part
                let p2 = Address.past p1 part

                let sum, gap =
                    Butterflies<'T, 'V, 'S, 'D>.Fork(Butterflies<'T, 'V, 'S, 'D>.Take(p1, w, 0), p2, w, 1)

                let x0 = Packet<'T, 'V, 'S>.Load(p0, 0)
                x0.Plus(sum).Store(p0, 0)

                if needed > span then
                    let even = sum.ScaleAdd(root.Re, x0)
                    Butterflies<'T, 'V, 'S, 'D>.Give(p1, w, 0, even.PlusI(root.Im, gap))
                    Butterflies<'T, 'V, 'S, 'D>.Give(p2, w, 1, even.MinusI(root.Im, gap))

                p0 <- NativePtr.add p0 2
                w <- NativePtr.add w 4

            p0 <- Address.past p0 (3n * part - run)

    static member Four(data: nativeptr<'V>, twiddles: nativeptr<'V>, size: int, span: int, needed: int) : unit =
        Jit.optimise ()

        let part, run =
            Butterflies<'T, 'V, 'S, 'D>.Bytes span, Butterflies<'T, 'V, 'S, 'D>.Bytes(min span needed)

        let stop = NativePtr.toNativeInt data + Butterflies<'T, 'V, 'S, 'D>.Bytes size
        let mutable p0 = data

        while NativePtr.toNativeInt p0 < stop do
            let last = NativePtr.toNativeInt p0 + run
            let mutable w = twiddles

            while NativePtr.toNativeInt p0 < last do
                let p1 = Address.past p0 part
                let p2 = Address.past p1 part
                let p3 = Address.past p2 part

                let c, d =
                    Butterflies<'T, 'V, 'S, 'D>.Fork(Butterflies<'T, 'V, 'S, 'D>.Take(p1, w, 0), p3, w, 2)

                let a, b =
                    Butterflies<'T, 'V, 'S, 'D>.Fork(Packet<'T, 'V, 'S>.Load(p0, 0), p2, w, 1)

                a.Plus(c).Store(p0, 0)

                if needed > span then
                    Butterflies<'T, 'V, 'S, 'D>.Give(p1, w, 0, b.PlusI d)
                    Butterflies<'T, 'V, 'S, 'D>.Give(p2, w, 1, a.Minus c)
                    Butterflies<'T, 'V, 'S, 'D>.Give(p3, w, 2, b.MinusI d)

                p0 <- NativePtr.add p0 2
                w <- NativePtr.add w 6

            p0 <- Address.past p0 (4n * part - run)

    static member Five
        (data: nativeptr<'V>, twiddles: nativeptr<'V>, size: int, span: int, needed: int, roots: nativeptr<'T>)
        : unit =
        Jit.optimise ()
        let once = Packet<'T, 'V, 'S>.Splat(roots, 1)
        let twice = Packet<'T, 'V, 'S>.Splat(roots, 2)

        let part, run =
            Butterflies<'T, 'V, 'S, 'D>.Bytes span, Butterflies<'T, 'V, 'S, 'D>.Bytes(min span needed)

        let stop = NativePtr.toNativeInt data + Butterflies<'T, 'V, 'S, 'D>.Bytes size
        let mutable p0 = data

        while NativePtr.toNativeInt p0 < stop do
            let last = NativePtr.toNativeInt p0 + run
            let mutable w = twiddles

            while NativePtr.toNativeInt p0 < last do
                let p1 = Address.past p0 part
                let p2 = Address.past p1 part
                let p3 = Address.past p2 part
                let p4 = Address.past p3 part

                let outerSum, outerGap =
                    Butterflies<'T, 'V, 'S, 'D>.Fork(Butterflies<'T, 'V, 'S, 'D>.Take(p1, w, 0), p4, w, 3)

                let innerSum, innerGap =
                    Butterflies<'T, 'V, 'S, 'D>.Fork(Butterflies<'T, 'V, 'S, 'D>.Take(p2, w, 1), p3, w, 2)

                let x0 = Packet<'T, 'V, 'S>.Load(p0, 0)
                x0.Plus(outerSum).Plus(innerSum).Store(p0, 0)

                if needed > span then
                    let even1 = innerSum.ScaleAdd(twice.Re, outerSum.ScaleAdd(once.Re, x0))
                    let even2 = innerSum.ScaleAdd(once.Re, outerSum.ScaleAdd(twice.Re, x0))
                    let odd1 = innerGap.ScaleAdd(twice.Im, outerGap.Scale once.Im)
                    Butterflies<'T, 'V, 'S, 'D>.Give(p1, w, 0, even1.PlusI odd1)
                    Butterflies<'T, 'V, 'S, 'D>.Give(p4, w, 3, even1.MinusI odd1)
                    let odd2 = innerGap.ScaleSubtract(once.Im, outerGap.Scale twice.Im)
                    Butterflies<'T, 'V, 'S, 'D>.Give(p2, w, 1, even2.PlusI odd2)
                    Butterflies<'T, 'V, 'S, 'D>.Give(p3, w, 2, even2.MinusI odd2)

                p0 <- NativePtr.add p0 2
                w <- NativePtr.add w 8

            p0 <- Address.past p0 (5n * part - run)

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    static member Stage(tables: Twiddles, stage: int, data: nativeptr<'V>, size: int, needed: int) : unit =
        let span = tables.Spans[stage]
        let twiddles = NativePtr.ofNativeInt<'V> (tables.Stage span)
        let roots = NativePtr.ofNativeInt<'T> tables.Constants

        match tables.Radices[stage] with
        | 2 -> Butterflies<'T, 'V, 'S, 'D>.Two(data, twiddles, size, span, needed)
        | 3 -> Butterflies<'T, 'V, 'S, 'D>.Three(data, twiddles, size, span, needed, roots)
        | 4 -> Butterflies<'T, 'V, 'S, 'D>.Four(data, twiddles, size, span, needed)
        | _ -> Butterflies<'T, 'V, 'S, 'D>.Five(data, twiddles, size, span, needed, roots)
