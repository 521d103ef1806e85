namespace Sidelobe.Core.Matching

open System
open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences

/// How a reference is changed to lie on a row: row(t) = exp(2 pi i Phase) ref(t + Shift), after the reflection.
[<Struct>]
type internal Alignment = { Reflection: Reflection; Shift: int; Phase: float }

/// How far a row agrees with an aligned reference.
[<Struct>]
type internal Agreement =
    {
        Alignment: Alignment
        Differing: int
        /// The first entry that differs, or -1.
        First: int
        /// The greatest distance between the two, in the row's units.
        LargestError: float
    }

/// A row in floating point, and for an exact set also in whole numbers.
[<NoComparison; NoEquality>]
type internal ComparedRow = { Values: Complex[]; Exact: Lazy<ExactRow> }

and [<NoComparison; NoEquality>] internal ExactRow =
    | Exponents of alphabet: int * int[]
    | Parts of real: int64[] * imaginary: int64[]
    | Scaled of alphabet: int * exponents: int[] * amplitudes: int64[]
    | Inexact

/// How a table's numbers stand to a reference's.
[<Struct>]
type internal Calibration =
    {
        /// The table's magnitudes over the reference's. It is one number, so that a row at another level differs.
        Scale: float
        /// The distance up to which two entries agree, in the table's units.
        Tolerance: float
        /// Whether both sides are exact, so that the tolerance only allows for the arithmetic here.
        IsExact: bool
    }

[<RequireQualifiedAccess>]
module internal Agreement =
    /// Whole numbers count as fixed point once they are this many times the size of the other side's values.
    [<Literal>]
    let private LeastFixedScale = 16.0

    /// Truncating both parts moves an entry by up to sqrt(2) units; the rest allows for the fitted scale.
    [<Literal>]
    let private FixedPointError = 1.5

    let read (set: SequenceSet) (n: int) : ComparedRow =
        { Values = Samples.read set n
          Exact =
            lazy
                (match set.Entries with
                 | Polyphase(q, _) -> Exponents(q, SequenceSet.exponents set n)
                 | Integer _
                 | Gaussian _ -> Parts(SequenceSet.gaussians set n)
                 | Weighted rows ->
                     let exponents, amplitudes = Amplitudes.ofSet set n
                     Scaled(rows.Alphabet, exponents, amplitudes)
                 | Approximate _ -> Inexact) }

    let private median (values: float[]) : float = (Array.sort values)[values.Length / 2]

    let private radius (set: SequenceSet) : float =
        match set.Entries with
        | Approximate(radius, _) when not (SequenceSet.isExact set) -> radius
        | _ -> 0.0

    /// From pairs of rows that should be alike. Medians ignore wrong entries, and any order of them.
    let calibrate (table: SequenceSet) (reference: SequenceSet) (pairs: (int * int) list) : Calibration =
        let level (set: SequenceSet) (n: int) =
            let magnitudes = Samples.read set n |> Array.map _.Magnitude
            let floor = max (2.0 * radius set) (1e-12 * Array.max magnitudes)

            match magnitudes |> Array.filter (fun m -> m > floor) with
            | [||] -> None
            | used -> Some(median used)

        let levels =
            [| for n, k in pairs do
                   yield!
                       Option.map2 (fun a b -> a, b) (level table n) (level reference k)
                       |> Option.toList |]

        let scale, size =
            if levels.Length = 0 then
                1.0, 0.0
            else
                median (levels |> Array.map (fun (a, b) -> a / b)), median (Array.map fst levels)

        let error (set: SequenceSet) (relativeScale: float) =
            let isWhole = set.Entries.IsInteger || set.Entries.IsGaussian

            if isWhole && relativeScale >= LeastFixedScale then
                FixedPointError
            else
                radius set

        let tolerance = error table scale + scale * error reference (1.0 / scale)

        { Scale = if abs (scale - 1.0) * size <= tolerance + 1e-12 * size then 1.0 else scale
          Tolerance = tolerance + 1e-12 * size
          IsExact = tolerance = 0.0 }

    /// The factor from the reference to the row: the median ratio, refined by least squares on the entries near it.
    let private gain (tolerance: float) (row: Complex[]) (laid: Complex[]) : Complex =
        let unit = Samples.unit laid

        let used =
            [| 0 .. row.Length - 1 |]
            |> Array.filter (fun t -> laid[t].Magnitude >= unit / 4.0)

        let ratios = used |> Array.map (fun t -> row[t] / laid[t])

        if used.Length = 0 then
            Complex.Zero
        else
            let rough =
                Complex(median (ratios |> Array.map _.Real), median (ratios |> Array.map _.Imaginary))

            match
                used
                |> Array.filter (fun t -> (row[t] - rough * laid[t]).Magnitude <= 2.0 * tolerance)
            with
            | [||] -> rough
            | near ->
                let weight (t: int) = Floats.power (laid[t] / unit)

                let sum =
                    near
                    |> Array.fold (fun sum t -> sum + (row[t] / laid[t] - rough) * weight t) Complex.Zero

                rough + sum / Array.sumBy weight near

    let private entries (row: ExactRow) : (int -> RootSum) option =
        match row with
        | Exponents(q, e) -> Some(fun t -> RootSum.root (int64 q) (int64 e[t]))
        | Parts(re, im) -> Some(fun t -> RootSum.ofGaussian (bigint re[t]) (bigint im[t]))
        | Scaled(q, e, a) -> Some(fun t -> RootSum.ofTerms (int64 q) [| int64 e[t] |] [| bigint a[t] |])
        | Inexact -> None

    /// For exact rows, a test in whole numbers that entry t has the same ratio to the reference as the pivot has,
    /// or the ratio 1 if there is no pivot. It tells apart what doubles cannot.
    let private exactly (row: ComparedRow) (reference: ComparedRow) (source: int -> int) (sign: int) =
        match row.Exact.Value, reference.Exact.Value with
        | Exponents(q, a), Exponents(r, b) ->
            let order = int64 q * int64 r

            let turn (t: int) =
                (int64 a[t] * int64 r - int64 (sign * b[source t]) * int64 q + order) % order

            fun (pivot: int option) (t: int) -> turn t = defaultArg (Option.map turn pivot) 0L
        | Parts(re, im), Parts(re', im') ->
            let own (t: int) = bigint re[t], bigint im[t]

            let other (t: int) =
                bigint re'[source t], bigint sign * bigint im'[source t]

            let times (a: bigint, b: bigint) (c: bigint, d: bigint) = a * c - b * d, a * d + b * c

            fun pivot t ->
                match pivot with
                | None -> own t = other t
                | Some p -> times (own t) (other p) = times (own p) (other t)
        | first, second ->
            match entries first, entries second with
            | Some own, Some plain when first.IsScaled || second.IsScaled ->
                let other (t: int) =
                    if sign < 0 then RootSum.conjugate (plain (source t)) else plain (source t)

                fun pivot t ->
                    match pivot with
                    | None -> RootSum.equal (own t) (other t)
                    | Some p -> RootSum.equal (own t * other p) (own p * other t)
            // Beside roots of unity, whole numbers are either fixed point or so small that doubles decide.
            | _ -> fun _ _ -> true

    /// Lays the reference on the row at a reflection and a shift, with the best constant phase or with none.
    let measure
        (calibration: Calibration)
        (row: ComparedRow, reference: ComparedRow)
        (reflection: Reflection, shift: int, isPhaseFree: bool)
        : Agreement =
        let length, tolerance = row.Values.Length, calibration.Tolerance

        let source (t: int) =
            let k = (t + shift) % length
            if reflection.IsReversed then length - 1 - k else k

        let reflected = Reflection.apply reflection reference.Values
        let laid = Array.init length (fun t -> reflected[(t + shift) % length])
        let fitted = gain tolerance row.Values laid
        let isTurned = isPhaseFree && fitted <> Complex.Zero
        let level = if isTurned then fitted.Magnitude else fitted.Real

        // The table's scale is known only to within the tolerance, so a row may refine it by that much. A table that is
        // at the reference's own scale has nothing to refine.
        let isRefined =
            calibration.Scale <> 1.0
            && abs (level - calibration.Scale) * Samples.unit laid <= 2.0 * tolerance

        let exact =
            lazy (exactly row reference source (if reflection.IsConjugated then -1 else 1))

        let judge (direction: Complex) : Agreement =
            let factor = direction * (if isRefined then level else calibration.Scale)

            let errors =
                Array.map2 (fun (y: Complex) (r: Complex) -> (y - factor * r).Magnitude) row.Values laid

            let isNear (t: int) =
                errors[t] <= tolerance + 1e-14 * row.Values[t].Magnitude

            let pivot =
                seq { 0 .. length - 1 }
                |> Seq.tryFind (fun t -> isNear t && laid[t] <> Complex.Zero)
                |> Option.filter (fun _ -> isPhaseFree || calibration.Scale <> 1.0)

            let differing =
                [| 0 .. length - 1 |]
                |> Array.filter (fun t -> not (isNear t && (not calibration.IsExact || exact.Value pivot t)))

            { Alignment = { Reflection = reflection; Shift = shift; Phase = Samples.turns direction }
              Differing = differing.Length
              First = if differing.Length = 0 then -1 else differing[0]
              LargestError = if calibration.IsExact && differing.Length = 0 then 0.0 else Array.max errors }

        if isTurned then
            // A rounded table fits a little off its true phase, which is most often a number of quarter turns.
            let quarters =
                [| Complex.One; Complex.ImaginaryOne; -Complex.One; -Complex.ImaginaryOne |]

            [ quarters[int (round (4.0 * Samples.turns fitted)) % 4]; fitted / level ]
            |> List.map judge
            |> List.minBy _.Differing
        else
            judge Complex.One
