namespace Sidelobe.Core.Kernels

open System
open Sidelobe.Core.Algebra

type internal Precision =
    | Single = 4
    | Double = 8

/// The lengths that have a fast transform, and the error of a correlation computed with one. docs/transforms.md
/// derives the bound.
[<RequireQualifiedAccess>]
module internal Lengths =
    /// Every length is a multiple of the lanes of the widest vector, so that no plan depends on the processor.
    [<Literal>]
    let Least = 16

    [<Literal>]
    let Most = 4194304

    let private all =
        let powers (radix: int64) =
            List.unfold (fun p -> if p > int64 Most then None else Some(p, p * radix)) 1L

        [| for two in powers 2L do
               for three in powers 3L do
                   for five in powers 5L do
                       let length = int64 Least * two * three

                       if length <= int64 Most / five then
                           int (length * five) |]
        |> Array.sort

    let isFast (length: int) : bool = Array.BinarySearch(all, length) >= 0

    /// The radices whose product is `count`, in the order of the forward stages. A 2 comes first, since a padded
    /// correlation often needs only half of its values, and the 4s come last, beside the leaves.
    let radices (count: int) : int[] =
        let rec split (rest: int) =
            match List.tryFind (fun radix -> rest % radix = 0) [ 4; 2; 3; 5 ] with
            | Some radix -> radix :: split (rest / radix)
            | None -> []

        split count |> List.sortBy (fun radix -> radix = 4, radix <> 2) |> Array.ofList

    let private multiplicity (prime: int) (length: int) : int =
        let mutable rest = length
        let mutable count = 0

        while rest % prime = 0 do
            rest <- rest / prime
            count <- count + 1

        count

    /// The time of one transform, in units of one radix-4 stage over one point.
    let cost (length: int) : float =
        let twos = multiplicity 2 length - 4

        let stages =
            float (twos / 2)
            + 0.8 * float (twos % 2)
            + 0.95 * float (multiplicity 3 length)
            + 1.25 * float (multiplicity 5 length)

        float length * (stages + 5.0)

    /// The cheapest fast length of `least` or more, which must not exceed `Most`.
    let atLeast (least: int) : int =
        let found = Array.BinarySearch(all, least)
        let first = if found >= 0 then found else ~~~found
        let mutable best = all[first]

        for k in first + 1 .. min (first + 5) (all.Length - 1) do
            if cost all[k] < cost best then
                best <- all[k]

        best

    let unitRoundoff (precision: Precision) : float =
        Math.ScaleB(1.0, (if precision = Precision.Single then -24 else -53))

    /// A number e such that each value of a sum of `terms` cyclic correlations lies within e * (the sum over the terms
    /// of |x| |y|) of the truth, where the relative errors of the entries of x and y add up to at most `entries`.
    let error (precision: Precision) (length: int) (terms: int) (entries: float) : float =
        let u = unitRoundoff precision

        let twos, threes, fives =
            multiplicity 2 length, multiplicity 3 length, multiplicity 5 length

        let twiddle = Roots.Error + 3.25 * u

        let transform =
            float (twos + 13 * threes + 20 * fives) * u
            + float ((twos + 5) / 2 + threes + fives) * twiddle

        let fused = if precision = Precision.Single then 1.25 * float twos * u else 0.0

        // Rounding both inputs, the sum of products, and taking a magnitude.
        let first = 3.0 * transform + fused + entries + (2.0 + 3.0 * float terms + 8.0) * u
        // The product of the factors 1 + d exceeds 1 by at most s / (1 - s), where s is the sum of the d.
        if first < 0.25 then first / (1.0 - first) else infinity
