/// Random sets and regions, and the answer by the plain definition to hold every method against.
module Sidelobe.Core.Tests.Sets

open System
open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods

let pick (random: Random) (items: 'a list) = items[random.Next items.Length]

let polyphase (random: Random) alphabet size length =
    SequenceSet.ofExponents alphabet (Array.init size (fun _ -> Array.init length (fun _ -> random.Next alphabet)))

/// A set of any exact kind.
let exact (random: Random) size length =
    let largest = pick random [ 1L; 3L; 1000L; 1L <<< 40; Int64.MaxValue - 1L ]

    let entry () =
        random.NextInt64(-largest, largest + 1L)

    let rows (make: unit -> 'a) =
        Array.init size (fun _ -> Array.init length (fun _ -> make ()))

    match random.Next 5 with
    | 0 -> SequenceSet.ofIntegers (rows entry)
    | 1 -> SequenceSet.ofGaussians (rows (fun () -> entry (), entry ()))
    | _ -> polyphase random (pick random [ 1; 2; 2; 3; 4; 5; 6; 8; 12; 35; 2000; 1 <<< 30 ]) size length

let rows (set: SequenceSet) =
    Array.init set.Size (SequenceSet.exponents set)

/// The polyphase set with one entry changed.
let nudge (random: Random) (set: SequenceSet) =
    let changed, q = rows set, (SequenceSet.alphabet set).Value
    let row, t = changed[random.Next set.Size], random.Next set.Length
    row[t] <- row[t] + 1 + random.Next(max 1 (q - 1))
    { SequenceSet.ofExponents q changed with CodeSize = set.CodeSize }

/// A periodic region of single rows, of any pairs.
let periodicRegion (random: Random) (set: SequenceSet) =
    let side () =
        pick random [ 1; 2; set.Length; random.Next(1, set.Length + 1) ]

    let pairs = pick random [ All; All; Auto; Cross; Between(max 1 (set.Size / 2)) ]
    Region.clamp set.Length { Region.periodic (side ()) (side ()) with Pairs = pairs }

/// A region of any wrap, steps and group.
let region (random: Random) (set: SequenceSet) =
    let group =
        pick random (1 :: List.filter (fun g -> set.Size % g = 0) [ 1 .. set.Size ])

    { periodicRegion random { set with Size = set.Size / group } with
        Wrap = pick random [ Wrap.Periodic; Wrap.Periodic; Wrap.Aperiodic; Wrap.Odd ]
        Steps = pick random [ 1; 1; 2; 3 ]
        Group = group }

let cells (set: SequenceSet) (region: Region) =
    let members = Region.members set region

    [ for i in 0 .. members - 1 do
          for j in 0 .. members - 1 do
              for delay in 1 - region.Delays .. region.Delays - 1 do
                  for doppler in 1 - region.Dopplers .. region.Dopplers - 1 do
                      { I = i; J = j; Delay = delay; Doppler = doppler } ]
    |> List.filter (Region.contains region)

let problem set region goal =
    { Set = set; Region = region; Goal = goal; Quick = false; Seed = 1UL }

/// Every cell by its own sum, with no use of symmetry.
let reference (problem: Problem) =
    let reader = CellReader(problem.Set, problem.Region)

    cells problem.Set problem.Region
    |> List.map (fun cell -> Definition.judge problem.Goal cell (reader.Read cell))
    |> List.fold Finding.merge Finding.empty

/// A zero zone, a measurement, or a limit that ties with some cell where it can, or is a whole number near it.
let goal (random: Random) (set: SequenceSet) (region: Region) =
    match random.Next 4, Region.firstCell set region with
    | 0, _
    | _, None -> AllZero
    | 1, _ -> PeakOf None
    | choice, Some first ->
        let cell =
            if choice = 2 then
                first
            else
                (reference (problem set region (PeakOf None))).Peak.Value.Cell

        let value = Correlation.cell set region cell

        match RootSum.squaredMagnitude value with
        | Some square -> PeakOf(Some(Surd.sqrtOf (Rational square)))
        | None -> PeakOf(Some(Surd.ofInteger (bigint (round (RootSum.magnitude value)))))

let run (pass: Pass) = Pass.run CancellationToken.None pass
