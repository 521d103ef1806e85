namespace Sidelobe.Core.Methods

open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// The methods that apply to a zone which is no plain box, or to a question that is not about zeros or a peak. A method
/// opts in here; the definition always applies.
[<RequireQualifiedAccess>]
module internal ZoneRoutes =
    /// The passes that can do any task, cheapest first, with any others given.
    let forTask (set: SequenceSet) (zone: Zone) (others: Pass list) (task: CellTask) : Pass list =
        let makers =
            List.choose id [ TransformTable.maker set zone; Coincidences.maker set zone ]

        ZoneDefinition.offer set zone task
        :: List.map (CellTable.offer set zone task) makers
        @ others
        |> List.sortBy _.Seconds

    /// For zeros or a peak.
    let forGoal (set: SequenceSet) (zone: Zone) (goal: Goal) : Pass list =
        let masked = if Zone.isAmbiguity zone then Transform.offersIn set zone goal else []

        // Floats keep to one method, so that they have one tolerance.
        if masked.IsEmpty || SequenceSet.isExact set then
            forTask set zone masked (CellTask.ofGoal goal)
        else
            masked

    /// For the first cell whose value passes a test.
    let forFirst (set: SequenceSet) (zone: Zone) (isOfMagnitudes: bool) (test: CellValue -> bool) : Pass list =
        forTask set zone (Option.toList (ValueScan.offer set zone test)) (CellTask.first isOfMagnitudes test)

    /// Runs the first of the passes that fits the entries and the memory, and reads its finding.
    let follow (read: Pass -> Finding -> Inquiry<'a>) (unfit: 'a) (passes: Pass list) : Inquiry<'a> =
        let rec next (passes: Pass list) =
            match passes with
            | [] -> Done unfit
            | pass :: rest ->
                Inquiry.ofPass pass
                |> Inquiry.bind (fun finding -> if finding.Unfit then next rest else read pass finding)

        next (Planner.withinMemory passes)

    /// The verdict of a finding in which `First` or `Excess` breaks the claim.
    let verdictOf (pass: Pass) (finding: Finding) : Verdict =
        let breach = Option.orElse finding.First finding.Excess

        { Verdict.ofBreach pass.Evidence pass.Method breach with
            Peak = finding.Peak |> Option.map _.Magnitude
            Witness = breach |> Option.orElse finding.Peak }

    let decide (passes: Pass list) : Inquiry<Verdict> =
        follow
            (fun pass finding -> Done(verdictOf pass finding))
            (Verdict.undecided "no method fits these entries")
            passes

    /// Zeros or a peak in any zone. A plain box goes to the planner, with all of its methods.
    let seek (effort: Effort) (set: SequenceSet) (zone: Zone) (goal: Goal) : Inquiry<Verdict> =
        match Zone.tryBox zone with
        | Some region -> Decide.seek effort set region goal
        | None when (Zone.firstCell set zone).IsNone -> Done(Decide.emptyZone goal)
        | None -> Shortcuts.viaBox set zone goal (decide (forGoal set zone goal))
