namespace Sidelobe.Core

open System
open System.Collections.Generic
open Sidelobe.Core.Language
open Sidelobe.Core.Families
open Sidelobe.Core.Jobs

[<Sealed>]
type FamilyParameter internal (parameter: Parameter) =
    member _.Name: string = parameter.Name
    member _.Summary: string = parameter.Summary
    member _.IsVector: bool = parameter.IsVector
    member _.IsOptional: bool = parameter.Optional

    member _.HasRange: bool = parameter.Domain.IsSome

[<Sealed>]
type FamilyInfo internal (family: Family, notes: string list) =
    member _.Name: string = family.Name
    member _.Summary: string = family.Summary
    member _.Formula: string = family.Formula
    member _.Source: string = family.Source
    member _.Rules: IReadOnlyList<string> = Array.ofList family.Rules
    member _.Claims: IReadOnlyList<string> = Array.ofList family.Claims

    member _.Example: string = family.Example

    member _.Parameters: IReadOnlyList<FamilyParameter> =
        [| for p in family.Parameters -> FamilyParameter p |]

    member _.Notes: IReadOnlyList<string> = Array.ofList notes

    static member All: IReadOnlyList<FamilyInfo> =
        [| for family in Catalogue.all -> FamilyInfo(family, []) |]

    static member Find(name: string) : FamilyInfo =
        ArgumentNullException.ThrowIfNull name
        FamilyInfo(Source.findFamily name, [])

    static member SpellPolynomial(subject: string, parameters: IEnumerable<RecordParameter>) : string | null =
        let find (name: string) =
            parameters
            |> Seq.tryFind (fun p -> p.Name = name)
            |> Option.map (_.Values >> Array.ofSeq)

        match find "p", find "poly" with
        | Some [| p |], Some poly when Recurrences.families |> List.exists (fun family -> family.Name = subject) ->
            Recurrences.spell p poly
        | _ -> null

    static member FromDefinition(text: string, fileName: string) : FamilyInfo =
        ArgumentNullException.ThrowIfNull text
        ArgumentNullException.ThrowIfNull fileName
        let definition = DefinitionFile.read fileName text
        FamilyInfo(Definition.family definition, definition.Warnings)
