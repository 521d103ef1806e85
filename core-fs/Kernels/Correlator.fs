namespace Sidelobe.Core.Kernels

#nowarn "9" // Kernels address memory by pointer.

open System
open System.Numerics
open System.Runtime.CompilerServices
open System.Runtime.Intrinsics
open Microsoft.FSharp.NativeInterop

/// Cyclic correlation, c(e) = sum over t of x(t) conj(y(t + e)), at one fast length and precision. Buffers belong to
/// the caller and are aligned to 64 bytes; the order inside a spectrum is this object's own. It is thread-safe.
type internal ICorrelator =
    /// Writes the spectrum of the signal's first points.
    abstract Forward: signal: Signal * spectrum: nativeint -> unit
    /// The same for the signal that a source gives, a piece at a time. The buffer's length is a multiple of 16.
    abstract Forward: source: Source * buffer: Signal * spectrum: nativeint -> unit
    /// Copies a spectrum into a line that interleaves `stride` of them.
    abstract Interleave: spectrum: nativeint * line: nativeint * term: int * stride: int -> unit
    abstract Accumulate: tile: Tile -> unit
    /// Writes the correlation of two spectra, or with a right of 0, the one whose product is in `left`.
    abstract Backward: left: nativeint * right: nativeint * values: nativeint -> unit
    /// The same, where only the first `count` values are wanted. The others are left undefined.
    abstract Backward: left: nativeint * right: nativeint * values: nativeint * count: int -> unit
    /// The first place in from .. until - 1 whose magnitude may be `floor` or more; otherwise `until`. With `apart`,
    /// the real and the imaginary part count as two values.
    abstract Find: values: nativeint * from: int * until: int * floor: float * apart: bool -> int
    abstract Value: values: nativeint * place: int -> Complex
    /// Adds the first values to the signal, as many as it has points.
    abstract AddTo: values: nativeint * sum: Signal -> unit

[<Sealed>]
type private Correlator<'T, 'V, 'S when 'T: unmanaged and 'V: unmanaged and 'S :> ISimd<'T, 'V>>(length: int) =
    let precision = enum<Precision> sizeof<'T>
    let tables = Twiddles(length, sizeof<'V> / sizeof<'T>, precision)
    let radices, spans = tables.Radices, tables.Spans
    let packets = length / (sizeof<'V> / sizeof<'T>)

    /// The backward transform leaves each value multiplied by the length.
    let scale = 1.0 / float length

    /// Lowers a squared floor by more than the roundings of the squares that it is compared with.
    let margin =
        float length * float length * (1.0 - 8.0 * Lengths.unitRoundoff precision)

    /// A part of this many packets, 16 KiB, is finished stage by stage inside the first-level cache.
    let cached = 8192 / sizeof<'V>

    static member inline private At(start: nativeint, packet: int) : nativeptr<'V> =
        NativePtr.add (NativePtr.ofNativeInt<'V> start) (2 * packet)

    static member inline private Part(values: nativeint, place: int, part: int) : float =
        let lanes = sizeof<'V> / sizeof<'T>
        let at = 2 * place - (place &&& (lanes - 1)) + part * lanes

        if sizeof<'T> = 4 then
            float (NativePtr.get (NativePtr.ofNativeInt<float32> values) at)
        else
            NativePtr.get (NativePtr.ofNativeInt<float> values) at

    /// Writes the first points of a signal as packets.
    static member private Round(signal: Signal, count: int, target: nativeptr<'V>) : unit =
        Jit.optimise ()

        if
            signal.Re.Length < count
            || signal.Im.Length < count
            || count % Lengths.Least <> 0
        then
            invalidArg (nameof signal) $"Expected {count} points, a multiple of {Lengths.Least}."

        use re = fixed &signal.Re[0]
        use im = fixed &signal.Im[0]

        for packet in 0 .. count / (sizeof<'V> / sizeof<'T>) - 1 do
            let at = packet * (sizeof<'V> / sizeof<'T>)

            let x: Packet<'T, 'V, 'S> =
                { Re = 'S.Round(NativePtr.add re at); Im = 'S.Round(NativePtr.add im at) }

            x.Store(target, packet)

    /// The forward stages from `stage` on, over the `size` packets from `first`.
    member private this.Descend(spectrum: nativeint, stage: int, first: int, size: int) : unit =
        Jit.optimise ()
        let data = Correlator<'T, 'V, 'S>.At(spectrum, first)

        if size > cached then
            let span = spans[stage]
            Butterflies<'T, 'V, 'S, byte>.Stage(tables, stage, data, size, size)

            for part in 0 .. radices[stage] - 1 do
                this.Descend(spectrum, stage + 1, first + part * span, span)
        else
            for inner in stage .. radices.Length - 1 do
                Butterflies<'T, 'V, 'S, byte>.Stage(tables, inner, data, size, size)

            Leaves<'T, 'V, 'S>.Forward(tables, data, size)

    /// The transpose of `Descend`, of which only the first `needed` packets are sure to be computed.
    member private this.Ascend
        (left: nativeint, right: nativeint, values: nativeint, stage: int, first: int, size: int, needed: int)
        : unit =
        Jit.optimise ()
        let data = Correlator<'T, 'V, 'S>.At(values, first)

        if size > cached || (size > 32 && needed <= spans[stage]) then
            let span = spans[stage]

            for part in 0 .. radices[stage] - 1 do
                this.Ascend(left, right, values, stage + 1, first + part * span, span, min needed span)

            Butterflies<'T, 'V, 'S, int>.Stage(tables, stage, data, size, needed)
        else
            let other = Correlator<'T, 'V, 'S>.At(right, (if right = 0n then 0 else first))
            Leaves<'T, 'V, 'S>.Backward(tables, Correlator<'T, 'V, 'S>.At(left, first), other, data, size)

            for inner in radices.Length - (if Leaves<'T, 'V, 'S>.InFours tables then 2 else 1) .. -1 .. stage do
                Butterflies<'T, 'V, 'S, int>.Stage(tables, inner, data, size, size)

    /// The first packet from `from` in which some lane's square reaches the floor, or `until`.
    static member private Skip(values: nativeint, from: int, until: int, square: float, apart: bool) : int =
        Jit.optimise ()

        let floor =
            'S
                .Splat(
                    if sizeof<'T> = 4 then
                        Unsafe.BitCast<float32, 'T>(float32 square)
                    else
                        Unsafe.BitCast<float, 'T> square
                )

        let inline whole (at: nativeptr<'V>) (packet: int) =
            let x = Packet<'T, 'V, 'S>.Load(at, packet)
            'S.MultiplyAdd(x.Im, x.Im, 'S.Multiply(x.Re, x.Re))

        let inline parts (at: nativeptr<'V>) (packet: int) =
            let x = Packet<'T, 'V, 'S>.Load(at, packet)
            'S.Max('S.Multiply(x.Re, x.Re), 'S.Multiply(x.Im, x.Im))

        let inline reaches (a: 'V) (b: 'V) (c: 'V) (d: 'V) =
            'S.AnyAtLeast('S.Max('S.Max(a, b), 'S.Max(c, d)), floor)

        let mutable at = Correlator<'T, 'V, 'S>.At(values, from)
        let mutable packet = from

        if apart then
            while packet + 4 <= until
                  && not (reaches (parts at 0) (parts at 1) (parts at 2) (parts at 3)) do
                packet <- packet + 4
                at <- NativePtr.add at 8
        else
            while packet + 4 <= until
                  && not (reaches (whole at 0) (whole at 1) (whole at 2) (whole at 3)) do
                packet <- packet + 4
                at <- NativePtr.add at 8

        while packet < until
              && not ('S.AnyAtLeast((if apart then parts at 0 else whole at 0), floor)) do
            packet <- packet + 1
            at <- NativePtr.add at 2

        packet

    interface ICorrelator with
        member this.Forward(signal, spectrum) =
            Correlator<'T, 'V, 'S>.Round(signal, length, Correlator<'T, 'V, 'S>.At(spectrum, 0))
            this.Descend(spectrum, 0, 0, packets)
            tables.KeepAlive()

        member this.Forward(source, buffer, spectrum) =
            let mutable from = 0

            while from < length do
                let count = min buffer.Re.Length (length - from)
                let at = Correlator<'T, 'V, 'S>.At(spectrum, from / (sizeof<'V> / sizeof<'T>))
                source.Invoke(from, buffer, 0, count)
                Correlator<'T, 'V, 'S>.Round(buffer, count, at)
                from <- from + count

            this.Descend(spectrum, 0, 0, packets)
            tables.KeepAlive()

        member _.Interleave(spectrum, line, term, stride) =
            Jit.optimise ()

            for packet in 0 .. packets - 1 do
                let at = Correlator<'T, 'V, 'S>.At(line, packet * stride + term)
                // The places are too far apart for the processor to foresee.
                Address.prefetch (NativePtr.add at (32 * stride))
                Packet<'T, 'V, 'S>.Load(Correlator<'T, 'V, 'S>.At(spectrum, packet), 0).Store(at, 0)

        member _.Accumulate tile =
            Products<'T, 'V, 'S>.Accumulate(tile, packets)

        member this.Backward(left, right, values) =
            this.Ascend(left, right, values, 0, 0, packets, packets)
            tables.KeepAlive()

        member this.Backward(left, right, values, count) =
            this.Ascend(left, right, values, 0, 0, packets, (count - 1) / (sizeof<'V> / sizeof<'T>) + 1)
            tables.KeepAlive()

        member _.Find(values, from, until, floor, apart) =
            Jit.optimise ()
            let lanes = sizeof<'V> / sizeof<'T>
            let square = if floor > 0.0 then floor * floor * margin else 0.0
            let mutable place = from
            let mutable found = false

            while not found && place < until do
                if place &&& (lanes - 1) = 0 then
                    let last = (until + lanes - 1) / lanes
                    place <- lanes * Correlator<'T, 'V, 'S>.Skip(values, place / lanes, last, square, apart)

                if place < until then
                    let re = Correlator<'T, 'V, 'S>.Part(values, place, 0)
                    let im = Correlator<'T, 'V, 'S>.Part(values, place, 1)

                    found <-
                        if apart then
                            re * re >= square || im * im >= square
                        else
                            re * re + im * im >= square

                    if not found then
                        place <- place + 1

            min place until

        member _.AddTo(values, sum) =
            Jit.optimise ()
            let re, im, factor = sum.Re, sum.Im, scale

            for place in 0 .. min length re.Length - 1 do
                re[place] <- re[place] + factor * Correlator<'T, 'V, 'S>.Part(values, place, 0)
                im[place] <- im[place] + factor * Correlator<'T, 'V, 'S>.Part(values, place, 1)

        member _.Value(values, place) =
            Complex(
                scale * Correlator<'T, 'V, 'S>.Part(values, place, 0),
                scale * Correlator<'T, 'V, 'S>.Part(values, place, 1)
            )

/// The bits of a vector.
type internal Width =
    | Scalar = 0
    | Bits128 = 128
    | Bits256 = 256
    | Bits512 = 512

[<RequireQualifiedAccess>]
module internal Correlator =
    /// The widest vectors that this processor runs well.
    let native: Width =
        if Vector512.IsHardwareAccelerated then Width.Bits512
        elif Vector256.IsHardwareAccelerated then Width.Bits256
        elif Vector128.IsHardwareAccelerated then Width.Bits128
        else Width.Scalar

    let private build<'T when 'T: unmanaged and 'T :> INumber<'T>> (width: Width) (length: int) : ICorrelator =
        match width with
        | Width.Bits512 -> Correlator<'T, Vector512<'T>, Simd512<'T>> length
        | Width.Bits256 -> Correlator<'T, Vector256<'T>, Simd256<'T>> length
        | Width.Bits128 -> Correlator<'T, Vector128<'T>, Simd128<'T>> length
        | _ -> Correlator<'T, 'T, Scalar<'T>> length

    /// The size of one spectrum.
    let bytes (precision: Precision) (length: int) : int = 2 * int precision * length

    let private cache =
        BoundedCache<Width * Precision * int, ICorrelator>(
            128L <<< 20,
            (fun (_, precision, length) -> int64 (bytes precision length) + 2048L),
            fun (width, precision, length) ->
                if not (Lengths.isFast length) then
                    invalidArg (nameof length) $"Expected a fast length, got {length}."
                elif precision = Precision.Single then
                    build<float32> width length
                else
                    build<float> width length
        )

    let get (width: Width) (precision: Precision) (length: int) : ICorrelator = cache.Get(width, precision, length)
