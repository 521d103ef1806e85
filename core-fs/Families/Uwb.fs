namespace Sidelobe.Core.Families

open Sidelobe.Core.Sequences
open Sidelobe.Core.Language

/// The ultra-wideband preambles of IEEE 802.15.4.
[<RequireQualifiedAccess>]
module internal Uwb =
    let private buildPreamble (arguments: Arguments) : Result<Member, string> =
        rules {
            let chosen = defaultArg (tryVector "index" arguments) [| 1L .. 8L |]

            let! indices =
                allWithin 1 UwbTables.codes.Length "index" chosen
                |> Result.bind (different "index")

            let codes = indices |> Array.map (fun index -> UwbTables.codes[index - 1])

            do!
                require (codes |> Array.forall (fun code -> code.Length = codes[0].Length)) (fun () ->
                    $"index must keep to one of 1..8, 9..24 and 25..32, whose lengths differ, got {show chosen}")

            return
                SequenceSet.ofIntegers (
                    codes
                    |> Array.map (Seq.map (fun c -> int64 ("-0+".IndexOf c - 1)) >> Seq.toArray)
                )
                |> Member.create [ "index", ofInts indices ] [ "perfect" ]
        }

    let families: Family list =
        [ { Name = "uwb-preamble"
            Summary = "The ternary preamble codes of high-rate ultra-wideband, before they are spread"
            Formula = "tabulated: codes 1 to 8 have length 31, 9 to 24 have length 127, and 25 to 32 have length 91"
            Source = "IEEE 802.15.4, HRP UWB PHY"
            Rules = [ "the entries of index differ, and all lie in 1..8, in 9..24 or in 25..32" ]
            Claims = [ "perfect" ]
            Example = "index=[9..12]"
            Parameters =
              [ Parameter.vector "index" "the code indices (default [1..8]); all sweeps the single codes"
                |> Parameter.optional
                |> Parameter.over (fun _ ->
                    Ok(Domain.listed (Array.singleton >> ofInts) [| 1 .. UwbTables.codes.Length |])) ]
            Build = buildPreamble } ]
