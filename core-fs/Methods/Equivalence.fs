namespace Sidelobe.Core.Methods

open System
open System.Numerics
open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels
open Sidelobe.Core.Claims

/// Decides `distinct` in linear time. Each row becomes a list of symbols that a constant factor cannot change, so
/// equivalent rows have the same least rotation. Different hashes of those prove the rows distinct; equal ones only
/// point to a pair, which the definition then confirms.
[<RequireQualifiedAccess>]
module internal Equivalence =
    let private times (a: bigint, b: bigint) (c: bigint, d: bigint) : bigint * bigint = a * c - b * d, a * d + b * c

    /// The Gaussian integer nearest to x / y.
    let private quotient (x: bigint * bigint) (c: bigint, d: bigint) : bigint * bigint =
        let norm = c * c + d * d

        let nearest (n: bigint) =
            bigint n.Sign * ((2I * abs n + norm) / (2I * norm))

        let re, im = times x (c, -d)
        nearest re, nearest im

    let rec private gcd (x: bigint * bigint) (y: bigint * bigint) : bigint * bigint =
        if y = (0I, 0I) then
            x
        else
            let re, im = times y (quotient x y)
            gcd y (fst x - re, snd x - im)

    /// For values: the row over its common factor is fixed up to a unit, so each entry is turned into the first
    /// quadrant, and only the turn from the previous nonzero entry is kept.
    let private valueSymbols (re: int64[], im: int64[]) (symbols: int64[]) : unit =
        let entry (t: int) = bigint re[t], bigint im[t]
        let isUnit (a: bigint, b: bigint) = (abs a + abs b).IsOne

        let places =
            Array.init re.Length id |> Array.filter (fun t -> re[t] <> 0L || im[t] <> 0L)

        let common =
            places
            |> Array.fold (fun g t -> if isUnit g then g else gcd (entry t) g) (0I, 0I)

        let rec upright (turns: int) (a: bigint, b: bigint) =
            if a.Sign > 0 && b.Sign >= 0 then
                struct (turns, Rotation.mix (Rotation.mix 1L (int64 (uint64 a))) (int64 (uint64 b)))
            else
                upright (turns + 1) (b, -a)

        let reduced =
            places
            |> Array.map (fun t -> upright 0 (if isUnit common then entry t else quotient (entry t) common))

        Array.Clear symbols

        for k in 0 .. places.Length - 1 do
            let struct (turns, hash) = reduced[k]
            let struct (before, _) = reduced[(k + places.Length - 1) % places.Length]
            symbols[places[k]] <- Rotation.mix hash (int64 ((turns - before) &&& 3)) ||| 1L

    /// Two hashes of the least rotation, where it starts, and the period.
    let private fingerprint (symbols: int64[]) : int64[] =
        let struct (start, period) = Rotation.least symbols
        let struct (hash, sum) = Rotation.hashes symbols start
        [| hash; sum; int64 start; int64 period |]

    /// Whether row i is a nonzero constant times row j moved by the delay, from the entries themselves.
    let equivalent (set: SequenceSet) (i: int) (j: int) : int -> bool =
        let places = seq { 0 .. set.Length - 1 }

        let moved (t: int) (delay: int) = Integers.wrap (t + delay) set.Length

        match set.Entries with
        | Polyphase(q, _) ->
            let a, b = SequenceSet.exponents set i, SequenceSet.exponents set j

            fun delay ->
                let ratio (t: int) = (a[t] - b[moved t delay] + q) % q
                places |> Seq.forall (fun t -> ratio t = ratio 0)
        | Weighted rows -> WeightedEquivalence.equivalent set.Length rows i j
        | _ ->
            let read (n: int) =
                SequenceSet.gaussians set n ||> Array.map2 (fun re im -> bigint re, bigint im)

            let a, b, zero = read i, read j, (0I, 0I)
            let pivot = a |> Array.tryFindIndex ((<>) zero)

            fun delay ->
                match pivot with
                | None -> Array.forall ((=) zero) b
                | Some p ->
                    b[moved p delay] <> zero
                    && places
                       |> Seq.forall (fun t -> times a[t] b[moved p delay] = times a[p] b[moved t delay])

    /// The least cell among rows with one fingerprint. Rows with the nearest starts give the least delay.
    let private leastCell (length: int) (rows: (int * int64[])[]) : Cell =
        let period = int (snd rows[0]).[3]

        let starts =
            rows |> Array.map (fun (n, print) -> int print[2] % period, n) |> Array.sort

        starts
        |> Seq.mapi (fun k (start, i) ->
            let next, j = starts[(k + 1) % starts.Length]
            let gap = (next - start + period) % period

            [ gap; gap - period ]
            |> List.map (fun delay -> { I = i; J = j; Delay = delay; Doppler = 0 }))
        |> Seq.concat
        |> Seq.map (Region.canonical length (Region.periodic length 1))
        |> Seq.reduce (fun a b -> if Cell.compare a b <= 0 then a else b)

    let private conclude (set: SequenceSet) (finding: Finding) : Verdict =
        let verdict = Verdict.ofBreach Proof "rotations"

        let prints =
            finding.Parts.Values |> Seq.collect (Array.chunkBySize 4) |> Array.ofSeq

        if prints.Length <> set.Size then
            invalidOp $"Expected a fingerprint for each of {set.Size} rows, got {prints.Length}."

        let cells =
            Array.indexed prints
            |> Array.groupBy (fun (_, print) -> struct (print[0], print[1]))
            |> Array.choose (fun (_, rows) -> if rows.Length > 1 then Some(leastCell set.Length rows) else None)

        match cells |> Array.sortWith Cell.compare |> Array.tryHead with
        | None -> verdict None
        | Some cell when equivalent set cell.I cell.J cell.Delay ->
            let value = Correlation.cell set (Region.periodic 1 1) cell
            verdict (Some { Cell = cell; Magnitude = RootSum.magnitude value })
        | Some cell ->
            { verdict None with
                Ruling = Undecided $"sequences {cell.I} and {cell.J} differ but share a hash" }

    let private pass (set: SequenceSet) : Pass =
        let perEntry =
            if set.Entries.IsPolyphase then
                Cost.Rotations.Exponent
            else
                Cost.Rotations.Value

        let seconds = float set.Size * (Cost.Rotations.Row + perEntry * float set.Length)
        // Every merge carries all fingerprints so far, so the shards are few.
        let shards = Pass.shardCount seconds (int64 (min set.Size 256))

        let run (shard: int64) (cancel: CancellationToken) =
            let struct (first, last) = Pass.slice (int64 set.Size) shards shard
            let symbols: int64[] = Array.zeroCreate set.Length
            let row: int[] = Array.zeroCreate set.Length

            let read (n: int) =
                cancel.ThrowIfCancellationRequested()

                match set.Entries with
                | Polyphase(q, fill) ->
                    fill n row
                    Rotation.differences q row symbols
                | Weighted rows -> WeightedEquivalence.symbols Rotation.mix set.Length rows n symbols
                | _ -> valueSymbols (SequenceSet.gaussians set n) symbols

                fingerprint symbols

            { Finding.empty with
                Parts = Map [ shard, Array.collect read [| int first .. int last - 1 |] ] }

        { Method = "rotations"
          Evidence = Proof
          Shards = shards
          Seconds = seconds
          Bytes =
            (if set.Entries.IsPolyphase then 20L else 128L) * int64 set.Length
            + 256L * int64 set.Size
          Run = run }

    /// The square root of a row's energy. Dividing by the largest entry first keeps the squares from underflow.
    let private norm (row: Complex[]) : float =
        let largest =
            row |> Seq.map (fun z -> max (abs z.Real) (abs z.Imaginary)) |> Seq.max

        let square (z: Complex) =
            pown (z.Real / largest) 2 + pown (z.Imaginary / largest) 2

        if largest = 0.0 then 0.0 else largest * sqrt (Array.sumBy square row)

    /// For approximate rows: scaled to energy 1, two are equivalent where their correlation reaches 1. Each lies within
    /// an angle of its true row whose sine is `blur`, so equivalent ones still reach 1 - 2 blur^2.
    let private numeric (set: SequenceSet) (radius: float) : Inquiry<Verdict> =
        let norms = Array.init set.Size (SequenceSet.values set >> norm)

        let least =
            norms
            |> Array.fold (fun least x -> if x > 0.0 then min least x else least) infinity

        let blur = radius / least * sqrt (float set.Length)

        let fill (n: int) (row: Complex[]) =
            SequenceSet.values set n
            |> Array.iteri (fun t z -> row[t] <- if norms[n] = 0.0 then z else z / norms[n])

        let bothZero =
            match List.filter (fun n -> norms[n] = 0.0) [ 0 .. set.Size - 1 ] with
            | i :: j :: _ -> [ { Cell = { I = i; J = j; Delay = 0; Doppler = 0 }; Magnitude = 0.0 } ]
            | _ -> []

        let judge (measured: Verdict) =
            let tolerance =
                match measured.Evidence with
                | Numeric noise -> 1e-9 + 2.0 * blur * blur + noise
                | _ -> invalidOp "Expected numeric evidence about approximate rows."

            let unscaled (w: Witness) =
                { w with
                    Magnitude = Rounding.nineDigits (w.Magnitude * norms[w.Cell.I] * norms[w.Cell.J]) }

            Option.toList measured.Witness
            |> List.filter (fun witness -> witness.Magnitude >= 1.0 - tolerance)
            |> List.map unscaled
            |> List.append bothZero
            |> List.sortWith (fun a b -> Cell.compare a.Cell b.Cell)
            |> List.tryHead
            |> Verdict.ofBreach (Numeric tolerance) measured.Method

        if blur >= 0.5 then
            Done(Verdict.undecided $"sequence {Array.IndexOf(norms, least)} is too small for its precision")
        else
            Planner.solve
                { Set = { set with Entries = Approximate(0.0, fill) }
                  Region = { Region.periodic set.Length 1 with Pairs = Cross }
                  Goal = PeakOf None
                  Quick = false
                  Seed = 0UL }
            |> Inquiry.map judge

    let inquire (set: SequenceSet) : Inquiry<Verdict> =
        match set.Entries with
        | _ when set.Size = 1 -> Done Verdict.vacuous
        | Approximate(radius, _) when not (SequenceSet.isExact set) -> numeric set radius
        | _ ->
            Inquiry.ofPass (Planner.withinMemory [ pass set ]).Head
            |> Inquiry.map (conclude set)
