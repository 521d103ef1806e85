namespace Sidelobe.Core.Jobs

open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Language
open Sidelobe.Core.Families
open Sidelobe.Core.Search

/// The sets among which one instance of a search looks.
[<RequireQualifiedAccess>]
module internal SearchSpace =
    [<Literal>]
    let MostLength = 1048576L

    /// In a set, and in a pool.
    [<Literal>]
    let MostEntries = 4194304L

    [<Literal>]
    let MostRows = 2048L

    [<Literal>]
    let MostAlphabet = 65536L

    /// The greatest magnitude of a value, and the longest list of them.
    [<Literal>]
    let MostValue = 1000L

    /// The parameters of a search, in the form that sweeps take. It builds no set.
    let family (hasPool: bool) : Family =
        let size = Parameter.scalar "size" "the number of rows"

        { Name = "search"
          Summary = ""
          Formula = ""
          Source = ""
          Rules = []
          Claims = []
          Example =
            if hasPool then
                "--from 'gold n=5' size=4"
            else
                "length=13 --minimize 'aperiodic-peak(L)'"
          Parameters =
            if hasPool then
                [ size ]
            else
                [ Parameter.scalar "length" "the length of a row"
                  Parameter.optional size
                  Parameter.optional (Parameter.scalar "alphabet" "the order of the root of unity")
                  Parameter.optional (Parameter.vector "values" "the whole numbers that an entry can be") ]
          Build = fun _ -> Error "a search builds no set of its own" }

    /// The one set that `--from` or `--start` names. A sweep is joined.
    let load (request: Request) (content: string -> byte[]) (subject: Subject) : Instance =
        let sets (asSet: bool) =
            Subjects.sets (Request(subject, Seed = request.Seed, AsSet = asSet)) content

        match sets false |> Seq.truncate 2 |> List.ofSeq with
        | [ only ] -> only
        | _ -> Seq.head (sets true)

    /// The pool with its rows in memory, since a search reads them again and again.
    let pool (request: Request) (set: SequenceSet) : SequenceSet =
        if int64 set.Size > MostRows || int64 set.Size * int64 set.Length > MostEntries then
            badInput (
                $"--from takes at most {MostRows:N0} rows and {MostEntries:N0} entries, "
                + $"got {set.Size:N0} rows of {set.Length:N0}"
            )

        let rows (read: int -> 'a) = Array.init set.Size read

        let held =
            match set.Entries with
            | Polyphase(order, _) -> SequenceSet.ofExponents order (rows (SequenceSet.exponents set))
            | Integer _ -> SequenceSet.ofIntegers (rows (SequenceSet.gaussians set >> fst))
            | Gaussian _ -> SequenceSet.ofGaussians (rows (fun n -> SequenceSet.gaussians set n ||> Array.zip))
            | Approximate _ -> badInput "--from needs rows of roots of unity or of whole numbers, and these are neither"

        let codeSize = Option.ofNullable request.CodeSize |> Option.orElse set.CodeSize

        if codeSize |> Option.exists (fun rows -> rows < 1 || set.Size % rows <> 0) then
            badInput $"--code-size must divide the {set.Size} rows of --from, got {codeSize.Value}"

        { held with CodeSize = codeSize }

    /// The arguments with their defaults and a problem that asks nothing yet, or the rule that they break.
    let instantiate
        (request: Request)
        (pool: SequenceSet option)
        (given: Arguments)
        : Result<(string * Value) list * SearchProblem, string> =
        let scalar (name: string) (otherwise: int64) = scalarOr name otherwise given

        let length =
            scalar "length" (pool |> Option.fold (fun _ set -> int64 set.Length) 0L)

        let size, alphabet = scalar "size" 1L, scalar "alphabet" 2L

        let codeSize =
            pool
            |> Option.fold (fun _ set -> set.CodeSize) (Option.ofNullable request.CodeSize)

        let limit (name: string) (most: int64) (value: int64) =
            if value > most then
                badInput $"in a search {name} is at most {most:N0}, got {value:N0}"

        let make (arguments: (string * Value) list) (space: Space) =
            limit "the length" MostLength length
            limit "the size" MostRows size
            limit "length times size" MostEntries (length * size)

            Ok(
                arguments,
                { Length = int length
                  Size = int size
                  CodeSize = codeSize
                  Space = space
                  Constraints = []
                  Filters = []
                  Objective = None
                  Counts = request.Count }
            )

        let shape = [ "length", Scalar length; "size", Scalar size ]

        match pool, given.TryFind "values" with
        | _ when length < 1L -> Error $"length must be 1 or more, got {length}"
        | _ when size < 1L -> Error $"size must be 1 or more, got {size}"
        | _ when codeSize |> Option.exists (fun rows -> rows < 1 || size % int64 rows <> 0L) ->
            Error $"size must be a multiple of the code size {codeSize.Value}, got {size}"
        | Some set, _ when size > int64 set.Size ->
            Error $"size must be at most the {set.Size} rows of --from, got {size}"
        | Some set, _ -> make [ "size", Scalar size ] (Space.Pool set)
        | None, Some _ when given.ContainsKey "alphabet" -> badInput "a search takes alphabet or values, not both"
        | None, Some(Vector listed) ->
            let values = listed |> Array.distinct |> Array.sort

            if values |> Array.exists (fun value -> value < -MostValue || value > MostValue) then
                badInput $"values must lie between -{MostValue} and {MostValue}, got {Wording.value (Vector listed)}"
            elif values.Length < 2 then
                Error $"values must list two numbers or more, got {Wording.value (Vector listed)}"
            else
                make (shape @ [ "values", Vector values ]) (Space.Numbers values)
        | _ when alphabet < 2L -> Error $"alphabet must be 2 or more, got {alphabet}"
        | _ ->
            limit "the alphabet" MostAlphabet alphabet
            make (shape @ [ "alphabet", Scalar alphabet ]) (Space.Phases(int alphabet))

    let private row (set: SequenceSet) (n: int) : int64[] =
        match set.Entries with
        | Polyphase _ -> SequenceSet.exponents set n |> Array.map int64
        | _ -> SequenceSet.gaussians set n ||> Array.append

    /// The candidate that stands for a set, or why none does.
    let candidateOf (problem: SearchProblem) (set: SequenceSet) : Result<int[], string> =
        let rows = lazy (Array.init set.Size (row set))

        let each (choose: int64 -> int option) (rule: string) (entries: int64[]) =
            let chosen = Array.map choose entries

            if Array.contains None chosen then
                Error rule
            else
                Ok(Array.map Option.get chosen)

        match problem.Space, set.Entries with
        | _ when set.Size <> problem.Size || set.Length <> problem.Length ->
            Error
                $"its rows by its length must be {problem.Size} by {problem.Length}, and are {set.Size} by {set.Length}"
        | _, Approximate _ -> Error "its entries must be exact"
        | Space.Phases order, Polyphase(own, _) when order % own = 0 ->
            Ok(Array.concat rows.Value |> Array.map (fun e -> int e * (order / own)))
        | Space.Phases order, _ -> Error $"its entries must be roots of unity whose order divides {order}"
        | Space.Numbers values, (Integer _ | Polyphase((1 | 2), _)) ->
            [| for n in 0 .. set.Size - 1 do
                   for x in SequenceSet.values set n -> int64 (round x.Real) |]
            |> each (fun x -> Array.tryFindIndex ((=) x) values) "its entries must be among the values"
        | Space.Numbers _, _ -> Error "its entries must be among the values"
        | Space.Pool pool, _ ->
            let per, free =
                SearchProblem.rowsPerChoice problem, ResizeArray [ 0 .. SearchProblem.branches problem - 1 ]

            let isAlike = SequenceSet.alphabet set = SequenceSet.alphabet pool

            let take (code: int64) =
                let isSame (other: int) =
                    isAlike
                    && Seq.forall
                        (fun k -> row pool (other * per + k) = rows.Value[int code * per + k])
                        (seq { 0 .. per - 1 })

                Seq.tryFind isSame free |> Option.filter free.Remove

            each take "its rows must be among those of --from" [| 0L .. int64 (set.Size / per - 1) |]
            |> Result.map Array.sort
