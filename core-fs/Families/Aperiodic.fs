namespace Sidelobe.Core.Families

open System.Numerics
open Sidelobe.Core.Sequences
open Sidelobe.Core.Language

/// Barker codes, Golay pairs and Walsh functions: binary sets that are known for their aperiodic correlation.
[<RequireQualifiedAccess>]
module internal Aperiodic =
    let private barkerCodes =
        [ "01"; "001"; "0010"; "00010"; "0001101"; "00011101101"; "0000011001010" ]

    let private barkerLengths = List.map String.length barkerCodes

    let private buildBarker (arguments: Arguments) : Result<Member, string> =
        oneOf barkerLengths "N" (scalar "N" arguments)
        |> Result.mapError (fun broken -> $"{broken}: no other length has a known Barker code")
        |> Result.map (fun n ->
            Rows.single 2 n (fun () -> barkerCodes |> List.find (fun code -> code.Length = n) |> Table.digits)
            |> Member.create [ "N", ofInt n ] [ "aperiodic-peak(L) <= 1" ])

    /// The pairs that are not products of shorter ones, longest first.
    let private kernels: (int[] * int[]) list =
        [ "00001001101010110100011000", "00001001101000001011100111"
          "0010101100", "0010000011"
          "00", "01" ]
        |> List.map (fun (a, b) -> Table.digits a, Table.digits b)

    /// Turyn's product of two pairs. With the pair of length 2 first, it is (c d, c -d).
    let private product (a: int[], b: int[]) (c: int[], d: int[]) : int[] * int[] =
        let combine (agree: int[]) (differ: int[]) =
            let row = Array.zeroCreate (a.Length * c.Length)

            for i in 0 .. a.Length - 1 do
                for j in 0 .. c.Length - 1 do
                    row[i * c.Length + j] <- c[j] ^^^ (if c[j] = d[j] then agree[i] else differ[i])

            row

        combine a (Array.rev b |> Array.map ((^^^) 1)), combine b (Array.rev a)

    /// The kernels whose lengths multiply to n, if there are such.
    let rec private factors (n: int) : (int[] * int[]) list option =
        if n = 1 then
            Some []
        else
            kernels
            |> List.tryFind (fun (a, _) -> n % a.Length = 0)
            |> Option.bind (fun pair -> factors (n / (fst pair).Length) |> Option.map (fun rest -> pair :: rest))

    let private length (arguments: Arguments) : Result<int, string> = lengthFrom 1L arguments

    let private buildGolay (arguments: Arguments) : Result<Member, string> =
        length arguments
        |> Result.bind (fun n ->
            match factors n with
            | None -> Error $"N must be 2^a 10^b 26^c, such as 2, 4, 8, 10, 16, 20, 26, 32, 40 or 52, got {n}"
            | Some chosen ->
                let pair = lazy (List.foldBack product chosen ([| 0 |], [| 0 |]))

                let fill (index: int) (row: int[]) =
                    (if index = 0 then fst pair.Value else snd pair.Value).CopyTo(row, 0)

                { Rows.polyphase 2 2 n fill with CodeSize = Some 2 }
                |> Member.create [ "N", ofInt n ] [ "complementary" ]
                |> Ok)

    let private buildWalsh (arguments: Arguments) : Result<Member, string> =
        rules {
            let! n = length arguments
            do! require (BitOperations.IsPow2 n) (fun () -> $"N must be a power of 2, such as 8 or 64, got {n}")
            let bits = BitOperations.Log2(uint32 n)

            let fill (index: int) (row: int[]) =
                Rows.affine 2 2 0 (Array.init bits (fun bit -> index >>> bit &&& 1)) row

            return
                Rows.polyphase 2 (checkedSize n (float n)) n fill
                |> Member.create [ "N", ofInt n ] [ "zero-zone(1)"; "complementary" ]
        }

    let families: Family list =
        [ { Name = "barker"
            Summary = "A binary code whose aperiodic sidelobes are at most 1"
            Formula = "tabulated; for N = 13, +++++--++-+-+"
            Source = "R. H. Barker, \"Group synchronizing of binary digital systems\""
            Rules = [ "N is 2, 3, 4, 5, 7, 11 or 13" ]
            Claims = [ "aperiodic-peak(L) <= 1" ]
            Example = "N=13"
            Parameters = [ Parameter.scalar "N" "the length" |> Parameter.among barkerLengths ]
            Build = buildBarker }
          { Name = "golay"
            Summary = "A binary Golay complementary pair, as one code of two rows"
            Formula = "Turyn's product of the pairs of lengths 2, 10 and 26; for N = 2^a, (c, d) becomes (c d, c -d)"
            Source = "M. J. E. Golay, \"Complementary series\""
            Rules = [ "N = 2^a 10^b 26^c" ]
            Claims = [ "complementary" ]
            Example = "N=20"
            Parameters = [ Parameter.scalar "N" "the length" ]
            Build = buildGolay }
          { Name = "walsh"
            Summary = "The N rows of Sylvester's Hadamard matrix"
            Formula = "s_n(t) = (-1)^(the number of bits that n and t share)"
            Source = "J. L. Walsh, \"A closed set of normal orthogonal functions\""
            Rules = [ "N is a power of 2" ]
            Claims = [ "zero-zone(1)"; "complementary, with all rows as one code" ]
            Example = "N=8"
            Parameters = [ Parameter.scalar "N" "the length, and the number of sequences" ]
            Build = buildWalsh } ]
