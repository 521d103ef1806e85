module Sidelobe.Core.Tests.TianTheoremTests

open FsCheck.FSharp
open Xunit
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Families
open Sidelobe.Core.Papers
open Sidelobe.Core.Tests.Draw

let private sets (size: int) =
    gen {
        let! q, length = Gen.zip (between 2 6) (between 2 9)
        let! rows = Gen.listOfLength size (word q length)
        return Exact.ofExponents q rows
    }

let private cells =
    gen {
        let! set = sets 2
        let! shift = Gen.two (between (1 - set.Length) (set.Length - 1))
        return set, shift
    }

let private zones =
    gen {
        let! set = gen.Bind(between 2 4, sets)
        let! zx, zy = Gen.two (between 1 set.Length)
        return set, zx, zy
    }

let private isSymmetric set shift =
    RootSum.equal (Exact.cell set (0, 1) shift) (TianLaws.mendedMirror set shift)

[<Seeded>]
let ``The symmetry of the ambiguity function`` () =
    forAll cells (fun (set, shift) -> isSymmetric set shift)

let private shifts (set: SequenceSet) =
    List.allPairs [ 0 .. set.Length - 1 ] [ 0 .. set.Length - 1 ]

let private hasVolume (set: SequenceSet) =
    shifts set
    |> List.map (Exact.cell set (0, 1) >> fun x -> x * RootSum.conjugate x)
    |> RootSum.sum
    |> exactly (pown (int64 set.Length) 3)

[<Seeded(MaxTest = 40)>]
let ``The volume of the ambiguity function is L times the two energies`` () = forAll (sets 2) hasVolume

[<Fact>]
let ``Symmetry and volume hold for every two ternary sequences up to length 3`` () =
    sweep
        [ for words in List.map (Exact.words 3) [ 1..3 ] do
              for a, b in List.allPairs words words -> Exact.ofExponents 3 [ a; b ] ]
        (fun set -> hasVolume set && List.forall (isSymmetric set) (shifts set))

[<Seeded>]
let ``Eq 13, mended: the ambiguity function from the spectra`` () =
    forAll cells (fun (set, (d, v)) ->
        RootSum.scale (bigint set.Length) (Exact.cell set (0, 1) (d, v))
        |> RootSum.equal (TianLaws.spectralSum (fun i -> -(i + v) * d) set v))

[<Seeded>]
let ``Lemma 1: the lower bound on the peak`` () = forAll zones TianLaws.reachesBound

/// Rows of a DFT matrix, with the columns permuted and turned at random.
let private orthogonal (size: int) =
    gen {
        let! columns, phases = Gen.zip (permutation [ 0 .. size - 1 ]) (word (2 * size) size)

        return
            Exact.ofExponents
                (2 * size)
                [ for i in 0 .. size - 1 -> List.map2 (fun c phase -> 2 * i * c + phase) columns phases ]
    }

let private modulated =
    gen {
        let! m, n = Gen.zip (between 1 3) (between 2 9)
        let! set, k = Gen.zip (orthogonal (m * n)) (unitOf n)
        return set, n, k
    }

let private optimal =
    modulated
    |> Gen.map (fun (set, n, _) -> Constructions.zeroAmbiguityZone n 1 set)

[<Seeded(MaxTest = 30)>]
let ``Lemmas 2 and 3: an optimal zone cannot grow in either direction`` () =
    forAll (Gen.zip optimal (between 1 3)) (fun (zcz, times) ->
        let set, z = Constructions.repeat times zcz, zcz.Length / zcz.Size
        TianLaws.zoneFits (set, z + 1, times) && TianLaws.zoneFits (set, z, times + 1))

[<Seeded(MaxTest = 40)>]
let ``Theorem 1: any orthogonal set gives a zero ambiguity zone`` () = forAll modulated TianLaws.modulatedZone

let private constructionA (orders: FsCheck.Gen<int>) =
    gen {
        let! m, n = Gen.zip (between 1 3) orders
        let! k, sigma = Gen.zip (unitOf n) (permutation [ 0 .. n - 1 ])
        return m, k, sigma
    }

[<Seeded(MaxTest = 40)>]
let ``Corollary 1: the zone`` () =
    forAll (constructionA (between 2 14)) (fun (m, k, sigma) -> TianLaws.zoneOfA (TianLaws.zazA m k sigma))

[<Seeded>]
let ``Corollary 1, mended: distinct exactly when no multiple of sigma is affine`` () =
    forAll (constructionA (between 3 9)) (fun (m, k, sigma) ->
        TianLaws.isDistinct (TianLaws.zazA m k sigma) = TianLaws.hasNoAffineMultiple sigma)

[<Seeded(MaxTest = 30)>]
let ``Corollary 2: K = 1 is an optimal ZCZ set`` () =
    forAll (constructionA (between 2 14)) (fun (m, _, sigma) ->
        let set = (TianLaws.zazA m 1 sigma).Set
        Exact.hasZone sigma.Length 1 set && set.Size * sigma.Length = set.Length)

[<Seeded(MaxTest = 8)>]
let ``Theorem 2: a comb spectrum widens a zone in Doppler`` () =
    forAll (Gen.zip optimal (between 1 3)) (fun (zcz, times) ->
        TianLaws.combWidensZone (Constructions.repeat times zcz))

[<Seeded(MaxTest = 30)>]
let ``Corollary 3: repetition keeps a set optimal`` () =
    forAll (Gen.zip optimal (between 1 4)) TianLaws.repeatsOptimally

let private constructionB =
    gen {
        let! n, k = Gen.two (between 2 14)
        let! p = between 1 (k - 1)
        return TianLaws.zazB n k p
    }

[<Seeded(MaxTest = 30)>]
let ``Theorem 3: the zone and the comb`` () =
    forAll constructionB (fun b -> TianLaws.zoneOfB b && TianLaws.hasComb b)

[<Seeded>]
let ``Theorem 3, mended: distinct exactly under the gcd condition`` () =
    forAll constructionB (fun b -> TianLaws.isDistinct b = TianLaws.predictsDistinct b)

let private primitive (most: int) =
    gen {
        let! p = prime 5 most
        let! e = unitOf (p - 1)
        return p, int (Integers.powMod (Integers.primitiveRoot (int64 p)) (int64 e) (int64 p))
    }

[<Seeded(MaxTest = 20)>]
let ``Theorem 4, for p from 5: low zones and distinct sequences`` () =
    forAll (primitive 31) (fun (p, alpha) ->
        let c = TianLaws.lazC p alpha

        TianLaws.lowZone c
        && TianLaws.lowAutoZones c
        && TianLaws.isDistinct c
        && TianLaws.tightnessFormula c)

[<Seeded(MaxTest = 30)>]
let ``Lemma 4: powers of a primitive root have distinct differences`` () =
    forAll (primitive 100) TianLaws.hasDistinctDifferences

[<Fact>]
let ``The laws fail without their hypotheses`` () =
    Assert.False(TianLaws.hasDistinctDifferences (7, 2))
    Assert.False(TianLaws.repeatsOptimally (Exact.ofExponents 2 [ [ 0; 0; 0; 0 ] ], 2))
    Assert.False(TianLaws.peaksAt 6 All (4, 5) (TianLaws.lazC 5 2).Set)
    Assert.False(TianLaws.peaksAt 4 All (4, 5) (TianLaws.lazC 5 2).Set)
