namespace Sidelobe.Core.Sequences

open Sidelobe.Core.Algebra

/// What becomes of the terms whose index t + delay leaves 0 .. L-1: they wrap, vanish, or wrap and change sign.
type Wrap =
    | Periodic = 0
    | Aperiodic = 1
    | Odd = 2

/// Which ordered pairs (i, j) count.
type Pairs =
    | All
    | Auto
    | Cross
    /// One of the two is below `split` and the other is not.
    | Between of split: int

/// The place of AF(i, j; delay, doppler) = sum over t of s_i(t) conj(s_j(t + delay)) w^(doppler t), where w is
/// exp(2 pi i / (steps L)). Where rows are grouped, I and J number codes, and the sum also runs over their rows.
[<Struct>]
type Cell = { I: int; J: int; Delay: int; Doppler: int }

/// The cells with |delay| < Delays and |doppler| < Dopplers over the given pairs, without i = j at (0, 0).
type Region =
    {
        Wrap: Wrap
        Pairs: Pairs
        /// At most the length.
        Delays: int
        /// Counted in steps; at most the length times the steps.
        Dopplers: int
        /// Doppler steps in one bin.
        Steps: int
        /// Rows summed in each code, or 1 to compare single rows.
        Group: int
    }

[<RequireQualifiedAccess>]
module Cell =
    /// The order of witnesses: least (|delay|, |doppler|, i, j), then positive signs first.
    let compare (a: Cell) (b: Cell) : int =
        if abs a.Delay <> abs b.Delay then compare (abs a.Delay) (abs b.Delay)
        elif abs a.Doppler <> abs b.Doppler then compare (abs a.Doppler) (abs b.Doppler)
        elif a.I <> b.I then compare a.I b.I
        elif a.J <> b.J then compare a.J b.J
        elif a.Delay <> b.Delay then compare b.Delay a.Delay
        else compare b.Doppler a.Doppler

    /// The cell (j, i; -delay, -doppler).
    let mirror (cell: Cell) : Cell =
        { I = cell.J; J = cell.I; Delay = -cell.Delay; Doppler = -cell.Doppler }

[<RequireQualifiedAccess>]
module Region =
    /// All pairs of single rows, periodic, in whole Doppler bins.
    let periodic (delays: int) (dopplers: int) : Region =
        { Wrap = Wrap.Periodic
          Pairs = All
          Delays = delays
          Dopplers = dopplers
          Steps = 1
          Group = 1 }

    /// Narrows a zone that is wider than the length.
    let clamp (length: int) (region: Region) : Region =
        { region with
            Delays = min region.Delays length
            Dopplers = int (min (int64 region.Dopplers) (int64 length * int64 region.Steps)) }

    /// The greatest delay that a search for the first cell must try. Past half a period, every cell has the magnitude
    /// of an earlier one, unless the sum is aperiodic.
    let internal reach (length: int) (region: Region) : int =
        min (region.Delays - 1) (if region.Wrap = Wrap.Aperiodic then length else length / 2)

    /// How many rows, or codes, the indices of a cell range over.
    let members (set: SequenceSet) (region: Region) : int = set.Size / region.Group

    let hasPair (region: Region) (i: int) (j: int) : bool =
        match region.Pairs with
        | All -> true
        | Auto -> i = j
        | Cross -> i <> j
        | Between split -> (i < split) <> (j < split)

    /// The number of ordered pairs.
    let pairCount (set: SequenceSet) (region: Region) : int64 =
        let n = int64 (members set region)

        match region.Pairs with
        | All -> n * n
        | Auto -> n
        | Cross -> n * (n - 1L)
        | Between split -> 2L * int64 split * (n - int64 split)

    let contains (region: Region) (cell: Cell) : bool =
        abs cell.Delay < region.Delays
        && abs cell.Doppler < region.Dopplers
        && hasPair region cell.I cell.J
        && not (cell.I = cell.J && cell.Delay = 0 && cell.Doppler = 0)

    /// The least cell of the region in the order of witnesses, unless the region is empty.
    let firstCell (set: SequenceSet) (region: Region) : Cell option =
        let n = members set region

        let other =
            match region.Pairs with
            | Between split -> split
            | _ -> 1

        let inline at (j: int) (delay: int) (doppler: int) =
            let cell = { I = 0; J = j; Delay = delay; Doppler = doppler }
            if j < n && contains region cell then Some cell else None

        match at other 0 0 with
        | None -> at 0 0 1 |> Option.orElseWith (fun () -> at 0 1 0)
        | cross -> cross

    /// Whether a cell and its mirror have one magnitude. Between bins, the wrapped terms turn against the rest.
    let isSymmetric (region: Region) : bool =
        region.Wrap = Wrap.Aperiodic || region.Steps = 1 || region.Dopplers = 1

    /// The first in the order of witnesses among the cells that must share this one's magnitude: those a whole
    /// period away in delay or Doppler, and the mirror where the region is symmetric.
    let canonical (length: int) (region: Region) (cell: Cell) : Cell =
        let centre (period: int) (x: int) =
            let r = Integers.wrap x period
            if r > period - r then r - period else r

        let reduce (c: Cell) =
            { c with
                Delay = if region.Wrap = Wrap.Aperiodic then c.Delay else centre length c.Delay
                Doppler = centre (length * region.Steps) c.Doppler }

        let direct = reduce cell
        let mirrored = reduce (Cell.mirror cell)

        if isSymmetric region && Cell.compare mirrored direct < 0 then
            mirrored
        else
            direct
