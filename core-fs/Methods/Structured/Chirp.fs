namespace Sidelobe.Core.Methods

open System.Collections.Generic
open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// Exponents e(t) = e(0) + Slope t + Rate t(t-1)/2, for every whole t.
[<Struct>]
type internal ChirpRow = { Slope: int64; Rate: int64 }

/// Sets whose rows are all chirps. Each cell is then a quadratic Gauss sum, whose magnitude is known.
[<RequireQualifiedAccess>]
module internal Chirp =
    /// The row's chirp, if its second difference is constant all the way round.
    let ofRow (q: int) (row: int[]) : ChirpRow option =
        match Structure.cubic q row with
        | Some cubic when cubic.Third = 0L -> Some { Slope = cubic.First; Rate = cubic.Second }
        | _ -> None

    /// The g for which each cell of the pair has |AF|^2 equal to L g or to zero.
    let private gain (q: int64) (length: int64) (a: ChirpRow) (b: ChirpRow) : int64 =
        length / (q / Integers.gcd (Integers.modulo (a.Rate - b.Rate) q) q)

    /// The least cell of the pair that is not zero. Those cells are the ones with doppler = alpha delay - kappa mod g.
    let private firstCell (problem: Problem) (q: int64) (i: int, a: ChirpRow) (j: int, b: ChirpRow) : Cell option =
        let region, length = problem.Region, int64 problem.Set.Length
        let g = gain q length a b
        let n = length / g
        let quadratic = Integers.modulo (a.Rate - b.Rate) q * (n * (n - 1L) / 2L % q)
        let kappa = (quadratic + Integers.modulo (a.Slope - b.Slope) q * n) % q * g / q
        let alpha = b.Rate * length / q % g
        let dopplers = int64 region.Dopplers
        // The pattern repeats after g delays; the one at g matters when the origin is left out.
        let reach = int (min (int64 region.Delays - 1L) g)
        let mutable best: Cell option = None
        let mutable delay = 0
        let mutable ahead = Integers.modulo -kappa g
        let mutable behind = ahead

        let inline isNear (residue: int64) =
            residue < dopplers || g - residue < dopplers

        while best.IsNone && delay <= reach do
            if isNear ahead || isNear behind then
                for d, residue in [ delay, ahead; -delay, behind ] do
                    for doppler in [ residue; residue - g; residue + g ] do
                        let cell = { I = i; J = j; Delay = d; Doppler = int doppler }

                        if Region.contains region cell then
                            let cell = Region.canonical (int length) region cell

                            if best |> Option.forall (fun other -> Cell.compare cell other < 0) then
                                best <- Some cell

            ahead <- if ahead + alpha >= g then ahead + alpha - g else ahead + alpha
            behind <- if behind < alpha then behind - alpha + g else behind - alpha
            delay <- delay + 1

        best

    /// What a cell with |AF|^2 = L g adds to a finding.
    let judge (problem: Problem) (g: int64) (cell: Cell) : Finding =
        let square = int64 problem.Set.Length * g
        let root = sqrt (float square)

        match Rounding.within (root * (1.0 - 1e-15)) (root * (1.0 + 1e-15)) with
        | Some magnitude ->
            Definition.findingOf problem.Goal { Cell = cell; Magnitude = magnitude } (fun limit ->
                let bound = Surd.square limit
                Surd.sign { bound with A = bound.A - Rational(bigint square) } < 0)
        | None -> Definition.judge problem.Goal cell (Correlation.cell problem.Set problem.Region cell)

    let private pass (problem: Problem) (q: int) (chirps: int -> ChirpRow option) (typicalGain: int64) : Pass =
        let set, region = problem.Set, problem.Region
        let pairs = float (Region.pairCount set region) / 2.0

        let perPair =
            Cost.Chirp.Pair
            + Cost.Chirp.Delay * float (min (int64 region.Delays) typicalGain)

        let seconds =
            Cost.Chirp.Pass
            + float set.Size
              * (Cost.Chirp.Entry * float set.Length + Cost.Chirp.Delay * float region.Delays)
            + pairs * perPair

        let shards = Pass.shardCount seconds (int64 set.Size)

        let run (shard: int64) (cancel: CancellationToken) =
            // Cells with one gain have one magnitude, so only the least of them needs judging.
            let least = Dictionary<int64, Cell>()
            let mutable fits = true

            for i in int shard .. int shards .. set.Size - 1 do
                cancel.ThrowIfCancellationRequested()

                for j in i .. (if region.Pairs = Auto then i else set.Size - 1) do
                    if fits && Region.hasPair region i j then
                        match chirps i, chirps j with
                        | Some a, Some b ->
                            let g = gain (int64 q) (int64 set.Length) a b

                            match firstCell problem (int64 q) (i, a) (j, b) with
                            | Some cell when not (least.ContainsKey g) || Cell.compare cell least[g] < 0 ->
                                least[g] <- cell
                            | _ -> ()
                        | _ -> fits <- false

            if fits then
                let mutable finding = Definition.ofZeros problem

                for entry in least do
                    finding <- Finding.merge finding (judge problem entry.Key entry.Value)

                finding
            else
                Finding.unfit

        { Method = "chirp"
          Evidence = Proof
          Shards = shards
          Seconds = seconds
          Bytes = 4L * int64 set.Length + 64L * int64 set.Size
          Run = run }

    /// An offer if the first and last rows are chirps. The pass checks every other row.
    let offer (problem: Problem) : Pass option =
        let set = problem.Set

        match set.Entries with
        | Polyphase(q, _) when Structure.applies problem.Region ->
            let chirps = Structure.perRow (Structure.row set >> ofRow q)

            chirps 0
            |> Option.bind (fun first ->
                chirps (set.Size - 1)
                |> Option.map (fun last -> pass problem q chirps (gain (int64 q) (int64 set.Length) first last)))
        | _ -> None
