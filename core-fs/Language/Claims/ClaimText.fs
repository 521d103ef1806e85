namespace Sidelobe.Core.Language

/// Claims as text: read once, then stated for each set of a sweep.
[<RequireQualifiedAccess>]
module internal ClaimText =
    /// Every kind of claim that can be typed.
    let kinds: ClaimKind list =
        [ ZoneClaim.kind
          ZoneClaim.perfect
          CrossComplementaryClaim.kind
          DistinctClaim.kind
          EnergyClaim.kind
          PmeprClaim.kind
          LinearComplexityClaim.kind
          SpectralClaim.kind ]

    /// A slip of the keys gets the name that was meant, and anything else the grammar.
    let private unknown (at: Place) (name: string) (own: string list) : 'a =
        let alike =
            List.collect _.Names kinds @ own
            |> List.filter (fun known -> abs (known.Length - name.Length) <= 2)

        // Spelling out the sum that goes without saying must not lead to the other sum, which is one letter away.
        let unprefixed =
            let spelt (known: string) =
                (if known.StartsWith "complementary" then "aperiodic-" else "periodic-") + known

            ZoneClaim.kind.Names
            |> List.filter (fun known -> not (known.Contains "periodic-" || known.Contains "odd-"))
            |> List.tryFind (fun known -> spelt known = name)

        let slip =
            Wording.nearest name alike
            |> Option.filter (fun meant -> Wording.distance name meant <= 2)

        match unprefixed |> Option.orElse slip with
        | _ when List.contains name [ "comb-spectrum"; "closed-form-dft"; "preferred-pair" ] ->
            Place.fail at $"{name} is a claim of one family, and does not apply to the rows of this set"
        | Some meant -> Place.fail at (Wording.unknown "claim" name [ meant ])
        | None ->
            let others = List.map _.Usage kinds.Tail @ own |> String.concat ", "
            Place.fail at $"unknown claim {Wording.quote name}. A claim is {kinds.Head.Usage}. The others are {others}"

    /// Any other bare name, which the set's family may know.
    let private named (source: ClaimSource) (context: ClaimContext) : Assertion =
        match context.Named |> List.tryFind (fst >> (=) source.Name) with
        | Some(name, claim) ->
            ClaimContext.requireSequences name source.Place context
            FamilyClaim.create (name, name) claim
        | None -> unknown source.Place source.Name (List.map fst context.Named)

    let parse (scope: Scope) (origin: Place) (text: string) : ClaimTemplate =
        let source = ClaimSource.start scope origin text

        let template =
            match kinds |> List.tryFind (fun kind -> List.contains source.Name kind.Names) with
            | Some kind -> kind.Read source
            | None when source.Name = "" ->
                source.Tokens.Expected "the name of a claim, such as perfect or peak(L) <= 5"
            | None when source.Tokens.Next.IsEnd -> { Expressions = []; State = named source }
            | None -> unknown source.Place source.Name []

        source.Tokens.ExpectEnd()
        template

    /// The claim about one set, with its canonical text.
    let state (context: ClaimContext) (template: ClaimTemplate) : Assertion = template.State context
