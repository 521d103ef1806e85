namespace Sidelobe.Core.Matching

open System.Numerics
open Sidelobe.Core.Algebra

/// A row to be named, divided by `Unit` so that its largest part is 1.
[<NoComparison; NoEquality>]
type internal Unknown =
    {
        Values: Complex[]
        Unit: float
        Energy: float
        IsReal: bool
        /// The sum of the squares of the entries, over the energy. Its magnitude is 1 if they lie on a line.
        Squares: Complex
    }

/// What is thought to have become of the middle entry of a reference.
type internal Middle =
    | Present
    | Zeroed
    | Removed

/// The stretch of a row that may hold a reference. A removed middle entry is put back, as a zero.
[<NoComparison; NoEquality>]
type internal View = { Start: int; Values: Complex[]; Middle: Middle }

/// Views depend on magnitudes alone, so choosing among them tells nothing about a random row's phases.
[<RequireQualifiedAccess>]
module internal View =
    /// The most views of one row.
    [<Literal>]
    let Most = 5

    let unknown (row: Complex[]) : Unknown =
        let unit = Samples.unit row
        let values = Samples.divide unit row
        let energy = Floats.energy values

        { Values = values
          Unit = unit
          Energy = energy
          IsReal = Samples.isReal values
          Squares = (values |> Array.fold (fun sum z -> sum + z * z) Complex.Zero) / max energy 1.0 }

    let whole (row: Unknown) : View =
        { Start = 0; Values = row.Values; Middle = Present }

    /// The place that is left out of every sum, or -1.
    let hole (view: View) : int =
        if view.Middle = Present then -1 else view.Values.Length / 2

    /// The place in the row of a place in the view.
    let place (view: View) (t: int) : int =
        view.Start + t - (if view.Middle = Removed && t > hole view then 1 else 0)

    let private isZero (z: Complex) : bool = z = Complex.Zero

    /// The stretch whose power most exceeds a third of the typical, if what it leaves out is clearly weaker.
    let private burst (values: Complex[]) : (int * int) option =
        let powers = Array.map Floats.power values
        let level = (powers |> Array.sumBy (fun p -> p * p)) / Array.sum powers / 3.0

        let first, last =
            powers |> Array.map (fun power -> power - level) |> Samples.richest

        let outside = Array.append powers[.. first - 1] powers[last + 1 ..]

        if outside.Length >= 4 && Array.average outside < level / 3.0 then
            Some(first, last)
        else
            None

    let private ofStretch (row: Unknown) (first: int, last: int) : View list =
        let values = row.Values[first..last]
        let half = values.Length / 2
        let view = { Start = first; Values = values; Middle = Present }

        if values.Length % 2 = 0 then
            [ view
              { view with Values = Array.insertAt half Complex.Zero values; Middle = Removed } ]
        elif isZero values[half] && (Array.filter isZero values).Length = 1 then
            [ { view with Middle = Zeroed } ]
        else
            [ view ]

    /// The row without the zeros at its ends, and without weak ends; each also as if its middle entry were missing.
    /// The row must not be all zeros.
    let trimmed (row: Unknown) : View list =
        let isUsed = isZero >> not

        (Array.findIndex isUsed row.Values, Array.findIndexBack isUsed row.Values)
        :: Option.toList (burst row.Values)
        |> List.distinct
        |> List.collect (ofStretch row)
