namespace Sidelobe.Core.Language

open System
open Sidelobe.Core.Sequences

/// A condition on some parameters, which gives the words for it where it is broken.
[<NoComparison; NoEquality>]
type private Rule = { Needs: Set<string>; Broken: (string * Value) list -> string option }

/// A definition file as a family like any other.
[<RequireQualifiedAccess>]
module internal Definition =
    let private evaluator (chosen: (string * Value) list) : Evaluator =
        Evaluator(Bindings.ofArguments chosen Bindings.none)

    let private written (text: string, condition: Expression) : Rule =
        let check (chosen: (string * Value) list) =
            if (evaluator chosen).Holds condition then
                None
            else
                match chosen |> List.filter (fst >> condition.Names.Contains) |> Wording.arguments with
                | [] -> Some $"the rule {Wording.quote text} is broken"
                | involved ->
                    let got = Wording.shorten (String.Join(" ", involved))
                    Some $"the rule {Wording.quote text} is broken, got {got}"

        { Needs = condition.Names; Broken = check }

    let private ofIngredient (ingredient: Ingredient) : Rule =
        { Needs = ingredient.Arguments |> Seq.map _.Names |> Set.unionMany
          Broken = fun chosen -> ingredient.BrokenRule(Array.map (evaluator chosen).Value ingredient.Arguments) }

    /// The rules of the families under `[use]` come after the written rules that may guard them, and before those
    /// that ask about their sets.
    let private rules (definition: DefinitionFile) : Rule list =
        let later, earlier =
            definition.Rules
            |> List.partition (fun (_, condition) -> List.exists (Ingredient.isUsedIn condition) definition.Ingredients)

        List.map written earlier
        @ List.map ofIngredient definition.Ingredients
        @ List.map written later

    let private checkRules (rules: Rule list) (chosen: (string * Value) list) : Result<(string * Value) list, string> =
        match rules |> List.tryPick (fun rule -> rule.Broken chosen) with
        | None -> Ok chosen
        | Some broken -> Error broken

    /// Chooses the first `count` parameters. Each rule is checked as soon as its parameters have values, so that it
    /// guards the kinds and defaults of the later ones.
    let private chooser (definition: DefinitionFile) : int -> Arguments -> Result<(string * Value) list, string> =
        let stage (rule: Rule) =
            definition.Parameters
            |> List.tryFindIndexBack (fun p -> rule.Needs.Contains p.Name)
            |> Option.fold (fun _ i -> i + 1) 0

        let stages = rules definition |> List.groupBy stage |> Map
        let rules (stage: int) = defaultArg (stages.TryFind stage) []

        fun count arguments ->
            let add (parameter: Declaration) (chosen: (string * Value) list) =
                Declaration.value (evaluator chosen) parameter (arguments.TryFind parameter.Name)
                |> Result.bind (fun value ->
                    checkRules (rules (chosen.Length + 1)) (chosen @ [ parameter.Name, value ]))

            definition.Parameters
            |> List.take count
            |> List.fold (fun chosen parameter -> Result.bind (add parameter) chosen) (checkRules (rules 0) [])

    /// One of the numbers that shape a set. Below 1 there is no such set; past the limit it is refused.
    let private measure
        (evaluator: Evaluator)
        (what: string)
        (limit: int)
        (e: Expression option)
        : Result<int, string> =
        match e |> Option.map (fun e -> e.Place, Datum.whole e.Place what (evaluator.Value e)) with
        | None -> Ok 1
        | Some(_, x) when x.Sign <= 0 -> Error $"{what} must be 1 or more, got {Datum.show (Whole x)}"
        | Some(at, x) when x > bigint limit ->
            Place.fail at $"{what} must be at most {limit}, got {Datum.show (Whole x)}"
        | Some(_, x) -> Ok(int x)

    let private entries
        (definition: DefinitionFile)
        (chosen: (string * Value) list)
        (size: int)
        (length: int)
        (alphabet: int)
        : Entries =
        let bindings = ClaimContext.bindings chosen size length

        let formula (alphabet: int option) (e: Expression) =
            let found =
                { Expression = e
                  Bindings = bindings
                  Row = definition.Row
                  Position = definition.Position
                  Size = size
                  Length = length
                  Alphabet = alphabet }

            Formula.probe found
            found

        let blamed (fill: int -> 'a[] -> unit) =
            fun n buffer -> Wording.blaming chosen (fun () -> fill n buffer)

        let integers = formula None >> Formula.integers >> blamed

        let exponents = formula (Some alphabet) >> Formula.exponents >> blamed

        let gaussians (real: Expression) (imaginary: Expression) =
            let first, second = integers real, integers imaginary

            Gaussian(fun n re im ->
                first n re
                second n im)

        match definition.Formulas with
        | Formulas.Exponents(_, exponent, None) -> Polyphase(alphabet, exponents exponent)
        | Formulas.Exponents(_, exponent, Some amplitude) ->
            let phases, factors = exponents exponent, integers amplitude

            Amplitudes.entries
                length
                { Alphabet = alphabet
                  Fill =
                    fun n first second ->
                        phases n first
                        factors n second }
        | Formulas.Values(real, None) -> Integer(integers real)
        | Formulas.Values(real, Some imaginary) -> gaussians real imaginary
        | Formulas.ComplexValue value ->
            let folded = Folding.specialise bindings value

            match ComplexParts.split folded with
            | Some(real, imaginary) -> gaussians real imaginary
            | None -> Integer(integers folded)

    /// Sets with more entries than this are worth sharing.
    [<Literal>]
    let private LeastShared = 65536L

    let private recent: (string * string) * (string * Value) list -> WeakReference =
        Memo.bounded 16 (fun _ -> WeakReference null)

    /// A request is read anew to be validated, submitted and run. Until the memory is wanted, each reading gets the
    /// same entries, with the rows and tables that they have already computed.
    let private shared
        (definition: DefinitionFile)
        (chosen: (string * Value) list)
        (create: unit -> Entries)
        : Entries =
        let slot = recent (definition.Origin, chosen)

        match slot.Target with
        | :? Entries as found -> found
        | _ ->
            let made = create ()
            slot.Target <- made
            made

    let private build (definition: DefinitionFile) (chosen: (string * Value) list) : Result<Member, string> =
        let measured = measure (evaluator chosen)

        let alphabet =
            match definition.Formulas with
            | Formulas.Exponents(alphabet, _, _) -> Some alphabet
            | Formulas.Values _
            | Formulas.ComplexValue _ -> None

        match
            measured "the length" Limits.Length (Some definition.Length),
            measured "the size" Limits.Size definition.Size,
            measured "codeSize" Limits.Size definition.CodeSize,
            measured "the alphabet" Limits.Alphabet alphabet
        with
        | Ok _, Ok size, Ok codeSize, Ok _ when size % codeSize <> 0 ->
            Error $"codeSize must divide the size, {size}, which counts rows, got {codeSize}"
        | Ok length, Ok size, Ok codeSize, Ok q ->
            Reshape.checkShape (int64 size) (int64 length)
            let create () = entries definition chosen size length q

            Ok
                { Arguments = chosen
                  Set =
                    { Size = size
                      Length = length
                      CodeSize = definition.CodeSize |> Option.map (fun _ -> codeSize)
                      Entries =
                        if int64 size * int64 length > LeastShared then
                            shared definition chosen create
                        else
                            create () }
                  Claims = List.map fst definition.Claims
                  Named = [] }
        | Error rule, _, _, _
        | _, Error rule, _, _
        | _, _, Error rule, _
        | _, _, _, Error rule -> Error rule

    let family (definition: DefinitionFile) : Family =
        let choose = chooser definition
        let note (key: string) = definition.Notes.TryFind key

        let parameter (index: int) (declaration: Declaration) : Parameter =
            { Name = declaration.Name
              Summary = declaration.Text.Substring(declaration.Name.Length).TrimStart(' ', ':')
              IsVector = Declaration.isVector declaration
              Optional = Declaration.isOptional declaration
              Words = []
              Domain =
                Declaration.domain declaration
                |> Option.map (fun domain -> choose index >> Result.bind (evaluator >> domain)) }

        { Name = definition.Name
          Summary = note "summary" |> Option.orElse (note "description") |> Option.defaultValue ""
          Formula = String.Join("; ", definition.Written)
          Source = defaultArg (note "source") ""
          Rules = List.map fst definition.Rules
          Claims = List.map fst definition.Claims
          Example = defaultArg (note "example") ""
          Parameters = List.mapi parameter definition.Parameters
          Build =
            fun arguments ->
                Wording.blaming (Map.toList arguments) (fun () ->
                    choose definition.Parameters.Length arguments |> Result.bind (build definition)) }
