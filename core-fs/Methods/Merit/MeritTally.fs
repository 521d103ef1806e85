namespace Sidelobe.Core.Methods

open System
open System.Collections.Generic
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// How many cells have each value. A value is its coordinates on 1, w, w^2, ... for the alphabet's root of unity w.
type internal Tally = (int64 list * int64) list

/// Counts the values a + b w of a lattice, where w has order 3, 4 or 6; for real values b is 0.
[<Sealed>]
type internal LatticeCounter(order: int, largest: float) =
    /// Real values of less than this magnitude, which is nearly all of a binary set's, are counted in an array.
    /// Where no cell can exceed `largest`, a short array spares a sweep of short rows most of its time.
    let reach = int (min 2048.0 (largest + 2.0))

    /// Neighbouring cells are counted apart, so that equal ones do not wait for each other.
    [<Literal>]
    let Copies = 4

    /// Added to a number of magnitude below 2^31, this leaves the nearest integer in the sum's low 32 bits.
    [<Literal>]
    let Rounder = 6755399441055744.0

    let w = Roots.unit (int64 order) 1L
    let near = Array.zeroCreate<int64> (2 * reach * Copies)
    let far = Dictionary<struct (int64 * int64), int64>()

    let addFar (re: float) (im: float) =
        let b = if order <= 2 then 0.0 else Math.Round(im / w.Imaginary)
        let key = struct (int64 (Math.Round(re - b * w.Real)), int64 b)
        far[key] <- snd (far.TryGetValue key) + 1L

    member _.FarValues: int = far.Count

    /// Counts the points nearest to the cells from .. until - 1 and, with a weight of 2, their conjugates.
    member _.Add(cells: Signal, from: int, until: int, weight: int) : unit =
        Jit.optimise ()
        let reals, imaginaries, counts = cells.Re, cells.Im, near

        for k in from .. until - 1 do
            let re, im = reals[k], imaginaries[k]

            if abs im < 0.25 && abs re < float (reach - 1) then
                let nearest = int (BitConverter.DoubleToInt64Bits(re + Rounder))
                let place = (nearest + reach) * Copies + (k &&& (Copies - 1))
                counts[place] <- counts[place] + int64 weight
            else
                addFar re im

                if weight = 2 then
                    addFar re -im

    member _.Tally: Tally =
        [ for place in 0 .. 2 * reach - 1 do
              let at = place * Copies
              let count = near[at] + near[at + 1] + near[at + 2] + near[at + 3]

              if count > 0L then
                  [ int64 (place - reach); 0L ], count
          for KeyValue(struct (a, b), count) in far do
              [ a; b ], count ]

[<RequireQualifiedAccess>]
module internal Tally =
    /// A distribution of more values than this is left out.
    [<Literal>]
    let MostValues = 512

    /// The order of the root of unity in which the cells are written, if they are exact and the order is small.
    let order (set: SequenceSet) (region: Region) : int option =
        match set.Entries with
        | _ when region.Dopplers > 1 -> None
        | Polyphase(q, _) -> if q <= 16 then Some q else None
        | Integer _ -> Some 2
        | Gaussian _ -> Some 4
        | Approximate _ -> None

    /// Joins equal values, and sorts them.
    let collect (counts: (int64 list * int64) seq) : Tally =
        [ for value, group in Seq.groupBy fst counts -> value, Seq.sumBy snd group ]
        |> List.sort

    /// The cells by their definition, for orders whose integers are no lattice.
    let ofCells (order: int) (reader: CellReader) (cells: Cell seq) : Tally =
        cells
        |> Seq.map (fun cell ->
            reader.Read cell
            |> RootSum.coordinates (int64 order)
            |> List.ofArray
            |> List.map int64)
        |> Seq.countBy id
        |> Seq.map (fun (value, count) -> value, int64 count)
        |> List.ofSeq

    /// The number of coordinates, then each value followed by its count.
    let toArray (tally: Tally) : int64[] =
        [| yield (if tally.IsEmpty then 0L else int64 (fst tally.Head).Length)
           for value, count in List.sort tally do
               yield! value
               yield count |]

    let ofArray (part: int64[]) : Tally =
        let width = int part[0]
        [ for entry in Array.chunkBySize (width + 1) part[1..] -> List.ofArray entry[.. width - 1], entry[width] ]

    let value (order: int) (coordinates: int64 list) : RootSum =
        let coefficients = coordinates |> List.map bigint |> Array.ofList
        RootSum.ofTerms (int64 order) [| 0L .. int64 coefficients.Length - 1L |] coefficients

    /// Each value in a readable form, by real and then imaginary part.
    let describe (order: int) (tally: Tally) : (string * int64) list =
        let named (coordinates: int64 list) (count: int64) =
            let value = value order coordinates
            let z = RootSum.toComplex value

            let terms =
                [ for k, c in List.indexed coordinates do
                      if c <> 0L then
                          if k = 0 then string c else $"{c} w_{order}^{k}" ]

            let text =
                RootSum.describe value
                |> Option.defaultValue ((String.concat " + " terms).Replace("+ -", "- "))

            (Math.Round(z.Real, 6), z.Imaginary), (text, count)

        [ for value, count in tally -> named value count ]
        |> List.sortBy fst
        |> List.map snd
