namespace Sidelobe.Core.Papers

open Sidelobe.Core
open Sidelobe.Core.Families

/// A paper whose statements can be recomputed.
[<Sealed>]
type Paper internal (name: string, citation: string, parts: (unit -> Entry list) list) =
    member _.Name: string = name
    member _.Citation: string = citation

    /// Recomputes every statement, as printed in the version cited.
    member _.Audit() : Entry list =
        parts |> List.collect (fun part -> part ())

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Paper =
    let all: Paper list =
        [ Paper("pei", Pei.source, PeiAudit.parts)
          Paper("popovic", ZadoffChu.source, PopovicAudit.parts)
          Paper("tian", Tian.source, TianAudit.parts)
          Paper("kumar", Kumar.source, KumarAudit.parts) ]

    /// The paper with a name. Raises bad input for an unknown one.
    let find (name: string) : Paper =
        match all |> List.tryFind (fun paper -> paper.Name = name) with
        | Some paper -> paper
        | None ->
            let names = all |> List.map _.Name |> String.concat ", "
            badInput $"No paper is named '{name}': there are {names}."
