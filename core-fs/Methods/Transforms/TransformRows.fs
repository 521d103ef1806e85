namespace Sidelobe.Core.Methods.Transforms

open System
open System.Numerics
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// A set whose cells tell something about those of the given one.
type internal Image =
    /// Every root of unity is raised to this power, which gives Galois conjugates. Power 1 is the set itself.
    | Conjugate of power: int64
    /// Integer entries are replaced by their least residues, which gives the cells modulo this number.
    | Residue of modulus: int64

/// Reads rows of an image in floating point, and keeps the last. For one thread.
[<Sealed>]
type internal ImageRows(set: SequenceSet) =
    let length = set.Length
    let signal = lazy (Signal.create length)
    let mutable filled = -1
    let mutable held = struct (-1, Conjugate 1L)

    let convert (image: Image) (source: int64[], from: int) (target: float[], at: int) (count: int) =
        Jit.optimise ()

        match image with
        | Conjugate _ ->
            for t in 0 .. count - 1 do
                target[at + t] <- float source[from + t]
        | Residue modulus ->
            for t in 0 .. count - 1 do
                let rest = source[from + t] % modulus
                target[at + t] <- float (if 2L * abs rest > modulus then rest - int64 (sign rest) * modulus else rest)

    let (fill: int -> unit), (source: Image -> Source) =
        match set.Entries with
        | Polyphase(q, fill) ->
            let exponents, roots = Array.zeroCreate length, Phasors.Of(int64 q)

            let source (image: Image) =
                match image with
                | Conjugate power ->
                    Source(fun from target at count ->
                        roots.Look(ReadOnlySpan(exponents, from, count), power % int64 q, target, at))
                | Residue _ -> invalidArg (nameof image) "Expected a conjugate of a polyphase set, got a residue."

            (fun row -> fill row exponents), source
        | Integer fill ->
            let values = Array.zeroCreate length

            let source (image: Image) =
                Source(fun from target at count ->
                    convert image (values, from) (target.Re, at) count
                    Array.Clear(target.Im, at, count))

            (fun row -> fill row values), source
        | Gaussian fill ->
            let re, im = Array.zeroCreate length, Array.zeroCreate length

            let source (image: Image) =
                Source(fun from target at count ->
                    convert image (re, from) (target.Re, at) count
                    convert image (im, from) (target.Im, at) count

                    match image with
                    | Conjugate power when power % 4L = 3L -> Signal.negate target.Im at count
                    | _ -> ())

            (fun row -> fill row re im), source
        | Weighted rows ->
            let exponents, amplitudes = Array.zeroCreate length, Array.zeroCreate<int64> length
            let q, roots = int64 rows.Alphabet, Phasors.Of(int64 rows.Alphabet)

            let source (image: Image) =
                match image with
                | Conjugate power ->
                    Source(fun from target at count ->
                        roots.Look(ReadOnlySpan(exponents, from, count), power % q, target, at)

                        for t in 0 .. count - 1 do
                            target.Re[at + t] <- target.Re[at + t] * float amplitudes[from + t]
                            target.Im[at + t] <- target.Im[at + t] * float amplitudes[from + t])
                | Residue _ -> invalidArg (nameof image) "Expected a conjugate of a set with amplitudes, got a residue."

            (fun row -> rows.Fill row exponents amplitudes), source
        | Approximate(_, fill) ->
            let values = Array.zeroCreate<Complex> length

            let source =
                Source(fun from target at count ->
                    for t in 0 .. count - 1 do
                        target.Re[at + t] <- values[from + t].Real
                        target.Im[at + t] <- values[from + t].Imaginary)

            (fun row -> fill row values), (fun _ -> source)

    /// The row, to be converted a block at a time so that it stays in the cache. Valid until another row is asked for.
    member _.Open(row: int, image: Image) : Source =
        if filled <> row then
            fill row
            filled <- row

        source image

    /// The whole row, valid until the next call.
    member this.Read(row: int, image: Image) : Signal =
        if held <> struct (row, image) then
            this.Open(row, image).Invoke(0, signal.Value, 0, length)
            held <- struct (row, image)

        signal.Value

/// Upper bounds on the energy of a code, and on the magnitude of any entry in it.
type internal Norms = { Energy: float; Largest: float }

/// The norms of a set's codes, which are the same in every conjugate. Each is measured when first asked for.
[<Sealed>]
type internal NormTable(set: SequenceSet, region: Region) =
    let known = lazy (Array.create<Norms option> (Region.members set region) None)

    let measure (rows: ImageRows) (code: int) : Norms =
        Jit.optimise ()
        let mutable energy = 0.0
        let mutable largest = 0.0

        for row in code * region.Group .. (code + 1) * region.Group - 1 do
            let signal = rows.Read(row, Conjugate 1L)

            for t in 0 .. set.Length - 1 do
                let square = signal.Re[t] * signal.Re[t] + signal.Im[t] * signal.Im[t]
                energy <- energy + square
                // Squares can underflow, so the magnitude is bounded without them.
                largest <- max largest (abs signal.Re[t] + abs signal.Im[t])

        // The factor covers the roundings of a sum of 2^40 squares.
        { Energy = 1.001 * energy; Largest = 1.001 * largest }

    /// The norms of a code whose entries are at most `largest`.
    member _.Uniform(largest: float) : Norms =
        { Energy = largest * largest * float set.Length * float region.Group
          Largest = largest }

    /// Bounds that hold for each of the codes.
    member this.Of(codes: Stretch) : Norms =
        if set.Entries.IsPolyphase then
            this.Uniform 1.0
        else
            let rows, table = lazy (ImageRows set), known.Value
            let mutable most = { Energy = 0.0; Largest = 0.0 }

            for code in codes.First .. codes.Last do
                let norms = table[code] |> Option.defaultWith (fun () -> measure rows.Value code)
                table[code] <- Some norms

                most <-
                    { Energy = max most.Energy norms.Energy
                      Largest = max most.Largest norms.Largest }

            most

[<RequireQualifiedAccess>]
module internal Norms =
    /// A bound on every cell between two codes, and on its conjugates, by the Cauchy-Schwarz inequality.
    let ceiling (left: Norms) (right: Norms) : float = sqrt left.Energy * sqrt right.Energy

    /// A bound on the distance of a scanned value from the cell's, and from the plain sum's for approximate entries.
    let error
        (set: SequenceSet)
        (region: Region)
        (layout: Layout)
        (precision: Precision)
        (left: Norms)
        (right: Norms)
        : float =
        let points, blocks, block =
            float layout.Points, float layout.Blocks, float layout.Block

        let u, group = Lengths.unitRoundoff Precision.Double, float region.Group

        // The sum over the terms of the product of the two sides' norms.
        let weight =
            if layout.AlongDoppler then
                right.Largest * sqrt (group * left.Energy) * sqrt (blocks * points)
            else
                let overlaps = min blocks (ceil (points / block))
                let span = (blocks - 1.0) * block + points

                let laps =
                    if region.Wrap = Wrap.Aperiodic then 1.0 else ceil (span / float set.Length)

                ceiling left right
                * sqrt (overlaps * laps * (if layout.Packs then 2.0 else 1.0))

        // An amplitude is rounded once to a double and once in its product with the root, on each of the two sides.
        let scaling = if SequenceSet.isWeighted set then 4.0 else 0.0
        let entries = 4.0 * Phasors.Error + (8.0 + scaling + 3.0 * group) * u
        let plain = 32.0 * u + 2.0 * (u * group * float set.Length) ** 2.0

        // The last term keeps the square of the bound clear of underflow.
        Lengths.error precision layout.Points layout.Terms entries * max weight 1e-140
        + (if SequenceSet.isExact set then 0.0 else plain * ceiling left right)
        + 1e-140

    /// Whether single precision neither overflows nor underflows by more than the spare in its error bound.
    let suitSingle (left: Norms) (right: Norms) : bool =
        min left.Energy right.Energy > 1e-6 && max left.Energy right.Energy < 1e9
