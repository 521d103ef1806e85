namespace Sidelobe.Core.Kernels

#nowarn "9" // Kernels address memory by pointer.

open System
open System.Numerics
open System.Runtime.CompilerServices
open Microsoft.FSharp.NativeInterop
open Sidelobe.Core.Algebra

/// The tables of a transform of `length` points, stored `lanes` to a packet.
///
/// The data are a polynomial modulo X^length - 1. A stage of radix r splits each residue modulo X^m - c into r
/// residues modulo X^(m/r) - z w_r^s, where z^r = c: part p is multiplied by z^p, and a DFT of length r runs across
/// the parts. The last split is by the number of lanes, inside one packet.
[<Sealed>]
type internal Twiddles(length: int, lanes: int, precision: Precision) =
    let size = int precision
    let packets = length / lanes
    let radices = Lengths.radices packets

    /// How many residues each stage starts with. Stage s finds its twiddles from place counts[s] - 1.
    let counts = Array.scan (*) 1 radices

    // Leaves, then the twiddles and the signs of four steps across lanes, then stages and constants.
    let acrossAt = 2 * length
    let stagesAt = acrossAt + 12 * lanes
    let constantsAt = stagesAt + 2 * packets
    let table = Table((constantsAt + 8) * size)
    let start = table.Start

    let write (place: int) (value: float) =
        if precision = Precision.Single then
            NativePtr.set (NativePtr.ofNativeInt start) place (float32 value)
        else
            NativePtr.set (NativePtr.ofNativeInt start) place value

    let writeRoot (place: int) (gap: int) (power: int) =
        let root = Roots.unit (int64 length) (int64 power)
        write place root.Real
        write (place + gap) root.Imaginary

    /// Fills in the twiddles of one residue, whose modulus has c = w^power, and of all that it splits into.
    let rec descend (stage: int) (index: int) (power: int) =
        if stage = radices.Length then
            for lane in 0 .. lanes - 1 do
                writeRoot (2 * lanes * index + lane) lanes (power / lanes * lane)
        else
            let radix = radices[stage]

            for part in 0 .. radix - 1 do
                if part > 0 then
                    let place = counts[stage] - 1 + index * (radix - 1) + part - 1
                    writeRoot (stagesAt + 2 * place) 1 (power / radix * part)

                descend (stage + 1) (index * radix + part) ((power + part * length) / radix)

    do
        descend 0 0 0

        for step in 0 .. BitOperations.Log2(uint32 lanes) - 1 do
            let half = 1 <<< step

            for lane in 0 .. lanes - 1 do
                let upper = lane &&& half <> 0
                let power = if upper then lane % half * (length / (2 * half)) else 0
                writeRoot (acrossAt + 2 * step * lanes + lane) lanes power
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

    /// One packet of twiddles for each packet of data.
    member _.Leaves: nativeint = start

    /// A packet of twiddles for each of four steps across lanes, then a vector of signs for each.
    member _.Across: nativeint = start + nativeint (acrossAt * size)

    /// The roots w_3, w_5 and w_5^2.
    member _.Constants: nativeint = start + nativeint (constantsAt * size)

    /// The twiddles of one residue at one stage. Those of the next residue follow them.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.Stage(stage: int, index: int) : nativeint =
        start
        + nativeint ((stagesAt + 2 * (counts[stage] - 1 + index * (radices[stage] - 1))) * size)

    /// The tables last until this call.
    member _.KeepAlive() : unit = GC.KeepAlive table
