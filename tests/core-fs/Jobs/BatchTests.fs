module Sidelobe.Core.Tests.BatchTests

open System
open System.Collections.Generic
open System.Security.Cryptography
open System.Text
open System.Threading
open Xunit
open Sidelobe.Core
open Sidelobe.Core.Jobs
open Sidelobe.Core.Tests.Requests
open Sidelobe.Core.Tests.Texts

[<Theory>]
[<InlineData("zadoff-chu N=5..7 u=all q=0..2", "", null)>]
[<InlineData("zadoff-chu N=7 u=1..2 q=0..3", "closed-form-dft;zero-zone(q+1,2);peak(2,L) <= u+5", null)>]
[<InlineData("zadoff-chu N=7 u=1..2 q=1..3", "peak(L,L) <= (if u == 1 then 7 else q)", null)>]
[<InlineData("zadoff-chu N=7 u=1..2 q=1..3", "aperiodic-peak(L) <= 1;spectral-null(k == q)", "q")>]
[<InlineData("laz-c p=3..7", "", null)>]
[<InlineData("ccc p=2 m=[3] perm=all", "", null)>]
let ``A set gets the same records in a sweep as alone`` (subject: string) (claims: string) (mainlobe: string | null) =
    let ask (words: string) =
        let request =
            verify words (List.ofArray (claims.Split(';', StringSplitOptions.RemoveEmptyEntries)))

        request.Mainlobe <- mainlobe
        request

    let swept = records (ask subject)

    let alone =
        swept
        |> List.map (fun r -> String.Join(" ", r.Subject :: [ for p in r.Parameters -> $"{p.Name}={p.Text}" ]))
        |> List.distinct
        |> List.collect (ask >> records)

    Assert.True(swept.Length > 2)
    Assert.Equal<string>(List.map line alone, List.map line swept)

[<Fact>]
let ``Sets of one shape share a claim that names nothing in which they differ`` () =
    let claims =
        valid (resolve [] (verify "zadoff-chu N=7 u=1 q=0..1" [ "peak(N) <= u"; "closed-form-dft" ]))
        |> List.map _.Statements

    Assert.Same(claims[0][0], claims[1][0])
    Assert.NotSame(claims[0][1], claims[1][1])

[<Theory>]
[<InlineData(true, false)>]
[<InlineData(false, false)>]
[<InlineData(true, true)>]
let ``Verdicts that are not kept are counted, and get records only where they are compared`` (refuted: bool) twice =
    let request = verify "zadoff-chu N=5 u=1..4 q=0..249" [ "peak(2,L) <= 3 + u" ]
    request.KeepRefuted <- refuted
    request.KeepHolds <- not refuted
    request.DoubleCheck <- twice
    let content, asked = Func<string, byte[]>(fun _ -> [||]), HashSet<string>()

    let recall (keys: IReadOnlyList<string>) : IReadOnlyDictionary<string, IReadOnlyList<Record>> =
        asked.UnionWith keys
        readOnlyDict []

    // One batch, so that it is looked up in several parts.
    let run (work: IWork) =
        work.Run(Wire.ofPlan (Batches(1000, 1.0)), 0L, recall, CancellationToken.None)

    let lines (isWanted: Record -> bool) (outcome: Outcome) =
        [ for answer in outcome.Answers do
              yield! answer.Records |> Seq.filter isWanted |> Seq.map line ]

    let kept = run (Work.OpenForKept(request, content))
    Assert.Equal((1000, 1000L), (asked.Count, kept.Instances))
    let all = run (Work.Open(request, content))
    Assert.Equal((1000, 0L, 0L), (all.Answers.Count, all.DroppedHolds, all.DroppedRefuted))
    Assert.Equal<string>(lines (fun r -> twice || Work.Keeps(request, r)) all, lines (fun _ -> true) kept)

    let dropped =
        if twice then 0L, 0L
        elif refuted then 750L, 0L
        else 0L, 250L

    Assert.Equal(dropped, (kept.DroppedHolds, kept.DroppedRefuted))

[<Fact>]
let ``The hash of a text is SHA-256, on both sides of the buffer's size`` () =
    for length in [ 0; 1; 340; 341; 342; 5000; 2 ] do
        let text = String('\u20ac', length)
        let wanted = SHA256.HashData(Encoding.UTF8.GetBytes $"{text}{length}:")
        Assert.Equal(Convert.ToHexStringLower wanted, TextHash.Start().Add(text).Add(length).Add(":").Finish 32)
