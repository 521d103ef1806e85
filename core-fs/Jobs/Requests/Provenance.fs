namespace Sidelobe.Core.Jobs

open System
open System.Numerics
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Language

/// What is known of a set beside its entries. It enters no key, so each record gets it from the subject that asked.
[<NoComparison; NoEquality>]
type internal Provenance =
    {
        /// What the source calls a row, such as `PRN 36`.
        Label: int -> string option
        /// How the entries were made exact, if they were floats.
        Snap: Snap option
    }

[<RequireQualifiedAccess>]
module internal Provenance =
    let none: Provenance = { Label = (fun _ -> None); Snap = None }

    let ofFile (subject: Subject) : Provenance =
        { Label = fun n -> Array.tryItem n subject.Labels |> Option.filter ((<>) "")
          Snap = Option.ofObj subject.Snap }

    /// The same for the set whose row n is `row n` of this one.
    let take (row: int -> int) (provenance: Provenance) : Provenance =
        { provenance with Label = row >> provenance.Label }

    /// The labels of sets that are joined, one set after another.
    let joinLabels (sizes: int[]) (label: int -> int -> string option) : int -> string option =
        Ranges.origins sizes >> fun (struct (part, row)) -> label part row

    /// The set at the magnitude that its file had. No exact kind of entry holds that.
    let private atOwnScale (snap: Snap) (set: SequenceSet) : SequenceSet =
        let fill (n: int) (buffer: Complex[]) =
            SequenceSet.values set n |> Array.iteri (fun t x -> buffer[t] <- snap.Scale * x)

        if snap.Scale = 1.0 then
            set
        elif set.Entries.IsPolyphase then
            { set with
                Entries = Approximate(snap.ScaleError + Math.ScaleB(snap.Scale, -48), fill) }
        else
            badInput $"only roots of unity have a dropped scale, got {snap.Scale} for a set of values"

    /// Joins two sets at their relative scale. A scale that they share stays dropped. Otherwise each gets its own back,
    /// and the text that tells this set from the plain join is returned with it. `pad` brings part 0 or 1 to the
    /// common length.
    let join
        (pad: int -> SequenceSet -> SequenceSet)
        (first: SequenceSet, a: Provenance)
        (second: SequenceSet, b: Provenance)
        : SequenceSet * Provenance * string =
        let x, y = Snap.OrNone a.Snap, Snap.OrNone b.Snap
        let deviation = max x.Deviation y.Deviation

        let sets, snap, mark =
            if abs (x.Scale - y.Scale) <= min x.ScaleError y.ScaleError then
                [| first; second |], Snap(x.Scale, max x.ScaleError y.ScaleError, deviation), ""
            else
                [| atOwnScale x first; atOwnScale y second |],
                Snap(1.0, 0.0, deviation),
                FormattableString.Invariant $" | scales {x.Scale} {x.ScaleError} {y.Scale} {y.ScaleError}"

        Reshape.join (Array.mapi pad sets),
        { Label = joinLabels [| first.Size; second.Size |] (fun part -> if part = 0 then a.Label else b.Label)
          Snap = if a.Snap.IsSome || b.Snap.IsSome then Some snap else None },
        mark
