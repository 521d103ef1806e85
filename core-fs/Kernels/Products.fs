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
    /// itself, and so stores the same sum twice.
    static member Accumulate(tile: Tile, packets: int) : unit =
        Jit.optimise ()

        let inline place (start: nativeint) (index: int) (bytes: int) (packet: int) =
            NativePtr.add (NativePtr.ofNativeInt<'V> (start + nativeint index * nativeint bytes)) (2 * packet)

        let inline opening (output: nativeptr<'V>) : Packet<'T, 'V, 'S> =
            if tile.Continues then
                Packet<'T, 'V, 'S>.Load(output, 0)
            else
                Unchecked.defaultof<_>

        for k in 0 .. packets - 1 do
            for leftPair in 0 .. (tile.Lefts - 1) >>> 1 do
                let a0 = 2 * leftPair
                let a1 = min (a0 + 1) (tile.Lefts - 1)
                let left0 = place tile.Left a0 tile.LineBytes (k * tile.Stride)
                let left1 = place tile.Left a1 tile.LineBytes (k * tile.Stride)

                for rightPair in 0 .. (tile.Rights - 1) >>> 1 do
                    let b0 = 2 * rightPair
                    let b1 = min (b0 + 1) (tile.Rights - 1)
                    let right0 = place tile.Right b0 tile.LineBytes (k * tile.Stride)
                    let right1 = place tile.Right b1 tile.LineBytes (k * tile.Stride)
                    let out00 = place tile.Output (a0 * tile.Rights + b0) tile.OutputBytes k
                    let out01 = place tile.Output (a0 * tile.Rights + b1) tile.OutputBytes k
                    let out10 = place tile.Output (a1 * tile.Rights + b0) tile.OutputBytes k
                    let out11 = place tile.Output (a1 * tile.Rights + b1) tile.OutputBytes k
                    let mutable sum00 = opening out00
                    let mutable sum01 = opening out01
                    let mutable sum10 = opening out10
                    let mutable sum11 = opening out11

                    for term in 0 .. tile.Terms - 1 do
                        let x0 = Packet<'T, 'V, 'S>.Load(left0, term)
                        let y0 = Packet<'T, 'V, 'S>.Load(right0, term)
                        let y1 = Packet<'T, 'V, 'S>.Load(right1, term)
                        sum00 <- sum00.AddProduct(x0, y0)
                        sum01 <- sum01.AddProduct(x0, y1)
                        // Loaded late, so that sixteen registers are enough.
                        let x1 = Packet<'T, 'V, 'S>.Load(left1, term)
                        sum10 <- sum10.AddProduct(x1, y0)
                        sum11 <- sum11.AddProduct(x1, y1)

                    sum00.Store(out00, 0)
                    sum01.Store(out01, 0)
                    sum10.Store(out10, 0)
                    sum11.Store(out11, 0)
