namespace Sidelobe.Core.Kernels

#nowarn "9" // Kernels address memory by pointer.

open System.Runtime.CompilerServices
open Microsoft.FSharp.NativeInterop

/// The stages of a transform. Forward, they multiply by twiddles and then take small DFTs; backward, they do the same
/// two things in the other order, which is the transposed matrix. 'D is a byte forward and wider backward, so that the
/// JIT compiles each direction by itself.
[<AbstractClass; Sealed>]
type internal Butterflies<'T, 'V, 'S, 'D when 'T: unmanaged and 'V: unmanaged and 'S :> ISimd<'T, 'V>> =
    static member inline private Take(at: nativeptr<'V>, twiddle: Packet<'T, 'V, 'S>) : Packet<'T, 'V, 'S> =
        let x = Packet<'T, 'V, 'S>.Load(at, 0)
        if sizeof<'D> = 1 then x.Times twiddle else x

    static member inline private Give(at: nativeptr<'V>, twiddle: Packet<'T, 'V, 'S>, x: Packet<'T, 'V, 'S>) : unit =
        if sizeof<'D> = 1 then x.Store(at, 0) else x.Times(twiddle).Store(at, 0)

    /// Each stage treats `count` consecutive residues, whose parts are `span` packets long.
    static member Two(data: nativeptr<'V>, twiddles: nativeptr<'T>, count: int, span: int) : unit =
        Jit.optimise ()

        for residue in 0 .. count - 1 do
            let w = Packet<'T, 'V, 'S>.Splat(twiddles, residue)
            let mutable p0 = NativePtr.add data (4 * span * residue)

            for _ in 1..span do
                let p1 = NativePtr.add p0 (2 * span)
                let x0 = Packet<'T, 'V, 'S>.Load(p0, 0)
                let x1 = Butterflies<'T, 'V, 'S, 'D>.Take(p1, w)
                x0.Plus(x1).Store(p0, 0)
                Butterflies<'T, 'V, 'S, 'D>.Give(p1, w, x0.Minus x1)
                p0 <- NativePtr.add p0 2

    static member Three
        (data: nativeptr<'V>, twiddles: nativeptr<'T>, count: int, span: int, roots: nativeptr<'T>)
        : unit =
        Jit.optimise ()
        let root = Packet<'T, 'V, 'S>.Splat(roots, 0)

        for residue in 0 .. count - 1 do
            let w1 = Packet<'T, 'V, 'S>.Splat(twiddles, 2 * residue)
            let w2 = Packet<'T, 'V, 'S>.Splat(twiddles, 2 * residue + 1)
            let mutable p0 = NativePtr.add data (6 * span * residue)

            for _ in 1..span do
                let p1 = NativePtr.add p0 (2 * span)
                let p2 = NativePtr.add p1 (2 * span)
                let x0 = Packet<'T, 'V, 'S>.Load(p0, 0)
                let x1 = Butterflies<'T, 'V, 'S, 'D>.Take(p1, w1)
                let x2 = Butterflies<'T, 'V, 'S, 'D>.Take(p2, w2)
                let sum = x1.Plus x2
                let even = sum.ScaleAdd(root.Re, x0)
                let odd = x1.Minus(x2).Scale root.Im
                x0.Plus(sum).Store(p0, 0)
                Butterflies<'T, 'V, 'S, 'D>.Give(p1, w1, even.PlusI odd)
                Butterflies<'T, 'V, 'S, 'D>.Give(p2, w2, even.MinusI odd)
                p0 <- NativePtr.add p0 2

    static member Four(data: nativeptr<'V>, twiddles: nativeptr<'T>, count: int, span: int) : unit =
        Jit.optimise ()

        for residue in 0 .. count - 1 do
            let own = NativePtr.add twiddles (6 * residue)
            let w1 = Packet<'T, 'V, 'S>.Splat(own, 0)
            let w2 = Packet<'T, 'V, 'S>.Splat(own, 1)
            let w3 = Packet<'T, 'V, 'S>.Splat(own, 2)
            let mutable p0 = NativePtr.add data (8 * span * residue)

            for _ in 1..span do
                let p1 = NativePtr.add p0 (2 * span)
                let p2 = NativePtr.add p1 (2 * span)
                let p3 = NativePtr.add p2 (2 * span)
                let x0 = Packet<'T, 'V, 'S>.Load(p0, 0)
                let x1 = Butterflies<'T, 'V, 'S, 'D>.Take(p1, w1)
                let x2 = Butterflies<'T, 'V, 'S, 'D>.Take(p2, w2)
                let x3 = Butterflies<'T, 'V, 'S, 'D>.Take(p3, w3)
                let a = x0.Plus x2
                let b = x0.Minus x2
                let c = x1.Plus x3
                let d = x1.Minus x3
                a.Plus(c).Store(p0, 0)
                Butterflies<'T, 'V, 'S, 'D>.Give(p1, w1, b.PlusI d)
                Butterflies<'T, 'V, 'S, 'D>.Give(p2, w2, a.Minus c)
                Butterflies<'T, 'V, 'S, 'D>.Give(p3, w3, b.MinusI d)
                p0 <- NativePtr.add p0 2

    static member Five
        (data: nativeptr<'V>, twiddles: nativeptr<'T>, count: int, span: int, roots: nativeptr<'T>)
        : unit =
        Jit.optimise ()
        let once = Packet<'T, 'V, 'S>.Splat(roots, 1)
        let twice = Packet<'T, 'V, 'S>.Splat(roots, 2)

        for residue in 0 .. count - 1 do
            let own = NativePtr.add twiddles (8 * residue)
            let w1 = Packet<'T, 'V, 'S>.Splat(own, 0)
            let w2 = Packet<'T, 'V, 'S>.Splat(own, 1)
            let w3 = Packet<'T, 'V, 'S>.Splat(own, 2)
            let w4 = Packet<'T, 'V, 'S>.Splat(own, 3)
            let mutable p0 = NativePtr.add data (10 * span * residue)

            for _ in 1..span do
                let p1 = NativePtr.add p0 (2 * span)
                let p2 = NativePtr.add p1 (2 * span)
                let p3 = NativePtr.add p2 (2 * span)
                let p4 = NativePtr.add p3 (2 * span)
                let x0 = Packet<'T, 'V, 'S>.Load(p0, 0)
                let x1 = Butterflies<'T, 'V, 'S, 'D>.Take(p1, w1)
                let x4 = Butterflies<'T, 'V, 'S, 'D>.Take(p4, w4)
                let outerSum = x1.Plus x4
                let outerGap = x1.Minus x4
                let x2 = Butterflies<'T, 'V, 'S, 'D>.Take(p2, w2)
                let x3 = Butterflies<'T, 'V, 'S, 'D>.Take(p3, w3)
                let innerSum = x2.Plus x3
                let innerGap = x2.Minus x3
                x0.Plus(outerSum).Plus(innerSum).Store(p0, 0)
                let even1 = innerSum.ScaleAdd(twice.Re, outerSum.ScaleAdd(once.Re, x0))
                let odd1 = innerGap.ScaleAdd(twice.Im, outerGap.Scale once.Im)
                Butterflies<'T, 'V, 'S, 'D>.Give(p1, w1, even1.PlusI odd1)
                Butterflies<'T, 'V, 'S, 'D>.Give(p4, w4, even1.MinusI odd1)
                let even2 = innerSum.ScaleAdd(once.Re, outerSum.ScaleAdd(twice.Re, x0))
                let odd2 = outerGap.Scale(twice.Im).Minus(innerGap.Scale once.Im)
                Butterflies<'T, 'V, 'S, 'D>.Give(p2, w2, even2.PlusI odd2)
                Butterflies<'T, 'V, 'S, 'D>.Give(p3, w3, even2.MinusI odd2)
                p0 <- NativePtr.add p0 2

    /// One stage over `count` residues from number `index`, each of `packets` packets.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    static member Stage
        (tables: Twiddles, stage: int, data: nativeptr<'V>, index: int, count: int, packets: int)
        : unit =
        let twiddles = NativePtr.ofNativeInt<'T> (tables.Stage(stage, index))
        let roots = NativePtr.ofNativeInt<'T> tables.Constants

        match tables.Radices[stage] with
        | 2 -> Butterflies<'T, 'V, 'S, 'D>.Two(data, twiddles, count, packets / 2)
        | 3 -> Butterflies<'T, 'V, 'S, 'D>.Three(data, twiddles, count, packets / 3, roots)
        | 4 -> Butterflies<'T, 'V, 'S, 'D>.Four(data, twiddles, count, packets / 4)
        | _ -> Butterflies<'T, 'V, 'S, 'D>.Five(data, twiddles, count, packets / 5, roots)
