namespace Sidelobe.Core.Methods

open System
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// Tries offers in turn until one settles the problem, and says at each step what is likely to follow.
[<RequireQualifiedAccess>]
module internal Route =
    let private verdictOf (problem: Problem) (pass: Pass) (finding: Finding) : Verdict =
        let breach = Option.orElse finding.First finding.Excess

        { Ruling = if breach.IsSome then Refuted else Holds
          Evidence =
            if breach.IsSome && SequenceSet.isExact problem.Set then
                Proof
            else
                pass.Evidence
          Method = pass.Method
          Peak = finding.Peak |> Option.map _.Magnitude
          Witness = Option.orElse finding.Peak breach }

    /// The rough magnitudes of a few cells, drawn alike on every machine.
    let private sample (problem: Problem) (count: int) : float list =
        let region, random = problem.Region, Random 1

        let members, reader =
            Region.members problem.Set region, RoughReader(problem.Set, region)

        let draw (_: int) =
            let i = random.Next members

            { I = i
              J = (if region.Pairs = Auto then i else random.Next members)
              Delay = random.Next(1 - region.Delays, region.Delays)
              Doppler = random.Next(1 - region.Dopplers, region.Dopplers) }

        Seq.init (100 * count) draw
        |> Seq.filter (Region.contains region)
        |> Seq.truncate count
        |> Seq.map reader.Magnitude
        |> List.ofSeq

    /// The passes of a proof that cells are zero, or tie with the limit, which is needed only if they are or do. Where
    /// the proof is long, a few cells say whether that is likely. This changes estimates, and never what runs.
    let private expect (problem: Problem) (proof: Inquiry<'a>) : Pass list =
        let count = 6

        let level =
            match problem.Goal with
            | PeakOf(Some limit) -> Surd.toFloat limit
            | _ -> 0.0

        let isLikely () =
            let sizes = sample problem count

            List.forall (fun size -> size <= level * (1.0 + 1e-8)) sizes
            && (List.forall ((=) 0.0) sizes
                || List.exists (fun size -> size >= level * (1.0 - 1e-8)) sizes)

        let sampleSeconds = float count * Definition.cellSeconds problem.Set problem.Region

        if Inquiry.seconds proof < max 1.0 (100.0 * sampleSeconds) || isLikely () then
            Inquiry.worst proof
        else
            List.map Pass.unlikely (Inquiry.worst proof)

    /// Proving ties can cost far more than measuring the peak, and is wasted unless the peak lies at the limit. So
    /// before such a proof, this measures, and goes on to the proof only where nine digits do not decide.
    let private measureFirst
        (problem: Problem, proof: Pass, outlook: Inquiry<(Pass * Finding) option> -> Pass list)
        (onward: Inquiry<(Pass * Finding) option>)
        : Inquiry<(Pass * Finding) option> =
        let isCheap (pass: Pass) =
            4.0 * pass.Seconds < proof.Seconds && pass.Bytes <= Limits.ShardBytes

        match problem.Goal with
        | PeakOf(Some limit) when proof.Seconds > 0.1 && not problem.Quick && SequenceSet.isExact problem.Set ->
            match List.tryFind isCheap (Transform.offers { problem with Goal = PeakOf None }) with
            | None -> onward
            | Some pass ->
                let resume (finding: Finding) =
                    let peak, level = finding.Peak.Value.Magnitude, Surd.toFloat limit

                    if peak * (1.0 - 1e-8) > level then
                        Done(Some(pass, { finding with Excess = finding.Peak }))
                    elif peak * (1.0 + 1e-8) <= level then
                        Done(Some(pass, finding))
                    else
                        onward

                Next({ Pass = pass; Later = outlook onward; Early = None }, resume)
        | _ -> onward

    /// The finding of the first offer that settles the problem, with that offer as one pass. An offer that finds the
    /// entries unfit gives way to the next, and so does a screen that finds nothing, unless probable evidence is
    /// enough.
    let attempt (problem: Problem) (route: Offer list) : Inquiry<(Pass * Finding) option> =
        // For the worst case alone, `outlook` takes every pass and samples no cells.
        let rec next
            (outlook: Inquiry<(Pass * Finding) option> -> Pass list)
            (early: Verdict option)
            (route: Offer list)
            =
            match route with
            | [] -> Done None
            | offer :: rest ->
                let isInterim = offer.Whole.Evidence.IsProbable && not problem.Quick

                let later =
                    match offer.Fit with
                    | Certain -> if isInterim then outlook (next outlook early rest) else []
                    | Likely -> Inquiry.worst (next Inquiry.worst early rest) |> List.map Pass.unlikely
                    | Unlikely -> Inquiry.worst (next outlook early rest)

                let resume (finding: Finding) =
                    if finding.Unfit then
                        next outlook early rest
                    elif isInterim && finding.First.IsNone then
                        next outlook (Some(verdictOf problem offer.Whole finding)) rest
                    else
                        Done(Some(offer.Whole, finding))

                offer.Inquiry
                |> Inquiry.mapSteps (fun step -> { step with Later = step.Later @ later; Early = early })
                |> Inquiry.bind resume
                |> measureFirst (problem, offer.Whole, outlook)

        next (expect problem) None route

    /// The verdict of the first offer that settles the problem.
    let decide (problem: Problem) (route: Offer list) : Inquiry<Verdict> =
        attempt problem route
        |> Inquiry.map (function
            | Some(pass, finding) -> verdictOf problem pass finding
            | None -> Verdict.undecided "no method fits these entries")
