namespace Sidelobe.Core.Jobs

open System.Collections.Generic
open System.Numerics
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Language

/// The fields of a record that qualify its verdict. None is taken from the cache, where another file with the same
/// entries may have left its own.
[<RequireQualifiedAccess>]
module internal Attribution =
    /// A record has the labels of a set of up to this many rows, and otherwise those of the rows that it names.
    /// It also lists no more rows of zeros than this.
    [<Literal>]
    let MostRows = 64

    let private isZero (set: SequenceSet) (n: int) : bool =
        match set.Entries with
        | Approximate _ -> SequenceSet.values set n |> Array.forall (fun x -> x = Complex.Zero)
        | _ ->
            let re, im = SequenceSet.gaussians set n
            Array.forall (fun x -> x = 0L) re && Array.forall (fun x -> x = 0L) im

    let private zeroRows (set: SequenceSet) : int[] =
        if set.Entries.IsPolyphase then
            [||]
        else
            seq { 0 .. set.Size - 1 }
            |> Seq.filter (isZero set)
            |> Seq.truncate MostRows
            |> Array.ofSeq

    let private labels (instance: Instance) (record: Record) : IReadOnlyDictionary<int, string> =
        let size, found = instance.Set.Size, SortedDictionary()

        let rows =
            match record.Witness with
            | _ when size <= MostRows -> [ 0 .. size - 1 ]
            | null -> List.ofSeq record.ZeroRows
            | witness -> witness.I :: witness.J :: List.ofSeq record.ZeroRows

        for row in rows |> List.filter (fun row -> row >= 0 && row < size) do
            instance.Provenance.Label row |> Option.iter (fun label -> found[row] <- label)

        found

    let qualify (instance: Instance) (claim: Assertion) (record: Record) : unit =
        let holds, snap = (record.Ruling = RecordRuling.Holds), instance.Provenance.Snap

        record.Vacuous <-
            holds
            && (record.Method = "empty-zone"
                || (instance.Set.Size = 1 && claim.Released |> Option.exists _.IsDistinct))

        record.ZeroRows <- if holds && not record.Vacuous then zeroRows instance.Set else [||]
        record.Labels <- labels instance record
        record.Scale <- snap |> Option.map _.Scale |> Option.filter ((<>) 1.0) |> Option.toNullable
        record.SnapDeviation <- snap |> Option.map _.Deviation |> Option.toNullable
