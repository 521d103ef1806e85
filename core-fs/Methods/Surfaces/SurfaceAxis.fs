namespace Sidelobe.Core

/// The whole numbers from `First` to `Last`, in `Count` runs of `Width`. An axis about zero has a run centred on zero.
[<Sealed>]
type SurfaceAxis internal (first: int, last: int, most: int) =
    let fewest = (last - first + most) / most
    let width = if first < 0 then fewest ||| 1 else fewest

    let start =
        if first < 0 then -(width / 2) - (last + width / 2) / width * width else first

    member _.First: int = first
    member _.Last: int = last
    member _.Width: int = width
    member _.Count: int = (last - start) / width + 1

    /// The run that holds a number.
    member _.IndexOf(place: int) : int = (place - start) / width

    /// Where a run begins, half a unit before its first number. The runs at the ends can overhang the axis.
    member _.Edge(index: int) : float =
        float start + float index * float width - 0.5
