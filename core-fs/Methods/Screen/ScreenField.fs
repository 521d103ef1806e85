namespace Sidelobe.Core.Methods

open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels

/// One round's image of a set in a prime field: a random prime P = 1 modulo `order`, and a random element of that order
/// in place of exp(2 pi i / order). All values are lifted.
[<Sealed>]
type internal ScreenField(set: SequenceSet, order: int64, field: Montgomery, root: uint64) =
    /// An alphabet up to this size gets a table of its powers; a larger one gets two.
    [<Literal>]
    static let TableBits = 20

    let tables =
        match set.Entries with
        | Polyphase(q, _) ->
            [| for sign in [ 1L; -1L ] ->
                   let w = field.Pow(root, sign * (order / int64 q))
                   let low = field.Geometric(field.Lift 1UL, w, min q (1 <<< TableBits))
                   low, field.Geometric(field.Lift 1UL, field.Pow(w, 1L <<< TableBits), (q >>> TableBits) + 1) |]
        | _ -> [||]

    let exponents: int[] =
        Array.zeroCreate (if tables.Length > 0 then set.Length else 0)

    let re: int64[] = Array.zeroCreate (set.Length - exponents.Length)
    let im: int64[] = Array.zeroCreate re.Length
    let mutable loaded = -1

    let load (n: int) =
        if loaded <> n then
            match set.Entries with
            | Polyphase(_, fill) -> fill n exponents
            | Integer fill -> fill n re
            | Gaussian fill -> fill n re im
            | Approximate _ -> invalidOp "The screen needs exact entries."

            loaded <- n

    member _.Field: Montgomery = field

    /// The image of exp(2 pi i / n), for n dividing the order.
    member _.Root(n: int64) : uint64 = field.Pow(root, order / n)

    /// Adds `weight` times row n, or its conjugate, to `sum`.
    member this.Accumulate(sum: uint64[], n: int, weight: uint64, conjugate: bool) : unit =
        Jit.optimise ()
        load n
        let f, row = field, exponents

        if tables.Length > 0 then
            let low, high = tables[if conjugate then 1 else 0]

            if low.Length <= sum.Length / 4 && high.Length = 1 then
                let scaled = low |> Array.map (fun w -> f.Mul(w, weight))

                for t in 0 .. sum.Length - 1 do
                    sum[t] <- f.Add(sum[t], scaled[row[t]])
            else
                let scaled = high |> Array.map (fun w -> f.Mul(w, weight))

                for t in 0 .. sum.Length - 1 do
                    let e = row[t]
                    sum[t] <- f.Add(sum[t], f.Mul(low[e &&& ((1 <<< TableBits) - 1)], scaled[e >>> TableBits]))
        else
            // Lifting the weight once more lets plain integers of any size be multiplied in.
            let inline times (x: int64) (lifted: uint64) =
                if x >= 0L then
                    f.Mul(uint64 x, lifted)
                else
                    f.Sub(0UL, f.Mul(0UL - uint64 x, lifted))

            let real = f.Lift weight

            for t in 0 .. sum.Length - 1 do
                sum[t] <- f.Add(sum[t], times re[t] real)

            if set.Entries.IsGaussian then
                let imaginary = f.Mul(real, f.Pow(this.Root 4L, (if conjugate then 3L else 1L)))

                for t in 0 .. sum.Length - 1 do
                    sum[t] <- f.Add(sum[t], times im[t] imaginary)

    /// The image of the energy of row n.
    member _.Energy(n: int) : uint64 =
        if tables.Length > 0 then
            field.Lift(uint64 set.Length)
        else
            load n
            let one = field.Lift 1UL
            let mutable energy = 0UL

            for part in [| re; im |] do
                for x in part do
                    let size = field.Mul((if x >= 0L then uint64 x else 0UL - uint64 x), one)
                    energy <- field.Add(energy, field.Mul(size, size))

            field.Lift(field.Lift energy)

    /// How many candidates for the prime are tried. It enters the bound on a false pass.
    static member Attempts: int = 256

    /// Draws the prime from 2^61 .. 2^62 and the element, for an even order. `next` gives uniform 64-bit numbers.
    static member Draw(set: SequenceSet, order: int64, next: unit -> uint64) : ScreenField option =
        let span = uint64 ((1L <<< 61) / order)

        Seq.init ScreenField.Attempts (fun _ -> int64 (span + 1UL + next () % (span - 1UL)) * order + 1L)
        |> Seq.tryFind Integers.isPrime
        |> Option.map (fun prime ->
            let field = Montgomery(uint64 prime)
            let one, factors = field.Lift 1UL, Integers.factor order

            Seq.initInfinite (fun _ -> field.Pow(1UL + next () % (field.Prime - 1UL), (prime - 1L) / order))
            |> Seq.find (fun root -> factors |> List.forall (fun (p, _) -> field.Pow(root, order / p) <> one))
            |> fun root -> ScreenField(set, order, field, root))
