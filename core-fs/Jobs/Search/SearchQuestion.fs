namespace Sidelobe.Core.Jobs

open System
open System.Globalization
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Language
open Sidelobe.Core.Search

/// How long a search goes on.
[<RequireQualifiedAccess>]
type internal SearchBudget =
    | Exhaustive
    | Rounds of int
    | Seconds of float

/// One instance of a search.
[<NoComparison; NoEquality>]
type internal SearchQuestion =
    {
        /// The record's id, and the key of the cache.
        Key: string
        Arguments: (string * Value) list
        /// A request for this instance alone.
        Recipe: Request
        Claims: Assertion list
        Goals: ZoneGoal list
        Budget: SearchBudget
        /// The problem over the entries that the user named.
        Problem: SearchProblem
        Pool: Instance option
        Start: Lazy<int[] option>
    }

[<RequireQualifiedAccess>]
module internal SearchQuestion =
    /// The most instances in one sweep of searches.
    [<Literal>]
    let private MostInstances = 100000L

    let private whole (name: string) (most: int) (text: string | null) : int option =
        Option.ofObj text
        |> Option.map (fun text ->
            match Int32.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture) with
            | true, value when value >= 1 && value <= most -> value
            | _ -> badInput $"--{name} must be a whole number from 1 to {most}, got {Wording.quote text}")

    let private budgetOf (request: Request) : SearchBudget =
        match whole "rounds" 1000000 request.Rounds, Option.ofObj request.Seconds with
        | None, None -> SearchBudget.Exhaustive
        | _ when request.Count ->
            badInput "--count needs an exhaustive search, so it takes neither --seconds nor --rounds"
        | Some rounds, None -> SearchBudget.Rounds rounds
        | Some _, _ -> badInput "a search takes --seconds or --rounds, not both"
        | None, Some text ->
            match Double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture) with
            | true, seconds when seconds > 0.0 && seconds <= 1e7 -> SearchBudget.Seconds seconds
            | _ -> badInput $"--seconds must be a number above 0 and at most 10000000, got {Wording.quote text}"

    let private check (request: Request) : unit =
        Source.check request.Subject
        Source.checkWords "claims" request.Claims

        if request.Subject.Name <> "search" || request.Subject.Kind <> SubjectKind.Family then
            badInput $"the subject of a search is the word search, got {Wording.quote request.Subject.Name}"

        if request.Claims.Length = 0 && request.Minimize.Length = 0 then
            badInput "a search needs a claim or a goal, such as --claim perfect or --minimize 'aperiodic-peak(L)'"

        if
            request.AsSet
            || not (isNull request.Take && isNull request.With && isNull request.Shape)
        then
            badInput "--as-set, --take, --with and --shape have no meaning for search"

        Asking.checkSteps request

    /// What a record says was sought.
    let text (question: SearchQuestion) : string =
        let goals = question.Goals |> List.map _.Text

        let goal =
            match question.Problem.Objective with
            | Some(Objective.Peak [ _ ]) -> [ "least " + goals.Head ]
            | Some(Objective.Peak _) -> [ $"""least max({String.Join(", ", goals)})""" ]
            | Some(Objective.Level(_, 2)) -> [ "least " + String.Join(" + ", goals) ]
            | Some(Objective.Level(_, power)) -> [ $"""least {String.Join(" + ", goals)} in power {power}""" ]
            | None -> []

        let claims =
            if question.Claims.IsEmpty then
                []
            else
                [ String.Join(" and ", question.Claims |> List.map _.Text) ]

        String.Join(" with ", goal @ claims)

    /// The problem that the engines get. Signs typed as values are the alphabet of order 2, which has kernels.
    let forEngines (question: SearchQuestion) : SearchProblem =
        match question.Problem.Space with
        | Space.Numbers [| -1L; 1L |] -> { question.Problem with Space = Space.Phases 2 }
        | _ -> question.Problem

    /// The instances of a request, for any thread. One that breaks a rule gives the rule.
    let ofRequest (request: Request) (content: string -> byte[]) : Candidates<SearchQuestion> =
        check request
        let budget, power = budgetOf request, whole "power" 64 request.Power

        let source =
            request.From |> Option.ofObj |> Option.map (SearchSpace.load request content)

        let pool =
            source |> Option.map (fun instance -> SearchSpace.pool request instance.Set)

        let start =
            lazy (request.Start |> Option.ofObj |> Option.map (SearchSpace.load request content))

        let sweep =
            Sweep.parse (SearchSpace.family pool.IsSome) request.Seed (List.ofArray request.Subject.Arguments)

        let scope =
            Scope.ofNames ([ "length"; "alphabet"; "values" ] @ ClaimContext.shapeNames)

        let claims =
            [ for text in request.Claims -> ClaimText.parse scope (Place.ofArgument "claim" text) text ]

        let goals =
            [ for text in request.Minimize -> ZoneClaim.goal scope (Place.ofArgument "--minimize" text) text ]

        let layout = Asking.layout request scope [||]

        if sweep.Count > MostInstances then
            badInput $"a sweep of searches has at most {MostInstances:N0} instances, got {sweep.Count:N0}"

        let bare (subject: Subject | null) : Subject | null =
            subject
            |> Option.ofObj
            |> Option.map (fun s -> Source.withArguments s.Arguments s)
            |> Option.toObj

        let question (arguments: (string * Value) list, blank: SearchProblem) : SearchQuestion =
            let set =
                SearchProblem.toSet
                    blank
                    (Array.init (SearchProblem.choices blank) (fun k -> if pool.IsSome then k else 0))

            let known =
                [ "length", Scalar(int64 set.Length)
                  for order in Option.toList (SequenceSet.alphabet set) do
                      "alphabet", Scalar(int64 order) ]

            let context =
                layout
                    { ClaimContext.ofSet set (List.distinctBy fst (arguments @ known)) with
                        IsSought = true }

            let stated = claims |> List.map (ClaimText.state context) |> List.distinctBy _.Text
            let aims = goals |> List.map (fun goal -> goal context) |> List.distinctBy _.Text

            let problem =
                { blank with
                    Constraints = List.collect Lowering.constraints stated
                    Filters = List.choose (Lowering.filter blank.Space) stated
                    Objective = Lowering.objective aims power }

            let recipe =
                Request(
                    Subject("search", Array.ofList (Wording.arguments arguments)),
                    Kind = RequestKind.Search,
                    Claims = [| for claim in stated -> claim.Text |],
                    Minimize = [| for goal in aims -> goal.Text |],
                    Power = (if power = Some 2 then null else Option.toObj (Option.map string power)),
                    Count = request.Count,
                    Seconds = request.Seconds,
                    Rounds = request.Rounds,
                    Seed = request.Seed,
                    CodeSize = request.CodeSize,
                    DopplerSteps = request.DopplerSteps,
                    Mainlobe =
                        (if context.Mainlobe = (1, 1) then
                             null
                         else
                             $"{fst context.Mainlobe},{snd context.Mainlobe}")
                )

            // A file's name is no part of the key. Another version of plans would walk another way.
            let key =
                Records.key
                    [ recipe.ToJson()
                      (if budget.IsExhaustive then "" else string Plan.Version)
                      source |> Option.fold (fun _ instance -> instance.Identity) ""
                      match request.Start with
                      | null -> ()
                      | subject ->
                          yield!
                              defaultArg (Option.ofObj subject.Content) subject.Name
                              :: List.ofArray subject.Arguments ]

            recipe.From <- bare request.From
            recipe.Start <- bare request.Start

            let candidate (instance: Instance) =
                match SearchSpace.candidateOf problem instance.Set with
                | Ok candidate -> candidate
                | Error rule -> badInput $"the set of --start does not fit the search: {rule}"

            { Key = key
              Arguments = arguments
              Recipe = recipe
              Claims = stated
              Goals = aims
              Budget = budget
              Problem = problem
              Pool = source
              Start = lazy (Option.map candidate start.Value) }

        { Count = sweep.Count
          Item =
            fun index ->
                sweep.Item index
                |> Result.bind (SearchSpace.instantiate request pool)
                |> Result.map (fun instance ->
                    Wording.blaming (if sweep.Count > 1L then fst instance else []) (fun () -> question instance)) }
