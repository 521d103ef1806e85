namespace Sidelobe.Core.Methods

open System
open System.Numerics
open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// Exact cells without Doppler, of sequences and of arrays, by rounding the results of fast transforms.
///
/// Over alphabets 1, 2, 3, 4 and 6, and for Gaussian integers, a cell is a + b w, and one transform gives a and b. Over
/// any other alphabet q, a cell is the sum of n(e) w^e, where n(e) counts the terms whose exponents differ by e.
/// Raising every entry to the power k gives the sum of n(e) w^(k e), so the powers 0 .. q/2 give n by an inverse DFT.
/// Hamming correlation is n(offset).
[<RequireQualifiedAccess>]
module internal TransformTable =
    /// An array is laid out row by row in one signal, with room after each row for the shifts that are wanted.
    type private Grid =
        {
            Height: int
            Width: int
            /// The greatest shifts down and across, after those past half a period are brought back.
            Down: int
            Across: int
            Stride: int
            Points: int
        }

    [<Literal>]
    let private LargestAlphabet = 256

    /// The spectra that one shard keeps fill at most about this many bytes, or one code's if that is more.
    [<Literal>]
    let private SpectraBytes = 16777216L

    let private grid (set: SequenceSet) (zone: Zone) : Grid option =
        let height, width = defaultArg zone.Shape (set.Length, 1)
        let delayPeriod, secondPeriod = Zone.periods set zone

        let reach (period: int option) (shifts: Shifts) =
            Shifts.width (Shifts.fold period shifts) - 1

        let down = reach delayPeriod zone.Delays
        let across = if zone.Shape.IsSome then reach secondPeriod zone.Seconds else 0
        // The zeros after a row serve the shifts both ways, but a row that wraps is continued on each side.
        let sides = if zone.Region.Wrap = Wrap.Aperiodic then 1 else 2
        let stride = width + sides * across
        let points = int64 (height + sides * down) * int64 stride

        if points > int64 Lengths.Most then
            None
        else
            Some
                { Height = height
                  Width = width
                  Down = down
                  Across = across
                  Stride = stride
                  Points = Lengths.atLeast (max Lengths.Least (int points)) }

    /// Coordinate c of a cell is the sum over the images k of the real part of `Weights[c][k]` times the image's cell.
    type private Recovery = { Order: int; Powers: int[]; Weights: Complex[][] }

    let private recovery (set: SequenceSet) (zone: Zone) : Recovery =
        let order =
            SequenceSet.alphabet set
            |> Option.defaultValue (if set.Entries.IsInteger then 2 else 4)

        let w = Roots.unit (int64 order) 1L

        if zone.IsHamming || not (Roots.isLattice order) then
            let weight (e: int) (k: int) =
                let copies = if k = 0 || 2 * k = order then 1.0 else 2.0
                Roots.unit (int64 order) (int64 (-k * e)) * (copies / float order)

            { Order = order
              Powers = [| 0 .. order / 2 |]
              Weights = Array.init order (fun e -> Array.init (order / 2 + 1) (weight e)) }
        elif order <= 2 then
            { Order = order; Powers = [| 1 |]; Weights = [| [| Complex.One |] |] }
        else
            { Order = order
              Powers = [| 1 |]
              Weights =
                [| [| Complex(1.0, w.Real / w.Imaginary) |]
                   [| Complex(0.0, -1.0 / w.Imaginary) |] |] }

    [<Sealed>]
    type private Tables(set: SequenceSet, zone: Zone, grid: Grid, recovery: Recovery, block: int) =
        let group, wrap, images =
            zone.Region.Group, zone.Region.Wrap, recovery.Powers.Length

        let correlator = Correlator.get Correlator.native Precision.Double grid.Points
        let each = Correlator.bytes Precision.Double grid.Points

        let spectra =
            Array.init (block + 1) (fun _ -> lazy (Array.init (group * images) (fun _ -> Table each)))

        let output, signal = Table each, Signal.create grid.Points
        let cells = Array.init images (fun _ -> Signal.create grid.Points)

        let roots =
            Array.init recovery.Order (fun e -> Roots.unit (int64 recovery.Order) (int64 e))

        let mutable firstLeft = 0
        let mutable across = 0
        let mutable acrossSign = 1L
        let mutable offset = 0

        // A continued row has at most 4 times the energy. The weights of a coordinate add up to at most 1.2, and the
        // roundings of at most 129 products are far below the error of a transform.
        let mostEnergy =
            0.25 / (4.0 * Lengths.error Precision.Double grid.Points group 1e-13)

        /// How many laps an index lies past the ends of a side, which is -1, 0 or 1.
        let lap (side: int) (index: int) =
            if index < 0 then -1
            elif index >= side then 1
            else 0

        let place (row: Complex[]) (isContinued: bool) =
            Jit.optimise ()
            let down = if isContinued then grid.Down else 0
            let beside = if isContinued then grid.Across else 0
            Signal.clear signal 0 grid.Points

            for r in -down .. grid.Height - 1 + down do
                for c in -beside .. grid.Width - 1 + beside do
                    let up, back = lap grid.Height r, lap grid.Width c
                    let z = row[(r - up * grid.Height) * grid.Width + c - back * grid.Width]
                    let factor = if wrap = Wrap.Odd && (up + back) % 2 <> 0 then -1.0 else 1.0
                    let at = r * grid.Stride + c
                    let at = if at < 0 then at + grid.Points else at
                    signal.Re[at] <- factor * z.Real
                    signal.Im[at] <- factor * z.Imaginary

        let imagesOf (n: int) : Complex[] seq =
            if set.Entries.IsPolyphase then
                let row = SequenceSet.exponents set n
                seq { for k in recovery.Powers -> row |> Array.map (fun e -> roots[k * e % roots.Length]) }
            else
                [ SequenceSet.values set n ]

        let load (slot: int) (code: int) (isContinued: bool) : bool =
            let mutable energy = 0.0

            for g in 0 .. group - 1 do
                for k, row in Seq.indexed (imagesOf (code * group + g)) do
                    if k = 0 then
                        energy <- energy + Floats.energy row

                    place row isContinued
                    correlator.Forward(signal, spectra[slot].Value[g * images + k].Start)

            energy <= mostEnergy

        /// The shift that the grid holds for this one, and the sign between their cells.
        let near (side: int) (shift: int) : struct (int * int64) =
            if wrap = Wrap.Aperiodic || 2 * abs shift <= side then
                struct (shift, 1L)
            else
                struct (shift - sign shift * side, (if wrap = Wrap.Odd then -1L else 1L))

        let coordinate (c: int) (at: int) : int64 =
            let weights = recovery.Weights[c]
            let mutable sum = 0.0

            for k in 0 .. images - 1 do
                sum <- sum + weights[k].Real * cells[k].Re[at] - weights[k].Imaginary * cells[k].Im[at]

            int64 (Math.Round sum)

        interface ICellTable with
            member _.LoadLefts(first, last) =
                firstLeft <- first
                [ first..last ] |> List.forall (fun i -> load (i - first) i false)

            member _.LoadRight j = load block j (wrap <> Wrap.Aperiodic)

            member _.Pair i =
                let left, right = spectra[i - firstLeft].Value, spectra[block].Value

                for k in 0 .. images - 1 do
                    Signal.clear cells[k] 0 grid.Points

                    for g in 0 .. group - 1 do
                        correlator.Backward(left[g * images + k].Start, right[g * images + k].Start, output.Start)
                        correlator.AddTo(output.Start, cells[k])

                GC.KeepAlive((spectra, output))

            member _.Line second =
                if zone.Shape.IsSome then
                    let struct (shift, sign) = near grid.Width second
                    across <- shift
                    acrossSign <- sign
                else
                    offset <- (second + recovery.Order) % recovery.Order

            member _.Read(delay, coordinates) =
                Jit.optimise ()
                let struct (down, sign) = near grid.Height delay
                let at = down * grid.Stride + across
                let at = if at < 0 then at + grid.Points else at

                for c in 0 .. coordinates.Length - 1 do
                    coordinates[c] <- sign * acrossSign * coordinate (offset + c) at

    let maker (set: SequenceSet) (zone: Zone) : TableMaker option =
        let applies =
            SequenceSet.isExact set
            && not (SequenceSet.isWeighted set)
            && not (Zone.hasDoppler zone)
            && SequenceSet.alphabet set |> Option.forall (fun q -> q <= LargestAlphabet)

        (if applies then grid set zone else None)
        |> Option.map (fun grid ->
            let recovery = recovery set zone

            let images, width =
                recovery.Powers.Length, (if zone.IsHamming then 1 else recovery.Weights.Length)

            let transforms = int64 zone.Region.Group * int64 images
            let codeBytes = transforms * int64 (Correlator.bytes Precision.Double grid.Points)
            let block = int (Math.Clamp(SpectraBytes / codeBytes, 1L, 16L))
            let isLone = zone.Region.Pairs.IsAuto || Region.members set zone.Region = 1

            { Method = "table"
              Order = recovery.Order
              Width = width
              Block = block
              PairSeconds =
                float transforms
                * (Cost.Tables.Transform * Lengths.cost grid.Points
                   + Cost.Tables.Point * float grid.Points)
                * (if isLone then 4.0 else 1.0 + 2.0 / float block)
              CellSeconds = Cost.Tables.Product * float (images * width)
              Bytes = int64 (block + 1) * codeBytes + 16L * int64 (images + 3) * int64 grid.Points
              Make = fun () -> Tables(set, zone, grid, recovery, block) })
