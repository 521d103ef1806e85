module Sidelobe.Core.Tests.TreeTests

open System
open System.Threading
open Xunit
open Sidelobe.Core
open Sidelobe.Core.Search

let private summary (standing: Standing) =
    standing.Best |> Option.map _.Score, standing.Count, standing.Classes

/// The kernel is the one that the problem's shape picks, and it agrees with the general engine.
let private agrees (kernel: string) (request: Request) : unit =
    let judge = Searching.judge (Searching.counting request)
    let tuned, general = Engines.finisher judge, Engines.general judge.Problem
    Assert.Equal(kernel, tuned.Name)
    let search = Engines.overEntries judge >> Engines.exhaust judge >> summary
    Assert.Equal((RecordCommand.Line request, search general), (RecordCommand.Line request, search tuned))

[<Seeded(MaxTest = 60)>]
let ``The kernel for one binary row agrees with the general engine`` (random: Choices) =
    let length = random.Next(6, 17)

    let zone () =
        Sets.pick random [ "L"; "L"; "L-2"; "[2..L-1]"; "[1,2,4,5,L-3..L-1]" ]

    let peak () =
        $"aperiodic-peak({zone ()}) <= {random.Next(1, 4)}"

    let claims, goals =
        match random.Next 5 with
        | 0 -> [ peak (); peak () ], []
        | 1 -> [ $"aperiodic-isl({zone ()}) <= {random.Next(5 * length)}" ], []
        | 2 -> [ peak () ], [ $"aperiodic-isl({zone ()})" ]
        | 3 -> [ $"aperiodic-isl(L) <= {random.Next(8 * length)}" ], [ $"aperiodic-peak({zone ()})" ]
        | _ -> [], [ $"aperiodic-isl({zone ()})" ]

    agrees "row-ends" (Searching.request $"length={length}" claims goals)

[<Theory>]
[<InlineData("row-ends", "length=23", "aperiodic-isl(L) <= 110")>]
[<InlineData("row-ends", "length=25", "aperiodic-peak(L) <= 2")>]
[<InlineData("pair-ends", "length=10 size=2", "complementary")>]
[<InlineData("pair-ends", "length=12 size=2", "complementary")>]
[<InlineData("pair-ends", "length=6 size=2", "complementary-peak(L) <= 2")>]
[<InlineData("pair-ends", "length=8 size=2", "complementary([1,3..L-1])")>]
[<InlineData("pair-table", "length=9 size=2", "complementary(5)")>]
[<InlineData("pair-table", "length=7 size=2", "periodic-complementary-values(L) in [-2]")>]
[<InlineData("pair-table", "length=5 size=2 alphabet=4", "complementary")>]
[<InlineData("pair-table", "length=4 size=2 alphabet=4", "complementary-values([1]) in [complex(1,1)]")>]
[<InlineData("pair-table", "length=5 size=2 values=[-1,0,1]", "complementary")>]
[<InlineData("differences", "length=6 alphabet=7", "hamming-peak(L, 7) <= 1")>]
[<InlineData("differences", "length=5 alphabet=7", "hamming-peak(L, 7) <= 1")>]
[<InlineData("differences", "length=6 alphabet=8", "hamming-peak(L, 8) <= 1")>]
[<InlineData("differences", "length=7 alphabet=7", "hamming-peak(L, 7) <= 1")>]
let ``A kernel agrees with the general engine`` (kernel: string) (words: string) (claim: string) =
    agrees kernel (Searching.request words [ claim ] [])

/// Past length 49 the lanes leave out the shortest delays. Only a part of such a tree can be compared: all that
/// lies under the ends of one good row.
[<Theory; InlineData 53; InlineData 64; InlineData 119>]
let ``The kernel for one binary row agrees under the ends of a long row`` (length: int) =
    let good =
        Searching.run (Searching.rounds 1 (Searching.request $"length={length}" [] [ "aperiodic-isl(L)" ]))

    let row = Sequences.SequenceSet.exponents good.Search.Set.Set 0

    let judge =
        Searching.judge (
            Searching.request $"length={length}" [ $"aperiodic-isl(L) <= 1.2 * {good.Search.Value}" ] []
            |> Searching.counting
        )

    let finisher = Engines.finisher judge

    let keeper () =
        Keeper(judge, None, Some(fun _ -> 1I), infinity, CancellationToken.None)

    let tuned, plain = keeper (), keeper ()
    finisher.Start tuned (Array.copy row)

    let free = finisher.Order[finisher.Top ..]

    for bits in 0 .. (1 <<< free.Length) - 1 do
        free |> Array.iteri (fun k place -> row[place] <- (bits >>> k) &&& 1)

        let signs =
            row |> Array.indexed |> Array.sumBy (fun (t, e) -> UInt128(0UL, uint64 e) <<< t)

        let mutable level, delay = 0, 1

        while delay < length && float level <= judge.Gauges[0].Limit do
            let differing =
                (signs ^^^ (signs >>> delay))
                &&& ((UInt128.One <<< length - delay) - UInt128.One)

            let sum = length - delay - 2 * int (UInt128.PopCount differing)
            level <- level + 2 * sum * sum
            delay <- delay + 1

        if float level <= judge.Gauges[0].Limit then
            plain.Offer row

    Assert.True(plain.Standing.Classes > 0L)
    Assert.Equal(plain.Standing.Classes, tuned.Standing.Classes)

[<Seeded(MaxTest = 25)>]
let ``However a tree is cut and paused, each class is counted once`` (random: Choices) =
    let request =
        Sets.pick
            random
            [ Searching.request "length=12" [ "peak(L) <= 4" ] []
              Searching.request "length=6 alphabet=3" [ "aperiodic-peak(L) <= 2" ] []
              Searching.request "length=22" [ "aperiodic-peak(L) <= 3" ] []
              Searching.request "size=3" [ "odd-peak(L) <= 11" ] []
              |> Searching.from "gold n=5" ]

    let judge = Searching.judge (Searching.counting request)
    let engine = (Engines.exhaustive false judge (Engines.pairTable judge)).Value
    let seconds, pieces = Sets.pick random [ 2e-5; 1e-4; 1e-3 ], random.Next(1, 6)

    let rec count (stretch: Stretch) : bigint =
        let keeper =
            Keeper(judge, None, Some engine.ClassSize, seconds, CancellationToken.None)

        let tree = engine.Open keeper
        let left = Tree.explore tree keeper stretch

        keeper.Standing.Count
        + (Option.toList left |> List.collect (Tree.split tree pieces) |> List.sumBy count)

    let whole = (Engines.exhaust judge engine).Count
    Assert.True(whole > 0I)
    Assert.Equal(whole, count { From = [||]; Until = [| SearchProblem.branches judge.Problem |] })

[<Theory>]
[<InlineData("length=14", "aperiodic-isl(L)", "38", 72, 9)>]
[<InlineData("length=17", "aperiodic-isl(L)", "64", 44, 6)>]
[<InlineData("length=13", "aperiodic-peak(L)", "1", 4, 1)>]
[<InlineData("length=24", "aperiodic-peak(L)", "3", 6864, 858)>]
[<InlineData("length=28", "aperiodic-peak(L)", "2", 16, 2)>]
let ``Known optima are proved and counted``
    (words: string)
    (goal: string)
    (value: string)
    (count: int)
    (classes: int64)
    =
    let search =
        (Searching.run (Searching.counting (Searching.request words [] [ goal ]))).Search

    Assert.Equal(
        (value, true, bigint count, classes),
        (search.Value, search.Optimal.Value, search.Count.Value, search.Classes.Value)
    )

[<Theory>]
[<InlineData("length=20 size=2", "complementary", 1088)>]
[<InlineData("length=6 size=2 alphabet=4", "complementary", 2048)>]
[<InlineData("length=7 size=2 alphabet=4", "complementary", 0)>]
[<InlineData("length=12 size=2", "complementary(10)", 128)>]
[<InlineData("length=12 size=2", "complementary(11)", 0)>]
[<InlineData("length=13 size=2", "periodic-complementary-values(L) in [-2]", 28392)>]
[<InlineData("length=9 alphabet=3", "perfect", 162)>]
[<InlineData("length=8 alphabet=4", "perfect", 128)>]
[<InlineData("length=5 alphabet=5", "perfect", 100)>]
[<InlineData("length=6 alphabet=4", "perfect", 0)>]
[<InlineData("length=12 alphabet=13", "hamming-peak(L, alphabet) <= 1", 624)>]
let ``Known counts are found`` (words: string) (claim: string) (count: int) =
    let record =
        Searching.run (Searching.counting (Searching.request words [ claim ] []))

    Assert.Equal(
        ((if count > 0 then "holds" else "refuted"), bigint count),
        (record.Verdict, record.Search.Count.Value)
    )
