module Sidelobe.Core.Tests.JudgedSumsTests

open System.Collections.Concurrent
open System.Threading
open System.Threading.Tasks
open Xunit
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods

/// Sums of 40 terms that differ only in the last, past what the hash reads.
let private sum (last: int) =
    Array.append (Array.create 40 7L) [| int64 last |]

[<Fact>]
let ``Threads that meet the same sum share one proof and one place`` () =
    let proofs = ConcurrentBag<int64>()

    let judge (key: int64[]) =
        proofs.Add(Array.last key)
        Thread.Sleep 1
        Array.last key

    let judged = JudgedSums(50L * JudgedSums<unit>.BytesOf 40 + 1L, judge)

    let meetAll (_: int) =
        for last in 0..49 do
            Assert.Equal(ValueSome(int64 last), judged.TryJudge(sum last))

    Parallel.For(0, 4, meetAll) |> ignore
    Assert.Equal<int64>([ 0L .. 49L ], Seq.sort proofs)
    Assert.Equal(ValueSome 50L, judged.TryJudge(sum 50))

[<Fact>]
let ``A full room keeps the sums that it has and takes no other`` () =
    let judged = JudgedSums(2L * JudgedSums<unit>.BytesOf 40, Array.last)
    let key = sum 0

    let verdicts =
        [ for last in [ 0L; 1L; 2L; 0L; 1L ] do
              key[40] <- last
              judged.TryJudge key ]

    Assert.Equal<int64 voption>([ ValueSome 0L; ValueSome 1L; ValueNone; ValueSome 0L; ValueSome 1L ], verdicts)

[<Fact>]
let ``The room holds a sum of all columns for each row of a large set`` () =
    let size, width = 3000, 3000
    let set = Sets.polyphase (System.Random 1) 2 size width
    let problem = Sets.problem set (Region.periodic 1 1) (PeakOf None)
    let zeros = Array.zeroCreate width
    let shape = { Width = width; Height = 1; Shifts = zeros; Tones = zeros }
    let judged = JudgedSums(ColumnCells.Room(problem, shape), Array.head)

    for row in 1L .. int64 size do
        Assert.Equal(ValueSome row, judged.TryJudge(Array.create (width + 1) row))
