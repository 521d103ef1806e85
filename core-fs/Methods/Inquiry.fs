namespace Sidelobe.Core.Methods

open System
open System.Threading
open Sidelobe.Core.Claims

type Ruling =
    | Holds
    | Refuted
    | Undecided of cause: string

/// The answer to a claim.
type Verdict =
    {
        Ruling: Ruling
        Evidence: Evidence
        Method: string
        /// The true peak, for a claim about one.
        Peak: float option
        /// The cell that breaks the claim or, if none does, attains the peak.
        Witness: Witness option
    }

[<RequireQualifiedAccess>]
module internal Verdict =
    /// The verdict of a claim that has no peak, given the cell that breaks it, if one does.
    let ofBreach (evidence: Evidence) (method: string) (witness: Witness option) : Verdict =
        { Ruling = (if witness.IsSome then Refuted else Holds)
          Evidence = evidence
          Method = method
          Peak = None
          Witness = witness }

    let undecided (cause: string) : Verdict =
        { ofBreach Proof "none" None with Ruling = Undecided cause }

    /// The verdict of a claim about no cells at all.
    let vacuous: Verdict = ofBreach Proof "empty-zone" None

/// The next pass of an inquiry.
[<NoComparison; NoEquality>]
type Step =
    {
        Pass: Pass
        /// The passes that may follow, for estimates. One with no shards is unlikely to be needed.
        Later: Pass list
        /// The weaker verdict that is known already.
        Early: Verdict option
    }

/// A decision as a chain of passes, each chosen from the findings so far. The chain is pure, so any machine that
/// replays the same findings arrives at the same pass.
[<NoComparison; NoEquality>]
type Inquiry<'a> =
    | Done of 'a
    | Next of Step * (Finding -> Inquiry<'a>)

[<RequireQualifiedAccess>]
module Inquiry =
    let ofPass (pass: Pass) : Inquiry<Finding> =
        Next({ Pass = pass; Later = []; Early = None }, Done)

    let rec bind (next: 'a -> Inquiry<'b>) (inquiry: Inquiry<'a>) : Inquiry<'b> =
        match inquiry with
        | Done value -> next value
        | Next(step, resume) -> Next(step, resume >> bind next)

    let map (change: 'a -> 'b) (inquiry: Inquiry<'a>) : Inquiry<'b> = bind (change >> Done) inquiry

    let rec mapSteps (change: Step -> Step) (inquiry: Inquiry<'a>) : Inquiry<'a> =
        match inquiry with
        | Done _ -> inquiry
        | Next(step, resume) -> Next(change step, resume >> mapSteps change)

    /// The passes that the inquiry runs in the worst case: if no guess fits and every proof is needed.
    let internal worst (inquiry: Inquiry<'a>) : Pass list =
        match inquiry with
        | Done _ -> []
        | Next(step, _) -> step.Pass :: step.Later

    /// The passes that the inquiry expects to run.
    let forecast (inquiry: Inquiry<'a>) : Pass list =
        worst inquiry |> List.filter Pass.isLikely

    /// Adds passes that come after the inquiry to the estimates of each of its steps.
    let internal before (later: Pass list) (inquiry: Inquiry<'a>) : Inquiry<'a> =
        if later.IsEmpty then
            inquiry
        else
            inquiry |> mapSteps (fun step -> { step with Later = step.Later @ later })

    /// The likely time on one core.
    let internal seconds (inquiry: Inquiry<'a>) : float =
        forecast inquiry |> List.sumBy _.Seconds

    /// One inquiry, then the other.
    let both (first: Inquiry<'a>) (second: Inquiry<'b>) : Inquiry<'a * 'b> =
        first |> before (worst second) |> bind (fun a -> second |> map (fun b -> a, b))

    let private inParallel (threads: int) (cancel: CancellationToken) (pass: Pass) : Finding =
        let merged = ref Finding.empty

        Threads.each threads cancel pass.Shards (fun shard ->
            let finding = pass.Run shard cancel
            lock merged (fun () -> merged.Value <- Finding.merge merged.Value finding))

        merged.Value

    let rec internal runOn (threads: int) (cancel: CancellationToken) (inquiry: Inquiry<'a>) : 'a =
        match inquiry with
        | Done value -> value
        | Next({ Pass = pass }, resume) -> runOn threads cancel (resume (inParallel threads cancel pass))

    /// Runs the inquiry to its end in this process, on all cores.
    let run (cancel: CancellationToken) (inquiry: Inquiry<'a>) : 'a =
        runOn Environment.ProcessorCount cancel inquiry
