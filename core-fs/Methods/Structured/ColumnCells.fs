namespace Sidelobe.Core.Methods

open System
open System.Numerics
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Kernels
open Sidelobe.Core.Claims

/// Judges the cells of a set with column structure in which several columns survive. `head n` is the first `Width`
/// exponents of row n. Sums that differ by a root of unity are judged once, which spares most proofs of a tie.
[<Sealed>]
type internal ColumnCells(problem: Problem, q: int, shape: ColumnShape, head: int -> int[]) =
    /// The bytes that judged sums may take in a set of any size.
    [<Literal>]
    static let BaseRoom = 33554432L

    let length = int64 problem.Set.Length

    let judge (key: int64[]) : struct (float * bool) =
        let value =
            RootSum.ofTerms key[0] key[1..] (Array.create (key.Length - 1) (bigint shape.Height))

        let exceeds =
            match problem.Goal with
            | PeakOf(Some limit) -> RootSum.compareMagnitude limit value > 0
            | _ -> false

        struct (RootSum.magnitude value, exceeds)

    let judged = JudgedSums(BaseRoom + ColumnCells.Room(problem, shape), judge)

    /// Whether the sum surely rounds below the peak. Each of its n terms and additions errs by less than n 10^-14.
    let isBelow (peak: Witness) (key: int64[]) : bool =
        Jit.optimise ()
        let roots, terms = Phasors.Of key[0], float (key.Length - 1)
        let mutable sum = Complex.Zero

        for k in 1 .. key.Length - 1 do
            sum <- sum + roots[int key[k]]

        float shape.Height * (sum.Magnitude + 1e-14 * terms * terms) < 0.9999999 * peak.Magnitude

    /// The further bytes for judged sums: one full sum for each row. A set that meets its bound has about that many
    /// ties, and one that is forgotten must be proved again in every cell where it stands.
    static member Room(problem: Problem, shape: ColumnShape) : int64 =
        int64 problem.Set.Size * JudgedSums<unit>.BytesOf shape.Width

    /// The part of each surviving term that all pairs share, after the order of the sum.
    member _.Common(survivors: int[], delay: int, doppler: int) : int64[] =
        let turn = Integers.modulo (int64 doppler) length
        let order = if turn = 0L then int64 q else Integers.lcm (int64 q) length

        let exponent (r: int) =
            let advance =
                int64 ((r + delay) / shape.Width)
                * int64 shape.Shifts[(r + delay) % shape.Width] % int64 q

            let phase = if turn = 0L then 0L else turn * int64 r % length * (order / length)
            Integers.modulo (phase - advance * (order / int64 q)) order

        Array.append [| order |] (Array.map exponent survivors)

    /// The finding so far with one more cell, whose delay is 0 or more. `key` is scratch of the size of `common`.
    member _.Add(finding: Finding, survivors: int[], common: int64[], key: int64[], cell: Cell) : Finding =
        Jit.optimise ()
        let a, b = head cell.I, head cell.J
        let order, width, offset = common[0], shape.Width, cell.Delay % shape.Width
        let stretch = order / int64 q
        let mutable origin = 0L
        key[0] <- order

        for k in 0 .. survivors.Length - 1 do
            let r = survivors[k]

            let difference =
                a[r] - b[if r + offset >= width then r + offset - width else r + offset]

            let sum =
                int64 (difference + (q &&& (difference >>> 31))) * stretch + common[k + 1]
                - order

            let exponent = sum + (order &&& (sum >>> 63))

            if k = 0 then
                origin <- exponent

            key[k + 1] <- exponent - origin + (order &&& ((exponent - origin) >>> 63))

        let add (struct (magnitude: float, exceeds: bool)) =
            let witness =
                { Cell = Region.canonical problem.Set.Length problem.Region cell
                  Magnitude = magnitude }

            Finding.merge finding (Definition.findingOf problem.Goal witness (fun _ -> exceeds))

        match judged.TryJudge key, finding.Peak with
        | ValueSome known, _ -> add known
        // The sums do not repeat, so most can be passed over in floating point.
        | _, Some peak when order <= int64 Int32.MaxValue && isBelow peak key -> finding
        | _ -> add (judge key)
