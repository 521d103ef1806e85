namespace Sidelobe.Core.Matching

open System
open System.Collections.Generic
open System.Numerics
open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// References of one length that are searched together.
[<NoComparison; ReferenceEquality>]
type internal Library =
    {
        Length: int
        References: Reference[]
        /// The references that it stands for in the chance of a false match: more than it lists, if they were picked by
        /// looking at the row.
        Rivals: float
        /// The reflections that can give a row which the library does not already hold.
        Reflections: Reflection list
    }

/// A reference, reflected, that fits a view if its entry 0 lies at the place `Start`, which may be outside the view.
[<Struct>]
type internal Hit = { Index: int; Reflection: Reflection; Start: int; Score: float }

/// The best hits so far. Those that single precision cannot tell apart are all kept.
[<Sealed>]
type private Leaders() =
    let hits = List<Hit>()
    let mutable best = 0.0

    /// The score that a hit must reach.
    member _.Floor: float = best * (1.0 - 1e-4)

    member this.Add(hit: Hit) : unit =
        best <- max best hit.Score
        hits.Add hit

    /// A few of them, those without a shift first.
    member this.Best(length: int) : Hit list =
        hits
        |> Seq.filter (fun hit -> hit.Score >= this.Floor)
        |> Seq.sortBy (fun hit -> hit.Start % length <> 0, hit.Reflection)
        |> Seq.truncate 8
        |> List.ofSeq

/// Finds where the references of a library correlate best with a view, by transforms in single precision. It only
/// proposes: `Match.measure` decides. It keeps spectra for the next row, and serves one thread.
[<Sealed>]
type internal Scanner() =
    let cacheBytes = MemoryCap.ForCache(256L <<< 20)
    let cache = Dictionary<struct (Library * int * int), Table[]>()
    let mutable held = 0L

    /// Counts are rounded up, so that rows of about one length share their references' spectra.
    let rounded (count: int) : int =
        max 1024 (int (BitOperations.RoundUpToPowerOf2(uint32 count)))

    let correlator (size: int) =
        Correlator.get Correlator.native Precision.Single size

    let table (size: int) =
        Table(Correlator.bytes Precision.Single size)

    /// The spectrum of `count` entries, padded with zeros to the length of the signal.
    let spectrum (signal: Signal) (count: int) (entry: int -> Complex) : Table =
        for t in 0 .. count - 1 do
            let z = entry t
            signal.Re[t] <- z.Real
            signal.Im[t] <- z.Imaginary

        let size = signal.Re.Length
        Signal.clear signal count (size - count)
        let result = table size
        (correlator size).Forward(signal, result.Start)
        result

    /// The spectrum of a reference at energy 1, repeated to `count` entries.
    let ofReference (signal: Signal) (count: int) (reference: Reference) : Table =
        let length, size = reference.Set.Length, signal.Re.Length

        match reference.Set.Entries with
        | Polyphase(2, _) ->
            let bits, level =
                SequenceSet.exponents reference.Set reference.Row, 1.0 / sqrt (float length)

            let re, result = signal.Re, table size
            Signal.clear signal 0 size

            for t in 0 .. length - 1 do
                re[t] <- level * float (1 - 2 * bits[t])

            Array.blit re 0 re length (count - length)
            (correlator size).Forward(signal, result.Start)
            result
        | _ ->
            let raw = Samples.read reference.Set reference.Row
            let values = Samples.divide (Samples.unit raw) raw
            let norm = max 1.0 (sqrt (Floats.energy values))
            spectrum signal count (fun t -> values[if t < length then t else t - length] / norm)

    let spectra (library: Library) (size: int) (count: int) : Table seq =
        let bytes =
            int64 library.References.Length * int64 (Correlator.bytes Precision.Single size)

        match cache.TryGetValue(struct (library, size, count)) with
        | true, known -> known
        | _ ->
            let fresh = library.References |> Seq.map (ofReference (Signal.create size) count)

            if library.References.Length > 1 && held + bytes <= cacheBytes then
                held <- held + bytes
                cache[struct (library, size, count)] <- Array.ofSeq fresh
                cache[struct (library, size, count)]
            else
                fresh

    /// The place below `count` with the greatest |value| / weight, if that passes the floor.
    /// No weight is below `least`.
    let peak (size: int) (values: Table) (count: int) (floor: float) (least: float) (weight: int -> float) =
        let engine = correlator size
        let mutable best = None
        let mutable floor = floor
        let mutable place = engine.Find(values.Start, 0, count, floor * least, false)

        while place < count do
            let score = engine.Value(values.Start, place).Magnitude / weight place

            if score > floor then
                best <- Some(place, score)
                floor <- score * (1.0 + 1e-5)

            place <- engine.Find(values.Start, place + 1, count, floor * least, false)

        GC.KeepAlive values
        best

    let correlate (size: int) (left: Table) (right: Table) (values: Table) : unit =
        (correlator size).Backward(left.Start, right.Start, values.Start)
        GC.KeepAlive left
        GC.KeepAlive right

    /// The view is reflected in place of each reference, which mirrors where a reversed one starts.
    let hit (library: Library) (view: View) (index: int) (reflection: Reflection) (start: int) (score: float) : Hit =
        { Index = index
          Reflection = reflection
          Start =
            if reflection.IsReversed then
                view.Values.Length - library.Length - start
            else
                start
          Score = score }

    /// Hits for a view that is all reference: a part of one period, a whole one or several, at any shift.
    member _.Repeating(library: Library, view: View) : Hit list =
        let length = library.Length
        let count = min length view.Values.Length
        let extended = length + min length (rounded count) - 1
        let size = Lengths.atLeast extended
        let signal, values, leaders = Signal.create size, table size, Leaders()

        let folded =
            [ for reflection in library.Reflections do
                  let period = Array.zeroCreate<Complex> count

                  Reflection.apply reflection view.Values
                  |> Array.iteri (fun t z -> period[t % length] <- period[t % length] + z)

                  reflection, spectrum signal count (Array.get period) ]

        spectra library size extended
        |> Seq.iteri (fun index reference ->
            for reflection, row in folded do
                correlate size row reference values

                for shift, score in Option.toList (peak size values length leaders.Floor 1.0 (fun _ -> 1.0)) do
                    leaders.Add(hit library view index reflection -shift score))

        leaders.Best length

    /// Hits for one period somewhere in a longer view, of which 7/8 may hang over an end. The view is taken in
    /// overlapping blocks, and each sum is weighed against the energy that lies under the reference.
    member _.Inside(library: Library, view: View) : Hit list =
        let length, total = library.Length, view.Values.Length
        let overhang = 7 * length / 8
        let starts = total - length + 2 * overhang + 1

        let size =
            Lengths.atLeast (min (rounded (starts + length - 1)) (max 2048 (4 * length)))

        let step = size - length + 1
        let signal, values, leaders = Signal.create size, table size, Leaders()

        let blocks =
            [| for reflection in library.Reflections do
                   let row = Reflection.apply reflection view.Values
                   let energies = row |> Array.scan (fun sum z -> sum + Floats.power z) 0.0

                   // The floor keeps the transform's rounding from counting where the row is silent.
                   let weight (start: int) =
                       let from = Math.Clamp(start, 0, total - length)
                       sqrt (max (energies[from + length] - energies[from]) (1e-8 * energies[total]))

                   for first in -overhang .. step .. starts - overhang - 1 do
                       let weights =
                           Array.init (min step (starts - overhang - first)) (fun e -> weight (first + e))

                       let entry (t: int) =
                           if first + t >= 0 && first + t < total then row[first + t] else Complex.Zero

                       reflection, first, weights, Array.min weights, spectrum signal size entry |]

        spectra library size length
        |> Seq.iteri (fun index reference ->
            for reflection, first, weights, least, block in blocks do
                correlate size reference block values

                peak size values weights.Length leaders.Floor least (Array.get weights)
                |> Option.iter (fun (e, score) -> leaders.Add(hit library view index reflection (first + e) score)))

        leaders.Best length
