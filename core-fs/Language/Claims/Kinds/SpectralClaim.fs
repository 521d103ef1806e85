namespace Sidelobe.Core.Language

open System.Collections
open System.Numerics
open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods

/// Claims about the DFT of every row: `spectral-null(CONDITION)`, and a family's closed form. The witness is the least
/// bin, then the least row, that differs.
[<RequireQualifiedAccess>]
module internal SpectralClaim =
    /// What `k` stands for in a condition. No parameter can have this name, so none is mistaken for it.
    [<Literal>]
    let Bin = "#k"

    /// Up to this length a condition is tried at every bin at once, so that its faults show before any work starts.
    [<Literal>]
    let private EagerBins = 65536

    /// Whether the exact value at a row and a bin breaks the claim.
    type private Test = SequenceSet -> int -> int -> RootSum -> bool

    let private at (breaks: Test) (set: SequenceSet) (cell: Cell) : Reading option =
        let row, bin = cell.I, cell.Doppler

        if
            cell.J <> row
            || cell.Delay <> 0
            || min row bin < 0
            || row >= set.Size
            || bin >= set.Length
        then
            None
        elif SequenceSet.isExact set then
            let value = Correlation.bin set row bin
            Some { Magnitude = RootSum.magnitude value; Breaks = breaks set row bin value }
        else
            let terms =
                SequenceSet.values set row
                |> Seq.mapi (fun t z -> z * Roots.unit (int64 set.Length) (int64 -bin * int64 t))

            Some { Magnitude = (Seq.reduce (+) terms).Magnitude; Breaks = false }

    let private binwise (breaks: Test) (set: SequenceSet) (cancel: CancellationToken) : Witness option =
        Seq.allPairs (seq { 0 .. set.Length - 1 }) (seq { 0 .. set.Size - 1 })
        |> Seq.tryPick (fun (bin, row) ->
            cancel.ThrowIfCancellationRequested()
            let cell = { Assertion.row row with Doppler = bin }

            at breaks set cell
            |> Option.filter _.Breaks
            |> Option.map (fun found -> { Cell = cell; Magnitude = found.Magnitude }))

    let private create
        (names: string * string)
        (claim: Claim)
        (inquire: SequenceSet -> Inquiry<Verdict>)
        (breaks: Test)
        (expected: SequenceSet -> int -> int -> Complex option)
        : Assertion =
        let routes (set: SequenceSet) =
            let seconds =
                4.0
                * float set.Size
                * float set.Length
                * Definition.cellSeconds set (Region.periodic 1 2)

            [ Assertion.byDefinition seconds (binwise breaks set)
              Spectrum.numeric set (expected set) ]

        { Assertion.create names WitnessKind.Bin inquire (at breaks) with
            Released = Some claim
            Routes = fun _ set -> if SequenceSet.isExact set then routes set else [] }

    let nulls (names: string * string) (isNull: int -> bool) : Assertion =
        create
            names
            (SpectralNull isNull)
            (fun set -> Spectrum.nulls set isNull)
            (fun _ _ bin value -> isNull bin && not (RootSum.isZero value))
            (fun _ -> Spectrum.expectedNulls isNull)

    let flat (names: string * string) (order: int64) (exponent: int -> int -> int64) : Assertion =
        create
            names
            (FlatSpectrum(order, exponent))
            (fun set -> Spectrum.flat set order exponent)
            (fun set row bin value -> not (Spectrum.isFlatAt set order (exponent row bin) value))
            (fun set -> Spectrum.expectedFlat set order exponent)

    /// The condition with `k` for the bin. A range of a definition's own function may run over `k` too, and is then
    /// renamed: otherwise different conditions would share a text, and so an answer.
    let private canonical (bindings: Bindings) (condition: Expression) : string =
        let parameter = "#parameter-k"

        let renamed =
            Map [ for old, name in [ Bin, "k"; "k", parameter ] -> old, Expression.make condition.Place (Name name) ]

        Substitution.apply renamed condition
        |> Printer.text (fun name ->
            if name = "k" then None
            elif name = parameter then bindings "k"
            else bindings name)

    let private state (source: ClaimSource) (condition: Expression) (context: ClaimContext) : Assertion =
        ClaimContext.requireSequences source.Name source.Place context
        let length = context.Set.Length

        let picks (k: int) =
            Evaluator(Bindings.add Bin (Datum.ofInt k) context.Bindings).Holds condition

        let table = lazy (BitArray(Array.init length picks))

        if length <= EagerBins then
            table.Force() |> ignore
        else
            List.iter (picks >> ignore) [ 0; length - 1 ]

        let text = canonical context.Bindings condition
        nulls (source.Name, $"{source.Name}({text})") (fun k -> table.Value[k])

    let private read (source: ClaimSource) : ClaimTemplate =
        let scope =
            { source.Scope with
                Parts = source.Scope.Parts.Add("k", Expression.make source.Place (Name Bin)) }

        source.Tokens.Expect "("
        let condition = Parser(source.Tokens, scope).Expression()
        source.Tokens.Expect ")"
        { Expressions = [ condition ]; State = state source condition }

    let kind: ClaimKind =
        { Names = [ "spectral-null" ]; Usage = "spectral-null(CONDITION)"; Read = read }
