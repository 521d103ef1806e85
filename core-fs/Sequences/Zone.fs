namespace Sidelobe.Core.Sequences

/// The cells of a claim: a union of boxes, less the main lobe. A cell's `Doppler` is its second shift, which is the
/// second delay of an array, or else the offset of a Hamming count, or else Doppler.
type internal Zone =
    {
        /// The kind of sum, the pairs, and the box that encloses the zone.
        Region: Region
        Delays: Shifts
        Seconds: Shifts
        /// Auto cells with both shifts below these are left out, and so are their repeats a period away.
        Mainlobe: int * int
        /// Whether a cell counts coincidences of exponents, in place of summing products.
        IsHamming: bool
        /// The rows and columns of the array that each sequence is.
        Shape: (int * int) option
    }

[<RequireQualifiedAccess>]
module internal Zone =
    let ofRegion (region: Region) : Zone =
        { Region = region
          Delays = Shifts.below region.Delays
          Seconds = Shifts.below region.Dopplers
          Mainlobe = 1, 1
          IsHamming = false
          Shape = None }

    /// The same kind of cells at other shifts.
    let withShifts (delays: Shifts) (seconds: Shifts) (zone: Zone) : Zone =
        let dopplers = Shifts.width seconds

        { zone with
            Region =
                { zone.Region with
                    Delays = Shifts.width delays
                    Dopplers = dopplers
                    Steps = if dopplers = 1 then 1 else zone.Region.Steps }
            Delays = delays
            Seconds = seconds
            Mainlobe = fst zone.Mainlobe, (if dopplers = 1 then 1 else snd zone.Mainlobe) }

    /// The same shifts over other pairs. Only auto cells have a main lobe.
    let withPairs (pairs: Pairs) (zone: Zone) : Zone =
        { zone with
            Region = { zone.Region with Pairs = pairs }
            Mainlobe = if pairs.IsAll || pairs.IsAuto then zone.Mainlobe else 1, 1 }

    /// Whether the cells are those of the ambiguity function, which the methods for regions compute.
    let isAmbiguity (zone: Zone) : bool = not zone.IsHamming && zone.Shape.IsNone

    let hasDoppler (zone: Zone) : bool =
        isAmbiguity zone && zone.Region.Dopplers > 1

    /// Whether the zone is a box about the origin that lacks only the origin.
    let isWhole (zone: Zone) : bool =
        zone.Mainlobe = (1, 1)
        && Shifts.isPlain zone.Delays
        && Shifts.isPlain zone.Seconds

    /// The region that has the same cells, if there is one.
    let tryBox (zone: Zone) : Region option =
        if isAmbiguity zone && isWhole zone then Some zone.Region else None

    /// One more than the greatest delay, and than the greatest second shift, that a zone of this kind can have.
    let extents (set: SequenceSet) (zone: Zone) : int * int =
        match zone.Shape, SequenceSet.alphabet set with
        | Some sides, _ -> sides
        | None, Some q when zone.IsHamming -> set.Length, q
        | None, _ -> set.Length, set.Length * zone.Region.Steps

    /// After how many delays, and second shifts, the cells repeat up to sign.
    let periods (set: SequenceSet) (zone: Zone) : int option * int option =
        let delays, seconds = extents set zone
        let wraps = zone.Region.Wrap <> Wrap.Aperiodic
        (if wraps then Some delays else None), (if wraps || zone.Shape.IsNone then Some seconds else None)

    let delays (set: SequenceSet) (zone: Zone) : Shift seq =
        Shifts.signed (fst (periods set zone)) zone.Delays

    let seconds (set: SequenceSet) (zone: Zone) : Shift seq =
        Shifts.signed (snd (periods set zone)) zone.Seconds

    /// A test of whether an auto cell at a delay and a second shift is left out.
    let inMainlobe (set: SequenceSet) (zone: Zone) : int -> int -> bool =
        let (first, second), (width, height) = periods set zone, zone.Mainlobe
        fun delay shift -> Shifts.distance first delay < width && Shifts.distance second shift < height

    /// A test of whether a cell lies in the zone. Apply it to the zone once to test many cells.
    let contains (set: SequenceSet) (zone: Zone) : Cell -> bool =
        let hasDelay, hasSecond = Shifts.lookup zone.Delays, Shifts.lookup zone.Seconds
        let members, isLeftOut = Region.members set zone.Region, inMainlobe set zone

        fun cell ->
            min cell.I cell.J >= 0
            && max cell.I cell.J < members
            && min cell.Delay cell.Doppler > System.Int32.MinValue
            && Region.hasPair zone.Region cell.I cell.J
            && hasDelay cell.Delay
            && hasSecond cell.Doppler
            && not (cell.I = cell.J && isLeftOut cell.Delay cell.Doppler)

    /// About how many cells there are.
    let volume (set: SequenceSet) (zone: Zone) : float =
        float (Region.pairCount set zone.Region)
        * float (Shifts.count zone.Delays)
        * float (Shifts.count zone.Seconds)

    /// The least cell in the order of witnesses, unless the zone is empty.
    let firstCell (set: SequenceSet) (zone: Zone) : Cell option =
        match zone.Delays, zone.Seconds with
        | (delay, _) :: _, (second, _) :: _ ->
            let at (j: int) (delay: int) (second: int) =
                { I = 0; J = j; Delay = delay; Doppler = second }

            // Where the first shifts lie in the main lobe, the next cell is a cross cell, or lies just outside it.
            let candidates (side: Shifts) (lobe: int) = lobe :: List.map fst side |> List.sort

            let partner =
                match zone.Region.Pairs with
                | Between split -> split
                | _ -> 1

            [ at 0 delay second
              at partner delay second
              for further in candidates zone.Seconds (snd zone.Mainlobe) do
                  at 0 delay further
              for further in candidates zone.Delays (fst zone.Mainlobe) do
                  at 0 further second ]
            |> List.tryFind (contains set zone)
        | _ -> None

    /// Whether a cell and its mirror have one magnitude.
    let isSymmetric (zone: Zone) : bool = Region.isSymmetric zone.Region
