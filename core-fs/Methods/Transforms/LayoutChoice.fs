namespace Sidelobe.Core.Methods.Transforms

open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// The choice of a layout, by counting steps of about a nanosecond. A layout sets the error bound, which is part of
/// numeric evidence, so these weights belong to the results and are not refitted with `Cost`.
[<RequireQualifiedAccess>]
module internal LayoutChoice =
    let boxes (region: Region) (layout: Layout) : float =
        let struct (windows, batches) = Layout.cuts layout
        float (Layout.squares region layout) * float windows * float batches

    /// The steps in one scan of all boxes.
    let steps (set: SequenceSet) (region: Region) (precision: Precision) (layout: Layout) : float =
        let struct (windows, batches) = Layout.cuts layout
        let across = float (Layout.across layout layout.Whole).Count
        let squares = float (Layout.squares region layout) * float windows
        let points, terms = float layout.Points, float layout.Terms
        let narrow = float (int precision) / 8.0
        let bytes = Correlator.bytes precision layout.Points

        // Each doubling past 64 KiB leaves more of a transform outside the cache.
        let memory = 1.0 + 0.2 * max 0.0 (System.Math.Log2(float bytes) - 16.0)

        let transform = 100.0 + 0.14 * narrow * memory * Lengths.cost layout.Points
        let spectra = terms * (transform + 0.7 * memory * points)
        let entries = float set.Length * float region.Group
        let share = if layout.Packs then 0.5 else 1.0

        let pairs =
            if Region.isSymmetric region && not (Box.isDiagonal set region) then
                0.5 * float (Region.pairCount set region + int64 layout.Whole.Is.Count)
            else
                float (Region.pairCount set region)

        let products =
            if layout.Terms = 1 then
                0.0
            else
                narrow * points * (0.17 * terms + 0.7 * memory)

        let outputs = pairs * float windows * across * share * (transform + products)

        let unhalved =
            if layout.Halves then
                float (Layout.squares region { layout with Halves = false }) * float windows
            else
                squares

        let rows = unhalved * float (min layout.Side layout.Whole.Is.Count)
        let reloads = if layout.Chunk < layout.Terms then across else 1.0

        let turns =
            if layout.AlongDoppler then 1.5
            elif region.Dopplers > 1 then 0.6
            else 0.0

        let lefts =
            rows
            * (across * (share * spectra + turns * entries) + float batches * 1.5 * entries)

        let rights =
            squares
            * float (min layout.Side layout.Whole.Js.Count)
            * reloads
            * (spectra + 1.5 * entries)

        let phasors =
            if region.Dopplers > 1 && not layout.AlongDoppler then
                2.0 * squares * across
            else
                0.0

        outputs
        + lefts
        + rights
        + phasors * float set.Length
        + 2000.0 * boxes region layout

    /// The working memory of a shard: lines, outputs, tables, rows, marks and the exact reader.
    let bytes (set: SequenceSet) (region: Region) (layout: Layout) : int64 =
        let spectrum = int64 (Correlator.bytes Precision.Double layout.Points)

        let lines (count: int) =
            Scratch.Held(int64 count * int64 (Layout.lineBytes Precision.Double layout))

        let turns =
            if region.Dopplers = 1 then 0
            elif layout.AlongDoppler then 4
            else layout.Batch + 1

        let marks = int64 (Box.volume (Layout.box region layout 0L)) / 4L

        lines layout.Side
        + lines (Layout.lefts layout)
        + Scratch.Held(
            int64 (Layout.outputs layout)
            * int64 (Layout.outputBytes Precision.Double layout)
        )
        + Scratch.Held spectrum
        + 3L * spectrum
        + int64 (16 * turns + 96) * int64 set.Length
        + marks
        + 16L * min (1L <<< 23) (int64 set.Size * int64 set.Length)

    let isReal (set: SequenceSet) : bool =
        match set.Entries with
        | Polyphase(q, _) -> q <= 2
        | entries -> entries.IsInteger

    /// Transform lengths, each with its block: the whole row where it fits, and powers of two for narrow windows.
    let private lengths (set: SequenceSet) (region: Region) (alongDoppler: bool) (window: int) : (int * int) list =
        let length = set.Length

        // Zeros can serve both ends of an aperiodic row.
        let padding =
            if region.Wrap = Wrap.Aperiodic && not alongDoppler then
                min window region.Delays - 1
            else
                window - 1

        [ if region.Wrap = Wrap.Periodic && not alongDoppler && Lengths.isFast length then
              length, length
          if length + padding <= Lengths.Most then
              Lengths.atLeast (length + padding), length
          for bits in 8..22 do
              let points = 1 <<< bits
              let wide = points >= window + window / 2 && points <= max 4096 (16 * window)

              if wide && points < length + padding then
                  points, points - window + 1 ]

    /// The layout with the largest boxes that memory allows.
    let private roomiest
        (set: SequenceSet)
        (region: Region)
        (whole: Box)
        (alongDoppler: bool)
        (window: int)
        (points: int, block: int)
        : Layout =
        let spectrum = Correlator.bytes Precision.Double points
        let blocks = (set.Length - 1) / block + 1
        let terms = if alongDoppler then blocks else Checked.(*) blocks region.Group
        let chunk = min terms ((128 <<< 20) / spectrum)
        let line = chunk * spectrum
        let single = alongDoppler || Box.isDiagonal set region

        let tile =
            if terms = 1 then max 1 (min 8 ((1 <<< 20) / spectrum))
            elif line > (8 <<< 20) || spectrum > (1 <<< 20) then 2
            else 8

        let batch =
            if alongDoppler then
                min whole.Delays.Count 32
            else
                max 1 (min (min whole.Dopplers.Count 8) ((1 <<< 22) / set.Length))

        let held =
            if single then 1
            elif chunk < terms then tile
            else max ((64 <<< 20) / line) (min 16 ((256 <<< 20) / line))

        // A box has at most 2^28 cells, since a proof of ties keeps a bit for each.
        let marked = int (sqrt (float (1 <<< 28) / float window / float batch))

        { Whole = whole
          AlongDoppler = alongDoppler
          Points = points
          Block = block
          Blocks = blocks
          Terms = terms
          Chunk = chunk
          Packs = isReal set && region.Dopplers = 1 && not single
          Side = min (min held marked) (max whole.Is.Count whole.Js.Count)
          Window = window
          Batch = batch
          Tile = tile
          Halves = false }

    /// Every kind of layout that suits the region, each with its largest boxes.
    let candidates (set: SequenceSet) (region: Region) : Layout list =
        let whole = Box.ofRegion set region

        [ for alongDoppler in (if whole.Dopplers.Count > 1 then [ false; true ] else [ false ]) do
              let along = if alongDoppler then whole.Dopplers else whole.Delays
              let window = (along.Count - 1) / along.Pieces(Lengths.Most / 2) + 1

              for points, block in lengths set region alongDoppler window do
                  if float set.Length / float block * float region.Group < 1e9 then
                      roomiest set region whole alongDoppler window (points, block) ]

    /// The layout with squares of even sides: as few as it has, and with `more` along a side.
    let evened (more: int list) (layout: Layout) : Layout list =
        let members = max layout.Whole.Is.Count layout.Whole.Js.Count
        let least = (members - 1) / layout.Side + 1
        [ for extra in more -> { layout with Side = (members - 1) / (least + extra) + 1 } ]

    /// The layout that ends soonest on a few cores. Smaller boxes repeat forward transforms, but can be shared out.
    let choose (set: SequenceSet) (region: Region) : Layout option =
        let time = steps set region Precision.Double

        // An eighth of all the work, plus the longest shard: one box, or 10^7 steps of small ones.
        let wall (layout: Layout) =
            let total = time layout
            total / 8.0 + max (min total 1e7) (total / boxes region layout)

        match
            candidates set region
            |> List.collect (fun layout -> evened (if time layout > 2e7 then [ 0; 1; 2; 3; 5; 7 ] else [ 0 ]) layout)
            |> List.filter (fun layout -> boxes region layout < 1e18)
        with
        | [] -> None
        | layouts -> Some(List.minBy wall layouts)
