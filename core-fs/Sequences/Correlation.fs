namespace Sidelobe.Core.Sequences

open System
open System.Collections.Generic
open System.Numerics
open Sidelobe.Core.Algebra

/// The rows last used, up to a budget of memory. For one thread.
[<Sealed>]
type internal RowCache<'row>(length: int, read: int -> 'row) =
    let mutable rows: Dictionary<int, 'row> | null = null
    let mutable latest, latestRow = -1, Unchecked.defaultof<'row>

    let find (n: int) (known: Dictionary<int, 'row>) : 'row =
        match known.TryGetValue n with
        | true, row -> row
        | _ ->
            if known.Count >= max 2 ((1 <<< 23) / length) then
                known.Clear()

            let row = read n
            known[n] <- row
            row

    /// Many readers meet one row or none, so the table is made for the second.
    member _.Item(n: int) : 'row =
        if n <> latest || latest < 0 then
            latestRow <-
                match rows with
                | null when latest < 0 -> read n
                | null ->
                    let known = Dictionary()
                    known[latest] <- latestRow
                    rows <- known
                    find n known
                | known -> find n known

            latest <- n

        latestRow

/// A run of terms of one cell: t from `Start` for `Count` terms, against t + `Offset`, with a sign.
[<Struct>]
type internal Overlap = { Start: int; Count: int; Offset: int; Sign: int }

[<RequireQualifiedAccess>]
module internal Overlap =
    /// The factor of the terms that wrap around.
    let wrapSign (wrap: Wrap) : int =
        if wrap = Wrap.Periodic then 1
        elif wrap = Wrap.Odd then -1
        else 0

    /// The terms whose index stays inside the row, then those that wrap around.
    let ofDelay (length: int) (wrap: Wrap) (delay: int) : Overlap list =
        let inside =
            { Start = max 0 -delay; Count = length - abs delay; Offset = delay; Sign = 1 }

        let wrapped =
            { Start = (if delay > 0 then length - delay else 0)
              Count = abs delay
              Offset = delay - sign delay * length
              Sign = (if wrap = Wrap.Odd then -1 else 1) }

        if delay = 0 || wrap = Wrap.Aperiodic then [ inside ] else [ inside; wrapped ]

/// Cells of an exact set by their definition, as exact sums of roots of unity. This is the reference for every faster
/// route, and the checker of witnesses. It keeps the rows last used, so give each thread its own.
[<Sealed>]
type CellReader(set: SequenceSet, region: Region) =
    let length = set.Length
    let exponents = RowCache(length, SequenceSet.exponents set)
    let gaussians = RowCache(length, SequenceSet.gaussians set)
    let weighted = RowCache(length, Amplitudes.ofSet set)

    /// The least order that holds the alphabet and the Doppler factor, and that factor's exponent in it.
    let orderAndTurn (alphabet: int) (doppler: int) : struct (int64 * int64) =
        let period = int64 length * int64 region.Steps
        let common = Integers.gcd (Integers.modulo (int64 doppler) period) period
        let order = Integers.lcm (int64 alphabet) (period / common)
        struct (order, Integers.modulo (int64 doppler) period / common * (order / (period / common)))

    let polyphase (q: int) (pairs: (int[] * int[]) seq) (runs: Overlap list) (doppler: int) : RootSum =
        let struct (order, turn) = orderAndTurn q doppler
        let stretch = order / int64 q

        let inline walk (a: int[]) (b: int[]) (run: Overlap) (add: int64 -> unit) =
            let mutable phase = Integers.mulMod turn (int64 run.Start) order

            for t in run.Start .. run.Start + run.Count - 1 do
                let difference = a[t] - b[t + run.Offset]
                let e = int64 (difference + (q &&& (difference >>> 31))) * stretch + phase - order
                add (e + (order &&& (e >>> 63)))
                phase <- phase + turn - order
                phase <- phase + (order &&& (phase >>> 63))

        if order <= 4L * int64 length + 64L then
            let counts: int64[] = Array.zeroCreate (int order)

            for a, b in pairs do
                for run in runs do
                    walk a b run (fun e -> counts[int e] <- counts[int e] + int64 run.Sign)

            RootSum.ofCounts counts
        else
            let added, removed = List<int64>(), List<int64>()

            for a, b in pairs do
                for run in runs do
                    walk a b run (if run.Sign > 0 then added else removed).Add

            let sum = RootSum.ofExponents order (added.ToArray())

            if removed.Count = 0 then
                sum
            else
                RootSum.subtract sum (RootSum.ofExponents order (removed.ToArray()))

    let values (pairs: ((int64[] * int64[]) * (int64[] * int64[])) seq) (runs: Overlap list) (doppler: int) : RootSum =
        let struct (period, turn) = orderAndTurn 1 doppler
        let order = Integers.lcm 4L period
        // Place k holds the real coefficient of the k-th term of the Doppler period, and period + k the imaginary one.
        let places = int (min period (int64 length))
        let partial: Int128[] = Array.zeroCreate (2 * places)
        let total: bigint[] = Array.zeroCreate (2 * places)
        let high = Int128.One <<< 125

        // A product is at most 2^126 in size, so a partial sum below 2^125 has room for one more.
        let add (place: int) (x: int64) (y: int64) (negate: bool) =
            let product = Int128.op_Implicit x * Int128.op_Implicit y
            let sum = if negate then partial[place] - product else partial[place] + product

            // The operator < would box both numbers.
            if Int128.op_LessThan (Int128.Abs sum, high) then
                partial[place] <- sum
            else
                total[place] <- total[place] + BigInteger.op_Implicit sum
                partial[place] <- Int128.Zero

        for (aRe, aIm), (bRe, bIm) in pairs do
            for run in runs do
                let negate = run.Sign < 0

                for t in run.Start .. run.Start + run.Count - 1 do
                    let place, u = t % places, t + run.Offset
                    add place aRe[t] bRe[u] negate

                    if aIm[t] <> 0L || bIm[u] <> 0L then
                        add place aIm[t] bIm[u] negate
                        add (places + place) aIm[t] bRe[u] negate
                        add (places + place) aRe[t] bIm[u] (not negate)

        let exponent (k: int) =
            let phase = Integers.mulMod turn (int64 (k % places)) period * (order / period)
            (phase + (if k < places then 0L else order / 4L)) % order

        Array.init total.Length (fun k -> total[k] + BigInteger.op_Implicit partial[k])
        |> RootSum.ofTerms order (Array.init total.Length exponent)

    let scaled
        (q: int)
        (pairs: ((int[] * int64[]) * (int[] * int64[])) seq)
        (runs: Overlap list)
        (doppler: int)
        : RootSum =
        let struct (order, turn) = orderAndTurn q doppler
        let totals = Dictionary<int64, bigint>()

        for (e, a), (f, b) in pairs do
            for run in runs do
                for t in run.Start .. run.Start + run.Count - 1 do
                    let u = t + run.Offset
                    let difference = int64 (e[t] - f[u]) * (order / int64 q)

                    let exponent =
                        Integers.modulo (difference + Integers.mulMod turn (int64 t) order) order

                    totals[exponent] <-
                        totals.GetValueOrDefault(exponent, 0I)
                        + bigint a[t] * bigint b[u] * bigint run.Sign

        RootSum.ofTerms order (Array.ofSeq totals.Keys) (Array.ofSeq totals.Values)

    /// The cell's exact value. It may lie outside the region, which gives only the wrap, the steps and the group.
    member _.Read(cell: Cell) : RootSum =
        let members = Region.members set region

        if
            min cell.I cell.J < 0
            || max cell.I cell.J >= members
            || abs (int64 cell.Delay) >= int64 length
        then
            invalidArg
                (nameof cell)
                $"Expected indices below {members} and |delay| < {length}, got ({cell.I}, {cell.J}; {cell.Delay})."

        let runs = Overlap.ofDelay length region.Wrap cell.Delay

        let pairs (rows: RowCache<'row>) =
            Seq.init region.Group (fun k -> rows[cell.I * region.Group + k], rows[cell.J * region.Group + k])

        match set.Entries with
        | Polyphase(q, _) -> polyphase q (pairs exponents) runs cell.Doppler
        | Weighted rows -> scaled rows.Alphabet (pairs weighted) runs cell.Doppler
        | _ -> values (pairs gaussians) runs cell.Doppler

    /// The DFT of one row at one bin: the sum of s(t) exp(-2 pi i bin t / L).
    member _.Bin(row: int, bin: int) : RootSum =
        let runs = Overlap.ofDelay length Wrap.Periodic 0
        let doppler = -bin * region.Steps

        match set.Entries with
        | Polyphase(q, _) -> polyphase q [ exponents[row], Array.zeroCreate length ] runs doppler
        | Weighted rows ->
            scaled rows.Alphabet [ weighted[row], (Array.zeroCreate length, Array.create length 1L) ] runs doppler
        | _ -> values [ gaussians[row], (Array.create length 1L, Array.zeroCreate length) ] runs doppler

[<RequireQualifiedAccess>]
module Correlation =
    /// One cell of an exact set, by one direct sum.
    let cell (set: SequenceSet) (region: Region) (cell: Cell) : RootSum = CellReader(set, region).Read cell

    /// One bin of one row's DFT, by one direct sum.
    let bin (set: SequenceSet) (row: int) (bin: int) : RootSum =
        CellReader(set, Region.periodic 1 1).Bin(row, bin)
