namespace Sidelobe.Core.Sequences

/// Sets whose entries are picked from those of another.
[<RequireQualifiedAccess>]
module internal Slices =
    /// The set whose row n is `row n` of this one, without codes.
    let rows (size: int) (row: int -> int) (set: SequenceSet) : SequenceSet =
        { set with
            Size = size
            CodeSize = None
            Entries =
                match WeightedRows.behind set.Entries, set.Entries with
                | Some rows, _ -> Amplitudes.entries set.Length { rows with Fill = fun n e a -> rows.Fill (row n) e a }
                | _, Polyphase(q, fill) -> Polyphase(q, fun n buffer -> fill (row n) buffer)
                | _, Integer fill -> Integer(fun n buffer -> fill (row n) buffer)
                | _, Gaussian fill -> Gaussian(fun n re im -> fill (row n) re im)
                | _, Approximate(radius, fill) -> Approximate(radius, fun n buffer -> fill (row n) buffer) }

    /// The set whose rows are the columns of this one. It holds all entries in memory.
    let columns (set: SequenceSet) : SequenceSet =
        let transposed (read: int -> 'a[]) =
            Array.init set.Size read |> Array.transpose

        match set.Entries with
        | Polyphase(q, _) -> SequenceSet.ofExponents q (transposed (SequenceSet.exponents set))
        | Integer _ -> SequenceSet.ofIntegers (transposed (SequenceSet.gaussians set >> fst))
        | Gaussian _ -> SequenceSet.ofGaussians (transposed (fun n -> SequenceSet.gaussians set n ||> Array.zip))
        | Weighted rows ->
            Amplitudes.ofRows
                rows.Alphabet
                (transposed (fun n -> Amplitudes.ofSet set n ||> Array.zip)
                 |> Array.map Array.unzip)
        | Approximate(radius, _) -> SequenceSet.ofApproximate radius (transposed (SequenceSet.values set))
