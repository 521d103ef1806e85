namespace Sidelobe.Core.Families

open System.Collections.Generic
open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Language

/// A unimodular signal of Pei and Chang: g(n) = i^turn w_N^(shift n), with one turn and one shift for each value d of
/// gcd(n, N). Signals of one length form a group under the pointwise product.
type PeiSignal =
    internal
        { Period: int
          QuarterTurns: int[]
          Offsets: int[] }

    member this.Length: int = this.Period

    /// For each divisor of the length, rising, a number in 0..3. A sign of -1 is two turns.
    member this.Turns: int[] = Array.copy this.QuarterTurns

    /// For each divisor d of the length N, rising, a number in 0 .. N/d - 1.
    member this.Shifts: int[] = Array.copy this.Offsets

/// Perfect sequences of integers, after Pei and Chang, "On Integer-valued Zero Autocorrelation Sequences".
[<RequireQualifiedAccess>]
module Pei =
    let private divisors (n: int) : int[] =
        Integers.divisors (int64 n) |> Array.map int

    let private reduced (n: int) (turns: int[]) (shifts: int64[]) : PeiSignal =
        { Period = n
          QuarterTurns = turns |> Array.map (fun turn -> turn &&& 3)
          Offsets = Array.map2 (fun d shift -> Integers.residue (n / d) shift) (divisors n) shifts }

    /// The signal with one turn and one shift for each divisor of the length, rising. Both are taken as residues.
    let signal (length: int) (turns: int[]) (shifts: int[]) : PeiSignal =
        Argument.within (nameof length) 1L (int64 Limits.Length) (int64 length)
        let count = (divisors length).Length
        Argument.count (nameof turns) count turns
        Argument.count (nameof shifts) count shifts
        reduced length turns (Array.map int64 shifts)

    /// The group operation. The sequence of the product is the cyclic convolution of the two sequences, over N.
    let multiply (a: PeiSignal) (b: PeiSignal) : PeiSignal =
        if a.Period <> b.Period then
            Argument.refuse (nameof b) $"of length {a.Period}" b.Period

        signal a.Period (Array.map2 (+) a.QuarterTurns b.QuarterTurns) (Array.map2 (+) a.Offsets b.Offsets)

    /// The inverse in the group, whose identity has no turns and no shifts.
    let inverse (a: PeiSignal) : PeiSignal =
        signal a.Period (Array.map (~-) a.QuarterTurns) (Array.map (~-) a.Offsets)

    /// Zero-padding (eq. 4): the signal whose sequence is M G(k/M) where the factor M divides k, and 0 elsewhere.
    let pad (factor: int) (a: PeiSignal) : PeiSignal =
        Argument.within (nameof factor) 1L (int64 (Limits.Length / a.Period)) (int64 factor)
        let own = divisors a.Period

        let places =
            divisors (factor * a.Period)
            |> Array.map (fun d -> System.Array.BinarySearch(own, int (Integers.gcd (int64 d) (int64 a.Period))))

        signal
            (factor * a.Period)
            (places |> Array.map (fun i -> a.QuarterTurns[i]))
            (places |> Array.map (fun i -> factor * a.Offsets[i]))

    /// One period of c_q, which depends on gcd(q, k) alone: the last divisor to reach a place is that gcd.
    let private ramanujanSums (q: int) : int64[] =
        let table = Array.zeroCreate q

        for e in divisors q do
            let value = Ramanujan.sum (int64 q) (int64 e)

            for k in 0..e .. q - 1 do
                table[k] <- value

        table

    /// The sum over d of weight(turn_d) c_(N/d)(k - shift_d). The term of period q joins that of a multiple of q
    /// before it is repeated, so the cost is the sum of the periods and not N for each.
    let private combination (a: PeiSignal) (weight: int -> int64) : int64[] =
        let n = a.Period
        let sums = Dictionary<int, int64[]>()

        let ofPeriod (q: int) =
            if not (sums.ContainsKey q) then
                sums[q] <- Array.zeroCreate q

            sums[q]

        for index, d in divisors n |> Array.indexed |> Array.rev do
            let q = n / d
            let sum = ofPeriod q
            let scale = weight a.QuarterTurns[index]

            if scale <> 0L then
                let terms, shift = ramanujanSums q, a.Offsets[index]

                for k in 0 .. q - 1 do
                    let place = Rows.plus q k shift
                    sum[place] <- sum[place] + scale * terms[k]

            if d > 1 then
                let longer = ofPeriod (q * int (List.head (Integers.primesOf (int64 d))))

                for start in 0..q .. longer.Length - 1 do
                    for k in 0 .. q - 1 do
                        longer[start + k] <- longer[start + k] + sum[k]

                sums.Remove q |> ignore

        sums[n]

    let private toSet (isReal: bool) (a: PeiSignal) : SequenceSet =
        let cosine (turn: int) =
            if turn % 2 = 0 then int64 (1 - turn) else 0L

        let real = lazy (combination a cosine)
        let imaginary = lazy (combination a (fun turn -> cosine ((turn + 3) % 4)))

        let entries =
            if isReal then
                Integer(fun _ row -> real.Value.CopyTo(row, 0))
            else
                Gaussian(fun _ re im ->
                    real.Value.CopyTo(re, 0)
                    imaginary.Value.CopyTo(im, 0))

        { Size = 1; Length = a.Period; CodeSize = None; Entries = entries }

    /// The DFT of the signal, G(k) = the sum over d of i^turn_d c_(N/d)(k - shift_d), as a set of one perfect sequence:
    /// of integers where every turn is even, and otherwise of Gaussian integers.
    let sequence (a: PeiSignal) : SequenceSet =
        toSet (a.QuarterTurns |> Array.forall (fun turn -> turn % 2 = 0)) a

    let private length (arguments: Arguments) : Result<int, string> = lengthFrom 1L arguments

    let private build (phases: string) (order: int) (arguments: Arguments) : Result<Member, string> =
        rules {
            let! n = length arguments
            let count = (divisors n).Length

            let perDivisor (name: string) =
                counted count name (defaultArg (tryVector name arguments) (Array.zeroCreate count))
                |> Result.mapError (fun broken -> $"{broken} (one for each divisor of N={n})")

            let! chosen = perDivisor phases |> Result.bind (allWithin 0 (order - 1) phases)
            let! shifts = perDivisor "shifts"

            return
                reduced n (chosen |> Array.map ((*) (4 / order))) shifts
                |> toSet (order = 2)
                |> Member.create [ "N", ofInt n; phases, ofInts chosen; "shifts", Vector shifts ] [ "perfect" ]
        }

    let internal source =
        "S.-C. Pei and K.-W. Chang, \"On Integer-valued Zero Autocorrelation Sequences\""

    let private family (name: string) (kind: string) (phases: string) (order: int) (example: string) : Family =
        let perDivisor (parameter: string) (summary: string) (radix: int -> int) =
            let domain (n: int) =
                Domain.vectors (divisors n |> Array.map (fun d -> int64 (radix (n / d))))

            Parameter.vector parameter $"for each divisor d of N, rising, {summary} (default zeros)"
            |> Parameter.optional
            |> Parameter.over (length >> Result.map domain)

        let unit = if order = 2 then "(-1)" else "i"

        { Name = name
          Summary = $"One perfect sequence of {kind}, of any length"
          Formula = $"s(t) = sum over d | N of {unit}^{phases}_d c_(N/d)(t - shifts_d), where c is Ramanujan's sum"
          Source = $"{source}, section IV.A"
          Rules =
            [ "N >= 1"
              $"{phases} and shifts have one entry for each divisor of N"
              $"each entry of {phases} is in 0..{order - 1}" ]
          Claims = [ "perfect" ]
          Example = example
          Parameters =
            [ Parameter.scalar "N" "the length"
              perDivisor phases $"a power of {unit}" (fun _ -> order)
              perDivisor "shifts" "a shift modulo N/d" id ]
          Build = build phases order }

    let internal families: Family list =
        [ family "integer-perfect" "integers" "signs" 2 "N=6 signs=[1,1,1,0] shifts=[2,1,2,0]"
          family "gaussian-perfect" "Gaussian integers" "turns" 4 "N=6 turns=[1,2,3,0] shifts=[2,1,0,0]" ]
