namespace Sidelobe.Core.Language

open System
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods

/// What a search can minimise: the peak of a zone, or its level.
type internal ZoneGoal = { Zone: Zone; IsLevel: bool; Text: string }

/// The claims about the cells of a zone: `[SUM-][hamming-][PAIRS-]WHAT(ZX[,ZY])`, and `perfect`.
[<RequireQualifiedAccess>]
module internal ZoneClaim =
    /// The cell of a zone, by the definition.
    let at (zone: Zone) (condition: CellCondition) (set: SequenceSet) (cell: Cell) : Reading option =
        if Zone.contains set zone cell then
            let value = ZoneReader(set, zone).Value cell

            Some
                { Magnitude =
                    match value with
                    | Exact x -> RootSum.magnitude x
                    | Near(z, _) -> Floats.size z
                  Breaks = ZoneDecide.breaks condition value }
        else
            None

    let create (property: string, text: string) (zone: Zone) (condition: CellCondition) : Assertion =
        { Property = property
          Text = text
          Zone = Some zone
          Pair = None
          Released =
            match Zone.tryBox zone, condition with
            | Some region, Vanishes -> Some(Zero region)
            | Some region, PeakAtMost limit -> Some(Peak(region, limit))
            | _ -> None
          Conditions = [ zone, condition ]
          IsOnlyConditions = true
          Measure =
            match condition with
            | Vanishes
            | ValuesIn _
            | MagnitudesIn _ -> Measure.Nothing
            | PeakAtMost _
            | PeakExactly _ -> Measure.Peak
            | LevelAtMost _
            | LevelExactly _ -> Measure.Figure "integrated-sidelobe-level"
          Witness = WitnessKind.Cell
          IsRefutedByWitness = not (condition.IsPeakExactly || condition.IsLevelAtMost || condition.IsLevelExactly)
          Inquire = fun effort set -> ZoneDecide.inquire effort set zone condition
          Routes = fun seed set -> ZoneDecide.routes seed set zone condition
          At = at zone condition
          Sample = fun seed set -> ZoneDecide.sample seed set zone condition }

    /// The claim that an analysis found: that a zone is zero, or else within a limit, given with its text.
    let measured (length: int) (zone: Zone) (limit: (string * Surd) option) : Assertion =
        let condition = limit |> Option.fold (fun _ (_, value) -> PeakAtMost value) Vanishes
        create (ClaimName.describe length zone (Option.map fst limit)) zone condition

    let private pairs (context: ClaimContext) (at: Place) (group: int) (pairs: Pairs) : Pairs =
        match pairs, context.Split with
        | Between _, Some split when split % group = 0 -> Between(split / group)
        | Between _, Some split -> Place.fail at $"the first subject's {split} rows are not whole codes of {group} rows"
        | Between _, None when context.IsSought ->
            Place.fail at "between- compares two subjects, and a search finds one set; use cross- for its pairs"
        | Between _, None -> Place.fail at "this claim compares two subjects; name the second with --with"
        | other, _ -> other

    let private zoneOf (at: Place) (form: ClaimForm) (sides: Expression[]) (context: ClaimContext) : Zone =
        if form.IsHamming && not context.Set.Entries.IsPolyphase then
            Place.fail
                at
                "Hamming correlation compares exponents, and this set has values; give its symbols an alphabet"

        let whole =
            ZoneText.evaluate context (form.Wrap, form.IsGrouped, form.IsHamming) sides

        Zone.withPairs (pairs context at whole.Region.Group form.Pairs) whole

    let private usage (form: ClaimForm) : string =
        ClaimName.ofForm form
        + match form.Quantity with
          | Quantity.ZeroZone -> "(ZX[,ZY])"
          | Quantity.Peak
          | Quantity.Level -> "(ZX[,ZY]) <= X"
          | Quantity.Values -> "(L) in [0, -4]"
          | Quantity.Magnitudes -> "(L) in [0, sqrt(7)]"

    let private readSides (source: ClaimSource) (form: ClaimForm) : Expression[] =
        if form.IsHamming && form.Wrap = Wrap.Odd then
            Place.fail source.Place "Hamming correlation counts coincidences, which have no sign, so it has no odd form"

        if source.Tokens.Accept "(" then
            let sides = ZoneText.read (Parser(source.Tokens, source.Scope))
            source.Tokens.Expect ")"
            sides
        elif ClaimName.hasDefaultZone form then
            [||]
        else
            source.Tokens.Expected $"a zone, as in {usage form}"

    /// A list's text, with each number once and in order, and its numbers as `convert` gives their two parts.
    let private numbers (context: ClaimContext) (list: Expression) (convert: Datum -> Surd * Surd) =
        let items =
            Datum.items list.Place (Evaluator(context.Bindings).Value list)
            |> Array.map (fun x -> Datum.text x, convert x)
            |> Array.distinctBy fst
            |> Array.sortBy (fun (text, (re, im)) -> Surd.toFloat re, Surd.toFloat im, text)

        " in [" + String.Join(",", Array.map fst items) + "]", [ for _, number in items -> number ]

    /// Reads what follows the zone. The result gives its text and its condition.
    let private readCondition
        (source: ClaimSource)
        (form: ClaimForm)
        : Expression list * (ClaimContext -> string * CellCondition) =
        let compared (atMost: Surd -> CellCondition) (exactly: Surd -> CellCondition) =
            let relation, limit = Limit.read source [ "<="; "==" ] (usage form)

            [ limit ],
            fun context ->
                let text, value = Limit.evaluate context limit
                $" {relation} {text}", (if relation = "==" then exactly else atMost) value

        let listed (convert: Place -> Datum -> Surd * Surd) (condition: (Surd * Surd) list -> CellCondition) =
            if not (source.Tokens.Accept "in") then
                source.Tokens.Expected $"'in' and a list, as in {usage form}"

            let list = Parser(source.Tokens, source.Scope).Expression()

            [ list ],
            fun context ->
                let text, allowed = numbers context list (convert list.Place)
                text, condition allowed

        let value (at: Place) (x: Datum) =
            let re, im = Datum.parts x
            Limit.signed "the size of a value" at re, Limit.signed "the size of a value" at im

        match form.Quantity with
        | Quantity.ZeroZone -> [], (fun _ -> "", Vanishes)
        | Quantity.Peak -> compared PeakAtMost PeakExactly
        | Quantity.Level -> compared LevelAtMost LevelExactly
        | Quantity.Values -> listed value ValuesIn
        | Quantity.Magnitudes ->
            listed (fun at x -> Limit.unsigned "a magnitude" at x, Surd.ofInteger 0I) (List.map fst >> MagnitudesIn)

    let private tryForm (name: string) : ClaimForm option =
        ClaimName.forms |> List.tryFind (fst >> (=) name) |> Option.map snd

    let private read (source: ClaimSource) : ClaimTemplate =
        let form = (tryForm source.Name).Value
        let property, sides = ClaimName.ofForm form, readSides source form
        let expressions, condition = readCondition source form

        { Expressions = List.ofArray sides @ expressions
          State =
            fun context ->
                let zone = zoneOf source.Place form sides context
                let rest, condition = condition context
                create (property, ClaimName.text form context.Set.Length zone + rest) zone condition }

    let kind: ClaimKind =
        { Names = List.map fst ClaimName.forms
          Usage =
            "[SUM-][hamming-][PAIRS-]WHAT, where SUM is aperiodic, odd, complementary or periodic-complementary, PAIRS "
            + "is auto, cross or between, and WHAT is zero-zone(ZX[,ZY]), peak(...) <= X, isl(...) <= X, "
            + "values(...) in [...] or magnitudes(...) in [...]"
          Read = read }

    let perfect: ClaimKind =
        let state (context: ClaimContext) =
            let zone = ZoneText.evaluate context (Wrap.Periodic, false, false) [||]
            create ("perfect", "perfect") (Zone.withPairs Auto zone) Vanishes

        { Names = [ "perfect" ]
          Usage = "perfect"
          Read = fun _ -> { Expressions = []; State = state } }

    /// Reads a peak or a level without a limit, such as `aperiodic-isl(L)`.
    let goal (scope: Scope) (origin: Place) (text: string) : ClaimContext -> ZoneGoal =
        let source = ClaimSource.start scope origin text

        match tryForm source.Name with
        | Some form when form.Quantity.IsPeak || form.Quantity.IsLevel ->
            let sides = readSides source form
            source.Tokens.ExpectEnd()

            fun context ->
                let zone = zoneOf source.Place form sides context

                { Zone = zone
                  IsLevel = form.Quantity.IsLevel
                  Text = ClaimName.text form context.Set.Length zone }
        | _ -> Place.fail source.Place "a goal is a peak or an isl with its zone, such as aperiodic-isl(L)"
