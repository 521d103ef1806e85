module Sidelobe.Core.Tests.RouteTests

open System
open Xunit
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Methods

let private likelyAndWorst (set: SequenceSet) (goal: Goal) =
    let inquiry = Planner.solve (Sets.problem set (Region.periodic set.Length 1) goal)
    Inquiry.seconds inquiry, Inquiry.worst inquiry |> List.sumBy _.Seconds

[<Fact>]
let ``A proof of ties or zeros that a few cells make unlikely counts only in the worst case`` () =
    let set = Sets.polyphase (Random 1) 1000003 200 1000

    for goal in [ PeakOf(Some(Surd.ofInteger 40I)); AllZero ] do
        let likely, worst = likelyAndWorst set goal
        Assert.True(likely < 1.0 && worst > 100.0 * likely, $"{likely} against {worst}")

[<Fact>]
let ``A proof of ties counts as likely where the cells tie`` () =
    let p = 1009
    let rows = Array.init 60 (fun n -> Array.init p (fun t -> (n + 1) * t * t % p))

    let problem =
        Sets.problem
            (SequenceSet.ofExponents p rows)
            (Region.periodic p 1)
            (PeakOf(Some(Surd.sqrtOf (Rational(bigint p)))))

    let proof = (Transform.offers problem).Head
    let inquiry = Planner.follow problem [ proof ]
    Assert.True(proof.Seconds > 1.0)
    Assert.Equal(2, (Inquiry.forecast inquiry).Length)

[<Fact>]
let ``An analysis proves ties where a structure or a small size allows it`` () =
    let isWorth (set: SequenceSet) =
        TieRule.isWorthProving set (Region.periodic set.Length 1) (bigint set.Length)

    let cubics (size: int) (p: int) =
        SequenceSet.ofExponents p (Array.init size (fun n -> Array.init p (fun t -> (t * t % p + n) * t)))

    Assert.True(isWorth (cubics 200 2003))
    Assert.True(isWorth (Sets.polyphase (Random 1) 101 5 101))
    Assert.False(isWorth (Sets.polyphase (Random 1) 2003 200 2003))

[<Fact>]
let ``Rough magnitudes are those of the definition, and zero exactly where it is`` () =
    Trials.counted 200 100 (fun random ->
        let size, length = random.Next(1, 5), random.Next(2, 12)

        let set =
            if random.Next 3 = 0 then
                Sets.polyphase random 100003 size length
            else
                Sets.exact random size length

        let region = Sets.region random set
        let rough, exact = RoughReader(set, region), CellReader(set, region)
        let cells = Sets.cells set region |> Seq.truncate 20 |> List.ofSeq

        for cell in cells do
            let wanted = RootSum.magnitude (exact.Read cell)
            Assert.InRange(rough.Magnitude cell, wanted * (1.0 - 1e-7), wanted * (1.0 + 1e-7))

        not cells.IsEmpty)

[<Fact>]
let ``The methods that the planner does not ask would not have been chosen`` () =
    Trials.counted 300 150 (fun random ->
        let length = random.Next(2, 40)

        let set =
            if random.Next 2 = 0 then
                Sets.exact random (random.Next(1, 4)) length
            else
                Array.init (random.Next(1, 4)) (fun n -> Array.init length (fun t -> (n + 1) * t * t))
                |> SequenceSet.ofExponents length

        match Trials.problemIn random set (Sets.periodicRegion random set) with
        | None -> false
        | Some problem ->
            for least, method in Planner.methods do
                for pass in Option.toList (Trials.unrivalled method problem) do
                    Assert.True(pass.Seconds >= least, pass.Method)

            let run = Inquiry.run Threading.CancellationToken.None
            Assert.Equal(run (Planner.follow problem (Planner.route problem)), run (Planner.solve problem))
            true)
