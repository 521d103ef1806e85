namespace Sidelobe.Core.Papers

open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods

/// The ranges over which the statements of Tian et al. are tried.
[<RequireQualifiedAccess>]
module internal TianCases =
    let rows (set: SequenceSet) : string =
        let listed = Exact.exponents set |> List.map Check.list |> String.concat ", "
        $"exponents {listed} of w_{(SequenceSet.alphabet set).Value}"

    /// Every one or two binary sequences that start with +1, which loses no magnitudes.
    let binarySets (longest: int) : SequenceSet list =
        [ for length in 2..longest do
              let words = Exact.words 2 (length - 1) |> List.map (fun word -> 0 :: word)

              for a in words do
                  Exact.ofExponents 2 [ a ]

                  for b in words do
                      if a <= b then
                          Exact.ofExponents 2 [ a; b ] ]

    let zones () : Cases<SequenceSet * int * int> =
        Check.cases
            "every one or two binary sequences of length 2..4, every zone"
            (fun (set, zx, zy) -> $"{rows set}, zone ({zx}, {zy})")
            [ for set in binarySets 4 do
                  for zx, zy in List.allPairs [ 1 .. set.Length ] [ 1 .. set.Length ] do
                      if set.Size * zx > 1 then
                          set, zx, zy ]

    /// The first two sequences of a few sets at every delay and Doppler shift.
    let cells (explain: SequenceSet -> int * int -> string) : Cases<Subject * (int * int)> =
        Check.cases
            "sequences 0 and 1 of laz-c for p = 3 and 5, every delay and Doppler shift"
            (fun (c: Subject, shift) -> $"{c}, (d, v) = {shift}: {explain c.Set shift}")
            [ for p in [ 3; 5 ] do
                  for shift in List.allPairs [ 0 .. p * (p - 1) - 1 ] [ 0 .. p * (p - 1) - 1 ] ->
                      TianLaws.lazC p 2, shift ]

    /// DFT matrices, as they are and with their columns scrambled, and Walsh's matrices.
    let orthogonal () : Cases<SequenceSet * int * int> =
        let matrix (alphabet: int) (size: int) (entry: int -> int -> int) =
            SequenceSet.ofExponents alphabet (Array.init size (fun i -> Array.init size (entry i)))

        let sets (size: int) =
            [ matrix size size (*)
              matrix (3 * size) size (fun i t -> 3 * i * (if t < 2 then 1 - t else t) + t * t * t)
              if System.Int32.IsPow2 size then
                  matrix 2 size (fun i t -> System.Int32.PopCount(i &&& t)) ]

        Check.cases
            "DFT, scrambled DFT and Walsh matrices of order M N up to 12, every N and K"
            (fun (set, n, k) -> $"{rows set}, N = {n}, K = {k}")
            [ for size in 2..12 do
                  for set, n in List.allPairs (sets size) (List.tail (Exact.divisors size)) do
                      for k in Exact.units n -> set, n, k ]

    /// Names a member together with its first two equivalent sequences.
    let private withTwins (subject: Subject) : string =
        match (Decide.claim subject.Set Distinct).Witness with
        | Some { Cell = cell } -> $"{subject}: sequences {cell.I} and {cell.J} are equivalent at delay {cell.Delay}"
        | None -> string subject

    let twins (cases: Cases<Subject>) : Cases<Subject> = { cases with Name = withTwins }

    let constructionA () : Cases<Subject> =
        Check.cases
            "M = 1 and 2, N up to 6, every K, every non-affine sigma with sigma(0) = 0"
            string
            [ for m, n in List.allPairs [ 1; 2 ] [ 2..6 ] do
                  for k, rest in List.allPairs (Exact.units n) (Exact.permutations [ 1 .. n - 1 ]) do
                      if not (TianLaws.isAffineTimes 1 (0 :: rest)) then
                          TianLaws.zazA m k (0 :: rest) ]

    let constructionB () : Cases<Subject> =
        Check.cases
            "N in 2..9, K in 2..8, every P < K"
            string
            [ for n, k in List.allPairs [ 2..9 ] [ 2..8 ] do
                  for p in 1 .. k - 1 -> TianLaws.zazB n k p ]

    let constructionC (largest: int) : Cases<Subject> =
        Check.cases
            $"odd prime p up to {largest}, every primitive alpha"
            string
            [ for p in Exact.primes 3 largest do
                  for alpha in 2 .. p - 1 do
                      if Integers.isPrimitiveRoot (int64 alpha) (int64 p) then
                          TianLaws.lazC p alpha ]

    let mappings () : Cases<Subject> =
        Check.cases
            "p = 5 and 7, every admissible pi with pi(0) = 0"
            string
            [ for p in [ 5; 7 ] do
                  for rest in Exact.words p (p - 2) do
                      if TianLaws.isAdmissible p (Array.ofList (0 :: rest)) then
                          Exact.subject "laz-c" [ "p", p ] [ "pi", 0 :: rest ] ]
