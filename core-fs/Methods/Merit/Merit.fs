namespace Sidelobe.Core.Methods

open System
open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// The figures of merit of an analysis, over all pairs of a clamped region. Each shard takes its share of the rows and
/// of the cells, and `read` adds the shares in the order of the shards, so the result does not depend on who ran them.
[<RequireQualifiedAccess>]
module internal Merit =
    /// A shard keeps one part of each kind, under the key `Kinds * shard + kind`.
    type private Kind =
        | Rows = 0L
        | Level = 1L
        | Values = 2L
        /// The distribution cannot be given after all.
        | NoValues = 3L

    [<Literal>]
    let private Kinds = 4L

    let private within (limit: float) (seconds: float) : float option =
        if seconds <= limit then Some seconds else None

    let private rowSeconds (set: SequenceSet) : float option =
        let entries = int64 set.Size * int64 set.Length

        if set.Length <= (1 <<< 21) && entries <= (1L <<< 23) then
            Some(float entries * 1.5e-7 + float set.Size * 5e-6)
        else
            None

    let private cellSeconds (set: SequenceSet) (region: Region) (lattice: int option) : float option =
        if MeritCells.bytes set region > (1L <<< 26) then
            None
        else
            within (if lattice.IsSome then 10.0 else 1.0) (MeritCells.seconds set region)

    let private definitionSeconds (set: SequenceSet) (region: Region) : float option =
        let cells =
            float (Region.pairCount set region) * float (MeritCells.delays set region).Count

        within 1.0 (cells * (2e-6 + 3e-9 * float set.Length * float region.Group))

    let private share (count: int) (shards: int64) (shard: int64) : int seq =
        seq { int shard .. int shards .. count - 1 }

    let private valuesPart (tally: Tally option) : Kind * int64[] =
        match tally with
        | Some counts when counts.Length <= Tally.MostValues -> Kind.Values, Tally.toArray counts
        | _ -> Kind.NoValues, [||]

    let private toBits (values: float[]) : int64[] =
        Array.map BitConverter.DoubleToInt64Bits values

    /// The pass behind the figures, unless the set is too large for all of them.
    let offer (set: SequenceSet) (region: Region) : Pass option =
        let order = Tally.order set region
        let lattice = order |> Option.filter Tally.isLattice
        let rows, cells = rowSeconds set, cellSeconds set region lattice
        let direct = if order = lattice then None else definitionSeconds set region
        let costs = List.choose id [ rows; cells; direct ]
        let members = Region.members set region
        let shards = Pass.shardCount (List.sum costs) (int64 set.Size)
        let spectra = lazy (MeritCells.spectra set region)

        let run (shard: int64) (cancel: CancellationToken) =
            let mine (count: int) =
                share count shards shard
                |> Seq.map (fun index ->
                    cancel.ThrowIfCancellationRequested()
                    index)

            [ if rows.IsSome then
                  Kind.Rows, toBits (MeritRows.toArray (MeritRows.measure set (mine set.Size)))

              if cells.IsSome then
                  let level, tally =
                      MeritCells.measure set region lattice spectra.Value (mine (MeritCells.units set region))

                  Kind.Level, toBits [| level |]

                  if lattice.IsSome then
                      valuesPart tally

              if direct.IsSome then
                  let cells = mine members |> Seq.collect (MeritCells.ofCode set region)
                  valuesPart (Some(Tally.ofCells order.Value (CellReader(set, region)) cells)) ]
            |> List.map (fun (kind, part) -> Kinds * shard + int64 kind, part)
            |> fun parts -> { Finding.empty with Parts = Map parts }

        if costs.IsEmpty then
            None
        else
            Some
                { Method = "merit"
                  Evidence = Proof
                  Shards = shards
                  Seconds = List.sum costs
                  Bytes =
                    (if rows.IsSome then 256L * int64 set.Length else 0L)
                    + (if cells.IsSome then 4L * MeritCells.bytes set region else 0L)
                  Run = run }

    let private parts (kind: Kind) (finding: Finding) : int64[] list =
        [ for KeyValue(key, part) in finding.Parts do
              if key % Kinds = int64 kind then
                  part ]

    let private floats (kind: Kind) (finding: Finding) : float[] list =
        parts kind finding |> List.map (Array.map BitConverter.Int64BitsToDouble)

    let private distribution (set: SequenceSet) (region: Region) (finding: Finding) : (string * int64) list =
        let tally = parts Kind.Values finding |> Seq.collect Tally.ofArray |> Tally.collect

        match Tally.order set region with
        | Some order when (parts Kind.NoValues finding).IsEmpty && tally.Length <= Tally.MostValues ->
            Tally.describe order tally
        | _ -> []

    /// The figures and the distribution of values, from the finding of the pass, or the empty one without a pass.
    let read
        (set: SequenceSet)
        (region: Region)
        (finding: Finding)
        (peak: float)
        : (string * float) list * (string * int64) list =
        let rows =
            match floats Kind.Rows finding with
            | [] -> None
            | shares -> Some(shares |> List.map MeritRows.ofArray |> List.reduce MeritRows.add)

        let members = float (Region.members set region)

        let energy =
            match rows with
            | Some figures -> figures.Energy / members
            | None -> if set.Entries.IsPolyphase then float set.Length * float region.Group else nan

        // A level below the squared peak means that the cells are too small for floating point to see them.
        let level =
            match floats Kind.Level finding with
            | [] -> nan
            | shares ->
                shares
                |> List.sumBy Array.head
                |> fun sum -> if sum >= 0.999999 * peak * peak then sum else nan

        let figures =
            [ "peak-sidelobe-db", 20.0 * log10 (peak / energy)
              "integrated-sidelobe-level", (if peak = 0.0 then 0.0 else level)
              if peak > 0.0 then
                  "integrated-sidelobe-db", 10.0 * log10 (level / (members * energy * energy))
              match rows with
              | Some figures when figures.Energy > 0.0 ->
                  "merit-factor", figures.SquaredEnergy / figures.Sidelobes
                  "balance", figures.Balance
                  "papr", figures.Papr
                  "multicarrier-papr", figures.MulticarrierPapr
              | _ when set.Entries.IsPolyphase -> "papr", 1.0
              | _ -> () ]

        [ for name, value in figures do
              if Double.IsFinite value then
                  name, Rounding.nineDigits (if name.EndsWith "-db" then Math.Round(value, 7) + 0.0 else value) ],
        distribution set region finding
