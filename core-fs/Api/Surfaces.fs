namespace Sidelobe.Core

open System
open System.Collections.Generic
open System.Threading
open System.Threading.Tasks
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods
open Sidelobe.Core.Language
open Sidelobe.Core.Jobs

/// Magnitudes on a grid, in floating point. Each is the greatest in its run of each axis, so no peak is lost.
[<Sealed>]
type Surface internal (grid: Grid) =
    member _.X: SurfaceAxis = grid.X
    member _.Y: SurfaceAxis = grid.Y

    /// Row after row. What rounding error could account for is zero.
    member _.Values: IReadOnlyList<float> = grid.Values

    member _.Item
        with get (column: int, row: int): float = grid.Values[row * grid.X.Count + column]

    /// The magnitude that counts as 0 dB: the main lobe, or a spectrum's greatest bin.
    member _.Reference: float = grid.Reference

    /// The greatest cell of an ambiguity surface inside the zone, unless all there are zero.
    member _.Peak: RecordWitness | null =
        match grid.Peak with
        | Some { Cell = c; Magnitude = m } ->
            RecordWitness(I = c.I, J = c.J, Delay = c.Delay, Doppler = c.Doppler, Magnitude = m)
        | None -> null

/// A surface that is yet to be computed.
[<Sealed>]
type SurfacePlan internal (entries: int64, sketch: Sketch) =
    /// Estimated time on one core; infinite where the tables would not fit in memory.
    member _.Seconds: float = sketch.Seconds

    /// The result does not depend on the number of threads.
    member _.Run(threads: int, cancel: CancellationToken) : Surface =
        let options =
            ParallelOptions(MaxDegreeOfParallelism = max 1 threads, CancellationToken = cancel)

        Surface(MemoryCap.ExplainSpectra(entries, fun () -> sketch.Run options))

/// One set as a picture shows it: with the zone of a claim, or the zone that was asked for.
[<Sealed>]
type Scene private (set: SequenceSet, statements: Assertion list, survey: Zone, request: Request) =
    let statement = List.tryHead statements
    let claimed = statement |> Option.bind _.Zone
    let zone = defaultArg claimed survey
    // A zone without Doppler counts in whole bins, but the picture reaches past the zone.
    let region = { zone.Region with Steps = request.DopplerSteps }
    let hasZone = claimed.IsSome || not (isNull request.Zone && isNull request.Mainlobe)
    let members = Region.members set region
    let delayExtent, secondExtent = Zone.extents set { zone with Region = region }
    let entries = int64 set.Length * int64 region.Group

    let plan (sketch: unit -> Sketch) : SurfacePlan =
        SurfacePlan(entries, MemoryCap.ExplainSpectra(entries, sketch))

    do
        if entries > int64 Surfaces.Entries then
            badInput $"a picture shows at most {Surfaces.Entries} entries of a sequence or code, got {entries}"

    static let within (name: string) (least: int) (most: int) (value: int) : unit =
        if value < least || value > most then
            badInput $"{name} must be from {least} to {most}, got {value}"

    /// The claims that suit the picture, among those given or else the family's own.
    static let choose (request: Request) (content: string -> byte[]) (isSpectral: bool) : Assertion list =
        let statements () =
            (Instances.firstValid (Subjects.resolve request content)).Statements

        let isKindGiven =
            request.Wrap <> Wrap.Periodic
            || request.Complementary
            || request.PeriodicComplementary

        let suits (statement: Assertion) =
            match statement.Witness with
            | WitnessKind.Bin -> isSpectral
            | WitnessKind.Cell -> not isSpectral && (statement.Zone.IsSome || request.Claims.Length > 0)
            | WitnessKind.Row
            | WitnessKind.Column -> false

        if request.Claims.Length > 0 then
            if isKindGiven || not (isNull request.Zone) then
                badInput "--claim names its own zone and kind of sum: leave out --zone, --aperiodic and the like"

            List.filter suits (statements ())
        elif isKindGiven || not (isNull request.Zone) then
            []
        else
            // The set has been built already, so the fault can only be that it makes no claims.
            try
                List.filter suits (statements ())
            with :? BadInputException ->
                []

    /// The one set of a request. A spectral scene takes a claim about the DFT, and any other one about a zone.
    static member Of(request: Request, inputs: IEnumerable<Input>, isSpectral: bool) : Scene =
        ArgumentNullException.ThrowIfNull(request, nameof request)
        ArgumentNullException.ThrowIfNull(inputs, nameof inputs)
        let content = Inputs.byHash inputs

        let only =
            Subjects.only
                "this picture shows one set, not a sweep: choose one, or join them with --as-set"
                request
                content

        Scene(only.Set, choose request content isSpectral, only.Survey.Zone, request)

    /// The scene of the first claim that speaks of this pair. If none does, it has no claim but the same kind of sum.
    member this.For(i: int, j: int) : Scene =
        let speaks (said: Assertion) =
            said.Zone |> Option.forall (fun zone -> Region.hasPair zone.Region i j)
            && said.Pair |> Option.forall (fun pair -> pair = (i, j) || pair = (j, i))

        match List.filter speaks statements with
        | [] when statements.IsEmpty -> this
        | [] ->
            let delays, seconds = defaultArg zone.Shape (set.Length, 1)

            Scene(
                set,
                [],
                Zone.withShifts (Shifts.below delays) (Shifts.below seconds) (Zone.withPairs All zone),
                request
            )
        | speaking -> Scene(set, speaking, survey, request)

    /// The least sequence or code that the claim pairs with number 0.
    member _.FirstPartner: int =
        if Region.hasPair region 0 0 then
            0
        else
            Region.firstCell set region |> Option.map _.J |> Option.defaultValue 0

    member _.Length: int = set.Length
    member _.Size: int = set.Size

    /// How many sequences, or codes, a pair is chosen from.
    member _.Members: int = members

    /// Whether sums run over the rows of codes.
    member _.IsCodes: bool = region.Group > 1

    member _.Wrap: Wrap = region.Wrap

    /// Doppler steps in one bin.
    member _.Steps: int = region.Steps

    /// Without a zone, `Delays` and `Dopplers` stand for every delay and no Doppler.
    member _.HasZone: bool = hasZone

    member _.Delays: int = region.Delays
    member _.Dopplers: int = region.Dopplers

    /// One more than the greatest delay, and than the greatest second shift, that a cell can have.
    member _.DelayExtent: int = delayExtent

    member _.SecondExtent: int = secondExtent

    /// What the second shift is: `Doppler`, the `offset` of Hamming correlation, or an array's `delay2`.
    member _.SecondShift: string =
        if zone.Shape.IsSome then "delay2"
        elif zone.IsHamming then "offset"
        else "Doppler"

    /// Whether cells count coincidences.
    member _.IsHamming: bool = zone.IsHamming

    /// The zone as a claim would write it, where it has gaps or a main lobe, so that `Delays` and `Dopplers` only
    /// enclose it.
    member _.Gaps: string | null =
        let lobe =
            if zone.Mainlobe = (1, 1) then
                ""
            else
                $" without the main lobe {fst zone.Mainlobe},{snd zone.Mainlobe}"

        if Zone.isWhole zone then null else Wording.shorten (ZoneText.text zone) + lobe

    /// The first and the last |delay| of each range that the zone has for a pair, apart from the origin.
    member _.DelayRanges(i: int, j: int) : struct (int * int)[] =
        let lobe = if i = j && fst zone.Mainlobe > 1 then fst zone.Mainlobe else 0
        let far = if region.Wrap = Wrap.Aperiodic then delayExtent else delayExtent - lobe

        [| for first, last in zone.Delays do
               if max first lobe <= min last far then
                   struct (max first lobe, min last far) |]

    member _.Claim: string | null = statement |> Option.map _.Text |> Option.toObj

    /// The magnitude that the claim allows, if it is about a peak.
    member _.Limit: Nullable<float> =
        match statement |> Option.map _.Conditions with
        | Some [ _, (PeakAtMost limit | PeakExactly limit) ] -> Nullable(Surd.toFloat limit)
        | _ -> Nullable()

    /// The best lower bound on the peak in the zone, if one applies. Its ratio is not filled.
    member _.FindBound() : RecordBound | null =
        match ZoneBounds.forPeak set zone 0.0 with
        | Some bound -> RecordBound(bound.Name, bound.Value, bound.Ratio)
        | None -> null

    /// Looks for the witness that `verify` would report or, without a claim, for the peak. False where the planner
    /// expects that to take more than `seconds` on one core.
    member _.TryFindWitness
        (seconds: float, threads: int, cancel: CancellationToken, witness: outref<RecordWitness | null>)
        : bool =
        let effort: Effort = { Quick = true; Seed = 0UL }

        let rec follow (left: float) (inquiry: Inquiry<Verdict>) =
            match inquiry with
            | Done verdict -> Some verdict
            | Next({ Pass = pass }, resume) when pass.Seconds <= left ->
                follow (left - pass.Seconds) (resume (Inquiry.runOn threads cancel (Inquiry.ofPass pass)))
            | Next _ -> None

        let seek () =
            match statement with
            | Some claim -> claim, follow seconds (claim.Inquire effort set)
            | None ->
                ZoneClaim.measured set.Length zone None, follow seconds (ZoneRoutes.seek effort set zone (PeakOf None))

        let claim, verdict = MemoryCap.ExplainSpectra(entries, seek)

        witness <-
            verdict
            |> Option.bind _.Witness
            |> Option.map (Records.witness claim)
            |> Option.toObj

        verdict.IsSome

    /// One pair at |delay| <= `delay` and |doppler| <= `doppler`, on a grid of about `columns` by `rows` at most.
    member _.Ambiguity(i: int, j: int, delay: int, doppler: int, columns: int, rows: int) : SurfacePlan =
        List.iter (within "each index of the pair" 0 (members - 1)) [ i; j ]
        List.iter (within "each side of the grid" 1 10000) [ columns; rows ]
        within "the delay" 0 (delayExtent - 1) delay
        within "the Doppler" 0 (min Surfaces.Entries secondExtent - 1) doppler
        let axes = SurfaceAxis(-delay, delay, columns), SurfaceAxis(-doppler, doppler, rows)
        plan (fun () -> ZoneSurfaces.ambiguity set zone region (i, j) axes)

    /// The peak in the zone of each ordered pair, with i up and j across, on a grid of at most `side` by `side`.
    member _.Pairs(side: int) : SurfacePlan =
        within "the side of the grid" 1 10000 side
        plan (fun () -> ZoneSurfaces.pairs set zone region side)

    /// At each bin, the greatest magnitude among the DFTs of some rows, in at most `points` runs.
    member _.Spectrum(rows: int[], points: int) : SurfacePlan =
        ArgumentNullException.ThrowIfNull(rows, nameof rows)
        Array.iter (within "each row" 0 (set.Size - 1)) rows
        within "the number of points" 1 10000 points
        plan (fun () -> Surfaces.spectrum set (Array.copy rows) points)
