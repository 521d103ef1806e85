namespace Sidelobe.Core.Methods.Transforms

open System
open System.Numerics
open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels
open Sidelobe.Core.Methods

/// A level that magnitudes are compared with. For an exact set it is `Exact`, and `Level` is within 2^-48 of it.
[<NoComparison>]
type internal Threshold = { Level: float; Exact: Surd }

/// What all shards of one transform pass share.
[<NoComparison; NoEquality>]
type internal TransformPlan =
    {
        Problem: Problem
        /// The zone, where it is less than the problem's region.
        Mask: ZoneMask option
        Layout: Layout
        Width: Width
        Norms: NormTable
        /// The cells lie in the ring of the roots of unity of this order.
        Order: int64
        /// How many conjugates a cell has, a complex pair counting once.
        Conjugates: int64
        /// Magnitudes up to this count as zero. It is 0 for a proof.
        Slack: float
        /// Estimated seconds to scan one box in double precision, and to sum one cell directly.
        BoxSeconds: float
        CellSeconds: float
    }

/// The tools of one running shard: the scanner, and direct sums for the cells that it cannot settle.
[<Sealed>]
type internal TransformShard(plan: TransformPlan, cancel: CancellationToken) =
    let set, region = plan.Problem.Set, plan.Problem.Region

    let scanner =
        new Scanner(set, region, plan.Layout, plan.Width, cancel, Mask = plan.Mask)

    let reader = lazy (CellReader(set, region))
    let rows = RowCache(set.Length, SequenceSet.values set)

    let exact (cell: Cell) : RootSum =
        cancel.ThrowIfCancellationRequested()
        reader.Value.Read cell

    /// The magnitude of a cell of approximate entries, by scalar operations that round alike on all hardware. The
    /// rounding error of each addition is recovered exactly (Knuth's two-sum) and added at the end.
    let plain (cell: Cell) : float =
        cancel.ThrowIfCancellationRequested()
        let cell = Region.canonical set.Length region cell
        let order = int64 set.Length * int64 region.Steps
        let mutable sum = Complex.Zero
        let mutable lost = Complex.Zero

        for g in 0 .. region.Group - 1 do
            let x, y = rows[cell.I * region.Group + g], rows[cell.J * region.Group + g]

            for run in Overlap.ofDelay set.Length region.Wrap cell.Delay do
                for t in run.Start .. run.Start + run.Count - 1 do
                    let turn =
                        if cell.Doppler = 0 then
                            Complex.One
                        else
                            Roots.unit order (int64 cell.Doppler * int64 t)

                    let term = x[t] * Complex.Conjugate y[t + run.Offset] * turn * float run.Sign
                    let next = sum + term
                    let part = next - sum
                    lost <- lost + ((sum - (next - part)) + (term - part))
                    sum <- next

        let total = sum + lost
        Floats.size total

    member _.Plan: TransformPlan = plan
    member _.Scanner: Scanner = scanner

    /// The first cell of the claim that must share a scanned cell's magnitude. It is never nearer to the origin.
    member _.Canonical(cell: Cell) : Cell =
        match plan.Mask with
        | Some mask -> mask.First cell
        | None -> Region.canonical set.Length region cell

    /// The error of a scan of codes with these norms.
    member _.Error(precision: Precision, left: Norms, right: Norms) : float =
        Norms.error set region plan.Layout precision left right

    /// The cell's magnitude, rounded to nine digits.
    member _.Magnitude(cell: Cell) : float =
        if SequenceSet.isExact set then
            RootSum.magnitude (exact cell)
        else
            Rounding.nineDigits (plain cell)

    /// The squared magnitude of a cell of an exact set, when that is an integer.
    member _.Square(cell: Cell) : bigint option = RootSum.squaredMagnitude (exact cell)

    member _.Exceeds(threshold: Threshold, cell: Cell) : bool =
        if not (SequenceSet.isExact set) then plain cell > threshold.Level
        elif Surd.sign threshold.Exact = 0 then not (RootSum.isZero (exact cell))
        else RootSum.compareMagnitude threshold.Exact (exact cell) > 0

    interface IDisposable with
        member _.Dispose() = (scanner :> IDisposable).Dispose()
