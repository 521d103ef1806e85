namespace Sidelobe.Core.Methods

open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// Zero zones of sets in which every row is one carrier times a modulation of a short period. The cells of all pairs
/// are then combinations of the same partial sums of the carrier, and vanish if those do. docs/structure.md has the
/// argument. The method proves zones, and leaves it to the others to refute one past delay 0.
[<RequireQualifiedAccess>]
module internal Carrier =
    /// The counters in one table of the patterns' correlations, and the entries in all modulations together.
    let private mostCounters: int64 = 1L <<< 24

    /// One period of a row's exponents minus the carrier's, if they have that period.
    let private modulation (q: int) (carrier: int[]) (width: int) (row: int[]) : int[] option =
        Jit.optimise ()

        let inline minus (t: int) =
            let difference = row[t] - carrier[t]
            difference + (q &&& (difference >>> 31))

        let period = Array.init width (fun r -> minus r)
        let mutable start = width
        let mutable faults = 0

        while faults = 0 && start < row.Length do
            for r in 0 .. width - 1 do
                faults <- faults ||| (minus (start + r) ^^^ period[r])

            start <- start + width

        if faults = 0 then Some period else None

    /// The modulations of all rows, which are read once in each process; none if a row has no such period.
    let private modulations (set: SequenceSet) (q: int, fill: int -> int[] -> unit) (width: int) =
        let known: int[][] option option ref = ref None

        let read (cancel: CancellationToken) =
            let carrier, row = Structure.row set 0, Array.zeroCreate set.Length

            let periods =
                Seq.init set.Size (fun n ->
                    cancel.ThrowIfCancellationRequested()
                    fill n row
                    modulation q carrier width row)
                |> Seq.takeWhile Option.isSome
                |> Seq.choose id
                |> Array.ofSeq

            if periods.Length = set.Size then Some periods else None

        fun (cancel: CancellationToken) ->
            lock known (fun () ->
                if known.Value.IsNone then
                    known.Value <- Some(read cancel)

                known.Value.Value)

    /// Confirms every row, and tests the partial sums at the delays from 1 on.
    let private pass (problem: Problem) (q: int, fill: int -> int[] -> unit) (carrier: CarrierColumns) : Pass =
        let set, width = problem.Set, carrier.Width
        let reach = Region.reach set.Length problem.Region
        let pairs = float carrier.Patterns.Length ** 2.0

        let table =
            pairs
            * (Cost.Carrier.Term * float (set.Length / width) + Cost.Carrier.Counter * float q)

        let sums =
            table * float (reach / width + 2)
            + Cost.Carrier.Column * float width * float reach

        // Each shard makes a table more than its share, so it takes four lags or more.
        let shards =
            Pass.shardCount sums (min (int64 reach) (1L + int64 (sums / (4.0 * table))))

        let read = modulations set (q, fill) width

        let run (shard: int64) (cancel: CancellationToken) =
            let struct (first, last) = Pass.slice (int64 reach) shards shard

            let vanish (periods: int[][]) =
                let classes, _ =
                    CarrierSums.classify (Seq.init width (fun r -> periods |> Array.map (Array.item r)))

                CarrierSums.allVanish (q, carrier, classes) (int first + 1, int last) cancel

            if Option.exists vanish (read cancel) then Finding.empty else Finding.unfit

        { Method = "carrier"
          Evidence = Proof
          Shards = shards
          Seconds = sums + (Cost.Entry + Cost.Carrier.Entry) * float set.Size * float set.Length
          Bytes =
            12L * int64 set.Length
            + 8L * int64 set.Size * int64 width
            + 16L * int64 pairs * int64 (q + 4)
          Run = run }

    /// At delay 0 the carrier cancels, and a cell is a multiple of the same cell of the rows' first lines.
    let private inPhase (rivals: Rivals) (problem: Problem) (q: int) (width: int) : Inquiry<Finding> =
        let set, region = problem.Set, { problem.Region with Delays = 1 }
        let head = Structure.perRow (Structure.head set width)

        let heads =
            { set with
                Length = width
                Entries = Polyphase(q, (fun n row -> (head n).CopyTo(row, 0))) }

        let inWhole ({ Cell = cell }: Witness) =
            Definition.judge AllZero cell (Correlation.cell set region cell)

        if (Region.firstCell heads region).IsNone then
            Done Finding.empty
        else
            rivals.Solve { problem with Set = heads; Region = region }
            |> Inquiry.map (fun finding -> finding.First |> Option.map inWhole |> Option.defaultValue finding)

    /// An offer if a few rows differ from the first by modulations of one period, which is shorter than the rows.
    let offer (rivals: Rivals) (problem: Problem) : Offer option =
        let set, region = problem.Set, problem.Region

        match set.Entries with
        | Polyphase(q, fill) when
            problem.Goal.IsAllZero
            && Structure.applies region
            && region.Dopplers = 1
            && min (min q set.Size) region.Delays > 1
            && rivals.Seconds > max Structure.WorthProbing (100.0 * Cost.Carrier.Probe * float set.Length)
            ->
            let first = Structure.row set 0

            let others =
                [ for n in List.distinct [ set.Size - 1; set.Size / 2; 1 ] -> lazy (Structure.row set n) ]

            let isPeriod (width: int64) =
                width < int64 set.Length
                && width * int64 set.Size <= mostCounters
                && others
                   |> List.forall (fun row -> (modulation q first (int width) row.Value).IsSome)

            Integers.divisors (int64 set.Length)
            |> Array.sort
            |> Array.tryFind isPeriod
            |> Option.map (fun width -> CarrierSums.columns q (int width) first)
            |> Option.filter (fun carrier -> float carrier.Patterns.Length ** 2.0 * float q <= float mostCounters)
            |> Option.map (fun carrier ->
                let atZero = inPhase rivals problem q carrier.Width

                Inquiry.ofPass (pass problem (q, fill) carrier)
                |> Inquiry.before (Inquiry.worst atZero)
                |> Offer.ifFit (fun _ -> atZero)
                |> Offer.ofChain "carrier" Likely)
            // The partial sums may not vanish though the cells do, so a small gain is not worth the risk.
            |> Option.filter (fun offer -> 3.0 * offer.Whole.Seconds < rivals.Seconds)
        | _ -> None
