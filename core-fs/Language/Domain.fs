namespace Sidelobe.Core.Language

open System.Numerics
open Sidelobe.Core

/// The usual ranges of parameters, each in dictionary order.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Domain =
    /// Ranking costs the square of the length.
    [<Literal>]
    let MostPlaces = 8192

    /// The numbers from first to last, both included.
    let range (first: int64) (last: int64) : Domain =
        { Count = max BigInteger.Zero (bigint last - bigint first + BigInteger.One)
          Item = fun i -> Scalar(int64 (bigint first + i)) }

    /// One candidate for each of some items.
    let listed (value: 'a -> Value) (items: 'a[]) : Domain =
        { Count = bigint items.Length; Item = fun i -> value items[int i] }

    let private checkPlaces (count: int) : unit =
        if count > MostPlaces then
            badInput $"all and random take vectors of at most {MostPlaces} entries, got {count}"

    let private product (radices: int64[]) : bigint =
        checkPlaces radices.Length
        radices |> Array.fold (fun count radix -> count * bigint radix) BigInteger.One

    /// The digits of an index, the most significant first.
    let private digits (radices: int64[]) (index: bigint) : int64[] =
        let next (radix: int64) (rest: bigint) =
            let struct (quotient, digit) = BigInteger.DivRem(rest, bigint radix)
            int64 digit, quotient

        fst (Array.mapFoldBack next radices index)

    /// The vectors whose entry i is in 0 .. radices[i] - 1.
    let vectors (radices: int64[]) : Domain =
        { Count = product radices; Item = digits radices >> Value.Vector }

    /// The permutations of 0 .. n-1.
    let permutations (n: int) : Domain =
        checkPlaces n
        let radices = Array.init n (fun i -> int64 (n - i))

        let item (index: bigint) =
            let unused = ResizeArray(Array.init n int64)

            let pick (place: int64) =
                let entry = unused[int place]
                unused.RemoveAt(int place)
                entry

            Value.Vector(digits radices index |> Array.map pick)

        { Count = product radices; Item = item }
