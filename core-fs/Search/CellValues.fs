namespace Sidelobe.Core.Search

open System
open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// The cells of one exact set: many at once in floating point, or one exactly. For one thread.
[<Sealed>]
type internal CellValues(set: SequenceSet) =
    let length = set.Length
    let exponents: int[] voption[] = Array.zeroCreate set.Size
    let rows: Signal voption[] = Array.zeroCreate set.Size
    let spectra: Table voption[] = Array.zeroCreate set.Size
    let mutable transform: (ICorrelator * Table * Signal) voption = ValueNone

    let exponentsOf (n: int) : int[] =
        if exponents[n].IsNone then
            exponents[n] <- ValueSome(SequenceSet.exponents set n)

        exponents[n].Value

    let row (n: int) : Signal =
        if rows[n].IsNone then
            let signal = Signal.create length

            match set.Entries with
            | Polyphase(2, _) -> exponentsOf n |> Array.iteri (fun t e -> signal.Re[t] <- float (1 - 2 * e))
            | Polyphase(order, _) ->
                exponentsOf n
                |> Array.iteri (fun t e ->
                    let root = Roots.unit (int64 order) (int64 e)
                    signal.Re[t] <- root.Real
                    signal.Im[t] <- root.Imaginary)
            | _ ->
                let re, im = SequenceSet.gaussians set n

                for t in 0 .. length - 1 do
                    signal.Re[t] <- float re[t]
                    signal.Im[t] <- float im[t]

            rows[n] <- ValueSome signal

        rows[n].Value

    /// Adds one pair of rows' sums, by the definition.
    let addDirect (cells: SearchCells) (a: Signal) (b: Signal) (lags: Lag[]) (target: Signal) : unit =
        Jit.optimise ()
        let period = int64 length * int64 cells.Steps

        for k in 0 .. lags.Length - 1 do
            let delay, doppler = lags[k].Delay, lags[k].Doppler
            let isShort = cells.Wrap = Wrap.Aperiodic
            let mutable sum = Complex.Zero

            for t in (if isShort then max 0 -delay else 0) .. length - 1 - (if isShort then max 0 delay else 0) do
                let u = t + delay

                let at =
                    if u < 0 then u + length
                    elif u >= length then u - length
                    else u

                let term = Complex(a.Re[t], a.Im[t]) * Complex(b.Re[at], -b.Im[at])

                let turned =
                    if doppler = 0 then term else term * Roots.unit period (int64 doppler * int64 t)

                sum <- if at <> u && cells.Wrap = Wrap.Odd then sum - turned else sum + turned

            target.Re[k] <- target.Re[k] + sum.Real
            target.Im[k] <- target.Im[k] + sum.Imaginary

    /// Adds the same sums, folded from the aperiodic correlation that one padded transform gives.
    let addTransformed (wrap: Wrap) (first: int) (second: int) (lags: Lag[]) (target: Signal) : unit =
        Jit.optimise ()
        let points = Lengths.atLeast (2 * length)
        let bytes = Correlator.bytes Precision.Double points

        if transform.IsNone then
            transform <-
                ValueSome(Correlator.get Correlator.native Precision.Double points, Table bytes, Signal.create points)

        let correlator, output, line = transform.Value

        for n in [| first; second |] do
            if spectra[n].IsNone then
                spectra[n] <- ValueSome(Table bytes)
                Signal.clear line 0 points
                Signal.copy (row n) 0 line 0 length
                correlator.Forward(line, spectra[n].Value.Start)

        correlator.Backward(spectra[first].Value.Start, spectra[second].Value.Start, output.Start)
        Signal.clear line 0 points
        correlator.AddTo(output.Start, line)

        let sign = float (Overlap.wrapSign wrap)

        for k in 0 .. lags.Length - 1 do
            let delay = lags[k].Delay
            let near = if delay < 0 then delay + points else delay
            let far = if delay < 0 then delay + length else delay - length + points
            target.Re[k] <- target.Re[k] + line.Re[near] + sign * line.Re[far]
            target.Im[k] <- target.Im[k] + line.Im[near] + sign * line.Im[far]

    let addCoincidences (wrap: Wrap) (a: int[]) (b: int[]) (lags: Lag[]) (target: Signal) : unit =
        let order = (SequenceSet.alphabet set).Value
        let counts: int[] = Array.zeroCreate order

        for k in 0 .. lags.Length - 1 do
            if k = 0 || lags[k].Delay <> lags[k - 1].Delay then
                Array.Clear counts

                for run in Overlap.ofDelay length wrap lags[k].Delay do
                    for t in run.Start .. run.Start + run.Count - 1 do
                        let offset = (a[t] - b[t + run.Offset] + order) % order
                        counts[offset] <- counts[offset] + 1

            target.Re[k] <- target.Re[k] + float counts[Integers.wrap lags[k].Doppler order]

    static member private IsTransformed(length: int, cells: SearchCells, lags: int) : bool =
        lags > 48 && length > 48 && SearchCells.isPlain cells

    /// Estimated nanoseconds to read that many lags of one pair.
    static member Cost(length: int, cells: SearchCells, lags: int) : float =
        let perEntry =
            if lags = 0 then
                0.0
            elif CellValues.IsTransformed(length, cells, lags) then
                SearchCost.Cells.TransformedEntry
            elif cells.IsHamming then
                SearchCost.Cells.Coincidence * float lags / float cells.Dopplers.Length
            elif SearchCells.hasDoppler cells then
                SearchCost.Cells.TermWithDoppler * float lags
            else
                SearchCost.Cells.Term * float lags

        float cells.Group
        * (perEntry * float length + SearchCost.Cells.Lag * float lags)

    /// A bound on the error of a sum of that many terms, each of magnitude 1 at most, by either route. Each term
    /// has three roots and two products, 24 roundings in all, and each addition rounds a sum of at most `terms`.
    static member Error(length: int, terms: int) : float =
        let direct = (24.0 + 2.0 * float terms) * Lengths.unitRoundoff Precision.Double

        let transformed =
            Lengths.error Precision.Double (Lengths.atLeast (2 * length)) 1 Roots.Error

        float terms * (direct + 4.0 * transformed)

    /// Writes the cells of the pair (i, j) at the lags into the first places of the target.
    member _.Read(cells: SearchCells, i: int, j: int, lags: Lag[], target: Signal) : unit =
        Signal.clear target 0 lags.Length

        for k in 0 .. cells.Group - 1 do
            let first, second = i * cells.Group + k, j * cells.Group + k

            if cells.IsHamming then
                addCoincidences cells.Wrap (exponentsOf first) (exponentsOf second) lags target
            elif CellValues.IsTransformed(length, cells, lags.Length) then
                addTransformed cells.Wrap first second lags target
            else
                addDirect cells (row first) (row second) lags target

    member this.Exact(cells: SearchCells, i: int, j: int, lag: Lag) : RootSum =
        if cells.IsHamming then
            let count = Signal.create 1
            this.Read(cells, i, j, [| lag |], count)
            RootSum.ofInteger (bigint count.Re[0])
        else
            let region =
                { Region.periodic length 1 with
                    Wrap = cells.Wrap
                    Steps = cells.Steps
                    Group = cells.Group }

            Correlation.cell set region { I = i; J = j; Delay = lag.Delay; Doppler = lag.Doppler }
