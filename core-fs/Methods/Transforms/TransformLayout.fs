namespace Sidelobe.Core.Methods.Transforms

open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// `Count` consecutive integers.
[<Struct>]
type internal Stretch =
    { First: int
      Count: int }

    member x.Last: int = x.First + x.Count - 1

    /// The least absolute value among them.
    member x.Nearest: int = max 0 (max x.First -x.Last)

    member x.Pieces(size: int) : int = (x.Count - 1) / size + 1

    member x.Piece(size: int, index: int) : Stretch =
        { First = x.First + size * index; Count = min size (x.Count - size * index) }

/// The cells with each coordinate in a stretch: the unit of the transform method's work.
type internal Box = { Is: Stretch; Js: Stretch; Delays: Stretch; Dopplers: Stretch }

/// How a region is cut into boxes, and each box into transforms. It depends on the problem alone.
///
/// One backward transform gives a window of cells along the delays, or along the Dopplers. It correlates a left line
/// with a right line, each the spectra of the blocks of some rows.
type internal Layout =
    {
        /// The box that holds a cell of every class of aliases and mirrors.
        Whole: Box
        AlongDoppler: bool
        /// Points in each transform.
        Points: int
        /// Entries of a row in each block.
        Block: int
        Blocks: int
        /// Spectra in a line.
        Terms: int
        /// How many of them are in memory at once.
        Chunk: int
        /// Whether two real rows share a left line, as its real and imaginary parts.
        Packs: bool
        /// A box has at most this many rows on each side,
        Side: int
        /// this many cells along the transform,
        Window: int
        /// and this many across it.
        Batch: int
        /// Lines on each side of a matrix product.
        Tile: int
        /// Whether each square of pairs beside the diagonal is cut in two. Where mirrors are equal, a square on the
        /// diagonal holds only half of its pairs, so all boxes then hold about as many.
        Halves: bool
    }

[<RequireQualifiedAccess>]
module internal Box =
    let volume (box: Box) : float =
        float box.Is.Count
        * float box.Js.Count
        * float box.Delays.Count
        * float box.Dopplers.Count

    /// The number of a cell within its box.
    let slot (box: Box) (cell: Cell) : int =
        let pair = (cell.I - box.Is.First) * box.Js.Count + cell.J - box.Js.First
        let line = pair * box.Dopplers.Count + cell.Doppler - box.Dopplers.First
        line * box.Delays.Count + cell.Delay - box.Delays.First

    let cellAt (box: Box) (slot: int) : Cell =
        let line = slot / box.Delays.Count
        let pair = line / box.Dopplers.Count

        { I = box.Is.First + pair / box.Js.Count
          J = box.Js.First + pair % box.Js.Count
          Delay = box.Delays.First + slot % box.Delays.Count
          Doppler = box.Dopplers.First + line % box.Dopplers.Count }

    /// Whether the pair is visited. Where mirrors are equal, only the one with i <= j is.
    let takes (region: Region) (i: int) (j: int) : bool =
        Region.hasPair region i j && (i <= j || not (Region.isSymmetric region))

    /// A zone's values, with one of each class modulo the period.
    let private centred (zone: int) (period: int64) : Stretch =
        if 2L * int64 zone - 1L >= period then
            { First = -int((period - 1L) / 2L); Count = int period }
        else
            { First = 1 - zone; Count = 2 * zone - 1 }

    let delays (set: SequenceSet) (region: Region) : Stretch =
        centred region.Delays (int64 set.Length * (if region.Wrap = Wrap.Aperiodic then 2L else 1L))

    let dopplers (set: SequenceSet) (region: Region) : Stretch =
        centred region.Dopplers (int64 set.Length * int64 region.Steps)

    /// Whether every pair is a row with itself.
    let isDiagonal (set: SequenceSet) (region: Region) : bool =
        region.Pairs = Auto || Region.members set region = 1

    /// Whether the visited pairs are those with i <= j among all.
    let isTriangle (region: Region) : bool =
        (region.Pairs = All || region.Pairs = Cross) && Region.isSymmetric region

    let ofRegion (set: SequenceSet) (region: Region) : Box =
        let members, delays = Region.members set region, delays set region

        let is, js =
            match region.Pairs with
            | Between split -> { First = 0; Count = split }, { First = split; Count = members - split }
            | _ -> { First = 0; Count = members }, { First = 0; Count = members }

        { Is = is
          Js = js
          Delays =
            if isDiagonal set region && Region.isSymmetric region then
                { First = 0; Count = delays.Last + 1 }
            else
                delays
          Dopplers = dopplers set region }

[<RequireQualifiedAccess>]
module internal Layout =
    let along (layout: Layout) (box: Box) : Stretch =
        if layout.AlongDoppler then box.Dopplers else box.Delays

    let across (layout: Layout) (box: Box) : Stretch =
        if layout.AlongDoppler then box.Delays else box.Dopplers

    /// How many squares of pairs there are, counting each half of one.
    let squares (region: Region) (layout: Layout) : int64 =
        let rows, columns =
            int64 (layout.Whole.Is.Pieces layout.Side), int64 (layout.Whole.Js.Pieces layout.Side)

        match region.Pairs with
        | Auto -> rows
        | Between _ -> rows * columns * (if Region.isSymmetric region then 1L else 2L)
        | _ ->
            if Region.isSymmetric region && not layout.Halves then
                rows * (rows + 1L) / 2L
            else
                rows * columns

    /// How many windows and batches each square has.
    let cuts (layout: Layout) : struct (int64 * int64) =
        int64 ((along layout layout.Whole).Pieces layout.Window),
        int64 ((across layout layout.Whole).Pieces layout.Batch)

    let boxes (region: Region) (layout: Layout) : int64 =
        let struct (windows, batches) = cuts layout
        squares region layout * windows * batches

    /// Boxes are numbered so that neighbours share their right lines.
    let box (region: Region) (layout: Layout) (index: int64) : Box =
        let struct (windows, batches) = cuts layout
        let whole, square = layout.Whole, index / batches / windows

        let rows, columns =
            int64 (whole.Is.Pieces layout.Side), int64 (whole.Js.Pieces layout.Side)

        let pair (row: int64) (column: int64) =
            whole.Is.Piece(layout.Side, int row), whole.Js.Piece(layout.Side, int column)

        let is, js =
            match region.Pairs with
            | Auto -> pair square square
            | _ when layout.Halves ->
                let column = Integers.isqrt square
                let half = square - column * column - 1L
                let is, js = pair (if half < 0L then column else half / 2L) column
                (if half < 0L then is else is.Piece((layout.Side + 1) / 2, int (half % 2L))), js
            | _ when Box.isTriangle region ->
                let column = (Integers.isqrt (8L * square + 1L) - 1L) / 2L
                pair (square - column * (column + 1L) / 2L) column
            | _ ->
                let is, js = pair (square % rows) (square / rows % columns)
                if square < rows * columns then is, js else js, is

        let window =
            (along layout whole).Piece(layout.Window, int (index / batches % windows))

        let batch = (across layout whole).Piece(layout.Batch, int (index % batches))

        { Is = is
          Js = js
          Delays = (if layout.AlongDoppler then batch else window)
          Dopplers = (if layout.AlongDoppler then window else batch) }

    /// Buffers that are used side by side lie this much more than their size apart, so as not to share cache sets.
    [<Literal>]
    let private Stagger = 384

    let lineBytes (precision: Precision) (layout: Layout) : int =
        layout.Chunk * Correlator.bytes precision layout.Points + Stagger

    let outputBytes (precision: Precision) (layout: Layout) : int =
        Correlator.bytes precision layout.Points + Stagger

    /// The most left lines in memory at once.
    let lefts (layout: Layout) : int =
        min layout.Tile (layout.Side * layout.Batch)

    /// The most outputs of one matrix product.
    let outputs (layout: Layout) : int =
        if layout.Terms = 1 then 1 else lefts layout * min layout.Tile layout.Side
