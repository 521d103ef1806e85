namespace Sidelobe.Core.Methods

open System.Collections.Concurrent
open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// Sets whose rows share one column structure. A cell is then `Height` times a sum over the columns r that survive:
/// those with tone(r + delay) - tone(r) = doppler modulo the height. Only delays of 0 or more are visited, since
/// every other cell mirrors one of those.
[<RequireQualifiedAccess>]
module internal Columns =
    /// Sorts the columns by the Doppler, modulo the height, at which they survive a delay of `offset` modulo the
    /// width. Gives the zone's least Doppler at which exactly one survives, and each Doppler class in the zone at which
    /// several do, with those columns.
    let private classes (region: Region) (shape: ColumnShape) (offset: int) : int option * (int * int[]) list =
        let width, height = shape.Width, shape.Height
        let counts: int[] = Array.zeroCreate height

        let residues =
            Array.init width (fun r ->
                let difference =
                    shape.Tones[if r + offset >= width then r + offset - width else r + offset]
                    - shape.Tones[r]

                if difference < 0 then difference + height else difference)

        let nearest (residue: int) =
            if residue > height - residue then residue - height else residue

        let inZone (residue: int) = abs (nearest residue) < region.Dopplers
        // At offset 0 the origin needs care, so a lone column is treated like several.
        let isLone (residue: int) = offset > 0 && counts[residue] = 1
        let several = ResizeArray<int>()
        let mutable lone = System.Int32.MaxValue

        for residue in residues do
            counts[residue] <- counts[residue] + 1

        for r in 0 .. width - 1 do
            if inZone residues[r] then
                let doppler = nearest residues[r]

                if not (isLone residues[r]) then
                    several.Add r
                elif abs doppler < abs lone || doppler = abs lone then
                    lone <- doppler

        let groups =
            several.ToArray() |> Array.groupBy (fun r -> residues[r]) |> List.ofArray

        (if lone = System.Int32.MaxValue then None else Some lone), groups

    let private reach (problem: Problem) : int =
        Region.reach problem.Set.Length problem.Region

    /// The Dopplers of one class in the zone, without those a whole period from another: the first and their number.
    let private dopplers (problem: Problem) (shape: ColumnShape) (residue: int) : struct (int * int) =
        let low = -(min (problem.Region.Dopplers - 1) ((problem.Set.Length - 1) / 2))
        let high = min (problem.Region.Dopplers - 1) (problem.Set.Length / 2)
        let first = low + int (Integers.modulo (int64 (residue - low)) (int64 shape.Height))
        struct (first, (if first > high then 0 else (high - first) / shape.Height + 1))

    /// Estimated seconds for the cells of one offset in which several columns survive.
    let private sumSeconds (problem: Problem) (shape: ColumnShape) (offset: int) : float =
        let region, size = problem.Region, float problem.Set.Size
        let delays = float ((reach problem - offset) / shape.Width + 1)
        let autos = if Region.hasPair region 0 0 then size else 0.0
        let crosses = float (Region.pairCount problem.Set region) - autos

        let pairs =
            if offset = 0 then
                crosses * (1.0 - 0.5 / delays) + min autos 1.0
            else
                crosses + autos

        snd (classes region shape offset)
        |> List.sumBy (fun (residue, survivors) ->
            let struct (_, count) = dopplers problem shape residue
            let terms = float survivors.Length
            let cells = delays * float count * pairs
            // In the known families, a sum repeats about once for each row, and only its first copy is judged.
            cells * (Cost.Columns.Cell + Cost.Columns.Term * terms)
            + (cells / size + delays * float count)
              * (Cost.Columns.NewSum + Cost.Columns.NewTerm * terms))

    /// The cells of the offsets from `first` to `last`. Lane `lane` of `lanes` takes every `lanes`-th piece of them.
    let private sweep
        (problem: Problem, shape: ColumnShape, cells: ColumnCells)
        (first: int, last: int)
        (lane: int64, lanes: int64)
        (cancel: CancellationToken)
        : Finding =
        let region, size = problem.Region, problem.Set.Size
        let mutable finding = Definition.ofZeros problem
        let mutable piece = 0L
        let mutable loneSeen = lane > 0L

        for offset in first..last do
            cancel.ThrowIfCancellationRequested()
            let lone, several = classes region shape offset

            // Lone cells all have the magnitude `Height`, so only the least matters.
            if not loneSeen && lone.IsSome then
                let j = (Region.firstCell problem.Set { region with Delays = 1; Dopplers = 1 })
                let j = if Region.hasPair region 0 0 then 0 else j.Value.J

                let cell =
                    Region.canonical problem.Set.Length region { I = 0; J = j; Delay = offset; Doppler = lone.Value }

                let value = RootSum.ofCounts [| int64 shape.Height |]
                finding <- Finding.merge finding (Definition.judge problem.Goal cell value)
                loneSeen <- true

            for residue, survivors in several do
                let struct (firstDoppler, count) = dopplers problem shape residue
                let key: int64[] = Array.zeroCreate (survivors.Length + 1)

                for delay in offset .. shape.Width .. reach problem do
                    for k in 0 .. count - 1 do
                        let doppler = firstDoppler + k * shape.Height
                        let common = lazy (cells.Common(survivors, delay, doppler))

                        // At offset 0 a row cancels against itself, so row 0's own cell stands for every row's.
                        for i in 0 .. (if offset = 0 && region.Pairs = Auto then 0 else size - 1) do
                            piece <- piece + 1L

                            if piece % lanes = lane then
                                cancel.ThrowIfCancellationRequested()
                                let low = if delay = 0 || region.Pairs = Auto then i else 0

                                for j in low .. (if region.Pairs = Auto then i else size - 1) do
                                    let cell = { I = i; J = j; Delay = delay; Doppler = doppler }

                                    if Region.contains region cell && not (offset = 0 && i = j && i > 0) then
                                        finding <- cells.Add(finding, survivors, common.Value, key, cell)

        finding

    let private pass (problem: Problem) (q: int) (fill: int -> int[] -> unit) (shape: ColumnShape) : Pass =
        let set = problem.Set
        let offsets = min (shape.Width - 1) (reach problem)
        let samples = min offsets 8

        let sampled =
            [ for k in 0 .. samples - 1 -> sumSeconds problem shape (1 + int (int64 k * 40503L % int64 offsets)) ]

        let checkSeconds =
            float set.Size * (Cost.Columns.Row + Cost.Columns.Entry * float set.Length)

        let zeroSeconds = sumSeconds problem shape 0

        let classSeconds =
            float offsets
            * (Cost.Columns.Offset
               + Cost.Columns.Column * float shape.Width
               + Cost.Columns.Class * float shape.Height)

        let restSeconds = if samples = 0 then 0.0 else List.average sampled * float offsets
        let checks = Pass.shardCount checkSeconds (int64 set.Size)
        let zeroLanes = Pass.shardCount zeroSeconds (1L <<< 30)

        let spans =
            if offsets = 0 then
                0L
            else
                Pass.shardCount (classSeconds + restSeconds) (int64 offsets)

        let restLanes =
            if offsets = 0 then 1L else max 1L (int64 (min 1e9 (restSeconds / float spans)))

        let buffer = new ThreadLocal<int[]>(fun () -> Array.zeroCreate set.Length)

        let heads = ConcurrentDictionary<int, int[]>(1, 7)

        let read (n: int) =
            let row = buffer.Value
            fill n row
            heads.TryAdd(n, row[.. shape.Width - 1]) |> ignore
            row

        // A row's first `Width` entries stand for all of it. They are used without a check here, because another
        // shard checks that row and makes the whole pass unfit if it fails.
        let head (n: int) =
            match heads.TryGetValue n with
            | true, known -> known
            | _ -> (read n)[.. shape.Width - 1]

        let sweep = sweep (problem, shape, ColumnCells(problem, q, shape, head))

        let check (shard: int64) (cancel: CancellationToken) =
            let struct (first, last) = Pass.slice (int64 set.Size) checks shard

            let fits (n: int) =
                cancel.ThrowIfCancellationRequested()
                Structure.fits q shape (read n)

            if Seq.forall fits (seq { int first .. int last - 1 }) then
                Finding.empty
            else
                Finding.unfit

        let run (shard: int64) (cancel: CancellationToken) =
            if shard < checks then
                check shard cancel
            elif shard < checks + zeroLanes then
                sweep (0, 0) (shard - checks, zeroLanes) cancel
            else
                let index = shard - checks - zeroLanes
                let struct (first, last) = Pass.slice (int64 offsets) spans (index / restLanes)
                sweep (int first + 1, int last) (index % restLanes, restLanes) cancel

        { Method = "columns"
          Evidence = Proof
          Shards = checks + zeroLanes + spans * restLanes
          Seconds = Cost.Columns.Pass + checkSeconds + zeroSeconds + classSeconds + restSeconds
          Bytes =
            8L * int64 set.Length
            + int64 set.Size * (4L * int64 shape.Width + 64L)
            + 128L * int64 shape.Width
            + ColumnCells.Room(problem, shape)
          Run = run }

    /// An offer if a few rows share a column structure. The pass checks every row.
    let offer (problem: Problem) : Pass option =
        let set = problem.Set

        match set.Entries with
        | Polyphase(q, fill) when Structure.applies problem.Region ->
            Structure.sharedColumns q set |> Option.map (pass problem q fill)
        | _ -> None
