namespace Sidelobe.Core

open System
open System.Collections.Generic
open System.Globalization
open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Methods
open Sidelobe.Core.Jobs

[<Sealed>]
type CorrelationValue internal (cell: Cell, found: CellValue) =
    /// The parts are known to 2^-40 of the magnitude, so they keep twelve digits at its scale. Integers are exact.
    let value =
        match found with
        | Near(z, _) -> z
        | Exact x when 4L % x.Order = 0L ->
            let part (turns: int64) =
                RootSum.terms x
                |> Array.sumBy (fun (e, c) ->
                    match (e * (4L / x.Order) - turns + 4L) % 4L with
                    | 0L -> c
                    | 2L -> -c
                    | _ -> BigInteger.Zero)

            Complex(float (part 0L), float (part 1L))
        | Exact x ->
            let z = RootSum.toComplex x

            let rounded (part: float) =
                let digits = int (floor (log10 (abs part)) - floor (log10 z.Magnitude)) + 11

                if part = 0.0 || digits < 0 then
                    0.0
                else
                    Double.Parse(
                        part.ToString($"E{digits}", CultureInfo.InvariantCulture),
                        CultureInfo.InvariantCulture
                    )

            Complex(rounded z.Real, rounded z.Imaginary)

    member _.Delay: int = cell.Delay

    member _.Doppler: int = cell.Doppler

    member _.Value: Complex = value

    member _.Magnitude: float =
        match found with
        | Exact x -> RootSum.magnitude x
        | Near(z, _) -> Rounding.nineDigits z.Magnitude

    member _.Exact: string | null =
        match found with
        | Exact x -> Option.toObj (RootSum.describe x)
        | Near _ -> null

    member internal _.Found: CellValue = found

[<Sealed>]
type CorrelationFunction private (set: SequenceSet, zone: Zone, pair: int * int, scale: float) =
    do
        let members, noun =
            Region.members set zone.Region, (if zone.Region.Group > 1 then "codes" else "rows")

        if min (fst pair) (snd pair) < 0 || max (fst pair) (snd pair) >= members then
            badInput $"--pair: the {noun} are numbered 0..{members - 1}, got {fst pair},{snd pair}"

    let cells () : CorrelationValue seq =
        PairCells.all set zone pair |> Seq.map CorrelationValue

    let gather (delays: int64, seconds: int64) (cancel: Threading.CancellationToken) : SequenceData =
        let mutable radius = 0.0
        let values = Array.zeroCreate<Complex> (int (delays * seconds))

        for at, cell in Seq.indexed (cells ()) do
            cancel.ThrowIfCancellationRequested()
            values[at] <- cell.Value

            match cell.Found with
            | Near(_, tolerance) -> radius <- max radius (max tolerance Double.Epsilon)
            | Exact x ->
                let re, im = bigint cell.Value.Real, bigint cell.Value.Imaginary

                let isWhole =
                    Double.IsInteger cell.Value.Real && Double.IsInteger cell.Value.Imaginary

                if
                    not (
                        isWhole
                        && cell.Value.Magnitude < 9e15
                        && RootSum.equal x (RootSum.ofGaussian re im)
                    )
                then
                    radius <- max radius (2e-11 * cell.Value.Magnitude)

        let byDelay = Array.chunkBySize (int seconds) values
        let rows = if zone.Shape.IsSome then byDelay else Array.transpose byDelay

        let parts (part: Complex -> float) =
            rows |> Array.map (Array.map (part >> int64))

        if radius > 0.0 then
            SequenceData.FromFloats(radius, rows)
        elif values |> Array.forall (fun z -> z.Imaginary = 0.0) then
            SequenceData.FromIntegers(parts _.Real)
        else
            SequenceData.FromGaussians(parts _.Real, parts _.Imaginary)

    member _.Values: IEnumerable<CorrelationValue> =
        seq {
            use cell = cells().GetEnumerator()

            let held, next =
                Func<int64>(fun () -> PairCells.bytes set zone), Func<bool> cell.MoveNext

            while MemoryCap.Explain(held, next) do
                cell.Current
        }

    member _.SecondShift: string =
        if zone.Shape.IsSome then "delay2"
        elif zone.IsHamming then "offset"
        else "doppler"

    member _.Scale: float = scale

    member _.ToData(cancel: Threading.CancellationToken) : SequenceData =
        let delays, seconds = Shifts.count zone.Delays, Shifts.count zone.Seconds

        if float delays * float seconds > float Limits.Length then
            badInput $"a file takes at most {Limits.Length} cells, got {delays} by {seconds}; give a narrower --zone"

        let held () =
            PairCells.bytes set zone + 128L * delays * seconds

        MemoryCap.Explain(Func<int64> held, fun () -> gather (delays, seconds) cancel)

    static member Of(data: SequenceData, i: int, j: int, wrap: Wrap) : CorrelationFunction =
        ArgumentNullException.ThrowIfNull(data, nameof data)
        let zone = Zone.ofRegion { Region.periodic data.Length 1 with Wrap = wrap }
        CorrelationFunction(data.Set, zone, (i, j), data.SnapOrNone.Scale)

    static member Of(request: Request, inputs: IEnumerable<Input>, hamming: bool) : CorrelationFunction =
        ArgumentNullException.ThrowIfNull(request, nameof request)
        ArgumentNullException.ThrowIfNull(inputs, nameof inputs)

        let content = Inputs.byHash inputs

        if not (isNull request.Mainlobe) then
            badInput "a correlation function has every cell of its zone, so --mainlobe has no meaning here"

        let refusal =
            "a correlation function is of one set, and this names several: choose one, or give --as-set"

        let only = Subjects.only refusal request content
        let scale = (Snap.OrNone only.Provenance.Snap).Scale

        let zone =
            if hamming then
                CorrelationFunction.Hamming(request, content, only)
            else
                only.Survey.Zone

        CorrelationFunction(only.Set, zone, defaultArg only.Survey.Pair (0, 0), scale)

    /// The zone of the Hamming claim with the request's sum and sides, whose offsets are clamped to the alphabet.
    static member private Hamming(request: Request, content: string -> byte[], only: Instance) : Zone =
        let sum =
            match only.Survey.Zone.Region.Wrap, request.Complementary || request.PeriodicComplementary with
            | Wrap.Odd, _ -> badInput "--hamming counts coincidences, which have no sign, so it has no odd form"
            | _ when not only.Set.Entries.IsPolyphase ->
                badInput "--hamming compares exponents, and this set has values"
            | Wrap.Aperiodic, true -> "complementary-"
            | Wrap.Aperiodic, false -> "aperiodic-"
            | _, true -> "periodic-complementary-"
            | _, false -> ""

        let asked = Shaped.reshaping request request.Subject
        asked.Claims <- [| $"""{sum}hamming-zero-zone({defaultArg (Option.ofObj request.Zone) "L"})""" |]
        (Instances.firstValid (Subjects.resolve asked content)).Statements.Head.Zone.Value
