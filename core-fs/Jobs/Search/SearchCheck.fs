namespace Sidelobe.Core.Jobs

open System.Text.Json.Nodes
open Sidelobe.Core
open Sidelobe.Core.Methods
open Sidelobe.Core.Language
open Sidelobe.Core.Search

/// Checks the record of a search. Its set is decided by the ordinary methods. That a value is optimal, a count right
/// or a claim refuted is confirmed only by searching again.
[<RequireQualifiedAccess>]
module internal SearchCheck =
    /// Ends a check early.
    exception private SettledException of CheckOutcome

    let private differs (detail: string) : 'a =
        raise (SettledException(Differs detail))

    /// These say how a record was made, which cannot be confirmed.
    let private unconfirmed =
        [ "job"
          "method"
          "cached"
          "doubleChecked"
          "seconds"
          "seed"
          "rounds"
          "cause"
          "recipe"
          "old"
          "version" ]

    let private compareFields (ignored: string list) (recorded: Record) (actual: Record) : unit =
        let fields (record: Record) =
            Map
                [ for KeyValue(name, value) in (nonNull (JsonNode.Parse(RecordJson.Write record))).AsObject() ->
                      name, (if isNull value then "null" else (nonNull value).ToJsonString()) ]

        let given, found = fields recorded, fields actual

        let show (text: string option) =
            text |> Option.fold (fun _ text -> Wording.shorten text) "absent"

        // An id that differs says least about what was changed.
        for name in Seq.append given.Keys found.Keys |> Seq.distinct |> Seq.sortBy ((=) "id") do
            if
                given.TryFind name <> found.TryFind name
                && not (List.contains name (ignored @ unconfirmed))
            then
                differs $"{name} is recorded as {show (given.TryFind name)} but is {show (found.TryFind name)}"

    /// The record's set as a candidate. Rows of a pool may be equal, so there the record's own numbers choose.
    let private candidate (problem: SearchProblem) (search: RecordSearch) : int[] =
        match Option.ofObj search.Set, problem.Space with
        | None, _ -> differs "the verdict is holds, but there is no set"
        | _, Space.Pool pool ->
            let rows, each = Array.ofSeq search.Rows, SearchProblem.rowsPerChoice problem

            if
                rows.Length <> problem.Size
                || rows[0] < 0
                || Array.last rows >= pool.Size
                || Array.pairwise rows |> Array.exists (fun (a, b) -> a >= b)
            then
                differs $"rows must be {problem.Size} rising numbers below {pool.Size}"

            Array.init (problem.Size / each) (fun k -> rows[k * each] / each)
            |> Array.distinct
            |> fun chosen ->
                if chosen.Length * each = problem.Size then
                    chosen
                else
                    differs "rows are not whole codes"
        | Some data, _ ->
            SearchSpace.candidateOf problem data.Set
            |> Result.defaultWith (fun rule -> differs $"the set does not fit the search: {rule}")

    let private exhaust (budget: CheckBudget) (searcher: Searcher) (given: int[] option) : SearchState =
        let rec go (state: SearchState) =
            if state.Stretches = Some [] || searcher.IsSettled state then
                state
            else
                let next =
                    if state.Stretches.IsSome then
                        state
                    else
                        searcher.Reconsider(state, budget.Cancel)

                let reports = Array.zeroCreate (searcher.Shards next)

                Threads.each budget.Threads budget.Cancel reports.LongLength (fun shard ->
                    reports[int shard] <- searcher.Run(next, int shard, budget.Cancel))

                go (searcher.Advance(next, List.ofArray reports, budget.Cancel))

        go (searcher.Start given)

    /// Searches again from the record's set, with the general engine if that is affordable, and adds to `actual` what
    /// that proves.
    let private repeat
        (budget: CheckBudget)
        (problem: SearchProblem)
        (recorded: Record)
        (best: Found option)
        (actual: Record)
        =
        let given = best |> Option.map _.Candidate
        let general, tuned = Searcher(problem, 0L, isGeneral = true), Searcher(problem, 0L)

        let seconds (searcher: Searcher) =
            SearchForecast.exhaustive searcher given 0.0 |> Result.defaultValue infinity

        let name (searcher: Searcher) =
            searcher.Exhaustive |> Option.fold (fun _ engine -> engine.Name) "a walk"

        let searcher =
            if not tuned.Judge.CanCompare then
                differs "no search can prove this optimum"
            elif name general <> name tuned && seconds general <= budget.Seconds then
                general
            else
                match seconds tuned with
                | needed when needed <= (CheckBudget.stretched budget).Seconds -> tuned
                | needed ->
                    let what = if best.IsSome then "the set and its value are right, but the" else "the"
                    let needs = if needed < infinity then Some(CheckBudget.covering needed) else None
                    raise (SettledException(NotChecked("none", $"{what} exhaustive search was not repeated", needs)))

        let standing = (exhaust budget searcher given).Standing

        match best, standing.Best with
        | None, Some _ -> differs "the verdict is recorded as refuted, but a set exists"
        | Some own, Some other when searcher.Judge.Compare(other, own) < 0 ->
            differs $"the value is not optimal: there is a set with {SearchRecords.value searcher.Judge other}"
        | _ -> SearchRecords.proved (lazy searcher.Exhaustive.Value) problem standing actual

        (if name searcher = recorded.Method then "repeated" else "proof"), $"searched again by {name searcher}"

    let private check (recorded: Record) (content: string -> byte[]) (budget: CheckBudget) : CheckOutcome =
        let search = nonNull recorded.Search

        let question =
            match recorded.Recipe with
            | NonNull recipe when recipe.Kind = RequestKind.Search ->
                match SearchQuestion.ofRequest recipe content with
                | questions when questions.Count = 1L -> questions.Item 0L |> Result.defaultWith differs
                | _ -> differs "the recipe is a sweep"
            | _ -> differs "the record has fields of a search, but no recipe of one"

        let problem = SearchQuestion.forEngines question
        let judge = Judge problem

        let run (inquiry: Inquiry<Verdict>) : Verdict =
            CheckBudget.run (CheckBudget.stretched budget) inquiry
            |> Result.defaultWith (fun seconds ->
                raise (
                    SettledException(
                        NotChecked("none", "the set was not decided again", Some(CheckBudget.covering seconds))
                    )
                ))

        let best, actual =
            match recorded.Ruling with
            | RecordRuling.Holds ->
                let found =
                    judge.Assess(candidate question.Problem search)
                    |> Option.defaultWith (fun () -> differs "the set does not meet the claims, or has a row of zeros")

                Some found, SearchRecords.holds run question judge "" found |> Result.defaultWith differs
            | RecordRuling.Refuted -> None, SearchRecords.refuted question ""
            | _ -> None, SearchRecords.undecided question "" ""

        // The id of a heuristic belongs to one version of plans.
        let ignored =
            if question.Budget.IsExhaustive && recorded.Version = Records.Version then
                []
            else
                [ "id" ]

        let proofs = [ "optimal"; "count"; "classes"; "symmetries" ]

        let isProved =
            recorded.Ruling = RecordRuling.Refuted
            || search.Optimal.GetValueOrDefault()
            || search.Count.HasValue

        compareFields (if isProved then proofs @ ignored else ignored) recorded actual

        if actual.Ruling = RecordRuling.Undecided && not isProved then
            NotChecked("none", "the record is undecided", None)
        elif not isProved then
            Confirmed("proof", "the set was decided again")
        elif actual.Ruling = RecordRuling.Undecided then
            Differs "an undecided search has no optimum and no count"
        else
            let strength, detail = repeat budget problem recorded best actual
            compareFields ignored recorded actual
            Confirmed(strength, detail)

    let record (recorded: Record) (content: string -> byte[]) (budget: CheckBudget) : CheckOutcome =
        try
            check recorded content budget
        with SettledException outcome ->
            outcome
