module Sidelobe.Core.Tests.SpectrumTests

open System
open Xunit
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods
open Sidelobe.Core.Families

let private place (verdict: Verdict) =
    verdict.Witness
    |> Option.map (fun witness -> witness.Cell.Doppler, witness.Cell.I)

let private bins (set: SequenceSet) =
    List.allPairs [ 0 .. set.Length - 1 ] [ 0 .. set.Size - 1 ]

[<Seeded(MaxTest = 600)>]
let ``Spectral nulls agree with one sum for each bin`` (random: Choices) =
    let set =
        match random.Next 3 with
        | 0 -> Structured.columns random
        | 1 -> Sets.polyphase random (random.Next(2, 7)) 1 (Sets.pick random [ 4; 6; 8; 12 ])
        | _ -> SequenceSet.ofGaussians [| Array.init 4 (fun _ -> random.NextInt64 2L, random.NextInt64 2L) |]

    let isZero (bin, row) =
        RootSum.isZero (Correlation.bin set row bin)
    // The true nulls of row 0, and sometimes one bin more.
    let extra = random.Next(2 * set.Length)
    let claimed = Array.init set.Length (fun bin -> isZero (bin, 0) || bin = extra)

    let expected =
        bins set
        |> List.tryFind (fun (bin, row) -> claimed[bin] && not (isZero (bin, row)))

    Assert.Equal(expected, place (Decide.claim set (SpectralNull(fun bin -> claimed[bin]))))

[<Seeded(MaxTest = 300)>]
let ``A flat spectrum is decided as floating point sees it, with chirps or without`` (random: Choices) =
    let set =
        if random.Next 4 = 0 then
            Structured.zeroZone (random.Next(2, 5)) 1
        else
            Structured.chirps random

    let order = 8L * int64 set.Length

    let value (bin, row) =
        RootSum.toComplex (Correlation.bin set row bin)

    let wrongAt, wrongBy =
        (random.Next(2 * set.Length), random.Next set.Size), Sets.pick random [ 1L; order / 2L ]

    let exponent row bin =
        int64 (round ((value (bin, row)).Phase / (2.0 * Math.PI) * float order))
        + (if (bin, row) = wrongAt then wrongBy else 0L)

    let breaks (bin, row) =
        (value (bin, row) - Roots.unit order (exponent row bin) * sqrt (float set.Length)).Magnitude > 1e-9

    Assert.Equal(List.tryFind breaks (bins set), place (Decide.claim set (FlatSpectrum(order, exponent))))

[<Fact>]
let ``Nulls of approximate rows are numeric, within the stated radius`` () =
    let set error =
        SequenceSet.ofApproximate 1e-6 [| [| 0.3; 0.7; 0.3 + error; 0.7 |] |> Array.map Numerics.Complex.op_Implicit |]

    let odd = SpectralNull(fun bin -> bin % 2 = 1)
    let near, far = Decide.claim (set 1e-6) odd, Decide.claim (set 1e-4) odd
    Assert.True(near.Ruling = Holds && near.Evidence.IsNumeric)
    Assert.Equal(Some(1, 0), place far)

[<Theory>]
[<InlineData(11)>]
[<InlineData(12)>]
[<InlineData(127)>]
[<InlineData(131)>]
let ``Of all phases a bin has one, on both sides of the order that fits machine words`` (n: int) =
    let dft = ZadoffChu.dft n 5 0L 0L

    let set =
        SequenceSet.ofExponents (ZadoffChu.alphabet n) [| Array.init n (ZadoffChu.entry n 5 0) |]

    let value = Correlation.bin set 0 1

    let phases =
        [ 0L .. dft.Order - 1L ]
        |> List.filter (fun e -> Spectrum.isFlatAt set dft.Order e value)

    Assert.Equal<int64>([ dft.Exponent 1 ], phases)
