module Sidelobe.Core.Tests.WalkTests

open System
open System.Threading
open Xunit
open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Search

let private energy (row: int[]) : int64 =
    [ 1 .. row.Length - 1 ]
    |> List.sumBy (fun k ->
        pown (int64 (Seq.sum (Seq.init (row.Length - k) (fun t -> 1 - 2 * (row[t] ^^^ row[t + k]))))) 2)

/// The walk offers a row when the energy that it has tracked is low enough. Asking for every improvement shows
/// whether that is the row's true energy.
[<Seeded(MaxTest = 40)>]
let ``The tabu walk tracks the true energy`` (random: Choices) =
    let isSkew = random.Next 2 = 0
    let length = random.Next(13, 140) ||| (if isSkew then 1 else 0)
    let free = Array.init length (fun _ -> random.Next 2)

    let row =
        if isSkew then
            Array.init length (fun t ->
                if 2 * t < length then
                    free[t]
                else
                    free[length - 1 - t] ^^^ ((t - length / 2) &&& 1))
        else
            free

    let offered = ResizeArray<int64>()

    let offer (found: int[]) =
        offered.Add(energy found)
        energy found - 1L

    EnergyTabu(length).Walk(row, isSkew, 300, Dice 1UL, Int64.MaxValue, offer)
    Assert.All(Seq.pairwise offered, fun (before, after) -> Assert.True(after < before))
    Assert.Equal(Seq.last offered, energy row)

[<Seeded(MaxTest = 30)>]
let ``The peak walk's cost of a flip is that of the flipped row`` (random: Choices) =
    let length, sum = random.Next(12, 90), [| ""; "aperiodic-"; "odd-" |][random.Next 3]
    let zone = [| "L"; "L-5"; "[3..7]" |][random.Next 3]

    let judge =
        Searching.judge (Searching.request $"length={length}" [] [ $"{sum}peak({zone})" ])

    let walked, loaded =
        PeakRow(judge.Problem, judge.Gauges[0]), PeakRow(judge.Problem, judge.Gauges[0])

    walked.Aim 1
    loaded.Aim 1
    walked.Load(Array.init length (fun _ -> random.Next 2))

    for _ in 1..10 do
        let t = random.Next length
        let foreseen = walked.Cost t
        walked.Flip t
        loaded.Load walked.Row
        Assert.Equal(loaded.Cost -1, foreseen)
        Assert.Equal((judge.Assess walked.Row).Value.Score, float (walked.Peak * walked.Peak))

[<Seeded(MaxTest = 24)>]
let ``The set walk's screen and its changes are those of the level`` (random: Choices) =
    let length, size, sum =
        random.Next(24, 70), random.Next(1, 5), [| ""; "aperiodic-"; "odd-" |][random.Next 3]

    let isCross = size > 1 && random.Next 2 = 0
    let zone = [| "L"; "L-5"; "[3..7]" |][random.Next 3]

    let request =
        Searching.request
            $"length={length} size={size}"
            []
            [ sum + (if isCross then "cross-" else "") + $"isl({zone})" ]

    request.Power <- "4"

    let judge, candidate =
        Searching.judge request, Array.init (size * length) (fun _ -> random.Next 2)

    let focus, level =
        RowFocus(judge.Problem, judge.Gauges[0], 8.0, 4, candidate),
        fun () -> (judge.Assess candidate).Value.Score / 4096.0

    for _ in 1..4 do
        let row, changes = random.Next size, Array.zeroCreate length
        focus.Enter row

        for _ in 1..3 do
            let t, before = random.Next length, level ()
            Array.Clear changes
            focus.Screen changes |> ignore
            let foreseen = focus.Change t
            candidate[row * length + t] <- 1 - candidate[row * length + t]
            focus.Flipped t
            Assert.Equal(level () - before, foreseen, 1e-4 * before + 1e-3)

            if isCross then
                Assert.Equal(foreseen, changes[t], 1e-4 * before + 1e-2)

[<Theory>]
[<InlineData("length=9 size=2", "isl(L)", 2)>]
[<InlineData("length=12 size=3", "odd-cross-isl(5)", 6)>]
[<InlineData("length=16 size=2", "complementary-isl(L)", 4)>]
let ``The gradient in the phases is that of the level`` (words: string) (goal: string) (power: int) =
    let request = Searching.request (words + " alphabet=64") [] [ goal ]
    request.Power <- string power
    let judge = Searching.judge request

    let surface, candidate =
        PhaseLevel(judge.Problem, judge.Gauges), Walks.random judge.Problem (Dice 5UL)

    let phases = candidate |> Array.map (fun e -> float e / 64.0)

    let gradient, unused =
        Array.zeroCreate phases.Length, Array.zeroCreate phases.Length

    let level = surface.Evaluate(phases, power, 1.0, gradient)
    Assert.Equal((judge.Assess candidate).Value.Score, level, 1e-9 * level)

    for place in 0 .. phases.Length - 1 do
        let moved (by: float) =
            surface.Evaluate(Array.updateAt place (phases[place] + by) phases, power, 1.0, unused)

        Assert.Equal((moved 1e-5 - moved -1e-5) / 2e-5, gradient[place], 1e-5 * level)

/// The first two limits are optima. A random set is far above each of the others.
[<Theory>]
[<InlineData("length=27", "aperiodic-isl(L)", "energy-tabu", 74.0)>]
[<InlineData("length=32", "aperiodic-peak(L)", "peak-tabu", 3.0)>]
[<InlineData("length=100", "aperiodic-isl(L)", "energy-tabu", 1900.0)>]
[<InlineData("length=1023", "aperiodic-peak(L)", "peak-tabu", 28.0)>]
[<InlineData("length=255 size=4", "odd-peak(L)", "set-annealing", 37.0)>]
[<InlineData("length=64 alphabet=4096", "aperiodic-isl(L)", "phase-descent", 160.0)>]
[<InlineData("length=64 alphabet=16", "aperiodic-isl(L)", "phase-descent, annealing", 400.0)>]
[<InlineData("length=16 alphabet=4", "aperiodic-isl(L)", "annealing", 44.0)>]
let ``A few rounds find a good set, the same on any number of threads``
    (words: string)
    (goal: string)
    (method: string)
    (most: float)
    =
    let request = Searching.rounds 5 (Searching.request words [] [ goal ])

    let on (threads: int) =
        Seq.exactlyOne (Verifier.Run(request, [], threads, CancellationToken.None))

    let record = on 1
    Assert.Equal((method, 5, false), (record.Method, record.Search.Rounds.Value, record.Search.Optimal.Value))
    Assert.InRange(float record.Search.Value, 1.0, most)
    Assert.Equal(Requests.line record, Requests.line (on 3))

[<Fact>]
let ``The seed and rounds of a timed search give its set again`` () =
    let request = Searching.request "length=70" [] [ "aperiodic-isl(L)" ]
    request.Seed <- 7L
    request.Seconds <- "0.1"
    let timed = (Searching.run request).Search
    request.Seconds <- null
    let again = (Searching.run (Searching.rounds timed.Rounds.Value request)).Search
    Assert.Equal((7L, timed.RowText 0), (timed.Seed.Value, again.RowText 0))

[<Fact>]
let ``A search never ends worse than its start`` () =
    let request = Searching.rounds 1 (Searching.request "length=127" [] [ "peak(L)" ])
    request.Start <- Subject("m-sequence", "n=7")
    Assert.Equal("1", (Searching.run request).Search.Value)

[<Fact>]
let ``Legs that share out a start are carried on together, and otherwise the lowest is`` () =
    let ending (cost: float option) (last: int list) =
        { Cost = cost; Last = Array.ofList last }

    let carry (ends: LegEnd list) =
        (Walks.carry (Some [| 0; 0; 1 |]) ends).Value

    Assert.Equal<int[]>([| 1; 0; 0 |], carry [ ending None [ 1; 0; 1 ]; ending None [ 0; 0; 0 ] ])
    Assert.Equal<int[]>([| 0; 1; 1 |], carry [ ending (Some 2.0) [ 1; 0; 1 ]; ending (Some 1.0) [ 0; 1; 1 ] ])
