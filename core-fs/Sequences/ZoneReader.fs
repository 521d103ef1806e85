namespace Sidelobe.Core.Sequences

open System.Collections.Generic
open System.Numerics
open Sidelobe.Core.Algebra

/// What is known of one cell.
[<NoComparison; NoEquality>]
type internal CellValue =
    | Exact of RootSum
    /// A cell of a set of floats. Numbers within the tolerance of it count as equal to it.
    | Near of value: Complex * tolerance: float

/// The cells of any zone by their definition: the reference for every faster route. Give each thread its own.
[<Sealed>]
type internal ZoneReader(set: SequenceSet, zone: Zone) =
    let region = zone.Region
    let ambiguity = CellReader(set, region)
    let exponents = RowCache(set.Length, SequenceSet.exponents set)
    let gaussians = RowCache(set.Length, SequenceSet.gaussians set)
    let weighted = RowCache(set.Length, Amplitudes.ofSet set)
    let floats = RowCache(set.Length, SequenceSet.values set)
    let tolerance = lazy (ZoneReader.Tolerance(set, region.Group))

    /// Gives the two rows of each term of the cell, and each run of places in them. A sequence is an array of one row.
    let overlaps (rows: RowCache<'row>) (cell: Cell) (visit: 'row -> 'row -> Overlap -> unit) : unit =
        let height, width, down, across =
            match zone.Shape with
            | Some(height, width) -> height, width, cell.Delay, cell.Doppler
            | None -> 1, set.Length, 0, cell.Delay

        let within = Overlap.ofDelay width region.Wrap across

        for k in 0 .. region.Group - 1 do
            let a, b = rows[cell.I * region.Group + k], rows[cell.J * region.Group + k]

            for outer in Overlap.ofDelay height region.Wrap down do
                for r in outer.Start .. outer.Start + outer.Count - 1 do
                    for inner in within do
                        visit
                            a
                            b
                            { Start = r * width + inner.Start
                              Count = inner.Count
                              Offset = outer.Offset * width + inner.Offset
                              Sign = outer.Sign * inner.Sign }

    let coincidences (q: int) (cell: Cell) : RootSum =
        let offset = if zone.Shape.IsSome then 0 else (cell.Doppler + q) % q
        let count = ref 0L

        overlaps exponents cell (fun a b run ->
            for t in run.Start .. run.Start + run.Count - 1 do
                let difference = a[t] - b[t + run.Offset]

                if difference = offset || difference = offset - q then
                    count.Value <- count.Value + 1L)

        RootSum.ofInteger (bigint count.Value)

    let polyphaseArray (q: int) (cell: Cell) : RootSum =
        let added, removed = List<int64>(), List<int64>()

        overlaps exponents cell (fun a b run ->
            for t in run.Start .. run.Start + run.Count - 1 do
                (if run.Sign > 0 then added else removed).Add(int64 (a[t] - b[t + run.Offset])))

        let sum (terms: List<int64>) =
            RootSum.ofExponents (int64 q) (terms.ToArray())

        RootSum.subtract (sum added) (sum removed)

    let gaussianArray (cell: Cell) : RootSum =
        let parts = [| 0I; 0I |]

        overlaps gaussians cell (fun (aRe: int64[], aIm: int64[]) (bRe, bIm) run ->
            for t in run.Start .. run.Start + run.Count - 1 do
                let u, v = bigint aRe[t] * bigint run.Sign, bigint aIm[t] * bigint run.Sign
                let x, y = bigint bRe[t + run.Offset], bigint bIm[t + run.Offset]
                parts[0] <- parts[0] + u * x + v * y
                parts[1] <- parts[1] + v * x - u * y)

        RootSum.ofGaussian parts[0] parts[1]

    let weightedArray (rows: WeightedRows) (cell: Cell) : RootSum =
        let phases, factors = List<int64>(), List<bigint>()

        overlaps weighted cell (fun (e: int[], a: int64[]) (f, b) run ->
            for t in run.Start .. run.Start + run.Count - 1 do
                phases.Add(int64 (e[t] - f[t + run.Offset]))
                factors.Add(bigint a[t] * bigint b[t + run.Offset] * bigint run.Sign))

        RootSum.ofTerms (int64 rows.Alphabet) (phases.ToArray()) (factors.ToArray())

    /// By scalar operations, which round alike on all hardware.
    let plain (cell: Cell) : Complex =
        let doppler = if zone.Shape.IsSome then 0L else int64 cell.Doppler
        let period = int64 set.Length * int64 region.Steps
        let total = ref Complex.Zero

        overlaps floats cell (fun a b run ->
            let mutable sum = Complex.Zero

            for t in run.Start .. run.Start + run.Count - 1 do
                let term = a[t] * Complex.Conjugate b[t + run.Offset]

                sum <-
                    sum
                    + (if doppler = 0L then term else term * Roots.unit period (doppler * int64 t))

            total.Value <- total.Value + sum * float run.Sign)

        total.Value

    /// How far the entries' radius and the rounding of a plain sum can move a cell between codes of this many rows.
    static member Tolerance(set: SequenceSet, group: int) : float =
        match set.Entries with
        | Weighted _ -> 0.0
        | Approximate(radius, _) ->
            let energy = Array.max (SequenceSet.energies set group)

            let terms = float set.Length * float group

            if not (energy < 1e120) || (energy < 1e-120 && energy > 0.0) then
                Sidelobe.Core.BadInput.badInput
                    $"the energy of a set of floats must be from 1e-120 to 1e120, got %.3g{energy}"

            // A sum of n terms is off by at most n roundings of the sum of their magnitudes, which is at most the
            // energy by the Cauchy-Schwarz inequality.
            (terms + 32.0) * 2.3e-16 * energy
            + radius * (2.0 * sqrt (terms * energy) + terms * radius)
        | _ -> 0.0

    /// A cell of an exact set. It may lie outside the zone, which gives only the kind of sum.
    member _.Read(cell: Cell) : RootSum =
        match SequenceSet.alphabet set with
        | Some q when zone.IsHamming -> coincidences q cell
        | _ when zone.Shape.IsNone -> ambiguity.Read cell
        | Some q -> polyphaseArray q cell
        | None ->
            match set.Entries with
            | Weighted rows -> weightedArray rows cell
            | _ -> gaussianArray cell

    /// A cell of any set.
    member this.Value(cell: Cell) : CellValue =
        if SequenceSet.isExact set then
            Exact(this.Read cell)
        else
            Near(plain cell, tolerance.Value)
