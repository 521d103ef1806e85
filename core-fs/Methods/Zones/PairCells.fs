namespace Sidelobe.Core.Methods

open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// The value of every cell from one row, or code, to another.
[<RequireQualifiedAccess>]
module internal PairCells =
    /// Points in one exact convolution, whose three arrays of integers then take 400 MB.
    [<Literal>]
    let private MostPoints = 8388608L

    /// About how many terms of a plain sum take the time of one point of a convolution.
    [<Literal>]
    let private TermsInPoint = 300.0

    /// Row n as polynomials in a root of unity: that root's order, and the terms (t, exponent, coefficient).
    let private polynomials (set: SequenceSet) : (int * (int -> (int * int * int64) seq)) option =
        let real (n: int) =
            fst (SequenceSet.gaussians set n) |> Seq.mapi (fun t x -> t, 0, x)

        match set.Entries with
        | Polyphase(2, _) -> Some(1, SequenceSet.exponents set >> Seq.mapi (fun t e -> t, 0, int64 (1 - 2 * e)))
        | Polyphase(q, _) -> Some(q, SequenceSet.exponents set >> Seq.mapi (fun t e -> t, e, 1L))
        | Integer _ -> Some(1, real)
        | Gaussian _ ->
            Some(4, fun n -> Seq.append (real n) (snd (SequenceSet.gaussians set n) |> Seq.mapi (fun t y -> t, 1, y)))
        | _ -> None

    let private orderOf (set: SequenceSet) : int =
        polynomials set |> Option.fold (fun _ (order, _) -> order) 1

    /// Points that hold all aperiodic delays, each with the 2 q - 1 exponents of a product.
    let private pointsFor (length: int) (order: int) : int64 =
        int64 (BitOperations.RoundUpToPowerOf2(uint64 (2L * int64 length * (2L * int64 order - 1L))))

    /// The exact aperiodic sum at each delay, by Kronecker substitution: place and exponent make one index, so that one
    /// convolution of integers gives the coefficient of each root at each delay.
    let private exactLine (length: int) (order: int, terms) (pairs: (int * int) list) : int -> RootSum =
        let stride, points = 2 * order - 1, int (pointsFor length order)

        let spread (index: int -> int -> int) (row: int) =
            let coefficients = Array.create points BigInteger.Zero

            for t, e, x: int64 in terms row do
                coefficients[index t e] <- bigint x

            coefficients

        let correlate (i: int, j: int) =
            Convolution.cyclic
                (spread (fun t e -> (length - 1 - t) * stride + e) i)
                (spread (fun t e -> t * stride + (order - e) % order) j)

        let sums = pairs |> Seq.map correlate |> Seq.reduce (Array.map2 (+))
        let exponents = Array.init stride int64
        fun delay -> RootSum.ofTerms (int64 order) exponents (Array.sub sums ((length - 1 + delay) * stride) stride)

    let private floatLine (set: SequenceSet) (pairs: (int * int) list) : int -> Complex =
        pairs
        |> Seq.map (fun (i, j) -> SequenceSet.values set i, SequenceSet.values set j)
        |> Dft.correlation (2 * set.Length)

    /// A cell from the aperiodic sums: the terms that wrap around are those of the delay a period away.
    let inline private wrapped (length: int) (wrap: Wrap) (line: int -> 'a) (delay: int) : 'a =
        if delay = 0 || wrap = Wrap.Aperiodic then line delay
        elif wrap = Wrap.Odd then line delay - line (delay - sign delay * length)
        else line delay + line (delay - sign delay * length)

    /// All delays without Doppler at once, where the set's kind and size allow it.
    let tryLine (set: SequenceSet) (region: Region) (i: int, j: int) : (int -> CellValue) option =
        let pairs =
            List.init region.Group (fun k -> i * region.Group + k, j * region.Group + k)

        match polynomials set with
        | Some(order, terms) when pointsFor set.Length order <= MostPoints ->
            let line = exactLine set.Length (order, terms) pairs
            Some(fun delay -> Exact(wrapped set.Length region.Wrap line delay))
        | None when not (SequenceSet.isExact set) && pointsFor set.Length 1 <= MostPoints ->
            let line, tolerance = floatLine set pairs, ZoneReader.Tolerance(set, region.Group)
            Some(fun delay -> Near(wrapped set.Length region.Wrap line delay, tolerance))
        | _ -> None

    /// About the most memory that `all` holds: the rows of two codes, and the tables of a line.
    let bytes (set: SequenceSet) (zone: Zone) : int64 =
        let points = pointsFor set.Length (orderOf set)

        64L * int64 set.Length * int64 zone.Region.Group
        + (if points <= MostPoints then 128L * points else 0L)

    /// The signed shifts, rising.
    let rising (shifts: Shifts) : int seq =
        seq {
            for first, last in List.rev shifts do
                yield! seq { -last .. -(max first 1) }

            yield! Shifts.sizes shifts
        }

    /// The cells of a zone's shifts, with no main lobe left out, by rising delay and then by rising second shift.
    let all (set: SequenceSet) (zone: Zone) (i: int, j: int) : (Cell * CellValue) seq =
        let order = orderOf set

        let isWorthALine =
            Zone.isAmbiguity zone
            && not (Zone.hasDoppler zone)
            && float (Shifts.count zone.Delays) * float set.Length > TermsInPoint * float (pointsFor set.Length order)

        seq {
            let reader = ZoneReader(set, zone)
            let line = if isWorthALine then tryLine set zone.Region (i, j) else None

            for delay in rising zone.Delays do
                for second in rising zone.Seconds do
                    let cell = { I = i; J = j; Delay = delay; Doppler = second }

                    match line with
                    | Some at -> cell, at delay
                    | None -> cell, reader.Value cell
        }
