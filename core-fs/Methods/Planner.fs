namespace Sidelobe.Core.Methods

open Sidelobe.Core
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// Picks the cheapest sound route to the answer of a problem.
[<RequireQualifiedAccess>]
module Planner =
    /// A method of one pass, which suits every set that it makes an offer for.
    let private certain (offer: Problem -> Pass option) : Method =
        fun _ problem -> offer problem |> Option.map (Offer.ofPass Certain)

    /// A method of one pass, which guesses its structure from the first and last rows, or from more.
    let private guessed (offer: Problem -> Pass option) : Method =
        fun _ problem ->
            offer problem
            |> Option.map (Offer.ofPass (if problem.Set.Size > 2 then Likely else Certain))

    /// Every method, with the seconds below which it makes no offer. A reduction hands its smaller problems to the
    /// methods above it, so no chain of them is endless.
    let internal methods: (float * Method) list =
        [ 0.0, certain (fun problem -> if SequenceSet.isExact problem.Set then Some(Definition.offer problem) else None)
          Cost.Unimodular.Pass, certain Unimodular.offer
          Cost.Chirp.Pass, guessed Chirp.offer
          Cost.Transform.Pass, certain (Transform.offers >> List.tryHead)
          0.0, guessed Cubic.offer
          Cost.Columns.Pass, guessed Columns.offer
          0.0, Carrier.offer
          0.0, Recurrence.offer
          0.0, Symmetry.offer ]

    let private fits (offer: Offer) : bool = offer.Whole.Bytes <= Limits.ShardBytes

    /// Adds an offer to a list that rises in cost, after those that cost the same.
    let rec private insert (offer: Offer) (offers: Offer list) : Offer list =
        match offers with
        | first :: rest when first.Whole.Seconds <= offer.Whole.Seconds -> first :: insert offer rest
        | _ -> offer :: offers

    /// The offers of some methods, which are listed last first. The cheapest offer comes first. Unless all are
    /// wanted, a method is not asked where a cheaper one is certain to settle the problem: for a tiny set, making the
    /// offers takes longer than the proof.
    let rec private gather (wantsAll: bool) (methods: (float * Method) list) (problem: Problem) : Offer list =
        match methods with
        | [] -> []
        | (least, last) :: earlier ->
            let others = gather wantsAll earlier problem

            let solve (smaller: Problem) =
                let smaller = { smaller with Quick = false }

                gather false earlier smaller
                |> List.filter fits
                |> Route.attempt smaller
                |> Inquiry.map (Option.map snd >> Option.defaultValue Finding.unfit)

            match List.tryFind fits others with
            | Some best when not wantsAll && best.Fit.IsCertain && best.Whole.Seconds < least -> others
            | best ->
                let seconds = best |> Option.fold (fun _ offer -> offer.Whole.Seconds) infinity

                match last { Rivals.Seconds = seconds; Rivals.Solve = solve } problem with
                | Some offer -> insert offer others
                | None -> others

    let private lastFirst: (float * Method) list = List.rev methods

    /// Every method that can settle the problem, cheapest first. A method of several passes is given as one shard.
    let offers (problem: Problem) : Pass list =
        gather true lastFirst problem |> List.map _.Whole

    let private refuseMemory (needed: int64) : 'a =
        badInput $"this claim needs {(needed >>> 30) + 1L} GiB of memory; the limit is {Limits.ShardBytes >>> 30} GiB"

    let internal withinMemory (passes: Pass list) : Pass list =
        match passes |> List.filter (fun pass -> pass.Bytes <= Limits.ShardBytes) with
        | [] -> refuseMemory (passes |> List.map _.Bytes |> List.min)
        | fitting -> fitting

    let private fitting (offers: Offer list) : Offer list =
        match List.filter fits offers with
        | [] -> refuseMemory (offers |> List.map _.Whole.Bytes |> List.min)
        | fitting -> fitting

    /// Tries the passes in order. One that finds the entries unfit gives way to the next, and so does a screen that
    /// finds nothing, unless probable evidence is enough.
    let follow (problem: Problem) (route: Pass list) : Inquiry<Verdict> =
        Route.decide problem (List.map (Offer.ofPass Certain) route)

    let private screen (problem: Problem) : Offer option =
        Screen.offer problem |> Option.map (Offer.ofPass Certain)

    /// The screen goes before every proof that costs more than it does by a margin, and first of all when quick.
    let private ordered (wantsAll: bool) (problem: Problem) : Offer list =
        let proofs = gather wantsAll lastFirst problem

        let isSettledSooner =
            match proofs with
            | best :: _ -> best.Fit.IsCertain && fits best && best.Whole.Seconds < Cost.Screen.Round
            | [] -> false

        match
            (if isSettledSooner && not (wantsAll || problem.Quick) then
                 None
             else
                 screen problem)
        with
        | Some screen when problem.Quick -> fitting (screen :: proofs)
        | Some screen ->
            let cheap, dear =
                fitting proofs
                |> List.partition (fun offer -> offer.Whole.Seconds < 2.0 * screen.Whole.Seconds)

            fitting (cheap @ screen :: dear)
        | None -> fitting proofs

    /// The methods in the order in which `solve` tries them.
    let route (problem: Problem) : Pass list =
        ordered true problem |> List.map _.Whole

    /// Each method by itself, the screen included, for a second opinion. One whose guess fails is undecided.
    let internal alternatives (problem: Problem) : Inquiry<Verdict> list =
        gather true lastFirst problem @ Option.toList (screen problem)
        |> List.map (fun offer -> Route.decide { problem with Quick = true } [ offer ])

    /// A quick pass in floating point takes a tiny cell for zero, so the cell that it finds may not be the first that
    /// breaks a zero zone. The cells up to that one are then decided exactly.
    let rec solve (problem: Problem) : Inquiry<Verdict> =
        let route = ordered false problem

        let isInexact (method: string) =
            route
            |> List.exists (fun offer -> offer.Whole.Method = method && offer.Whole.Evidence.IsNumeric)

        Route.decide problem route
        |> Inquiry.bind (fun verdict ->
            match problem.Goal, verdict.Witness with
            | AllZero, Some { Cell = cell } when
                problem.Quick && SequenceSet.isExact problem.Set && isInexact verdict.Method
                ->
                let dopplers =
                    if cell.Delay = 0 then abs cell.Doppler + 1 else problem.Region.Dopplers

                solve
                    { problem with
                        Quick = false
                        Region = { problem.Region with Delays = abs cell.Delay + 1; Dopplers = dopplers } }
            | _ -> Done verdict)
