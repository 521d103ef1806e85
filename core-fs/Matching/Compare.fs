namespace Sidelobe.Core.Matching

open System
open System.Collections.Generic
open System.Numerics
open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// A set with the labels of its rows.
[<NoComparison; NoEquality>]
type internal LabelledSet = { Set: SequenceSet; Label: int -> string option }

/// What was found about one row of a table.
[<NoComparison; NoEquality>]
type internal RowFinding =
    {
        Row: int
        /// The reference row that it should be, and how it agrees with that as it stands.
        Counterpart: (int * Agreement) option
        /// The best agreement after a shift, a phase and a reflection, for a row that is not equal.
        Aligned: Agreement option
        /// Another reference row that it equals, with the phase that this takes. Only a different row may need one.
        Twin: (int * float) option
    }

/// Compares a table with a reference of the same length, row by row.
[<Sealed>]
type internal Comparer(table: LabelledSet, reference: LabelledSet) =
    /// The shifts that are measured for each reflection, of those that correlate about equally well.
    [<Literal>]
    static let MostShifts = 16

    /// The entries of each reference row that are kept, to rule it out quickly as a twin.
    [<Literal>]
    static let Sampled = 24

    let length = table.Set.Length

    do
        if length <> reference.Set.Length then
            badInput (
                $"compare needs rows of one length, got {length} and {reference.Set.Length}; "
                + "identify --among finds a row that is cut short or padded"
            )

    /// The last number of a label, so that `L1CA_PRN03`, `PRN 3` and `3` agree.
    let number (label: string) : string =
        let found = Text.RegularExpressions.Regex.Match(label, "([0-9]+)[^0-9]*$")
        if found.Success then found.Groups[1].Value.TrimStart '0' else label

    let keys (key: string -> string) (side: LabelledSet) : string[] option =
        let labels = Array.init side.Set.Size side.Label

        if Array.forall Option.isSome labels then
            Some(labels |> Array.map (Option.get >> key))
        else
            None

    /// Labels decide if both sides have them, the reference's differ, and the two share some. A table numbered from 0,
    /// as a program indexes it, is not labelled with numbers that start at 1.
    let matchedBy (key: string -> string) : int option[] option =
        match keys key table, keys key reference with
        | Some own, Some others when (Array.distinct others).Length = others.Length ->
            let places =
                Dictionary(others |> Array.mapi (fun k label -> KeyValuePair(label, k)))

            let found =
                own
                |> Array.map (fun label -> if places.ContainsKey label then Some places[label] else None)

            let isIndex =
                own |> Array.indexed |> Array.forall (fun (n, label) -> label = key (string n))

            if Array.exists Option.isSome found && not (isIndex && found[0].IsNone) then
                Some found
            else
                None
        | _ -> None

    let byLabel: int option[] option =
        List.tryPick matchedBy [ _.Trim().ToLowerInvariant(); number ]

    let counterpart (n: int) : int option =
        match byLabel with
        | Some found -> found[n]
        | None -> if n < reference.Set.Size then Some n else None

    let calibration: Calibration =
        seq { 0 .. table.Set.Size - 1 }
        |> Seq.choose (fun n -> counterpart n |> Option.map (fun k -> n, k))
        |> Seq.truncate 15
        |> List.ofSeq
        |> Agreement.calibrate table.Set reference.Set

    let asItStands (rows: ComparedRow * ComparedRow) : Agreement =
        Agreement.measure calibration rows (Reflection.none, 0, false)

    /// The shifts at which the reflected reference correlates best with the row, rising.
    let likelyShifts (spectrum: Complex[]) (other: ComparedRow) (reflection: Reflection) : int[] =
        let values = Reflection.apply reflection other.Values

        let powers =
            Dft.forward (Samples.divide (Samples.unit values) values)
            |> Array.map2 (fun (y: Complex) (r: Complex) -> r * Complex.Conjugate y) spectrum
            |> Dft.inverse
            |> Array.map Floats.power

        let floor = Array.max powers * (1.0 - 1e-9)

        [| 0 .. length - 1 |]
        |> Array.filter (fun k -> powers[k] >= floor)
        |> Array.truncate MostShifts

    /// The simplest alignment without a difference, or else the one with the fewest.
    let aligned (row: ComparedRow) (other: ComparedRow) : Agreement =
        let spectrum =
            lazy (Dft.forward (Samples.divide (Samples.unit row.Values) row.Values))

        let tried =
            seq {
                yield Reflection.none, 0, true

                for reflection in Reflection.all (not (Samples.isReal other.Values)) do
                    for shift in likelyShifts spectrum.Value other reflection -> reflection, shift, true
            }
            |> Seq.map (Agreement.measure calibration (row, other))
            |> Seq.cache

        tried
        |> Seq.tryFind (fun agreement -> agreement.Differing = 0)
        |> Option.defaultWith (fun () -> tried |> Seq.minBy _.Differing)

    let sample (values: Complex[]) : Complex[] =
        Array.init (min Sampled length) (fun k -> values[int (int64 k * int64 length / int64 (min Sampled length))])

    let samples =
        lazy (Array.init reference.Set.Size (Samples.read reference.Set >> sample))

    /// The first reference row that the row equals, as it stands or at any constant phase.
    let twin (row: ComparedRow) (isPhaseFree: bool) : (int * float) option =
        let own = sample row.Values
        let largest = Array.IndexOf(own, Array.maxBy Complex.Abs own)

        let isLikely (other: Complex[]) =
            let turn =
                if isPhaseFree then
                    Complex.FromPolarCoordinates(1.0, own[largest].Phase - other[largest].Phase)
                else
                    Complex.One

            let limit = 6.0 * calibration.Tolerance + 1e-12 * own[largest].Magnitude

            Array.forall2
                (fun (y: Complex) (r: Complex) -> (y - calibration.Scale * turn * r).Magnitude <= limit)
                own
                other

        seq { 0 .. reference.Set.Size - 1 }
        |> Seq.filter (fun k -> isLikely samples.Value[k])
        |> Seq.tryPick (fun k ->
            let found =
                Agreement.measure calibration (row, Agreement.read reference.Set k) (Reflection.none, 0, isPhaseFree)

            if found.Differing = 0 then Some(k, found.Alignment.Phase) else None)

    member _.Calibration: Calibration = calibration
    member _.IsByLabel: bool = byLabel.IsSome

    member _.Compare(n: int) : RowFinding =
        let row = Agreement.read table.Set n
        let other = counterpart n |> Option.map (fun k -> k, Agreement.read reference.Set k)
        let direct = other |> Option.map (fun (k, values) -> k, asItStands (row, values))

        match direct with
        | Some(_, agreement) when agreement.Differing = 0 ->
            { Row = n; Counterpart = direct; Aligned = None; Twin = None }
        | _ ->
            let best = other |> Option.map (snd >> aligned row)
            let isDifferent = best |> Option.forall (fun agreement -> agreement.Differing > 0)

            { Row = n
              Counterpart = direct
              Aligned = best
              Twin = List.tryPick (twin row) (if isDifferent then [ false; true ] else [ false ]) }
