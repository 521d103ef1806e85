namespace Sidelobe.Core.Methods

open System.Threading
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// The cells that a test covers: a zone, and half-open ranges of i and of j.
type internal Box = { Delays: int; Dopplers: int; Rows: int * int; Columns: int * int }

/// One round of the screen: the sum of a_i b_j g^delay r^doppler AF(i, j; delay, doppler) over a box of cells, in a
/// prime field, in time linear in the entries.
[<Sealed>]
type internal ScreenRound(problem: Problem, image: ScreenField, next: unit -> uint64, cancel: CancellationToken) =
    let set, region, field = problem.Set, problem.Region, image.Field
    let length, one = set.Length, field.Lift 1UL
    let period = int64 length * int64 region.Steps
    let draw () = 1UL + next () % (field.Prime - 1UL)

    let weights =
        Array.init 2 (fun _ -> Array.init (Region.members set region) (fun _ -> draw ()))

    let g = draw ()
    // The geometric sum over Doppler divides by r w^t - 1, which this keeps from zero.
    let r =
        Seq.initInfinite (fun _ -> draw ())
        |> Seq.find (fun r -> field.Pow(r, period) <> one)

    /// 1 / (r w^t - 1) for each t, with one inversion in all.
    let reciprocals =
        lazy
            (let terms =
                field.Geometric(r, image.Root period, length)
                |> Array.map (fun x -> field.Sub(x, one))

             let products = Array.scan (fun product x -> field.Mul(product, x)) one terms
             let mutable inverse = field.Pow(products[length], -1L)

             for t in length - 1 .. -1 .. 0 do
                 let term = terms[t]
                 terms[t] <- field.Mul(inverse, products[t])
                 inverse <- field.Mul(inverse, term)

             terms)

    /// Remembers the last result, since bisection changes one thing at a time.
    let last (compute: 'key -> 'value) : 'key -> 'value =
        let memory = ref None

        fun key ->
            match memory.Value with
            | Some(known, value) when known = key -> value
            | _ ->
                let value = compute key
                memory.Value <- Some(key, value)
                value

    /// u(t), the sum of (r w^t)^doppler over the zone.
    let dopplerSums =
        last (fun (dopplers: int) ->
            let powers (k: int) =
                field.Geometric(field.Pow(r, int64 k), field.Pow(image.Root period, int64 k), length)

            (powers dopplers, powers (1 - dopplers), reciprocals.Value)
            |||> Array.map3 (fun high low reciprocal -> field.Mul(field.Sub(high, low), reciprocal)))

    let energy =
        Structure.perRow (fun code ->
            Seq.init region.Group (fun k -> image.Energy(code * region.Group + k))
            |> Seq.reduce (fun a b -> field.Add(a, b)))

    /// The weighted sums of row k of each code in the two ranges, the second of conjugates. A range that is the same
    /// as last time is not summed again, and equal ranges are read together.
    let sums =
        let x, y = Array.zeroCreate<uint64> length, Array.zeroCreate<uint64> length
        let held = [| (-1, (0, 0)); (-1, (0, 0)) |]

        fun (k: int) (ranges: (int * int)[]) ->
            let stale = [ 0; 1 ] |> List.filter (fun side -> held[side] <> (k, ranges[side]))

            for side in stale do
                System.Array.Clear(if side = 0 then x else y)
                held[side] <- k, ranges[side]

            for code in min (fst ranges[0]) (fst ranges[1]) .. max (snd ranges[0]) (snd ranges[1]) - 1 do
                cancel.ThrowIfCancellationRequested()

                for side in stale do
                    if code >= fst ranges[side] && code < snd ranges[side] then
                        image.Accumulate(
                            (if side = 0 then x else y),
                            code * region.Group + k,
                            weights[side][code],
                            (side = 1)
                        )

            x, y

    /// The sum over t of x(t) z(t) u(t), where z(t) is the sum of g^delay y(t + delay) over the zone.
    member private _.Form(x: uint64[], y: uint64[], box: Box) : uint64 =
        Jit.optimise ()
        let f, width, wrap, length = field, box.Delays, region.Wrap, length

        let inline at (t: int) =
            if t >= 0 && t < length then
                y[t]
            else
                let value = y[if t < 0 then t + length else t - length]

                if wrap = Wrap.Periodic then value
                elif wrap = Wrap.Odd then f.Sub(0UL, value)
                else 0UL

        let back, oldest, newest =
            f.Pow(g, -1L), f.Pow(g, int64 -width), f.Pow(g, int64 width - 1L)

        let u = if box.Dopplers > 1 then dopplerSums box.Dopplers else [||]
        let mutable z = 0UL
        let mutable total = 0UL

        for delay in width - 1 .. -1 .. 1 - width do
            z <- f.Add(f.Mul(z, g), at delay)

        z <- f.Mul(z, f.Pow(g, int64 (1 - width)))

        for t in 0 .. length - 1 do
            let term = f.Mul(x[t], z)
            total <- f.Add(total, (if u.Length > 0 then f.Mul(term, u[t]) else term))
            z <- f.Add(f.Mul(z, back), f.Sub(f.Mul(at (t + width), newest), f.Mul(at (t + 1 - width), oldest)))

        total

    /// The weighted sum over all pairs of two ranges, the origin included.
    member private this.Rectangle(box: Box, rows: int * int, columns: int * int) : uint64 =
        let mutable total = 0UL

        if fst rows < snd rows && fst columns < snd columns then
            for k in 0 .. region.Group - 1 do
                let x, y = sums k [| rows; columns |]
                total <- field.Add(total, this.Form(x, y, box))

        total

    /// True only if some cell of the box is not zero.
    member this.Detects(box: Box) : bool =
        let overDiagonal (term: int -> uint64) =
            seq { max (fst box.Rows) (fst box.Columns) .. min (snd box.Rows) (snd box.Columns) - 1 }
            |> Seq.fold (fun total code -> field.Add(total, term code)) 0UL

        let own (code: int) =
            this.Rectangle(box, (code, code + 1), (code, code + 1))

        let origin (code: int) =
            field.Mul(field.Mul(weights[0][code], weights[1][code]), energy code)

        match region.Pairs with
        | All -> this.Rectangle(box, box.Rows, box.Columns) <> overDiagonal origin
        | Auto -> overDiagonal own <> overDiagonal origin
        | Cross -> this.Rectangle(box, box.Rows, box.Columns) <> overDiagonal own
        | Between split ->
            let below (first: int, stop: int) = first, min stop split
            let above (first: int, stop: int) = max first split, stop
            let upper = this.Rectangle(box, below box.Rows, above box.Columns)
            field.Add(upper, this.Rectangle(box, above box.Rows, below box.Columns)) <> 0UL
