namespace Sidelobe.Core.Language

open System
open System.IO
open System.Text.RegularExpressions
open Sidelobe.Core

[<RequireQualifiedAccess; NoComparison; NoEquality>]
type internal Formulas =
    | Exponents of alphabet: Expression * exponent: Expression * amplitude: Expression option
    | Values of real: Expression * imaginary: Expression option
    /// A `value` in which complex numbers arise.
    | ComplexValue of Expression

/// A definition, read and checked. Each named part has been put wherever it is used.
[<NoComparison; NoEquality>]
type internal DefinitionFile =
    {
        Name: string
        /// The name of the file and its text, which together settle every entry and every message.
        Origin: string * string
        /// The texts that are only shown to people, by key.
        Notes: Map<string, string>
        /// What is allowed, but most likely a slip.
        Warnings: string list
        /// The shape, the formula and the named parts as they were written.
        Written: string list
        Parameters: Declaration list
        Rules: (string * Expression) list
        Ingredients: Ingredient list
        Row: string
        Position: string
        Length: Expression
        Size: Expression option
        CodeSize: Expression option
        /// The rows and columns of each row as an array; empty for plain sequences.
        Shape: Expression[]
        Formulas: Formulas
        Claims: (string * ClaimTemplate) list
        /// What a claim may mention: the parameters, the shape, and the parts that use no index.
        Scope: Scope
    }

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal DefinitionFile =
    /// Parameters, named parts, rules and claims, each.
    [<Literal>]
    let MostItems = 256

    let private noteKeys = [ "summary"; "description"; "source"; "example" ]

    let private formulaKeys =
        [ "alphabet"; "length"; "size"; "codeSize"; "exponent"; "value"; "imaginary" ]

    /// A named part with one of these names is taken for a key that was written too far down.
    let private reservedKeys =
        [ "name"; "parameters"; "require"; "index"; "claims" ] @ formulaKeys @ noteKeys

    /// Keys that are also free as the names of parts.
    let private unreservedKeys = [ "amplitude"; "shape" ]

    let private keys = reservedKeys @ unreservedKeys

    let private limited (what: string) (place: 'a -> Place) (items: 'a list) : 'a list =
        if items.Length > MostItems then
            Place.fail (place items[MostItems]) $"a definition has at most {MostItems} {what}"

        items

    /// Refuses an expression that needs a value which does not exist yet where it is used.
    let private only (allowed: string list) (what: string) (at: Place) (e: Expression) : Expression =
        match e.Names |> Seq.tryFind (fun name -> not (List.contains name allowed)) with
        | Some name -> Place.fail at $"{what} cannot depend on {name}"
        | None -> NamedParts.bounded e

    /// The entries above any table by key, and those of `[let]` and `[use]`.
    let private sections (entries: TomlEntry list) : Map<string, TomlEntry> * NamedPart list =
        for entry in entries do
            match entry.Path with
            | [ key ] when List.contains key keys -> ()
            | [ key ] -> Place.fail entry.Place (Wording.unknown "key" key keys)
            | [ table; key ] when
                (table = "let" && List.contains key reservedKeys)
                || (table = "use" && List.contains key keys)
                ->
                Place.fail entry.Place $"{key} is a key of the definition; move it above [{table}], or rename this part"
            | [ "let" | "use"; _ ] -> ()
            | path ->
                Place.fail
                    entry.Place
                    $"""the only tables are [let] and [use], got {Wording.quote (String.Join(".", path))}"""

        let top, parts = entries |> List.partition (fun entry -> entry.Path.Length = 1)

        Map [ for entry in top -> entry.Path.Head, entry ],
        limited "named parts" _.Place parts |> List.map NamedParts.ofEntry

    let private texts (top: Map<string, TomlEntry>) (key: string) : (string * Place) list =
        top.TryFind key
        |> Option.toList
        |> List.collect (_.Value >> Toml.texts key)
        |> limited $"entries in {key}" snd

    let private indices (top: Map<string, TomlEntry>) : string * string =
        match texts top "index" with
        | [] when not (top.ContainsKey "index") -> "n", "t"
        | [ (row, first); (position, second) ] when row <> position ->
            Declaration.checkName first row
            Declaration.checkName second position
            row, position
        | _ -> Place.fail top["index"].Place "index lists two different names: the row's, then the position's"

    let private checkDistinct (indices: string list) (named: (string * Place) list) : unit =
        let add (taken: Set<string>) (name: string, at: Place) =
            if List.contains name indices then
                Place.fail
                    at
                    $"{name} already names an index; give the indices other names, as in index = [\"row\", \"x\"]"
            elif taken.Contains name then
                Place.fail at $"{name} is defined twice"
            else
                taken.Add name

        List.fold add Set.empty named |> ignore

    let private formulas
        (file: string)
        (top: Map<string, TomlEntry>)
        (shape: string -> Expression option)
        (entry: string -> Expression option)
        : Formulas =
        match shape "alphabet", entry "exponent", entry "value", entry "imaginary" with
        | Some alphabet, Some exponent, None, None -> Formulas.Exponents(alphabet, exponent, entry "amplitude")
        | _, None, Some _, _ when top.ContainsKey "amplitude" ->
            Place.fail
                top["amplitude"].Place
                "amplitude goes with alphabet and exponent; multiply the value by it instead"
        | None, None, Some value, None when ComplexParts.arise value -> Formulas.ComplexValue value
        | None, None, Some real, imaginary -> Formulas.Values(real, imaginary)
        | None, Some _, None, None -> badInput $"{file}: the key alphabet is missing; an exponent needs it"
        | _, None, None, _ -> badInput $"{file}: the key exponent is missing (or value, for a set of integers)"
        | _ ->
            let at = top[if top.ContainsKey "value" then "value" else "imaginary"].Place
            Place.fail at "give either alphabet and exponent, or value with an optional imaginary, not both"

    /// A part that has the name of a key, and that nothing uses, was most likely meant as that key.
    let private misplaced (top: Map<string, TomlEntry>) (parts: NamedPart list) : string list =
        let rec mentions (name: string) (value: TomlValue) =
            match value with
            | TomlText(text, _) -> Regex.IsMatch(text, $@"\b{name}\b")
            | TomlList(items, _) -> List.exists (mentions name) items

        let isUsed (name: string) =
            List.choose top.TryFind (List.except ("name" :: noteKeys) keys)
            @ List.map _.Entry parts
            |> List.exists (fun entry -> mentions name entry.Value)

        [ for { Name = name; Entry = { Place = at } } in parts do
              if List.contains name unreservedKeys && not (isUsed name) then
                  $"{at.Describe at.Offset}: {name} is below [let], so it is a named part, which nothing uses; "
                  + "move it above [let] if it is meant to change the set" ]

    /// `path` names the file in messages.
    let read (path: string) (text: string) : DefinitionFile =
        let file = Wording.printable path
        let top, parts = sections (Toml.read file text)
        let row, position = indices top
        let declared = texts top "parameters"
        let names = declared |> List.map Declaration.name

        checkDistinct
            [ row; position ]
            (List.zip names (List.map snd declared)
             @ [ for part in parts -> part.Name, part.Entry.Place ])

        let ofSet = names @ List.except [ row; position ] ClaimContext.shapeNames

        let scope, ingredients =
            NamedParts.read parts (Scope.ofNames (ofSet @ [ row; position ]))

        let expression = NamedParts.expression

        for ingredient in ingredients do
            for argument in ingredient.Arguments do
                only names $"an argument of {ingredient.Name}" argument.Place argument |> ignore

        let find (allowed: string list) (key: string) =
            top.TryFind key
            |> Option.map (fun entry -> only allowed key entry.Place (expression scope entry.Value))

        let parameter (i: int) (text: string, at: Place) =
            let declaration = Declaration.parse scope (text, at)

            Declaration.expressions declaration
            |> List.iter (only (List.take i names) names[i] at >> ignore)

            declaration

        let claim (text: string, at: Place) =
            let template = ClaimText.parse scope at text

            template.Expressions
            |> List.iter (only (SpectralClaim.Bin :: ofSet) "a claim" at >> ignore)

            text, template

        let rec written (value: TomlValue) =
            match value with
            | TomlText(text, _) ->
                String.Join(" ", (Wording.printable text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
            | TomlList(items, _) -> "[" + String.Join(", ", List.map written items) + "]"

        let note (key: string) =
            top.TryFind key
            |> Option.map (fun entry -> written (TomlText(Toml.text key entry.Value)))

        let found = formulas file top (find names) (find scope.Names)

        if
            not (top.ContainsKey "size")
            && [ "exponent"; "amplitude"; "value"; "imaginary" ]
               |> List.choose (find scope.Names)
               |> List.exists (fun e -> e.Names.Contains row)
        then
            badInput $"{file}: the key size is missing; a formula that uses {row} needs it"

        { Name =
            note "name"
            |> Option.filter ((<>) "")
            |> Option.defaultValue (string (Path.GetFileNameWithoutExtension file))
          Origin = file, text
          Notes =
            noteKeys
            |> List.choose (fun key -> note key |> Option.map (fun text -> key, text))
            |> Map
          Warnings = misplaced top parts
          Written =
            List.choose top.TryFind (formulaKeys @ unreservedKeys) @ List.map _.Entry parts
            |> List.map (fun entry -> $"{List.last entry.Path} = {written entry.Value}")
          Parameters = List.mapi parameter declared
          Rules =
            [ for text, at in texts top "require" ->
                  written (TomlText(text, at)), only names "a rule" at (expression scope (TomlText(text, at))) ]
          Ingredients = ingredients
          Row = row
          Position = position
          Length =
            find names "length"
            |> Option.defaultWith (fun () -> badInput $"{file}: the key length is missing")
          Size = find names "size"
          CodeSize = find names "codeSize"
          Shape =
            match find names "shape" with
            | None -> [||]
            | Some { Node = Expression.Singles sides } when sides.Length = 2 -> sides
            | Some _ ->
                Place.fail top["shape"].Place "shape lists the rows and the columns of an array, as in [\"R\", \"C\"]"
          Formulas = found
          Claims = texts top "claims" |> List.map claim
          Scope =
            { Names = ofSet
              Macros = scope.Macros
              Parts =
                scope.Parts
                |> Map.filter (fun _ e -> not (e.Names.Contains row || e.Names.Contains position)) } }
