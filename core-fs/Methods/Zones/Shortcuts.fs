namespace Sidelobe.Core.Methods

open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// Brings the methods for sets with structure to zones with gaps, and to values. Each shortcut is tried before a
/// `fallback` that looks at every cell, costs a fraction of it, and goes on to it where it settles nothing.
[<RequireQualifiedAccess>]
module internal Shortcuts =
    /// No shortcut is sought to a fallback of fewer estimated seconds than this.
    [<Literal>]
    let private WorthSeconds = 0.02

    /// The shares of the fallback's time that may go to a structured method, and to summing the first cells.
    [<Literal>]
    let private MethodShare = 0.25

    [<Literal>]
    let private ProbeShare = 0.05

    let private isWorth (set: SequenceSet) (zone: Zone) (fallback: Inquiry<Verdict>) : bool =
        SequenceSet.isExact set
        && Zone.isAmbiguity zone
        && Inquiry.seconds fallback > WorthSeconds

    /// The cells of a zone in the order of witnesses.
    let private inOrder (set: SequenceSet) (zone: Zone) : Cell seq =
        let last, contains = Region.members set zone.Region - 1, Zone.contains set zone

        let signed (size: int) =
            if size = 0 then [ 0 ] else [ size; -size ]

        seq {
            for size in Shifts.sizes zone.Delays do
                for spread in Shifts.sizes zone.Seconds do
                    let shifts = List.allPairs (signed size) (signed spread)

                    for i in 0..last do
                        let low, high = if zone.Region.Pairs.IsAuto then i, i else 0, last

                        for j in low..high do
                            for delay, second in shifts do
                                { I = i; J = j; Delay = delay; Doppler = second }
        }
        |> Seq.filter contains

    /// The first cell that passes a test, if it is among the few that a share of these seconds can sum.
    let private probe
        (set: SequenceSet)
        (zone: Zone)
        (seconds: float)
        (test: CellValue -> bool)
        : Inquiry<Witness option> =
        let budget = min 1.0 (ProbeShare * seconds)
        let count = int (budget / Definition.cellSeconds set zone.Region)

        let run (_: int64) (cancel: CancellationToken) =
            let reader = ZoneReader(set, zone)

            let judge (cell: Cell) =
                cancel.ThrowIfCancellationRequested()
                let value = reader.Value cell

                if test value then
                    Some { Cell = cell; Magnitude = CellValue.magnitude value }
                else
                    None

            { Finding.empty with
                First = inOrder set zone |> Seq.truncate count |> Seq.tryPick judge }

        Inquiry.ofPass
            { Method = "definition"
              Evidence = Proof
              Shards = 1L
              Seconds = budget
              Bytes = 128L * int64 set.Length + (32L <<< 20)
              Run = run }
        |> Inquiry.map _.First

    /// Zeros or a peak, from those of the enclosing box. Zeros of the box are zeros of the zone, and the box's peak is
    /// the zone's once a cell of the zone attains it.
    let viaBox (set: SequenceSet) (zone: Zone) (goal: Goal) (fallback: Inquiry<Verdict>) : Inquiry<Verdict> =
        let seconds, contains = Inquiry.seconds fallback, Zone.contains set zone

        let narrow (box: Verdict) : Inquiry<Verdict> =
            match goal, box.Witness with
            | _, None -> Done box
            | _, Some w when contains w.Cell -> Done box
            | AllZero, Some _ -> fallback
            | PeakOf limit, Some w ->
                // If the box exceeds the limit, so must the zone's witness.
                let exceeds (value: CellValue) =
                    limit |> Option.forall (fun x -> CellValue.compareMagnitude x value > 0)

                probe set zone seconds (fun value ->
                    CellValue.magnitude value = w.Magnitude && (box.Ruling = Holds || exceeds value))
                |> Inquiry.bind (fun found -> if found.IsSome then Done { box with Witness = found } else fallback)

        let rec attempt (routes: Inquiry<Verdict> list) =
            match routes with
            | [] -> fallback
            | route :: rest ->
                route
                |> Inquiry.bind (fun box ->
                    if box.Ruling.IsUndecided || box.Evidence <> Proof then
                        attempt rest
                    else
                        narrow box)

        if isWorth set zone fallback then
            Decide.problem Effort.proof set (ZoneMask(set, zone).Region) goal
            |> Option.toList
            |> List.collect Planner.alternatives
            |> List.filter (fun route -> Inquiry.seconds route < MethodShare * seconds)
            |> attempt
            |> Inquiry.mapSteps (fun step -> { step with Early = None })
        else
            fallback

    /// The first cell whose value breaks a claim. A false claim mostly fails in its first cells; a true one about rows
    /// with a common recurrence holds for every word of their code. `scan` decides the claim about another set.
    let forValues
        (set: SequenceSet, zone: Zone)
        (breaks: CellValue -> bool)
        (scan: SequenceSet -> Zone -> Inquiry<Verdict>)
        : Inquiry<Verdict> =
        let fallback = scan set zone
        let seconds = Inquiry.seconds fallback

        let allows (other: Problem) =
            scan other.Set (Zone.ofRegion other.Region) |> Inquiry.map _.Ruling.IsHolds

        let byCells () =
            probe set zone seconds breaks
            |> Inquiry.before (Inquiry.worst fallback)
            |> Inquiry.bind (fun found ->
                if found.IsSome then
                    Done(Verdict.ofBreach Proof "definition" found)
                else
                    fallback)

        if isWorth set zone fallback then
            Decide.problem Effort.proof set (ZoneMask(set, zone).Region) (PeakOf None)
            |> Option.bind (Recurrence.allowsEveryWord seconds (Exact >> breaks >> not) allows)
            |> Option.defaultValue (Done false)
            |> Inquiry.bind (fun holds -> if holds then Done(Verdict.ofBreach Proof "recurrence" None) else byCells ())
        else
            fallback

    /// The level over every delay of many polyphase rows, with no sum over pairs. By Parseval's theorem the squares of
    /// all cells add up to the squares of the sum of the autocorrelations. `level` finds that of another zone.
    let parseval (set: SequenceSet) (zone: Zone) (level: Zone -> Inquiry<RootSum>) : Inquiry<RootSum> option =
        match Zone.tryBox zone with
        | Some region when
            set.Entries.IsPolyphase
            && region.Group = 1
            && region.Dopplers = 1
            && (region.Pairs.IsAll || region.Pairs.IsCross)
            && (if region.Wrap = Wrap.Aperiodic then region.Delays else 2 * region.Delays - 1)
               >= set.Length
            ->
            let size, length = bigint set.Size, bigint set.Length
            // The origin of the sum, less the origins of the rows.
            let origins = RootSum.ofInteger (size * (size - 1I) * length * length)

            let auto =
                if region.Pairs.IsCross then
                    level (Zone.withPairs Auto zone)
                else
                    Done(RootSum.ofInteger 0I)

            Inquiry.both (level (Zone.ofRegion { region with Pairs = Auto; Group = set.Size })) auto
            |> Inquiry.map (fun (summed, auto) -> RootSum.subtract (RootSum.add summed origins) auto)
            |> Some
        | _ -> None
