namespace Sidelobe.Core.Kernels

#nowarn "9" // Kernels address memory by pointer.

open System.Runtime.CompilerServices
open Microsoft.FSharp.NativeInterop

/// Leaves one at a time, by radix-2 steps inside a register. Step s pairs the lanes that are 2^s apart. The lane count
/// is a constant to the JIT, which drops the other steps.
[<AbstractClass; Sealed>]
type internal SingleLeaves<'T, 'V, 'S when 'T: unmanaged and 'V: unmanaged and 'S :> ISimd<'T, 'V>> =
    /// Turns each pair of lanes (a, b) into (a + b, a - b).
    static member inline private Pair(x: Packet<'T, 'V, 'S>, across: nativeptr<'V>, step: int) : Packet<'T, 'V, 'S> =
        if sizeof<'V> > (sizeof<'T> <<< step) then
            x.ScaleAdd(NativePtr.get across (8 + step), x.Swap((sizeof<'T> >>> 2) <<< step))
        else
            x

    static member inline private Turn(x: Packet<'T, 'V, 'S>, across: nativeptr<'V>, step: int) : Packet<'T, 'V, 'S> =
        if sizeof<'V> > (sizeof<'T> <<< step) then
            x.Times(Packet<'T, 'V, 'S>.Load(across, step))
        else
            x

    /// Each packet is one long chain of dependent operations, so three go through together. Past the end, the last
    /// packet stands in for the missing ones, and is stored again with the same value.
    static member Forward(data: nativeptr<'V>, across: nativeptr<'V>, count: int) : unit =
        Jit.optimise ()

        let inline start (k: int) = Packet<'T, 'V, 'S>.Load(data, k)

        let inline down (step: int) (x: Packet<'T, 'V, 'S>) =
            SingleLeaves<'T, 'V, 'S>.Turn(SingleLeaves<'T, 'V, 'S>.Pair(x, across, step), across, step)

        for trio in 0 .. (count - 1) / 3 do
            let i = 3 * trio
            let j, k = min (i + 1) (count - 1), min (i + 2) (count - 1)
            let a, b, c = start i, start j, start k
            let a, b, c = down 3 a, down 3 b, down 3 c
            let a, b, c = down 2 a, down 2 b, down 2 c
            let a, b, c = down 1 a, down 1 b, down 1 c
            SingleLeaves<'T, 'V, 'S>.Pair(a, across, 0).Store(data, i)
            SingleLeaves<'T, 'V, 'S>.Pair(b, across, 0).Store(data, j)
            SingleLeaves<'T, 'V, 'S>.Pair(c, across, 0).Store(data, k)

    static member Backward
        (left: nativeptr<'V>, right: nativeptr<'V>, target: nativeptr<'V>, across: nativeptr<'V>, count: int)
        : unit =
        Jit.optimise ()

        let inline start (k: int) =
            let mutable x = Packet<'T, 'V, 'S>.Load(left, k)

            if NativePtr.toNativeInt right <> 0n then
                x <- x.TimesConjugate(Packet<'T, 'V, 'S>.Load(right, k))

            SingleLeaves<'T, 'V, 'S>.Pair(x, across, 0)

        let inline up (step: int) (x: Packet<'T, 'V, 'S>) =
            SingleLeaves<'T, 'V, 'S>.Pair(SingleLeaves<'T, 'V, 'S>.Turn(x, across, step), across, step)

        for trio in 0 .. (count - 1) / 3 do
            let i = 3 * trio
            let j, k = min (i + 1) (count - 1), min (i + 2) (count - 1)
            let a, b, c = start i, start j, start k
            let a, b, c = up 1 a, up 1 b, up 1 c
            let a, b, c = up 2 a, up 2 b, up 2 c
            let a, b, c = up 3 a, up 3 b, up 3 c
            a.Store(target, i)
            b.Store(target, j)
            c.Store(target, k)

/// The DFTs that have as many points as a packet has lanes, and with which a backward transform starts.
///
/// Where it can, it takes four at once, at half the cost. Their inputs are spread over four packets, so that a step
/// of radix 4 runs between registers, and a transposition then moves its outputs into the lanes. With 8 or 16 lanes,
/// a step of radix 2 or 4 and a transposition of runs of four lanes follow.
[<AbstractClass; Sealed>]
type internal Leaves<'T, 'V, 'S when 'T: unmanaged and 'V: unmanaged and 'S :> ISimd<'T, 'V>> =
    static member inline private Four
        (x0: Packet<'T, 'V, 'S>, x1: Packet<'T, 'V, 'S>, x2: Packet<'T, 'V, 'S>, x3: Packet<'T, 'V, 'S>)
        =
        let a, b = x0.Plus x2, x0.Minus x2
        let c, d = x1.Plus x3, x1.Minus x3
        a.Plus c, b.PlusI d, a.Minus c, b.MinusI d

    /// Transposes each square of four by four runs of this many words.
    static member inline private Transpose
        (words: int, x0: Packet<'T, 'V, 'S>, x1: Packet<'T, 'V, 'S>, x2: Packet<'T, 'V, 'S>, x3: Packet<'T, 'V, 'S>)
        =
        let first, second = (if words = 1 then x1 else x2), (if words = 1 then x2 else x1)
        let a, b = x0.Merge(first, 2 * words, false), x0.Merge(first, 2 * words, true)
        let c, d = second.Merge(x3, 2 * words, false), second.Merge(x3, 2 * words, true)
        a.Merge(c, words, false), a.Merge(c, words, true), b.Merge(d, words, false), b.Merge(d, words, true)

    static member inline private Store
        (
            at: nativeptr<'V>,
            x0: Packet<'T, 'V, 'S>,
            x1: Packet<'T, 'V, 'S>,
            x2: Packet<'T, 'V, 'S>,
            x3: Packet<'T, 'V, 'S>
        ) : unit =
        x0.Store(at, 0)
        x1.Store(at, 1)
        x2.Store(at, 2)
        x3.Store(at, 3)

    static member private ForwardFours(data: nativeptr<'V>, twiddles: nativeptr<'V>, count: int) : unit =
        Jit.optimise ()

        let inline turn (index: int) (x: Packet<'T, 'V, 'S>) =
            x.Times(Packet<'T, 'V, 'S>.Load(twiddles, index))

        let inline load (at: nativeptr<'V>) (k: int) = Packet<'T, 'V, 'S>.Load(at, k)

        let inline finish (at: nativeptr<'V>) x0 x1 x2 x3 =
            let x0, x1, x2, x3 = Leaves<'T, 'V, 'S>.Transpose(sizeof<'T> / 4, x0, x1, x2, x3)
            let x0, x1, x2, x3 = Leaves<'T, 'V, 'S>.Four(x0, x1, x2, x3)
            Leaves<'T, 'V, 'S>.Store(at, x0, x1, x2, x3)

        let mutable at = data

        for _ in 1 .. count / 4 do
            let x0, x1, x2, x3 = load at 0, load at 1, load at 2, load at 3

            if sizeof<'V> = 4 * sizeof<'T> then
                finish at x0 x1 x2 x3
            elif sizeof<'V> = 8 * sizeof<'T> then
                let a, b = x0.Merge(x1, sizeof<'T>, false), x0.Merge(x1, sizeof<'T>, true)
                let c, d = x2.Merge(x3, sizeof<'T>, false), x2.Merge(x3, sizeof<'T>, true)
                finish at (a.Plus b) (turn 0 (a.Minus b)) (c.Plus d) (turn 0 (c.Minus d))
            else
                let x0, x1, x2, x3 = Leaves<'T, 'V, 'S>.Transpose(sizeof<'T>, x0, x1, x2, x3)
                let x0, x1, x2, x3 = Leaves<'T, 'V, 'S>.Four(x0, x1, x2, x3)
                finish at x0 (turn 0 x1) (turn 1 x2) (turn 2 x3)

            at <- NativePtr.add at 8

    /// 'F is a byte where there is no right factor, and wider otherwise.
    static member private BackwardFours<'F>
        (tables: Twiddles, left: nativeptr<'V>, right: nativeptr<'V>, target: nativeptr<'V>, count: int)
        : unit =
        Jit.optimise ()
        let twiddles = NativePtr.ofNativeInt<'V> tables.Quarters
        let stage = NativePtr.ofNativeInt<'V> (tables.Stage 1)

        let inline turn (index: int) (x: Packet<'T, 'V, 'S>) =
            x.Times(Packet<'T, 'V, 'S>.Load(twiddles, index))

        let inline start (from: nativeptr<'V>) (other: nativeptr<'V>) (k: int) =
            let x = Packet<'T, 'V, 'S>.Load(from, k)

            if sizeof<'F> = 1 then
                x
            else
                x.TimesConjugate(Packet<'T, 'V, 'S>.Load(other, k))

        let inline finish (at: nativeptr<'V>) (x0: Packet<'T, 'V, 'S>) (x1: Packet<'T, 'V, 'S>) x2 x3 =
            let inline twiddle (index: int) = Packet<'T, 'V, 'S>.Load(stage, index)
            let c, d = x1.Times(twiddle 0).Fork(x3, twiddle 2)
            let a, b = x0.Fork(x2, twiddle 1)
            Leaves<'T, 'V, 'S>.Store(at, a.Plus c, b.PlusI d, a.Minus c, b.MinusI d)

        let inline join (x: Packet<'T, 'V, 'S>) (y: Packet<'T, 'V, 'S>) =
            let sum, gap = x.Fork(y, Packet<'T, 'V, 'S>.Load(twiddles, 0))
            sum.Merge(gap, sizeof<'T>, false), sum.Merge(gap, sizeof<'T>, true)

        let mutable from = left
        let mutable other = right
        let mutable at = target

        for _ in 1 .. count / 4 do
            let x0, x2 = start from other 0, start from other 2
            let x1, x3 = start from other 1, start from other 3
            let x0, x1, x2, x3 = Leaves<'T, 'V, 'S>.Four(x0, x1, x2, x3)
            let x0, x1, x2, x3 = Leaves<'T, 'V, 'S>.Transpose(sizeof<'T> / 4, x0, x1, x2, x3)
            Leaves<'T, 'V, 'S>.Store(at, x0, x1, x2, x3)
            from <- NativePtr.add from 8
            other <- NativePtr.add other 8
            at <- NativePtr.add at 8

        // In one loop, the chain of dependent operations would be too long for the processor to overlap the next.
        at <- target

        for _ in 1 .. count / 4 do
            let x0, x1 = Packet<'T, 'V, 'S>.Load(at, 0), Packet<'T, 'V, 'S>.Load(at, 1)
            let x2, x3 = Packet<'T, 'V, 'S>.Load(at, 2), Packet<'T, 'V, 'S>.Load(at, 3)

            if sizeof<'V> = 4 * sizeof<'T> then
                finish at x0 x1 x2 x3
            elif sizeof<'V> = 8 * sizeof<'T> then
                let x0, x1 = join x0 x1
                let x2, x3 = join x2 x3
                finish at x0 x1 x2 x3
            else
                let x0, x1, x2, x3 = Leaves<'T, 'V, 'S>.Four(x0, turn 0 x1, turn 1 x2, turn 2 x3)
                let x0, x1, x2, x3 = Leaves<'T, 'V, 'S>.Transpose(sizeof<'T>, x0, x1, x2, x3)
                finish at x0 x1 x2 x3

            at <- NativePtr.add at 8

    /// Whether the leaves go four at once. `Backward` then does the stage that joins those four as well.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    static member InFours(tables: Twiddles) : bool =
        sizeof<'V> >= 4 * sizeof<'T> && tables.InFours

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    static member Forward(tables: Twiddles, data: nativeptr<'V>, count: int) : unit =
        if Leaves<'T, 'V, 'S>.InFours tables then
            Leaves<'T, 'V, 'S>.ForwardFours(data, NativePtr.ofNativeInt tables.Quarters, count)
        else
            SingleLeaves<'T, 'V, 'S>.Forward(data, NativePtr.ofNativeInt tables.Across, count)

    /// The transpose of `Forward`, applied to left conj(right), or to left alone where right is null.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    static member Backward
        (tables: Twiddles, left: nativeptr<'V>, right: nativeptr<'V>, target: nativeptr<'V>, count: int)
        : unit =
        if not (Leaves<'T, 'V, 'S>.InFours tables) then
            SingleLeaves<'T, 'V, 'S>.Backward(left, right, target, NativePtr.ofNativeInt tables.Across, count)
        elif NativePtr.toNativeInt right = 0n then
            Leaves<'T, 'V, 'S>.BackwardFours<byte>(tables, left, right, target, count)
        else
            Leaves<'T, 'V, 'S>.BackwardFours<int>(tables, left, right, target, count)
