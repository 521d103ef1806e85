namespace Sidelobe.Core.Language

open System
open System.Numerics
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// Sets made lazily from the rows of others, and the claims about single rows that follow them.
[<RequireQualifiedAccess>]
module internal Reshape =
    /// Refuses a shape that is past the limits.
    let checkShape (size: int64) (length: int64) : unit =
        if length > int64 Limits.Length then
            badInput $"the length {length} is past the limit of {Limits.Length}"
        elif size > int64 Limits.Size then
            badInput $"the size {size} is past the limit of {Limits.Size} rows"
        elif size * length > Limits.Entries then
            badInput $"{size} rows of length {length} are past the limit of {Limits.Entries} entries"

    /// The set whose row n is `row n` of this one. It stays a set of codes if it takes whole codes in order.
    let take (size: int) (row: int -> int) (set: SequenceSet) : SequenceSet =
        let keepsCodes (m: int) =
            size % m = 0
            && seq { 0 .. size - 1 }
               |> Seq.forall (fun n -> row n % m = n % m && row n - n % m = row (n - n % m))

        { Slices.rows size row set with
            CodeSize = set.CodeSize |> Option.filter keepsCodes }

    /// The same claim about the rows that are taken. One about the first two rows is lost unless they stay first.
    let takeClaim (size: int) (row: int -> int) (claim: Claim) : Claim option =
        match claim with
        | FlatSpectrum(order, exponent) -> Some(FlatSpectrum(order, fun n k -> exponent (row n) k))
        | PairValues _ when size < 2 || max (row 0) (row 1) > 1 -> None
        | other -> Some other

    /// For each row of the joined sets, the set that it comes from and its number there.
    let private origins (sets: SequenceSet[]) : int -> struct (int * int) =
        Ranges.origins (sets |> Array.map _.Size)

    let private commonMultiple (orders: int64 seq) : bigint =
        orders
        |> Seq.distinct
        |> Seq.fold (fun m q -> m / BigInteger.GreatestCommonDivisor(m, bigint q) * bigint q) BigInteger.One

    let private fillExponents (alphabet: int) (set: SequenceSet) (n: int) (buffer: int[]) : unit =
        match set.Entries with
        | Polyphase(q, fill) ->
            fill n buffer

            if q <> alphabet then
                for t in 0 .. set.Length - 1 do
                    buffer[t] <- buffer[t] * (alphabet / q)
        | _ -> invalidArg (nameof set) "Expected a polyphase set, got a set of values."

    /// A row of integers, Gaussian integers or fourth roots of unity.
    let private gaussians (set: SequenceSet) (n: int) : int64[] * int64[] =
        match set.Entries with
        | Polyphase(q, _) ->
            let units = [| 1L, 0L; 0L, 1L; -1L, 0L; 0L, -1L |]

            SequenceSet.exponents set n
            |> Array.map (fun e -> units[e * (4 / q)])
            |> Array.unzip
        | _ -> SequenceSet.gaussians set n

    /// How far `SequenceSet.values` can be from the true entries.
    let private radius (set: SequenceSet) : float =
        let largest (n: int) =
            SequenceSet.values set n |> Array.map _.Magnitude |> Array.max

        match set.Entries with
        | Weighted _ -> Math.ScaleB(Seq.init set.Size largest |> Seq.max, -48)
        | Approximate(radius, _) -> radius
        | Polyphase _ -> Math.ScaleB(1.0, -49)
        | _ -> Math.ScaleB(Seq.init set.Size largest |> Seq.max, -52)

    /// The joined rows with amplitudes, if all the sets can be written so.
    let private joinWeighted (sets: SequenceSet[]) : WeightedRows option =
        let views, origin = Array.choose Amplitudes.tryView sets, origins sets
        let alphabet = commonMultiple (views |> Seq.map (fun rows -> int64 rows.Alphabet))

        let fill (n: int) (exponents: int[]) (amplitudes: int64[]) =
            let struct (i, row) = origin n
            let stretch = int alphabet / views[i].Alphabet
            views[i].Fill row exponents amplitudes

            for t in 0 .. sets[i].Length - 1 do
                exponents[t] <- exponents[t] * stretch

        if views.Length = sets.Length && alphabet <= bigint Limits.Alphabet then
            Some { Alphabet = int alphabet; Fill = fill }
        else
            None

    /// Entries of the narrowest kind that holds them all. Other roots of unity than the fourth make an approximate
    /// mixture with integers, unless some set has amplitudes.
    let private joinEntries (sets: SequenceSet[]) : Entries =
        let origin = origins sets

        let from (read: SequenceSet -> int -> 'a) (n: int) : 'a =
            let struct (i, row) = origin n
            read sets[i] row

        let allDivide (order: int) =
            sets
            |> Array.forall (fun set ->
                not set.Entries.IsApproximate
                && order % defaultArg (SequenceSet.alphabet set) 1 = 0)

        if sets |> Array.forall _.Entries.IsPolyphase then
            let alphabet =
                commonMultiple (sets |> Seq.choose SequenceSet.alphabet |> Seq.map int64)

            if alphabet > bigint Limits.Alphabet then
                badInput $"the joint alphabet {Datum.show (Whole alphabet)} is past the limit of {Limits.Alphabet}"

            Polyphase(int alphabet, from (fillExponents (int alphabet)))
        elif allDivide 2 && not (sets |> Array.exists _.Entries.IsGaussian) then
            Integer(fun n buffer -> (fst (from gaussians n)).CopyTo(buffer, 0))
        elif allDivide 4 then
            Gaussian(fun n re im ->
                let real, imaginary = from gaussians n
                real.CopyTo(re, 0)
                imaginary.CopyTo(im, 0))
        else
            match joinWeighted sets with
            | Some rows when sets |> Array.exists (fun set -> (WeightedRows.behind set.Entries).IsSome) ->
                Amplitudes.entries sets[0].Length rows
            | _ ->
                Approximate(
                    sets |> Array.map radius |> Array.max,
                    fun n buffer -> (from SequenceSet.values n).CopyTo(buffer, 0)
                )

    /// The rows of sets of one length, one set after another. Codes stay if all the sets have codes of one size.
    let join (sets: SequenceSet[]) : SequenceSet =
        let first = sets[0]
        let size = sets |> Array.sumBy (fun set -> int64 set.Size)
        checkShape size (int64 first.Length)

        { Size = int size
          Length = first.Length
          CodeSize =
            if sets |> Array.forall (fun set -> set.CodeSize = first.CodeSize) then
                first.CodeSize
            else
                None
          Entries = joinEntries sets }

    /// One claim about the joined rows that says what each set's claim says of its own, if there is such a claim.
    let joinClaims (sets: SequenceSet[]) (claims: Claim[]) : Claim option =
        let spectra =
            claims
            |> Array.choose (function
                | FlatSpectrum(order, exponent) -> Some(order, exponent)
                | _ -> None)

        let picksAs (first: int -> bool) (claim: Claim) =
            match claim with
            | SpectralNull other -> seq { 0 .. sets[0].Length - 1 } |> Seq.forall (fun k -> first k = other k)
            | _ -> false

        let order = commonMultiple (Seq.map fst spectra)

        match claims[0] with
        | SpectralNull first when Array.forall (picksAs first) claims -> Some claims[0]
        | FlatSpectrum _ when spectra.Length = claims.Length && order <= bigint Limits.Alphabet ->
            let origin, common = origins sets, int64 order

            let exponent (n: int) (k: int) =
                let struct (i, row) = origin n
                let own, exponent = spectra[i]
                exponent row k % own * (common / own)

            Some(FlatSpectrum(common, exponent))
        | _ -> None
