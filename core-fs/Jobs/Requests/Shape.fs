namespace Sidelobe.Core.Jobs

open System
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Language

/// One set of a request, before anything is asked of it.
[<NoComparison; NoEquality>]
type internal Shaped =
    {
        /// The set, with the arguments and claims that apply to all the rows of the first subject.
        Member: Member
        Provenance: Provenance
        Input: Lazy<string>
        Identity: string
        Recipe: Lazy<Request> option
        Split: int option
        /// The lengths of the two subjects, if they differ. The shorter rows then end in zeros.
        Lengths: (int * int) option
    }

/// Reshaping, in the order `--as-set`, `--take`, `--with`, `--code-size`.
[<RequireQualifiedAccess>]
module internal Shaped =
    /// Candidates that `--as-set` or `--with` can join, since it keeps all their members in memory.
    [<Literal>]
    let MostJoined = 100000L

    let private candidate (source: Source) : int64 -> Result<Shaped, string> =
        let content = Source.content source
        let name = Source.identity Families.Catalogue.revisions source

        let ofMember (built: Member) =
            Reshape.checkShape (int64 built.Set.Size) (int64 built.Set.Length)
            let identity = Source.memberIdentity name built.Arguments

            { Member = built
              Provenance = Source.provenance source built
              Input = lazy (content |> Option.defaultWith (fun () -> Source.hash identity))
              Identity = identity
              Recipe = None
              Split = None
              Lengths = None }

        // In a sweep, the limit's own message would not say which member passed it.
        let build (arguments: Arguments) =
            try
                source.Family.Build arguments
            with :? BadInputException as error when source.Subject.Kind = SubjectKind.Family ->
                let given = String.Join(" ", Wording.arguments (Map.toList arguments))
                badInput $"{source.Family.Name} {Wording.shorten given}: {error.Message}"

        fun index -> source.Sweep.Item index |> Result.bind build |> Result.map ofMember

    /// Refuses a sweep whose candidates all break a rule.
    let noneValid (source: Source) (count: int64) (firstRule: string) : 'a =
        let name = Wording.shorten source.Family.Name

        if count > 1L then
            badInput $"{name}: none of the sweep's {count} candidates is valid; the first breaks this rule: {firstRule}"
        elif source.Subject.Kind = SubjectKind.File then
            badInput firstRule
        else
            badInput $"{name}: {firstRule}"

    /// The named claims that every member makes, as claims about their joined rows.
    let private joinNamed (members: Member[]) =
        let sets = members |> Array.map _.Set

        [ for name, _ in members[0].Named do
              let claims =
                  members
                  |> Array.choose (fun m -> m.Named |> List.tryFind (fst >> (=) name) |> Option.map snd)

              if claims.Length = members.Length then
                  yield!
                      Reshape.joinClaims sets claims
                      |> Option.map (fun claim -> name, claim)
                      |> Option.toList ]

    /// The member with other rows, less the named claims that could not follow them.
    let private withRows (set: SequenceSet) (named: (string * Claims.Claim) list) (original: Member) : Member =
        let isIn (claims: (string * Claims.Claim) list) (text: string) = claims |> List.exists (fst >> (=) text)

        { original with
            Set = set
            Named = named
            Claims =
                original.Claims
                |> List.filter (fun text -> isIn named text || not (isIn original.Named text)) }

    /// Every valid candidate in one set, with the arguments and claims that they all share.
    let private asSet (source: Source) : Shaped =
        let count = source.Sweep.Count

        if count > MostJoined then
            badInput $"one set can join at most {MostJoined} candidates of a sweep, got {count}"

        let candidates = Array.init (int count) (int64 >> candidate source)
        let parts = candidates |> Array.choose Result.toOption
        let members = parts |> Array.map _.Member

        match candidates[0], parts with
        | Error rule, [||] -> noneValid source count rule
        | _, [| only |] -> only
        | _ ->
            let first = members[0]

            let shown (m: Member) =
                Wording.shorten (String.Join(" ", Wording.arguments m.Arguments))
                + $" has length {m.Set.Length}"

            for other in members do
                if other.Set.Length <> first.Set.Length then
                    badInput $"one set needs one length, but {shown first} and {shown other}"

            let shared (part: Member -> 'a list) =
                part first
                |> List.filter (fun x -> members |> Array.forall (part >> List.contains x))

            let identity = Source.hash (String.Join("\n", parts |> Array.map _.Identity))

            let common = shared _.Arguments

            // A row without a label of its own is called by the arguments that tell its member from the others.
            let label (part: int) (row: int) =
                parts[part].Provenance.Label row
                |> Option.orElseWith (fun () ->
                    let own = members[part].Arguments |> List.except common |> Wording.arguments
                    let name = Wording.shorten (String.Join(" ", own))
                    Some(if members[part].Set.Size = 1 then name else $"{name} row {row}"))

            { parts[0] with
                Provenance =
                    { Provenance.none with
                        Label = Provenance.joinLabels (members |> Array.map _.Set.Size) label }
                Member =
                    { first with Arguments = common; Claims = shared _.Claims }
                    |> withRows (Reshape.join (members |> Array.map _.Set)) (joinNamed members)
                Input = lazy (defaultArg (Source.content source) identity)
                Identity = "joined " + identity }

    /// The set whose row n is `row n` of this one, under the same identity.
    let select (size: int) (row: int -> int) (shaped: Shaped) : Shaped =
        let whole = shaped.Member

        let named =
            whole.Named
            |> List.choose (fun (name, claim) ->
                Reshape.takeClaim size row claim |> Option.map (fun kept -> name, kept))

        { shaped with
            Member = withRows (Reshape.take size row whole.Set) named whole
            Provenance = Provenance.take row shaped.Provenance }

    let private take (stretches: Stretch[]) (shaped: Shaped) : Result<Shaped, string> =
        let whole = shaped.Member
        let last = whole.Set.Size - 1

        let ranges =
            Ranges.evaluate
                (Evaluator(ClaimContext.bindings whole.Arguments whole.Set.Size whole.Set.Length))
                "a row"
                stretches

        match
            ranges
            |> Seq.collect (fun (a, b) -> [ a; b ])
            |> Seq.tryFind (fun n -> n.Sign < 0 || n > bigint last)
        with
        | Some outside -> Error $"--take: the rows are numbered 0..{last}, got {outside}"
        | None when ranges.Length = 0 -> Error "--take keeps no rows"
        | None ->
            let kept =
                select (int (Ranges.count ranges)) (int64 >> Ranges.item ranges >> int) shaped

            Ok { kept with Identity = $"{shaped.Identity} | take {Ranges.text ranges}" }

    let private append (other: Shaped) (shaped: Shaped) : Result<Shaped, string> =
        let first, second = shaped.Member, other.Member

        let isPadded = first.Set.Length <> second.Set.Length

        let pad (_: int) =
            Padding.place 0 (max first.Set.Length second.Set.Length)

        let set, provenance, scales =
            Provenance.join pad (first.Set, shaped.Provenance) (second.Set, other.Provenance)

        Ok
            { shaped with
                Member = withRows set (if isPadded then [] else joinNamed [| first; second |]) first
                Provenance = provenance
                Identity = $"{shaped.Identity} | with {other.Identity}{scales}"
                Split = Some first.Set.Size
                Lengths = if isPadded then Some(first.Set.Length, second.Set.Length) else None }

    let private group (codeSize: int) (shaped: Shaped) : Result<Shaped, string> =
        let set = shaped.Member.Set

        if set.Size % codeSize <> 0 then
            Error $"--code-size must divide the number of rows, {set.Size}, got {codeSize}"
        else
            Ok
                { shaped with
                    Member = { shaped.Member with Set = { set with CodeSize = Some codeSize } }
                    Identity = $"{shaped.Identity} | codes of {codeSize}" }

    /// A request that reshapes another subject as this one reshapes its own, and asks nothing.
    let reshaping (request: Request) (subject: Subject) : Request =
        Request(
            subject,
            AsSet = request.AsSet,
            Take = request.Take,
            With = request.With,
            CodeSize = request.CodeSize,
            Shape = request.Shape,
            Each = request.Each,
            Seed = request.Seed
        )

    let private recipeOf (request: Request) (source: Source) (second: Source option) (shaped: Shaped) : Request =
        let arguments =
            if request.AsSet then
                source.Subject.Arguments
            else
                Array.ofList (Wording.arguments shaped.Member.Arguments)

        let recipe = reshaping request (Source.withArguments arguments source.Subject)

        second
        |> Option.iter (fun other -> recipe.With <- Source.withArguments other.Subject.Arguments other.Subject)

        // The seed matters only to a sweep that the recipe still holds.
        if not request.AsSet && second.IsNone then
            recipe.Seed <- 0L

        recipe

    /// The request's subject, and its sets.
    let ofRequest (request: Request) (content: string -> byte[]) : Source * Candidates<Shaped> =
        let source = Source.load content request.Seed request.Subject

        let second =
            request.With |> Option.ofObj |> Option.map (Source.load content request.Seed)

        let codeSize = Option.ofNullable request.CodeSize

        if codeSize |> Option.exists (fun m -> m < 1) then
            badInput $"--code-size must be 1 or more, got {codeSize.Value}"

        let rows (text: string) =
            Parser.Read(source.Scope, Place.ofArgument "--take" text, text, _.Stretches())

        let steps =
            List.choose
                id
                [ request.Take |> Option.ofObj |> Option.map (rows >> take)
                  second |> Option.map (asSet >> append)
                  codeSize |> Option.map group ]

        let sets: Candidates<Shaped> =
            if request.AsSet then
                let joined = Ok(asSet source)
                { Count = 1L; Item = fun _ -> joined }
            else
                { Count = source.Sweep.Count; Item = candidate source }

        let reshape (first: Result<Shaped, string>) =
            steps |> List.fold (fun shaped step -> Result.bind step shaped) first

        let withRecipe (shaped: Shaped) =
            { shaped with Recipe = Some(lazy (recipeOf request source second shaped)) }

        if
            steps.IsEmpty
            && not request.AsSet
            && isNull request.Each
            && source.Subject.Kind = SubjectKind.Family
        then
            source, sets
        else
            source, { sets with Item = sets.Item >> reshape >> Result.map withRecipe }
