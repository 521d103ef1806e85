module Sidelobe.Core.Tests.TransformTests

open System
open Xunit
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Kernels
open Sidelobe.Core.Methods
open Sidelobe.Core.Methods.Transforms
open Sidelobe.Core.Tests

let private widths = [ Width.Scalar; Width.Bits128; Width.Bits256; Width.Bits512 ]

/// Any valid layout, with cuts that otherwise only huge problems get.
let private anyLayout (random: Random) (problem: Problem) =
    let layout = Sets.pick random (LayoutChoice.candidates problem.Set problem.Region)

    let upTo (most: int) =
        Sets.pick random [ most; random.Next(1, most + 1) ]

    let blocked =
        if random.Next 2 = 0 then
            layout
        else
            let points = Sets.pick random [ 16; 32; 48; 80 ]
            let window = upTo (min layout.Window (points / 2))
            let block = points - window + 1
            let blocks = (problem.Set.Length - 1) / block + 1
            let terms = layout.Terms / layout.Blocks * blocks

            { layout with
                Points = points
                Window = window
                Block = block
                Blocks = blocks
                Terms = terms }

    let side = upTo layout.Side

    { blocked with
        Side = side
        Halves = side > 1 && Box.isTriangle problem.Region && random.Next 2 = 0
        Batch = upTo layout.Batch
        Chunk = upTo blocked.Terms
        Tile = upTo 4 }

let private agrees (random: Random) (set: SequenceSet) (region: Region) =
    Trials.problemIn random set region
    |> Option.exists (fun problem ->
        let expected = Sets.reference problem

        let other =
            Transform.offerWith (Sets.pick random widths) (anyLayout random problem) problem

        Assert.Equal(expected, Sets.run (List.exactlyOne (Transform.offers problem)))
        Assert.Equal(expected, Sets.run other)
        true)

[<Fact; Trait("Category", "Property")>]
let ``small random sets agree with the definition in every region, layout and width`` () =
    Trials.counted 300 150 (fun random ->
        let set = Sets.exact random (random.Next(1, 5)) (random.Next(1, 9))
        agrees random set (Sets.region random set))

[<Fact; Trait("Category", "Property")>]
let ``longer random sets agree with the definition`` () =
    Trials.counted 100 50 (fun random ->
        let set =
            Sets.exact random (random.Next(1, 7)) (Sets.pick random [ 16; 31; 48; 70 ])

        let region = Sets.region random set

        if random.Next 2 = 0 then
            agrees random set { region with Dopplers = 1 }
        else
            agrees random set { region with Delays = min region.Delays 2; Dopplers = min region.Dopplers 5 })

[<Fact>]
let ``a proof of zeros that is shared out by conjugates agrees with the definition`` () =
    let length = 4001
    let chirp = Array.init length (fun t -> t * (t + 1) / 2)
    let valid = SequenceSet.ofExponents length [| chirp |]

    for set, holds in [ valid, true; Sets.nudge (Random 1) valid, false ] do
        let problem = Sets.problem set (Region.periodic length 1) AllZero
        let layout = (LayoutChoice.choose set problem.Region).Value
        let pass = Transform.offerWith Correlator.native layout problem
        Assert.True(float pass.Shards > LayoutChoice.boxes problem.Region layout)
        Assert.Equal(holds, (Sets.run pass).First.IsNone)
        Assert.Equal(Sets.run (Definition.offer problem), Sets.run pass)

[<Theory>]
[<InlineData(81, 59049, 487)>]
[<InlineData(838, 839, 839)>]
[<InlineData(601, 3000, 40)>]
let ``the boxes of a long pass hold each pair once, about equally, and keep the error bound``
    (size: int)
    (length: int)
    (delays: int)
    =
    let set = SequenceSet.ofExponents 3 (Array.create size (Array.zeroCreate length))
    let region = Region.periodic delays 1

    let chosen, layout =
        (LayoutChoice.choose set region).Value, (BoxCut.choose set region).Value

    let seen = Array2D.zeroCreate<int> size size

    let pairs =
        [ for index in 0L .. Layout.boxes region layout - 1L do
              let box = Layout.box region layout index
              let mutable count = 0

              for i in box.Is.First .. box.Is.Last do
                  for j in max i box.Js.First .. box.Js.Last do
                      seen[i, j] <- seen[i, j] + 1
                      count <- count + 1

              count ]

    Assert.True(Array2D.init size size (fun i j -> if i <= j then 1 else 0) = seen)
    Assert.InRange(pairs.Length, 4, 1000)
    Assert.InRange(float (List.max pairs) / float (List.min pairs), 1.0, 1.2)
    Assert.Equal(chosen, { layout with Side = chosen.Side; Halves = false })
