namespace Sidelobe.Core.Families

open Sidelobe.Core
open Sidelobe.Core.Language

/// The built-in families.
[<RequireQualifiedAccess>]
module Catalogue =
    let all: Family list =
        [ yield! ZadoffChu.families
          yield! Pei.families
          yield! Tian.families
          yield! Kumar.families
          yield! Recurrences.families
          yield! ShiftRegisters.families
          yield! Residues.families
          yield! PolynomialPhases.families
          yield! Aperiodic.families
          yield! RadarChirps.families
          yield! Gps.families
          yield! Galileo.families
          yield! Beidou.families
          yield! Prach.families
          yield! Nr.families
          yield! Lte.families
          yield! Wifi.families
          yield! Uwb.families ]

    /// The families that are past their first revision. Raise a family's number with any change to its entries, so
    /// that stored records of the old ones are not served for the new.
    let internal revisions: Map<string, int> = Map.empty

    /// What stands for a family in the identity of its sets: its name, with any revision after the first.
    let internal identity (revisions: Map<string, int>) (name: string) : string =
        match revisions.TryFind name with
        | Some revision when revision > 1 -> $"{name} revision {revision}"
        | _ -> name

    let tryFind (name: string) : Family option =
        all |> List.tryFind (fun family -> family.Name = name)

    let private checkShape (family: Family) (key: string, value: Value) : unit =
        match family.Parameters |> List.tryFind (fun parameter -> parameter.Name = key) with
        | None ->
            let names = family.Parameters |> List.map _.Name |> String.concat ", "
            badInput $"{family.Name} has no parameter '{key}': it has [{names}]."
        | Some parameter when parameter.IsVector <> value.IsVector ->
            let shape =
                if parameter.IsVector then
                    "a vector, got a number"
                else
                    "a number, got a vector"

            badInput $"{family.Name}: {key} takes {shape}."
        | Some _ -> ()

    /// One member of a family, such as `build "laz-c" [ "p", Scalar 5L ]`. Raises bad input for an unknown name, an
    /// argument that is missing or of the wrong shape, and a broken rule.
    let build (name: string) (arguments: (string * Value) list) : Member =
        match tryFind name with
        | None ->
            let names = all |> List.map _.Name |> String.concat ", "
            badInput $"No family is named '{name}': there are {names}."
        | Some family ->
            List.iter (checkShape family) arguments

            family.Build(Map arguments)
            |> Result.defaultWith (fun broken -> badInput $"{name}: {broken}.")
