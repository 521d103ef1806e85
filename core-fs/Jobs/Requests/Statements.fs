namespace Sidelobe.Core.Jobs

open System
open System.Collections.Generic
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Methods
open Sidelobe.Core.Language

/// What was asked of one set, with all that it depended on.
[<NoComparison; NoEquality>]
type private Asked =
    {
        Shaped: Shaped
        /// The names whose values were looked up.
        Read: string list
        Context: ClaimContext
        Claims: (ClaimTemplate * Assertion) list
        Survey: Survey
    }

/// What a request asks of each of its sets. Neighbours in a sweep are mostly asked the same, and then share it.
[<RequireQualifiedAccess>]
module internal Statements =
    /// Only a set of up to this many entries is remembered. Beside a larger one, stating its claims costs nothing.
    [<Literal>]
    let private MostEntries = 65536L

    let private noClaims (request: Request) (source: Source) : 'a =
        let cause =
            match source.Subject.Kind with
            | _ when not (isNull request.Filter) -> "a sequence makes no claims about its filter"
            | SubjectKind.File -> "a file of sequences makes no claims of its own"
            | _ when request.AsSet || not (isNull request.With) -> "the joined sets have no claim in common"
            | _ -> $"{Wording.shorten source.Family.Name} makes no claims of its own about this set"

        badInput $"{cause}: add one, such as --claim perfect or --claim 'peak(L) <= 5', or measure the set with analyze"

    let rec private valueOf (name: string) (arguments: (string * Value) list) : Value voption =
        match arguments with
        | [] -> ValueNone
        | (other, value) :: rest -> if other = name then ValueSome value else valueOf name rest

    /// An assertion serves every set of one size, length, code size and alphabet.
    let private serves (asked: Asked) (shaped: Shaped) : bool =
        let known, other = asked.Shaped.Member, shaped.Member

        let same (a: int option) (b: int option) = defaultArg a -1 = defaultArg b -1

        let agree (name: string) =
            match valueOf name known.Arguments, valueOf name other.Arguments with
            | ValueSome a, ValueSome b -> a = b
            | a, b -> a.IsNone && b.IsNone

        known.Set.Size = other.Set.Size
        && known.Set.Length = other.Set.Length
        && same known.Set.CodeSize other.Set.CodeSize
        && same (SequenceSet.alphabet known.Set) (SequenceSet.alphabet other.Set)
        && same asked.Shaped.Split shaped.Split
        && known.Claims.Length = other.Claims.Length
        && List.forall2 (fun (a: string) b -> a = b) known.Claims other.Claims
        && List.forall agree asked.Read

    /// The claims about each set, if they are wanted, and its survey. Any thread may call the result.
    let ofRequest (wantsClaims: bool) (request: Request) (source: Source) : Shaped -> Assertion list * Survey =
        let typed =
            [ for text in request.Claims -> ClaimText.parse source.Scope (Place.ofArgument "claim" text) text ]

        let pair = Asking.pair request

        let layout, survey =
            Asking.layout request source.Scope source.Shape, Asking.survey request source.Scope

        let state (context: ClaimContext) (template: ClaimTemplate) =
            pair
            |> Option.fold
                (fun claim pair -> PairClaim.narrow context.Set pair claim)
                (ClaimText.state context template)

        let templates (built: Member) =
            if not wantsClaims then []
            elif not typed.IsEmpty then typed
            elif built.Claims.IsEmpty then noClaims request source
            else List.map source.OwnClaim built.Claims

        let ask (shaped: Shaped) : Asked =
            let plain, read =
                ClaimContext.ofSet shaped.Member.Set shaped.Member.Arguments, List<string>()

            let isNoting = ref true

            let noted (name: string) =
                if isNoting.Value && not (read.Contains name) then
                    read.Add name

                plain.Bindings name

            let context =
                layout
                    { plain with
                        Bindings = noted
                        Named = shaped.Member.Named
                        Split = shaped.Split }

            // Two claims can come to the same text once their zones are clamped.
            let claims =
                templates shaped.Member
                |> List.map (fun each -> each, state context each)
                |> List.distinctBy (fun (_, claim) -> claim.Text)

            let found = survey context
            isNoting.Value <- false

            { Shaped = shaped
              Read = List.ofSeq read
              Context = context
              Claims = claims
              Survey = found }

        // A claim under a name of the family's own belongs to one member.
        let restate (asked: Asked) (built: Member) (template: ClaimTemplate, claim: Assertion) =
            if asked.Shaped.Member.Named |> List.exists (fun (name, _) -> name = claim.Text) then
                state { asked.Context with Set = built.Set; Named = built.Named } template
            else
                claim

        // Threads walk different stretches of a sweep, so one place would not do.
        let recent: Asked option[] = Array.create 61 None

        fun shaped ->
            let place, set =
                Environment.CurrentManagedThreadId % recent.Length, shaped.Member.Set

            let claims, found =
                match recent[place] with
                | Some asked when serves asked shaped ->
                    List.map (restate asked shaped.Member) asked.Claims, asked.Survey
                | _ ->
                    let asked = ask shaped

                    if int64 set.Size * int64 set.Length <= MostEntries then
                        recent[place] <- Some asked

                    List.map snd asked.Claims, asked.Survey

            claims, Unequal.survey request shaped found
