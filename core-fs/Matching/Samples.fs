namespace Sidelobe.Core.Matching

open System
open System.Numerics
open Sidelobe.Core.Sequences

/// A change to a whole reference row, made before any shift. Reversal gives ref(L - 1 - t).
[<Struct>]
type internal Reflection = { IsReversed: bool; IsConjugated: bool }

[<RequireQualifiedAccess>]
module internal Reflection =
    let none: Reflection = { IsReversed = false; IsConjugated = false }

    /// The reflections, the simplest first. Conjugation is left out where it would change nothing.
    let all (isComplex: bool) : Reflection list =
        [ none
          if isComplex then
              { none with IsConjugated = true }
          { none with IsReversed = true }
          if isComplex then
              { IsReversed = true; IsConjugated = true } ]

    let apply (reflection: Reflection) (values: Complex[]) : Complex[] =
        let ordered = if reflection.IsReversed then Array.rev values else values
        if reflection.IsConjugated then Array.map Complex.Conjugate ordered else ordered

/// Small sums over rows in floating point.
[<RequireQualifiedAccess>]
module internal Samples =
    let isReal (values: Complex[]) : bool =
        values |> Array.forall (fun z -> z.Imaginary = 0.0)

    /// The angle as a fraction of a turn, from 0 up to 1.
    let turns (z: Complex) : float =
        let turns = Math.Round(z.Phase / Math.Tau, 12)
        if turns < 0.0 then turns + 1.0 else abs turns

    /// Row n. Binary rows, which are most of those that are searched, need no sines.
    let read (set: SequenceSet) (n: int) : Complex[] =
        match set.Entries with
        | Polyphase(2, _) ->
            SequenceSet.exponents set n
            |> Array.map (fun bit -> Complex(float (1 - 2 * bit), 0.0))
        | _ -> SequenceSet.values set n

    /// The largest real or imaginary part in size, or 1 for a row of zeros. Dividing by it keeps squares in range.
    let unit (values: Complex[]) : float =
        match
            values
            |> Array.fold (fun most z -> max most (max (abs z.Real) (abs z.Imaginary))) 0.0
        with
        | 0.0 -> 1.0
        | most -> most

    let divide (divisor: float) (values: Complex[]) : Complex[] =
        if divisor = 1.0 then values else values |> Array.map (fun z -> z / divisor)

    /// The first and last place of the stretch with the greatest sum, or 0 and 0 if no term is positive.
    let richest (terms: float[]) : int * int =
        let mutable best = struct (0.0, 0, 0)
        let mutable sum = 0.0
        let mutable first = 0

        for t in 0 .. terms.Length - 1 do
            if sum <= 0.0 then
                sum <- 0.0
                first <- t

            sum <- sum + terms[t]
            let struct (most, _, _) = best

            if sum > most then
                best <- struct (sum, first, t)

        let struct (_, first, last) = best
        first, last
