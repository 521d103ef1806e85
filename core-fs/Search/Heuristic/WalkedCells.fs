namespace Sidelobe.Core.Search

open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// The cells of one gauge, as a walk changes them.
[<Sealed>]
type internal WalkedCells
    (problem: SearchProblem, gauge: Gauge, candidate: int[], symbols: Complex[], phasors: Complex[]) =
    let length, lags, cells = problem.Length, gauge.Lags, gauge.Lags.Cells
    let values = Array.zeroCreate<Complex> (int (Lags.count lags))

    /// For each member, its pairs: both members, and the place of the pair's first cell.
    let pairs =
        Array.init lags.Members (fun _ -> ResizeArray<struct (int * int * int)>())

    do
        let reader, next = CellValues(SearchProblem.toSet problem candidate), [| 0 |]
        let line = Signal.create (max lags.Auto.Length lags.Cross.Length)

        // Transforms differ between processors in their last bits, which rounding to a grid all but removes.
        let grid = if gauge.IsWhole then 1.0 else 1048576.0

        Lags.iterPairs lags (fun i j some ->
            reader.Read(cells, i, j, some, line)

            for k in 0 .. some.Length - 1 do
                values[next[0] + k] <- Complex(round (grid * line.Re[k]), round (grid * line.Im[k])) / grid

            for one in List.distinct [ i; j ] do
                pairs[one].Add(struct (i, j, next[0]))

            next[0] <- next[0] + some.Length)

    /// The cells that the last trial would change.
    let most = lags.Auto.Length + 2 * (lags.Members - 1) * lags.Cross.Length
    let places, trials = Array.zeroCreate<int> most, Array.zeroCreate<Complex> most
    let mutable tried = 0
    let mutable floor = 0.0
    let mutable limit = 0.0

    /// The term of a cell at the place t, between the choices a and b.
    let term (lag: Lag) (t: int) (a: int) (b: int) : Complex =
        if cells.IsHamming then
            (if (a - b - lag.Doppler) % symbols.Length = 0 then Complex.One else Complex.Zero)
        elif lag.Doppler = 0 then
            symbols[a] * Complex.Conjugate symbols[b]
        else
            let turn = int64 lag.Doppler * int64 t % int64 phasors.Length

            symbols[a]
            * Complex.Conjugate symbols[b]
            * phasors[int (if turn < 0L then turn + int64 phasors.Length else turn)]

    let outside = float (Overlap.wrapSign cells.Wrap)

    /// A cell's share of the level, or its penalty. The sign is negative for a cell that is not allowed.
    let cost (value: Complex) (weight: int) : float =
        let square = Floats.power value

        if Gauge.isLevel gauge then
            float weight * Gauge.raised square gauge.Power
        elif Gauge.isPeak gauge then
            let excess = if square > floor * floor then sqrt square - floor else 0.0
            if square > limit then -(excess * excess + excess) else excess * excess + excess
        else
            let distance = Gauge.distance gauge value.Real value.Imaginary
            if distance > 1e-5 then -(distance + 0.5 * distance * distance) else 0.0

    member _.Gauge: Gauge = gauge

    /// The level or the penalty, and how many cells are not allowed; and the same after the last trial.
    member val Total: float = 0.0 with get, set
    member val Broken: int = 0 with get, set
    member val TrialTotal: float = 0.0 with get, set
    member val TrialBroken: int = 0 with get, set

    member _.Cells: int = values.Length

    /// The most cells that one change can touch.
    member _.Touched: int = most

    /// Sums afresh, against a squared peak that cells must not pass. A goal's penalty starts below that peak, so
    /// that it also pushes down the cells that are about to reach it.
    member this.Aim(square: float) : unit =
        limit <-
            if gauge.Role = Role.PeakGoal then
                square * (1.0 - 1e-5)
            else
                square + 1e-4 * sqrt square + 1e-9

        floor <- (if gauge.Role = Role.PeakGoal then 0.75 else 1.0) * sqrt limit
        this.Total <- 0.0
        this.Broken <- 0
        let next = [| 0 |]

        Lags.iterPairs lags (fun _ _ some ->
            for lag in some do
                let share = cost values[next[0]] lag.Weight
                this.Total <- this.Total + abs share
                this.Broken <- this.Broken + (if share < 0.0 then 1 else 0)
                next[0] <- next[0] + 1)

    /// Works out what changing one entry would do.
    member this.Try(row: int, t: int, choice: int) : unit =
        Jit.optimise ()

        let own, slot, old =
            row / cells.Group, row % cells.Group, candidate[row * length + t]

        let mutable total = this.Total
        let mutable broken = this.Broken
        tried <- 0

        for struct (i, j, first) in pairs[own] do
            let some, other =
                Lags.ofPair lags i j, ((i + j - own) * cells.Group + slot) * length

            for k in 0 .. some.Length - 1 do
                let lag = some[k]
                let mutable change = Complex.Zero

                if i = j && lag.Delay = 0 then
                    change <- term lag t choice choice - term lag t old old
                else
                    let ahead, behind = t + lag.Delay, t - lag.Delay

                    if i = own && (outside <> 0.0 || uint32 ahead < uint32 length) then
                        let u =
                            if ahead < 0 then ahead + length
                            elif ahead >= length then ahead - length
                            else ahead

                        let b = candidate[other + u]
                        change <- (term lag t choice b - term lag t old b) * (if u = ahead then 1.0 else outside)

                    if j = own && (outside <> 0.0 || uint32 behind < uint32 length) then
                        let u =
                            if behind < 0 then behind + length
                            elif behind >= length then behind - length
                            else behind

                        let a = candidate[other + u]

                        change <-
                            change
                            + (term lag u a choice - term lag u a old) * (if u = behind then 1.0 else outside)

                if change.Real <> 0.0 || change.Imaginary <> 0.0 then
                    let value = values[first + k] + change
                    let before, after = cost values[first + k] lag.Weight, cost value lag.Weight
                    total <- total + abs after - abs before
                    broken <- broken + (if after < 0.0 then 1 else 0) - (if before < 0.0 then 1 else 0)
                    places[tried] <- first + k
                    trials[tried] <- value
                    tried <- tried + 1

        this.TrialTotal <- total
        this.TrialBroken <- broken

    member this.Commit() : unit =
        for k in 0 .. tried - 1 do
            values[places[k]] <- trials[k]

        this.Total <- this.TrialTotal
        this.Broken <- this.TrialBroken
