namespace Sidelobe.Core.Papers

open Sidelobe.Core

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
        [ Paper(
              "pei",
              "S.-C. Pei and K.-W. Chang, \"On Integer-valued Zero Autocorrelation Sequences\"",
              PeiAudit.parts
          )
          Paper("popovic", "B. M. Popovic, \"Efficient DFT of Zadoff-Chu sequences\"", PopovicAudit.parts)
          Paper(
              "tian",
              "L. Tian, X. Song, Z. Liu and Y. Li, "
              + "\"Asymptotically Optimal Sequence Sets With Low/Zero Ambiguity Zone Properties\"",
              TianAudit.parts
          )
          Paper(
              "kumar",
              "N. Kumar, S. Majhi, P. Sarkar and A. K. Upadhyay, "
              + "\"A Direct Construction of Prime-Power-Length Zero-Correlation Zone Sequences for QS-CDMA System\"",
              KumarAudit.parts
          ) ]

    /// The paper with a name. Raises bad input for an unknown one.
    let find (name: string) : Paper =
        match all |> List.tryFind (fun paper -> paper.Name = name) with
        | Some paper -> paper
        | None ->
            let names = all |> List.map _.Name |> String.concat ", "
            badInput $"No paper is named '{name}': there are {names}."
