namespace Sidelobe.Core.Families

open Sidelobe.Core.Language

[<RequireQualifiedAccess>]
module internal Domain =
    let range (first: int64) (last: int64) : Domain =
        { Count = bigint (last - first + 1L); Item = fun i -> Scalar(first + int64 i) }

    let private digits (radices: int64[]) (index: bigint) : int64[] =
        Array.mapFoldBack
            (fun (radix: int64) (rest: bigint) -> int64 (rest % bigint radix), rest / bigint radix)
            radices
            index
        |> fst

    let vectors (radices: int64[]) : Domain =
        { Count = radices |> Array.fold (fun count radix -> count * bigint radix) 1I
          Item = digits radices >> Vector }

    let permutations (n: int) : Domain =
        let radices = [| int64 n .. -1L .. 1L |]

        let item (index: bigint) =
            let unused = ResizeArray [| 0L .. int64 n - 1L |]

            Vector
                [| for place in digits radices index do
                       unused[int place]
                       unused.RemoveAt(int place) |]

        { vectors radices with Item = item }
