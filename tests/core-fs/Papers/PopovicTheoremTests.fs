module Sidelobe.Core.Tests.PopovicTheoremTests

open FsCheck.FSharp
open Sidelobe.Core.Algebra
open Sidelobe.Core.Families
open Sidelobe.Core.Papers
open Sidelobe.Core.Tests.Draw

let private chus (lengths: FsCheck.Gen<int>) =
    gen {
        let! n = lengths
        let! u, q = Gen.zip (unitOf n) (between -50 50)
        return { N = n; U = u; Q = q }
    }

let private even = between 1 200 |> Gen.map ((*) 2)

[<Seeded(MaxTest = 30)>]
let ``Eq 3: the spectrum at a prime length`` () =
    forAll (chus (prime 3 100)) (fun c -> PopovicLaws.primeSpectrum { c with Q = 0 })

[<Seeded(MaxTest = 40)>]
let ``Eq 8: the sequences are perfect`` () =
    forAll (chus (between 2 300)) PopovicLaws.isPerfect

[<Seeded(MaxTest = 30)>]
let ``Eq 10: the entry at a sum`` () =
    forAll (chus (between 2 40)) PopovicLaws.addsUp

[<Seeded(MaxTest = 40)>]
let ``Eq 11: the spectrum is a resampled conjugate`` () =
    forAll (Gen.zip (chus (between 2 100)) (between 0 100)) PopovicLaws.shiftedSpectrum

[<Seeded>]
let ``Eq 12: the sum at an odd length`` () =
    forAll (chus (Gen.map ((+) 1) even)) PopovicLaws.oddSum

[<Seeded>]
let ``Eq 12, mended: the sum at an even length`` () =
    forAll (chus even) (PopovicLaws.evenSum PopovicLaws.mendedFactor)

[<Seeded>]
let ``Eq 12 as printed fails exactly for u = 5 and 7 modulo 8`` () =
    forAll (chus even) (fun c -> PopovicLaws.evenSum PopovicLaws.printedFactor c = (c.U % 8 < 4))

[<Seeded>]
let ``Eqs 15 and 20: the sum is a Gauss sum`` () =
    forAll (chus (between 2 400)) PopovicLaws.reducesToGauss

[<Seeded>]
let ``Eq 16: the four cases of a Gauss sum`` () =
    forAll (chus (between 2 400)) (fun c -> PopovicLaws.gaussTable (c.U, c.N))

[<Seeded>]
let ``Eqs 11 and 12 give each bin in constant time`` () =
    forAll (Gen.zip (chus (between 2 300)) (Gen.two (between 0 300))) (fun (c, (shift, k)) ->
        let dft = ZadoffChu.dft c.N c.U (int64 c.Q) (int64 shift)

        let bin =
            Polar.multiply (Polar.sqrtOf (int64 c.N)) (Polar.root dft.Order (dft.Exponent(k % c.N)))

        RootSum.equal (Polar.toRootSum bin) (PopovicLaws.bin c shift k))
