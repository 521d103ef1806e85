namespace Sidelobe.Core.Families

open System
open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences

/// Writes rows of exponents modulo q by additions alone. Since q is at most 2^30, a sum of two residues fits an int.
[<RequireQualifiedAccess>]
module internal Rows =
    let polyphase (alphabet: int) (size: int) (length: int) (fill: int -> int[] -> unit) : SequenceSet =
        { Size = size
          Length = length
          CodeSize = None
          Entries = Polyphase(alphabet, fill) }

    /// One row, computed on first use.
    let single (alphabet: int) (length: int) (compute: unit -> int[]) : SequenceSet =
        let row = lazy (compute ())
        polyphase alphabet 1 length (fun _ buffer -> row.Value.CopyTo(buffer, 0))

    /// a b modulo q.
    let product (q: int) (a: int) (b: int) : int = Integers.residue q (int64 a * int64 b)

    let inline plus (q: int) (a: int) (b: int) : int =
        let over = a + b - q
        over + (q &&& (over >>> 31))

    let inline private plusLanes (q: Vector<int>) (a: Vector<int>) (b: Vector<int>) : Vector<int> =
        let over = a + b - q
        over + (q &&& Vector.ShiftRightArithmetic(over, 31))

    /// Writes a + b into the target, which may be one of the two but must not otherwise overlap them.
    let add (q: int) (a: ReadOnlySpan<int>) (b: ReadOnlySpan<int>) (target: Span<int>) : unit =
        let modulus = Vector<int> q
        let mutable t = 0

        while t <= target.Length - Vector<int>.Count do
            (plusLanes modulus (Vector<int>(a.Slice t)) (Vector<int>(b.Slice t))).CopyTo(target.Slice t)
            t <- t + Vector<int>.Count

        for t in t .. target.Length - 1 do
            target[t] <- plus q a[t] b[t]

    /// Continues the row from `period` to `length` by row[t] = row[t - period] + step.
    let extend (q: int) (period: int) (step: int) (length: int) (row: int[]) : unit =
        let modulus = Vector<int> q
        let mutable filled = period
        let mutable offset = step

        while filled < length do
            let count = min filled (length - filled)
            let offsets = Vector<int> offset
            let mutable t = 0

            while t <= count - Vector<int>.Count do
                (plusLanes modulus (Vector<int>(row, t)) offsets).CopyTo(row, filled + t)
                t <- t + Vector<int>.Count

            for t in t .. count - 1 do
                row[filled + t] <- plus q row[t] offset

            filled <- filled + count
            offset <- plus q offset offset

    /// Writes row[t] = slope t.
    let ramp (q: int) (slope: int) (length: int) (row: int[]) : unit =
        row[0] <- 0
        extend q 1 slope length row

    /// Continues the row from its first block by adding `steps` to each block to make the next.
    let recur (q: int) (steps: int[]) (length: int) (row: int[]) : unit =
        let period = steps.Length

        for block in 1 .. length / period - 1 do
            let start = block * period
            add q (ReadOnlySpan(row, start - period, period)) (ReadOnlySpan steps) (Span(row, start, period))

    /// Writes the function of t that is `constant` plus each base-`radix` digit of t times its coefficient.
    let affine (q: int) (radix: int) (constant: int) (coefficients: int[]) (row: int[]) : unit =
        row[0] <- constant
        let mutable period = 1

        for coefficient in coefficients do
            extend q period coefficient (period * radix) row
            period <- period * radix

    /// Writes the values of a quadratic in t modulo q, of which only the first three are evaluated.
    let quadratic (q: int) (value: int -> int) (length: int) (row: int[]) : unit =
        let lanes = Vector<int>.Count
        let first = Integers.residue q (int64 (value 1 - value 0))
        let second = Integers.residue q (int64 (value 2 - value 1 - first))

        let walk (count: int) =
            let mutable entry = value 0
            let mutable difference = first

            for t in 0 .. count - 1 do
                row[t] <- entry
                entry <- plus q entry difference
                difference <- plus q difference second

        if length < 4 * lanes then
            walk length
        else
            // Entries a whole vector apart also have a constant second difference.
            walk (2 * lanes)
            let modulus = Vector<int> q
            let curvature = Vector<int>(product q second (lanes * lanes))
            let mutable entries = Vector<int>(row, lanes)
            let mutable differences = plusLanes modulus entries (modulus - Vector<int>(row, 0))
            let mutable t = 2 * lanes

            while t < length do
                differences <- plusLanes modulus differences curvature
                entries <- plusLanes modulus entries differences

                if t + lanes <= length then
                    entries.CopyTo(row, t)
                else
                    for lane in 0 .. length - t - 1 do
                        row[t + lane] <- entries[lane]

                t <- t + lanes

    /// Writes the table, turned left by `shift`, as many times as it takes to fill the length.
    let rotate (table: int[]) (shift: int) (length: int) (row: int[]) : unit =
        let head = min (table.Length - shift) length
        Array.blit table shift row 0 head
        Array.blit table 0 row head (min shift (length - head))

        if length > table.Length then
            extend Limits.Alphabet table.Length 0 length row

    /// Adds the table, which is as long as the row, turned left by `shift`.
    let accumulate (q: int) (table: int[]) (shift: int) (row: int[]) : unit =
        let head = table.Length - shift
        add q (ReadOnlySpan row) (ReadOnlySpan(table, shift, head)) (Span(row, 0, head))
        add q (ReadOnlySpan(row, head, shift)) (ReadOnlySpan table) (Span(row, head, shift))

    /// alpha^0 .. alpha^(p-2) modulo p.
    let powers (p: int) (alpha: int) : int[] =
        Array.scan (product p) 1 (Array.create (p - 2) alpha)
