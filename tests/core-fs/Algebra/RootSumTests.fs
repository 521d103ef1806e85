module Sidelobe.Core.Tests.RootSumTests

open System
open FsCheck.FSharp
open Xunit
open Sidelobe.Core.Algebra
open Sidelobe.Core.Tests.Draw

let private one = RootSum.ofInteger 1I

let private surd (a: int) (b: int) (c: int) (d: int) =
    { A = Rational(bigint a, bigint d)
      B = Rational(bigint b, bigint d)
      C = Rational(bigint c) }

let private polygon (p: int64) =
    RootSum.ofExponents p [| 0L .. p - 1L |]

/// (1 - w)^k, whose magnitude is (2 sin(pi/order))^k.
let private tiny (order: int64) (k: int) =
    RootSum.power k (RootSum.subtract one (RootSum.root order 1L))

/// The product of the first fifteen primes.
let private primorial = 614889782588491410L

let private orders =
    Gen.oneof
        [ ofBits 7
          ofBits 62
          Gen.elements [ 30L; 210L; 720720L; primorial; 1L <<< 62 ] ]

[<Fact>]
let ``Every small sum is zero exactly when the cyclotomic polynomial divides it`` () =
    for order, radix in [ 1, 3; 2, 3; 4, 3; 6, 3; 8, 3; 9, 2; 10, 2; 12, 2 ] do
        sweep (Seq.init (pown radix order) id) (fun number ->
            let x =
                RootSum.ofCounts (Array.init order (fun e -> int64 (number / pown radix e % radix)))

            RootSum.isZero x = Array.forall ((=) 0I) (RootSum.coordinates (int64 order) x))

let private vanishing (order: int64) =
    Integers.primesOf order
    |> List.filter (fun p -> p < 50L)
    |> List.map (fun p -> rootSum 62 order |> Gen.map (RootSum.multiply (polygon p)))
    |> Gen.sequenceToList
    |> Gen.map RootSum.sum

[<Seeded(MaxTest = 200)>]
let ``Sums of polygons vanish in any order, and hide nothing that is added to them`` () =
    let cases =
        gen {
            let! order = orders
            let! zero = vanishing order
            let! k = below order
            return RootSum.scale (1I <<< int (k % 3L) * 70) zero, RootSum.root order k
        }

    forAll cases (fun (zero, root) ->
        let x = RootSum.add zero root

        RootSum.isZero zero
        && RootSum.magnitude zero = 0.0
        && not (RootSum.isZero x)
        && RootSum.equal (Vanishing.shorten x) root)

[<Seeded(MaxTest = 300)>]
let ``The sparse zero test agrees with division when polygons overlap`` () =
    let cases =
        gen {
            let! order = Gen.elements [ 420L; 630L; 1155L ]
            let! primes = Gen.listOfLength 3 (Gen.elements (Integers.primesOf order))
            let! shifts = Gen.listOfLength 3 (Gen.elements [ 0L; 1L; order / 3L; order / 5L; order / 7L ])
            let! dropped = between 0 30

            let x =
                List.map2 (fun p k -> RootSum.multiply (polygon p) (RootSum.root order k)) primes shifts
                |> RootSum.sum

            let exponents, counts =
                RootSum.terms x
                |> Array.mapi (fun k (e, c) -> e, (if k = dropped then c - 1I else c))
                |> Array.unzip

            return RootSum.ofTerms x.Order exponents counts
        }

    forAll cases (fun x -> RootSum.isZero x = Array.forall ((=) 0I) (RootSum.coordinates x.Order x))

let private ringLaws (x: RootSum, y: RootSum, z: RootSum) =
    let bar = RootSum.conjugate

    RootSum.equal (x * (y + z)) (RootSum.add (RootSum.multiply y x) (x * z))
    && RootSum.equal ((x * y) * z) (x * (y * z))
    && RootSum.equal (bar (x * y)) (bar x * bar y)
    && RootSum.equal (bar x) (RootSum.galois -1L x)
    && RootSum.equal (x - y) (x + RootSum.negate y)
    && RootSum.isZero (-x + x)

[<Seeded>]
let ``Cyclotomic integers form a commutative ring, with conjugation as an automorphism`` () =
    forAll (gen.Bind(orders, rootSum 62 >> Gen.three)) ringLaws

[<Fact>]
let ``The ring laws hold for every 1 + w of an order up to 6`` () =
    let all =
        [ for order in 1L .. 6L do
              for k in 0L .. order - 1L -> one + RootSum.root order k ]

    sweep (List.allPairs all (List.allPairs all all)) (fun (x, (y, z)) -> ringLaws (x, y, z))

[<Seeded(MaxTest = 60)>]
let ``Convolution by transforms agrees with the schoolbook for any size of entry`` () =
    let cases =
        gen {
            let! length = Gen.oneof [ between 1 40; Gen.elements [ 1; 2; 32 ] ]
            let! power = between 1 4

            let entry =
                Gen.zip (ofBits 62) (Gen.elements [ 1I; -1I; 0I ])
                |> Gen.map (fun (x, sign) -> sign * pown (bigint x) power)

            return! Gen.two (Gen.arrayOfLength length entry)
        }

    forAll cases (fun (a, b) ->
        let n = a.Length
        Convolution.cyclic a b = Array.init n (fun k -> Seq.init n (fun i -> a[i] * b[(k - i + n) % n]) |> Seq.sum))

[<Fact>]
let ``Tiny magnitudes are rounded correctly and are never zero`` () =
    for order, k in [ 2000L, 6; 1000003L, 20; 1L <<< 60, 5; primorial, 12 ] do
        Assert.Equal(Rounding.nineDigits (pown (2.0 * sin (Math.PI / float order)) k), RootSum.magnitude (tiny order k))

    Assert.Equal(Double.Epsilon, RootSum.magnitude (tiny (1L <<< 60) 30))
    Assert.Equal(1, RootSum.compareMagnitude (Surd.ofInteger 0I) (tiny (1L <<< 60) 30))

[<Fact>]
let ``Half-way magnitudes go to even, and the least nudge decides them`` () =
    let turned (value: bigint) =
        RootSum.add (RootSum.scale value (RootSum.root 7L 3L)) (polygon 5L)

    let nudge =
        RootSum.multiply (tiny 1000003L 10) (RootSum.conjugate (tiny 1000003L 10))

    Assert.Equal(1234567900.0, RootSum.magnitude (turned 1234567895I))
    Assert.Equal(1234567880.0, RootSum.magnitude (turned 1234567885I))
    Assert.Equal(1e10, RootSum.magnitude (turned 9999999995I))
    Assert.Equal(1.23456788e59, RootSum.magnitude (turned (1234567885I * pown 10I 50)))
    Assert.Equal(1234567890.0, RootSum.magnitude (RootSum.add (RootSum.ofInteger 1234567885I) nudge))
    Assert.Equal(1234567890.0, RootSum.magnitude (RootSum.subtract (RootSum.ofInteger 1234567895I) nudge))

[<Fact>]
let ``Ties with a surd are exact, and its conjugate is no tie`` () =
    let golden, small =
        RootSum.ofExponents 5L [| 0L; 1L |], RootSum.ofExponents 5L [| 0L; 2L |]

    Assert.Equal(0, RootSum.compareMagnitude (surd 1 1 5 2) golden)
    Assert.Equal(0, RootSum.compareMagnitude (surd -1 1 5 2) small)
    Assert.Equal(-1, RootSum.compareMagnitude (surd 1 1 5 2) small)
    Assert.Equal(0, RootSum.compareMagnitude (surd 0 1 7 1) (Gauss.direct 1L 0L 7L))
    Assert.Equal(0, RootSum.compareMagnitude (surd 1 2 9 1) (RootSum.scale 7I (RootSum.root 9L 1L)))
    Assert.Equal(1, RootSum.compareMagnitude (surd 264 0 0 100) (Gauss.direct 1L 0L 7L))
    Assert.Equal(0, RootSum.compareMagnitude (surd 0 0 0 1) (polygon 6L))
    Assert.Equal(1, RootSum.compareMagnitude (surd 1 -1 2 1) (polygon 6L))

[<Fact>]
let ``A conjugate of the limit that doubles cannot tell from it is still no tie`` () =
    let large = pown 10I 30

    let limit (b: int) =
        { surd 0 b 2 1 with A = Rational large }

    let x = RootSum.add (RootSum.ofInteger large) (RootSum.ofExponents 8L [| 1L; 7L |])
    Assert.Equal<int>([ 1; 0; -1 ], [ for b in [ -1; 1; 2 ] -> RootSum.compareMagnitude (limit b) x ])
    Assert.Equal(-1, RootSum.compareMagnitude (limit 1) (RootSum.galois 3L x))

[<Seeded>]
let ``Limits a hair to either side of a magnitude are told apart`` () =
    forAll (Gen.zip (prime 3 60) (between 10 200)) (fun (p, digits) ->
        let side (step: bigint) =
            RootSum.compareMagnitude
                { surd 0 1 p 1 with A = Rational(step, pown 10I digits) }
                (Gauss.direct 2L 1L (int64 p))

        List.map side [ -1I; 0I; 1I ] = [ 1; 0; -1 ])

[<Fact>]
let ``A long sum ties although a root of huge order turns it and a polygon pads it`` () =
    let order = 20011L * (1L <<< 40)

    let x =
        RootSum.multiply (Gauss.direct 3L 0L 20011L) (RootSum.root order 12345L)
        |> RootSum.add (polygon 2L)

    Assert.Equal(0, RootSum.compareMagnitude (surd 0 1 20011 1) x)
    Assert.Equal(Some 20011I, RootSum.squaredMagnitude x)

[<Seeded(MaxTest = 200)>]
let ``The squared magnitude is an integer exactly when x conj(x) is`` () =
    forAll (gen.Bind(Gen.zip (Gen.elements [ 1; 62 ]) (ofBits 4), fun (bits, order) -> rootSum bits order)) (fun x ->
        RootSum.squaredMagnitude x = RootSum.tryInteger (RootSum.multiply x (RootSum.conjugate x)))

[<Fact>]
let ``A near tie in a sum too sparse to square is settled by precision`` () =
    let x = RootSum.ofExponents (1L <<< 60) [| 1L .. 10000L |]
    Assert.Equal(-1, RootSum.compareMagnitude (Surd.ofInteger 10000I) x)
    Assert.Equal(None, RootSum.squaredMagnitude x)

[<Fact>]
let ``Two magnitudes are compared exactly`` () =
    let x = Gauss.direct 1L 0L 7L
    let near = RootSum.multiply x (RootSum.add one (tiny (1L <<< 40) 4))
    let pairs = [ x, Gauss.direct 3L 1L 7L; x, near; near, x; one, x ]
    Assert.Equal<int>([ 0; -1; 1; -1 ], [ for a, b in pairs -> RootSum.compareMagnitudes a b ])

[<Fact>]
let ``The value in doubles survives cancellation`` () =
    let value =
        RootSum.toComplex (tiny (1L <<< 50) 3) / pown (Math.Tau / float (1L <<< 50)) 3

    Assert.InRange((value - Numerics.Complex.ImaginaryOne).Magnitude, 0.0, 1e-12)

[<Seeded>]
let ``The norm and the trace are the product and the sum of the conjugates`` () =
    forAll (gen.Bind(between 1 36, fun n -> rootSum 8 (int64 n) |> Gen.map (fun x -> int64 n, x))) (fun (n, x) ->
        let conjugates =
            [ for k in 1L .. n do
                  if Integers.gcd k n = 1L then
                      RootSum.galois k x ]

        RootSum.tryInteger (List.reduce RootSum.multiply conjugates) = Some(RootSum.norm n x)
        && RootSum.tryInteger (RootSum.sum conjugates) = Some(RootSum.trace n x))

[<Fact>]
let ``Cyclotomic polynomials have their known coefficients`` () =
    Assert.Equal<bigint>([ -1I; 1I ], RootSum.cyclotomicPolynomial 1L)
    Assert.Equal<bigint>([ 1I; 0I; -1I; 0I; 1I ], RootSum.cyclotomicPolynomial 12L)
    Assert.Equal(-2I, (RootSum.cyclotomicPolynomial 105L)[7])

[<Fact>]
let ``Readable forms`` () =
    let forms =
        [ polygon 7L, Some "0"
          RootSum.ofExponents 5L [| 1L .. 4L |], Some "-1"
          RootSum.ofCounts [| 0L; 3L; -3L |], Some "3 sqrt(3) i"
          RootSum.ofCounts [| 3L; -4L; 0L; 0L |], Some "3 - 4 i"
          RootSum.ofExponents 8L [| 0L; 3L; 5L |], Some "1 - sqrt(2)"
          RootSum.ofExponents 5L [| 1L; 4L |], Some "-1/2 + 1/2 sqrt(5)"
          RootSum.scale 5I (RootSum.root 7L 2L), Some "5 w_7^2"
          Gauss.direct 1L 1L 7L, Some "sqrt(7) w_28^27"
          RootSum.ofExponents 7L [| 0L; 2L |], Some "1 + w_7^2"
          RootSum.root (1L <<< 62) 3L, Some "w_4611686018427387904^3"
          RootSum.ofExponents 101L [| 0L; 1L; 5L; 17L; 40L |], None ]

    Assert.Equal<string option>(List.map snd forms, List.map (fst >> RootSum.describe) forms)

[<Fact>]
let ``Bad sums are refused by name`` () =
    refuses "denominator must be other than 0, got 0." (fun () -> Rational(1I, 0I))
    refuses "value must be 0 or more, got -2." (fun () -> Surd.sqrtOf (Rational(-2I)))
    refuses "order must be from 1 to 2^62, got 0." (fun () -> RootSum.root 0L 1L)
    refuses "coefficients must have 1 entries, got 0." (fun () -> RootSum.ofTerms 3L [| 1L |] [||])
    refuses "k must be coprime to the order 6, got 2." (fun () -> RootSum.galois 2L (RootSum.root 6L 1L))
    refuses "order must be a multiple of the sum's order 3, got 4." (fun () -> RootSum.norm 4L (RootSum.root 3L 1L))
