module Sidelobe.Core.Tests.SearchCheckTests

open System.Text.Json.Nodes
open System.Threading
open Xunit
open Sidelobe.Core

let private requests =
    Map
        [ "optimum", Searching.counting (Searching.request "length=13" [] [ "aperiodic-isl(L)" ])
          "none", Searching.counting (Searching.request "length=14" [ "aperiodic-peak(L) <= 1" ] [])
          "some", Searching.request "length=4" [ "perfect" ] []
          "pool", Searching.request "size=3" [] [ "odd-peak(L)" ] |> Searching.from "gold n=5"
          "walk", Searching.rounds 1 (Searching.request "length=13 alphabet=3" [] [ "aperiodic-peak(L)" ]) ]

let private records =
    requests
    |> Map.map (fun _ request -> lazy (RecordJson.Write(Searching.run request)))

/// Checks a record after setting the fields of a JSON object. Null removes a field.
let private checkChanged (line: string) (changes: string) : CheckResult =
    let record = JsonNode.Parse(line).AsObject()

    for KeyValue(name, value) in JsonNode.Parse(changes).AsObject() do
        if isNull value then
            record.Remove name |> ignore
        else
            record[name] <- value.DeepClone()

    RecordCheck.Check(RecordJson.Parse(record.ToJsonString()), [])

[<Theory>]
[<InlineData("optimum", """{"value":10}""")>]
[<InlineData("optimum", """{"count":8}""")>]
[<InlineData("optimum", """{"classes":2}""")>]
[<InlineData("optimum", """{"count":null,"optimal":false}""")>]
[<InlineData("optimum", """{"symmetries":["negation"]}""")>]
[<InlineData("optimum", """{"peak":2.0}""")>]
[<InlineData("optimum", """{"length":12}""")>]
[<InlineData("optimum", """{"claim":"least aperiodic-peak(13)"}""")>]
[<InlineData("optimum", """{"set":null}""")>]
[<InlineData("optimum", """{"set":{"alphabet":2,"exponents":[[0,0,0,0,0,0,1,0,0,1,0,1,0]]}}""")>]
[<InlineData("optimum", """{"set":{"alphabet":2,"exponents":[[0,0,1]]}}""")>]
[<InlineData("optimum", """{"recipe":null}""")>]
[<InlineData("none", """{"count":8}""")>]
[<InlineData("none", """{"verdict":"holds"}""")>]
[<InlineData("some", """{"verdict":"refuted","set":null}""")>]
[<InlineData("some", """{"set":{"alphabet":2,"exponents":[[0,0,1,1]]}}""")>]
[<InlineData("some", """{"optimal":true}""")>]
[<InlineData("some", """{"count":8,"classes":1}""")>]
[<InlineData("pool", """{"rows":[0,1,2]}""")>]
[<InlineData("pool", """{"rows":[0,0,99]}""")>]
[<InlineData("walk", """{"value":0.5}""")>]
let ``A forged record of a search differs`` (name: string) (changes: string) =
    Assert.True((checkChanged records[name].Value """{"doubleChecked":true}""").Confirmed)
    Assert.False((checkChanged records[name].Value changes).Agrees)

[<Fact>]
let ``A set that is not optimal cannot be passed off as optimal`` () =
    let poor =
        Searching.run (
            Searching.rounds 1 (Searching.request "length=13" [ "aperiodic-peak(L) == 3" ] [ "aperiodic-isl(L)" ])
        )

    let forged = JsonNode.Parse(RecordJson.Write poor).AsObject()
    let changes = JsonObject()

    for name in [ "set"; "value"; "peak"; "bound" ] do
        changes[name] <- forged[name].DeepClone()

    let result = checkChanged records["optimum"].Value (changes.ToJsonString())
    Assert.Equal((false, "the value is not optimal: there is a set with 12"), (result.Agrees, result.Detail))

[<Fact>]
let ``An optimum that is too dear to prove again is not confirmed`` () =
    let record =
        Searching.run (Searching.rounds 1 (Searching.request "length=50" [] [ "aperiodic-isl(L)" ]))

    record.Search.Optimal <- true
    let result = RecordCheck.Check(record, [], 1.0, CancellationToken.None)
    Assert.Equal((true, false), (result.Agrees, result.Confirmed))
    Assert.Contains("--seconds", result.Detail)

[<Fact>]
let ``A shard that is given up leaves a search undecided, and merging is idempotent`` () =
    let request =
        Searching.counting (Searching.request "length=36" [ "aperiodic-peak(L) <= 3" ] [])

    let work = Work.Open(request, fun _ -> [||])

    let run (plan: string) (shard: int64) =
        work.Run(plan, shard, (fun _ -> readOnlyDict []), CancellationToken.None)

    let stage = Assert.Single((run work.Root.Plan 0L).Stages)

    let lost, found =
        work.Abandon(stage.Plan, 0L, "it was lost").Finding, (run stage.Plan 1L).Finding

    let merged = work.Merge(found, lost)
    Assert.Equal(merged, work.Merge(work.Merge(lost, found), found))

    let record =
        Assert.Single(Assert.Single(work.Conclude(stage.Plan, merged, CancellationToken.None).Answers).Records)

    Assert.Equal(("undecided", "it was lost", false), (record.Verdict, record.Cause, record.Search.Count.HasValue))

    // Without the report of every shard there is no conclusion.
    Assert.Throws<System.InvalidOperationException>(fun () ->
        work.Conclude(stage.Plan, found, CancellationToken.None) |> ignore)
    |> ignore

[<Theory>]
[<InlineData("", "cross-peak(L)", true, "")>]
[<InlineData("", "isl(1)", true, "")>]
[<InlineData("distinct", "", true, "")>]
[<InlineData("perfect", "cross-isl(L)", false, "cross-isl(4) is vacuous: it covers no cell")>]
[<InlineData("cross-zero-zone(2)", "peak(L)", false, "cross-zero-zone(2) is vacuous: it covers no cell")>]
[<InlineData("", "peak(L)", false, "")>]
let ``a search says which of its claims and goals cover no cell`` claim goal (isVacuous: bool) (note: string) =
    let given (text: string) = List.filter ((<>) "") [ text ]
    let record = Searching.run (Searching.request "length=4" (given claim) (given goal))
    Assert.Equal((isVacuous, note), (record.Vacuous, String.concat "; " record.Notes))
    let line = RecordJson.Write record
    Assert.True((checkChanged line "{}").Confirmed)
    let flipped = if isVacuous then """{"vacuous":null}""" else """{"vacuous":true}"""
    Assert.False((checkChanged line flipped).Agrees)

[<Theory>]
[<InlineData("between-zero-zone(2)", "", "a search finds one set; use cross-")>]
[<InlineData("perfect", "between-peak(L)", "a search finds one set; use cross-")>]
[<InlineData("cross-z-complementary(2)", "", "got 2; search with size=2")>]
let ``a refusal suggests no option that search lacks`` (claim: string) (goal: string) (expected: string) =
    let request =
        Searching.request "length=4 size=4" [ claim ] (List.filter ((<>) "") [ goal ])

    request.CodeSize <- 2
    Texts.refuses expected (fun () -> Searching.run request)
