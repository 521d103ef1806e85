namespace Sidelobe.Core.Papers

open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods
open Sidelobe.Core.Families

/// The statements of Tian, Song, Liu and Li, each as an exact test of one case.
[<RequireQualifiedAccess>]
module internal TianLaws =
    let zazA (m: int) (k: int) (sigma: int list) : Subject =
        Exact.subject "zaz-a" [ "M", m; "N", sigma.Length; "K", k ] [ "sigma", sigma ]

    let zazB (n: int) (k: int) (p: int) : Subject =
        Exact.subject "zaz-b" [ "N", n; "K", k; "P", p ] []

    let lazC (p: int) (alpha: int) : Subject =
        Exact.subject "laz-c" [ "p", p; "alpha", alpha ] []

    /// The square of the right side of eq. 7.
    let squaredBound (set: SequenceSet) (zx: int) (zy: int) : Rational =
        let l, n = bigint set.Length, bigint set.Size * bigint zx
        Rational(l * (n * bigint zy - l), bigint zy * (n - 1I))

    /// Lemma 1, for size * zx > 1: some cell of the zone reaches the bound.
    let reachesBound (set: SequenceSet, zx: int, zy: int) : bool =
        let bound = squaredBound set zx zy
        let side = RootSum.compareMagnitude (Surd.sqrtOf (max bound Rational.Zero))
        let rows = [ 0 .. set.Size - 1 ]

        Seq.allPairs (Seq.allPairs rows rows) (Seq.allPairs [ 1 - zx .. zx - 1 ] [ 1 - zy .. zy - 1 ])
        |> Seq.exists (fun ((i, j), shift) -> (i <> j || shift <> (0, 0)) && side (Exact.cell set (i, j) shift) >= 0)

    /// Lemma 2, and for zy = 1 Lemma 3.
    let zoneFits (set: SequenceSet, zx: int, zy: int) : bool =
        set.Size * zx * zy <= set.Length || not (Exact.hasZone zx zy set)

    /// Eq. 10.
    let ratio (set: SequenceSet) (zx: int) (zy: int) : Rational =
        Rational(bigint (set.Size * zx * zy), bigint set.Length)

    /// conj AF_ba(-d, v), the printed mirror of AF_ab(d, v).
    let printedMirror (set: SequenceSet) (d: int, v: int) : RootSum =
        RootSum.conjugate (Exact.cell set (1, 0) (-d, v))

    let mendedMirror (set: SequenceSet) (d: int, v: int) : RootSum =
        RootSum.multiply (Exact.root set.Length (-v * d)) (printedMirror set (d, -v))

    /// L times the right side of eq. 13 for rows 0 and 1, whose factor is w to the power `turn i`.
    let spectralSum (turn: int -> int) (set: SequenceSet) (v: int) : RootSum =
        let a, b = Dft.forward (Exact.row set 0), Dft.forward (Exact.row set 1)

        a
        |> Seq.mapi (fun i x ->
            Exact.product [ x; RootSum.conjugate (Exact.at b (i + v)); Exact.root set.Length (turn i) ])
        |> RootSum.sum

    /// Theorem 1, for any orthogonal set of a length that n divides.
    let modulatedZone (orthogonal: SequenceSet, n: int, k: int) : bool =
        let set = Constructions.zeroAmbiguityZone n k orthogonal

        set.Length = n * orthogonal.Length
        && set.Size = orthogonal.Size
        && Exact.hasZone (n / k) k set

    /// The zone of Corollary 1.
    let zoneOfA (a: Subject) : bool =
        let m, n, k, set = a["M"], a["N"], a["K"], a.Set
        (set.Length, set.Size) = (m * n * n, m * n) && Exact.hasZone (n / k) k set

    let isDistinct (subject: Subject) : bool = Exact.holds Distinct subject.Set

    /// Whether c sigma(j) is an affine function of j.
    let isAffineTimes (c: int) (sigma: int list) : bool =
        let n = sigma.Length

        sigma
        |> List.pairwise
        |> List.distinctBy (fun (a, b) -> c * (b - a + n) % n)
        |> List.length
        <= 1

    /// The hypothesis that mends Corollary 1.
    let hasNoAffineMultiple (sigma: int list) : bool =
        not ([ 1 .. sigma.Length - 1 ] |> List.exists (fun c -> isAffineTimes c sigma))

    let powerMap (n: int) (alpha: int) : int list =
        List.init n (fun j -> int (Integers.powMod (int64 j) (int64 alpha) (int64 n)))

    /// Theorem 2, with the widest zero correlation zone and the widest gap between the bins that are in use.
    let combWidensZone (set: SequenceSet) : bool =
        let rows, l = [ 0 .. set.Size - 1 ], set.Length

        let isUsed =
            Array.init l (fun k -> rows |> List.exists (fun n -> not (RootSum.isZero (Correlation.bin set n k))))

        let gap =
            [ 1..l ]
            |> List.find (fun v -> Seq.init l id |> Seq.exists (fun k -> isUsed[k] && isUsed[(k + v) % l]))

        [ 1..l ]
        |> List.takeWhile (fun z -> Exact.hasZone z 1 set)
        |> List.tryLast
        |> Option.exists (fun z -> Exact.hasZone z gap set)

    /// Corollary 3, for an optimal ZCZ set.
    let repeatsOptimally (zcz: SequenceSet, times: int) : bool =
        let set, z = Constructions.repeat times zcz, zcz.Length / zcz.Size
        Exact.hasZone z times set && ratio set z times = Rational.One

    /// Theorem 3(1).
    let zoneOfB (b: Subject) : bool =
        let n, k, set = b["N"], b["K"], b.Set
        (set.Length, set.Size) = (n * (k * n + b["P"]), n) && Exact.hasZone n k set

    /// Omega of Theorem 3(2), as printed.
    let nulls (b: Subject) : Set<int> =
        let n, k, p = b["N"], b["K"], b["P"]

        set
            [ for alpha in 0 .. n - 1 do
                  for beta, gamma in List.allPairs [ 0 .. n - 1 ] [ 1 .. k - 1 ] ->
                      (k * n + p) * alpha + k * beta + gamma

                  for beta in 0 .. p - 1 -> k * n + (k * n + p) * alpha + beta ]

    let hasComb (b: Subject) : bool =
        Exact.holds (SpectralNull (nulls b).Contains) b.Set

    /// Eq. 33: off the comb, each bin of the unscaled DFT has the squared magnitude L (K + P/N).
    let hasEvenTeeth (b: Subject) : bool =
        let set, comb = b.Set, nulls b
        let square = bigint (set.Length * (b["K"] * b["N"] + b["P"]) / b["N"])

        List.allPairs [ 0 .. set.Size - 1 ] [ 0 .. set.Length - 1 ]
        |> List.forall (fun (n, k) ->
            comb.Contains k
            || RootSum.squaredMagnitude (Correlation.bin set n k) = Some square)

    /// The condition under which Theorem 3(3) was seen to hold.
    let predictsDistinct (b: Subject) : bool =
        let n, k, p = b["N"], b["K"], b["P"]
        Exact.gcd n ((k * n + p) / Exact.gcd k p) = 1

    /// Whether the peak over the pairs in a zone is exactly p: no cell exceeds it, and the witness ties.
    let peaksAt (p: int) (pairs: Pairs) (zx: int, zy: int) (set: SequenceSet) : bool =
        let region, limit =
            { Region.periodic zx zy with Pairs = pairs }, Surd.ofInteger (bigint p)

        let verdict = Decide.claim set (Peak(region, limit))

        verdict.Ruling = Holds
        && verdict.Witness
           |> Option.exists (fun witness ->
               RootSum.compareMagnitude limit (Correlation.cell set region witness.Cell) = 0)

    /// Theorem 4(1).
    let lowZone (c: Subject) : bool =
        let p, set = c["p"], c.Set

        (set.Length, set.Size, SequenceSet.alphabet set) = (p * (p - 1), p, Some p)
        && peaksAt p All (p - 1, p) set

    /// Theorem 4(2).
    let lowAutoZones (c: Subject) : bool =
        let p, set = c["p"], c.Set
        peaksAt p Auto (p - 1, set.Length) set && peaksAt p Auto (set.Length, p) set

    /// Whether AF(n, n'; 0, 0) has the given magnitude for all n <> n' (eq. 43).
    let originIs (magnitude: int) (c: Subject) : bool =
        let set, rows = c.Set, [ 0 .. c["p"] - 1 ]
        let side = RootSum.compareMagnitude (Surd.ofInteger (bigint magnitude))

        List.allPairs rows rows
        |> List.forall (fun (i, j) -> i = j || side (Exact.cell set (i, j) (0, 0)) = 0)

    /// The condition that Construction C puts on its mapping.
    let isAdmissible (p: int) (pi: int[]) : bool =
        [ 1 .. p - 2 ]
        |> List.forall (fun a -> (set [ for x in 0 .. p - 2 -> (Exact.at pi (x + a) - pi[x] + p) % p ]).Count = p - 1)

    /// Lemma 4.
    let hasDistinctDifferences (p: int, alpha: int) : bool =
        Array.init (p - 1) (fun x -> int (Integers.powMod (int64 alpha) (int64 x) (int64 p)))
        |> isAdmissible p

    /// The square of eq. 8 for Construction C, whose peak is p.
    let squaredTightness (c: Subject) : Rational =
        let p = c["p"]
        Rational(bigint (p * p)) / squaredBound c.Set (p - 1) p

    /// Eq. 48.
    let tightnessFormula (c: Subject) : bool =
        let p = bigint c["p"]
        let factor = Rational.One + Rational(1I, p - 1I)
        squaredTightness c = factor * factor * (Rational.One - Rational(1I, p * (p - 1I)))
