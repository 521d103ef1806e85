namespace Sidelobe.Core.Methods

open System
open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// Whole lines of an ambiguity surface in floating point, for pictures. No verdict may rest on them.
[<RequireQualifiedAccess>]
module internal SurfaceLines =
    /// The rows of one sequence or code.
    let rows (set: SequenceSet) (region: Region) (index: int) : Complex[][] =
        Array.init region.Group (fun row -> SequenceSet.values set (index * region.Group + row))

    /// The library's slower magnitude is needed only where the square overflows or underflows.
    let magnitude (z: Complex) : float =
        let square = Floats.power z
        if Double.IsNormal square then sqrt square else z.Magnitude

    let energy (rows: Complex[][]) : float = rows |> Array.sumBy Floats.energy

    /// Entry t of a row that the wrap continues on both sides, for t from -L to 2L - 1.
    let inline extended (wrap: Wrap) (row: Complex[]) (t: int) : Complex =
        if uint t < uint row.Length then
            row[t]
        else
            let wrapped = row[if t < 0 then t + row.Length else t - row.Length]

            match wrap with
            | Wrap.Periodic -> wrapped
            | Wrap.Odd -> -wrapped
            | _ -> Complex.Zero

    /// The time of one fast transform and of the loops around it.
    let transformSeconds (points: float) : float =
        Cost.Surfaces.Transform
        + points * (Cost.Surfaces.Point + Cost.Surfaces.Butterfly * Math.Log2 points)

    /// The time of a DFT of any length: correlations of twice the length, in blocks where that is too long.
    let dftSeconds (length: int) : float =
        let blocks = ceil (2.0 * float length / float Lengths.Most)

        2.0 * blocks * blocks * transformSeconds (2.0 * float length / blocks)
        + Cost.Surfaces.DftEntry * float length

    /// The magnitudes at one delay and at Dopplers -reach .. reach.
    let alongDoppler (region: Region) (xs: Complex[][], ys: Complex[][]) (delay: int) (reach: int) : float[] =
        let period = xs[0].Length * region.Steps
        let products = Array.zeroCreate<Complex> period

        for x, y in Array.zip xs ys do
            for t in 0 .. x.Length - 1 do
                products[t] <- products[t] + x[t] * Complex.Conjugate(extended region.Wrap y (t + delay))

        let spectrum = Dft.forward products
        Array.init (2 * reach + 1) (fun k -> magnitude spectrum[(reach - k + period) % period])

/// Lines of the delays -reach .. reach. Rows are cut into blocks whose correlations add up, so a narrow window on a
/// long row needs only short transforms, which stay in the cache. A window too wide for one transform is cut as well.
[<Sealed>]
type internal DelayLines(region: Region, length: int, reach: int) =
    let delays = 2 * reach + 1
    let windows = (delays - 1) / (Lengths.Most / 2) + 1
    let width = (delays - 1) / windows + 1

    let blocksOf (points: int) = (length - 1) / (points - width + 1) + 1

    let points =
        [ for bits in 6..22 -> 1 <<< bits ]
        @ [ Lengths.atLeast (min Lengths.Most (length + width - 1)) ]
        |> List.filter (fun points -> points >= width)
        |> List.minBy (fun points -> float (blocksOf points + 1) * SurfaceLines.transformSeconds (float points))

    let stride, perRow = points - width + 1, blocksOf points
    let blocks, bytes = region.Group * perRow, Correlator.bytes Precision.Double points
    let correlator = lazy (Correlator.get Correlator.native Precision.Double points)

    let at (table: Table) (block: int) =
        table.Start + nativeint block * nativeint bytes

    /// The complex numbers in the spectra of the second sequence, which are no fewer than in those of the first.
    member _.Points: float = float windows * float blocks * float points

    member _.ShiftSeconds: float =
        float blocks * SurfaceLines.transformSeconds (float points)

    member this.LineSeconds: float =
        float windows * SurfaceLines.transformSeconds (float points)
        + Cost.Surfaces.SpectrumPoint * this.Points
        + Cost.Surfaces.Delay * float delays

    /// The spectra of the second sequence's blocks, each with the entries that a window's delays reach.
    member _.Delayed(rows: Complex[][]) : Table[] =
        let signal = Signal.create points

        Array.init windows (fun window ->
            let spectra = Table(blocks * bytes)

            for block in 0 .. blocks - 1 do
                let row, start =
                    rows[block / perRow], block % perRow * stride + window * width - reach

                let count = Math.Clamp(length + reach - start, 0, points)
                Signal.clear signal count (points - count)

                for k in 0 .. count - 1 do
                    let z = SurfaceLines.extended region.Wrap row (start + k)
                    signal.Re[k] <- z.Real
                    signal.Im[k] <- z.Imaginary

                correlator.Value.Forward(signal, at spectra block)

            spectra)

    /// Two functions for one thread. The first takes the first sequence and a Doppler. The second then gives its
    /// magnitudes against a result of `Delayed`, in an array that it reuses.
    member _.Worker() : (Complex[][] -> int -> unit) * (Table[] -> float[]) =
        let kernel, signal, line =
            correlator.Value, Signal.create points, Array.zeroCreate delays

        let shifted, scratch = Table(blocks * bytes), Table(2 * bytes)
        let period = int64 length * int64 region.Steps

        let shift (rows: Complex[][]) (doppler: int) =
            let step = Integers.modulo (int64 doppler) period

            for block in 0 .. blocks - 1 do
                let row, start = rows[block / perRow], block % perRow * stride
                let count = min stride (length - start)
                Phasors.Of(period).Sweep(step * int64 start % period, step, 0L, signal.Re, signal.Im)
                Signal.clear signal count (points - count)

                for k in 0 .. count - 1 do
                    let z = row[start + k] * Complex(signal.Re[k], signal.Im[k])
                    signal.Re[k] <- z.Real
                    signal.Im[k] <- z.Imaginary

                kernel.Forward(signal, at shifted block)

        let against (delayed: Table[]) =
            for window in 0 .. windows - 1 do
                for block in 0 .. blocks - 1 do
                    kernel.Accumulate
                        { Left = at shifted block
                          Lefts = 1
                          Right = at delayed[window] block
                          Rights = 1
                          LineBytes = bytes
                          Terms = 1
                          Stride = 1
                          Output = at scratch 0
                          OutputBytes = bytes
                          Continues = block > 0 }

                let values, count = at scratch 1, min width (delays - window * width)
                kernel.Backward(at scratch 0, 0n, values, count)

                for k in 0 .. count - 1 do
                    line[window * width + k] <- SurfaceLines.magnitude (kernel.Value(values, k))

            GC.KeepAlive((delayed, shifted, scratch))
            line

        shift, against
