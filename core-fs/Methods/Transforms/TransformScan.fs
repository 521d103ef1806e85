namespace Sidelobe.Core.Methods.Transforms

open System
open System.Numerics
open System.Threading
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// Hears of the cells of a scan whose computed magnitude reaches a floor, and perhaps of some just below it.
[<AbstractClass>]
type internal Listener() =
    /// The floor where |delay| <= Reach.
    member val Floor = 0.0 with get, set
    member val Reach = Int32.MaxValue with get, set
    /// The floor elsewhere. Ties with a witness matter only at delays that could come before it.
    member val FarFloor = infinity with get, set
    /// Ends the scan early.
    member val Done = false with get, set
    /// Along the Dopplers, only the value's magnitude is the cell's.
    abstract Hear: cell: Cell * value: Complex -> unit

    /// The next place of a transform's output to be heard of, or `until`.
    abstract Find:
        correlator: ICorrelator * values: nativeint * from: int * until: int * floor: float * packs: bool -> int

    default _.Find(correlator, values, from, until, floor, packs) =
        correlator.Find(values, from, until, floor, packs)

/// Computes all cells of a box in floating point. It owns the working memory of one shard.
[<Sealed>]
type internal Scanner(set: SequenceSet, region: Region, layout: Layout, width: Width, cancel: CancellationToken) =
    let lines = Lines(set, region, layout)
    let room (count: int) (bytes: int) = new Scratch(int64 count * int64 bytes)
    let lefts = room (Layout.lefts layout) (Layout.lineBytes Precision.Double layout)
    let rights = room layout.Side (Layout.lineBytes Precision.Double layout)

    let outputs =
        room (Layout.outputs layout) (Layout.outputBytes Precision.Double layout)

    let values = room 1 (Correlator.bytes Precision.Double layout.Points)
    let buffer = Signal.create (min Lines.Piece layout.Points)
    let stride = if layout.Packs then 2 else 1

    /// What the right lines in memory were made from.
    let mutable rightKey = None

    let at (scratch: Scratch) (index: int) (bytes: int) =
        scratch.Start + nativeint index * nativeint bytes

    /// Transforms one chunk of a line's terms.
    let load (correlator: ICorrelator) (line: nativeint) (terms: Stretch) (source: int -> Source) =
        for term in terms.First .. terms.Last do
            cancel.ThrowIfCancellationRequested()

            if layout.Terms = 1 then
                correlator.Forward(source term, buffer, line)
            else
                correlator.Forward(source term, buffer, values.Start)
                correlator.Interleave(values.Start, line, term - terms.First, layout.Chunk)

    /// Leaves out the cells of the region that a zone with gaps lacks.
    member val Mask: ZoneMask option = None with get, set

    /// Tells the listener of the cells in one backward transform.
    member private this.Report
        (correlator: ICorrelator, box: Box, i: int, j: int, across: int, listener: Listener)
        : unit =
        Jit.optimise ()
        let window = Layout.along layout box
        let mask = this.Mask
        let mutable place = 0

        let inline tell (i: int) (along: int) (value: Complex) =
            let delay = if layout.AlongDoppler then across else along
            let doppler = if layout.AlongDoppler then along else across

            if
                i <= box.Is.Last
                && Box.takes region i j
                && (i <> j || delay <> 0 || doppler <> 0)
            then
                let cell = { I = i; J = j; Delay = delay; Doppler = doppler }

                if mask.IsNone || mask.Value.Keeps cell then
                    listener.Hear(cell, value)

        while place < window.Count && not listener.Done do
            let mutable stop = window.Count

            if mask.IsSome && not layout.AlongDoppler then
                let struct (first, last) = mask.Value.NextRun(window.First + place)
                place <- min stop (first - window.First)
                stop <- min stop (last + 1 - window.First)

            let delay = if layout.AlongDoppler then across else window.First + place
            let reach = listener.Reach
            let near = abs delay <= reach
            let floor = if near then listener.Floor else listener.FarFloor

            let until =
                if layout.AlongDoppler || reach >= Limits.Length || delay > reach then
                    stop
                else
                    min stop ((if near then reach + 1 else -reach) - window.First)

            place <- listener.Find(correlator, values.Start, place, until, floor, layout.Packs)

            if place < until then
                let value = correlator.Value(values.Start, place)

                if layout.Packs then
                    tell i (window.First + place) (Complex(value.Real, 0.0))
                    tell (i + 1) (window.First + place) (Complex(value.Imaginary, 0.0))
                else
                    tell i (window.First + place) value

                place <- place + 1

    /// Scans the region's cells in the box, for one image of the set.
    member this.Scan(box: Box, image: Image, precision: Precision, listener: Listener) : unit =
        Jit.optimise ()
        let correlator = Correlator.get width precision layout.Points

        let outputBytes, lineBytes =
            Layout.outputBytes precision layout, Layout.lineBytes precision layout

        let window, batch = Layout.along layout box, Layout.across layout box
        let terms = { First = 0; Count = layout.Terms }
        let allLefts = { First = 0; Count = box.Is.Pieces stride * batch.Count }

        let inline codeOf (line: int) =
            box.Is.First + line / batch.Count * stride

        let inline acrossOf (line: int) = batch.First + line % batch.Count

        let inline wanted (line: int) (j: int) =
            let i = codeOf line

            Box.takes region i j
            || (layout.Packs && i < box.Is.Last && Box.takes region (i + 1) j)

        let loadRights (chunk: Stretch) =
            let key =
                Some(image, precision, (if layout.AlongDoppler then terms else box.Js), window, chunk)

            if key <> rightKey then
                for j in box.Js.First .. box.Js.Last do
                    load correlator (at rights (j - box.Js.First) lineBytes) chunk (fun term ->
                        lines.Right(image, j, window.First, term))

                rightKey <- key

        let loadLefts (tile: Stretch) (chunk: Stretch) =
            for line in tile.First .. tile.Last do
                load correlator (at lefts (line - tile.First) lineBytes) chunk (fun term ->
                    lines.Left(image, box, codeOf line, acrossOf line, term))

        for leftTile in 0 .. allLefts.Pieces layout.Tile - 1 do
            let tile = allLefts.Piece(layout.Tile, leftTile)
            let mutable loaded = false

            for rightTile in 0 .. box.Js.Pieces layout.Tile - 1 do
                let js = box.Js.Piece(layout.Tile, rightTile)

                // Each rule for pairs holds somewhere in a tile only if it holds in its first or last line.
                let mutable needed = false

                for j in js.First .. js.Last do
                    needed <- needed || wanted tile.First j || wanted tile.Last j

                if needed && not listener.Done then
                    for piece in 0 .. terms.Pieces layout.Chunk - 1 do
                        let chunk = terms.Piece(layout.Chunk, piece)

                        if not loaded then
                            loadRights chunk
                            loadLefts tile chunk
                            loaded <- layout.Chunk = layout.Terms

                        if layout.Terms > 1 then
                            correlator.Accumulate
                                { Left = lefts.Start
                                  Lefts = tile.Count
                                  Right = at rights (js.First - box.Js.First) lineBytes
                                  Rights = js.Count
                                  LineBytes = lineBytes
                                  Terms = chunk.Count
                                  Stride = layout.Chunk
                                  Output = outputs.Start
                                  OutputBytes = outputBytes
                                  Continues = piece > 0 }

                    for j in js.First .. js.Last do
                        for line in tile.First .. tile.Last do
                            if wanted line j then
                                cancel.ThrowIfCancellationRequested()
                                let a = line - tile.First

                                if layout.Terms = 1 then
                                    let right = at rights (j - box.Js.First) lineBytes
                                    correlator.Backward(at lefts a lineBytes, right, values.Start, window.Count)
                                else
                                    let sum = at outputs (a * js.Count + j - js.First) outputBytes
                                    correlator.Backward(sum, 0n, values.Start, window.Count)

                                this.Report(correlator, box, codeOf line, j, acrossOf line, listener)

    interface IDisposable with
        member _.Dispose() =
            for scratch in [ lefts; rights; outputs; values ] do
                (scratch :> IDisposable).Dispose()
