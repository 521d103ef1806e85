namespace Sidelobe.Core.Methods

open System
open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels
open Sidelobe.Core.Methods.Transforms

/// The spectrum of each row, continued past its ends as the kind of correlation has it, and the energy of each code.
[<NoComparison; NoEquality>]
type internal RowSpectra = { Spectra: Table; Energies: float[] }

/// Every cell of a region by transforms, for the sum of their squares and the count of each value.
[<RequireQualifiedAccess>]
module internal MeritCells =
    /// The cells without Doppler whose first code is i.
    let ofCode (set: SequenceSet) (region: Region) (i: int) : Cell seq =
        let sides = Box.delays set region

        seq {
            for j in 0 .. Region.members set region - 1 do
                for delay in sides.First .. sides.Last do
                    if i <> j || delay <> 0 then
                        { I = i; J = j; Delay = delay; Doppler = 0 }
        }

    let private leastPoints (set: SequenceSet) (region: Region) : int =
        let sides = Box.delays set region

        set.Length
        + (if region.Wrap = Wrap.Aperiodic then sides.Last else sides.Count - 1)

    let private points (set: SequenceSet) (region: Region) : int =
        Lengths.atLeast (leastPoints set region)

    /// About the memory of the spectra.
    let bytes (set: SequenceSet) (region: Region) : int64 =
        16L * int64 set.Size * int64 (max Lengths.Least (leastPoints set region))

    /// Two real codes share a transform, as its real and its imaginary part.
    let private lanes (set: SequenceSet) (region: Region) : int =
        if LayoutChoice.isReal set && region.Dopplers = 1 then 2 else 1

    /// The pieces of work: the first codes of the cells, one or two at a time.
    let units (set: SequenceSet) (region: Region) : int =
        (Region.members set region - 1) / lanes set region + 1

    /// Whether the cells of (j, i) are the conjugates of those of (i, j), up to phases that only Doppler brings.
    /// The odd correlation's are not, at half the length.
    let private isMirrored (region: Region) : bool =
        Region.isSymmetric region && region.Wrap <> Wrap.Odd

    let seconds (set: SequenceSet) (region: Region) : float =
        let members = float (Region.members set region)
        let partners = if isMirrored region then (members + 1.0) / 2.0 else members

        let transform =
            Cost.Merit.Line
            + Cost.Merit.Transform * Lengths.cost (points set region)
            + Cost.Merit.Delay * float (Box.delays set region).Count

        let tally =
            (if lanes set region = 1 && region.Dopplers = 1 then
                 Cost.Merit.SingleTally
             else
                 Cost.Merit.Tally)
            * float (Box.delays set region).Count

        let lines = float (units set region) * float (Box.dopplers set region).Count

        lines
        * (partners * (float region.Group * transform + tally)
           + float region.Group * Cost.Merit.Spectrum * float set.Length)

    let private correlator (points: int) : ICorrelator =
        Correlator.get Correlator.native Precision.Double points

    let spectra (set: SequenceSet) (region: Region) : RowSpectra =
        let points, sides, length = points set region, Box.delays set region, set.Length
        let each = Correlator.bytes Precision.Double points
        let table, signal = Table(each * set.Size), Signal.create points
        let energies = Array.zeroCreate (Region.members set region)
        let wrapped = if region.Wrap = Wrap.Odd then -1.0 else 1.0
        let reach = if region.Wrap = Wrap.Aperiodic then { First = 0; Count = 1 } else sides

        for n in 0 .. set.Size - 1 do
            let row = SequenceSet.values set n
            energies[n / region.Group] <- energies[n / region.Group] + Floats.energy row

            for t in reach.First .. length - 1 + reach.Last do
                let z =
                    if t >= 0 && t < length then row[t] else wrapped * row[(t + length) % length]

                // Turned so that the correlation starts with the first delay.
                let place = t - sides.First
                signal.Re[place] <- z.Real
                signal.Im[place] <- z.Imaginary

            (correlator points).Forward(signal, table.Start + nativeint (n * each))

        { Spectra = table; Energies = energies }

    /// Correlates one or two codes, shifted by some Doppler, with one code after another.
    [<Sealed>]
    type private Line(set: SequenceSet, region: Region, shared: RowSpectra) =
        let points, sides = points set region, Box.delays set region
        let each, correlator = Correlator.bytes Precision.Double points, correlator points
        let own, output = Table(each * region.Group), Table each
        let signal = Signal.create points
        let cells = Signal.create sides.Count

        /// The rows of the code i, plus i times those of the next where it shares the transform.
        member _.Rows(i: int) : Complex[][] =
            Array.init region.Group (fun r ->
                let row (code: int) =
                    SequenceSet.values set (code * region.Group + r)

                if lanes set region = 2 && i + 1 < shared.Energies.Length then
                    Array.map2 (fun (a: Complex) (b: Complex) -> Complex(a.Real, b.Real)) (row i) (row (i + 1))
                else
                    row i)

        member _.Load(rows: Complex[][], doppler: int) : unit =
            let period = int64 set.Length * int64 region.Steps

            for r in 0 .. rows.Length - 1 do
                for t in 0 .. set.Length - 1 do
                    let z =
                        if doppler = 0 then
                            rows[r][t]
                        else
                            rows[r][t] * Roots.unit period (int64 doppler * int64 t)

                    signal.Re[t] <- z.Real
                    signal.Im[t] <- z.Imaginary

                correlator.Forward(signal, own.Start + nativeint (r * each))

        /// The cells with the code j, by rising delay, in a signal that the next call overwrites.
        member _.With(j: int) : Signal =
            Signal.clear cells 0 sides.Count

            for r in 0 .. region.Group - 1 do
                let other = shared.Spectra.Start + nativeint ((j * region.Group + r) * each)
                correlator.Backward(own.Start + nativeint (r * each), other, output.Start)
                correlator.AddTo(output.Start, cells)

            GC.KeepAlive((shared, own, output))
            cells

    /// The sum of the squared magnitudes above the floor, among the cells from .. until - 1.
    let private squares (cells: Signal) (from: int) (until: int) (floor: float) : float =
        Jit.optimise ()
        let width = Vector<float>.Count
        let mutable sums = Vector<float>.Zero
        let mutable k = from

        while k + width <= until do
            let re, im = Vector<float>(cells.Re, k), Vector<float>(cells.Im, k)
            let square = re * re + im * im
            let isAbove = Vector.GreaterThan<float>(square, Vector<float> floor)
            sums <- sums + Vector.BitwiseAnd<float>(isAbove, square)
            k <- k + width

        let mutable sum = Vector.Sum sums

        for rest in k .. until - 1 do
            let square = cells.Re[rest] * cells.Re[rest] + cells.Im[rest] * cells.Im[rest]

            if square > floor then
                sum <- sum + square

        sum

    /// The sum of the squared cells whose first code is in the given units and, where they lie on the lattice of a
    /// root of unity, the auto and the cross values. No two of its points are closer than 1, so an error below 1/4
    /// rounds away.
    let measure
        (set: SequenceSet)
        (region: Region)
        (lattice: int option)
        (shared: RowSpectra)
        (units: int seq)
        : float * (Tally * Tally) option =
        let line, members, lanes =
            Line(set, region, shared), shared.Energies.Length, lanes set region

        let origin, shifts = -(Box.delays set region).First, Box.dopplers set region
        let error = Lengths.error Precision.Double (points set region) region.Group 1e-14

        // The continued row has at most twice the energy, and so has a pair of codes.
        let counter =
            lattice
            |> Option.filter (fun _ -> 2.0 * error * Array.max shared.Energies < 0.25)
            |> Option.map (fun order ->
                let largest =
                    if set.Entries.IsPolyphase then
                        float set.Length * float region.Group
                    else
                        infinity

                LatticeCounter(order, largest), LatticeCounter(order, largest))

        let isCounting () =
            counter
            |> Option.exists (fun (auto, cross) -> max auto.FarValues cross.FarValues <= Tally.MostValues)

        let count = (Box.delays set region).Count
        let zeros = Array.zeroCreate count

        let add (i: int) (j: int) (doppler: int) (lane: int) (both: Signal) : float =
            let weight = if i <> j && isMirrored region then 2 else 1
            let floor = 1e-22 * shared.Energies[i] * shared.Energies[j]

            let cells: Signal =
                if lanes = 1 then
                    both
                else
                    { Re = (if lane = 0 then both.Re else both.Im); Im = zeros }

            let stretch (from: int) (until: int) =
                if isCounting () then
                    ((if i = j then fst else snd) counter.Value).Add(cells, from, until, weight)

                if floor > 0.0 then float weight * squares cells from until floor else 0.0

            if i = j && doppler = 0 then
                stretch 0 origin + stretch (origin + 1) count
            else
                stretch 0 count

        let mutable level = 0.0

        for unit in units do
            let first = unit * lanes
            let rows = line.Rows first

            for doppler in shifts.First .. shifts.Last do
                line.Load(rows, doppler)

                for j in (if isMirrored region then first else 0) .. members - 1 do
                    let cells = line.With j

                    for i in first .. min (first + lanes) members - 1 do
                        if i <= j || not (isMirrored region) then
                            level <- level + add i j doppler (i - first) cells

        level,
        (if isCounting () then
             counter |> Option.map (fun (auto, cross) -> auto.Tally, cross.Tally)
         else
             None)
