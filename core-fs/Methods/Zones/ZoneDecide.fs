namespace Sidelobe.Core.Methods

open System
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// Decides each condition on the cells of a zone.
[<RequireQualifiedAccess>]
module internal ZoneDecide =
    /// How a condition is put to the methods.
    [<NoComparison; NoEquality>]
    type private Form =
        /// Zeros or a peak, which all methods know.
        | Seek of Goal
        /// The first cell that passes a test.
        | FirstOf of isOfMagnitudes: bool * breaks: (CellValue -> bool)
        /// The level, and whether the sign of its difference from the limit is allowed.
        | Level of limit: Surd * allows: (int -> bool)

    let private formOf (condition: CellCondition) : Form =
        match condition with
        | Vanishes -> Seek AllZero
        | PeakAtMost limit
        | PeakExactly limit -> Seek(PeakOf(Some limit))
        | ValuesIn allowed -> FirstOf(false, CellValue.isAmong allowed >> not)
        | MagnitudesIn allowed -> FirstOf(true, CellValue.hasMagnitudeAmong allowed >> not)
        | LevelAtMost limit -> Level(limit, (fun side -> side <= 0))
        | LevelExactly limit -> Level(limit, (fun side -> side = 0))

    let private taskOf (set: SequenceSet) (form: Form) : CellTask =
        match form with
        | Seek goal -> CellTask.ofGoal goal
        | FirstOf(isOfMagnitudes, breaks) -> CellTask.first isOfMagnitudes breaks
        | Level _ -> CellTask.level set

    /// Whether one cell breaks the condition by itself.
    let breaks (condition: CellCondition) (value: CellValue) : bool =
        match formOf condition with
        | Seek AllZero -> CellValue.magnitude value > 0.0
        | Seek(PeakOf limit) -> limit |> Option.exists (fun limit -> CellValue.compareMagnitude limit value > 0)
        | FirstOf(_, breaks) -> breaks value
        | Level _ -> false

    /// A level to nine digits, or exactly if it is a whole number that a double holds.
    let levelFigure (level: CellValue) : float =
        match level with
        | Exact x ->
            match RootSum.tryInteger x with
            | Some whole when whole.GetBitLength() <= 53L -> float whole
            | _ -> RootSum.magnitude x
        | Near _ -> CellValue.magnitude level

    let private passes (set: SequenceSet) (zone: Zone) (form: Form) : Pass list =
        match form with
        | Seek goal -> ZoneRoutes.forGoal set zone goal
        | FirstOf(isOfMagnitudes, breaks) -> ZoneRoutes.forFirst set zone isOfMagnitudes breaks
        | Level _ -> ZoneRoutes.forTask set zone [] (taskOf set form)

    let private ofLevel
        (limit: Surd, allows: int -> bool)
        (method: string)
        (peak: Witness option)
        (level: CellValue)
        : Verdict =
        { Ruling = (if allows (CellValue.compareMagnitude limit level) then Holds else Refuted)
          Evidence =
            match level with
            | Exact _ -> Proof
            | Near(_, tolerance) -> Numeric tolerance
          Method = method
          Peak = Some(levelFigure level)
          Witness = peak }

    /// The level of an exact set by Parseval's theorem, where that applies. The definition fits any entries.
    let parseval (set: SequenceSet) (zone: Zone) : Inquiry<RootSum> option =
        let level (part: Zone) =
            ZoneRoutes.forTask set part [] (CellTask.level set)
            |> ZoneRoutes.follow (fun _ finding -> Done(CellTask.exactLevel finding)) (RootSum.ofInteger 0I)

        Shortcuts.parseval set zone level

    let private byParseval
        (set: SequenceSet)
        (zone: Zone)
        (limit: Surd, allows: int -> bool)
        : Inquiry<Verdict> option =
        parseval set zone
        |> Option.map (fun level ->
            Inquiry.both level (ZoneRoutes.seek Effort.proof set zone (PeakOf None))
            |> Inquiry.mapSteps (fun step -> { step with Pass = { step.Pass with Method = "parseval" }; Early = None })
            |> Inquiry.map (fun (level, peak) -> ofLevel (limit, allows) "parseval" peak.Witness (Exact level)))

    let private follow (set: SequenceSet) (form: Form) (route: Pass list) : Inquiry<Verdict> =
        match form with
        | Seek _
        | FirstOf _ -> ZoneRoutes.decide route
        | Level(limit, allows) ->
            let read (pass: Pass) (finding: Finding) =
                Done(ofLevel (limit, allows) pass.Method finding.Peak (CellTask.readLevel set finding))

            ZoneRoutes.follow read (Verdict.undecided "no method fits these entries") route

    /// Goes on from the verdict that no cell exceeds the limit, to whether one attains it. If the witness does not,
    /// another cell with the same nine digits still may.
    let private attains (set: SequenceSet) (zone: Zone) (limit: Surd) (verdict: Verdict) : Inquiry<Verdict> =
        let isAtLimit = CellValue.compareMagnitude limit >> (=) 0

        match verdict.Ruling, verdict.Witness with
        | Holds, None -> Done { verdict with Ruling = (if Surd.sign limit = 0 then Holds else Refuted) }
        | Holds, Some w when not (isAtLimit (ZoneReader(set, zone).Value w.Cell)) ->
            match verdict.Evidence with
            | Numeric radius when abs (w.Magnitude - Surd.toFloat limit) <= radius -> Done verdict
            | _ when w.Magnitude * (1.0 + 2e-8) < Surd.toFloat limit -> Done { verdict with Ruling = Refuted }
            | _ ->
                ZoneRoutes.decide (ZoneRoutes.forFirst set zone true isAtLimit)
                |> Inquiry.map (fun found ->
                    match found.Ruling, found.Witness with
                    | Undecided _, _ -> found
                    | _, Some _ -> verdict
                    | _, None -> { verdict with Ruling = Refuted })
        | _ -> Done verdict

    let private conclude (set: SequenceSet) (zone: Zone) (condition: CellCondition) (inquiry: Inquiry<Verdict>) =
        match condition with
        | PeakExactly limit ->
            inquiry
            |> Inquiry.mapSteps (fun step -> { step with Early = None })
            |> Inquiry.bind (attains set zone limit)
        | _ -> inquiry

    let inquire (effort: Effort) (set: SequenceSet) (zone: Zone) (condition: CellCondition) : Inquiry<Verdict> =
        match formOf condition with
        | Seek goal ->
            ZoneRoutes.seek { effort with Quick = effort.Quick && not condition.IsPeakExactly } set zone goal
            |> conclude set zone condition
        | FirstOf _ when (Zone.firstCell set zone).IsNone -> Done(Decide.emptyZone AllZero)
        | Level(limit, allows) when (Zone.firstCell set zone).IsNone ->
            Done
                { Decide.emptyZone (PeakOf None) with
                    Ruling = (if allows -(Surd.sign limit) then Holds else Refuted) }
        | FirstOf(_, breaks) as form ->
            Shortcuts.forValues (set, zone) breaks (fun set zone -> follow set form (passes set zone form))
        | Level(limit, allows) as form ->
            follow set form (passes set zone form)
            :: Option.toList (byParseval set zone (limit, allows))
            |> List.minBy Inquiry.seconds

    /// One inquiry for each method that applies to an exact set.
    let routes (seed: uint64) (set: SequenceSet) (zone: Zone) (condition: CellCondition) : Inquiry<Verdict> list =
        match formOf condition, Zone.tryBox zone with
        | _ when not (SequenceSet.isExact set) || (Zone.firstCell set zone).IsNone -> []
        | Seek goal, Some region ->
            [ for problem in Option.toList (Decide.problem { Quick = false; Seed = seed } set region goal) do
                  yield! Planner.alternatives problem ]
        | form, _ ->
            [ for pass in passes set zone form do
                  if pass.Bytes <= Limits.ShardBytes then
                      follow set form [ pass ]
              match form with
              | Level(limit, allows) -> yield! Option.toList (byParseval set zone (limit, allows))
              | _ -> () ]
        |> List.map (conclude set zone condition)

    /// Random cells of an exact set by the definition, for a tenth of the seconds; and how many there were.
    let sample
        (seed: uint64)
        (set: SequenceSet)
        (zone: Zone)
        (condition: CellCondition)
        (seconds: float)
        : Finding * int =
        if not (SequenceSet.isExact set) || (Zone.firstCell set zone).IsNone then
            Finding.empty, 0
        else
            let random, reader, members =
                Random(int seed), ZoneReader(set, zone), Region.members set zone.Region

            let delays, others = Array.ofList zone.Delays, Array.ofList zone.Seconds

            let count =
                int (Math.Clamp(0.1 * seconds / Definition.cellSeconds set zone.Region, 16.0, 10000.0))

            let shift (ranges: (int * int)[]) =
                let first, last = ranges[random.Next ranges.Length]
                random.Next(first, last + 1) * (2 * random.Next 2 - 1)

            let draw (_: int) =
                let i = random.Next members

                { I = i
                  J = (if zone.Region.Pairs.IsAuto then i else random.Next members)
                  Delay = shift delays
                  Doppler = shift others }

            let cells =
                Seq.init (100 * count) draw
                |> Seq.filter (Zone.contains set zone)
                |> Seq.truncate count
                |> List.ofSeq

            let sink = (taskOf set (formOf condition)).Start()

            for cell in cells do
                sink.Add(reader.Value cell, 0L, cell)

            sink.Finish 0L, cells.Length
