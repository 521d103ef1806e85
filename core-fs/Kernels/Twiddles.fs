namespace Sidelobe.Core.Kernels

#nowarn "9" // Kernels address memory by pointer.

open System
open System.Numerics
open System.Runtime.CompilerServices
open Microsoft.FSharp.NativeInterop
open Sidelobe.Core.Algebra

/// The tables of a transform of `length` points, stored `lanes` to a packet.
///
/// A backward stage of radix r joins r transforms of m points into one: point k of part p is multiplied by
/// w_rm^(p k), and a DFT of length r runs across the parts. The shortest parts, the leaves, are single packets.
[<Sealed>]
type internal Twiddles(length: int, lanes: int, precision: Precision) =
    let size = int precision
    let packets = length / lanes
    let radices = Lengths.radices packets
    let spans = Array.scan (/) packets radices |> Array.tail

    // The stages from the shortest to the longest, then what the leaves need, then constants.
    let acrossAt = 2 * length
    let quartersAt = acrossAt + 12 * lanes
    let constantsAt = quartersAt + 6 * lanes
    let table = Table((constantsAt + 8) * size)
    let start = table.Start

    let write (place: int) (value: float) =
        if precision = Precision.Single then
            NativePtr.set (NativePtr.ofNativeInt start) place (float32 value)
        else
            NativePtr.set (NativePtr.ofNativeInt start) place value

    let writeRoot (place: int) (power: int) =
        let root = Roots.unit (int64 length) (int64 power)
        write place root.Real
        write (place + lanes) root.Imaginary

    do
        for radix, span in Array.zip radices spans do
            let step = packets / (radix * span)

            for k in 0 .. span - 1 do
                for part in 1 .. radix - 1 do
                    let packet = span - 1 + k * (radix - 1) + part - 1

                    for lane in 0 .. lanes - 1 do
                        writeRoot (2 * lanes * packet + lane) (step * part * (k * lanes + lane))

        for part in 1 .. lanes / 4 - 1 do
            for lane in 0 .. lanes - 1 do
                writeRoot (quartersAt + 2 * lanes * (part - 1) + lane) (packets * part * (lane % 4))

        for step in 0 .. BitOperations.Log2(uint32 lanes) - 1 do
            let half = 1 <<< step

            for lane in 0 .. lanes - 1 do
                let upper = lane &&& half <> 0
                let power = if upper then lane % half * (length / (2 * half)) else 0
                writeRoot (acrossAt + 2 * step * lanes + lane) power
                write (acrossAt + (8 + step) * lanes + lane) (if upper then -1.0 else 1.0)

        // The roots w_3, w_5 and w_5^2, correctly rounded.
        [ -0.5
          0.86602540378443864676
          0.30901699437494742410
          0.95105651629515357212
          -0.80901699437494742410
          0.58778525229247312917 ]
        |> List.iteri (fun k -> write (constantsAt + k))

    member _.Radices: int[] = radices

    /// The packets in a part, at each stage.
    member _.Spans: int[] = spans

    /// Whether the packets come in fours at every stage.
    member _.InFours: bool = packets % 4 = 0

    /// The twiddles that join a leaf from transforms of four points: a packet for each but the first.
    member _.Quarters: nativeint = start + nativeint (quartersAt * size)

    /// A packet of twiddles for each of four steps across lanes, then a vector of signs for each.
    member _.Across: nativeint = start + nativeint (acrossAt * size)

    /// The roots w_3, w_5 and w_5^2.
    member _.Constants: nativeint = start + nativeint (constantsAt * size)

    /// The twiddles of the stage with this span: for each of its packets, one for each part but the first.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.Stage(span: int) : nativeint =
        start + nativeint (2 * lanes * (span - 1) * size)

    /// The tables last until this call.
    member _.KeepAlive() : unit = GC.KeepAlive table
