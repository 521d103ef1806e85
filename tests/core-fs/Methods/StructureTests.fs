module Sidelobe.Core.Tests.StructureTests

open System
open Xunit
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods

let private problemOn (random: Random) (set: SequenceSet) =
    Trials.problemIn random set (Sets.periodicRegion random set)

let private agrees (offer: Problem -> Pass option) (make: Random -> SequenceSet) =
    Trials.counted 400 250 (fun random ->
        problemOn random (make random)
        |> Option.exists (fun problem ->
            Assert.True(Trials.settles offer problem)
            true))

/// With one entry changed the method must decline, find the rows unfit, or still be right. The cases that count are
/// those in which the change escaped the rows that it guesses from.
let private notices (least: int) (offer: Problem -> Pass option) (make: Random -> SequenceSet) =
    Trials.counted 400 least (fun random ->
        problemOn random (Sets.nudge random (make random))
        |> Option.exists (fun problem -> Trials.settles offer problem || (offer problem).IsSome))

/// Rows with one third difference, which is not zero, and any first and second differences that close the period.
let private cubics (random: Random) =
    let length = random.Next(2, 17)

    let q =
        Sets.pick random [ length; 2 * length; 6 * length; int (Integers.primesOf (int64 length)).Head ]

    let at (first: int, second: int, third: int) (t: int) =
        (first * t + second * (t * (t - 1) / 2) + third * (t * (t - 1) * (t - 2) / 6)) % q

    let closes (row: int * int * int) =
        List.forall (fun t -> at row (t + length) = at row t) [ 0..2 ]

    let rowsWith (third: int) =
        [ for second in 0 .. q - 1 do
              for first in 0 .. q - 1 do
                  if closes (first, second, third) then
                      first, second, third ]

    let thirds = List.filter (fun third -> third * length % q = 0) [ 1 .. q - 1 ]
    let start = random.Next thirds.Length

    Seq.map rowsWith (thirds[start..] @ thirds)
    |> Seq.tryFind (List.isEmpty >> not)
    |> Option.map (fun rows ->
        Array.init (random.Next(1, 6)) (fun _ -> Array.init length (at (Sets.pick random rows)))
        |> Trials.scrambled random q 5)
    |> Option.defaultValue (SequenceSet.ofExponents 5 [| Array.init 5 (fun t -> t * t * t) |])

/// The width is guessed from four rows, which can by chance share narrower columns than a fifth. That row is left out.
let private guessableColumns (random: Random) =
    let set = Structured.columns random
    let q = (SequenceSet.alphabet set).Value
    let guess = (Structure.sharedColumns q set).Value

    Sets.rows set
    |> Array.filter (Structure.fits q guess)
    |> SequenceSet.ofExponents q

[<Fact; Trait("Category", "Property")>]
let ``Column structure gives the definition's finding`` () = agrees Columns.offer guessableColumns

[<Fact>]
let ``A row with wider columns than the rows that are guessed from makes the pass unfit`` () =
    let alternating = [| 0; 1; 0; 1 |]

    let set =
        SequenceSet.ofExponents 2 [| alternating; alternating; alternating; [| 0; 0; 0; 0 |]; alternating |]

    let pass = Columns.offer (Sets.problem set (Region.periodic 4 1) (PeakOf None))
    Assert.True((Sets.run pass.Value).Unfit)

[<Fact; Trait("Category", "Property")>]
let ``Chirps give the definition's finding`` () = agrees Chirp.offer Structured.chirps

[<Fact; Trait("Category", "Property")>]
let ``Cubic phases give the definition's finding`` () = agrees Cubic.offer cubics

[<Fact; Trait("Category", "Property")>]
let ``Column structure notices one changed entry`` () =
    notices 10 Columns.offer Structured.columns

[<Fact; Trait("Category", "Property")>]
let ``Chirps notice one changed entry`` () =
    notices 50 Chirp.offer Structured.chirps

[<Fact; Trait("Category", "Property")>]
let ``Cubic phases notice one changed entry`` () = notices 50 Cubic.offer cubics

[<Fact; Trait("Category", "Property")>]
let ``Constant modulus gives the definition's finding wherever it is offered`` () =
    Trials.counted 800 8 (fun random ->
        let set = Sets.exact random (random.Next(1, 4)) (random.Next(2, 8))

        Trials.problemIn random set { Sets.region random set with Delays = random.Next(1, 3) }
        |> Option.exists (Trials.settles Unimodular.offer))

[<Fact>]
let ``A long row's own Dopplers at delay 0 cost no sums`` () =
    let verdict =
        Decide.claim (Sets.polyphase (Random 1) 3 1 100003) (Zero(Region.periodic 1 100003))

    Assert.Equal((Holds, Proof, "unimodular"), (verdict.Ruling, verdict.Evidence, verdict.Method))

[<Fact>]
let ``Every entry of a row that no probe reads is checked`` () =
    let set = Structured.zeroZone 11 1

    for t in 0 .. set.Length - 1 do
        let rows = Sets.rows set
        rows[7][t] <- rows[7][t] + 1

        let problem =
            Sets.problem (SequenceSet.ofExponents 11 rows) (Region.periodic 11 1) AllZero

        Assert.True((Sets.run (Columns.offer problem).Value).Unfit)

[<Fact>]
let ``Structure that breaks only at the wrap-around is not used`` () =
    let ramp = SequenceSet.ofExponents 7 [| Array.init 6 id |]
    let problem = Sets.problem ramp (Region.periodic 6 6) (PeakOf None)
    Assert.True((Columns.offer problem).IsNone && (Chirp.offer problem).IsNone)

[<Fact>]
let ``A pass of many shards visits every cell of the columns`` () =
    let random = Random 5
    let shifts = Array.init 24 (fun _ -> random.Next 4)

    let set =
        Array.init 12 (fun _ ->
            let head = Array.init 24 (fun _ -> random.Next 4)
            Array.init 96 (fun t -> head[t % 24] + t / 24 * shifts[t % 24]))
        |> SequenceSet.ofExponents 4

    let problem = Sets.problem set (Region.periodic 96 20) (PeakOf None)
    let pass = (Columns.offer problem).Value
    Assert.True(pass.Shards > 5L)
    Assert.Equal(Sets.run (Definition.offer problem), Sets.run pass)

[<Fact>]
let ``Columns whose sums do not repeat give the same peak as transforms`` () =
    let random = Random 9

    let set =
        Array.init 60 (fun _ ->
            let head = Array.init 100 (fun _ -> random.Next 101)
            Array.init 10100 (fun t -> head[t % 100] + t / 100 * pown (t % 100) 3))
        |> SequenceSet.ofExponents 101

    let problem = Sets.problem set (Region.periodic 10100 1) (PeakOf None)
    Assert.Equal(Sets.run (Transform.offers problem).Head, Sets.run (Columns.offer problem).Value)

[<Fact>]
let ``A peak away from its limit is decided without a proof of ties`` () =
    let set = Sets.polyphase (Random 2) 61 4 3660
    let region = Region.periodic 60 30

    match Decide.inquire { Quick = false; Seed = 0UL } set (Peak(region, Surd.ofInteger 61I)) with
    | Next(step, resume) ->
        Assert.True(4.0 * step.Pass.Seconds < step.Later.Head.Seconds)
        let finding = Sets.run step.Pass

        let after (magnitude: float) =
            match resume { finding with Peak = Some { finding.Peak.Value with Magnitude = magnitude } } with
            | Done verdict -> Some(verdict.Ruling, verdict.Witness.Value.Cell)
            | Next _ -> None

        let cell = (Decide.peak set region).Value.Cell
        Assert.Equal(Some(Refuted, cell), after finding.Peak.Value.Magnitude)
        Assert.Equal(Some(Holds, cell), after 60.999999)
        Assert.Equal(None, after 61.0)
    | Done _ -> Assert.Fail "Expected a pass."

[<Fact>]
let ``A claim goes on to another method when the structure fails in a late row`` () =
    let rows = Sets.rows (Structured.zeroZone 23 1)
    rows[7][100] <- rows[7][100] + 1

    let verdict =
        Decide.claim (SequenceSet.ofExponents 23 rows) (Zero(Region.periodic 23 1))

    Assert.Equal(Refuted, verdict.Ruling)
    Assert.Equal({ I = 0; J = 7; Delay = 0; Doppler = 0 }, verdict.Witness.Value.Cell)
