namespace Sidelobe.Core.Sequences

/// The absolute values of some shifts, as closed ranges that rise and do not touch.
type internal Shifts = (int * int) list

/// A signed shift. Of two that are a period apart, only the earlier in the order of witnesses `IsFirst`.
[<Struct>]
type internal Shift = { By: int; IsFirst: bool }

[<RequireQualifiedAccess>]
module internal Shifts =
    /// The shifts 0 .. width - 1.
    let below (width: int) : Shifts = [ 0, width - 1 ]

    /// Sorts and joins ranges, and drops the empty ones.
    let ofRanges (ranges: (int * int) seq) : Shifts =
        let add (joined: Shifts) (first: int, last: int) =
            match joined with
            | (start, stop) :: rest when first <= stop + 1 -> (start, max stop last) :: rest
            | _ -> (first, last) :: joined

        ranges
        |> Seq.filter (fun (first, last) -> first <= last)
        |> Seq.sort
        |> Seq.fold add []
        |> List.rev

    /// Each absolute value, rising.
    let sizes (shifts: Shifts) : int seq =
        shifts |> Seq.collect (fun (first, last) -> seq { first..last })

    /// The width of the open zone that encloses them.
    let width (shifts: Shifts) : int =
        List.tryLast shifts |> Option.fold (fun _ (_, last) -> last + 1) 1

    /// Whether they are 0 .. width - 1.
    let isPlain (shifts: Shifts) : bool =
        match shifts with
        | [ 0, _ ] -> true
        | _ -> false

    /// How many signed shifts there are.
    let count (shifts: Shifts) : int64 =
        shifts
        |> List.sumBy (fun (first, last) -> 2L * int64 (last - first + 1) - (if first = 0 then 1L else 0L))

    /// The index of the first range that ends at x or later.
    let locate (lasts: int[]) (x: int) : int =
        let found = System.Array.BinarySearch(lasts, x)
        if found >= 0 then found else ~~~found

    /// A test of whether a signed shift is listed, in logarithmic time.
    let lookup (shifts: Shifts) : int -> bool =
        let firsts, lasts = Array.unzip (Array.ofList shifts)

        fun shift ->
            let index = locate lasts (abs shift)
            index < firsts.Length && firsts[index] <= abs shift

    /// How far a shift is from the nearest multiple of the period, if there is a period.
    let distance (period: int option) (shift: int) : int =
        match period with
        | Some period -> min (abs shift) (period - abs shift)
        | None -> abs shift

    /// The distances of the shifts from the nearest multiple of the period.
    let fold (period: int option) (shifts: Shifts) : Shifts =
        match period with
        | None -> shifts
        | Some period ->
            ofRanges
                [ for first, last in shifts do
                      first, min last (period / 2)
                      period - last, min (period - first) (period / 2) ]

    /// The first listed shift, in the order of witnesses, that equals this one or lies a period away.
    let firstRepeat (period: int option) (isListed: int -> bool) (shift: int) : int =
        match period with
        | Some period when shift <> 0 ->
            let other = shift - sign shift * period

            let isEarlier = abs other < abs shift || (abs other = abs shift && other > 0)

            if isListed other && (isEarlier || not (isListed shift)) then other else shift
        | _ -> shift

    /// The signed shifts in the order of witnesses.
    let signed (period: int option) (shifts: Shifts) : Shift seq =
        let firstOf = firstRepeat period (lookup shifts)

        seq {
            for first, last in shifts do
                for size in first..last do
                    { By = size; IsFirst = firstOf size = size }

                    if size > 0 then
                        { By = -size; IsFirst = firstOf -size = -size }
        }
