module Sidelobe.Core.Tests.Families.PeiTests

open System
open System.Numerics
open Xunit
open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Families
open Sidelobe.Core.Tests

let private draw (random: Random) (n: int) =
    let count = (Integers.divisors (int64 n)).Length
    Pei.signal n (Array.init count (fun _ -> random.Next 4)) (Array.init count (fun _ -> random.Next n))

let private values (signal: PeiSignal) =
    SequenceSet.values (Pei.sequence signal) 0

[<Theory>]
[<InlineData("signs=[1,1,1,0] shifts=[2,1,2,0]", "2 -1 -1 2 -1 5")>]
[<InlineData("signs=[0,1,1,0] shifts=[2,1,2,0]", "0 1 3 4 -3 1")>]
[<InlineData("shifts=[1,0,1,0]", "3 3 0 3 -3 0")>]
let ``the paper's examples come out`` (words: string) (expected: string) =
    let real, _ = SequenceSet.gaussians (Members.set $"integer-perfect N=6 {words}") 0
    Assert.Equal(expected, String.Join(" ", real))

[<Fact>]
let ``the sequence is the DFT of the signal`` () =
    let random = Random 1

    for n in 1..60 do
        let signal = draw random n
        let divisors = Integers.divisors (int64 n)

        let term (k: int) (t: int) =
            let d = Array.IndexOf(divisors, Integers.gcd (int64 t) (int64 n))

            Roots.unit 4L (int64 signal.Turns[d])
            * Roots.unit (int64 n) (int64 ((signal.Shifts[d] - k) * t))

        for k, value in Array.indexed (values signal) do
            Assert.True((Array.init n (term k) |> Array.reduce (+) |> (-) value).Magnitude < 1e-9)

[<Theory>]
[<InlineData("integer-perfect N=1..6 signs=all shifts=random(1)")>]
[<InlineData("gaussian-perfect N=12,30,64 turns=random(3) shifts=random(3)")>]
[<InlineData("integer-perfect N=5040 signs=random(1) shifts=random(1)")>]
let ``own claims hold`` (words: string) = Members.assertHolds words

[<Fact>]
let ``the group operation convolves the sequences, and the inverse undoes it`` () =
    let random = Random 2

    for n in 1..30 do
        let a, b = draw random n, draw random n
        let x, y = values a, values b

        let convolved =
            Array.init n (fun k -> Array.init n (fun t -> x[t] * y[(k - t + n) % n]) |> Array.reduce (+))

        Assert.Equal<Complex>(convolved, values (Pei.multiply a b) |> Array.map (fun z -> z * float n))
        Assert.Equal(a, Pei.multiply (Pei.multiply a b) (Pei.inverse b))

[<Fact>]
let ``padding a signal pads and scales its sequence`` () =
    let random = Random 3

    for n in 1..18 do
        for factor in 1..6 do
            let signal = draw random n

            let padded =
                SequenceSet.values (Constructions.zeroPad factor (Pei.sequence signal)) 0

            Assert.Equal<Complex>(padded |> Array.map (fun z -> z * float factor), values (Pei.pad factor signal))

[<Fact>]
let ``the C# face offers the same group`` () =
    let a = PeiSequence(6, [| 2; 2; 2; 0 |], [| 2; 1; 2; 0 |])
    let row = Array.zeroCreate 12
    a.Pad(2).ToData().ReadIntegers(0, row)
    Assert.Equal("4 0 -2 0 -2 0 4 0 -2 0 10 0", String.Join(" ", row))
    let identity = a.Multiply(a.Inverse())
    Assert.Equal<int>(Array.zeroCreate 8, Array.append (identity.GetTurns()) (identity.GetShifts()))

    let refused =
        Assert.Throws<BadInputException>(fun () -> a.Multiply(a.Pad 2) |> ignore)

    Assert.Contains("of length 6, got 12", refused.Message)
