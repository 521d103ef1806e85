module Sidelobe.Core.Tests.PeiTheoremTests

open FsCheck.FSharp
open Xunit
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Families
open Sidelobe.Core.Papers
open Sidelobe.Core.Tests.Draw

let private signalOf (order: int) (n: int) =
    gen {
        let count = (Exact.divisors n).Length
        let! turns, shifts = Gen.zip (word order count) (word n count)
        return Pei.signal n [| for turn in turns -> turn * 4 / order |] (Array.ofList shifts)
    }

let private signals (order: int) = gen.Bind(between 1 36, signalOf order)

let private pairs = gen.Bind(between 1 18, signalOf 2 >> Gen.two)

let private perfectPairs =
    pairs |> Gen.map (fun (a, b) -> Pei.sequence a, Pei.sequence b)

/// Any roots of unity, all times one cyclotomic integer.
let private constantAmplitude =
    gen {
        let! order, length = Gen.two (between 1 10)
        let! exponents, gain = Gen.zip (word order length) (rootSum 4 3L)
        return [| for e in exponents -> RootSum.multiply gain (Exact.root order e) |]
    }

[<Seeded(MaxTest = 40)>]
let ``Eq 1: modulation shifts the spectrum`` () =
    forAll (Gen.zip constantAmplitude (between -9 9)) PeiLaws.shiftsSpectrum

[<Seeded(MaxTest = 40)>]
let ``Theorem III-1: constant amplitude transforms to zero autocorrelation`` () =
    forAll constantAmplitude PeiLaws.transformIsZac

[<Seeded(MaxTest = 40)>]
let ``Theorem III-2: a gcd-delta signal transforms to a Ramanujan sum`` () =
    forAll (Gen.two (between 1 14)) (fun (d, cofactor) -> PeiLaws.transformIsRamanujan (d * cofactor, d))

[<Seeded>]
let ``Theorem IV-1: the signal has constant amplitude`` () = forAll (signals 4) PeiLaws.isUnimodular

[<Seeded(MaxTest = 40)>]
let ``Theorem IV-2: its transform is a perfect sequence of integers`` () = forAll (signals 2) PeiLaws.isIntegerZac

[<Seeded(MaxTest = 40)>]
let ``Quarter turns give perfect sequences of Gaussian integers`` () =
    forAll (signals 4) PeiLaws.isGaussianZac

[<Seeded(MaxTest = 40)>]
let ``Eq 4, mended: padding multiplies the sequence by M`` () =
    forAll (Gen.zip (signals 4) (between 1 4)) (PeiLaws.pads id)

[<Seeded>]
let ``The signals form a group`` () = forAll pairs PeiLaws.formGroup

[<Seeded(MaxTest = 40)>]
let ``Theorem IV-3: products keep constant amplitude and a rational transform`` () =
    forAll perfectPairs PeiLaws.productStaysRational

[<Seeded(MaxTest = 40)>]
let ``Corollary IV-4: perfect sequences form a group under convolution`` () =
    forAll perfectPairs PeiLaws.convolutionsFormGroup

[<Fact>]
let ``The laws fail without their hypotheses`` () =
    let flat = SequenceSet.ofIntegers [| [| 1L; 1L; 0L |] |]
    Assert.False(PeiLaws.transformIsZac (Exact.row flat 0))
    Assert.False(PeiLaws.isIntegerZac (Pei.signal 2 [| 1; 0 |] [| 0; 0 |]))
    Assert.False(PeiLaws.productStaysRational (flat, flat))
    Assert.False(PeiLaws.convolutionsFormGroup (flat, flat))
