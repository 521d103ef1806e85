namespace Sidelobe.Core.Matching

open System.Numerics
open Sidelobe.Core.Algebra

/// What is looked for inside a longer view: whole periods, or also fragments and periods without their middle entry.
type internal Search =
    | Periods
    | PeriodsAndParts

/// From hits to measured matches.
[<RequireQualifiedAccess>]
module internal Scan =
    /// The longest reference, which keeps each transform within the longest fast length.
    [<Literal>]
    let MostLength = 1048576

    /// The period of the repeated reference that correlates best, among those that overlap the one from `start`.
    let private bestPeriod (view: View) (values: Complex[]) (start: int) : Placement =
        let length = values.Length

        let first, last =
            max 0 (start - length), min view.Values.Length (start + 2 * length) - 1

        let sums =
            [| first..last |]
            |> Array.scan
                (fun sum t ->
                    sum
                    + view.Values[t] * Complex.Conjugate values[Integers.wrap (t - start) length])
                Complex.Zero

        let from =
            first
            + (seq { 0 .. sums.Length - 1 - length }
               |> Seq.maxBy (fun k -> Floats.power (sums[k + length] - sums[k])))

        { From = from; Count = length; Shift = Integers.wrap (from - start) length }

    /// The stretch of the repeated reference that the view holds, if that is less than a period. An entry belongs to it
    /// if it shows over half the gain, so the stretch and its gain are estimated in turn.
    let private bestFragment (view: View) (values: Complex[]) (start: int) : Placement option =
        let length, unit = values.Length, Samples.unit values

        let laid (t: int) =
            values[Integers.wrap (t - start) length] / unit

        let narrow (from: int, until: int) : int * int =
            let mutable sum = Complex.Zero
            let mutable energy = 0.0

            for t in from .. until - 1 do
                sum <- sum + view.Values[t] * Complex.Conjugate(laid t)
                energy <- energy + Floats.power (laid t)

            let gain = if energy = 0.0 then Complex.Zero else sum / energy
            let first = max 0 (start - length)

            let left, right =
                [| for t in first .. min view.Values.Length (start + 2 * length) - 1 ->
                       Floats.power view.Values[t] - Floats.power (view.Values[t] - gain * laid t) |]
                |> Samples.richest

            first + left, first + right + 1

        let from, until =
            (max 0 start, min view.Values.Length (start + length))
            |> narrow
            |> narrow
            |> narrow

        Some
            { From = from
              Count = until - from
              Shift = Integers.wrap (from - start) length }
        |> Option.filter (fun placement -> placement.Count < length)

    /// The stretches that are a period without its middle entry, if either half of that lies as from `start`.
    let private punctured (view: View) (length: int) (start: int) : View list =
        [ for first in [ start; start + 1 ] do
              if
                  length % 2 = 1
                  && length > 1
                  && first >= 0
                  && first + length - 1 <= view.Values.Length
              then
                  { Start = view.Start + first
                    Values = Array.insertAt (length / 2) Complex.Zero (Array.sub view.Values first (length - 1))
                    Middle = Removed } ]

    /// The likeliest matches of a library in a view. The library has one of `shares` equal shares of the limit on the
    /// chance, and divides it equally among the kinds of placement.
    let matches
        (search: Search)
        (scanner: Scanner)
        (shares: float)
        (row: Unknown)
        (view: View)
        (library: Library)
        : Match list =
        let length, total = library.Length, view.Values.Length
        let kinds = if search = Periods then 3.0 else 5.0

        let measure (hit: Hit) (placements: Complex[] -> (float * View * Placement) list) =
            let reference = library.References[hit.Index]

            let values =
                Samples.read reference.Set reference.Row |> Reflection.apply hit.Reflection

            let rivals = kinds * shares * library.Rivals * float library.Reflections.Length

            [ for alike, stretch, placement in placements values ->
                  Match.measure row stretch (reference, hit.Reflection, values) (log (rivals * alike)) placement ]

        let inside (hit: Hit) (values: Complex[]) =
            let from = max 0 hit.Start

            [ float (total + length),
              view,
              { From = from
                Count = min total (hit.Start + length) - from
                Shift = from - hit.Start }
              float total * float length, view, bestPeriod view values hit.Start
              if search = PeriodsAndParts then
                  for placement in Option.toList (bestFragment view values hit.Start) do
                      float total * float length * float length, view, placement

                  for stretch in punctured view length hit.Start do
                      float total, stretch, { From = 0; Count = length; Shift = 0 } ]

        [ for hit in scanner.Repeating(library, view) do
              let whole = { From = 0; Count = total; Shift = Integers.wrap -hit.Start length }
              yield! measure hit (fun _ -> [ float length, view, whole ])
          if total > length then
              for hit in scanner.Inside(library, view) do
                  yield! measure hit (inside hit) ]
