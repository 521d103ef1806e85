namespace Sidelobe.Core

open System
open System.Collections.Generic
open System.Numerics
open Sidelobe.Core.Sequences

/// What the entries of a set are.
type SequenceKind =
    /// Exponents of a root of unity.
    | Polyphase = 0
    | Integer = 1
    /// Complex numbers whose parts are integers.
    | Gaussian = 2
    /// Floating-point values, each known only to within a radius.
    | Approximate = 3

/// What a set's source says about it, beside its entries.
[<NoComparison; NoEquality>]
type internal SequenceDetails = { Labels: Lazy<string[]>; Snap: Snap option; Lengths: int[] }

/// A set of sequences of one length. It never changes, and its rows may be read from any thread.
[<Sealed>]
type SequenceData private (set: SequenceSet, packed: byte[] option, details: SequenceDetails) =
    let check (row: int) (buffer: Array) : unit =
        ArgumentNullException.ThrowIfNull buffer

        if row < 0 || row >= set.Size then
            invalidArg (nameof row) $"Expected 0 to {set.Size - 1}, got {row}."

        if buffer.Length < set.Length then
            invalidArg (nameof buffer) $"Expected room for {set.Length} entries, got {buffer.Length}."

    let misuse (wanted: string) : unit =
        invalidOp $"The set does not hold {wanted}: see Kind."

    private new(set: SequenceSet, packed: byte[] option) =
        SequenceData(set, packed, { Labels = lazy [||]; Snap = None; Lengths = [||] })

    internal new(set: SequenceSet) = SequenceData(set, None)

    internal new(set: SequenceSet, label: int -> string option, snap: Snap option) =
        let labels =
            lazy
                (let all = Array.init set.Size (fun n -> defaultArg (label n) "")
                 if Array.forall ((=) "") all then [||] else all)

        SequenceData(set, None, { Labels = labels; Snap = snap; Lengths = [||] })

    member internal _.Set: SequenceSet = set

    member _.Kind: SequenceKind =
        match set.Entries with
        | Polyphase _ -> SequenceKind.Polyphase
        | Integer _ -> SequenceKind.Integer
        | Gaussian _ -> SequenceKind.Gaussian
        | Approximate _ -> SequenceKind.Approximate

    /// The number of rows.
    member _.Size: int = set.Size

    /// The number of entries in each row.
    member _.Length: int = set.Length

    /// The order of a polyphase alphabet; absent for values.
    member _.Alphabet: Nullable<int> = Option.toNullable (SequenceSet.alphabet set)

    /// The rows in each code, for a set of codes.
    member _.CodeSize: Nullable<int> = Option.toNullable set.CodeSize

    /// How far an entry can be from its true value: zero for an exact set.
    member _.Radius: float =
        match set.Entries with
        | Approximate(radius, _) -> radius
        | _ -> 0.0

    /// For a set whose entries are whole amplitudes times roots of unity, the order of the roots. Such a set is exact,
    /// even where its `Kind` says that its values are `Approximate`.
    member _.AmplitudeAlphabet: Nullable<int> =
        WeightedRows.behind set.Entries |> Option.map _.Alphabet |> Option.toNullable

    /// Whether claims about the set can be proved.
    member _.IsExact: bool = SequenceSet.isExact set

    /// What the source calls each row, such as `PRN 36`, with "" for a row without a name; empty if none has one.
    member _.Labels: IReadOnlyList<string> = details.Labels.Value

    /// How the source's floats became this exact set, if they did.
    member _.Snap: Snap | null = Option.toObj details.Snap

    member internal _.SnapOrNone: Snap = Snap.OrNone details.Snap

    /// Empty, unless the one row holds several sequences end to end: then their lengths.
    member _.Lengths: IReadOnlyList<int> = details.Lengths

    /// The same entries, with a label for each sequence.
    member _.WithLabels(labels: IEnumerable<string>) : SequenceData =
        let all, count = Array.ofSeq labels, max set.Size details.Lengths.Length

        if all.Length <> count || Array.exists (box >> isNull) all then
            invalidArg (nameof labels) $"Expected {count} texts, got {all.Length}."

        SequenceData(set, packed, { details with Labels = lazy all })

    /// The same entries, marked as made from floats.
    member _.WithSnap(snap: Snap) : SequenceData =
        SequenceData(set, packed, { details with Snap = Some snap })

    /// The one row, marked as sequences of these lengths end to end. A request reaches them with `Each = "row"`.
    member _.WithLengths(lengths: IEnumerable<int>) : SequenceData =
        let all = Array.ofSeq lengths

        if
            set.Size <> 1
            || Array.exists (fun n -> n < 1) all
            || Array.sumBy int64 all <> int64 set.Length
        then
            invalidArg (nameof lengths) $"Expected positive lengths that add up to the {set.Length} entries of one row."

        SequenceData(set, None, { details with Lengths = all })

    /// Gives the subject of this set its labels and its snapping, which the stored form leaves out.
    member this.Describe(subject: Subject) : unit =
        subject.Labels <- Array.ofSeq this.Labels
        subject.Snap <- this.Snap

    /// Writes a row of a polyphase set into the buffer, as exponents from 0 to the alphabet less one.
    member _.ReadExponents(row: int, buffer: int[]) : unit =
        check row buffer

        match set.Entries with
        | Polyphase(_, fill) -> fill row buffer
        | _ -> misuse "exponents"

    /// Writes the exponents and the amplitudes of a row into the buffers, if the set has an `AmplitudeAlphabet`.
    member _.ReadAmplitudes(row: int, exponents: int[], amplitudes: int64[]) : unit =
        check row exponents
        check row amplitudes

        match WeightedRows.behind set.Entries with
        | Some rows -> rows.Fill row exponents amplitudes
        | None -> invalidOp "The set has no amplitudes: see AmplitudeAlphabet."

    /// Writes a row of an integer set into the buffer.
    member _.ReadIntegers(row: int, buffer: int64[]) : unit =
        check row buffer

        match set.Entries with
        | Integer fill -> fill row buffer
        | _ -> misuse "integers"

    /// Writes the two parts of a row of an integer or Gaussian set into the buffers.
    member _.ReadGaussians(row: int, real: int64[], imaginary: int64[]) : unit =
        check row real
        check row imaginary

        match set.Entries with
        | Integer fill ->
            fill row real
            Array.Clear(imaginary, 0, set.Length)
        | Gaussian fill -> fill row real imaginary
        | _ -> misuse "Gaussian integers"

    /// Writes a row of any set into the buffer, rounded to floating point.
    member _.ReadValues(row: int, buffer: Complex[]) : unit =
        check row buffer

        match set.Entries with
        | Approximate(_, fill) -> fill row buffer
        | _ -> (SequenceSet.values set row).CopyTo(buffer, 0)

    /// The same rows, grouped into codes of the given number of rows.
    member _.WithCodeSize(codeSize: int) : SequenceData =
        Packed.checkShape set.Size set.Length (Some codeSize)
        SequenceData({ set with CodeSize = Some codeSize }, None, details)

    /// The first `size * length` entries, taken row after row, as a set of that shape in its stored form. There,
    /// values that are all 1 or -1 have alphabet 2, and values that are all powers of i have alphabet 4.
    member this.Reshape(size: int, length: int) : SequenceData =
        this.Reshape(size, length, Nullable(), 1)

    /// The same, with a code size, for entries that come column by column in tables of `depth` rows.
    member _.Reshape(size: int, length: int, codeSize: Nullable<int>, depth: int) : SequenceData =
        if depth < 1 || size % depth <> 0 then
            invalidArg (nameof depth) $"Expected a divisor of {size}, got {depth}."

        if int64 size * int64 length > int64 set.Size * int64 set.Length then
            invalidArg (nameof size) $"Expected at most {set.Size} by {set.Length} entries, got {size} by {length}."

        let bytes = Packed.encodeAs size length (Option.ofNullable codeSize) depth set
        Jobs.CheckedSets.add bytes
        SequenceData(Packed.view bytes, Some bytes)

    /// The set in its stored form, which is the same for equal sets.
    member _.ToInput() : Input =
        match packed with
        | Some bytes -> Input bytes
        | None when details.Lengths.Length > 0 -> Input(Jobs.Ragged.encode details.Lengths set)
        | None -> Input(Packed.encode set)

    /// The set that an input holds. An input that holds none is bad input.
    static member FromInput(input: Input) : SequenceData =
        SequenceData(Packed.decode input.Bytes, Some input.Bytes)

    /// Rows of exponents of exp(2 pi i / alphabet), taken modulo the alphabet.
    static member FromExponents(alphabet: int, rows: int[][]) : SequenceData =
        SequenceData(SequenceSet.ofExponents alphabet rows)

    static member FromIntegers(rows: int64[][]) : SequenceData =
        SequenceData(SequenceSet.ofIntegers rows)

    static member FromGaussians(real: int64[][], imaginary: int64[][]) : SequenceData =
        SequenceData(SequenceSet.ofGaussians (Array.map2 Array.zip real imaginary))

    /// Rows of values that are each within `radius` of the true ones.
    static member FromFloats(radius: float, rows: Complex[][]) : SequenceData =
        let set = SequenceSet.ofApproximate radius rows
        SequenceData(set).Reshape(set.Size, set.Length)

    static member private Lazy(size: int, length: int, entries: Entries) : SequenceData =
        Packed.checkShape size length None
        SequenceData({ Size = size; Length = length; CodeSize = None; Entries = entries })

    /// What takes a row of exponents modulo the alphabet, which must be within the limit.
    static member private Reducer(alphabet: int, length: int) : int[] -> unit =
        if alphabet < 1 || alphabet > Limits.Alphabet then
            badInput $"an alphabet has 1 to {Limits.Alphabet} letters, got {alphabet}"

        fun row ->
            if not (PackedLayout.areBelow alphabet (ReadOnlySpan(row, 0, length))) then
                for at in 0 .. length - 1 do
                    row[at] <- (row[at] % alphabet + alphabet) % alphabet

    /// Rows made on demand: `fill` writes a row into the start of its buffer, from any thread, and alike every time.
    static member FromExponents(alphabet: int, size: int, length: int, fill: Action<int, int[]>) : SequenceData =
        let reduce = SequenceData.Reducer(alphabet, length)

        let reduced (row: int) (buffer: int[]) =
            fill.Invoke(row, buffer)
            reduce buffer

        SequenceData.Lazy(size, length, Polyphase(alphabet, reduced))

    /// Rows made on demand, whose entry t is amplitudes[t] exp(2 pi i exponents[t] / alphabet). `fill` writes the
    /// exponents, which are taken modulo the alphabet, into its first buffer and the amplitudes into its second.
    static member FromAmplitudes
        (alphabet: int, size: int, length: int, fill: Action<int, int[], int64[]>)
        : SequenceData =
        let reduce = SequenceData.Reducer(alphabet, length)

        let reduced (row: int) (exponents: int[]) (amplitudes: int64[]) =
            fill.Invoke(row, exponents, amplitudes)
            reduce exponents

        SequenceData.Lazy(size, length, Amplitudes.entries length { Alphabet = alphabet; Fill = reduced })

    /// Rows made on demand, as for exponents.
    static member FromIntegers(size: int, length: int, fill: Action<int, int64[]>) : SequenceData =
        SequenceData.Lazy(size, length, Integer(fun row buffer -> fill.Invoke(row, buffer)))

    /// Rows made on demand: `fill` writes the real parts into its first buffer and the imaginary into its second.
    static member FromGaussians(size: int, length: int, fill: Action<int, int64[], int64[]>) : SequenceData =
        SequenceData.Lazy(size, length, Gaussian(fun row re im -> fill.Invoke(row, re, im)))

    /// Rows made on demand, of values that are each within `radius` of the true ones.
    static member FromFloats(radius: float, size: int, length: int, fill: Action<int, Complex[]>) : SequenceData =
        if not (Double.IsFinite radius) || radius < 0.0 then
            invalidArg (nameof radius) $"Expected a finite radius of zero or more, got {radius}."

        SequenceData.Lazy(size, length, Approximate(radius, fun row buffer -> fill.Invoke(row, buffer)))
