namespace Sidelobe.Core

open Sidelobe.Core.Papers

/// <summary>One statement, example or table of a paper, recomputed.</summary>
[<Sealed>]
type AuditItem internal (paper: string, entry: Entry) =
    /// <summary>The paper's short name.</summary>
    member _.Paper: string = paper

    /// <summary>Where it stands in the paper.</summary>
    member _.Item: string = entry.Item

    /// <summary><c>reproduced</c> (on the stated range), <c>differs</c> or <c>not-checked</c>.</summary>
    member _.Status: string =
        match entry.Status with
        | Status.Reproduced -> "reproduced"
        | Status.Differs -> "differs"
        | Status.NotChecked -> "not-checked"

    /// <summary>What is printed in the version cited.</summary>
    member _.Printed: string = entry.Printed

    /// <summary>What exact arithmetic gave.</summary>
    member _.Computed: string = entry.Computed

    /// <summary>The cases that were tried.</summary>
    member _.Range: string = entry.Range

    /// <summary>The smallest case that fails, if one does.</summary>
    member _.Counterexample: string | null = Option.toObj entry.Counterexample

    /// <summary>A change that mends the statement, with the outcome of checking it.</summary>
    member _.Repair: string | null = Option.toObj entry.Repair

    /// <summary>A command line that bears on the item.</summary>
    member _.Command: string | null = Option.toObj entry.Command

    /// <summary>What to look for in its output: the failure, the repair, or only the sequences of the case.</summary>
    member _.Shows: string | null = Option.toObj entry.Shows

/// <summary>Recomputes the statements of the papers that the built-in families come from.</summary>
[<AbstractClass; Sealed>]
type Audit =
    /// <summary>The papers' short names.</summary>
    static member Papers: string[] = [| for paper in Paper.all -> paper.Name |]

    /// <summary>A paper's authors and title.</summary>
    static member Citation(paper: string) : string = (Paper.find paper).Citation

    /// <summary>Audits one paper, or all of them for null.</summary>
    /// <exception cref="BadInputException">No paper has that name.</exception>
    static member Run(paper: string | null) : AuditItem[] =
        let chosen =
            match paper with
            | null -> Paper.all
            | name -> [ Paper.find name ]

        [| for paper in chosen do
               for entry in paper.Audit() -> AuditItem(paper.Name, entry) |]
