namespace Sidelobe.Core.Methods

open System
open System.Collections.Generic
open System.Numerics
open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences

/// Looks for the first cell of a given magnitude among rows that obey one recurrence. A cell is the sum of a word whose
/// state is a difference of two states, so a word that was summed before costs one look-up. No cell of the region
/// may be a constant word. For one thread.
[<Sealed>]
type internal WitnessSearch(problem: Problem, fill: int -> int[] -> unit, register: Register, cancel: CancellationToken)
    =
    /// How many summed words are remembered, at about 20 bytes each.
    [<Literal>]
    static let Remembered = 4194304

    let size, length, region = problem.Set.Size, problem.Set.Length, problem.Region
    let q, degree = register.Alphabet, register.Degree
    let bits = Register.entryBits q
    let signs = Seq.init degree (fun k -> 1L <<< bits * k + bits - 1) |> Seq.sum

    /// The rows of a cell: row i, then row j where that differs.
    let buffers = Array.init 2 (fun _ -> lazy (Array.zeroCreate<int> length))
    let held = [| -1; -1 |]
    let differences = Array.zeroCreate<int> 2048

    /// Each row's packed state at 0 and at a delay, which is -1 until the row is read.
    let origins, moved, delays =
        Array.zeroCreate<int64> size, Array.zeroCreate<int64> size, Array.create size -1

    let summed = HashSet<int64>()

    /// Words met at the present delay, and how many it can have at all, where those are few.
    let met = HashSet<int64>()
    let mutable possible = Int32.MaxValue
    let mutable spent = 0.0

    let read (slot: int) (n: int) : int[] =
        if held[slot] <> n then
            cancel.ThrowIfCancellationRequested()
            fill n buffers[slot].Value
            held[slot] <- n
            spent <- spent + Cost.Entry * float length

        buffers[slot].Value

    let advance (slot: int) (n: int) (delay: int) : unit =
        if delays[n] < 0 then
            let row = read slot n
            origins[n] <- Seq.init degree (fun k -> int64 row[k % length] <<< bits * k) |> Seq.sum
            moved[n] <- origins[n]
            delays[n] <- 0

        while delays[n] < delay do
            let mutable sum = 0

            for tap in register.Taps do
                sum <-
                    sum
                    + (q - register.Coefficients[tap])
                      * (int (moved[n] >>> bits * tap) &&& ((1 <<< bits) - 1))

            moved[n] <- (moved[n] >>> bits) ||| (int64 (sum % q) <<< bits * (degree - 1))
            delays[n] <- delays[n] + 1
            spent <- spent + Cost.Recurrence.Digit * float degree

    /// Subtracts all entries at once: modulo 2^bits with no borrow between them, and then modulo q where negative.
    let subtract (x: int64) (y: int64) : int64 =
        let difference = ((x ||| signs) - (y &&& ~~~signs)) ^^^ ((x ^^^ ~~~y) &&& signs)
        difference - ((difference &&& signs) >>> bits - 1) * int64 ((1 <<< bits) - q)

    let unpack (state: int64) : int[] =
        Array.init degree (fun k -> int (state >>> bits * k) &&& ((1 <<< bits) - 1))

    /// The sums of shifts of the rows' differences, if they are far fewer than the cells of one delay.
    let rowDifferences: Lazy<Echelon option> =
        lazy
            seq {
                for n in 0 .. size - 1 do
                    advance 1 n 0
                    unpack (subtract origins[n] origins[0])
            }
            |> CyclicCode.smallSpan register (min (int64 Remembered) (int64 size * int64 size / 4L))

    /// The cells of one delay lie in one coset of those sums, so they can be only its words that are not constant.
    let possibleAt (delay: int) : int =
        match rowDifferences.Value with
        | None -> Int32.MaxValue
        | Some span ->
            advance 0 0 delay
            let word = unpack (subtract origins[0] moved[0])
            spent <- spent + Cost.Recurrence.Digit * float (degree * q)

            let isInCoset (constant: int) =
                span.Contains(word |> Array.map (fun entry -> (entry + q - constant) % q))

            int span.Size - (seq { 0 .. q - 1 } |> Seq.filter isInCoset |> Seq.length)

    /// Counts a[t] - b[t + offset] modulo q, for `count` places from `first`.
    let tally (counts: int64[]) (a: int[], b: int[]) (first: int, count: int, offset: int) : unit =
        Jit.optimise ()
        let lanes, modulus = Vector<int>.Count, Vector<int> q
        let mutable k = 0

        while k + lanes <= count do
            let difference = Vector<int>(a, first + k) - Vector<int>(b, first + k + offset)
            (difference + (modulus &&& Vector.ShiftRightArithmetic(difference, 31))).CopyTo(differences, k)
            k <- k + lanes

        for rest in k .. count - 1 do
            differences[rest] <- (a[first + rest] - b[first + rest + offset] + q) % q

        if q <= 8 then
            for symbol in 0 .. q - 1 do
                counts[symbol] <- counts[symbol] + int64 (ReadOnlySpan(differences, 0, count).Count symbol)
        else
            for place in 0 .. count - 1 do
                counts[differences[place]] <- counts[differences[place]] + 1L

    let sum (cell: Cell) : RootSum =
        let a = read 0 cell.I
        let b = if cell.I = cell.J then a else read 1 cell.J
        let counts = Array.zeroCreate q

        for run in Overlap.ofDelay length Wrap.Periodic cell.Delay do
            for first in run.Start .. differences.Length .. run.Start + run.Count - 1 do
                tally counts (a, b) (first, min differences.Length (run.Start + run.Count - first), run.Offset)

        spent <-
            spent
            + Cost.Recurrence.Term * float length
            + Cost.Definition.Cell
            + Cost.Definition.Counter * float q

        RootSum.ofCounts counts

    /// The value of a cell with i <= j if it has the magnitude, given that no cell tried before has.
    let attains (magnitude: float) (cell: Cell) : RootSum voption =
        advance 0 cell.I (abs cell.Delay)
        advance 1 cell.J (abs cell.Delay)
        spent <- spent + Cost.Recurrence.KnownCell

        // A negative delay gives the conjugate of the cell (j, i; -delay).
        let word =
            if cell.Delay >= 0 then
                subtract origins[cell.I] moved[cell.J]
            else
                subtract origins[cell.J] moved[cell.I]

        if (possible < Int32.MaxValue && not (met.Add word)) || summed.Contains word then
            ValueNone
        else
            if summed.Count < Remembered then
                summed.Add word |> ignore

            let value = sum cell
            if RootSum.magnitude value = magnitude then ValueSome value else ValueNone

    /// The working memory of a search.
    static member Bytes(set: SequenceSet) : int64 =
        4L * int64 (min 2 set.Size) * int64 set.Length
        + 20L * int64 set.Size
        + 40L * min (int64 Remembered) (int64 set.Size * int64 set.Length)

    /// The first cell, in the order of witnesses, whose magnitude rounds to the given one, with its value. There is
    /// none if the region has no such cell, or if the search has done `seconds` of estimated work without meeting it.
    member _.First(magnitude: float, seconds: float) : (Cell * RootSum) option =
        let reach = Region.reach length region
        let mutable found = None
        let mutable delay = 0
        let mutable i = 0

        while found.IsNone && delay <= reach && spent <= seconds do
            cancel.ThrowIfCancellationRequested()

            let first, last =
                match region.Pairs with
                | All -> (if delay = 0 then i + 1 else i), size - 1
                | Auto -> (if delay = 0 then i + 1 else i), i
                | Cross -> i + 1, size - 1
                | Between split -> (if i < split then split else size), size - 1

            let mutable j = first

            while found.IsNone && j <= last do
                for side in 0 .. (if delay = 0 || i = j then 0 else 1) do
                    let cell =
                        { I = i; J = j; Delay = (if side = 0 then delay else -delay); Doppler = 0 }

                    if found.IsNone then
                        match attains magnitude cell with
                        | ValueSome value -> found <- Some(cell, value)
                        | ValueNone -> ()

                j <- j + 1

            i <- i + 1

            if i = size || met.Count >= possible then
                i <- 0
                delay <- delay + 1
                met.Clear()
                possible <- Int32.MaxValue
            // Most searches end at the first row, before the span is needed.
            elif i = 1 && found.IsNone && not region.Pairs.IsAuto then
                possible <- possibleAt delay

        found
