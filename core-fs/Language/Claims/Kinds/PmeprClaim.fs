namespace Sidelobe.Core.Language

open System
open System.Collections.Generic
open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods

/// `pmepr <= X` for every row, and `column-pmepr <= X` for every column of every code, over continuous time. The
/// witness is the first of those with the greatest ratio.
[<RequireQualifiedAccess>]
module internal PmeprClaim =
    /// Columns up to this long are remembered, since a code has many and they repeat.
    [<Literal>]
    let private ShortColumn = 16

    /// One row or column. For floats, `Tolerance` is the binary logarithm of how far the entries' radius can move it.
    type private Judged = { Ratio: float; IsWithin: bool option; Tolerance: int option }

    let private judge
        (isDirect: bool)
        (limit: Surd)
        (cancel: CancellationToken)
        (ceiling: Lazy<bigint option>)
        (row: SequenceSet)
        : Judged =
        let values, level = SequenceSet.values row 0, Surd.toFloat limit
        let ratio = Envelope.ratio isDirect values

        let found =
            { Ratio = Rounding.nineDigits ratio.Estimate
              IsWithin = Some true
              Tolerance = None }

        match row.Entries with
        | Approximate(radius, _) when not (SequenceSet.isExact row) ->
            // Each entry moves the envelope by at most the radius, and the root of the energy by sqrt(L) times less.
            let norm = sqrt (values |> Array.sumBy (fun z -> z.Magnitude * z.Magnitude))
            let drift = if norm > 0.0 then 2.0 * float row.Length * radius / norm else 0.0

            let tolerance =
                1e-9 * max 1.0 ratio.Estimate + drift * (2.0 * sqrt ratio.High + drift)

            let bits = Math.ILogB(max tolerance (ratio.High - ratio.Low)) + 1

            { found with
                IsWithin = Some(ratio.Estimate <= level + Math.ScaleB(1.0, bits))
                Tolerance = Some bits }
        | _ when ratio.High <= level * (1.0 - 1e-14) -> found
        | _ when ratio.Low > level * (1.0 + 1e-14) -> { found with IsWithin = Some false }
        | _ -> { found with IsWithin = EnvelopeTie.isWithin cancel limit ceiling row }

    /// An open tie is kept as `First`, and a tolerance as the key of an empty part.
    let private findingOf (cell: Cell) (judged: Judged) : Finding =
        let witness = Some { Cell = cell; Magnitude = judged.Ratio }

        { Finding.empty with
            Peak = witness
            Excess = (if judged.IsWithin = Some false then witness else None)
            First = (if judged.IsWithin.IsNone then witness else None)
            Parts = Map [ for bits in Option.toList judged.Tolerance -> int64 bits + 2048L, [||] ] }

    let private verdictOf (pass: Pass) (finding: Finding) : Verdict =
        match finding.Excess, finding.First with
        | None, Some tie ->
            Verdict.undecided (
                $"a PMEPR of {tie.Magnitude} is too close to the limit for floating point, and its sequence is "
                + "neither in a complementary code nor short enough to count roots; raise the limit slightly"
            )
        | _ ->
            let verdict = ZoneRoutes.verdictOf pass { finding with First = None }

            if finding.Parts.IsEmpty then
                verdict
            else
                { verdict with
                    Evidence = Numeric(Math.ScaleB(1.0, int (Seq.max finding.Parts.Keys) - 2048)) }

    let private codeSize (set: SequenceSet) : int = defaultArg set.CodeSize set.Size

    let private code (set: SequenceSet) (i: int) : SequenceSet =
        Slices.rows (codeSize set) ((+) (i * codeSize set)) set

    let private only (set: SequenceSet) (n: int) : SequenceSet = Slices.rows 1 (fun _ -> n) set

    /// Judges rows. A code is tested for being complementary once, when one of its rows ties.
    let private rowJudge (isDirect: bool) (limit: Surd) (set: SequenceSet) : CancellationToken -> int -> Judged =
        let ceilings = Collections.Concurrent.ConcurrentDictionary<int, bigint option>()

        fun cancel n ->
            let ceiling =
                lazy (ceilings.GetOrAdd(n / codeSize set, fun i -> EnvelopeTie.ceilingOfCode cancel (code set i)))

            judge isDirect limit cancel ceiling (only set n)

    let private columnJudge
        (isDirect: bool)
        (limit: Surd)
        (cancel: CancellationToken)
        (code: SequenceSet)
        : int -> Judged =
        let columns, known =
            Slices.columns code, Dictionary<int[], Judged>(HashIdentity.Structural)

        fun t ->
            cancel.ThrowIfCancellationRequested()

            let fresh () =
                judge isDirect limit cancel (lazy None) (only columns t)

            if columns.Entries.IsPolyphase && columns.Length <= ShortColumn then
                let key = SequenceSet.exponents columns t

                if not (known.ContainsKey key) then
                    known[key] <- fresh ()

                known[key]
            else
                fresh ()

    let private inquire (isColumns: bool) (limit: Surd) (isDirect: bool) (set: SequenceSet) : Inquiry<Verdict> =
        let method, height = (if isDirect then "definition" else "envelope"), codeSize set

        let pass =
            if isColumns then
                let bytes = Envelope.bytes height + 64L * int64 (height + 1) * int64 set.Length

                Assertion.eachOf
                    (set.Size / height)
                    (method, float set.Length * Envelope.seconds isDirect height, bytes)
                    (fun cancel i ->
                        let judged = columnJudge isDirect limit cancel (code set i)

                        Seq.init set.Length (fun t -> findingOf { I = i; J = t; Delay = 0; Doppler = 0 } (judged t))
                        |> Seq.reduce Finding.merge)
            else
                let judged = rowJudge isDirect limit set

                Assertion.eachOf
                    set.Size
                    (method, Envelope.seconds isDirect set.Length, Envelope.bytes set.Length)
                    (fun cancel n -> findingOf (Assertion.row n) (judged cancel n))

        ZoneRoutes.follow
            (fun pass finding -> Done(verdictOf pass finding))
            (Verdict.undecided "no method fits")
            [ pass ]

    let private state (source: ClaimSource) (written: Expression) (context: ClaimContext) : Assertion =
        ClaimContext.requireSequences source.Name source.Place context
        let isColumns = source.Name = "column-pmepr"
        let text, limit = Limit.evaluate context written

        let isShort =
            (if isColumns then codeSize context.Set else context.Set.Length)
            <= Envelope.DirectLength

        let reading (judged: Judged) =
            { Magnitude = judged.Ratio; Breaks = judged.IsWithin = Some false }

        let atColumn (set: SequenceSet) (cell: Cell) =
            let isColumn =
                min cell.I cell.J >= 0
                && cell.I < set.Size / codeSize set
                && cell.J < set.Length

            if isColumn && cell.Delay = 0 && cell.Doppler = 0 then
                Some(reading (columnJudge isShort limit CancellationToken.None (code set cell.I) cell.J))
            else
                None

        let atRow =
            Assertion.atRow (fun set -> rowJudge isShort limit set CancellationToken.None >> reading)

        let witness, at =
            if isColumns then WitnessKind.Column, atColumn else WitnessKind.Row, atRow

        { Assertion.create (source.Name, $"{source.Name} <= {text}") witness (inquire isColumns limit isShort) at with
            Measure = Measure.Figure source.Name
            Routes =
                fun _ set ->
                    if SequenceSet.isExact set then
                        [ inquire isColumns limit (not isShort) set ]
                    else
                        [] }

    let kind: ClaimKind =
        { Names = [ "pmepr"; "column-pmepr" ]
          Usage = "[column-]pmepr <= X"
          Read =
            fun source ->
                let _, limit = Limit.read source [ "<=" ] (source.Name + " <= X")
                { Expressions = [ limit ]; State = state source limit } }
