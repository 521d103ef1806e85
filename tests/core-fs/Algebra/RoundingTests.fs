module Sidelobe.Core.Tests.RoundingTests

open System
open FsCheck.FSharp
open Xunit
open Sidelobe.Core.Algebra
open Sidelobe.Core.Tests.Draw

[<Theory>]
[<InlineData(1234567895.0, 1234567900.0)>]
[<InlineData(1234567885.0, 1234567880.0)>]
[<InlineData(999999999.5, 1e9)>]
[<InlineData(0.99999999949, 0.999999999)>]
[<InlineData(0.9999999996, 1.0)>]
[<InlineData(-2.00000000499, -2.0)>]
[<InlineData(1.23456789123e-300, 1.23456789e-300)>]
[<InlineData(9.87654321987e+200, 9.87654322e+200)>]
[<InlineData(0.0, 0.0)>]
let ``Nine digits, with half-way cases to even`` (x: float) (rounded: float) =
    Assert.Equal(rounded, Rounding.nineDigits x)

[<Seeded(MaxTest = 3000)>]
let ``Rounding in doubles agrees with exact rounding beside every boundary`` () =
    let digits =
        Gen.oneof
            [ between 100000000 999999999
              Gen.elements [ 100000000; 999999999; 999999998 ] ]

    forAll (Gen.zip3 digits (between -30 30) (between -3 3)) (fun (d, exponent, side) ->
        let x = (float d + 0.5 + float (pown side 5) * 1e-7) * 10.0 ** float exponent
        Rounding.nineDigits x = NineDigits.toFloat (NineDigits.ofFloat x))

[<Fact>]
let ``An interval rounds only when all of it does`` () =
    Assert.Equal(Some 1.0, Rounding.within 0.9999999996 1.000000004)
    Assert.Equal(Some 0.0, Rounding.within 0.0 0.0)

    sweep
        [ 0.9999999994, 1.0
          1.0, 1.000000006
          0.0, 1e-300
          -1e-20, 1e-20
          1.0, infinity
          nan, 1.0
          2.0, 1.0 ]
        (fun (low, high) -> (Rounding.within low high).IsNone)

[<Theory>]
[<InlineData(15.5884573, "15.5884574")>]
[<InlineData(5.0, "5.00000001")>]
[<InlineData(9.99999999, "10")>]
[<InlineData(0.00123, "0.00123000001")>]
[<InlineData(1234567890000.0, "1234567900000")>]
[<InlineData(1.5e-15, "1.50000001e-15")>]
[<InlineData(2e40, "2.00000001e40")>]
[<InlineData(1.2345678951, "1.2345679")>]
let ``The next decimal above`` (r: float) (text: string) = Assert.Equal(text, Rounding.above r)

[<Fact>]
let ``A surd converts to a double although its parts do not, or cancel`` () =
    let huge = Rational(pown 10I 400)
    let far = { A = Rational.Zero; B = huge; C = Rational(2I) / (huge * huge) }

    let close =
        { A = Rational(-(pown 10I 20))
          B = Rational.One
          C = Rational(pown 10I 40 + 1I) }

    Assert.Equal(sqrt 2.0, Surd.toFloat far, 1e-15)
    Assert.Equal(5e-21, Surd.toFloat close, 1e-35)
    Assert.Equal(Some(Rational(3I, 2I)), Surd.tryRational (Surd.sqrtOf (Rational(9I, 4I))))
    Assert.Equal(None, Surd.tryRational (Surd.sqrtOf (Rational(9I, 8I))))

[<Fact>]
let ``Roots at high precision match integer square roots`` () =
    let re, im = Enclosure.scaled 1000 (RootSum.root 12L 7L)
    Assert.InRange(re + Integers.isqrtBig (3I <<< 1998), -3I, 3I)
    Assert.InRange(im + (1I <<< 999), -2I, 2I)

[<Seeded(MaxTest = 1500)>]
let ``A root in doubles is within its stated error`` () =
    let cases =
        gen {
            let! order = ofBits 62
            let! octant, offset = Gen.zip (between -8 8) (between -2 2)
            let! k = Gen.oneof [ below order; Gen.constant (order / 8L * int64 octant + int64 offset) ]
            return order, k
        }

    forAll cases (fun (order, k) ->
        let re, im = Enclosure.scaled 90 (RootSum.root order k)
        let root = Roots.unit order k

        let off (x: float) (exact: bigint) =
            Math.ScaleB(float (bigint (Math.ScaleB(x, 90)) - exact), -90)

        Double.Hypot(off root.Real re, off root.Imaginary im) <= Roots.Error)

[<Fact>]
let ``The stated error is the derived one, and quarter turns are exact`` () =
    Assert.Equal(Math.ScaleB(6.0, -53), Roots.Error)

    let quarters =
        [ 0L; 3L; 6L; 9L ] |> List.map (Roots.unit 12L >> fun w -> w.Real, w.Imaginary)

    Assert.Equal<_ list>([ 1.0, 0.0; 0.0, 1.0; -1.0, 0.0; 0.0, -1.0 ], quarters)

[<Seeded(MaxTest = 300)>]
let ``The interval of doubles holds the true magnitude`` () =
    forAll (gen.Bind(ofBits 62, rootSum 62)) (fun x ->
        let struct (low, high) = Enclosure.magnitude x
        let re, im = Enclosure.scaled 90 x
        let size = Integers.isqrtBig (re * re + im * im)
        bigint (Math.ScaleB(low, 90)) <= size && size <= bigint (Math.ScaleB(high, 90)))

/// Rounding errors seldom come near their bound, so no sample would notice one that is too small.
[<Fact>]
let ``The radius of a sum in doubles is no less than the derived one`` () =
    let x = RootSum.ofTerms 7L [| 1L; 3L |] [| 600I; -400I |]
    let struct (low, high) = Enclosure.magnitude x
    let struct (_, radius) = Enclosure.estimate x
    let derived = Math.ScaleB(13.0 * 1000.0, -53)
    Assert.InRange(radius, derived, 2.0 * derived)
    Assert.InRange(high - low, 2.0 * derived, 4.0 * derived)
