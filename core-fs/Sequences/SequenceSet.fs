namespace Sidelobe.Core.Sequences

open System.Numerics
open System.Runtime.CompilerServices
open Sidelobe.Core.Algebra

/// A lazy source of rows. `fill n buffer` writes row n into the first `Length` places of the buffer, from any thread.
[<NoComparison; NoEquality>]
type Entries =
    /// Exponents of exp(2 pi i / alphabet), each in 0 .. alphabet - 1.
    | Polyphase of alphabet: int * fill: (int -> int[] -> unit)
    | Integer of fill: (int -> int64[] -> unit)
    /// Real parts, then imaginary parts.
    | Gaussian of fill: (int -> int64[] -> int64[] -> unit)
    /// Values that are each known only to within `radius`.
    | Approximate of radius: float * fill: (int -> Complex[] -> unit)

/// `Size` rows of `Length` entries. With a `CodeSize`, each run of that many rows is one code.
[<NoComparison; NoEquality>]
type SequenceSet = { Size: int; Length: int; CodeSize: int option; Entries: Entries }

/// Rows whose entry t is amplitudes[t] exp(2 pi i exponents[t] / Alphabet). `Fill` takes the row and the two buffers.
[<NoComparison; NoEquality>]
type internal WeightedRows = { Alphabet: int; Fill: int -> int[] -> int64[] -> unit }

/// `Entries` is public and cannot take another case, so the exact rows of a set with amplitudes are attached to entries
/// that give their values. Code that knows nothing of them, or that makes new entries, still has the right values.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal WeightedRows =
    let private attached = ConditionalWeakTable<Entries, WeightedRows>()

    let attach (rows: WeightedRows) (values: Entries) : Entries =
        attached.Add(values, rows)
        values

    let behind (entries: Entries) : WeightedRows option =
        match attached.TryGetValue entries with
        | true, rows -> Some rows
        | _ -> None

[<AutoOpen>]
module internal WeightedEntries =
    /// Exact entries with amplitudes that are neither integers nor Gaussian integers. Match it before `Approximate`.
    let (|Weighted|_|) (entries: Entries) : WeightedRows option =
        if entries.IsApproximate then WeightedRows.behind entries else None

[<RequireQualifiedAccess>]
module SequenceSet =
    let private ofEntries (rows: 'a[][]) (entries: Entries) : SequenceSet =
        if
            rows.Length = 0
            || rows |> Array.exists (fun row -> row.Length = 0 || row.Length <> rows[0].Length)
        then
            let lengths = rows |> Array.map _.Length |> Array.distinct
            invalidArg (nameof rows) $"Expected one or more rows of one positive length, got lengths %A{lengths}."

        { Size = rows.Length
          Length = rows[0].Length
          CodeSize = None
          Entries = entries }

    let private copy (rows: 'a[][]) : int -> 'a[] -> unit =
        fun n buffer -> rows[n].CopyTo(buffer, 0)

    /// Rows of exponents, taken modulo the alphabet.
    let ofExponents (alphabet: int) (rows: int[][]) : SequenceSet =
        if alphabet < 1 || alphabet > Limits.Alphabet then
            invalidArg (nameof alphabet) $"Expected 1 to {Limits.Alphabet}, got {alphabet}."

        let reduced = rows |> Array.map (Array.map (fun e -> Integers.wrap e alphabet))

        ofEntries rows (Polyphase(alphabet, copy reduced))

    let ofIntegers (rows: int64[][]) : SequenceSet =
        ofEntries rows (Integer(copy (Array.map Array.copy rows)))

    /// Rows of (real, imaginary) pairs.
    let ofGaussians (rows: (int64 * int64)[][]) : SequenceSet =
        let real, imaginary = rows |> Array.map Array.unzip |> Array.unzip

        let fill (n: int) (re: int64[]) (im: int64[]) =
            copy real n re
            copy imaginary n im

        ofEntries rows (Gaussian fill)

    let ofApproximate (radius: float) (rows: Complex[][]) : SequenceSet =
        ofEntries rows (Approximate(radius, copy (Array.map Array.copy rows)))

    /// The order of the alphabet, for a polyphase set.
    let alphabet (set: SequenceSet) : int option =
        match set.Entries with
        | Polyphase(q, _) -> Some q
        | _ -> None

    /// Whether the set has amplitudes and is not one of Gaussian integers.
    let internal isWeighted (set: SequenceSet) : bool =
        match set.Entries with
        | Weighted _ -> true
        | _ -> false

    let isExact (set: SequenceSet) : bool =
        not set.Entries.IsApproximate || isWeighted set

    /// Row n of a polyphase set, in a new array.
    let exponents (set: SequenceSet) (n: int) : int[] =
        match set.Entries with
        | Polyphase(_, fill) ->
            let row = Array.zeroCreate set.Length
            fill n row
            row
        | _ -> invalidArg (nameof set) "Expected a polyphase set, got a set of values."

    /// Row n of an integer or Gaussian set: real parts, then imaginary parts.
    let gaussians (set: SequenceSet) (n: int) : int64[] * int64[] =
        let re, im = Array.zeroCreate set.Length, Array.zeroCreate set.Length

        match set.Entries with
        | Integer fill -> fill n re
        | Gaussian fill -> fill n re im
        | _ -> invalidArg (nameof set) "Expected a set of integers or Gaussian integers, got another kind."

        re, im

    /// Row n in floating point, for pictures and estimates. No verdict on exact input may rest on it.
    let values (set: SequenceSet) (n: int) : Complex[] =
        match set.Entries with
        | Polyphase(q, _) ->
            exponents set n
            |> Array.map (fun e ->
                let struct (sin, cos) = System.Double.SinCosPi(2.0 * float e / float q)
                Complex(cos, sin))
        | Integer _
        | Gaussian _ -> gaussians set n ||> Array.map2 (fun re im -> Complex(float re, float im))
        | Approximate(_, fill) ->
            let row = Array.zeroCreate set.Length
            fill n row
            row

    /// The energy of each run of `group` rows, in floating point.
    let internal energies (set: SequenceSet) (group: int) : float[] =
        Seq.init set.Size (values set >> Floats.energy)
        |> Seq.chunkBySize group
        |> Seq.map Array.sum
        |> Array.ofSeq
