namespace Sidelobe.Core.Kernels

#nowarn "9" // Kernels address memory by pointer.

open Microsoft.FSharp.NativeInterop

/// A small matrix product at every frequency. A line holds `Stride` spectra, interleaved packet by packet, of which
/// the first `Terms` count. Output (a, b) is the sum over those of left line a times the conjugate of right line b.
[<Struct; NoComparison; NoEquality>]
type internal Tile =
    {
        Left: nativeint
        Lefts: int
        Right: nativeint
        Rights: int
        /// Bytes from one line to the next.
        LineBytes: int
        Terms: int
        Stride: int
        /// Output (a, b) is number a Rights + b from here.
        Output: nativeint
        OutputBytes: int
        /// Whether the sums are added to what the outputs hold.
        Continues: bool
    }

[<AbstractClass; Sealed>]
type internal Products<'T, 'V, 'S when 'T: unmanaged and 'V: unmanaged and 'S :> ISimd<'T, 'V>> =
    /// Sums are kept in registers for two lines of each side, which halves the loads. A last odd line is paired with
    /// itself, and so stores the same sum twice. Each part of a sum is a local of its own, so that the JIT adds in
    /// place.
    ///
    /// There are too many lines for the processor to foresee, so each such square fetches one of them for the next
    /// frequency, and its own outputs too.
    static member Accumulate(tile: Tile, packets: int) : unit =
        Jit.optimise ()
        let line, output = nativeint tile.LineBytes, nativeint tile.OutputBytes

        let step, run =
            nativeint (2 * sizeof<'V> * tile.Stride), nativeint (2 * sizeof<'V> * tile.Terms)

        let row = output * nativeint tile.Rights

        for k in 0 .. packets - 1 do
            let lefts = NativePtr.ofNativeInt<'V> (tile.Left + step * nativeint k)
            let rights = NativePtr.ofNativeInt<'V> (tile.Right + step * nativeint k)
            let mutable fetched = 0
            let mutable a = 0

            while a < tile.Lefts do
                let left = Address.past lefts (line * nativeint a)
                let nextLeft = if a + 1 < tile.Lefts then line else 0n
                let below = if a + 1 < tile.Lefts then row else 0n
                let mutable right = rights

                let mutable out =
                    NativePtr.add (NativePtr.ofNativeInt<'V> (tile.Output + row * nativeint a)) (2 * k)

                let mutable b = 0

                while b < tile.Rights do
                    let nextRight = if b + 1 < tile.Rights then line else 0n
                    let beside = if b + 1 < tile.Rights then output else 0n
                    let mutable re00 = Unchecked.defaultof<'V>
                    let mutable im00 = Unchecked.defaultof<'V>
                    let mutable re01 = Unchecked.defaultof<'V>
                    let mutable im01 = Unchecked.defaultof<'V>
                    let mutable re10 = Unchecked.defaultof<'V>
                    let mutable im10 = Unchecked.defaultof<'V>
                    let mutable re11 = Unchecked.defaultof<'V>
                    let mutable im11 = Unchecked.defaultof<'V>

                    if tile.Continues then
                        re00 <- NativePtr.get out 0
                        im00 <- NativePtr.get out 1
                        re01 <- NativePtr.get (Address.past out beside) 0
                        im01 <- NativePtr.get (Address.past out beside) 1
                        re10 <- NativePtr.get (Address.past out below) 0
                        im10 <- NativePtr.get (Address.past out below) 1
                        re11 <- NativePtr.get (Address.past out (below + beside)) 0
                        im11 <- NativePtr.get (Address.past out (below + beside)) 1

                    let mutable ahead =
                        if fetched < tile.Rights then
                            Address.past rights (line * nativeint fetched + step)
                        else
                            Address.past lefts (line * nativeint (min (fetched - tile.Rights) (tile.Lefts - 1)) + step)

                    let mutable x = left
                    let mutable y = right
                    let stop = NativePtr.toNativeInt left + run

                    while NativePtr.toNativeInt x < stop do
                        Address.prefetch ahead
                        let x0 = Packet<'T, 'V, 'S>.Load(x, 0)
                        let y0 = Packet<'T, 'V, 'S>.Load(y, 0)
                        let y1 = Packet<'T, 'V, 'S>.Load(Address.past y nextRight, 0)
                        re00 <- 'S.MultiplyAdd(x0.Re, y0.Re, re00)
                        im00 <- 'S.MultiplyAdd(x0.Im, y0.Re, im00)
                        re01 <- 'S.MultiplyAdd(x0.Re, y1.Re, re01)
                        im01 <- 'S.MultiplyAdd(x0.Im, y1.Re, im01)
                        re00 <- 'S.MultiplyAdd(x0.Im, y0.Im, re00)
                        im00 <- 'S.MultiplySubtract(x0.Re, y0.Im, im00)
                        re01 <- 'S.MultiplyAdd(x0.Im, y1.Im, re01)
                        im01 <- 'S.MultiplySubtract(x0.Re, y1.Im, im01)
                        // Loaded late, so that sixteen registers are enough.
                        let x1 = Packet<'T, 'V, 'S>.Load(Address.past x nextLeft, 0)
                        re10 <- 'S.MultiplyAdd(x1.Re, y0.Re, re10)
                        im10 <- 'S.MultiplyAdd(x1.Im, y0.Re, im10)
                        re11 <- 'S.MultiplyAdd(x1.Re, y1.Re, re11)
                        im11 <- 'S.MultiplyAdd(x1.Im, y1.Re, im11)
                        re10 <- 'S.MultiplyAdd(x1.Im, y0.Im, re10)
                        im10 <- 'S.MultiplySubtract(x1.Re, y0.Im, im10)
                        re11 <- 'S.MultiplyAdd(x1.Im, y1.Im, re11)
                        im11 <- 'S.MultiplySubtract(x1.Re, y1.Im, im11)
                        x <- NativePtr.add x 2
                        y <- NativePtr.add y 2
                        ahead <- NativePtr.add ahead 2

                    let inline put (at: nativeptr<'V>) (re: 'V) (im: 'V) =
                        NativePtr.set at 0 re
                        NativePtr.set at 1 im
                        Address.prefetch (NativePtr.add at 2)

                    put out re00 im00
                    put (Address.past out beside) re01 im01
                    put (Address.past out below) re10 im10
                    put (Address.past out (below + beside)) re11 im11
                    right <- Address.past right (2n * line)
                    out <- Address.past out (2n * output)
                    fetched <- fetched + 1
                    b <- b + 2

                a <- a + 2
