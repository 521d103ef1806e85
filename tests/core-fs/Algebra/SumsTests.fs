module Sidelobe.Core.Tests.SumsTests

open FsCheck.FSharp
open Xunit
open Sidelobe.Core.Algebra
open Sidelobe.Core.Tests.Draw

[<Fact>]
let ``Ramanujan sums agree with their definition`` () =
    sweep (List.allPairs [ 1L .. 48L ] [ -3L .. 48L ]) (fun (q, n) ->
        RootSum.ofExponents
            q
            [| for k in 1L .. q do
                   if Integers.gcd k q = 1L then
                       k * n |]
        |> exactly (Ramanujan.sum q n))

let private upTo (most: int64) =
    [ for a, b in List.allPairs [ 1L .. most ] [ 1L .. most ] do
          for c in 1L .. most -> a, b, c ]

let private multiplicative (q: int64, start: int64, n: int64) =
    let r = coprimeTo q start
    Ramanujan.sum (q * r) n = Ramanujan.sum q n * Ramanujan.sum r n

[<Seeded>]
let ``Ramanujan sums are multiplicative in the modulus`` () =
    forAll (Gen.three (ofBits 12)) multiplicative

[<Fact>]
let ``Ramanujan sums are multiplicative for all moduli up to 20`` () = sweep (upTo 20L) multiplicative

let private orthogonal (q: int64, r: int64) =
    let period = Integers.lcm q r

    let sum =
        [ 1L .. period ] |> List.sumBy (fun n -> Ramanujan.sum q n * Ramanujan.sum r n)

    sum = (if q = r then period * Integers.totient q else 0L)

[<Seeded>]
let ``Ramanujan sums are orthogonal`` () = forAll (Gen.two (ofBits 6)) orthogonal

[<Fact>]
let ``Ramanujan sums are orthogonal for all moduli up to 20`` () =
    sweep (List.allPairs [ 1L .. 20L ] [ 1L .. 20L ]) orthogonal

let private isClosedForm (a: int64, b: int64, n: int64) =
    RootSum.equal (Polar.toRootSum (Gauss.generalised a b n)) (Gauss.direct a b n)

[<Fact>]
let ``Every generalised Gauss sum up to 24 has its closed form`` () =
    sweep
        [ for n in 1L .. 24L do
              for a, b in List.allPairs [ -1L .. n ] [ -1L .. n ] -> a, b, n ]
        isClosedForm

[<Seeded>]
let ``Larger generalised Gauss sums have their closed form`` () =
    forAll (Gen.zip3 (ofBits 62) (ofBits 62) (ofBits 10)) isClosedForm

[<Fact>]
let ``Chirp sums agree with their definition`` () =
    for n in 1L .. 12L do
        for a, b in List.allPairs [ -n .. n ] [ -n .. n ] do
            if (a * n + b) % 2L = 0L then
                let sum =
                    RootSum.ofExponents (2L * n) [| for k in 0L .. n - 1L -> a * k * k + b * k |]

                Assert.True(RootSum.equal sum (Polar.toRootSum (Gauss.chirp a b n)), $"{a}, {b}, {n}")

    refuses "a n + b must be even, got 3." (fun () -> Gauss.chirp 1L 0L 3L)

let private hasMagnitude (start: int64, n: int64) =
    (Gauss.quadratic (coprimeTo n start) n).Square = bigint n * [| 2I; 1I; 0I; 1I |].[int (n % 4L)]

let private reciprocates (a: int64, half: int64, c: int64) =
    let b = 2L * half + (a &&& c &&& 1L)
    let ac = bigint a * bigint c
    let phase = Polar.create (bigint c) (Rational(ac - bigint b * bigint b, 8I * ac))
    Polar.multiply (Polar.sqrtOf a) (Gauss.chirp a b c) = Polar.multiply phase (Gauss.chirp -c -b a)

[<Seeded>]
let ``The magnitude of a quadratic Gauss sum`` () =
    forAll (Gen.two (ofBits 62)) hasMagnitude

[<Seeded(MaxTest = 500)>]
let ``The reciprocity of Gauss sums`` () =
    forAll (Gen.three (ofBits 60)) reciprocates

[<Fact>]
let ``Magnitude and reciprocity hold for all moduli up to 16`` () =
    sweep (List.allPairs [ 1L .. 16L ] [ 1L .. 16L ]) hasMagnitude
    sweep (upTo 16L) reciprocates

[<Fact>]
let ``A closed form has the value of its sum in doubles`` () =
    let difference =
        Polar.toComplex (Gauss.generalised 3L 5L 77L)
        - RootSum.toComplex (Gauss.direct 3L 5L 77L)

    Assert.InRange(difference.Magnitude, 0.0, 1e-12)

let private signals =
    gen {
        let! order, length = Gen.two (between 1 9)
        return! Gen.arrayOfLength length (rootSum 6 (int64 order))
    }

let private energy (x: RootSum[]) =
    x |> Seq.map (fun v -> RootSum.multiply v (RootSum.conjugate v)) |> RootSum.sum

let private parseval (x: RootSum[]) =
    RootSum.equal (energy (Dft.forward x)) (RootSum.scale (bigint x.Length) (energy x))

[<Seeded>]
let ``Parseval's theorem`` () = forAll signals parseval

[<Fact>]
let ``Parseval's theorem holds for every short signal of zeros and cube roots`` () =
    let letter (e: int) =
        if e = 3 then RootSum.ofInteger 0I else RootSum.root 3L (int64 e)

    sweep (List.collect (Sidelobe.Core.Papers.Exact.words 4) [ 1..5 ]) (Seq.map letter >> Seq.toArray >> parseval)

[<Seeded>]
let ``Fourier inversion`` () =
    forAll signals (fun x ->
        Array.forall2 RootSum.equal (Dft.backward (Dft.forward x)) (Array.map (RootSum.scale (bigint x.Length)) x))

[<Fact>]
let ``The DFT turns clockwise`` () =
    let spectrum = Dft.forward (Array.map RootSum.ofInteger [| 0I; 1I; 0I; 0I |])
    Assert.Equal<string>([ "1"; "-i"; "-1"; "i" ], Array.choose RootSum.describe spectrum)
