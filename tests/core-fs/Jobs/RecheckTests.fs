module Sidelobe.Core.Tests.RecheckTests

open System.Threading
open Xunit
open Sidelobe.Core
open Sidelobe.Core.Tests.Requests

let private check (line: string) =
    RecordCheck.Check(RecordJson.Parse line, [])

let private honest =
    lazy
        ([ verify "laz-c p=3,5" []
           verify "zcz-stacked p=3 m=[1]" []
           verify "zaz-b N=2 K=3 P=2" []
           verify "zadoff-chu N=6 u=5" [ "closed-form-dft"; "spectral-null(k > 2)"; "aperiodic-peak(L) <= 1" ]
           verify "ccc p=2 m=[2]" []
           analyze "zaz-a M=1 N=5 K=2" "4,4" ]
         |> List.collect records
         |> List.map line)

[<Fact>]
let ``Honest records are proved again by another route`` () =
    for line in honest.Value do
        let result = check line
        Assert.True(result.Agrees, $"{result.Detail}: {line}")
        Assert.Equal("proof", result.Strength)

[<Fact>]
let ``Every change to a verdict, peak, witness, zone, bound or parameter is caught`` () =
    let withWitness change (r: Record) =
        if not (isNull r.Witness) then
            change r.Witness

    let changes: (Record -> unit) list =
        [ fun r -> r.Verdict <- (if r.Verdict = "holds" then "refuted" else "holds")
          fun r -> r.Verdict <- "undecided"
          fun r -> r.Peak <- r.Peak.GetValueOrDefault() + 1e-6
          fun r -> r.Witness <- (if isNull r.Witness then RecordWitness(J = 1) else null)
          withWitness (fun w -> w.Magnitude <- w.Magnitude + 1e-6)
          withWitness (fun w -> w.I <- w.I + 1)
          withWitness (fun w -> w.Delay <- w.Delay + 1)
          withWitness (fun w -> w.Delay <- System.Int32.MinValue)
          withWitness (fun w -> w.Doppler <- w.Doppler - 1)
          fun r -> r.Zone <- [| 1 + Seq.sum r.Zone; 1 |]
          fun r -> r.Bound <- RecordBound("welch", 1.0, 1.0)
          fun r -> r.Claim <- r.Claim.Replace("(", "(1")
          fun r -> r.Size <- r.Size + 1
          fun r ->
              let first = r.Parameters[0]

              r.Parameters <-
                  [| RecordParameter(first.Name, [| first.Values[0] + 2L |], false)
                     yield! Seq.tail r.Parameters |] ]

    for line in honest.Value do
        for change in changes do
            let record = RecordJson.Parse line
            change record
            let changed = RecordJson.Write record
            Assert.True(changed = line || not (check changed).Agrees, changed)

[<Fact>]
let ``A peak that was lowered together with its witness is caught`` () =
    let full =
        (records (verify "zadoff-chu N=13 u=5" [ "aperiodic-peak(13) <= 9" ])).Head

    let narrow =
        (records (verify "zadoff-chu N=13 u=5" [ "aperiodic-peak(2) <= 9" ])).Head

    full.Peak <- narrow.Peak
    full.Witness <- narrow.Witness
    full.Bound <- null
    full.Version <- "0.0.0"
    Assert.StartsWith("the peak is recorded as", RecordCheck.Check(full, []).Detail)

[<Fact>]
let ``With no time for a proof the check says how much weaker it was`` () =
    let strength words claim =
        RecordCheck.Check((records (verify words [ claim ])).Head, [], 0.0, CancellationToken.None).Strength

    Assert.Equal("probable", strength "zcz-block p=3 m=[1]" "zero-zone(7)")
    Assert.Equal("sampled", strength "laz-c p=5" "peak(4,5) <= 5")
    Assert.Equal("numeric", strength "zadoff-chu N=7 u=1" "closed-form-dft")

[<Fact>]
let ``A record about a file needs that very content`` () =
    let data (last: int64) =
        SequenceData(Sequences.SequenceSet.ofIntegers [| [| 2L; 2L; 2L; last |] |])

    let record = Verifier.Verify(data -2L, "perfect")
    Assert.True(RecordCheck.Check(record, [ (data -2L).ToInput() ]).Agrees)
    Assert.False(RecordCheck.Check(record, [ (data 2L).ToInput() ]).Agrees)
