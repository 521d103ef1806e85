module Sidelobe.Core.Tests.StructureTests

open System
open Xunit
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods

let private problemOn (random: Random) (set: SequenceSet) =
    let region = Sets.periodicRegion random set

    Region.firstCell set region
    |> Option.map (fun _ -> Sets.problem set region (Sets.goal random set region))

let private agrees (offer: Problem -> Pass option) (make: Random -> SequenceSet) (seed: int) =
    let random = Random seed

    for problem in Option.toList (problemOn random (make random)) do
        Assert.Equal(Sets.reference problem, Sets.run (offer problem).Value)

/// With one entry changed the method must decline, find the rows unfit, or still be right.
let private notices (offer: Problem -> Pass option) (make: Random -> SequenceSet) (seed: int) =
    let random = Random seed

    for problem in Option.toList (problemOn random (Sets.nudge random (make random))) do
        for finding in
            offer problem
            |> Option.map Sets.run
            |> Option.filter (_.Unfit >> not)
            |> Option.toList do
            Assert.Equal(Sets.reference problem, finding)

[<Seeded(MaxTest = 400)>]
let ``Column structure gives the definition's finding`` (FsCheck.DoNotSize seed) =
    agrees Columns.offer Structured.columns seed

[<Seeded(MaxTest = 400)>]
let ``Chirps give the definition's finding`` (FsCheck.DoNotSize seed) =
    agrees Chirp.offer Structured.chirps seed

[<Seeded(MaxTest = 400)>]
let ``Column structure notices one changed entry`` (FsCheck.DoNotSize seed) =
    notices Columns.offer Structured.columns seed

[<Seeded(MaxTest = 400)>]
let ``Chirps notice one changed entry`` (FsCheck.DoNotSize seed) =
    notices Chirp.offer Structured.chirps seed

[<Seeded(MaxTest = 400)>]
let ``Constant modulus gives the definition's finding wherever it is offered`` (FsCheck.DoNotSize seed) =
    let random = Random seed
    let set = Sets.exact random (random.Next(1, 4)) (random.Next(2, 8))
    let region = { Sets.region random set with Delays = random.Next(1, 3) }

    if (Region.firstCell set region).IsSome then
        let problem = Sets.problem set region (Sets.goal random set region)

        for pass in Option.toList (Unimodular.offer problem) do
            Assert.Equal(Sets.reference problem, Sets.run pass)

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
