namespace Sidelobe.Core.Sequences

open System
open System.Numerics

/// Makes sets whose entries are whole numbers times roots of unity.
[<RequireQualifiedAccess>]
module internal Amplitudes =
    /// Row n in new arrays: its exponents, then its amplitudes.
    let row (length: int) (rows: WeightedRows) (n: int) : int[] * int64[] =
        let exponents, amplitudes = Array.zeroCreate length, Array.zeroCreate length
        rows.Fill n exponents amplitudes
        exponents, amplitudes

    /// The order in which a sign is a root of unity too.
    let signedOrder (rows: WeightedRows) : int64 =
        int64 rows.Alphabet * int64 (1 + rows.Alphabet % 2)

    /// Row n as exponents for `signedOrder` and amplitudes that are not negative. With the exponent of a zero taken as
    /// 0, equal entries are then written alike.
    let normalRow (length: int) (rows: WeightedRows) (n: int) : int64[] * int64[] =
        let order, (exponents, amplitudes) = signedOrder rows, row length rows n

        let phase (e: int) (a: int64) =
            if a = 0L then
                0L
            else
                (int64 e * (order / int64 rows.Alphabet) + (if a < 0L then order / 2L else 0L)) % order

        Array.map2 phase exponents amplitudes, Array.map abs amplitudes

    /// Integers or Gaussian integers if the alphabet divides 4, and otherwise entries that match `Weighted`.
    let entries (length: int) (rows: WeightedRows) : Entries =
        let q = rows.Alphabet

        let gaussians (n: int) (re: int64[]) (im: int64[]) =
            let exponents, amplitudes = row length rows n

            for t in 0 .. length - 1 do
                let turns = exponents[t] * (4 / q)
                let signed = if turns >= 2 then -amplitudes[t] else amplitudes[t]
                // The two buffers are the same for a real set, so the real part is written last.
                im[t] <- if turns % 2 = 1 then signed else 0L
                re[t] <- if turns % 2 = 0 then signed else 0L

        let values (n: int) (buffer: Complex[]) =
            let exponents, amplitudes = row length rows n

            for t in 0 .. length - 1 do
                let struct (sin, cos) = Double.SinCosPi(2.0 * float exponents[t] / float q)
                buffer[t] <- Complex(float amplitudes[t] * cos + 0.0, float amplitudes[t] * sin + 0.0)

        match q with
        | 1
        | 2 -> Integer(fun n buffer -> gaussians n buffer buffer)
        | 4 -> Gaussian gaussians
        | _ -> Approximate(0.0, values)
        |> WeightedRows.attach rows

    /// Row n of a set with amplitudes, as `row` gives it.
    let ofSet (set: SequenceSet) (n: int) : int[] * int64[] =
        match WeightedRows.behind set.Entries with
        | Some rows -> row set.Length rows n
        | None -> invalidArg (nameof set) "Expected a set with amplitudes, got another kind."

    /// The set with these rows, each its exponents in 0 .. alphabet - 1 and its amplitudes.
    let ofRows (alphabet: int) (rows: (int[] * int64[])[]) : SequenceSet =
        let length = (fst rows[0]).Length

        let fill (n: int) (exponents: int[]) (amplitudes: int64[]) =
            (fst rows[n]).CopyTo(exponents, 0)
            (snd rows[n]).CopyTo(amplitudes, 0)

        { Size = rows.Length
          Length = length
          CodeSize = None
          Entries = entries length { Alphabet = alphabet; Fill = fill } }

    /// Any set of roots of unity or of integers, or one with amplitudes, as rows with amplitudes.
    let tryView (set: SequenceSet) : WeightedRows option =
        match WeightedRows.behind set.Entries, set.Entries with
        | Some rows, _ -> Some rows
        | None, Polyphase(q, fill) ->
            Some
                { Alphabet = q
                  Fill =
                    fun n exponents amplitudes ->
                        fill n exponents
                        Array.fill amplitudes 0 set.Length 1L }
        | None, Integer fill ->
            Some
                { Alphabet = 1
                  Fill =
                    fun n exponents amplitudes ->
                        Array.fill exponents 0 set.Length 0
                        fill n amplitudes }
        | _ -> None
