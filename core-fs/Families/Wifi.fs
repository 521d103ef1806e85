namespace Sidelobe.Core.Families

open Sidelobe.Core.Sequences
open Sidelobe.Core.Language

/// The Golay pairs of IEEE 802.11ad.
[<RequireQualifiedAccess>]
module internal Wifi =
    /// The delay and the weight of each step of the recursion, by length.
    let private golaySteps: Map<int, (int * int) list> =
        Map
            [ 32, List.zip [ 1; 4; 8; 2; 16 ] [ -1; 1; -1; 1; -1 ]
              64, List.zip [ 2; 1; 4; 8; 16; 32 ] [ 1; 1; -1; -1; 1; -1 ]
              128, List.zip [ 1; 8; 2; 4; 16; 32; 64 ] [ -1; -1; -1; -1; 1; -1; -1 ] ]

    let private golayLengths = List.ofSeq golaySteps.Keys

    let private golayPair (n: int) : int[][] =
        let step (a: int[], b: int[]) (delay: int, weight: int) =
            let join (sign: int) =
                Array.init n (fun t -> weight * a[t] + (if t < delay then 0 else sign * b[t - delay]))

            join 1, join -1

        let impulse = Array.init n (fun t -> if t = 0 then 1 else 0)
        let a, b = List.fold step (impulse, impulse) golaySteps[n]
        [| a; b |] |> Array.map (Array.rev >> Array.map (fun sign -> (1 - sign) / 2))

    let private buildGolay (arguments: Arguments) : Result<Member, string> =
        oneOf golayLengths "N" (scalar "N" arguments)
        |> Result.map (fun n ->
            { SequenceSet.ofExponents 2 (golayPair n) with CodeSize = Some 2 }
            |> Member.create [ "N", ofInt n ] [ "complementary" ])

    let families: Family list =
        [ { Name = "wifi-golay"
            Summary = "The Golay pair Ga and Gb of 60 GHz Wi-Fi, as one code of two rows"
            Formula =
              "A and B start as one impulse; each step makes them W A(t) + B(t - D) and W A(t) - B(t - D), with the "
              + "standard's D and W; Ga and Gb are the last pair, reversed"
            Source = "IEEE 802.11ad"
            Rules = [ "N is 32, 64 or 128" ]
            Claims = [ "complementary" ]
            Example = "N=128"
            Parameters = [ Parameter.scalar "N" "the length" |> Parameter.among golayLengths ]
            Build = buildGolay } ]
