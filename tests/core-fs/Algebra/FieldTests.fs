module Sidelobe.Core.Tests.FieldTests

open FsCheck.FSharp
open Xunit
open Sidelobe.Core.Algebra
open Sidelobe.Core.Tests.Draw

let private small =
    [ for p, k in [ 2L, 1; 3L, 1; 2L, 2; 5L, 1; 7L, 1; 2L, 3; 3L, 2; 2L, 4 ] -> Field.create p k ]

/// On both sides of the size of the tables, and at the largest sizes.
let private large =
    [ for p, k in
          [ 2L, 16
            2L, 17
            3L, 10
            3L, 11
            65521L, 1
            65537L, 1
            2L, 61
            2L, 62
            3L, 39
            2147483647L, 2 ] -> Field.create p k
      yield Field.create ((1L <<< 62) - 57L) 1 ]

let private triples =
    gen {
        let! field = Gen.elements large
        let! a, b, c = Gen.three (Gen.frequency [ 4, below field.Size; 1, Gen.elements [ 0L; 1L; field.Size - 1L ] ])
        return field, a, b, c
    }

let private elements (field: Field) = [ 0L .. field.Size - 1L ]

let private smallTriples =
    [ for field in small do
          for a, (b, c) in List.allPairs (elements field) (List.allPairs (elements field) (elements field)) ->
              field, a, b, c ]

let private axioms (field: Field, a, b, c) =
    let plus, times = Field.add field, Field.multiply field

    times a (plus b c) = plus (times b a) (times a c)
    && times (times a b) c = times a (times b c)
    && plus (plus a b) c = plus a (plus c b)
    && plus a (Field.negate field a) = 0L
    && Field.subtract field (plus a b) b = a
    && times a 1L = a
    && (b = 0L || Field.divide field (times a b) b = a)

let private frobenius (field: Field, a, b, _: int64) =
    let phi = Field.frobenius field
    let orbit = List.scan (fun x _ -> phi x) a [ 1 .. field.Degree ]

    phi (Field.add field a b) = Field.add field (phi a) (phi b)
    && List.last orbit = a
    && List.reduce (Field.add field) orbit.Tail = Field.trace field a
    && List.reduce (Field.multiply field) orbit.Tail = Field.norm field a
    && Field.traceTo field 1 a = Field.trace field a

[<Seeded(MaxTest = 300)>]
let ``The field axioms`` () = forAll triples axioms

[<Seeded>]
let ``Frobenius is an automorphism whose orbits give the trace and the norm`` () = forAll triples frobenius

[<Fact>]
let ``The axioms and Frobenius hold throughout the small fields`` () =
    sweep smallTriples (fun case -> axioms case && frobenius case)

[<Seeded(MaxTest = 40)>]
let ``An element is a root of its minimal polynomial, which is irreducible`` () =
    forAll triples (fun (field, a, _, _) ->
        let f = Field.minimalPolynomial field a

        Array.foldBack (fun c value -> Field.add field (Field.multiply field value a) c) f 0L = 0L
        && Polynomial.isIrreducible field.Characteristic f)

[<Seeded(MaxTest = 40)>]
let ``Logarithms invert powers, and give the order`` () =
    let fields =
        large |> List.filter (fun field -> field.Size < (1L <<< 20) || field.Degree = 2)

    forAll (Gen.zip (Gen.elements fields) (ofBits 62)) (fun (field, e) ->
        let a, period = Field.power field (Field.primitiveElement field) e, field.Size - 1L

        Field.log field a = e % period
        && Field.order field a = period / Integers.gcd e period)

/// The values are those of FIPS 197, section 4. There x is not primitive, and x + 1 is.
[<Fact>]
let ``The field of AES has its known products`` () =
    let field = Field.ofPolynomial 2L (Polynomial.ofNumber 2L 0x11BL)
    Assert.Equal(0xC1L, Field.multiply field 0x57L 0x83L)
    Assert.Equal(0xFEL, Field.multiply field 0x57L 0x13L)
    Assert.Equal(3L, Field.primitiveElement field)
    Assert.False(Field.isPrimitive field 2L)

[<Fact>]
let ``Gauss's count of irreducible polynomials, and the count of primitive ones`` () =
    sweep
        [ for p, most in [ 2L, 10; 3L, 6; 5L, 4; 7L, 3; 13L, 2 ] do
              for k in 1..most -> p, k ]
        (fun (p, k) ->
            let necklaces =
                Integers.divisors (int64 k)
                |> Array.sumBy (fun d -> int64 (Integers.moebius d) * pown p (k / int d))

            let primitives = List.ofSeq (Polynomial.primitives p k)

            int64 (Seq.length (Polynomial.irreducibles p k)) = necklaces / int64 k
            && int64 primitives.Length = Polynomial.primitiveCount p k
            && primitives = (Polynomial.irreducibles p k
                             |> Seq.filter (Polynomial.isPrimitive p)
                             |> List.ofSeq))

[<Fact>]
let ``The default modulus is the least primitive polynomial`` () =
    Assert.Equal("x^8 + x^4 + x^3 + x^2 + 1", Polynomial.toText (Field.modulus (Field.create 2L 8)))
    Assert.Equal("x^3 + 2x + 1", Polynomial.toText (Field.modulus (Field.create 3L 3)))
    Assert.Equal(3L, Field.primitiveElement (Field.create 7L 1))

let private inner (field: Field) (f: int64 -> RootSum) (g: int64 -> RootSum) =
    elements field
    |> List.map (fun x -> RootSum.multiply (f x) (RootSum.conjugate (g x)))
    |> RootSum.sum

let private orthogonal (field: Field, a: int64, b: int64) =
    let q, psi, chi =
        field.Size, Characters.additive field, Characters.multiplicative field

    exactly (if a = b then q else 0L) (inner field (psi a) (psi b))
    && exactly (if (a - b) % (q - 1L) = 0L then q - 1L else 0L) (inner field (chi a) (chi b))

/// |G|^2 = q for nontrivial characters, and G(j) G(k) = J(j, k) G(j + k) when their product is nontrivial.
let private sumsAgree (field: Field, j: int64, k: int64) =
    let period, gauss = field.Size - 1L, (fun j -> Characters.gaussSum field j 1L)

    RootSum.equal
        (Characters.gaussSum field j k)
        (inner field (Characters.additive field k) (Characters.multiplicative field -j))
    && RootSum.squaredMagnitude (gauss j) = Some(if j % period = 0L then 1I else bigint field.Size)
    && (j % period = 0L
        || k % period = 0L
        || (j + k) % period = 0L
        || RootSum.equal
            (RootSum.multiply (gauss j) (gauss k))
            (RootSum.multiply (Characters.jacobiSum field j k) (gauss (j + k))))

let private characterPairs =
    gen {
        let! p, k = Gen.elements [ 2L, 6; 3L, 4; 5L, 3; 11L, 2; 61L, 1 ]
        let! a, b = Gen.two (below (pown p k))
        return Field.create p k, a, b
    }

[<Seeded(MaxTest = 40)>]
let ``Characters are orthogonal`` () = forAll characterPairs orthogonal

[<Seeded(MaxTest = 40)>]
let ``Gauss sums of characters have magnitude sqrt(q), and Jacobi sums are their quotients`` () =
    forAll characterPairs sumsAgree

[<Fact>]
let ``The laws of characters hold throughout the small fields`` () =
    sweep
        [ for field, a, b, c in smallTriples do
              if c = 0L then
                  field, a, b ]
        (fun case -> orthogonal case && sumsAgree case)

[<Fact>]
let ``Bad fields and elements are refused by name`` () =
    let field = Field.create 2L 3
    refuses "p must be a prime, got 6." (fun () -> Field.create 6L 2)
    refuses "p^degree must be at most 2^62, got 2^63." (fun () -> Field.create 2L 63)
    refuses "modulus must be irreducible over GF(2), got x^2 + 1." (fun () -> Field.ofPolynomial 2L [| 1L; 0L; 1L |])
    refuses "b must be an element of GF(2^3) from 0 to 7, got 8." (fun () -> Field.multiply field 1L 8L)
    refuses "a must be an element of GF(2^3) from 1 to 7, got 0." (fun () -> Field.inverse field 0L)

    refuses
        "A discrete logarithm needs an order whose primes are at most 2^44, got the prime 2305843009213693951."
        (fun () -> Field.log (Field.create 2L 61) 5L)
