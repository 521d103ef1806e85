namespace Sidelobe.Core.Methods

open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences

/// Magnitudes of an exact set's cells in plain floating point, for estimates. Correct digits can cost a hundred times
/// as much, where the alphabet is large and the terms cancel. The bits are the same on every machine. For one thread.
[<Sealed>]
type internal RoughReader(set: SequenceSet, region: Region) =
    let exact, rows = CellReader(set, region), RowCache(set.Length, Structure.row set)
    let period = int64 set.Length * int64 region.Steps

    /// The roots of unity of an order, as products from a table for each half of the exponent's bits.
    static let tables (order: int64) : struct (int * Complex[] * Complex[]) =
        let bits = BitOperations.Log2(uint64 order) / 2 + 1

        let table (shift: int) =
            Array.init (1 <<< bits) (fun k -> Roots.unit order (int64 k <<< shift))

        struct (bits, table 0, table bits)

    let polyphase (q: int) (cell: Cell) : float =
        Jit.optimise ()
        let turn = Integers.modulo (int64 cell.Doppler) period
        let struct (bits, low, high) = tables (int64 q)
        let struct (turnBits, turnLow, turnHigh) = tables (if turn = 0L then 1L else period)
        let mutable total = Complex.Zero

        for k in 0 .. region.Group - 1 do
            let a, b = rows[cell.I * region.Group + k], rows[cell.J * region.Group + k]

            for run in Overlap.ofDelay set.Length region.Wrap cell.Delay do
                let mutable phase, sum = Integers.mulMod turn (int64 run.Start) period, Complex.Zero

                for t in run.Start .. run.Start + run.Count - 1 do
                    let difference = a[t] - b[t + run.Offset]
                    let e = difference + (q &&& (difference >>> 31))
                    let term = low[e &&& (low.Length - 1)] * high[e >>> bits]

                    if turn = 0L then
                        sum <- sum + term
                    else
                        sum <-
                            sum
                            + term
                              * turnLow[int phase &&& (turnLow.Length - 1)]
                              * turnHigh[int (phase >>> turnBits)]

                        phase <- if phase + turn >= period then phase + turn - period else phase + turn

                total <- total + sum * float run.Sign

        sqrt (total.Real * total.Real + total.Imaginary * total.Imaginary)

    /// The cell's magnitude, or 0 where rounding could account for it.
    member _.Magnitude(cell: Cell) : float =
        match set.Entries with
        | Polyphase(q, _) ->
            let size = polyphase q cell
            if size < 1e-12 * float set.Length * float region.Group then 0.0 else size
        | _ ->
            let struct (low, high) = Enclosure.magnitude (exact.Read cell)
            if low <= 0.0 then 0.0 else (low + high) / 2.0
