namespace Sidelobe.Core.Methods

open System
open System.Collections.Concurrent
open System.Numerics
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

/// What the methods that look for structure in the entries share.
[<RequireQualifiedAccess>]
module internal Structure =
    /// Structure helps with periodic sums of single rows, at whole bins.
    let applies (region: Region) : bool =
        region.Wrap = Wrap.Periodic
        && region.Group = 1
        && (region.Steps = 1 || region.Dopplers = 1)

    /// Remembers what was read from each row, for all threads.
    let perRow (read: int -> 'a) : int -> 'a =
        let known = ConcurrentDictionary<int, 'a>(1, 7)
        let compute = Func<int, 'a> read
        fun n -> known.GetOrAdd(n, compute)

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
