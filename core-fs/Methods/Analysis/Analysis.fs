namespace Sidelobe.Core.Methods

open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// A true upper limit on a peak: the root of `Square` where that is exact, and else the nine-digit decimal next above
/// `Rounded`. Limits compare as their values do.
type internal Ceiling = { Rounded: float; IsAbove: bool; Square: bigint }

/// A claim that holds and cannot be sharpened: a zero zone, or a peak with its limit.
type internal Measurement = { Zone: Zone; Ceiling: Ceiling option; Verdict: Verdict }

type internal Analysis =
    {
        /// The zero zones, the auto and cross peaks, and last the peak over all pairs.
        Measurements: Measurement list
        Figures: Figures
    }

/// Finds the sharpest claims that hold.
[<RequireQualifiedAccess>]
module internal Analysis =
    let limitText (ceiling: Ceiling) : string =
        let root = Integers.isqrtBig ceiling.Square

        if ceiling.IsAbove then Rounding.above ceiling.Rounded
        elif root * root = ceiling.Square then string root
        else $"sqrt({ceiling.Square})"

    /// Whether two cells with the same nine digits must have the same magnitude, because every magnitude, or its
    /// square, is a whole number that nine digits tell from the next.
    let private digitsSuffice (set: SequenceSet) (zone: Zone) (peak: float) : bool =
        let order =
            match set.Entries with
            | Polyphase(q, _) -> q
            | Weighted rows -> rows.Alphabet
            | Integer _ -> 1
            | _ -> 4

        not (Zone.hasDoppler zone)
        && (if order <= 2 then peak < 1e8 else Roots.isLattice order && peak < 3000.0)

    /// The limit for a measured peak.
    let private ceiling (effort: Effort, set: SequenceSet, zone: Zone) (verdict: Verdict) : Inquiry<Ceiling> =
        let peak = defaultArg verdict.Peak 0.0

        let above (value: float) =
            { Rounded = value; IsAbove = true; Square = 0I }

        let exactly (square: bigint) =
            { Rounded = peak; IsAbove = false; Square = square }

        match verdict.Evidence, verdict.Witness with
        | Numeric radius, _ when peak + radius > 0.0 -> Done(above (Rounding.nineDigits (peak + radius)))
        | Proof, Some witness when peak > 0.0 ->
            match RootSum.squaredMagnitude (ZoneReader(set, zone).Read witness.Cell) with
            | Some square when digitsSuffice set zone peak -> Done(exactly square)
            | Some square ->
                // Another cell with the same nine digits could still be larger. The tables of arrays are exact anyway.
                if zone.Shape.IsNone && not (TieRule.isWorthProving set zone.Region square) then
                    Done(above peak)
                else
                    ZoneRoutes.seek effort set zone (PeakOf(Some(Surd.sqrtOf (Rational square))))
                    |> Inquiry.map (fun tie ->
                        if tie.Ruling = Holds && tie.Evidence = Proof then
                            exactly square
                        else
                            above peak)
            | None -> Done(above peak)
        | _ -> Done(exactly 0I)

    /// The peak of a zone, unless it has no cells.
    let peak (effort: Effort) (set: SequenceSet) (zone: Zone) : Inquiry<Measurement option> =
        match Zone.firstCell set zone with
        | None -> Done None
        | Some _ ->
            let measure = ZoneRoutes.seek effort set zone (PeakOf None)

            measure
            |> Inquiry.bind (fun verdict ->
                ceiling (effort, set, zone) verdict
                |> Inquiry.map (fun limit -> Some { Zone = zone; Ceiling = Some limit; Verdict = verdict }))

    let private between (least: int) (most: int) (shifts: Shifts) : Shifts =
        Shifts.ofRanges [ for first, last in shifts -> max first least, min last most ]

    /// The zero zones about the origin that no other contains. The least cell that is not zero, at (d, v), leaves two
    /// kinds of zone: those no wider than d in delay, and those no wider than v in its second shift.
    let rec private zeroZones (effort: Effort) (set: SequenceSet) (zone: Zone) : Inquiry<Measurement list> =
        if (Zone.firstCell set zone).IsNone then
            Done []
        else
            ZoneRoutes.seek effort set zone AllZero
            |> Inquiry.bind (fun verdict ->
                match verdict.Witness with
                | None -> Done [ { Zone = zone; Ceiling = None; Verdict = verdict } ]
                | Some { Cell = cell } ->
                    let within (delays: Shifts) (seconds: Shifts) =
                        zeroZones effort set (Zone.withShifts delays seconds zone)

                    within zone.Delays (between 0 (abs cell.Doppler - 1) zone.Seconds)
                    |> Inquiry.both (within (between 0 (abs cell.Delay - 1) zone.Delays) zone.Seconds)
                    |> Inquiry.map (fun (narrow, wide) -> narrow @ wide))

    /// The widest zero zone that ends at the last delay, unless it is the whole zone. Only aperiodic sums have one of
    /// their own, and a single product of roots of unity is never zero. Widths double until one fails, and then halve.
    let private tailZone (effort: Effort) (set: SequenceSet) (zone: Zone) : Inquiry<Measurement list> =
        let length = fst (Zone.extents set zone)

        let rec search (failed: int) (start: int) (found: Measurement list) =
            let next =
                if failed < 0 then
                    max 0 (start - max 1 (length - start))
                else
                    (failed + start) / 2

            let tail = Zone.withShifts (between next length zone.Delays) zone.Seconds zone

            if start <= failed + 1 then
                Done(if failed < 0 then [] else found)
            elif (Zone.firstCell set tail).IsNone then
                search failed next found
            else
                ZoneRoutes.seek effort set tail AllZero
                |> Inquiry.bind (fun verdict ->
                    match verdict.Witness with
                    | None -> search failed next [ { Zone = tail; Ceiling = None; Verdict = verdict } ]
                    | Some { Cell = cell } -> search (abs cell.Delay) start found)

        let isPossible = zone.Region.Group > 1 || not set.Entries.IsPolyphase

        if zone.Region.Wrap = Wrap.Aperiodic && zone.Region.Delays = length && isPossible then
            search -1 length []
        else
            Done []

    let private overall (zone: Zone) (a: Measurement) (b: Measurement) : Measurement =
        let witness = Witness.higher a.Verdict.Witness.Value b.Verdict.Witness.Value

        { Zone = zone
          Ceiling = max a.Ceiling b.Ceiling
          Verdict =
            { Ruling = Holds
              Evidence = max a.Verdict.Evidence b.Verdict.Evidence
              Method = (if a.Verdict.Witness = Some witness then a else b).Verdict.Method
              Peak = Some witness.Magnitude
              Witness = Some witness } }

    let private measure (effort: Effort) (set: SequenceSet) (survey: Survey) : Inquiry<Analysis> =
        let zone = survey.Zone

        let part (pairs: Pairs) =
            if zone.Region.Pairs.IsAll || zone.Region.Pairs = pairs then
                peak effort set (Zone.withPairs pairs zone)
            else
                Done None

        // A zone that is zero throughout needs no search for its tail.
        let zeros =
            zeroZones effort set zone
            |> Inquiry.bind (fun front ->
                if front |> List.exists (fun found -> found.Zone = zone) then
                    Done front
                else
                    tailZone effort set zone |> Inquiry.map ((@) front))
            |> Inquiry.mapSteps (fun step -> { step with Later = []; Early = None })

        // The figures come last, since their findings are large and each pass carries those before it.
        Inquiry.both (Inquiry.both zeros (Inquiry.both (part Auto) (part Cross))) (Figures.start set survey)
        |> Inquiry.bind (fun ((zones, (auto, cross)), merit) ->
            let parts = List.choose id [ auto; cross ]

            let peakOf (part: Measurement option) =
                part |> Option.bind _.Verdict.Peak |> Option.defaultValue 0.0

            let whole =
                match parts with
                | [] ->
                    { Zone = zone
                      Ceiling = Some { Rounded = 0.0; IsAbove = false; Square = 0I }
                      Verdict = Decide.emptyZone (PeakOf None) }
                | _ -> { List.reduce (overall zone) parts with Zone = zone }

            let bounds =
                [ for region in Option.toList (Zone.tryBox zone) do
                      if survey.Pair.IsNone then
                          for name, value in Bounds.others set region (peakOf auto) (peakOf cross) do
                              name, Rounding.nineDigits value ]

            Figures.complete set survey merit whole.Verdict.Peak.Value
            |> Inquiry.map (fun figures ->
                { Measurements = zones @ (if survey.Pair.IsSome then [] else parts) @ [ whole ]
                  Figures = { figures with Values = figures.Values @ bounds } }))

    let private againstFilter (effort: Effort) (set: SequenceSet) (zone: Zone) : Inquiry<Analysis> =
        peak effort set zone
        |> Inquiry.map (fun found ->
            { Measurements = Option.toList found
              Figures =
                found
                |> Option.bind _.Verdict.Peak
                |> Option.fold (fun _ peak -> Mismatch.figures set zone peak) Figures.none })

    /// A survey between two subjects is that of a sequence against its filter.
    let inquire (effort: Effort) (set: SequenceSet) (survey: Survey) : Inquiry<Analysis> =
        match survey.Pair with
        | None when survey.Zone.Region.Pairs.IsBetween -> againstFilter effort set survey.Zone
        | None -> measure effort set survey
        | Some pair ->
            measure
                effort
                (OnePair.set pair survey.Zone.Region.Group set)
                { survey with Zone = OnePair.zone pair survey.Zone }
            |> Inquiry.map (fun analysis ->
                { analysis with
                    Measurements =
                        [ for found in analysis.Measurements ->
                              { found with Verdict = OnePair.outward pair found.Verdict } ] })
