namespace Sidelobe.Core.Papers

open Sidelobe.Core.Algebra

/// The length, root and offset of the Zadoff-Chu sequence of eq. 8.
type internal Chu = { N: int; U: int; Q: int }

/// The statements of Popovic, each as an exact test of one case. His W_N is w_N^-1.
[<RequireQualifiedAccess>]
module internal PopovicLaws =
    /// The exponent of w_(2N) in x_u(k), for any integer k.
    let private exponent (c: Chu) (k: int) : int =
        int (Integers.mulMod (int64 -c.U * int64 k) (int64 (k + c.N % 2 + 2 * c.Q)) (2L * int64 c.N))

    let private x (c: Chu) (k: int) : RootSum = Exact.root (2 * c.N) (exponent c k)

    /// Eq. 7, term by term.
    let bin (c: Chu) (shift: int) (n: int) : RootSum =
        Exact.roots (2 * c.N) (Seq.init c.N (fun k -> exponent c (k + shift) - 2 * n * k))

    let private inverse (a: int) (n: int) : int =
        int (Integers.powMod (int64 a) -1L (int64 n))

    let private jacobi (a: int) (n: int) : RootSum =
        Exact.integer (Integers.jacobi (int64 a) (int64 n))

    let private sqrtOf (n: int) : RootSum =
        Polar.toRootSum (Polar.sqrtOf (int64 n))

    let private everyBin (c: Chu) (shift: int) (factor: int -> RootSum) : bool =
        let first = bin c 0 0

        Seq.init c.N id
        |> Seq.forall (fun n -> RootSum.equal (bin c shift n) (RootSum.multiply (factor n) first))

    /// Eq. 3, for an odd prime N and q = 0.
    let primeSpectrum (c: Chu) : bool =
        everyBin c 0 (fun n -> Exact.root c.N (n * (n + c.U) % c.N * inverse (2 * c.U) c.N))

    /// Eq. 11; without a shift it is eq. 6.
    let shiftedSpectrum (c: Chu, shift: int) : bool =
        everyBin c shift (fun n -> RootSum.multiply (RootSum.conjugate (x c (inverse c.U c.N * n + shift))) (x c shift))

    /// Eq. 8 is the family's sequence, and is perfect.
    let isPerfect (c: Chu) : bool =
        let set = (Exact.subject "zadoff-chu" [ "N", c.N; "u", c.U; "q", c.Q ] []).Set
        Exact.same (Exact.row set 0) (Array.init c.N (x c)) && Exact.isPerfect set

    /// Eq. 10.
    let addsUp (c: Chu) : bool =
        List.allPairs [ 0 .. c.N - 1 ] [ 0 .. c.N - 1 ]
        |> List.forall (fun (a, b) ->
            RootSum.equal (x c ((a + b) % c.N)) (Exact.product [ x c a; x c b; Exact.root c.N (-c.U * a * b) ]))

    /// exp(j pi (u - 2) / 4), as printed in eq. 12.
    let printedFactor (u: int) : RootSum = Exact.root 8 (u - 2)

    /// (1 - j^u) / sqrt(2), from the proof of eq. 12: for odd u, an eighth root of unity.
    let mendedFactor (u: int) : RootSum =
        let numerator = RootSum.subtract (Exact.integer 1) (Exact.root 4 u)

        Seq.init 8 (Exact.root 8)
        |> Seq.find (RootSum.multiply (sqrtOf 2) >> RootSum.equal numerator)

    /// The right side of eq. 12 for even N.
    let evenForm (factor: int -> RootSum) (c: Chu) : RootSum =
        Exact.product
            [ jacobi (2 * c.N) c.U
              Exact.root (2 * c.N) (c.U * c.Q * c.Q)
              factor c.U
              sqrtOf c.N ]

    let evenSum (factor: int -> RootSum) (c: Chu) : bool =
        RootSum.equal (bin c 0 0) (evenForm factor c)

    /// (1 + j^N) / (1 + j) for odd N: a fourth root of unity.
    let oddFactor (n: int) : RootSum =
        let numerator = Exact.roots 4 [ 0; n ]

        Seq.init 4 (Exact.root 4)
        |> Seq.find (RootSum.multiply (Exact.roots 4 [ 0; 1 ]) >> RootSum.equal numerator)

    /// Eq. 12 for odd N.
    let oddSum (c: Chu) : bool =
        Exact.product
            [ jacobi (c.U * (c.N + 1) / 2) c.N
              x c ((c.N - 1) / 2 - c.Q)
              oddFactor c.N
              sqrtOf c.N ]
        |> RootSum.equal (bin c 0 0)

    let private gauss (m: int) (l: int) : RootSum = Gauss.direct (int64 m) 0L (int64 l)

    /// Eq. 15 for even N, and eq. 20 for odd N.
    let reducesToGauss (c: Chu) : bool =
        let scale, phase, sum =
            if c.N % 2 = 0 then
                2I, Exact.root (2 * c.N) (c.U * c.Q * c.Q), gauss c.U (2 * c.N)
            else
                1I, x c ((c.N - 1) / 2 - c.Q), gauss (c.U * (c.N + 1) / 2) c.N

        RootSum.equal (RootSum.scale scale (bin c 0 0)) (RootSum.multiply phase (RootSum.conjugate sum))

    /// Eq. 16.
    let gaussTable (m: int, l: int) : bool =
        let factors =
            match l % 4 with
            | 1 -> [ jacobi m l ]
            | 3 -> [ jacobi m l; Exact.root 4 1 ]
            | 0 -> [ jacobi l m; Exact.roots 4 [ 0; m ] ]
            | _ -> [ Exact.integer 0 ]

        RootSum.equal (gauss m l) (Exact.product (sqrtOf l :: factors))

    /// Eqs. 13 and 14 against the iteration by reciprocity.
    let jacobiByDefinition (a: int, b: int) : bool =
        let legendre (p: int) =
            if a % p = 0 then 0
            elif List.exists (fun k -> k * k % p = a % p) [ 1 .. p - 1 ] then 1
            else -1

        Integers.factor (int64 b)
        |> List.fold (fun symbol (p, count) -> symbol * pown (legendre (int p)) count) 1
        |> (=) (Integers.jacobi (int64 a) (int64 b))

    /// Half of a table of Legendre symbols gives the rest.
    let legendreMirrors (a: int, p: int) : bool =
        Integers.legendre (int64 a) (int64 p) = pown -1 ((p - 1) / 2) * Integers.legendre (int64 (p - a)) (int64 p)
