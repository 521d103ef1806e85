namespace Sidelobe.Core.Families

open System
open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences

/// The constructions of Tian et al. and of Pei and Chang that make one set from another.
[<RequireQualifiedAccess>]
module Constructions =
    let private alphabetOf (name: string) (set: SequenceSet) : int =
        SequenceSet.alphabet set
        |> Option.defaultWith (fun () -> Argument.refuse name "polyphase" "a set of values")

    /// Gives the set a new length, rearranging each row in place.
    let private relengthen (length: float) (change: Array -> unit) (set: SequenceSet) : SequenceSet =
        let length = checkedLength "of the result" length

        let after (fill: int -> 'a[] -> unit) (n: int) (row: 'a[]) =
            fill n row
            change row

        let entries =
            match set.Entries with
            | Polyphase(q, fill) -> Polyphase(q, after fill)
            | Integer fill -> Integer(after fill)
            | Approximate(radius, fill) -> Approximate(radius, after fill)
            | Gaussian fill ->
                Gaussian(fun n re im ->
                    fill n re im
                    change re
                    change im)

        { set with
            Size = checkedSize length (float set.Size)
            Length = length
            Entries = entries }

    /// Each row written `times` times over. By Tian et al.'s Corollary 3, a zero correlation zone of width Z becomes
    /// the zero ambiguity zone (Z, times).
    let repeat (times: int) (set: SequenceSet) : SequenceSet =
        Argument.within (nameof times) 1L (int64 Limits.Length) (int64 times)

        let copy (row: Array) =
            for block in 1 .. times - 1 do
                Array.Copy(row, 0, row, block * set.Length, set.Length)

        relengthen (float times * float set.Length) copy set

    /// Each entry followed by `factor - 1` zeros, which keeps a perfect sequence perfect (Pei and Chang, IV.B).
    let zeroPad (factor: int) (set: SequenceSet) : SequenceSet =
        Argument.within (nameof factor) 1L (int64 Limits.Length) (int64 factor)

        if set.Entries.IsPolyphase then
            Argument.refuse (nameof set) "a set of values, since zero is no root of unity" "a polyphase set"

        let spread (row: Array) =
            for t in set.Length - 1 .. -1 .. 0 do
                Array.Copy(row, t, row, t * factor, 1)
                Array.Clear(row, t * factor + 1, factor - 1)

        relengthen (float factor * float set.Length) spread set

    /// The modulating framework (Tian et al., eq. 15): s_n(t) = carrier(t) b_n(t mod N), for one polyphase carrier
    /// whose length is a multiple of the length N of the polyphase modulators b.
    let modulate (carrier: SequenceSet) (modulators: SequenceSet) : SequenceSet =
        let own, other =
            alphabetOf (nameof carrier) carrier, alphabetOf (nameof modulators) modulators

        let period, length = modulators.Length, carrier.Length

        if carrier.Size <> 1 || length % period <> 0 then
            let got = $"{carrier.Size} of length {length}"
            Argument.refuse (nameof carrier) $"one sequence whose length is a multiple of {period}" got

        let common = Integers.lcm (int64 own) (int64 other)
        Argument.within "the common alphabet" 1L (int64 Limits.Alphabet) common
        let q = int common
        let shared = lazy (SequenceSet.exponents carrier 0 |> Array.map ((*) (q / own)))

        let fill (n: int) (row: int[]) =
            Rows.rotate (SequenceSet.exponents modulators n |> Array.map ((*) (q / other))) 0 length row
            Rows.accumulate q shared.Value 0 row

        Rows.polyphase q (checkedSize length (float modulators.Size)) length fill

    let private requireOrthogonal (name: string) (set: SequenceSet) : unit =
        let q = alphabetOf name set
        let rows = Array.init set.Size (SequenceSet.exponents set)

        for i in 0 .. set.Size - 1 do
            for j in i + 1 .. set.Size - 1 do
                let differences = Array.map2 (fun a b -> int64 (a - b)) rows[i] rows[j]

                if not (RootSum.isZero (RootSum.ofExponents (int64 q) differences)) then
                    Argument.refuse name "orthogonal" $"rows {i} and {j} with a nonzero inner product"

    /// Tian et al.'s Theorem 1 (eq. 18): from orthogonal polyphase sequences of length M N, as many of length M N^2
    /// with the zero ambiguity zone (floor(N/K), K). K is in 1 .. N-1 and coprime to N.
    let zeroAmbiguityZone (n: int) (k: int) (orthogonal: SequenceSet) : SequenceSet =
        let period = orthogonal.Length

        if n < 2 || period % n <> 0 then
            Argument.refuse (nameof n) $"a divisor above 1 of the length {period}" n

        let k = coprime (nameof n) n (nameof k) (int64 k) |> Result.defaultWith badInput
        let length = checkedLength "M N^2" (float period * float n)
        requireOrthogonal (nameof orthogonal) orthogonal

        let carrier (_: int) (row: int[]) =
            Array.Clear(row, 0, period)
            Rows.recur n (Array.init period (Rows.product n k)) length row

        modulate (Rows.polyphase n 1 length carrier) orthogonal
