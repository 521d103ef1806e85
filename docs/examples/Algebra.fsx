#r "Sidelobe.Core.dll"

open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods

// A ternary m-sequence: the trace of the powers of a primitive element of GF(27).
let field = Field.create 3L 3
let g = Field.primitiveElement field

let row =
    [| for t in 0L .. 25L -> int (Field.trace field (Field.power field g t)) |]

printfn "%O modulo %s" field (Polynomial.toText (Field.modulus field))

// One cell of its ambiguity function, exactly.
let set = SequenceSet.ofExponents 3 [| row |]
let plane = Region.periodic 26 26
let cell = Correlation.cell set plane { I = 0; J = 0; Delay = 1; Doppler = 13 }
printfn "AF(1, 13) = %s" (RootSum.describe cell).Value

// The peak over all delays and Doppler shifts ties with sqrt(27).
let verdict = Decide.claim set (Peak(plane, Surd.sqrtOf (Rational 27I)))
printfn "%A by %A, peak %.9g" verdict.Ruling verdict.Evidence verdict.Peak.Value

// Gauss sums have closed forms at any size.
printfn "%O" (Gauss.quadratic 3L ((1L <<< 61) - 1L))
