namespace Sidelobe.Core.Methods

open System.Numerics
open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels
open Sidelobe.Core.Claims

/// Claims about each row's DFT. A row is searched for its least bin that breaks the claim.
[<RequireQualifiedAccess>]
module internal Spectrum =
    let private witness (row: int) (bin: int) (magnitude: float) : Witness =
        { Cell = { I = row; J = row; Delay = 0; Doppler = bin }; Magnitude = magnitude }

    let private byRows
        (set: SequenceSet, method: string, evidence: Evidence, rowSeconds: float)
        (search: int -> CancellationToken -> Witness option)
        : Inquiry<Verdict> =
        let seconds = float set.Size * (Cost.Spectrum.Row + rowSeconds)
        let shards = Pass.shardCount seconds (int64 set.Size)

        let run (shard: int64) (cancel: CancellationToken) =
            let struct (first, last) = Pass.slice (int64 set.Size) shards shard
            let mutable finding = Finding.empty

            for row in int first .. int last - 1 do
                cancel.ThrowIfCancellationRequested()

                match search row cancel with
                | None -> ()
                | breach -> finding <- Finding.merge finding { Finding.empty with First = breach }

            finding

        Inquiry.ofPass
            { Method = method
              Evidence = evidence
              Shards = shards
              Seconds = seconds
              Bytes = 160L * int64 set.Length
              Run = run }
        |> Inquiry.map (_.First >> Verdict.ofBreach evidence method)

    let private firstExact (set: SequenceSet) (row: int) (breaks: int -> bool) (bins: int seq) : Witness option =
        Seq.tryFind breaks bins
        |> Option.map (fun bin -> witness row bin (RootSum.magnitude (Correlation.bin set row bin)))

    /// In floating point: a bin breaks the claim if it is further from the expected value than the entries' radius and
    /// the rounding could move it.
    let numeric (set: SequenceSet) (expected: int -> int -> Complex option) : Inquiry<Verdict> =
        let length = float set.Length

        let radius =
            match set.Entries with
            | Approximate(radius, _) -> radius
            | _ -> 0.0

        let largest =
            Seq.init set.Size (SequenceSet.values set >> Seq.map _.Magnitude >> Seq.max)
            |> Seq.max

        let tolerance = length * (radius + max 1e-12 (Dft.error set.Length) * largest)

        byRows (set, "numeric", Numeric tolerance, Cost.Spectrum.NumericEntry * length) (fun row _ ->
            let x = SequenceSet.values set row

            let spectrum = Dft.forward x

            // The transform's last digits depend on the processor, and those of a plain sum do not.
            let direct (bin: int) =
                x
                |> Seq.mapi (fun t z -> z * Roots.unit (int64 set.Length) (int64 -bin * int64 t))
                |> Seq.reduce (+)

            seq { 0 .. set.Length - 1 }
            |> Seq.tryFind (fun bin ->
                expected row bin
                |> Option.exists (fun x -> Complex.Abs(spectrum[bin] - x) > tolerance))
            |> Option.map (fun bin -> witness row bin (Rounding.nineDigits (direct bin).Magnitude)))

    /// The claimed bins that need a sum, rising. With column structure, a bin that no column's tone meets is zero. And
    /// bins that an automorphism fixing the entries maps to each other vanish together, so the first stands for all.
    let private binsToSum (set: SequenceSet) (claimed: int[]) (row: int) : int seq =
        let alphabet, isMet =
            match set.Entries with
            | Polyphase(q, _) ->
                match Structure.columns q [ lazy (SequenceSet.exponents set row) ] with
                | Some shape ->
                    let met: bool[] = Array.zeroCreate shape.Height
                    shape.Tones |> Array.iter (fun tone -> met[tone] <- true)
                    q, (fun (bin: int) -> met[bin % shape.Height])
                | None -> q, (fun _ -> true)
            | Weighted rows -> rows.Alphabet, (fun _ -> true)
            | Gaussian _ -> 4, (fun _ -> true)
            | _ -> 1, (fun _ -> true)

        let orbit (bin: int) =
            let common = Integers.gcd (int64 bin) (int64 set.Length)
            struct (common, int64 bin / common % Integers.gcd (int64 set.Length / common) (int64 alphabet))

        claimed |> Seq.filter isMet |> Seq.distinctBy orbit

    let expectedNulls (isNull: int -> bool) : int -> int -> Complex option =
        fun _ bin -> if isNull bin then Some Complex.Zero else None

    let nulls (set: SequenceSet) (isNull: int -> bool) : Inquiry<Verdict> =
        if SequenceSet.isExact set then
            let claimed = Array.init set.Length id |> Array.filter isNull
            let sums = Seq.length (binsToSum set claimed 0)

            let perRow =
                Cost.Spectrum.NullEntry * float set.Length
                + float sums * Definition.cellSeconds set (Region.periodic 1 2)

            byRows (set, "spectrum", Proof, perRow) (fun row cancel ->
                let reader = CellReader(set, Region.periodic 1 1)

                binsToSum set claimed row
                |> firstExact set row (fun bin ->
                    cancel.ThrowIfCancellationRequested()
                    not (RootSum.isZero (reader.Bin(row, bin)))))
        else
            numeric set (expectedNulls isNull)

    /// Whether a sum whose magnitude is known to be sqrt(L) has the given phase. Turned back by that phase it must be
    /// real, which is exact; it is then sqrt(L) or its negative, far further apart than rounding could move it.
    let private hasPhase (order: int64) (exponent: int64) (value: RootSum) : bool =
        let common = Terms.commonOrder value.Order order
        let turn = Integers.modulo exponent order * (common / order)

        let isReal =
            if
                common <= 1024L
                && value.Coefficients |> Array.forall (fun c -> c.GetBitLength() <= 50L)
            then
                // The turned sum less its conjugate, in machine words: a sweep of short rows spends its time here.
                let counts, n = Array.zeroCreate<int64> (int common), int common

                for k in 0 .. value.Count - 1 do
                    let e = (int value.Exponents[k] * (n / int value.Order) - int turn + n) % n
                    counts[e] <- counts[e] + int64 value.Coefficients[k]
                    counts[(n - e) % n] <- counts[(n - e) % n] - int64 value.Coefficients[k]

                Vanishing.isZeroTable counts
            else
                let turned = RootSum.multiply value (RootSum.root order -exponent)
                RootSum.equal turned (RootSum.conjugate turned)

        isReal
        && (RootSum.toComplex value * Complex.Conjugate(Roots.unit common turn)).Real > 0.0

    /// Whether a bin is sqrt(L) exp(2 pi i exponent / order), by the definition.
    let isFlatAt (set: SequenceSet) (order: int64) (exponent: int64) (value: RootSum) : bool =
        RootSum.squaredMagnitude value = Some(bigint set.Length)
        && hasPhase order exponent value

    /// For a chirp x whose rate is w_L^alpha with alpha a unit, completing the square gives X(-alpha d) =
    /// X(0) x(0) / x(d), and |X(0)|^2 = L. The result maps each bin to the exponent of X(bin) / X(0).
    let private chirpPhases (set: SequenceSet) (row: int) : (int64 * (int -> int64)) option =
        match set.Entries with
        | Polyphase(q, _) ->
            let x, length = SequenceSet.exponents set row, int64 set.Length

            Chirp.ofRow q x
            |> Option.bind (fun chirp ->
                Integers.inverseMod (Integers.modulo (-chirp.Rate * length / int64 q) length) length)
            |> Option.map (fun step ->
                int64 q, (fun bin -> int64 ((x[0] - x[int (step * int64 bin % length)] + q) % q)))
        | _ -> None

    let expectedFlat (set: SequenceSet) (order: int64) (exponent: int -> int -> int64) : int -> int -> Complex option =
        fun row bin ->
            Some(
                Roots.unit order (Integers.modulo (exponent row bin) order)
                * sqrt (float set.Length)
            )

    let flat (set: SequenceSet) (order: int64) (exponent: int -> int -> int64) : Inquiry<Verdict> =
        let bins = seq { 0 .. set.Length - 1 }

        if SequenceSet.isExact set then
            let sum = Definition.cellSeconds set (Region.periodic 1 2)

            let firstPhases = chirpPhases set 0

            let perRow =
                if firstPhases.IsSome then
                    Cost.Spectrum.FlatEntry * float set.Length
                else
                    10.0 * sum * float set.Length

            byRows (set, "spectrum", Proof, perRow) (fun row cancel ->
                let reader = CellReader(set, Region.periodic 1 1)

                match (if row = 0 then firstPhases else chirpPhases set row) with
                | Some(q, phase) ->
                    let common = Integers.lcm order q
                    let origin = exponent row 0

                    bins
                    |> firstExact set row (fun bin ->
                        if bin = 0 then
                            not (hasPhase order origin (reader.Bin(row, 0)))
                        else
                            Integers.modulo (exponent row bin - origin) order * (common / order)
                            <> phase bin * (common / q))
                | None ->
                    bins
                    |> firstExact set row (fun bin ->
                        cancel.ThrowIfCancellationRequested()
                        not (isFlatAt set order (exponent row bin) (reader.Bin(row, bin)))))
        else
            numeric set (expectedFlat set order exponent)
