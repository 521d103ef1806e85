namespace Sidelobe.Core.Algebra

open System

/// SplitMix64, after Steele, Lea and Flood, "Fast splittable pseudorandom number generators".
[<RequireQualifiedAccess>]
module internal SplitMix =
    /// From one state to the next.
    [<Literal>]
    let Step = 0x9E3779B97F4A7C15UL

    /// The first output of the stream with this seed.
    let inline mix (seed: uint64) : uint64 =
        let a = seed + Step
        let b = (a ^^^ (a >>> 30)) * 0xBF58476D1CE4E5B9UL
        let c = (b ^^^ (b >>> 27)) * 0x94D049BB133111EBUL
        c ^^^ (c >>> 31)

/// Seeded random numbers that are the same on every machine and every version of the runtime.
[<Sealed>]
type internal Dice(seed: uint64) =
    let mutable state = seed

    /// A stream of its own for each list of numbers.
    static member Of(parts: int64 list) : Dice =
        Dice(parts |> List.fold (fun seed part -> SplitMix.mix (seed ^^^ uint64 part)) 0UL)

    member _.Next() : uint64 =
        let output = SplitMix.mix state
        state <- state + SplitMix.Step
        output

    /// One of 0 .. count - 1.
    member this.Below(count: int) : int =
        int (((this.Next() >>> 32) * uint64 count) >>> 32)

    /// Uniform between 0 and 1, and neither of them.
    member this.Fraction() : float =
        (float (int64 (this.Next() >>> 12)) + 0.5) / 4503599627370496.0

    /// Nearly exponential with mean 1: a float's bits are its logarithm, linear between powers of two. The system's
    /// logarithm would differ between machines.
    member this.Exponential() : float =
        float (0x3FF0000000000000L - BitConverter.DoubleToInt64Bits(this.Fraction()))
        * (0.693 / 4503599627370496.0)
