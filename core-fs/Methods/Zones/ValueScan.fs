namespace Sidelobe.Core.Methods

#nowarn "9" // The transform's output is read by pointer.

open System
open System.Collections.Generic
open System.Numerics
open System.Threading
open Microsoft.FSharp.NativeInterop
open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Kernels
open Sidelobe.Core.Methods.Transforms

/// Passes over the values in a transform's output that round to known points a + b w of a lattice, a vector at a time.
[<Sealed>]
type private KnownPoints<'T when 'T: unmanaged and 'T :> INumber<'T>>(w: Complex, points: int, isReal: bool) =
    /// A point's key is a + 2 Span b, which a single holds exactly. Coordinates are clamped to Span - 1, so a known
    /// point must lie further in than that.
    [<Literal>]
    static let Span = 2048.0

    /// Comparing with more points than this costs more than looking each cell up.
    [<Literal>]
    static let Most = 48

    /// Every key is less than this in size.
    [<Literal>]
    static let Reach = 8388608

    let splat (x: float) =
        Vector.Create<'T>('T.CreateTruncating x)

    let lanes = max 1 (int Correlator.native / 8 / sizeof<'T>)
    let mutable keys: Vector<'T>[] = [||]

    /// Past the most points, one bit for each key takes their place.
    let mutable bits: uint64[] = [||]

    let mark (key: int) =
        let index = key + Reach
        bits[index >>> 6] <- bits[index >>> 6] ||| (1UL <<< (index &&& 63))

    /// Adding this to a small number, and taking it away, rounds to the nearest integer.
    let rounder = splat (if sizeof<'T> = 4 then 12582912.0 else 6755399441055744.0)

    // The backward transform leaves each value multiplied by the number of points.
    let scale = splat (1.0 / float points)
    let slope = splat (if isReal then 0.0 else 1.0 / (w.Imaginary * float points))

    let shear, high, low, stride =
        splat w.Real, splat (Span - 1.0), splat (1.0 - Span), splat (2.0 * Span)

    member _.Learn(a: int64, b: int64) : unit =
        if (isReal || float (max (abs a) (abs b)) < Span - 1.0) && abs a < (1L <<< 21) then
            let key = float a + 2.0 * Span * float b

            if keys.Length = Most then
                bits <- Array.zeroCreate (2 * Reach / 64)

                for known in keys do
                    mark (Int32.CreateSaturating<'T>(Vector.ToScalar<'T> known))

                keys <- [||]

            if bits.Length > 0 then
                mark (int key)
            else
                keys <- Array.append keys [| splat key |]

    /// Whether every lane holds a key whose bit is set.
    member private _.AreMarked(x: Vector<'T>) : bool =
        Jit.optimise ()
        let table = bits
        let mutable all = 1UL

        for lane in 0 .. Vector<'T>.Count - 1 do
            let index = Int32.CreateSaturating<'T>(Vector.GetElement<'T>(x, lane)) + Reach

            all <-
                if uint32 index < uint32 (2 * Reach) then
                    all &&& (table[index >>> 6] >>> index)
                else
                    0UL

        all <> 0UL

    /// The first place from `from` on that may hold another point, or `until`. With `packs`, each part is a cell.
    member this.Skip(values: nativeint, from: int, until: int, packs: bool) : int =
        Jit.optimise ()
        let step, known, magic = Vector<'T>.Count, keys, rounder
        let mutable place = from - from % step
        let mutable isClear = lanes >= step

        while isClear && place < until do
            let at =
                NativePtr.add (NativePtr.ofNativeInt<'T> values) (2 * place - (place &&& (lanes - 1)))

            let re, im = Vector.Load<'T> at, Vector.Load<'T>(NativePtr.add at lanes)

            let inline round (x: Vector<'T>) =
                Vector.Subtract<'T>(Vector.Add<'T>(x, magic), magic)

            let inline clamp (x: Vector<'T>) =
                Vector.MaxNative<'T>(Vector.MinNative<'T>(x, high), low)

            let mutable first = Vector<'T>.Zero
            let mutable second = Vector<'T>.Zero

            if isReal then
                let x, y =
                    round (Vector.Multiply<'T>(re, scale)), round (Vector.Multiply<'T>(im, scale))

                for key in known do
                    first <- Vector.BitwiseOr<'T>(first, Vector.Equals<'T>(x, key))
                    second <- Vector.BitwiseOr<'T>(second, Vector.Equals<'T>(y, key))

                if packs then
                    first <- Vector.BitwiseAnd<'T>(first, second)

                if bits.Length > 0 && this.AreMarked x && (not packs || this.AreMarked y) then
                    first <- Vector<'T>.AllBitsSet
            else
                let b = round (Vector.Multiply<'T>(im, slope))

                let a =
                    round (Vector.Subtract<'T>(Vector.Multiply<'T>(re, scale), Vector.Multiply<'T>(b, shear)))

                let x = Vector.Add<'T>(clamp a, Vector.Multiply<'T>(clamp b, stride))

                for key in known do
                    first <- Vector.BitwiseOr<'T>(first, Vector.Equals<'T>(x, key))

                if bits.Length > 0 && this.AreMarked x then
                    first <- Vector<'T>.AllBitsSet

            if Vector.EqualsAny<byte>(Vector.AsVectorByte<'T> first, Vector<byte>.Zero) then
                isClear <- false
            else
                place <- place + step

        Math.Clamp(place, from, until)

/// Finds the first cell whose value is not allowed, by the scans of the transform method, where cells lie on the
/// lattice of a root of unity of order 2, 3, 4 or 6. Each distinct value is judged once.
[<RequireQualifiedAccess>]
module internal ValueScan =
    /// Coordinates are off by at most 1.16 times the error of a value, and by a few roundings: well below 1/2.
    [<Literal>]
    let private LargestError = 0.35

    /// The cost of a scan with its comparisons, in scans of double precision.
    [<Literal>]
    let private Scans = 0.9

    [<Sealed>]
    type private Judge(set: SequenceSet, zone: Zone, order: int, points: int, breaks: CellValue -> bool) =
        inherit Listener()

        let w, isReal, contains =
            Roots.unit (int64 order) 1L, order <= 2, Zone.contains set zone

        let singles, doubles =
            KnownPoints<float32>(w, points, isReal), KnownPoints<float>(w, points, isReal)

        let sink = (CellTask.first false breaks).Start()
        let signs = if zone.Region.Wrap = Wrap.Odd then [ 1I; -1I ] else [ 1I ]
        let harmless = Dictionary<struct (int64 * int64), bool>()

        /// A scanned cell stands for its repeat a period away, which an odd sum negates, and for their mirrors, which
        /// are conjugated.
        let relatives (cell: Cell) (value: RootSum) : (Cell * RootSum) list =
            [ cell, value
              if zone.Region.Wrap <> Wrap.Aperiodic && cell.Delay <> 0 then
                  let repeat = cell.Delay - sign cell.Delay * set.Length
                  { cell with Delay = repeat }, RootSum.scale (List.last signs) value ]
            |> List.collect (fun (c, x) -> [ c, x; Cell.mirror c, RootSum.conjugate x ])

        let valueOf (a: int64) (b: int64) =
            RootSum.ofTerms (int64 order) [| 0L; 1L |] [| bigint a; bigint b |]

        let isHarmless (a: int64) (b: int64) : bool =
            match harmless.TryGetValue(struct (a, b)) with
            | true, known -> known
            | _ ->
                let found =
                    [ for sign in signs -> RootSum.scale sign (valueOf a b) ]
                    |> List.forall (fun x -> not (breaks (Exact x) || breaks (Exact(RootSum.conjugate x))))

                if found then
                    singles.Learn(a, b)
                    doubles.Learn(a, b)

                if harmless.Count < 65536 then
                    harmless[struct (a, b)] <- found

                found

        member val Precision = Precision.Double with get, set
        member _.Finding: Finding = sink.Finish 0L

        override this.Find(_, values, from, until, floor, packs) =
            if Double.IsInfinity floor then
                until
            elif this.Precision = Precision.Single then
                singles.Skip(values, from, until, packs)
            else
                doubles.Skip(values, from, until, packs)

        override this.Hear(cell, value) =
            let b = if isReal then 0.0 else Math.Round(value.Imaginary / w.Imaginary)
            let a = int64 (Math.Round(value.Real - b * w.Real))

            let earliest =
                { cell with
                    I = min cell.I cell.J
                    J = max cell.I cell.J
                    Delay = abs cell.Delay }

            if sink.Wants earliest && not (isHarmless a (int64 b)) then
                for relative, x in relatives cell (valueOf a (int64 b)) do
                    if contains relative then
                        sink.Add(Exact x, 1L, relative)

                this.Reach <- this.Finding.First |> Option.fold (fun _ w -> abs w.Cell.Delay) Int32.MaxValue

    let private latticeOrder (set: SequenceSet) : int option =
        match set.Entries with
        | Polyphase(q, _) -> if Roots.isLattice q then Some q else None
        | Integer _ -> Some 2
        | Gaussian _ -> Some 4
        | Approximate _ -> None

    let private pass
        (set: SequenceSet, zone: Zone, mask: ZoneMask)
        (order: int)
        (breaks: CellValue -> bool)
        layout
        : Pass =
        let region = mask.Region

        let boxes, norms = Layout.boxes region layout, NormTable(set, region)

        let seconds =
            Cost.Tables.Pass
            + Scans
              * Cost.Transform.Step
              * LayoutChoice.steps set region Precision.Double layout

        let shards = Pass.shardCount seconds boxes

        let run (shard: int64) (cancel: CancellationToken) =
            use scanner =
                new Scanner(set, region, layout, Correlator.native, cancel, Mask = Some mask)

            let judge = Judge(set, zone, order, layout.Points, breaks)
            let struct (first, last) = Pass.slice boxes shards shard

            let scan (box: Box) =
                let left, right = norms.Of box.Is, norms.Of box.Js

                [ if Norms.suitSingle left right then
                      Precision.Single
                  Precision.Double ]
                |> List.tryFind (fun precision -> Norms.error set region layout precision left right < LargestError)
                |> Option.map (fun precision ->
                    judge.Precision <- precision
                    scanner.Scan(box, Conjugate 1L, precision, judge))
                |> Option.isSome

            if seq { first .. last - 1L } |> Seq.forall (Layout.box region layout >> scan) then
                judge.Finding
            else
                Finding.unfit

        { Method = "transform"
          Evidence = Proof
          Shards = shards
          Seconds = seconds
          Bytes = LayoutChoice.bytes set region layout
          Run = run }

    let offer (set: SequenceSet) (zone: Zone) (breaks: CellValue -> bool) : Pass option =
        match latticeOrder set with
        | Some order when Zone.isAmbiguity zone && not (Zone.hasDoppler zone) ->
            let mask = ZoneMask(set, zone)

            BoxCut.choose set mask.Region
            |> Option.filter (fun layout -> not layout.AlongDoppler)
            |> Option.map (pass (set, zone, mask) order breaks)
        | _ -> None
