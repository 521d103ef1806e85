namespace Sidelobe.Core.Methods

open System
open System.Collections.Concurrent
open System.Numerics
open System.Runtime.CompilerServices
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// Exponents with s(t + Width) - s(t) = Shifts(t mod Width) for every t, the wrap-around included. Written in rows of
/// `Width`, each column is then a tone.
[<NoComparison>]
type internal ColumnShape =
    {
        Width: int
        /// The length over the width.
        Height: int
        Shifts: int[]
        /// The shifts as exponents of exp(2 pi i / Height).
        Tones: int[]
    }

/// Exponents whose third difference is constant, for every whole t. These are the differences at t = 0.
[<Struct>]
type internal CubicRow = { First: int64; Second: int64; Third: int64 }

/// What the methods that look for structure in the entries share.
[<RequireQualifiedAccess>]
module internal Structure =
    /// The estimated seconds of the other methods, below which a probe that takes a millisecond is not made.
    [<Literal>]
    let WorthProbing = 0.1

    /// Structure helps with periodic sums of single rows, at whole bins.
    let applies (region: Region) : bool =
        region.Wrap = Wrap.Periodic
        && region.Group = 1
        && (region.Steps = 1 || region.Dopplers = 1)

    /// The cells lie in the ring of the roots of unity of this order.
    let order (set: SequenceSet) (region: Region) : int64 =
        let alphabet =
            match set.Entries with
            | Polyphase(q, _) -> int64 q
            | Weighted rows -> int64 rows.Alphabet
            | Gaussian _ -> 4L
            | _ -> 1L

        Integers.lcm alphabet (if region.Dopplers > 1 then int64 set.Length * int64 region.Steps else 1L)

    let private firstRows = ConditionalWeakTable<SequenceSet, int[]>()

    /// Row n of a polyphase set, which the caller must not change. Every method probes row 0, so a long one is read
    /// once and kept as long as the set.
    let row (set: SequenceSet) (n: int) : int[] =
        if n = 0 && set.Length > (1 <<< 20) then
            firstRows.GetValue(set, fun _ -> SequenceSet.exponents set 0)
        else
            SequenceSet.exponents set n

    /// The first entries of row n, read cyclically.
    let head (set: SequenceSet) (count: int) (n: int) : int[] =
        let entries = row set n
        Array.init count (fun t -> entries[t % set.Length])

    /// Up to ten rows to guess from, row 0 first: neighbours at both ends, and some that are scattered.
    let probed (set: SequenceSet) : int list =
        let scattered = [ for k in 1L .. 5L -> int (k * 2654435761L % int64 set.Size) ]

        [ 0; 1; 2; set.Size - 2; set.Size - 1 ] @ scattered
        |> List.filter (fun n -> n >= 0 && n < set.Size)
        |> List.distinct

    /// Remembers what was read from each row, for all threads. A set of one row needs no table.
    let perRow (read: int -> 'a) : int -> 'a =
        let first, others =
            ref None, lazy (ConcurrentDictionary<int, 'a>(1, 7), Func<int, 'a> read)

        fun n ->
            match first.Value with
            | _ when n <> 0 ->
                let known, compute = others.Value
                known.GetOrAdd(n, compute)
            | Some found -> found
            | None ->
                let found = read 0
                first.Value <- Some found
                found

    /// The row's differences, if the third is constant all the way round.
    let cubic (q: int) (row: int[]) : CubicRow option =
        Jit.optimise ()
        let inline minus (a: int) (b: int) = a - b + (q &&& ((a - b) >>> 31))

        let inline at (t: int) =
            row[if t < row.Length then t else t % row.Length]

        let first = minus (at 1) (at 0)
        let second = minus (minus (at 2) (at 1)) first
        let third = minus (minus (minus (at 3) (at 2)) (minus (at 2) (at 1))) second
        let mutable t, slope, rate, fits = 2, minus (at 2) (at 1), second, true

        while fits && t <= row.Length + 1 do
            let nextSlope = minus (at (t + 1)) (at t)
            let nextRate = minus nextSlope slope
            fits <- minus nextRate rate = third
            slope <- nextSlope
            rate <- nextRate
            t <- t + 1

        if fits then
            Some { First = int64 first; Second = int64 second; Third = int64 third }
        else
            None

    /// The constant third difference of the first and the last row, if they have the same.
    let sharedThird (q: int) (set: SequenceSet) : int64 option =
        let third (n: int) =
            cubic q (row set n) |> Option.map _.Third

        third 0
        |> Option.filter (fun c -> set.Size = 1 || third (set.Size - 1) = Some c)

    /// Whether every column of the row advances by its shift.
    let fits (q: int) (shape: ColumnShape) (row: int[]) : bool =
        Jit.optimise ()
        let width, shifts, lanes = shape.Width, shape.Shifts, Vector<int>.Count
        let modulus = Vector<int> q
        let mutable start, good = 0, true

        while good && start + width < row.Length do
            let mutable r = 0

            while r + lanes <= width do
                let sum = Vector<int>(row, start + r) + Vector<int>(shifts, r)
                let expected = sum - (Vector.GreaterThanOrEqual(sum, modulus) &&& modulus)
                good <- good && Vector.EqualsAll(expected, Vector<int>(row, start + width + r))
                r <- r + lanes

            while r < width do
                let sum = row[start + r] + shifts[r]
                good <- good && row[start + width + r] = (if sum >= q then sum - q else sum)
                r <- r + 1

            start <- start + width

        good

    /// The narrowest columns that all the given rows share, if any are narrower than the rows.
    let columns (q: int) (rows: Lazy<int[]> list) : ColumnShape option =
        let first = rows.Head.Value
        let shift (width: int) (r: int) = (first[r + width] - first[r] + q) % q

        let ofWidth (width: int) =
            let height = first.Length / width
            // After a whole column the shifts must add up to nothing: that is the wrap-around.
            let closes (r: int) =
                int64 (shift width r) * int64 height % int64 q = 0L

            let repeats (r: int) =
                height = 2 || shift width r = shift width (r + width)

            if
                height > 1
                && Seq.forall (fun r -> closes r && repeats r) (seq { 0 .. width - 1 })
            then
                let shifts = Array.init width (shift width)
                let tones = shifts |> Array.map (fun f -> int (int64 f * int64 height / int64 q))
                let shape = { Width = width; Height = height; Shifts = shifts; Tones = tones }

                if rows |> List.forall (fun row -> fits q shape row.Value) then
                    Some shape
                else
                    None
            else
                None

        Integers.divisors (int64 first.Length) |> Array.tryPick (int >> ofWidth)

    /// The narrowest columns that up to four rows of the set share.
    let sharedColumns (q: int) (set: SequenceSet) : ColumnShape option =
        List.distinct [ 0; min 1 (set.Size - 1); set.Size / 2; set.Size - 1 ]
        |> List.map (fun n -> lazy (row set n))
        |> columns q
