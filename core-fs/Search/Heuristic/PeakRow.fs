namespace Sidelobe.Core.Search

open System
open System.Runtime.Intrinsics
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// One binary row and its sidelobes, in 16-bit lanes. Its cost is the sum of the fourth powers of what the sidelobes
/// have above a floor.
[<Sealed>]
type internal PeakRow(problem: SearchProblem, gauge: Gauge) =
    let length, wrap = problem.Length, gauge.Lags.Cells.Wrap
    let lags = gauge.Lags.Auto
    let reach = lags |> Array.fold (fun most lag -> max most lag.Delay) 0

    /// s(t) at L + t for -L <= t < 2L, continued as the wrap says; and the same reversed.
    let signs, reversed =
        Array.zeroCreate<int16> (3 * length + 16), Array.zeroCreate<int16> (3 * length + 16)

    /// By delay. A delay outside the zone has a floor that nothing reaches.
    let sums, floors =
        Array.zeroCreate<int16> (reach + 17), Array.create (reach + 17) Int16.MaxValue

    let line = Signal.create lags.Length
    let mutable floor = 0

    let set (t: int) (sign: int16) : unit =
        let outside = sign * int16 (Overlap.wrapSign wrap)

        for period in 0..2 do
            signs[period * length + t] <- if period = 1 then sign else outside
            reversed[3 * length - 1 - period * length - t] <- if period = 1 then sign else outside

    member val Row: int[] = Array.zeroCreate length

    member this.Load(row: int[]) : unit =
        row.CopyTo(this.Row, 0)
        row |> Array.iteri (fun t e -> set t (int16 (1 - 2 * e)))
        CellValues(SearchProblem.toSet problem row).Read(gauge.Lags.Cells, 0, 0, lags, line)

        lags
        |> Array.iteri (fun k lag -> sums[lag.Delay] <- int16 (int (round line.Re[k])))

    /// Sets the floor.
    member _.Aim(level: int) : unit =
        floor <- level

        for lag in lags do
            floors[lag.Delay] <- int16 floor

    member _.Peak: int =
        Jit.optimise ()
        let mutable most = Vector256.Create(int16 -floor)

        for k in 1..16..reach do
            most <- Vector256.Max(most, Vector256.Abs(Wide.load sums k) - Wide.load floors k)

        floor - int (Wide.least -most)

    /// The cost after flipping entry t, or with t = -1 as it is. Excesses are capped so that their squares fit.
    member _.Cost(t: int) : float =
        Jit.optimise ()
        let change = Vector256.Create(if t < 0 then 0s else 2s * signs[length + t])
        let ahead, behind, cap = length + t, 2 * length - 1 - t, Vector256.Create 181s
        let signs, reversed, sums, floors, reach = signs, reversed, sums, floors, reach
        let mutable total = Vector256<float32>.Zero
        let mutable k = 1

        while k <= reach do
            let sum =
                Wide.load sums k
                - change * (Wide.load signs (ahead + k) + Wide.load reversed (behind + k))

            let excess =
                Vector256.Min(cap, Vector256.Max(Vector256.Abs sum - Wide.load floors k, Vector256.Zero))

            total <- total + Vector256.ConvertToSingle(Wide.squares (excess * excess))
            k <- k + 16

        Wide.total total

    member this.Flip(t: int) : unit =
        Jit.optimise ()
        let sign = signs[length + t]
        let change = Vector256.Create(2s * sign)

        for k in 1..16..reach do
            let near =
                Wide.load signs (length + t + k) + Wide.load reversed (2 * length - 1 - t + k)

            Wide.store sums k (Wide.load sums k - change * near)

        set t -sign
        this.Row[t] <- 1 - this.Row[t]
