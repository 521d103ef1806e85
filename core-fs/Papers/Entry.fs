namespace Sidelobe.Core.Papers

/// How a printed statement compares with its recomputation.
[<RequireQualifiedAccess>]
type Status =
    /// It held in every case of the stated range. That is an observation, and no proof for other cases.
    | Reproduced
    | Differs
    /// A summary of other authors' work.
    | NotChecked

/// One statement, example or table of a paper, recomputed.
type Entry =
    {
        /// Where it stands in the paper.
        Item: string
        Status: Status
        Printed: string
        Computed: string
        Range: string
        /// The first case of the range that fails; cases are tried from small to large.
        Counterexample: string option
        /// A change that mends the statement, with the outcome of checking it.
        Repair: string option
        /// A command line that bears on the item.
        Command: string option
        /// What to look for in its output: the failure, the repair, or only the sequences of the case.
        Shows: string option
    }

/// The cases that a statement is tried on, smallest first, with their description and the name of each.
[<NoComparison; NoEquality>]
type internal Cases<'a> = { Scope: string; All: 'a list; Name: 'a -> string }

/// Makes entries. A status always comes from a computation.
[<RequireQualifiedAccess>]
module internal Check =
    let cases (scope: string) (name: 'a -> string) (all: 'a seq) : Cases<'a> =
        { Scope = scope; All = List.ofSeq all; Name = name }

    let only (scope: string) (keep: 'a -> bool) (cases: Cases<'a>) : Cases<'a> =
        { cases with Scope = scope; All = List.filter keep cases.All }

    let list (values: 'a seq) : string =
        "(" + String.concat ", " (Seq.map (box >> string) values) + ")"

    let private failures (cases: Cases<'a>) (law: 'a -> bool) : 'a list * string =
        match cases.All.Length, List.filter (law >> not) cases.All with
        | 0, _ -> invalidOp $"No case lies in the range '{cases.Scope}'."
        | 1, failed -> failed, (if failed.IsEmpty then "held" else "failed")
        | count, [] -> [], $"held in all {count} cases"
        | count, failed -> failed, $"failed in {failed.Length} of the {count} cases"

    /// How a law fares, as a phrase such as "held in all 12 cases".
    let outcome (cases: Cases<'a>) (law: 'a -> bool) : string = snd (failures cases law)

    let notChecked (item: string) (printed: string) : Entry =
        { Item = item
          Status = Status.NotChecked
          Printed = printed
          Computed = "Nothing: these are other authors' results."
          Range = "none"
          Counterexample = None
          Repair = None
          Command = None
          Shows = None }

    /// A statement about the printed example alone.
    let example (item: string) (printed: string) (agrees: bool) (computed: string) : Entry =
        { notChecked item printed with
            Status = (if agrees then Status.Reproduced else Status.Differs)
            Computed = computed
            Range = "the printed example"
            Counterexample = (if agrees then None else Some "the printed example") }

    /// A general statement, tried on every case.
    let sweep (item: string) (printed: string) (cases: Cases<'a>) (law: 'a -> bool) : Entry =
        let failed, summary = failures cases law

        { example item printed failed.IsEmpty $"It {summary}." with
            Range = cases.Scope
            Counterexample = List.tryHead failed |> Option.map cases.Name }

    let adding (note: string) (entry: Entry) : Entry =
        { entry with Computed = entry.Computed + " " + note }

    /// Offers a repair, and reports how the repaired statement fares.
    let mend (repair: string) (cases: Cases<'a>) (law: 'a -> bool) (entry: Entry) : Entry =
        { entry with Repair = Some $"{repair} That {outcome cases law}." }

    /// Offers a repair of one example.
    let mendExample (repair: string) (agrees: bool) (entry: Entry) : Entry =
        mend repair (cases "the printed example" string [ agrees ]) id entry

    let shownBy (arguments: string) (shows: string) (entry: Entry) : Entry =
        { entry with Command = Some $"sidelobe {arguments}"; Shows = Some shows }
