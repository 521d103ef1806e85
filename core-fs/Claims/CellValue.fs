namespace Sidelobe.Core.Claims

open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences

/// Comparisons of a cell with the numbers of a claim: exact, or to within the tolerance of a set of floats.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal CellValue =
    /// The magnitude to nine digits. It is 0 only for a cell that is, or counts as, zero.
    let magnitude (value: CellValue) : float =
        match value with
        | Exact x -> RootSum.magnitude x
        | Near(z, tolerance) -> if Floats.size z <= tolerance then 0.0 else Rounding.nineDigits (Floats.size z)

    /// The sign of |value| - limit. Apply it to the limit once to compare many cells.
    let compareMagnitude (limit: Surd) : CellValue -> int =
        let exactly, level = RootSum.compareMagnitude limit, Surd.toFloat limit

        fun value ->
            match value with
            | Exact x -> exactly x
            | Near(z, tolerance) ->
                if abs (Floats.size z - level) <= tolerance then
                    0
                else
                    compare (Floats.size z) level

    /// Whether a real sum is twice the number. Its magnitude is compared exactly, and its estimate has its sign.
    let private isTwice (half: Surd) : RootSum -> bool =
        let side = Surd.sign half
        let factor = Rational(bigint (2 * side))

        let against =
            RootSum.compareMagnitude { half with A = factor * half.A; B = factor * half.B }

        fun x -> against x = 0 && sign (RootSum.toComplex x).Real = side

    /// Whether the cell is re + im i.
    let private isValue (re: Surd, im: Surd) : CellValue -> bool =
        let wanted = Complex(Surd.toFloat re, Surd.toFloat im)
        let hasReal, hasImaginary = lazy (isTwice re), lazy (isTwice im)

        fun value ->
            match value with
            | Near(z, tolerance) -> Floats.size (z - wanted) <= tolerance
            | Exact x ->
                let struct (estimate, radius) = Enclosure.estimate x

                not (Floats.size (estimate - wanted) > 2.0 * radius + 1e-12 * Floats.size wanted)
                && hasReal.Value(RootSum.add x (RootSum.conjugate x))
                && hasImaginary.Value(RootSum.multiply (RootSum.root 4L 3L) (RootSum.subtract x (RootSum.conjugate x)))

    let isAmong (allowed: (Surd * Surd) list) : CellValue -> bool =
        let tests = List.map isValue allowed
        fun value -> tests |> List.exists (fun test -> test value)

    let hasMagnitudeAmong (allowed: Surd list) : CellValue -> bool =
        let tests = List.map compareMagnitude allowed
        fun value -> tests |> List.exists (fun test -> test value = 0)
