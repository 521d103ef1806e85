module Sidelobe.Core.Tests.EquivalenceTests

open System
open System.Numerics
open Xunit
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods

/// The least cell at which |AF|^2 = E_i E_j, for rows that are both zero or both not.
let private reference (set: SequenceSet) =
    let region = { Region.periodic set.Length 1 with Pairs = Cross }
    let read = CellReader(set, region).Read

    let energy n =
        read { I = n; J = n; Delay = 0; Doppler = 0 }

    Sets.cells set region
    |> List.sortWith Cell.compare
    |> List.tryFind (fun cell ->
        let value, a, b = read cell, energy cell.I, energy cell.J

        RootSum.isZero a = RootSum.isZero b
        && RootSum.equal (RootSum.multiply value (RootSum.conjugate value)) (RootSum.multiply a b))

let private agrees (set: SequenceSet) =
    let verdict, expected = Decide.claim set Distinct, reference set
    Assert.Equal(expected, verdict.Witness |> Option.map _.Cell)
    Assert.Equal(((if expected.IsSome then Refuted else Holds), Proof), (verdict.Ruling, verdict.Evidence))

[<Seeded(MaxTest = 600)>]
let ``Rotations decide equivalence of polyphase rows as the definition does`` (FsCheck.DoNotSize seed) =
    let random = Random seed
    agrees (Sets.polyphase random (random.Next(1, 4)) (random.Next(2, 7)) (random.Next(1, 11)))

[<Seeded(MaxTest = 600)>]
let ``Rotations see through any constant factor on Gaussian rows`` (FsCheck.DoNotSize seed) =
    let random = Random seed
    let length = random.Next(1, 7)

    let small (size: int64) =
        random.NextInt64(-size, size + 1L), random.NextInt64(-size, size + 1L)

    let bases = List.init 3 (fun _ -> Array.init length (fun _ -> small 1L))

    Array.init (random.Next(2, 5)) (fun _ ->
        let row, shift, (c, d) =
            Sets.pick random bases, random.Next length, small (Sets.pick random [ 2L; 1L <<< 60 ])

        Array.init length (fun t -> row[(t + shift) % length])
        |> Array.map (fun (a, b) -> a * c - b * d, a * d + b * c))
    |> SequenceSet.ofGaussians
    |> agrees
