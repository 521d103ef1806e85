namespace Sidelobe.Core.Families

open Sidelobe.Core.Algebra
open Sidelobe.Core.Claims
open Sidelobe.Core.Language

/// Constructions A, B and C of Tian, Song, Liu and Li. In each, a block of a row is the block before it plus a vector
/// that is the same for all rows.
[<RequireQualifiedAccess>]
module internal Tian =
    let source =
        "L. Tian, X. Song, Z. Liu and Y. Li, "
        + "\"Asymptotically Optimal Sequence Sets With Low/Zero Ambiguity Zone Properties\""

    /// M and N of Construction A.
    let private blockShape (arguments: Arguments) : Result<int * int, string> =
        rules {
            let! m = atLeast 1L "M" (scalar "M" arguments)
            let! n = atLeast 2L "N" (scalar "N" arguments)
            let length = checkedLength "M N^2" (float m * float n * float n)
            checkedSize length (float (m * n)) |> ignore
            return int m, int n
        }

    let private isAffine (sigma: int[]) : bool =
        let n = sigma.Length
        let slope = sigma[1] - sigma[0] + n

        sigma
        |> Array.indexed
        |> Array.forall (fun (j, value) -> value = (sigma[0] + slope * j) % n)

    let private buildA (arguments: Arguments) : Result<Member, string> =
        rules {
            let! m, n = blockShape arguments
            let! k = coprime "N" n "K" (scalar "K" arguments)

            let! sigma =
                match tryVector "sigma" arguments with
                | Some values -> permutation n "sigma" values
                | None -> Ok(Array.init n (fun j -> if j < n - 2 then j else 2 * n - 3 - j))

            let q = int (Integers.lcm (int64 m) (int64 n))
            let steps = lazy (Array.init (m * n) (fun t -> Rows.product n k t * (q / n)))

            let fill (index: int) (row: int[]) =
                for t in 0 .. n - 1 do
                    row[t] <- Rows.product n index sigma[t] * (q / n)

                Rows.extend q n (index / n * (q / m)) (m * n) row
                Rows.recur q steps.Value (m * n * n) row

            return
                Rows.polyphase q (m * n) (m * n * n) fill
                |> Member.create
                    [ "M", ofInt m; "N", ofInt n; "K", ofInt k; "sigma", ofInts sigma ]
                    ("zero-zone(floor(N/K), K)" :: (if isAffine sigma then [] else [ "distinct" ]))
        }

    let private buildB (arguments: Arguments) : Result<Member, string> =
        rules {
            let! n = atLeast 1L "N" (scalar "N" arguments)
            let! k = atLeast 2L "K" (scalar "K" arguments)
            let! p = atLeast 1L "P" (scalar "P" arguments)
            do! require (p < k) (fun () -> $"P must be less than K, got P={p} and K={k}")
            let length = checkedLength "N (K N + P)" (float n * (float k * float n + float p))
            let n, k, p = checkedSize length (float n), int k, int p
            let period = k * n + p
            let q = int (Integers.lcm (int64 n) (int64 period))
            let steps = lazy (Array.init n (fun t -> k * t * (q / period)))

            let fill (index: int) (row: int[]) =
                Rows.ramp q (index * (q / n)) n row
                Rows.recur q steps.Value length row

            let isNull (bin: int) =
                bin % period % k <> 0 || bin % period >= k * n

            return
                { Arguments = [ "N", ofInt n; "K", ofInt k; "P", ofInt p ]
                  Set = Rows.polyphase q n length fill
                  Claims = [ "zero-zone(N, K)"; "comb-spectrum"; "distinct" ]
                  Named = [ "comb-spectrum", SpectralNull isNull ] }
        }

    /// The prime p of Construction C.
    let private oddPrime (arguments: Arguments) : Result<int, string> =
        prime 3L "p" (scalar "p" arguments)
        |> Result.map (fun p -> checkedSize (checkedLength "p (p - 1)" (float p * float (p - 1L))) (float p))

    /// Construction C's condition: for each a, the differences pi(x + a) - pi(x) all differ. It holds for -a when it
    /// holds for a.
    let private hasDistinctDifferences (p: int) (pi: int[]) : Result<int[], string> =
        let seenAt = Array.zeroCreate p
        let mutable broken = None
        let mutable a = 1

        while broken.IsNone && 2 * a < p do
            for x in 0 .. p - 2 do
                let b = Rows.plus p pi[Rows.plus (p - 1) x a] (p - pi[x])

                if seenAt[b] = a && broken.IsNone then
                    broken <- Some(a, b)

                seenAt[b] <- a

            a <- a + 1

        match broken with
        | Some(a, b) -> Error $"pi(x + a) = pi(x) + b must have at most one solution, but has two for a={a} and b={b}"
        | None -> Ok pi

    let private mapping (p: int) (arguments: Arguments) : Result<(string * Value) * Lazy<int[]>, string> =
        let powers (alpha: int) =
            ("alpha", ofInt alpha), lazy (Rows.powers p alpha)

        match tryScalar "alpha" arguments, tryVector "pi" arguments with
        | Some _, Some _ -> Error "give alpha or pi, not both"
        | None, None -> Ok(powers (int (Integers.primitiveRoot (int64 p))))
        | Some alpha, None when alpha > 0L && alpha < int64 p && Integers.isPrimitiveRoot alpha (int64 p) ->
            Ok(powers (int alpha))
        | Some alpha, None ->
            let least = Integers.primitiveRoot (int64 p)
            Error $"alpha must be a primitive root of p={p} in 2..{p - 1}, such as {least}, got {alpha}"
        | None, Some values ->
            residues (p - 1) p "pi" arguments
            |> Result.bind (hasDistinctDifferences p)
            |> Result.map (fun pi -> ("pi", Vector values), lazy pi)

    let private claimsOfC =
        [ "peak(p-1, p) <= p"
          "auto-peak(p-1, L) <= p"
          "auto-peak(L, p) <= p"
          "distinct" ]

    let private buildC (arguments: Arguments) : Result<Member, string> =
        rules {
            let! p = oddPrime arguments
            let! chosen, pi = mapping p arguments

            let fill (index: int) (row: int[]) =
                Rows.ramp p index (p - 1) row
                Rows.recur p pi.Value (p * (p - 1)) row

            return
                Rows.polyphase p p (p * (p - 1)) fill
                |> Member.create [ "p", ofInt p; chosen ] claimsOfC
        }

    let private primitiveRoots (p: int) : Domain =
        [| 2L .. int64 p - 1L |]
        |> Array.filter (fun alpha -> Integers.isPrimitiveRoot alpha (int64 p))
        |> Domain.listed Scalar

    let private belowK (arguments: Arguments) : Result<Domain, string> =
        atLeast 2L "K" (scalar "K" arguments)
        |> Result.map (fun k -> Domain.range 1L (k - 1L))

    let families: Family list =
        [ { Name = "zaz-a"
            Summary = "M N sequences of length M N^2 with a zero ambiguity zone"
            Formula = "s_n(t) = w_N^(K t2 t0 + n0 sigma(t0)) w_M^(n1 t1), with t = M N t2 + N t1 + t0 and n = N n1 + n0"
            Source = $"{source}, eq. 21"
            Rules = [ "M >= 1"; "1 <= K < N"; "K and N are coprime"; "sigma permutes 0..N-1" ]
            Claims = [ "zero-zone(floor(N/K), K)"; "distinct, unless sigma is affine" ]
            Example = "M=1 N=13 K=3"
            Parameters =
              [ Parameter.scalar "M" "how often each row of the DFT matrix repeats"
                Parameter.scalar "N" "the order of the DFT matrix"
                Parameter.scalar "K" "the Doppler width of the zone"
                |> Parameter.over (blockShape >> Result.map (snd >> Units.domain))
                Parameter.vector "sigma" "a permutation (default: the identity with its last two entries swapped)"
                |> Parameter.optional
                |> Parameter.over (blockShape >> Result.map (snd >> Domain.permutations)) ]
            Build = buildA }
          { Name = "zaz-b"
            Summary = "N sequences of length N (K N + P) with a zero ambiguity zone and a comb spectrum"
            Formula = "s_n(t) = w_(K N + P)^(K t1 t0) w_N^(n t0), with t = N t1 + t0"
            Source = $"{source}, eq. 30"
            Rules = [ "N >= 1"; "1 <= P < K" ]
            Claims =
              [ "zero-zone(N, K)"
                "comb-spectrum: bin k is zero unless k mod (K N + P) is one of 0, K, ..., (N-1) K"
                "distinct" ]
            Example = "N=5 K=4 P=1"
            Parameters =
              [ Parameter.scalar "N" "the number of sequences, and the delay width of the zone"
                Parameter.scalar "K" "the Doppler width of the zone"
                Parameter.scalar "P" "the extra nulls after each N teeth of the comb"
                |> Parameter.over belowK ]
            Build = buildB }
          { Name = "laz-c"
            Summary = "p sequences of length p (p - 1) with a low ambiguity zone"
            Formula = "s_n(t) = w_p^(t1 pi(t0) + n t0), with t = (p - 1) t1 + t0 and, by default, pi(x) = alpha^x"
            Source = $"{source}, eq. 38"
            Rules =
              [ "p is an odd prime"
                "alpha is a primitive root of p"
                "pi maps 0..p-2 into 0..p-1, and pi(x + a) = pi(x) + b has at most one solution for each a > 0 and b"
                "alpha and pi exclude each other" ]
            Claims = claimsOfC
            Example = "p=5 alpha=3"
            Parameters =
              [ Parameter.scalar "p" "an odd prime"
                Parameter.scalar "alpha" "a primitive root of p (default: the least)"
                |> Parameter.optional
                |> Parameter.over (oddPrime >> Result.map primitiveRoots)
                Parameter.vector "pi" "the values of the mapping, in place of alpha"
                |> Parameter.optional
                |> Parameter.over (
                    oddPrime
                    >> Result.map (fun p -> Domain.vectors (Array.create (p - 1) (int64 p)))
                ) ]
            Build = buildC } ]
