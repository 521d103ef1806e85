namespace Sidelobe.Core.Methods

open System
open System.Threading
open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Kernels
open Sidelobe.Core.Methods.Transforms

/// Decides any problem by fast transforms with a derived error bound. docs/transforms.md gives the argument.
[<RequireQualifiedAccess>]
module Transform =
    /// The magnitude up to which a cell counts as zero, where no proof is sought.
    let private slackOf (problem: Problem) (layout: Layout) (norms: NormTable) : float =
        let set, region = problem.Set, problem.Region
        let all = norms.Of { First = 0; Count = Region.members set region }
        let noise = 8.0 * Norms.error set region layout Precision.Double all all

        match set.Entries with
        | Approximate(radius, _) when not (SequenceSet.isExact set) ->
            if not (all.Largest < 1e50) || (all.Largest < 1e-50 && all.Largest > 0.0) then
                badInput $"the largest entry of a set of floats must be from 1e-50 to 1e50, got %.3g{all.Largest}"

            let terms = float set.Length * float region.Group
            noise + radius * (2.0 * sqrt (terms * all.Energy) + terms * radius)
        | _ -> Math.ScaleB(1.0, max -400 (Math.ILogB noise + 1))

    /// The threshold at the slack, which for an exact set is zero or a power of two.
    let private zeroOf (plan: TransformPlan) : Threshold =
        let bits = if plan.Slack = 0.0 then 0 else Math.ILogB plan.Slack
        let power = Rational(1I <<< max 0 bits, 1I <<< max 0 -bits)

        { Level = plan.Slack
          Exact = Surd.ofRational (if plan.Slack = 0.0 then Rational.Zero else power) }

    let private least
        (shard: TransformShard)
        (threshold: Threshold)
        (boxes: Box seq)
        (part: int64)
        (parts: int64)
        : Witness option =
        let search = ThresholdScan(shard, threshold, true)

        for box in boxes do
            search.Run(box, part, parts)

        search.Least
        |> Option.map (fun cell -> { Cell = cell; Magnitude = shard.Magnitude cell })

    /// The top-ranked cell that exceeds the limit. Where the peak's own cell does not, any that does must round as
    /// the peak does, and so the least of them is the one.
    let private excess (shard: TransformShard) (boxes: Box seq) (peak: Witness) (limit: Surd) : Witness option =
        let plan = shard.Plan
        let isExact = SequenceSet.isExact plan.Problem.Set

        let threshold =
            { Level = Surd.toFloat limit + (if isExact then 0.0 else plan.Slack)
              Exact = limit }

        if peak.Magnitude * (1.0 + 1e-8) < threshold.Level then
            None
        elif
            peak.Magnitude * (1.0 - 1e-8) > threshold.Level
            || shard.Exceeds(threshold, peak.Cell)
        then
            Some peak
        elif
            Lattice.isolates (Lattice.ofPlan plan) peak.Magnitude
            || (isExact && plan.Slack > 0.0)
        then
            None
        else
            least shard threshold boxes 0L 1L

    let private run
        (plan: TransformPlan)
        (boxes: Box seq)
        (part: int64)
        (parts: int64)
        (cancel: CancellationToken)
        : Finding =
        use shard = new TransformShard(plan, cancel)

        match plan.Problem.Goal with
        | AllZero -> { Finding.empty with First = least shard (zeroOf plan) boxes part parts }
        | PeakOf limit ->
            let finder = PeakFinder shard
            Seq.iter finder.Add boxes

            match finder.Finish(), plan.Mask with
            | None, None -> Definition.ofZeros plan.Problem
            | None, Some mask ->
                { Finding.empty with
                    Peak = mask.FirstCell |> Option.map (fun cell -> { Cell = cell; Magnitude = 0.0 }) }
            | Some peak, _ ->
                { Finding.empty with
                    Peak = Some peak
                    Excess = Option.bind (excess shard boxes peak) limit }

    /// How many scans in double precision the goal is expected to take, for entries of magnitude 1. A scan in single
    /// precision counts as 0.6 of one, and a scan for ties as 10, since it looks at nearly every cell by itself.
    let private scans (plan: TransformPlan) : float =
        let set, region = plan.Problem.Set, plan.Problem.Region
        let norms = plan.Norms.Uniform 1.0

        let error (precision: Precision) =
            Norms.error set region plan.Layout precision norms norms

        let direct =
            Box.volume (Layout.box region plan.Layout 0L) * plan.CellSeconds
            / plan.BoxSeconds

        let proof (small: float) (large: float) =
            min (1.0 + direct) (float (Images.needed plan.Conjugates (min small 0.5) large))

        // A limit near the square root of the energy is met only by sets that tie with it nearly everywhere.
        let isTight (limit: Surd) =
            let level = Surd.toFloat limit

            level * level <= 2.0 * norms.Energy
            && (Tie.near { Level = level; Exact = limit } 1e-9).IsSome

        match plan.Problem.Goal with
        | AllZero when plan.Slack > 0.0 -> 1.0
        | AllZero when plan.Conjugates = 1L && error Precision.Single < 0.49 -> 0.6
        | AllZero -> proof (2.0 * error Precision.Double) norms.Energy
        | PeakOf(Some limit) when plan.Slack = 0.0 && Surd.sign limit = 0 ->
            1.6 + proof (2.0 * error Precision.Double) norms.Energy
        | PeakOf(Some limit) when plan.Slack = 0.0 && plan.Conjugates > 1L && isTight limit ->
            1.0
            + 10.0
              * proof (6.0 * error Precision.Double * sqrt norms.Energy) (norms.Energy * norms.Energy)
        | PeakOf _ -> 0.6

    let private offerMasked (mask: ZoneMask option) (width: Width) (layout: Layout) (problem: Problem) : Pass =
        let set, region = problem.Set, problem.Region

        let isExact, order, norms =
            SequenceSet.isExact set, Structure.order set region, NormTable(set, region)

        let boxes = Layout.boxes region layout

        let scan =
            Cost.Transform.Step * LayoutChoice.steps set region Precision.Double layout

        let conjugates = if isExact then max 1L (Integers.totient order / 2L) else 1L

        let plan =
            { Problem = problem
              Mask = mask
              Layout = layout
              Width = width
              Norms = norms
              Order = order
              Conjugates = conjugates
              Slack =
                if isExact && not (problem.Quick && conjugates > 1L) then
                    0.0
                else
                    slackOf problem layout norms
              BoxSeconds = scan / float boxes
              CellSeconds = Definition.cellSeconds set region }

        let scans = scans plan
        // Beside the scans: tables, fresh memory and the witness's own sum.
        let seconds =
            Cost.Transform.Pass
            + scans * scan
            + Cost.Transform.Point * float layout.Points
            + 2.0 * plan.CellSeconds

        let slices = Pass.shardCount seconds boxes

        // Where boxes are too few, the conjugates of a proof of zeros are shared out as well.
        let parts =
            if problem.Goal.IsAllZero then
                max 1L (Pass.shardCount seconds (slices * int64 (min 1e6 (scans / 8.0))) / slices)
            else
                1L

        { Method = if isExact then "transform" else "numeric"
          Evidence =
            match problem.Goal with
            | _ when plan.Slack = 0.0 -> Proof
            | PeakOf(Some limit) when isExact ->
                Numeric(
                    plan.Slack
                    + 2e-8
                      * min (Surd.toFloat limit) (norms.Of { First = 0; Count = Region.members set region }).Energy
                )
            | _ -> Numeric plan.Slack
          Shards = slices * parts
          Seconds = seconds
          Bytes = LayoutChoice.bytes set region layout
          Run =
            fun shard cancel ->
                let struct (first, last) = Pass.slice boxes slices (shard / parts)
                let own = Seq.map (Layout.box region layout) (seq { first .. last - 1L })
                run plan own (shard % parts) parts cancel }

    /// The offer for one layout and vector width. Its findings depend on neither.
    let internal offerWith (width: Width) (layout: Layout) (problem: Problem) : Pass =
        offerMasked None width layout problem

    let private cheapest (mask: ZoneMask option) (problem: Problem) : Pass list =
        match BoxCut.choose problem.Set problem.Region with
        | Some layout -> [ offerMasked mask Correlator.native layout problem ]
        | None when SequenceSet.isExact problem.Set -> []
        | None -> badInput "this claim has too many cells for a set of floats; narrow the zone or take fewer rows"

    /// The offer with the cheapest layout. There is none only for an exact set with more than 10^18 boxes of cells.
    let offers (problem: Problem) : Pass list = cheapest None problem

    /// The same for a zone of the ambiguity function that has gaps, and is not empty.
    let internal offersIn (set: SequenceSet) (zone: Zone) (goal: Goal) : Pass list =
        let mask = ZoneMask(set, zone)
        cheapest (Some mask) { Set = set; Region = mask.Region; Goal = goal; Quick = false; Seed = 0UL }
