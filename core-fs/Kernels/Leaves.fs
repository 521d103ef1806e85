namespace Sidelobe.Core.Kernels

#nowarn "9" // Kernels address memory by pointer.

open Microsoft.FSharp.NativeInterop

/// The last split of a transform: a DFT across the lanes of each packet, by radix-2 steps that stay in registers.
/// Step s pairs the lanes that are 2^s apart. The lane count is a constant to the JIT, which drops the other steps.
[<AbstractClass; Sealed>]
type internal Leaves<'T, 'V, 'S when 'T: unmanaged and 'V: unmanaged and 'S :> ISimd<'T, 'V>> =
    /// Turns each pair of lanes (a, b) into (a + b, a - b).
    static member inline private Pair(x: Packet<'T, 'V, 'S>, across: nativeptr<'V>, step: int) : Packet<'T, 'V, 'S> =
        x.ScaleAdd(NativePtr.get across (4 * step + 3), x.Permute(NativePtr.get across (4 * step + 2)))

    static member inline private Down(x: Packet<'T, 'V, 'S>, across: nativeptr<'V>, step: int) : Packet<'T, 'V, 'S> =
        Leaves<'T, 'V, 'S>.Pair(x, across, step).Times(Packet<'T, 'V, 'S>.Load(across, 2 * step))

    static member inline private Up(x: Packet<'T, 'V, 'S>, across: nativeptr<'V>, step: int) : Packet<'T, 'V, 'S> =
        Leaves<'T, 'V, 'S>.Pair(x.Times(Packet<'T, 'V, 'S>.Load(across, 2 * step)), across, step)

    static member Forward(data: nativeptr<'V>, twiddles: nativeptr<'V>, across: nativeptr<'V>, count: int) : unit =
        Jit.optimise ()

        if sizeof<'V> > sizeof<'T> then
            for k in 0 .. count - 1 do
                let mutable x =
                    Packet<'T, 'V, 'S>.Load(data, k).Times(Packet<'T, 'V, 'S>.Load(twiddles, k))

                if sizeof<'V> > 8 * sizeof<'T> then
                    x <- Leaves<'T, 'V, 'S>.Down(x, across, 3)

                if sizeof<'V> > 4 * sizeof<'T> then
                    x <- Leaves<'T, 'V, 'S>.Down(x, across, 2)

                if sizeof<'V> > 2 * sizeof<'T> then
                    x <- Leaves<'T, 'V, 'S>.Down(x, across, 1)

                Leaves<'T, 'V, 'S>.Pair(x, across, 0).Store(data, k)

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

        for k in 0 .. count - 1 do
            let mutable x = Packet<'T, 'V, 'S>.Load(left, k)

            if not (NativePtr.isNullPtr right) then
                x <- x.TimesConjugate(Packet<'T, 'V, 'S>.Load(right, k))

            if sizeof<'V> > sizeof<'T> then
                x <- Leaves<'T, 'V, 'S>.Pair(x, across, 0)

            if sizeof<'V> > 2 * sizeof<'T> then
                x <- Leaves<'T, 'V, 'S>.Up(x, across, 1)

            if sizeof<'V> > 4 * sizeof<'T> then
                x <- Leaves<'T, 'V, 'S>.Up(x, across, 2)

            if sizeof<'V> > 8 * sizeof<'T> then
                x <- Leaves<'T, 'V, 'S>.Up(x, across, 3)

            if sizeof<'V> > sizeof<'T> then
                x <- x.Times(Packet<'T, 'V, 'S>.Load(twiddles, k))

            x.Store(target, k)
