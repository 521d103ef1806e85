namespace Sidelobe.Core.Language

/// A function that a definition adds. A call is replaced by the expression that `Expand` makes of its arguments.
[<NoComparison; NoEquality>]
type internal Macro = { Usage: string; Arity: int; Expand: Place -> Expression[] -> Expression }

/// The names that an expression may use. Each of `Parts` stands for an expression, which takes its place.
[<NoComparison; NoEquality>]
type internal Scope =
    { Names: string list
      Parts: Map<string, Expression>
      Macros: Map<string, Macro> }

[<RequireQualifiedAccess>]
module internal Scope =
    let ofNames (names: string list) : Scope =
        { Names = names; Parts = Map.empty; Macros = Map.empty }

    let private keywords =
        [ "and"; "or"; "not"; "if"; "then"; "else"; "mod"; "true"; "false" ]

    let isKeyword (word: string) : bool = List.contains word keywords

    let isName (word: string) : bool =
        word <> ""
        && not (System.Char.IsDigit word[0])
        && String.forall Tokens.InName word
        && not (isKeyword word)

/// Reads expressions by recursive descent, which costs nothing at start-up. Names and functions are checked here.
[<Sealed>]
type internal Parser(tokens: Tokens, scope: Scope) =
    let mutable nesting = 0
    let mutable locals: string list = []

    /// The parts that calls of the definition's own functions have made so far.
    let mutable expanded = 0L

    let operator () : Operator option =
        match tokens.Next with
        | Word "or" -> Some Or
        | Word "and" -> Some And
        | Symbol "==" -> Some Equal
        | Symbol "!=" -> Some Unequal
        | Symbol "<" -> Some Less
        | Symbol "<=" -> Some AtMost
        | Symbol ">" -> Some Greater
        | Symbol ">=" -> Some AtLeast
        | Symbol "+" -> Some Add
        | Symbol "-" -> Some Subtract
        | Symbol "*" -> Some Multiply
        | Symbol "/" -> Some Divide
        | Symbol "//" -> Some FloorDivide
        | Symbol "%"
        | Word "mod" -> Some Modulo
        | Symbol "^" -> Some Power
        | _ -> None

    let strength (operator: Operator) = snd (Expression.spelling operator)

    /// A paper's mod takes all that stands on either side of it, and a program's only the nearest factors.
    let checkMod (at: Place) (weakest: int) : unit =
        match operator () with
        | _ when weakest = strength Add + 1 ->
            Place.fail at "a + b mod m is ambiguous; write (a + b) mod m or a + (b mod m)"
        | Some(Add | Subtract | Multiply | Divide | FloorDivide as next) ->
            let sign = fst (Expression.spelling next)
            Place.fail at $"a mod m {sign} b is ambiguous; write a mod (m {sign} b) or (a mod m) {sign} b"
        | _ -> ()

    let isKnown (name: string) =
        List.contains name locals
        || List.contains name scope.Names
        || scope.Parts.ContainsKey name

    /// Whether the bracket that comes next holds a comma of its own, as in a call.
    let opensArguments () =
        let rec scan (ahead: int) (depth: int) =
            match tokens.Peek ahead with
            | Symbol("(" | "[") -> scan (ahead + 1) (depth + 1)
            | Symbol(")" | "]") -> depth > 1 && scan (ahead + 1) (depth - 1)
            | Symbol "," when depth = 1 -> true
            | End -> false
            | _ -> scan (ahead + 1) depth

        tokens.Next = Symbol "(" && scan 0 0

    let separated (item: unit -> 'a) : 'a[] =
        [| item ()
           while tokens.Accept "," do
               item () |]

    let rec expression () : Expression =
        let test = binary 1
        let at = tokens.Place

        if tokens.Accept "?" then
            let yes = nested expression
            tokens.Expect ":"
            Expression.make at (Conditional(test, yes, nested expression))
        else
            test

    and nested (read: unit -> Expression) : Expression =
        nesting <- nesting + 1

        if nesting > Budget.Nesting then
            Place.fail tokens.Place $"the expression is nested more than the limit of {Budget.Nesting} deep"

        let result = read ()
        nesting <- nesting - 1
        result

    /// Operators at least this strong. A chain such as a < b <= c means a < b and b <= c.
    and binary (weakest: int) : Expression =
        let rec extend (left: Expression) (compared: Expression option) =
            match operator () with
            | Some op when strength op >= weakest ->
                let at, isMod = tokens.Place, tokens.Next = Word "mod"
                tokens.Advance()

                let right =
                    nested (fun () -> binary (if op = Power then strength op else strength op + 1))

                if isMod then
                    checkMod at weakest

                let join (a: Expression) =
                    Expression.make at (Binary(op, a, right))

                match strength op = strength Equal, compared with
                | true, Some middle -> extend (Expression.make at (Binary(And, left, join middle))) (Some right)
                | true, None -> extend (join left) (Some right)
                | false, _ -> extend (join left) None
            | _ -> left

        extend (unary ()) None

    and unary () : Expression =
        let at = tokens.Place
        let operand (op: Operator) = nested (fun () -> binary (strength op))

        if tokens.Accept "-" then Expression.make at (Negate(operand Power))
        elif tokens.Accept "+" then operand Power
        elif tokens.Accept "not" then Expression.make at (Not(operand Equal))
        else indexed (primary ())

    and indexed (vector: Expression) : Expression =
        let at = tokens.Place

        match tokens.Next with
        | Symbol "[" ->
            tokens.Advance()
            let index = nested expression
            tokens.Expect "]"
            indexed (Expression.make at (Entry(vector, index)))
        | Word word when Scope.isKeyword word -> vector
        | Word _
        | Number _
        | Symbol "(" -> tokens.Expected "an operator or a comma (write * to multiply)"
        | _ -> vector

    and stretch () : Stretch =
        let first = nested expression
        let last = if tokens.Accept ".." then Some(nested expression) else None
        { First = first; Last = last }

    and primary () : Expression =
        let at = tokens.Place

        match tokens.Next with
        | Number x ->
            tokens.Advance()
            Expression.constant at x
        | Symbol "(" ->
            tokens.Advance()
            let inner = nested expression
            tokens.Expect ")"
            inner
        | Symbol "[" ->
            tokens.Advance()
            let stretches = if tokens.Next = Symbol "]" then [||] else separated stretch
            tokens.Expect "]"
            Expression.make at (Listed stretches)
        | Word("and" | "or" | "then" | "else")
        | Symbol _
        | End -> tokens.Expected "a number, a name or '('"
        | Word word ->
            tokens.Advance()
            named at word

    and named (at: Place) (word: string) : Expression =
        match word with
        | "true"
        | "false" -> Expression.constant at (Datum.ofBool (word = "true"))
        | "if" when not (opensArguments ()) ->
            let test = nested expression
            tokens.Expect "then"
            let yes = nested expression
            tokens.Expect "else"
            Expression.make at (Conditional(test, yes, nested expression))
        | _ when scope.Macros.ContainsKey word && tokens.Accept "(" -> expand at scope.Macros[word]
        | _ when tokens.Accept "(" ->
            let node = call at word
            tokens.Expect ")"
            Expression.make at node
        | _ when scope.Parts.ContainsKey word && not (List.contains word locals) -> scope.Parts[word]
        | _ when isKnown word -> Expression.make at (Name word)
        | _ when scope.Macros.ContainsKey word ->
            Place.fail at $"{word} is a function; write {scope.Macros[word].Usage}"
        | _ -> Place.fail at (Wording.unknown "name" word (locals @ scope.Names @ List.ofSeq scope.Parts.Keys))

    and gather (gathering: Gathering) (variable: string) : Node =
        tokens.Advance()
        tokens.Expect ","
        let first = nested expression
        tokens.Expect ","
        let last = nested expression
        tokens.Expect ","
        locals <- variable :: locals
        let body = nested expression
        locals <- locals.Tail
        Gather(gathering, variable, first, last, body)

    and arguments (at: Place) (usage: string) (least: int) (most: int) : Expression[] =
        let found =
            if tokens.Next = Symbol ")" then
                [||]
            else
                separated (fun () -> nested expression)

        if tokens.Next = Symbol ")" && (found.Length < least || found.Length > most) then
            Place.fail at $"expected {usage}, got {found.Length} argument(s)"
        elif tokens.Next <> Symbol ")" then
            tokens.Expected "')'"

        found

    and expand (at: Place) (macro: Macro) : Expression =
        let result = macro.Expand at (arguments at macro.Usage macro.Arity macro.Arity)
        tokens.Expect ")"
        expanded <- expanded + int64 result.Size

        if expanded > int64 Budget.Nodes then
            Place.fail at $"with its functions written out, this has more than the limit of {Budget.Nodes} parts"

        result

    and call (at: Place) (word: string) : Node =
        let arguments = arguments at
        let spelled = Functions.ownName word
        let gathering = Expression.gatherings |> List.tryFind (fst >> (=) spelled)

        match gathering, tokens.Next, Functions.tryFind word with
        | Some(_, gathering), Word variable, _ when tokens.Peek 1 = Symbol "," ->
            // A named part that mentions an outer name must keep its meaning inside the range.
            if
                not (Scope.isName variable)
                || (List.contains variable scope.Names
                    && not (scope.Parts.IsEmpty && scope.Macros.IsEmpty))
            then
                Place.fail tokens.Place $"{Wording.quote variable} is taken; choose another name to run over the range"

            gather gathering variable
        | _, _, Some found -> Functions.call found (arguments found.Usage found.Least found.Most)
        | Some _, _, None -> Place.fail at $"expected {word}(i, first, last, expression)"
        | _ when spelled = "if" ->
            let parts = arguments "if(condition, yes, no)" 3 3
            Conditional(parts[0], parts[1], parts[2])
        | _ when spelled = "mod" || spelled = "div" || spelled = "pow" ->
            let parts = arguments $"{word}(a, b)" 2 2

            Binary(
                (if spelled = "mod" then Modulo
                 elif spelled = "div" then FloorDivide
                 else Power),
                parts[0],
                parts[1]
            )
        | _ when isKnown word ->
            Place.fail at $"{word} is not a function; write {word}*(...) to multiply or {word}[...] to index"
        | _ when spelled = "exp" ->
            Place.fail at "there is no exp; for entries exp(2 pi i e / q), write alphabet = \"q\" and exponent = \"e\""
        | _ ->
            let known =
                Functions.names
                @ List.map fst Expression.gatherings
                @ [ "if"; "mod"; "div" ]
                @ List.ofSeq scope.Macros.Keys

            Place.fail at (Wording.unknown "function" word (known |> List.distinct |> List.sort))

    member _.Expression() : Expression = expression ()

    /// Expressions with commas between them.
    member _.Expressions() : Expression[] = separated expression

    /// Values and ranges with commas between them.
    member _.Stretches() : Stretch[] = separated stretch

    /// Reads the text from the offset of the place to its end.
    static member Read(scope: Scope, origin: Place, text: string, read: Parser -> 'a) : 'a =
        let tokens = Tokens(origin, text)
        let result = read (Parser(tokens, scope))
        tokens.ExpectEnd()
        result
