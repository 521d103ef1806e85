namespace Sidelobe.Core.Language

open System.Threading
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods

/// What the cell of a witness names.
[<RequireQualifiedAccess>]
type internal WitnessKind =
    /// A pair and its shifts.
    | Cell
    /// The row `I` and the bin `Doppler`.
    | Bin
    /// The row `I`, which `J` repeats.
    | Row
    /// The column `J` of the code `I`.
    | Column

/// What `Verdict.Peak` holds. A claim that measures something has a witness even when it holds.
[<RequireQualifiedAccess>]
type internal Measure =
    | Nothing
    | Peak
    | Figure of name: string

/// A witness, by the definition. Only for an exact set does `Breaks` count.
type internal Reading = { Magnitude: float; Breaks: bool }

/// A claim with its numbers filled in: all that the rest of the program knows of any kind of claim. Its functions take
/// any set with the size, length, codes and alphabet of the one that it was stated for.
[<NoComparison; NoEquality>]
type internal Assertion =
    {
        Property: string
        /// Canonical, so that it can be hashed, and read again as the same claim.
        Text: string
        /// The cells that it speaks of, if it is about correlations in a zone.
        Zone: Zone option
        /// The only two rows, or codes, that count.
        Pair: (int * int) option
        /// The same claim in the terms of the library, if they can say it.
        Released: Claim option
        /// Conditions that the claim implies, by which a search can prune.
        Conditions: (Zone * CellCondition) list
        IsOnlyConditions: bool
        Measure: Measure
        Witness: WitnessKind
        /// False where a refutation can rest on all cells together, as that of a sum does.
        IsRefutedByWitness: bool
        Inquire: Effort -> SequenceSet -> Inquiry<Verdict>
        /// For `check`, given a seed: one inquiry for each method that can test the claim, the most convincing first.
        Routes: uint64 -> SequenceSet -> Inquiry<Verdict> list
        /// None for a place that lies outside the claim.
        At: SequenceSet -> Cell -> Reading option
        /// For `check`, given a seed and seconds: the finding of some random cells by the definition, and their number.
        Sample: uint64 -> SequenceSet -> float -> Finding * int
    }

/// What a claim's meaning depends on.
[<NoComparison; NoEquality>]
type internal ClaimContext =
    {
        Set: SequenceSet
        Bindings: Bindings
        /// The claims that only the set's family knows.
        Named: (string * Claim) list
        /// The first row of an appended subject.
        Split: int option
        /// Whether the set stands for those that a search tries, which no option joins or cuts.
        IsSought: bool
        DopplerSteps: int
        Mainlobe: int * int
        Shape: (int * int) option
    }

/// A claim that has been read, and waits for a set.
[<NoComparison; NoEquality>]
type internal ClaimTemplate = { Expressions: Expression list; State: ClaimContext -> Assertion }

/// The text of a claim, of which the name has been read.
[<NoComparison; NoEquality>]
type internal ClaimSource = { Name: string; Place: Place; Tokens: Tokens; Scope: Scope }

/// A kind of claim, as the list in `ClaimText` holds it.
[<NoComparison; NoEquality>]
type internal ClaimKind =
    {
        Names: string list
        /// Its grammar, for the message about an unknown claim.
        Usage: string
        Read: ClaimSource -> ClaimTemplate
    }

[<RequireQualifiedAccess>]
module internal ClaimSource =
    /// Reads the name, in which a hyphen is no minus sign.
    let start (scope: Scope) (origin: Place) (text: string) : ClaimSource =
        let first = text.Length - text.TrimStart().Length

        let name =
            text.Substring first
            |> Seq.takeWhile (fun c -> Tokens.InName c || c = '-')
            |> Array.ofSeq

        { Name = System.String name
          Place = { origin with Offset = first }
          Tokens = Tokens({ origin with Offset = first + name.Length }, text)
          Scope = scope }

[<RequireQualifiedAccess>]
module internal ClaimContext =
    /// The names that stand for the set's length and its number of rows.
    let shapeNames: string list = [ "L"; "size" ]

    /// The arguments, and the shape of the set under the names that they leave free.
    let bindings (arguments: (string * Value) list) (size: int) (length: int) : Bindings =
        Bindings.none
        |> Bindings.add "L" (Datum.ofInt length)
        |> Bindings.add "size" (Datum.ofInt size)
        |> Bindings.ofArguments arguments

    /// A set with its arguments, and no option.
    let ofSet (set: SequenceSet) (arguments: (string * Value) list) : ClaimContext =
        { Set = set
          Bindings = bindings arguments set.Size set.Length
          Named = []
          Split = None
          IsSought = false
          DopplerSteps = 1
          Mainlobe = 1, 1
          Shape = None }

    /// Refuses arrays, for a claim that only sequences can make.
    let requireSequences (name: string) (at: Place) (context: ClaimContext) : unit =
        if context.Shape.IsSome then
            Place.fail at $"{name} is about sequences, and has no meaning for arrays; leave out the shape"

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Assertion =
    /// The least that a claim must have: one method, and a witness that can be read by the definition.
    let create
        (property: string, text: string)
        (witness: WitnessKind)
        (inquire: SequenceSet -> Inquiry<Verdict>)
        (at: SequenceSet -> Cell -> Reading option)
        : Assertion =
        { Property = property
          Text = text
          Zone = None
          Pair = None
          Released = None
          Conditions = []
          IsOnlyConditions = false
          Measure = Measure.Nothing
          Witness = witness
          IsRefutedByWitness = true
          Inquire = fun _ set -> inquire set
          Routes = fun _ _ -> []
          At = at
          Sample = fun _ _ _ -> Finding.empty, 0 }

    /// The cell that names a row.
    let row (n: int) : Cell =
        { I = n; J = n; Delay = 0; Doppler = 0 }

    /// Reads a witness that is a row.
    let atRow (read: SequenceSet -> int -> Reading) (set: SequenceSet) (cell: Cell) : Reading option =
        if cell = row cell.I && cell.I >= 0 && cell.I < set.Size then
            Some(read set cell.I)
        else
            None

    /// A proof that examines rows, or codes, one at a time. Each takes about `seconds`, and `bytes` of memory.
    let eachOf
        (count: int)
        (method: string, seconds: float, bytes: int64)
        (examine: CancellationToken -> int -> Finding)
        : Pass =
        let shards = Pass.shardCount (float count * seconds) (int64 count)

        let run (shard: int64) (cancel: CancellationToken) =
            let struct (first, last) = Pass.slice (int64 count) shards shard
            let mutable finding = Finding.empty

            for index in int first .. int last - 1 do
                cancel.ThrowIfCancellationRequested()
                finding <- Finding.merge finding (examine cancel index)

            finding

        { Method = method
          Evidence = Proof
          Shards = shards
          Seconds = float count * seconds
          Bytes = bytes
          Run = run }

    /// A route that looks for the first breach by the definition, in one shard.
    let byDefinition (seconds: float) (search: CancellationToken -> Witness option) : Inquiry<Verdict> =
        ZoneRoutes.decide
            [ eachOf 1 ("definition", seconds, 0L) (fun cancel _ -> { Finding.empty with First = search cancel }) ]
