namespace Sidelobe.Core.Methods

open System
open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// Which figures a pass is to measure: those of single rows, and those of all cells of the region.
type internal MeritScope = { Rows: bool; Cells: bool; IsUnlimited: bool }

/// The figures of merit of an analysis, over all pairs of a clamped region. Each shard takes its share of the rows and
/// of the cells, and the shares are added in the order of the shards, so the result does not depend on who ran them.
[<RequireQualifiedAccess>]
module internal Merit =
    /// A shard keeps one part of each kind, under the key `Kinds * shard + kind`.
    type private Kind =
        | Rows = 0L
        | Level = 1L
        | AutoValues = 2L
        /// The distribution cannot be given after all.
        | NoValues = 3L
        | CrossValues = 4L

    [<Literal>]
    let private Kinds = 5L

    /// Up to this length, `pmepr` is measured unasked.
    [<Literal>]
    let private PmeprLength = 262144

    let private within (limit: float) (seconds: float) : float option =
        if seconds <= limit then Some seconds else None

    let private rowSeconds (set: SequenceSet) (isUnlimited: bool) : float option =
        let entries = int64 set.Size * int64 set.Length

        if isUnlimited || (set.Length <= (1 <<< 21) && entries <= (1L <<< 23)) then
            Some(float entries * Cost.Merit.Entry + float set.Size * Cost.Merit.Row)
        else
            None

    let private cellSeconds (set: SequenceSet) (region: Region) (lattice: int option) : float option =
        if MeritCells.bytes set region > (1L <<< 26) then
            None
        else
            within (if lattice.IsSome then 10.0 else 1.0) (MeritCells.seconds set region)

    let private definitionSeconds (set: SequenceSet) (region: Region) : float option =
        let cells =
            float (Region.pairCount set region)
            * float (Transforms.Box.delays set region).Count

        within
            1.0
            (cells
             * (Cost.Merit.Cell + Cost.Merit.Term * float set.Length * float region.Group))

    let private share (count: int) (shards: int64) (shard: int64) : int seq =
        seq { int shard .. int shards .. count - 1 }

    let private valuesParts (tallies: (Tally * Tally) option) : (Kind * int64[]) list =
        match tallies with
        | Some(auto, cross) when max auto.Length cross.Length <= Tally.MostValues ->
            [ Kind.AutoValues, Tally.toArray auto; Kind.CrossValues, Tally.toArray cross ]
        | _ -> [ Kind.NoValues, [||] ]

    let private toBits (values: float[]) : int64[] =
        Array.map BitConverter.DoubleToInt64Bits values

    /// The pass behind the figures, unless the set is too large for all of them.
    let offer (set: SequenceSet) (region: Region) (scope: MeritScope) : Pass option =
        let order = Tally.order set region
        let lattice = order |> Option.filter Roots.isLattice
        let rows = if scope.Rows then rowSeconds set scope.IsUnlimited else None
        let cells = if scope.Cells then cellSeconds set region lattice else None
        let wantsPmepr = scope.IsUnlimited || set.Length <= PmeprLength

        let direct =
            if order = lattice || not scope.Cells then
                None
            else
                definitionSeconds set region

        let costs = List.choose id [ rows; cells; direct ]
        let members = Region.members set region

        // Only rows whose samples come near the greatest are searched, which among like rows is about half.
        let envelopes =
            if rows.IsSome && wantsPmepr then
                float (set.Size / 2 + 1)
                * Envelope.seconds (set.Length <= Envelope.DirectLength) set.Length
            else
                0.0

        let shards = Pass.shardCount (List.sum costs) (int64 set.Size)
        let spectra = lazy (MeritCells.spectra set region)

        let run (shard: int64) (cancel: CancellationToken) =
            let mine (count: int) =
                share count shards shard
                |> Seq.map (fun index ->
                    cancel.ThrowIfCancellationRequested()
                    index)

            [ if rows.IsSome then
                  Kind.Rows, toBits (MeritRows.toArray (MeritRows.measure set wantsPmepr (mine set.Size)))

              if cells.IsSome then
                  let level, tally =
                      MeritCells.measure set region lattice spectra.Value (mine (MeritCells.units set region))

                  Kind.Level, toBits [| level |]

                  if lattice.IsSome then
                      yield! valuesParts tally

              if direct.IsSome then
                  let cells = mine members |> Seq.collect (MeritCells.ofCode set region)

                  let count (isAuto: bool) =
                      cells
                      |> Seq.filter (fun cell -> (cell.I = cell.J) = isAuto)
                      |> Tally.ofCells order.Value (CellReader(set, region))

                  yield! valuesParts (Some(count true, count false)) ]
            |> List.map (fun (kind, part) -> Kinds * shard + int64 kind, part)
            |> fun parts -> { Finding.empty with Parts = Map parts }

        if costs.IsEmpty then
            None
        else
            Some
                { Method = "merit"
                  Evidence = Proof
                  Shards = shards
                  Seconds = List.sum costs + envelopes
                  Bytes =
                    (if rows.IsNone then 0L
                     elif wantsPmepr then Envelope.bytes set.Length
                     else 256L * int64 set.Length)
                    + (if cells.IsSome then 4L * MeritCells.bytes set region else 0L)
                  Run = run }

    let private parts (kind: Kind) (finding: Finding) : int64[] list =
        [ for KeyValue(key, part) in finding.Parts do
              if key % Kinds = int64 kind then
                  part ]

    let private floats (kind: Kind) (finding: Finding) : float[] list =
        parts kind finding |> List.map (Array.map BitConverter.Int64BitsToDouble)

    /// The values of the auto cells and of the cross cells, if the pass counted them.
    let tallies (finding: Finding) : (Tally * Tally) option =
        let read (kind: Kind) =
            parts kind finding |> Seq.collect Tally.ofArray |> Tally.collect

        let auto, cross = read Kind.AutoValues, read Kind.CrossValues

        let isWhole =
            not (parts Kind.AutoValues finding).IsEmpty
            && (parts Kind.NoValues finding).IsEmpty
            && (Tally.collect (auto @ cross)).Length <= Tally.MostValues

        if isWhole then Some(auto, cross) else None

    /// The level to nine digits. One below the squared peak means that floating point could not see the cells.
    let level (finding: Finding) (peak: float) : float option =
        match floats Kind.Level finding with
        | [] -> None
        | shares ->
            Some(List.sumBy Array.head shares)
            |> Option.filter (fun sum -> sum >= 0.999999 * peak * peak)
            |> Option.map Rounding.nineDigits

    let private rowFigures (finding: Finding) : RowFigures option =
        match floats Kind.Rows finding with
        | [] -> None
        | shares -> Some(shares |> List.map MeritRows.ofArray |> List.reduce MeritRows.add)

    /// Whether the pass measured every figure of the rows.
    let hasRows (finding: Finding) : bool =
        rowFigures finding
        |> Option.exists (fun rows -> rows.Pmepr > 0.0 || rows.Energy = 0.0)

    /// A ratio of powers in decibels, with no more digits than floating point gives near 0, and no negative zero.
    let decibels (ratio: float) : float =
        Rounding.nineDigits (Math.Round(10.0 * log10 ratio, 7) + 0.0)

    /// The figures, from the finding of the pass, or the empty one without a pass.
    let figures
        (set: SequenceSet)
        (region: Region)
        (finding: Finding)
        (peak: float)
        (level: float option)
        : (string * float) list =
        let rows, members = rowFigures finding, float (Region.members set region)

        let energy =
            match rows with
            | Some figures -> figures.Energy / members
            | None when set.Entries.IsPolyphase -> float set.Length * float region.Group
            | None when (rowSeconds set false).IsSome ->
                (Seq.init set.Size (SequenceSet.values set >> Floats.energy) |> Seq.sum)
                / members
            | None -> nan

        [ "peak-sidelobe-db", decibels ((peak / energy) ** 2.0)
          for level in Option.toList level do
              "integrated-sidelobe-level", level
              "integrated-sidelobe-db", decibels (level / (members * energy * energy))
          match rows with
          | Some figures when figures.Energy > 0.0 ->
              "merit-factor", Rounding.nineDigits (figures.SquaredEnergy / figures.Sidelobes)
              "balance", Rounding.nineDigits figures.Balance
              "papr", Rounding.nineDigits figures.Papr
              "multicarrier-papr", Rounding.nineDigits figures.MulticarrierPapr

              if figures.Pmepr > 0.0 then
                  "pmepr", Rounding.nineDigits figures.Pmepr
          | _ when set.Entries.IsPolyphase -> "papr", 1.0
          | _ -> () ]
        |> List.filter (snd >> Double.IsFinite)
