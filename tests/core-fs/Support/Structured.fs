/// Random sets that have the structure which the fast methods look for.
module Sidelobe.Core.Tests.Structured

open System
open Sidelobe.Core.Sequences

let columns (random: Random) =
    let width, height = random.Next(1, 6), random.Next(2, 7)
    let q = height * random.Next(1, 4)
    let shifts = Array.init width (fun _ -> random.Next height * (q / height))

    Array.init (random.Next(1, 6)) (fun _ ->
        let head = Array.init width (fun _ -> random.Next q)
        Array.init (width * height) (fun t -> head[t % width] + t / width * shifts[t % width]))
    |> SequenceSet.ofExponents q

/// Rows u t (t + L mod 2) / 2 + b t + c over w_L, for any u: flat spectra, combs and plain tones.
let chirps (random: Random) =
    let length = random.Next(1, 19)

    Array.init (random.Next(1, 6)) (fun _ ->
        let u, b, c = random.Next(2 * length), random.Next length, random.Next(2 * length)
        Array.init length (fun t -> u * t * (t + length % 2) + 2 * b * t + c))
    |> SequenceSet.ofExponents (2 * length)

/// Rows w^(floor(t / n) t + k t), which have the zero zone (n, 1); repeating them adds Doppler to it.
let zeroZone (n: int) (repeats: int) =
    Array.init n (fun k -> Array.init (n * n * repeats) (fun t -> (t / n + k) * t))
    |> SequenceSet.ofExponents n

/// The two codes of the complete complementary code of length 2^m.
let golay (m: int) =
    let bit x k = (x >>> k) &&& 1

    let path x =
        List.sum [ for k in 0 .. m - 2 -> bit x k * bit x (k + 1) ]

    Array.init 4 (fun n -> Array.init (1 <<< m) (fun x -> path x + n % 2 * bit x 0 + n / 2 * bit x (m - 1)))
    |> SequenceSet.ofExponents 2
