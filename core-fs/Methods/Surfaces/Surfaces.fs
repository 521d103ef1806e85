namespace Sidelobe.Core.Methods

open System
open System.Threading
open System.Threading.Tasks
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels
open Sidelobe.Core.Claims

/// Magnitudes row after row, with the one that counts as 0 dB and the top cell of the zone.
[<NoComparison; NoEquality>]
type internal Grid =
    { X: SurfaceAxis
      Y: SurfaceAxis
      Values: float[]
      Reference: float
      Peak: Witness option }

/// A grid that is yet to be computed.
[<NoComparison; NoEquality>]
type internal Sketch =
    {
        /// Estimated time on one core; infinite where the tables would not fit in memory.
        Seconds: float
        Run: ParallelOptions -> Grid
    }

/// The numbers behind pictures.
[<RequireQualifiedAccess>]
module internal Surfaces =
    /// The most entries in one sequence or code.
    [<Literal>]
    let Entries = 8388608

    /// The most complex numbers in a table, or in the scratch space of all threads: 1 GiB.
    [<Literal>]
    let private TablePoints = 67108864.0

    /// Below this share of the main lobe, a magnitude cannot be told from rounding error.
    [<Literal>]
    let private Noise = 1e-13

    let private readSeconds (set: SequenceSet) (rows: int) : float =
        Cost.Surfaces.Entry * float rows * float set.Length

    /// Runs the tasks 0 .. count - 1. Each thread makes a worker of its own, which holds `points` of scratch space.
    let private share (options: ParallelOptions) (count: int) (points: float) (worker: unit -> int -> unit) : unit =
        let threads =
            min (min count options.MaxDegreeOfParallelism) (int (TablePoints / points) + 1)

        let next = ref -1

        let drain (_: int64) =
            let work = worker ()
            let mutable task = Interlocked.Increment &next.contents

            while task < count do
                options.CancellationToken.ThrowIfCancellationRequested()
                work task
                task <- Interlocked.Increment &next.contents

        Threads.each threads options.CancellationToken (int64 threads) drain

    /// Raises the grid to the maxima of a line that spans `axis`. Run k of the line goes to `offset + k * stride`.
    let private fold (grid: float[]) (axis: SurfaceAxis) (offset: int) (stride: int) (line: float[]) : unit =
        for run in 0 .. axis.Count - 1 do
            let first = int (axis.Edge run + 0.5) - axis.First
            let mutable top = grid[offset + run * stride]

            for k in max 0 first .. min line.Length (first + axis.Width) - 1 do
                if line[k] > top then
                    top <- line[k]

            grid[offset + run * stride] <- top

    let private finish (x: SurfaceAxis, y: SurfaceAxis) (values: float[]) (reference: float) : Grid =
        { X = x
          Y = y
          Values =
            values
            |> Array.map (fun value -> if value < Noise * reference then 0.0 else value)
          Reference = reference
          Peak = None }

    /// The top cell of the region so far. Magnitudes are ranked in steps far above rounding error, so that true ties
    /// go by the order of witnesses whatever the order of the lines.
    [<Sealed>]
    type private Summit(contains: Cell -> bool, reference: float) =
        let mutable rank = 1.0
        let mutable top: Witness option = None

        member _.Offer(cell: Cell, magnitude: float) : unit =
            let height = Math.Round(magnitude / reference * 1e10)

            if height >= rank && contains cell then
                match top with
                | Some best when height = rank && Cell.compare best.Cell cell < 0 -> ()
                | _ ->
                    rank <- height
                    top <- Some { Cell = cell; Magnitude = magnitude }

        member _.Top: Witness option = top

    /// One pair over two axes about zero: by a line of delays for each Doppler, or the other way round if cheaper.
    let ambiguity
        (set: SequenceSet)
        (region: Region)
        (contains: Cell -> bool)
        (i: int, j: int)
        (x: SurfaceAxis, y: SurfaceAxis)
        : Sketch =
        let lines, period =
            DelayLines(region, set.Length, x.Last), set.Length * region.Steps

        let delays, dopplers = 2 * x.Last + 1, 2 * y.Last + 1

        let byDoppler =
            if lines.Points > TablePoints then
                infinity
            else
                float (dopplers + 1)
                * (lines.ShiftSeconds + lines.LineSeconds + Cost.Surfaces.Cell * float delays)

        let byDelay =
            if period > Entries then
                infinity
            else
                let products =
                    Cost.Surfaces.Product * float (region.Group * set.Length)
                    + Cost.Surfaces.Doppler * float dopplers

                float (delays + 1) * (SurfaceLines.dftSeconds period + products)

        let run (options: ParallelOptions) =
            let xs = SurfaceLines.rows set region i
            let ys = if i = j then xs else SurfaceLines.rows set region j
            let reference = sqrt (SurfaceLines.energy xs) * sqrt (SurfaceLines.energy ys)
            let grid, summit = Array.zeroCreate (x.Count * y.Count), Summit(contains, reference)

            let offer (delay: int) (doppler: int) (magnitude: float) =
                summit.Offer({ I = i; J = j; Delay = delay; Doppler = doppler }, magnitude)

            if byDoppler <= byDelay then
                let delayed = lines.Delayed ys

                share options dopplers (2.0 * lines.Points) (fun () ->
                    let shift, against = lines.Worker()

                    fun task ->
                        shift xs (y.First + task)
                        let line = against delayed

                        lock grid (fun () ->
                            fold grid x (y.IndexOf(y.First + task) * x.Count) 1 line

                            if abs (y.First + task) < region.Dopplers then
                                for k in 0 .. delays - 1 do
                                    offer (x.First + k) (y.First + task) line[k]))
            else
                share options delays (8.0 * float period) (fun () task ->
                    let line = SurfaceLines.alongDoppler region (xs, ys) (x.First + task) y.Last

                    lock grid (fun () ->
                        fold grid y (x.IndexOf(x.First + task)) x.Count line

                        if abs (x.First + task) < region.Delays then
                            for k in 0 .. dopplers - 1 do
                                offer (x.First + task) (y.First + k) line[k]))

            { finish (x, y) grid reference with Peak = summit.Top }

        { Seconds = readSeconds set (2 * region.Group) + min byDoppler byDelay
          Run = run }

    /// The peak of each ordered pair in the zone: i up, j across.
    let pairs (set: SequenceSet) (region: Region) (most: int) : Sketch =
        let members = Region.members set region
        let axis = SurfaceAxis(0, members - 1, most)
        // Magnitudes repeat after a period, so half of one on each side holds them all.
        let reach = Region.reach set.Length region

        let shifts = min (region.Dopplers - 1) (set.Length * region.Steps / 2)

        let lines, isSymmetric =
            DelayLines(region, set.Length, reach), Region.isSymmetric region

        let run (options: ParallelOptions) =
            let spectra, energies = Array.zeroCreate members, Array.zeroCreate members
            let grid = Array.zeroCreate<float> (axis.Count * axis.Count)

            share options members lines.Points (fun () j ->
                let rows = SurfaceLines.rows set region j
                energies[j] <- SurfaceLines.energy rows
                spectra[j] <- lines.Delayed rows)

            share options members lines.Points (fun () ->
                let shift, against = lines.Worker()

                fun i ->
                    let rows, peaks = SurfaceLines.rows set region i, Array.zeroCreate members

                    for doppler in -shifts .. shifts do
                        shift rows doppler

                        for j in (if isSymmetric then i else 0) .. members - 1 do
                            options.CancellationToken.ThrowIfCancellationRequested()
                            let line = against spectra[j]

                            if i = j && doppler = 0 then
                                line[reach] <- 0.0

                            peaks[j] <- max peaks[j] (Array.max line)

                    lock grid (fun () ->
                        fold grid axis (axis.IndexOf i * axis.Count) 1 peaks

                        if isSymmetric then
                            fold grid axis (axis.IndexOf i) axis.Count peaks))

            finish (axis, axis) grid (Array.max energies)

        let others = if isSymmetric then float (members + 1) / 2.0 else float members
        let perShift = lines.ShiftSeconds + others * lines.LineSeconds

        { Seconds =
            if float members * lines.Points > TablePoints then
                infinity
            else
                2.0 * readSeconds set set.Size
                + float members * float (2 * shifts + 1) * perShift
          Run = run }

    /// The greatest magnitude among the DFTs of some rows, at each bin.
    let spectrum (set: SequenceSet) (rows: int[]) (most: int) : Sketch =
        let run (options: ParallelOptions) =
            let axis = SurfaceAxis(0, set.Length - 1, most)
            let grid = Array.zeroCreate axis.Count

            share options rows.Length (8.0 * float set.Length) (fun () task ->
                let line =
                    Dft.forward (SequenceSet.values set rows[task])
                    |> Array.map SurfaceLines.magnitude

                lock grid (fun () -> fold grid axis 0 1 line))

            finish (axis, SurfaceAxis(0, 0, 1)) grid (Array.max grid)

        { Seconds =
            readSeconds set rows.Length
            + float rows.Length * SurfaceLines.dftSeconds set.Length
          Run = run }
