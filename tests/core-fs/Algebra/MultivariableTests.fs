module Sidelobe.Core.Tests.MultivariableTests

open FsCheck.FSharp
open Xunit
open Sidelobe.Core.Algebra
open Sidelobe.Core.Tests.Draw

let private functions =
    gen {
        let! radix, modulus = Gen.elements [ 2, 2; 2, 12; 3, 3; 3, 35; 5, 5; 4, 25; 7, 7 ]
        let! variables = between 1 (if radix = 2 then 6 else 3)
        let! values = word modulus (pown radix variables)
        return Array.ofList values, Multivariable.ofTable radix modulus (Array.ofList values)
    }

let private point (f: Multivariable) (t: int) =
    Array.init f.Variables (fun v -> t / pown f.Radix v % f.Radix)

[<Seeded>]
let ``The algebraic normal form has the values of its table`` () =
    forAll functions (fun (values, f) ->
        Multivariable.table f = values
        && Array.init values.Length (point f >> Multivariable.evaluate f) = values)

[<Seeded>]
let ``A restriction keeps the values where the variable has its digit`` () =
    forAll (Gen.zip functions (between 0 100)) (fun ((values, f), choice) ->
        let v, digit = choice % f.Variables, choice / 7 % f.Radix

        let kept =
            [| for t in 0 .. values.Length - 1 do
                   if (point f t)[v] = digit then
                       values[t] |]

        Multivariable.table (Multivariable.restrict v digit f) = kept)

[<Fact>]
let ``A quadratic form has its degree, graph, text and sequence`` () =
    let path =
        Multivariable.ofTerms 2 3 4 [ 2L, [ 1; 0 ]; 6L, [ 1; 2 ]; 4L, [ 0; 1; 2 ] ]

    let f = Multivariable.add path (Multivariable.ofTerms 2 3 4 [ -1L, [ 0 ]; 1L, [] ])
    Assert.Equal(2, Multivariable.degree f)
    Assert.Equal<_ list>([ 0, 1, 2; 1, 2, 2 ], Multivariable.graph f)
    Assert.Equal("2 x0 x1 + 2 x1 x2 + 3 x0 + 1", string f)
    Assert.Equal<int>([ 1; 0; 1; 2; 1; 0; 3; 0 ], Multivariable.table f)
    Assert.Equal(f, Multivariable.ofTable 2 4 (Multivariable.table f))

[<Fact>]
let ``Bad functions are refused by name`` () =
    refuses "The power of variable 0 must be from 1 to 1, got 2." (fun () ->
        Multivariable.ofTerms 2 1 2 [ 1L, [ 0; 0 ] ])

    refuses "The number of values must be a power of 3, got 4." (fun () -> Multivariable.ofTable 3 3 [| 0; 0; 0; 1 |])
    refuses "modulus must be free of primes below 3, got 4." (fun () -> Multivariable.ofTable 3 4 [| 0; 0; 1 |])

let private codewords (code: MonomialCode) =
    let dimension = MonomialCode.dimension code

    Seq.init (pown code.Modulus dimension) (fun number ->
        MonomialCode.encode code (Array.init dimension (fun k -> number / pown code.Modulus k % code.Modulus)))

[<Fact>]
let ``The minimum distance is the least weight of all codewords`` () =
    let shapes =
        [ for p, q in List.allPairs [ 2..5 ] [ 2..6 ] do
              for k in 1..3 do
                  for r in 0..k do
                      if MonomialCode.size (MonomialCode(p, k, q, r)) <= 300I then
                          p, k, q, r ]

    sweep shapes (fun shape ->
        let code = MonomialCode shape
        let weights = codewords code |> Seq.tail |> Seq.map (Array.sumBy sign)
        Seq.min weights = MonomialCode.minimumDistance code)

[<Fact>]
let ``The binary codes are those of Reed and Muller`` () =
    let code = MonomialCode(2, 5, 2, 2)
    Assert.Equal((32, 16, 8), (code.Length, MonomialCode.dimension code, MonomialCode.minimumDistance code))

    Assert.Equal<int[]>(
        [ [| 1; 1; 1; 1 |]; [| 0; 1; 0; 1 |]; [| 0; 0; 1; 1 |] ],
        MonomialCode.generator (MonomialCode(2, 2, 2, 1))
    )

[<Seeded>]
let ``Two words name one coset exactly when they differ by a codeword`` () =
    let code = MonomialCode(3, 2, 4, 1)
    let all = codewords code |> Seq.toArray
    let differences = Gen.oneof [ Gen.elements all; word 4 9 |> Gen.map Array.ofList ]

    forAll (Gen.zip (word 4 9 |> Gen.map Array.ofList) differences) (fun (a, difference) ->
        let b = Array.map2 (fun x y -> (x + y) % 4) a difference
        let isCodeword = Array.contains difference all

        (MonomialCode.coset code a = MonomialCode.coset code b) = isCodeword
        && MonomialCode.contains code difference = isCodeword)
