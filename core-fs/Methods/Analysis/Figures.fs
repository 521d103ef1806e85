namespace Sidelobe.Core.Methods

open System.Collections.Generic
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// What an analysis is asked to measure.
type internal Survey =
    {
        /// Over all pairs, and clamped to the set.
        Zone: Zone
        /// Only the cells from one row, or code, to another.
        Pair: (int * int) option
        Percentiles: decimal list
        /// Whether to compute the figures that are left out for their cost.
        WantsAll: bool
    }

type internal Figures =
    {
        Values: (string * float) list
        Distribution: (string * int64) list
        AutoDistribution: (string * int64) list
        CrossDistribution: (string * int64) list
        /// Which figures are left out, and why.
        Notes: string list
    }

/// The figures and distributions of an analysis. `Merit` gives those of a box cheaply; the methods for any zone give
/// the rest. With a pair, the set and the zone are those of `OnePair`.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Figures =
    /// A pass over the cells that is estimated to take longer than this is left out, unless all figures are wanted.
    [<Literal>]
    let private AffordableSeconds = 10.0

    /// The same for a level that the first pass left out.
    [<Literal>]
    let private UnaskedSeconds = 1.0

    /// Outside the first pass, values are counted for alphabets up to this.
    [<Literal>]
    let private LargestAlphabet = 256

    /// With all figures, a distribution may have this many values.
    [<Literal>]
    let private MostValues = 65536

    let none: Figures =
        { Values = []
          Distribution = []
          AutoDistribution = []
          CrossDistribution = []
          Notes = [] }

    /// Counts each exact value. A shard that meets too many gives an empty part.
    let private tallyTask (order: int) (most: int) : CellTask =
        let start () =
            let counts = Dictionary<int64 list, int64>()
            let isSmall = ref true

            { new ICellSink with
                member _.Add(value, count, _) =
                    match value with
                    | Exact x when count > 0L && isSmall.Value ->
                        let coordinates = RootSum.coordinates (int64 order) x

                        isSmall.Value <-
                            counts.Count <= most
                            && coordinates |> Array.forall (fun c -> c.GetBitLength() < 63L)

                        if isSmall.Value then
                            let key = [ for c in coordinates -> int64 c ]
                            counts[key] <- snd (counts.TryGetValue key) + count
                    | _ -> ()

                member _.Wants _ = isSmall.Value

                member _.Finish shard =
                    let part =
                        if isSmall.Value then
                            Tally.toArray [ for entry in counts -> entry.Key, entry.Value ]
                        else
                            [||]

                    { Finding.empty with Parts = Map [ shard, part ] } }

        { IsOfMagnitudes = false; IsForward = false; Start = start }

    /// With `mayRound`, magnitudes may come from floating point.
    let private routes (mayRound: bool) (set: SequenceSet) (survey: Survey) (zone: Zone) (task: CellTask) : Pass list =
        let task = { task with IsForward = survey.Pair.IsSome }

        ZoneRoutes.forTask
            set
            zone
            (if mayRound then Option.toList (ScannedMagnitudes.offer set zone task) else [])
            task

    let private run (passes: Pass list) : Inquiry<Finding> =
        ZoneRoutes.follow (fun _ finding -> Done finding) Finding.unfit passes

    /// The finding of a task, unless it costs too much.
    let private attempt (set: SequenceSet) (survey: Survey) (zone: Zone) (task: CellTask) : Inquiry<Finding option> =
        let isAffordable (pass: Pass) =
            pass.Bytes <= Limits.ShardBytes
            && (survey.WantsAll || pass.Seconds <= AffordableSeconds)

        match List.filter isAffordable (routes (not (SequenceSet.isExact set)) set survey zone task) with
        | _ when (Zone.firstCell set zone).IsNone -> Done(Some Finding.empty)
        | [] -> Done None
        | passes ->
            run passes
            |> Inquiry.map (Some >> Option.filter (fun finding -> not finding.Unfit))

    /// The zone's auto cells, and its cross cells.
    let private halves (zone: Zone) : Zone * Zone =
        let half (pairs: Pairs) =
            if zone.Region.Pairs.IsAll || zone.Region.Pairs = pairs then
                Zone.withPairs pairs zone
            else
                { zone with Delays = [] }

        half Auto, half Cross

    let private tallies (set: SequenceSet) (survey: Survey) (order: int) : Inquiry<(Tally * Tally) option> =
        let most = if survey.WantsAll then MostValues else Tally.MostValues

        let count (zone: Zone) =
            attempt set survey zone (tallyTask order most)
            |> Inquiry.map (
                Option.filter (fun finding -> finding.Parts.Values |> Seq.forall (fun part -> part.Length > 0))
                >> Option.map (fun finding -> finding.Parts.Values |> Seq.collect Tally.ofArray |> Tally.collect)
            )

        let auto, cross = halves survey.Zone

        Inquiry.both (count auto) (count cross)
        |> Inquiry.map (fun (auto, cross) ->
            Option.map2 (fun a c -> a, c) auto cross
            |> Option.filter (fun (a, c) -> (Tally.collect (a @ c)).Length <= most))

    let private levelOfTally (order: int) (tally: Tally) : float =
        let square (coordinates: int64 list, count: int64) =
            let x = Tally.value order coordinates
            RootSum.scale (bigint count) (RootSum.multiply x (RootSum.conjugate x))

        ZoneDecide.levelFigure (Exact(RootSum.sum (List.map square tally)))

    let private isOffLattice (set: SequenceSet) : bool =
        SequenceSet.alphabet set |> Option.exists (Roots.isLattice >> not)

    let private percentiles (set: SequenceSet) (survey: Survey) : Inquiry<(string * float) list> =
        let ofHalf (name: string) (zone: Zone) =
            if survey.Percentiles.IsEmpty || (Zone.firstCell set zone).IsNone then
                Done []
            else
                Percentiles.find
                    (routes (Zone.hasDoppler zone || not (SequenceSet.isExact set) || isOffLattice set) set survey zone
                     >> run)
                    survey.Percentiles
                |> Inquiry.map (
                    List.map2 (fun (share: decimal) level -> $"{name}-percentile-{share:G29}", level) survey.Percentiles
                )

        let auto, cross = halves survey.Zone

        Inquiry.both (ofHalf "auto" auto) (ofHalf "cross" cross)
        |> Inquiry.map (fun (a, c) -> a @ c)

    let private isBox (survey: Survey) : bool =
        survey.Pair.IsNone && (Zone.tryBox survey.Zone).IsSome

    /// The figures of single rows mean nothing for arrays, nor for a pair.
    let private wantsRows (survey: Survey) : bool =
        survey.Pair.IsNone && survey.Zone.Shape.IsNone

    /// The first pass, whose finding `complete` takes.
    let start (set: SequenceSet) (survey: Survey) : Inquiry<Finding> =
        let scope =
            { Rows = wantsRows survey; Cells = isBox survey; IsUnlimited = survey.WantsAll }

        match Merit.offer set survey.Zone.Region scope with
        | Some pass when pass.Bytes <= Limits.ShardBytes -> Inquiry.ofPass pass
        | _ -> Done Finding.empty

    let complete (set: SequenceSet) (survey: Survey) (merit: Finding) (peak: float) : Inquiry<Figures> =
        let zone, isThorough = survey.Zone, survey.WantsAll || not (isBox survey)

        let order =
            match SequenceSet.alphabet set with
            | _ when Zone.hasDoppler zone -> None
            | Some q when isThorough && q <= LargestAlphabet -> Some q
            | _ -> Tally.order set { zone.Region with Dopplers = 1 }

        let counted =
            match Merit.tallies merit, order with
            | None, Some order when isThorough -> tallies set survey order
            | known, _ -> Done known

        let byParseval () =
            (if isBox survey then ZoneDecide.parseval set zone else None)
            |> Option.filter (fun level -> survey.WantsAll || Inquiry.seconds level <= UnaskedSeconds)

        // Nine digits give a whole number exactly only below 10^9.
        let level (counts: (Tally * Tally) option) : Inquiry<float option> =
            match counts, Merit.level merit peak with
            | _ when peak = 0.0 -> Done(Some 0.0)
            | Some(auto, cross), _ -> Done(Some(levelOfTally order.Value (auto @ cross)))
            | None, Some rounded when rounded < 1e9 || not (Option.exists Roots.isLattice order) -> Done(Some rounded)
            | None, _ when (byParseval ()).IsSome ->
                (byParseval ()).Value |> Inquiry.map (Exact >> ZoneDecide.levelFigure >> Some)
            | None, None when not isThorough -> Done None
            | None, rounded ->
                attempt set survey zone (CellTask.level set)
                |> Inquiry.map (
                    Option.map (CellTask.readLevel set >> ZoneDecide.levelFigure)
                    >> Option.orElse rounded
                )

        let finish (counts: (Tally * Tally) option) (level: float option, ranks: (string * float) list) =
            let describe (part: Tally * Tally -> Tally) =
                counts
                |> Option.fold (fun _ both -> Tally.describe order.Value (Tally.collect (part both))) []

            let remedy = if survey.WantsAll then "" else "; --all-figures lifts the limit"

            { Values = Merit.figures set zone.Region merit peak level @ ranks
              Distribution = describe (fun (auto, cross) -> auto @ cross)
              AutoDistribution = describe fst
              CrossDistribution = describe snd
              Notes =
                [ if level.IsNone then
                      $"the integrated sidelobe level is left out for its cost{remedy}"
                  if wantsRows survey && not (Merit.hasRows merit) then
                      $"figures of single rows, such as pmepr, are left out for their cost{remedy}"
                  if order.IsSome && counts.IsNone then
                      $"the distribution is left out for its cost or its number of values{remedy}" ] }

        counted
        |> Inquiry.bind (fun counts ->
            Inquiry.both (level counts) (percentiles set survey)
            |> Inquiry.map (finish counts))
