namespace Sidelobe.Core.Methods

open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods.Transforms

/// A problem about some of a set's rows: its row n is row `Rows[n]` of the set.
[<NoComparison; NoEquality>]
type internal Selection = { Smaller: Problem; Rows: int[] }

/// A decimation moves cells to other delays, so the first cell of a given magnitude may lie in any row. This finds it
/// by following each cell of that magnitude in the selected rows around its orbit.
[<RequireQualifiedAccess>]
module internal CellOrbits =
    /// The cell of the whole problem that a cell of a selection stands for.
    let original (problem: Problem) (selection: Selection) (cell: Cell) : Cell =
        Region.canonical
            problem.Set.Length
            problem.Region
            { cell with I = selection.Rows[cell.I]; J = selection.Rows[cell.J] }

    /// The first cell of an orbit, and the orbit's size up to `most`, past which the cell means nothing. Decimating by
    /// u takes (i, j; d, v) to (Rows i, Rows j; d / u + Offsets j - Offsets i, u v), and `divided` lists each d / u.
    let private firstOfOrbit (problem: Problem, by: int64, divided: int[], map: RowMap) (start: Cell) (most: int64) =
        Jit.optimise ()
        let length, rows, offsets = problem.Set.Length, map.Rows, map.Offsets

        let delay0, doppler0 =
            Integers.wrap start.Delay length, Integers.wrap start.Doppler length

        let mutable i = start.I
        let mutable j = start.J
        let mutable delay = delay0
        let mutable doppler = doppler0
        let mutable first = start
        let mutable reach = abs start.Delay
        let mutable steps = 0L

        while steps <= most
              && (steps = 0L
                  || i <> start.I
                  || j <> start.J
                  || delay <> delay0
                  || doppler <> doppler0) do
            // Each step waits for the last, so it reduces without a division or a branch.
            let gap = offsets[j] - offsets[i]
            let sum = divided[delay] + gap + (length &&& (gap >>> 31)) - length
            delay <- sum + (length &&& (sum >>> 31))
            doppler <- if doppler = 0 then 0 else int (int64 doppler * by % int64 length)
            i <- rows[i]
            j <- rows[j]
            steps <- steps + 1L

            if delay <= reach || length - delay <= reach then
                let cell =
                    Region.canonical length problem.Region { I = i; J = j; Delay = delay; Doppler = doppler }

                if Cell.compare cell first < 0 then
                    first <- cell
                    reach <- abs cell.Delay

        struct (first, steps)

    /// Gives as `First` the first cell of the whole problem that has the peak's magnitude and an image in the
    /// selection. It is unfit if such cells are so many that following them takes more than `patience` estimated
    /// seconds.
    let pass (problem: Problem, by: int, map: RowMap) (peak: float, patience: float) (selection: Selection) : Pass =
        let set, region = selection.Smaller.Set, selection.Smaller.Region
        let layout = (LayoutChoice.choose set region).Value
        let boxes = int64 (LayoutChoice.boxes region layout)

        let seconds =
            Cost.Transform.Step * LayoutChoice.steps set region Precision.Double layout

        let shards = Pass.shardCount seconds boxes
        let inverse = (Integers.inverseMod (int64 by) (int64 set.Length)).Value

        let divided =
            lazy (Array.init set.Length (fun delay -> int (int64 delay * inverse % int64 set.Length)))

        let run (shard: int64) (cancel: CancellationToken) =
            use scanner = new Scanner(set, region, layout, Correlator.native, cancel)

            let norms, reader =
                NormTable(set, region).Uniform 1.0, CellReader(problem.Set, problem.Region)

            let floor =
                peak * (1.0 - 1e-8) - Norms.error set region layout Precision.Double norms norms

            let stepsLeft =
                ref (int64 (min 1e18 (patience / Cost.Symmetry.Cell / float shards)))

            let least: Witness option ref = ref None

            let listener =
                { new Listener(Floor = max 0.0 floor) with
                    member this.Hear(cell, _) =
                        let struct (first, steps) =
                            firstOfOrbit
                                (problem, int64 by, divided.Value, map)
                                (original problem selection cell)
                                stepsLeft.Value

                        stepsLeft.Value <- stepsLeft.Value - steps
                        this.Done <- stepsLeft.Value < 0L

                        if
                            least.Value |> Option.forall (fun other -> Cell.compare first other.Cell < 0)
                            && RootSum.magnitude (reader.Read first) = peak
                        then
                            least.Value <- Some { Cell = first; Magnitude = peak } }

            let struct (first, last) = Pass.slice boxes shards shard

            for box in first .. last - 1L do
                scanner.Scan(Layout.box region layout box, Conjugate 1L, Precision.Double, listener)

            if listener.Done then
                Finding.unfit
            else
                { Finding.empty with First = least.Value }

        { Pass.expected seconds (LayoutChoice.bytes set region layout + 4L * int64 set.Length) with
            Shards = shards
            Run = run }
