namespace Sidelobe.Core.Language

open System
open System.Collections.Generic

/// Lists of numbers and ranges, such as `5,7,101..113`, as pairs of a first and a last number.
[<RequireQualifiedAccess>]
module internal Ranges =
    /// The index of the last of the rising starts that is at most x.
    let locate (starts: int64[]) (x: int64) : int =
        let rec search (low: int) (high: int) =
            let middle = (low + high + 1) / 2

            if low = high then low
            elif starts[middle] <= x then search middle high
            else search low (middle - 1)

        search 0 (starts.Length - 1)

    /// For parts of these sizes, one after another: the part that has each place, and the place within it.
    let origins (sizes: int[]) : int -> struct (int * int) =
        let starts = sizes |> Array.scan (fun start size -> start + int64 size) 0L

        fun place ->
            let part = locate starts (int64 place)
            struct (part, place - int starts[part])

    /// The same numbers in the same order, each only where it first appears.
    let private withoutRepeats (ranges: (bigint * bigint)[]) : (bigint * bigint)[] =
        let cuts =
            ranges
            |> Array.collect (fun (first, last) -> [| first; last + 1I |])
            |> Array.distinct
            |> Array.sort

        let unused = SortedSet<int>(seq { 0 .. cuts.Length - 2 })

        [| for first, last in ranges do
               let pieces =
                   unused.GetViewBetween(Array.BinarySearch(cuts, first), Array.BinarySearch(cuts, last + 1I) - 1)

               for piece in Array.ofSeq pieces do
                   unused.Remove piece |> ignore
                   cuts[piece], cuts[piece + 1] - 1I |]

    /// The ranges that are not empty, with no number twice. A range of constants must not be empty.
    let evaluate (evaluator: Evaluator) (what: string) (stretches: Stretch[]) : (bigint * bigint)[] =
        let range (stretch: Stretch) =
            let first = evaluator.Int64(what, stretch.First)

            let last =
                stretch.Last |> Option.fold (fun _ last -> evaluator.Int64(what, last)) first

            if first <= last then
                Some(bigint first, bigint last)
            elif Expression.ends stretch |> List.forall _.Names.IsEmpty then
                Place.fail stretch.First.Place $"the range {first}..{last} is empty; write the smaller end first"
            else
                None

        let ranges = Array.choose range stretches
        if ranges.Length <= 1 then ranges else withoutRepeats ranges

    let count (ranges: (bigint * bigint)[]) : bigint =
        ranges |> Array.sumBy (fun (first, last) -> last - first + 1I)

    /// The number at each place of the list, whose count must fit in 64 bits.
    let item (ranges: (bigint * bigint)[]) : int64 -> int64 =
        let starts =
            ranges
            |> Array.scan (fun start (first, last) -> start + int64 (last - first) + 1L) 0L

        fun place ->
            let i = locate starts place
            int64 (fst ranges[i]) + (place - starts[i])

    let text (ranges: (bigint * bigint)[]) : string =
        String.Join(
            ",",
            ranges
            |> Array.map (fun (first, last) -> if first = last then $"{first}" else $"{first}..{last}")
        )
