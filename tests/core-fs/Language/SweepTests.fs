module Sidelobe.Core.Tests.SweepTests

open System
open Xunit
open Sidelobe.Core.Language
open Sidelobe.Core.Tests.Texts

let private family =
    Definition.family (
        DefinitionFile.read
            "toy.toml"
            """
            parameters = ["m", "k: 1..m-1 = 1", "j = 0", "pi: permutation(m)", "v: vector(2, m)"]
            require = ["m != 99"]
            length = 1
            value = 1
            """
    )

let private sweep (seed: int64) (words: string) =
    Sweep.parse family seed (List.ofArray (words.Split ' '))

let private listed (seed: int64) (words: string) =
    let found = sweep seed words

    [ for index in 0L .. found.Count - 1L ->
          match found.Item index with
          | Ok arguments -> String.Join("/", arguments.Values |> Seq.map Wording.value)
          | Error _ -> "skipped" ]

[<Theory>]
[<InlineData("m=5,7,1..3", "5 7 1 2 3")>]
[<InlineData("m=4,2..6,3,-1..2", "4 2 3 5 6 -1 0 1")>]
[<InlineData("m=2^3-1", "7")>]
[<InlineData("k=1,2 m=3..4", "1/3 2/3 1/4 2/4")>]
[<InlineData("m=1..4 k=1..m-1", "1/2 1/3 2/3 1/4 2/4 3/4")>]
[<InlineData("m=k+1..3 k=1..3", "1/2 1/3 2/3")>]
[<InlineData("m=2..3 k=1,m-1", "1/2 1/3 2/3")>]
[<InlineData("m=2..4 k=m/2 j=k..2", "1/1/2 2/1/2 skipped 2/2/4")>]
[<InlineData("m=3,99,2 k=all", "1/3 2/3 skipped 1/2")>]
[<InlineData("m=3 pi=all", "3/[0,1,2] 3/[0,2,1] 3/[1,0,2] 3/[1,2,0] 3/[2,0,1] 3/[2,1,0]")>]
[<InlineData("m=2 v=all", "2/[0,0] 2/[0,1] 2/[1,0] 2/[1,1]")>]
[<InlineData("m=3 pi=[1..m-1,0],[0..2],[1,2,0]", "3/[1,2,0] 3/[0,1,2]")>]
[<InlineData("m=1 pi=0..1", "1/[0] 1/[1]")>]
[<InlineData("m=9223372036854775806..9223372036854775807,0", "9223372036854775806 9223372036854775807 0")>]
let ``A sweep lists each combination once, in order`` (words: string) (expected: string) =
    Assert.Equal(expected, String.Join(" ", listed 0L words))

[<Seeded>]
let ``Ranges hold the numbers of their parts, without repeats`` (first: sbyte) (parts: (sbyte * byte) list) =
    let ranges =
        (first, 0uy) :: parts
        |> List.map (fun (start, more) -> int start, int start + int more % 20)

    let text = String.Join(",", ranges |> List.map (fun (a, b) -> $"{a}..{b}"))

    listed 0L $"m={text}" = (ranges
                             |> List.collect (fun (a, b) -> [ a..b ])
                             |> List.distinct
                             |> List.map string)

[<Fact>]
let ``A sample has no repeats, and one as large as the range is the range`` () =
    for m in 2..70 do
        Assert.Equal<string>(List.sort (listed 0L $"m={m} k=all"), List.sort (listed 3L $"m={m} k=random(99)"))

    Assert.Equal(200, listed 0L "m=40 pi=random(200)" |> List.distinct |> List.length)

[<Fact>]
let ``A sample is fixed by its seed, in every release`` () =
    Assert.Equal("235/1000 579/1000 961/1000", String.Join(" ", listed 7L "m=1000 k=random(3)"))
    Assert.NotEqual<string>(listed 7L "m=1000 k=random(3)", listed 8L "m=1000 k=random(3)")

[<Fact>]
let ``Samples are spread evenly over their range`` () =
    let counts =
        [ 1L .. 6000L ]
        |> List.countBy (fun seed -> Sample.item (Sample.key seed "k") 6I 0I)

    Assert.All(counts, fun (_, count) -> Assert.InRange(count, 880, 1120))

[<Fact>]
let ``Any candidate of a large sweep is at hand at once, from any thread`` () =
    let found = sweep 0L "m=2..40000 k=1..m-1"
    Assert.Equal(39999L * 40000L / 2L, found.Count)

    [| 2L..97L..40000L |]
    |> Array.Parallel.iter (fun m ->
        Assert.Equal(Ok(Map [ "m", Scalar m; "k", Scalar(m - 1L) ]), found.Item(m * (m - 1L) / 2L - 1L)))

[<Theory>]
[<InlineData("k=1", "toy needs m")>]
[<InlineData("m=3 M=4", "unknown parameter 'M'; did you mean 'm'?")>]
[<InlineData("m=3 m=4", "m is given twice")>]
[<InlineData("3", "expected name=value, got '3'")>]
[<InlineData("m=", "expected a number")>]
[<InlineData("m=3..", "argument 'm=3..', column 6")>]
[<InlineData("m=3...5", "whole number")>]
[<InlineData("m=1..2..9", "expected the end")>]
[<InlineData("m=9..3", "the range 9..3 is empty")>]
[<InlineData("m=1 k=1..m-1", "is empty")>]
[<InlineData("m=2.5", "m must be a whole number, got 2.5")>]
[<InlineData("m=2^63", "m must fit in 64 bits")>]
[<InlineData("m=[3]", "m takes a number")>]
[<InlineData("m=3 pi=0,2,1", "write 'pi=[1,2]' for one vector")>]
[<InlineData("m=k k=m", "depend on one another")>]
[<InlineData("m=all", "m has no finite range")>]
[<InlineData("m=5 k=random(0)", "must be 1 or more")>]
[<InlineData("m=20 pi=all", "limit of 1000000000 candidates")>]
[<InlineData("m=-2^63..2^63-1", "limit of 1000000000 candidates")>]
[<InlineData("m=1..10^5 k=1..10^5", "limit of 1000000000 candidates")>]
[<InlineData("m=1..10^7 k=m..m+1", "past the limit of 1000000")>]
let ``A malformed sweep is bad input`` (words: string) (expected: string) =
    refuses expected (fun () -> sweep 0L words)
