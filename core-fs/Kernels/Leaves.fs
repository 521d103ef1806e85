namespace Sidelobe.Core.Kernels

#nowarn "9" // Kernels address memory by pointer.

open Microsoft.FSharp.NativeInterop

/// The last split of a transform: a DFT across the lanes of each packet, by radix-2 steps that stay in registers.
/// Step s pairs the lanes that are 2^s apart. The lane count is a constant to the JIT, which drops the other steps.
///
/// Each packet is one long chain of dependent operations, so three go through together. Past the end, the last packet
/// stands in for the missing ones, and is stored again with the same value.
[<AbstractClass; Sealed>]
type internal Leaves<'T, 'V, 'S when 'T: unmanaged and 'V: unmanaged and 'S :> ISimd<'T, 'V>> =
    /// Turns each pair of lanes (a, b) into (a + b, a - b).
    static member inline private Pair(x: Packet<'T, 'V, 'S>, across: nativeptr<'V>, step: int) : Packet<'T, 'V, 'S> =
        if sizeof<'V> > (sizeof<'T> <<< step) then
            x.ScaleAdd(NativePtr.get across (8 + step), x.Swap((sizeof<'T> >>> 2) <<< step))
        else
            x

    /// Multiplies by packet `index` of a table, if there is such a step.
    static member inline private Turn
        (x: Packet<'T, 'V, 'S>, table: nativeptr<'V>, index: int, step: int)
        : Packet<'T, 'V, 'S> =
        if sizeof<'V> > (sizeof<'T> <<< step) then
            x.Times(Packet<'T, 'V, 'S>.Load(table, index))
        else
            x

    static member Forward(data: nativeptr<'V>, twiddles: nativeptr<'V>, across: nativeptr<'V>, count: int) : unit =
        Jit.optimise ()

        let inline start (k: int) =
            Leaves<'T, 'V, 'S>.Turn(Packet<'T, 'V, 'S>.Load(data, k), twiddles, k, 0)

        let inline down (step: int) (x: Packet<'T, 'V, 'S>) =
            Leaves<'T, 'V, 'S>.Turn(Leaves<'T, 'V, 'S>.Pair(x, across, step), across, step, step)

        for trio in 0 .. (count - 1) / 3 do
            let i = 3 * trio
            let j, k = min (i + 1) (count - 1), min (i + 2) (count - 1)
            let a, b, c = start i, start j, start k
            let a, b, c = down 3 a, down 3 b, down 3 c
            let a, b, c = down 2 a, down 2 b, down 2 c
            let a, b, c = down 1 a, down 1 b, down 1 c
            Leaves<'T, 'V, 'S>.Pair(a, across, 0).Store(data, i)
            Leaves<'T, 'V, 'S>.Pair(b, across, 0).Store(data, j)
            Leaves<'T, 'V, 'S>.Pair(c, across, 0).Store(data, k)

    /// The transpose of `Forward`, applied to left conj(right), or to left alone where right is null.
    static member Backward
        (
            left: nativeptr<'V>,
            right: nativeptr<'V>,
            target: nativeptr<'V>,
            twiddles: nativeptr<'V>,
            across: nativeptr<'V>,
            count: int
        ) : unit =
        Jit.optimise ()

        let inline start (k: int) =
            let mutable x = Packet<'T, 'V, 'S>.Load(left, k)

            if NativePtr.toNativeInt right <> 0n then
                x <- x.TimesConjugate(Packet<'T, 'V, 'S>.Load(right, k))

            Leaves<'T, 'V, 'S>.Pair(x, across, 0)

        let inline up (step: int) (x: Packet<'T, 'V, 'S>) =
            Leaves<'T, 'V, 'S>.Pair(Leaves<'T, 'V, 'S>.Turn(x, across, step, step), across, step)

        for trio in 0 .. (count - 1) / 3 do
            let i = 3 * trio
            let j, k = min (i + 1) (count - 1), min (i + 2) (count - 1)
            let a, b, c = start i, start j, start k
            let a, b, c = up 1 a, up 1 b, up 1 c
            let a, b, c = up 2 a, up 2 b, up 2 c
            let a, b, c = up 3 a, up 3 b, up 3 c
            Leaves<'T, 'V, 'S>.Turn(a, twiddles, i, 0).Store(target, i)
            Leaves<'T, 'V, 'S>.Turn(b, twiddles, j, 0).Store(target, j)
            Leaves<'T, 'V, 'S>.Turn(c, twiddles, k, 0).Store(target, k)
