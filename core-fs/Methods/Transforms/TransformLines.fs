namespace Sidelobe.Core.Methods.Transforms

open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// The signals whose correlations are the cells of a box. For one thread.
///
/// Along the delays, a left line is a row turned by one Doppler and a right line is a row. Along the Dopplers, with
/// T(t) = t (t - 1) / 2 and v t = T(t + v) - T(t) - T(v), a left line is the product of two rows at one delay, times
/// w^-T(t), and the only right line is w^-T(t). Left lines are cut into blocks and padded with zeros; each block meets
/// the segment of the right line that it overlaps within the window.
[<Sealed>]
type internal Lines(set: SequenceSet, region: Region, layout: Layout) =
    let length = set.Length
    let order = int64 length * int64 region.Steps
    let segment = lazy (Signal.create layout.Points)
    let unused = lazy (Array.zeroCreate<float> (min Lines.Piece layout.Points))
    let firsts, seconds = ImageRows set, ImageRows set
    let spare () = lazy (Signal.create length)
    let shifted, summed = spare (), spare ()

    let turns =
        Array.init (if layout.AlongDoppler then 1 else layout.Batch) (fun _ -> spare ())

    let turnKeys = Array.create turns.Length struct (-1L, 0)

    /// The left signal last made, and which it is.
    let mutable left = Source(fun _ _ _ _ -> ())
    let mutable leftKey = ValueNone

    let powerOf (image: Image) : int64 =
        match image with
        | Conjugate power -> power % order
        | Residue _ -> 1L

    let copies (row: Signal) : Source =
        Source(fun from target at count -> Signal.copy row from target at count)

    /// A row times the conjugate of another signal.
    let turned (row: Signal) (turn: Signal) : Source =
        Source(fun from target at count -> Signal.product row turn from target at count)

    /// The row from index `first`, continued past its ends as the region says.
    let unrolled (row: Source) (first: int) : Source =
        Source(fun from target at count ->
            let mutable written = 0

            while written < count do
                let index, place = first + from + written, at + written
                let start = int (Integers.modulo (int64 index) (int64 length))
                let lap, run = (index - start) / length, min (length - start) (count - written)

                if lap <> 0 && region.Wrap = Wrap.Aperiodic then
                    Signal.clear target place run
                else
                    row.Invoke(start, target, place, run)

                    if lap % 2 <> 0 && region.Wrap = Wrap.Odd then
                        Signal.negate target.Re place run
                        Signal.negate target.Im place run

                written <- written + run)

    /// Writes w^(power T(t)) from t = first.
    let chirp (power: int64) (first: int) (target: Signal) : unit =
        let times (x: int64) = Integers.mulMod power x order
        let t = int64 first
        Phasors.Of(order).Sweep(times (t * (t - 1L) / 2L), times t, times 1L, target.Re, target.Im)

    /// The conjugate of what a left row is multiplied by.
    let turn (image: Image) (place: int) (doppler: int) : Signal =
        let power, signal = powerOf image, turns[place].Value

        if turnKeys[place] <> struct (power, doppler) then
            turnKeys[place] <- struct (power, doppler)

            if layout.AlongDoppler then
                chirp power 0 signal
            else
                Phasors.Of(order).Sweep(0L, Integers.mulMod power (int64 -doppler) order, 0L, signal.Re, signal.Im)

        signal

    let product (image: Image) (i: int) (j: int) (delay: int) : Source =
        Signal.clear summed.Value 0 length

        for g in 0 .. region.Group - 1 do
            let second = unrolled (copies (seconds.Read(j * region.Group + g, image))) delay
            second.Invoke(0, shifted.Value, 0, length)
            Signal.addProduct (firsts.Read(i * region.Group + g, image)) shifted.Value summed.Value length

        turned summed.Value (turn image 0 0)

    /// Two real rows as the real and imaginary parts of one.
    let packed (first: Source) (second: Source) : Source =
        Source(fun from target at count ->
            first.Invoke(from, { target with Im = unused.Value }, at, count)
            second.Invoke(from, { Re = target.Im; Im = unused.Value }, at, count))

    let whole (image: Image) (box: Box) (i: int) (across: int) (g: int) : Source =
        let row = i * region.Group + g

        if layout.AlongDoppler then
            product image i box.Js.First across
        elif layout.Packs && i < box.Is.Last then
            packed (firsts.Open(row, image)) (seconds.Open(row + region.Group, image))
        elif across = 0 then
            firsts.Open(row, image)
        else
            turned (firsts.Read(row, image)) (turn image (across - box.Dopplers.First) across)

    /// The most points to ask of a term at once. So few stay in the first-level cache. A term is valid until the next.
    static member Piece: int = 512

    /// One term of the left line of code i, at one Doppler or, along the Dopplers, at one delay.
    member _.Left(image: Image, box: Box, i: int, across: int, term: int) : Source =
        let g, start = term / layout.Blocks, term % layout.Blocks * layout.Block
        let key = ValueSome struct (image, box, i, across, g)

        if start = 0 || key <> leftKey then
            left <- whole image box i across g
            leftKey <- key

        let row, entries = left, min layout.Block (length - start)

        Source(fun from target at count ->
            let filled = max 0 (min count (entries - from))
            Signal.clear target (at + filled) (count - filled)

            if filled > 0 then
                row.Invoke(start + from, target, at, filled))

    /// One term of the right line of code j, for the window that starts at `first`.
    member _.Right(image: Image, j: int, first: int, term: int) : Source =
        let start = term % layout.Blocks * layout.Block + first
        leftKey <- ValueNone

        if layout.AlongDoppler then
            chirp (order - powerOf image) start segment.Value
            copies segment.Value
        else
            unrolled (seconds.Open(j * region.Group + term / layout.Blocks, image)) start
