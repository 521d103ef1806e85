/// Whole searches against a plain enumeration of every set, decided by the ordinary methods.
module Sidelobe.Core.Tests.EnumerationTests

open System
open System.Threading
open Xunit
open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Methods
open Sidelobe.Core.Jobs
open Sidelobe.Core.Search

let private everyCandidate (problem: SearchProblem) : int[] list =
    let longer (start: int list) =
        [ for choice in 0 .. SearchProblem.branches problem - 1 do
              if not problem.Space.IsPool || start.IsEmpty || choice > start.Head then
                  choice :: start ]

    List.fold (fun starts _ -> List.collect longer starts) [ [] ] [ 1 .. SearchProblem.choices problem ]
    |> List.map (List.rev >> Array.ofList)

/// The zone's cells by the definition: all of them, or those that a level counts.
let private cellsOf (set: SequenceSet) (zone: Zone) (once: bool) : Numerics.Complex list =
    let reader, members, contains =
        ZoneReader(set, zone), Region.members set zone.Region, Zone.contains set zone

    [ for delay in Zone.delays set zone do
          for second in Zone.seconds set zone do
              for pair in 0 .. members * members - 1 do
                  let cell =
                      { I = pair / members
                        J = pair % members
                        Delay = delay.By
                        Doppler = second.By }

                  if contains cell && (not once || delay.IsFirst && second.IsFirst) then
                      RootSum.toComplex (reader.Read cell) ]

let private score (question: SearchQuestion) (set: SequenceSet) : float =
    let sizes =
        question.Goals
        |> List.collect (fun goal -> cellsOf set goal.Zone true)
        |> List.map _.Magnitude

    match question.Problem.Objective with
    | Some(Objective.Level(_, power)) -> sizes |> List.sumBy (fun size -> pown size power)
    | _ -> List.fold max 0.0 sizes

/// A small search. Its limits come from a random set, so that they are tight and often can be met.
let private draw (random: Random) : Request =
    let words, size, isPolyphase, pool =
        Sets.pick
            random
            [ "length=3", 1, true, null
              "length=6", 1, true, null
              "length=7", 1, true, null
              "length=8", 1, true, null
              "length=4 size=2", 2, true, null
              "length=3 size=2", 2, true, null
              "length=2 size=3", 3, true, null
              "length=2 size=4", 4, true, null
              "length=4 alphabet=3", 1, true, null
              "length=3 alphabet=3", 1, true, null
              "length=4 alphabet=4", 1, true, null
              "length=3 alphabet=5", 1, true, null
              "length=3 alphabet=6", 1, true, null
              "length=2 size=2 alphabet=4", 2, true, null
              "length=2 size=2 alphabet=3", 2, true, null
              "length=5 values=[-1,0,1]", 1, false, null
              "length=2 size=2 values=[-2,0,2]", 2, false, null
              "length=4 values=[0,1,3]", 1, false, null
              "length=7 values=[-1,1]", 1, false, null
              "size=3", 3, true, "gold n=3"
              "size=2", 2, true, "zadoff-chu N=7 u=all"
              "size=4", 4, true, "zadoff-chu N=7 u=all" ]

    let codeSize = if size % 2 = 0 && random.Next 2 = 0 then Nullable 2 else Nullable()

    let mainlobe, steps =
        Sets.pick random [ null; null; null; "2"; "2,2" ], Sets.pick random [ 1; 1; 2 ]

    let make (claims: string list) (goals: string list) =
        let request = Searching.request words claims goals
        request.CodeSize <- codeSize
        request.Mainlobe <- mainlobe
        request.DopplerSteps <- steps
        if isNull pool then request else Searching.from pool request

    let name () : string -> string =
        let sum =
            Sets.pick random [ ""; "aperiodic-"; "odd-"; "complementary-"; "periodic-complementary-" ]

        let hamming =
            if isPolyphase && sum <> "odd-" && random.Next 5 = 0 then "hamming-" else ""

        let pairs = if size > 1 then Sets.pick random [ ""; ""; "auto-"; "cross-" ] else ""

        let zone =
            Sets.pick random [ "L"; "L"; "L"; "2"; "[1]"; "[0,L-1]" ]
            + Sets.pick random [ ""; ""; ""; ",2"; ",[1]"; ",9" ]

        fun what -> $"{sum}{hamming}{pairs}{what}({zone})"

    let claim () : string =
        let named = name ()
        let probe = Searching.question (make [] [ named "peak" ])

        let planted =
            SearchProblem.toSet probe.Problem (Sets.pick random (everyCandidate probe.Problem))

        let cells once =
            cellsOf planted probe.Goals.Head.Zone once

        let square (cell: Numerics.Complex) = cell.Magnitude * cell.Magnitude

        let peak, level =
            cells false |> List.map square |> List.fold max 0.0, cells true |> List.sumBy square

        let listed (items: string list) =
            "[" + String.Join(",", List.distinct ("0" :: items)) + "]"

        match random.Next 10 with
        | 0 -> named "zero-zone"
        | 1 ->
            named "values"
            + " in "
            + listed [ for c in cells false -> $"complex({int (round c.Real)},{int (round c.Imaginary)})" ]
        | 2 ->
            named "magnitudes"
            + " in "
            + listed [ for c in cells false -> $"sqrt({int (round (square c))})" ]
        | 3 -> named "isl" + Sets.pick random [ " <= "; " == " ] + string (int (round level))
        | 4 -> named "peak" + $" == sqrt({int (round peak)})"
        | 5 -> Sets.pick random [ "distinct"; "energy == 4"; "spectral-null(k == 0)" ]
        | _ -> named "peak" + $" <= sqrt({max 0 (int (round peak) - random.Next 2)})"

    let what = Sets.pick random [ "peak"; "isl" ]
    let goals = List.init (Sets.pick random [ 0; 1; 1; 2 ]) (fun _ -> name () what)

    let request =
        make (List.init (Sets.pick random [ 0; 1; 1 ] + (if goals.IsEmpty then 1 else 0)) (fun _ -> claim ())) goals

    if what = "isl" && not goals.IsEmpty then
        request.Power <- Sets.pick random [ null; null; "4" ]

    request

/// The least score of the sets that qualify, and how many attain it.
let private enumerate (question: SearchQuestion) : (float * int) option =
    let qualifies (set: SequenceSet) =
        Seq.init set.Size (SequenceSet.values set)
        |> Seq.forall (Array.exists (fun x -> x.Magnitude > 0.0))
        && question.Claims
           |> List.forall (fun claim ->
               (Inquiry.runOn 1 CancellationToken.None (claim.Inquire Effort.proof set)).Ruling = Holds)

    match
        everyCandidate question.Problem
        |> List.map (SearchProblem.toSet question.Problem)
        |> List.filter qualifies
    with
    | [] -> None
    | sets ->
        let scores = List.map (score question) sets
        let least = List.min scores

        Some(
            least,
            scores
            |> List.filter (fun x -> x <= least + 1e-9 * (1.0 + least))
            |> List.length
        )

/// Asserts that the search agrees. Gives whether a walk found the optimum too, if there is a set.
let private agrees (random: Random) : bool option =
    let request = draw random
    let question, line = Searching.question request, RecordCommand.Line request
    let expected = enumerate question

    let orders =
        if question.Pool.IsSome then
            List.fold (*) 1 [ 1 .. SearchProblem.choices question.Problem ]
        else
            1

    let copy () = Request.Parse(request.ToJson())

    let value (record: Record) =
        if isNull record.Search.Value then 0.0 else float record.Search.Value

    for record in [ Searching.run (copy ()); Searching.run (Searching.counting (copy ())) ] do
        Assert.True(
            (if expected.IsSome then "holds" else "refuted") = record.Verdict,
            $"{line}: {record.Verdict} {record.Cause}"
        )

        let check = RecordCheck.Check(RecordJson.Parse(RecordJson.Write record), [])
        Assert.True(check.Confirmed, $"{line}: {check.Detail}")

        for least, _ in Option.toList expected do
            Assert.True(abs (value record - least) <= 1e-8 * least + 1e-9, $"{line}: {value record}, not {least}")

        if record.Search.Count.HasValue then
            let count =
                bigint (orders * (expected |> Option.fold (fun _ (_, count) -> count) 0))

            Assert.True(record.Search.Count.Value = count, $"{line}: {record.Search.Count} sets, not {count}")

    let walked = Searching.run (Searching.rounds 1 (copy ()))

    match expected, walked.Verdict with
    | Some(least, _), "holds" ->
        Assert.True(value walked >= least * (1.0 - 1e-8) - 1e-9, $"{line}: a walk gave {value walked}, below {least}")
        Some(value walked <= least * (1.0 + 1e-8) + 1e-9)
    | _, verdict ->
        Assert.True(("undecided" = verdict), $"{line}: a walk gave {verdict}")
        expected |> Option.map (fun _ -> false)

[<Seeded(MaxTest = 100)>]
let ``A search finds the verdict, the optimum and the count that enumeration does`` (random: Choices) =
    agrees random |> ignore

[<Fact>]
let ``The drawn searches are both met and refuted, and one round of walks mostly finds their optimum`` () =
    let outcomes = [ for seed in 1..40 -> agrees (Random seed) ]

    let share (outcome: bool option) =
        outcomes |> List.filter ((=) outcome) |> List.length

    Assert.InRange(share None, 2, 20)
    Assert.InRange(share (Some false), 0, 2)
