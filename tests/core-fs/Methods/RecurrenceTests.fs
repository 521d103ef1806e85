module Sidelobe.Core.Tests.RecurrenceTests

open System
open Xunit
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods

let private offer = Trials.unrivalled Recurrence.offer

let private word (q: int) (polynomial: int list) (length: int) (start: int list) =
    let row =
        Array.append (Array.ofList start) (Array.zeroCreate (length - start.Length))

    for t in start.Length .. length - 1 do
        let sum =
            List.sum [ for k in 0 .. start.Length - 1 -> polynomial[k] * row[t - start.Length + k] ]

        row[t] <- (q - sum % q) % q

    row

/// An alphabet, a length, and factors of x^length - 1 modulo the alphabet, each with a multiplier of its words.
let private codes =
    [ 2, 31, [ 1, [ 1; 0; 1; 0; 0; 1 ]; 1, [ 1; 0; 1; 1; 1; 1 ] ] // Gold
      2, 15, [ 1, [ 1; 1; 0; 0; 1 ]; 1, [ 1; 1; 1 ]; 1, [ 1; 1; 1; 1; 1 ] ] // three periods
      2, 23, [ 1, [ 1; 0; 1; 0; 1; 1; 1; 0; 0; 0; 1; 1 ] ] // no primitive factor
      2, 14, [ 1, [ 1; 0; 1; 0; 0; 0; 1 ] ] // a repeated factor
      3, 26, [ 1, [ 1; 2; 0; 1 ]; 1, [ 2; 2; 0; 1 ] ]
      4, 15, [ 1, [ 1; 3; 2; 0; 1 ] ] // Family A
      4, 7, [ 1, [ 3; 1; 2; 1 ]; 2, [ 1; 0; 1; 1 ] ] // not a free module
      5, 24, [ 1, [ 2; 1; 1 ]; 1, [ 3; 1 ] ]
      6, 21, [ 3, [ 1; 1; 0; 1 ]; 2, [ 1; 1; 1 ] ] // two primes
      8, 7, [ 1, [ 7; 5; 6; 1 ] ]
      9, 8, [ 1, [ 8; 4; 1 ] ] ]

let private words (random: Random) (size: int) =
    let q, length, factors = Sets.pick random codes

    let row () =
        factors
        |> List.map (fun (times, polynomial) ->
            let start = List.init (polynomial.Length - 1) (fun _ -> random.Next q)

            word q polynomial length start
            |> Array.map ((*) (if random.Next 4 = 0 then 0 else times)))
        |> List.reduce (Array.map2 (+))

    Trials.scrambled random q size (Array.init size (fun _ -> row ()))

let private peakProblem (random: Random) (set: SequenceSet) =
    Trials.problemIn random set { Sets.periodicRegion random set with Dopplers = 1 }
    |> Option.map (fun problem ->
        if problem.Goal.IsAllZero then
            { problem with Goal = PeakOf(Some(Surd.ofInteger 4I)) }
        else
            problem)

let private gold (size: int) =
    let u = word 2 [ 1; 1; 0; 0; 0; 0; 0; 1 ] 127 (List.replicate 7 1)
    Array.init size (fun k -> Array.init 127 (fun t -> u[t] + u[3 * (t + k) % 127]))

let private wholePeak (rows: int[][]) =
    Sets.problem (SequenceSet.ofExponents 2 rows) (Region.periodic rows[0].Length 1) (PeakOf None)

let private byTransforms (problem: Problem) =
    Sets.run (Transform.offers problem).Head

[<Fact; Trait("Category", "Property")>]
let ``A recurrence gives the definition's finding, for true limits and false ones`` () =
    let below, refuted = ref 0, ref 0

    Trials.counted 500 200 (fun random ->
        peakProblem random (words random (random.Next(1, 9)))
        |> Option.filter (Trials.settles offer)
        |> Option.exists (fun problem ->
            let finding = byTransforms problem

            below.Value <-
                below.Value
                + (if finding.Peak.Value.Magnitude < float problem.Set.Length then 1 else 0)

            refuted.Value <- refuted.Value + Option.count finding.Excess
            true))

    Assert.True(below.Value > 60 && refuted.Value > 30, $"{below.Value} below the length, {refuted.Value} refuted")

[<Fact; Trait("Category", "Property")>]
let ``A recurrence notices one changed entry`` () =
    Trials.counted 150 20 (fun random ->
        // A short row obeys x^L - 1 whatever its entries, and that code is large.
        let cheap = offer >> Option.filter (fun pass -> pass.Seconds < 0.002)

        peakProblem random (Sets.nudge random (words random 20))
        |> Option.map (fun problem ->
            { problem with
                Region = { problem.Region with Delays = min 3 problem.Region.Delays } })
        |> Option.filter (fun problem -> problem.Set.Length <= 15)
        |> Option.exists (fun problem -> Trials.settles cheap problem || (cheap problem).IsSome))

[<Fact>]
let ``Every entry of a row that no probe reads is checked`` () =
    Assert.DoesNotContain(7, Structure.probed (wholePeak (gold 30)).Set)

    for t in 0..126 do
        let rows = gold 30
        rows[7][t] <- rows[7][t] + 1
        Assert.True((Sets.run (offer (wholePeak rows)).Value).Unfit)

[<Fact>]
let ``A recurrence that breaks only at the wrap-around is not used`` () =
    let cut = word 2 [ 1; 0; 0; 0; 1; 0; 0; 0; 0; 1 ] 500 (List.replicate 9 1)
    Assert.True((Sets.run (offer (wholePeak [| cut |])).Value).Unfit)

[<Fact>]
let ``A row that the probes missed extends the recurrence`` () =
    let u = word 2 [ 1; 1; 0; 0; 0; 0; 0; 1 ] 127 (List.replicate 7 1)
    let rows = Array.init 30 (fun n -> if n = 7 then (gold 1)[0] else u)
    let problem = wholePeak rows
    let problem = { problem with Region = { problem.Region with Pairs = Auto } }
    Assert.Equal(17.0, (byTransforms problem).Peak.Value.Magnitude)
    Assert.Equal(byTransforms problem, Sets.run (offer problem).Value)

[<Fact>]
let ``A subset that does not attain the code's bound is left to the next method`` () =
    let problem = wholePeak (gold 30)
    let inPhase = { problem with Region = Region.periodic 1 1 }
    Assert.Equal(1.0, (byTransforms inPhase).Peak.Value.Magnitude)
    Assert.True((Sets.run (offer inPhase).Value).Unfit)
    Assert.Equal(byTransforms problem, Sets.run (offer problem).Value)

[<Fact>]
let ``Rows that repeat each other count only where the region holds their cell`` () =
    let rows = gold 30
    rows[20] <- Array.init 127 (fun t -> 1 + rows[7][(t + 40) % 127])

    let peaks =
        [ for delays, pairs in [ 127, All; 41, Between 10; 40, All; 127, Between 5; 127, Auto ] do
              let problem =
                  { wholePeak rows with Region = { Region.periodic delays 1 with Pairs = pairs } }

              let finding = Sets.run (offer problem).Value
              Assert.Equal(byTransforms problem, finding)
              finding.Peak.Value.Magnitude ]

    Assert.Equal<float>([ 127.0; 127.0; 17.0; 17.0; 17.0 ], peaks)

/// A search among rows that are known to be words of one code.
let private witnessSearch (problem: Problem) =
    let set = problem.Set
    let q = (SequenceSet.alphabet set).Value
    let heads = List.init (min 20 set.Size) (Structure.head set (Register.headLength q))

    let fill (n: int) (row: int[]) =
        (SequenceSet.exponents set n).CopyTo(row, 0)

    let code = CyclicCode.ofHeads q set.Length heads
    WitnessSearch(problem, fill, code.Value.Register, Threading.CancellationToken.None)

[<Fact; Trait("Category", "Property")>]
let ``Among many rows of one coset, the witness of every magnitude is the first cell that has it`` () =
    Trials.counted 600 150 (fun random ->
        let q, length, factors =
            codes
            |> List.filter (fun (_, _, factors) -> factors.Length > 1)
            |> Sets.pick random

        let someWord (times: int, polynomial: int list) =
            word q polynomial length (List.init (polynomial.Length - 1) (fun _ -> random.Next q))
            |> Array.map (fun entry -> entry * times % q)

        let varied = Sets.pick random factors

        let common =
            factors
            |> List.except [ varied ]
            |> List.map someWord
            |> List.reduce (Array.map2 (+))

        // With this few rows, the last word of a coset comes late, and may be the only one of its magnitude.
        let rows =
            Array.init (random.Next(6, 24)) (fun _ -> Array.map2 (+) common (someWord varied))
            |> Array.distinct

        let set =
            if random.Next 4 = 0 then
                Trials.scrambled random q 20 rows
            else
                SequenceSet.ofExponents q rows

        let pairs = Sets.pick random [ All; Cross; Between(max 1 (set.Size / 2)) ]
        let region = { Region.periodic (random.Next(1, 7)) 1 with Pairs = pairs }
        let reader = CellReader(set, region)

        let firsts =
            Sets.cells set region
            |> List.map (Region.canonical length region)
            |> List.sortWith Cell.compare
            |> List.map (fun cell -> RootSum.magnitude (reader.Read cell), cell)
            |> List.distinctBy fst

        let applies =
            not firsts.IsEmpty
            && firsts |> List.forall (fun (magnitude, _) -> magnitude < float length)

        if applies then
            for magnitude, cell in firsts do
                let search = witnessSearch (Sets.problem set region (PeakOf None))
                Assert.Equal(Some cell, search.First(magnitude, infinity) |> Option.map fst)

        applies)

[<Fact>]
let ``A delay is left once all its words are met, long before all its pairs are`` () =
    let u =
        word 2 [ 1; 1; 0; 1; 1; 0; 0; 0; 0; 0; 0; 0; 0; 1 ] 8191 (List.replicate 13 1)

    let fill (n: int) (row: int[]) =
        for t in 0..8190 do
            row[t] <- u[t] ^^^ u[3 * (t + n) % 8191]

    let set =
        { Size = 8191; Length = 8191; CodeSize = None; Entries = Polyphase(2, fill) }

    let search = witnessSearch (Sets.problem set (Region.periodic 8191 1) (PeakOf None))

    // Every cell at delay 0 is -1. The budget is less than one look-up for each of those.
    let found =
        search.First(129.0, 0.9 * Cost.Recurrence.KnownCell * 8191.0 * 8190.0 / 2.0)

    Assert.Equal(Some 1, found |> Option.map (fun (cell, _) -> abs cell.Delay))

[<Fact>]
let ``The planner takes the recurrence of a large set, and keeps the transforms for the worst case`` () =
    let u = word 2 [ 1; 0; 1; 0; 0; 0; 0; 0; 0; 0; 0; 1 ] 2047 (List.replicate 11 1)

    let problem =
        wholePeak (Array.init 600 (fun k -> Array.init 2047 (fun t -> u[t] + u[3 * (t + k) % 2047])))

    let inquiry = Planner.solve problem

    let methods (passes: Pass list) =
        passes |> List.map _.Method |> List.distinct

    Assert.Equal<string>([ "recurrence" ], methods (Inquiry.forecast inquiry))
    Assert.Equal<string>([ "recurrence"; "transform" ], methods (Inquiry.worst inquiry))
    let verdict = Inquiry.run Threading.CancellationToken.None inquiry
    Assert.Equal(("recurrence", (byTransforms problem).Peak), (verdict.Method, verdict.Witness))

[<Fact; Trait("Category", "Property")>]
let ``An echelon form holds exactly the combinations of its vectors`` () =
    Trials.counted 100 100 (fun random ->
        let q = Sets.pick random [ 2; 4; 6; 8; 9 ]

        let a, b =
            Array.init 3 (fun _ -> random.Next q), Array.init 3 (fun _ -> random.Next q)

        let span = Echelon(q, 3)
        List.iter span.Add [ a; b ]
        let all = List.init (q * q * q) (fun n -> [| n / q / q; n / q % q; n % q |])

        let sums =
            List.init (q * q) (fun n -> Array.map2 (fun x y -> (n / q * x + n % q * y) % q) a b)

        Assert.Equal<int[]>(List.sort (List.distinct sums), List.filter span.Contains all)
        true)

[<Fact>]
let ``Heads of zeros get a recurrence that has a state`` () =
    let register = Register.shortest 2 [ Array.zeroCreate (Register.headLength 2) ]
    Assert.Equal<int[]>([| 0; 1 |], register.Value.Coefficients)
