namespace Sidelobe.Core.Methods

open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// A true upper limit on a peak: the root of `Square` where that is exact, and else the nine-digit decimal next above
/// `Rounded`. Limits compare as their values do.
type internal Ceiling = { Rounded: float; IsAbove: bool; Square: bigint }

/// A claim that holds and cannot be sharpened: a zero zone, or a peak with its limit.
type internal Measurement = { Region: Region; Ceiling: Ceiling option; Verdict: Verdict }

type internal Analysis =
    {
        /// The zero zones, the auto and cross peaks, and last the peak over all pairs.
        Measurements: Measurement list
        Figures: (string * float) list
        Distribution: (string * int64) list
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
    let private digitsSuffice (set: SequenceSet) (region: Region) (peak: float) : bool =
        let order =
            match set.Entries with
            | Polyphase(q, _) -> q
            | Integer _ -> 1
            | _ -> 4

        region.Dopplers = 1
        && (if order <= 2 then
                peak < 1e8
            else
                (4 % order = 0 || 6 % order = 0) && peak < 3000.0)

    /// The limit for a measured peak. Proving that its ties are exact may take `budget` estimated seconds.
    let private ceiling
        (effort: Effort, set: SequenceSet, region: Region)
        (budget: float)
        (verdict: Verdict)
        : Inquiry<Ceiling> =
        let peak = defaultArg verdict.Peak 0.0

        let above (value: float) =
            { Rounded = value; IsAbove = true; Square = 0I }

        let exactly (square: bigint) =
            { Rounded = peak; IsAbove = false; Square = square }

        match verdict.Evidence, verdict.Witness with
        | Numeric radius, _ when peak + radius > 0.0 -> Done(above (Rounding.nineDigits (peak + radius)))
        | Proof, Some witness when peak > 0.0 ->
            match RootSum.squaredMagnitude (Correlation.cell set region witness.Cell) with
            | Some square when digitsSuffice set region peak -> Done(exactly square)
            | Some square ->
                // Another cell with the same nine digits could still be larger.
                match Decide.inquire effort set (Peak(region, Surd.sqrtOf (Rational square))) with
                | ties when Inquiry.seconds ties > budget -> Done(above peak)
                | ties ->
                    ties
                    |> Inquiry.map (fun tie ->
                        if tie.Ruling = Holds && tie.Evidence = Proof then
                            exactly square
                        else
                            above peak)
            | None -> Done(above peak)
        | _ -> Done(exactly 0I)

    /// The peak of a region, unless it has no cells.
    let peak (effort: Effort) (set: SequenceSet) (region: Region) : Inquiry<Measurement option> =
        match Region.firstCell set region with
        | None -> Done None
        | Some _ ->
            let measure = Decide.seek effort set region (PeakOf None)

            measure
            |> Inquiry.bind (fun verdict ->
                ceiling (effort, set, region) (20.0 + 10.0 * Inquiry.seconds measure) verdict
                |> Inquiry.map (fun limit -> Some { Region = region; Ceiling = Some limit; Verdict = verdict }))

    /// The zero zones within the region that no other contains. The least cell that is not zero, at (d, v), leaves two
    /// kinds of zone: those no wider than d in delay, and those no wider than v in Doppler.
    let rec private zeroZones (effort: Effort) (set: SequenceSet) (region: Region) : Inquiry<Measurement list> =
        if region.Delays = 0 || region.Dopplers = 0 || (Region.firstCell set region).IsNone then
            Done []
        else
            let region = if region.Dopplers = 1 then { region with Steps = 1 } else region

            Decide.seek effort set region AllZero
            |> Inquiry.bind (fun verdict ->
                match verdict.Witness with
                | None -> Done [ { Region = region; Ceiling = None; Verdict = verdict } ]
                | Some { Cell = cell } ->
                    zeroZones effort set { region with Dopplers = abs cell.Doppler }
                    |> Inquiry.both (zeroZones effort set { region with Delays = abs cell.Delay })
                    |> Inquiry.map (fun (narrow, wide) -> narrow @ wide))
            |> Inquiry.mapSteps (fun step -> { step with Later = []; Early = None })

    let private overall (region: Region) (a: Measurement) (b: Measurement) : Measurement =
        let witness = Witness.higher a.Verdict.Witness.Value b.Verdict.Witness.Value

        { Region = region
          Ceiling = max a.Ceiling b.Ceiling
          Verdict =
            { Ruling = Holds
              Evidence = max a.Verdict.Evidence b.Verdict.Evidence
              Method = (if a.Verdict.Witness = Some witness then a else b).Verdict.Method
              Peak = Some witness.Magnitude
              Witness = Some witness } }

    /// Measures a region over all pairs.
    let inquire (effort: Effort) (set: SequenceSet) (region: Region) : Inquiry<Analysis> =
        let peaks =
            Inquiry.both (peak effort set { region with Pairs = Auto }) (peak effort set { region with Pairs = Cross })

        // Last, since its findings are large and each pass carries those before it.
        let merit =
            match Merit.offer set region with
            | Some pass when pass.Bytes <= Limits.ShardBytes -> Inquiry.ofPass pass
            | _ -> Done Finding.empty

        Inquiry.both (Inquiry.both (zeroZones effort set region) peaks) merit
        |> Inquiry.map (fun ((zones, (auto, cross)), merit) ->
            let parts = List.choose id [ auto; cross ]

            let peakOf (part: Measurement option) =
                part |> Option.bind _.Verdict.Peak |> Option.defaultValue 0.0

            let whole =
                match parts with
                | [] ->
                    let verdict = Decide.emptyZone (PeakOf None)

                    { Region = region
                      Ceiling = Some { Rounded = 0.0; IsAbove = false; Square = 0I }
                      Verdict = verdict }
                | _ -> { List.reduce (overall region) parts with Region = region }

            let figures, distribution = Merit.read set region merit whole.Verdict.Peak.Value

            { Measurements = zones @ parts @ [ whole ]
              Figures =
                figures
                @ [ for name, value in Bounds.others set region (peakOf auto) (peakOf cross) ->
                        name, Rounding.nineDigits value ]
              Distribution = distribution })
