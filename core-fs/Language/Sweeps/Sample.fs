namespace Sidelobe.Core.Language

open System.Numerics
open Sidelobe.Core.Algebra

/// A seeded order of 0 .. count - 1, at random access and without a table: the first n places are a sample without
/// repeats. Stored jobs rely on it, so it must never change, which `System.Random` does not promise.
[<RequireQualifiedAccess>]
module internal Sample =
    [<Literal>]
    let private Rounds = 8

    /// Each parameter has its own order under one seed.
    let key (seed: int64) (name: string) : uint64 =
        name
        |> Seq.fold (fun state c -> SplitMix.mix (state ^^^ uint64 c)) (SplitMix.mix (uint64 seed))

    /// At least `bits` scrambled bits that depend on all of x.
    let private scramble (key: uint64) (bits: int) (x: bigint) : bigint =
        let state =
            x.ToByteArray()
            |> Array.fold (fun state b -> SplitMix.mix (state ^^^ uint64 b)) key

        let bytes =
            Array.init (bits / 8 + 1) (fun i -> byte (SplitMix.mix (state + uint64 i)))

        BigInteger(System.ReadOnlySpan bytes, true)

    /// The number at a place of the order. A Feistel network permutes the numbers of twice `half` bits, and is
    /// applied until it lands below the count again, which takes at most four tries on average.
    let item (key: uint64) (count: bigint) (place: bigint) : bigint =
        let half = int ((count.GetBitLength() + 1L) / 2L)
        let mask = (BigInteger.One <<< half) - BigInteger.One

        let rec permute (round: int) (left: bigint) (right: bigint) =
            if round = Rounds then
                (left <<< half) ||| right
            else
                permute (round + 1) right ((left + scramble (SplitMix.mix (key + uint64 round)) half right) &&& mask)

        let rec walk (x: bigint) =
            let next = permute 0 (x >>> half) (x &&& mask)
            if next < count then next else walk next

        walk place
