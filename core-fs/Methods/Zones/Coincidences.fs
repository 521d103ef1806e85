namespace Sidelobe.Core.Methods

open System
open System.Collections.Generic
open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences

/// Hamming correlation from the places where each symbol stands: each pair of places with the right symbols adds 1 at
/// its delay. Over a large alphabet there are few such pairs, about L^2 / q for all delays together.
[<RequireQualifiedAccess>]
module internal Coincidences =
    [<Sealed>]
    type private Counts(set: SequenceSet, zone: Zone, q: int) =
        let length, group = set.Length, zone.Region.Group
        /// The count at each delay from 1 - L to L - 1, without wrapping around.
        let hits: int64[] = Array.zeroCreate (2 * length + 1)
        let mutable lefts: int[][][] = [||]
        let mutable firstLeft = 0
        let mutable left: int[][] = [||]
        let mutable places: IReadOnlyDictionary<int, int[]>[] = [||]

        let code (i: int) =
            Array.init group (fun g -> SequenceSet.exponents set (i * group + g))

        interface ICellTable with
            member _.LoadLefts(first, last) =
                firstLeft <- first
                lefts <- Array.map code [| first..last |]
                true

            member _.LoadRight j =
                places <-
                    code j
                    |> Array.map (fun row -> [| 0 .. length - 1 |] |> Array.groupBy (Array.get row) |> readOnlyDict)

                true

            member _.Pair i = left <- lefts[i - firstLeft]

            member _.Line offset =
                Jit.optimise ()
                Array.Clear hits

                for g in 0 .. group - 1 do
                    for t in 0 .. length - 1 do
                        match places[g].TryGetValue(Integers.wrap (left[g][t] - offset) q) with
                        | true, found ->
                            for u in found do
                                hits[length + u - t] <- hits[length + u - t] + 1L
                        | _ -> ()

            member _.Read(delay, coordinates) =
                let wraps = delay <> 0 && zone.Region.Wrap = Wrap.Periodic

                coordinates[0] <-
                    hits[length + delay]
                    + (if wraps then hits[length + delay - sign delay * length] else 0L)

    let maker (set: SequenceSet) (zone: Zone) : TableMaker option =
        match SequenceSet.alphabet set with
        | Some q when zone.IsHamming && zone.Shape.IsNone ->
            let entries = int64 set.Length * int64 zone.Region.Group
            let block = int (Math.Clamp((1L <<< 22) / entries, 1L, 64L))
            let lines = float (min (Shifts.count zone.Seconds) (int64 q))

            Some
                { Method = "coincidences"
                  Order = 1
                  Width = 1
                  Block = block
                  PairSeconds =
                    lines
                    * float entries
                    * (Cost.Tables.Lookup + Cost.Tables.Coincidence * float set.Length / float q)
                  CellSeconds = 0.0
                  Bytes = (128L + 4L * int64 block) * entries
                  Make = fun () -> Counts(set, zone, q) }
        | _ -> None
