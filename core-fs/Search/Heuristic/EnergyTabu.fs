namespace Sidelobe.Core.Search

open System
open System.Numerics
open System.Runtime.Intrinsics
open Sidelobe.Core.Algebra

/// Tabu search for the least energy of one binary row, over positive delays. With s padded by zeros, C its two-sided
/// autocorrelation, V = s * s and T(i) the sum of C(i - j) s(j), flipping i changes the energy by
/// 4 (V(2i) - s(i) T(i) + 2L - 2). A flip updates C, V and T in O(L), so a step costs that for all its neighbours.
/// Lanes have 16 bits and wrap; a row so bad that they overflow only misleads the walk.
[<Sealed>]
type internal EnergyTabu(length: int) =
    /// Every array is indexed from here, and is wide enough for any index between -2L - 16 and 3L + 16.
    let origin = 2 * length + 32
    let blank () : int16[] = Array.zeroCreate (5 * length + 96)
    let centre = length / 2

    /// s(t) and s(-t); then s(2t + parity) and s(-2t + parity), for loads with a stride of two.
    let signs, reversed = blank (), blank ()
    let halves, reversedHalves = [| blank (); blank () |], [| blank (); blank () |]
    let correlation, convolution, field = blank (), blank (), blank ()

    /// V(2i); and for skew-symmetric rows C(2i - (L - 1)), s(3i - (L - 1)) and (-1)^(centre - i).
    let diagonal, across, third, parity = blank (), blank (), blank (), blank ()

    /// The step from which each entry may be flipped again, and what flipping it would do, in quarters.
    let freeFrom, changes = blank (), blank ()

    let set (t: int) (sign: int16) : unit =
        signs[origin + t] <- sign
        reversed[origin - t] <- sign
        halves[t &&& 1][origin + t / 2] <- sign
        reversedHalves[t &&& 1][origin - t / 2] <- sign

        if (t + length - 1) % 3 = 0 then
            third[origin + (t + length - 1) / 3] <- sign

    /// Takes a row of exponents, and returns its energy.
    let load (row: int[]) : int64 =
        Jit.optimise ()
        row |> Array.iteri (fun t e -> set t (int16 (1 - 2 * e)))
        let mutable energy = 0L

        let sumInto (target: int16[]) (first: int) (last: int) (source: int16[]) (direction: int) =
            for at in origin + first .. 16 .. origin + last do
                let mutable sum = Vector256<int16>.Zero

                for t in 0 .. length - 1 do
                    sum <- sum + Wide.load source (at + direction * t) * Vector256.Create signs[origin + t]

                Wide.store target at sum

        sumInto correlation (1 - length) (length - 1) signs 1
        sumInto convolution 0 (2 * length - 2) signs -1
        sumInto field 0 (length - 1) correlation -1

        for i in 0 .. length - 1 do
            diagonal[origin + i] <- convolution[origin + 2 * i]
            across[origin + i] <- correlation[origin + 2 * i - (length - 1)]
            parity[origin + i] <- int16 (1 - 2 * ((centre - i) &&& 1))

            energy <-
                energy
                + (if i = 0 then
                       0L
                   else
                       int64 correlation[origin + i] * int64 correlation[origin + i])

        energy

    /// Flips entry p, keeping what the first `span` neighbours need.
    let flip (p: int) (span: int) (isSkew: bool) : unit =
        Jit.optimise ()
        let origin, s, r, c, v, t = origin, signs, reversed, correlation, convolution, field
        let sign = s[origin + p]
        let e, half = Vector256.Create(-2s * sign), halves[p &&& 1]
        let mutable i = origin

        while i < origin + span do
            let scaled = Wide.load v (i + p) + Vector256.ShiftLeft(Wide.load c (i - p), 1)
            let plain = Vector256.ShiftLeft(Wide.load s i, 1) + Wide.load r (i - 2 * p)
            Wide.store t i (Wide.load t i + e * scaled + Vector256.ShiftLeft(plain, 2))
            Wide.store diagonal i (Wide.load diagonal i + (e + e) * Wide.load half (i - (p + 1) / 2))

            if isSkew then
                let near =
                    Wide.load half (i - centre + p / 2)
                    + Wide.load reversedHalves[p &&& 1] (i - centre - p / 2)

                Wide.store across i (Wide.load across i + e * near)

            i <- i + 16

        i <- origin + (p &&& ~~~15)

        while i < origin + p + length do
            Wide.store v i (Wide.load v i + (e + e) * Wide.load s (i - p))
            i <- i + 16

        i <- origin - length + 1

        while i < origin + span do
            Wide.store c i (Wide.load c i + e * (Wide.load s (i + p) + Wide.load r (i - p)))
            i <- i + 16

        c[origin] <- int16 length
        t[origin + p] <- t[origin + p] - 8s * sign
        v[origin + 2 * p] <- v[origin + 2 * p] + 4s
        diagonal[origin + p] <- diagonal[origin + p] + 4s
        set p -sign

    /// The best entry that is not tabu; among equals, the first from a random lane. In a skew-symmetric row the
    /// mirror entry is flipped too, which adds as much again and the terms that the two flips share.
    let choose (span: int) (isSkew: bool) (step: int) (random: uint64) : int =
        Jit.optimise ()

        let origin, now, constant =
            origin, Vector256.Create(int16 step), Vector256.Create(int16 (2 * length - 2))

        let middle, never =
            Vector256.Create(2s * convolution[origin + length - 1]), Vector256.Create Int16.MaxValue

        let mutable least = never
        let mutable i = origin

        while i < origin + span do
            let s = Wide.load signs i
            let mutable change = Wide.load diagonal i - s * Wide.load field i + constant

            if isSkew then
                let shared = Wide.load across i - Vector256.ShiftLeft(s * Wide.load third i, 1)

                change <-
                    change + change + Wide.load parity i * (middle + Vector256.ShiftLeft(shared, 2))
                    - Vector256.Create 8s

            change <- Vector256.ConditionalSelect(Vector256.GreaterThan(Wide.load freeFrom i, now), never, change)
            Wide.store changes i change
            least <- Vector256.Min(least, change)
            i <- i + 16

        let best, first =
            Vector256.Create(Wide.least least), int (((random >>> 32) * uint64 span) >>> 32)

        let inline equalAt (at: int) =
            Vector256.ExtractMostSignificantBits(
                Vector256.AsByte(Vector256.Equals(Wide.load changes (origin + at), best))
            )

        let mutable at = first &&& ~~~15
        let mutable hits = equalAt at &&& (UInt32.MaxValue <<< 2 * (first &&& 15))

        while hits = 0u do
            at <- if at + 16 < span then at + 16 else 0
            hits <- equalAt at

        min (span - 1) (at + BitOperations.TrailingZeroCount hits / 2)

    /// Walks from a row for at most 30,000 steps. Each row whose energy is at most `wanted` goes to `offer`, which
    /// returns the next such energy, or a negative one to stop. The row is left as the best of the walk.
    member _.Walk(row: int[], isSkew: bool, steps: int, dice: Dice, wanted: int64, offer: int[] -> int64) : unit =
        Jit.optimise ()
        let span = if isSkew then centre else length
        let shortest, spread = max 1 (span / 24), max 2 (span / 5)
        let mutable energy = load row
        let mutable least = energy
        let mutable wanted = if energy <= wanted then offer row else wanted
        let mutable step = 0
        Array.Fill(freeFrom, Int16.MaxValue)
        Array.Clear(freeFrom, origin, span)

        while step < steps && wanted >= 0L do
            let random = dice.Next()
            let p = choose span isSkew step random
            energy <- energy + 4L * int64 changes[origin + p]
            flip p span isSkew

            if isSkew then
                flip (length - 1 - p) span true

            step <- step + 1
            freeFrom[origin + p] <- int16 (step + shortest + int (((random &&& 0xFFFFUL) * uint64 spread) >>> 16))

            if energy < least || energy <= wanted then
                least <- min least energy

                for t in 0 .. length - 1 do
                    row[t] <- (1 - int signs[origin + t]) >>> 1

                if energy <= wanted then
                    wanted <- offer row
