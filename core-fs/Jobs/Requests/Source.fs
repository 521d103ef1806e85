namespace Sidelobe.Core.Jobs

open System
open Sidelobe.Core
open Sidelobe.Core.Sequences
open Sidelobe.Core.Language
open Sidelobe.Core.Families

/// A subject, opened. A file is a family without parameters or claims.
[<NoComparison; NoEquality>]
type internal Source =
    {
        Subject: Subject
        Family: Family
        /// What the subject's claims and zones may mention.
        Scope: Scope
        /// Reads a claim that one of the family's members makes.
        OwnClaim: string -> ClaimTemplate
        /// The rows and columns of the arrays that a definition describes; empty for sequences.
        Shape: Expression[]
        /// The built-in families that a definition uses.
        Ingredients: string list
        Sweep: Candidates<Arguments>
    }

[<RequireQualifiedAccess>]
module internal Source =
    let hash (text: string) : string = TextHash.Start().Add(text).Finish 32

    let checkWords (field: string) (words: string[]) : unit =
        if isNull (box words) || words |> Array.exists (box >> isNull) then
            badInput $"the request's {field} must be a list of texts, got null"

    let findFamily (name: string) : Family =
        Catalogue.tryFind name
        |> Option.defaultWith (fun () -> badInput (Wording.unknown "family" name (Catalogue.all |> List.map _.Name)))

    /// Rows that differ in length are the members of a family whose one parameter is `row`.
    let private ofFile (subject: Subject) (bytes: byte[]) : Family =
        let bare (arguments: (string * Value) list) (set: SequenceSet) =
            Ok { Arguments = arguments; Set = set; Claims = []; Named = [] }

        let parameters, build =
            if Ragged.recognises bytes then
                let count, row = Ragged.decode bytes

                [ Parameter.scalar "row" "the row"
                  |> Parameter.over (fun _ -> Ok(Domain.range 0L (int64 count - 1L))) ],
                fun (arguments: Arguments) ->
                    match arguments["row"] with
                    | Scalar n when n >= 0L && n < int64 count -> bare [ "row", Scalar n ] (row (int n))
                    | other -> Error $"the rows are numbered 0..{count - 1}, got {Wording.value other}"
            elif subject.Arguments.Length > 0 then
                badInput $"a file of sequences takes no parameters, got {Wording.quote subject.Arguments[0]}"
            else
                let only = bare [] (CheckedSets.decode bytes)
                [], (fun _ -> only)

        { Name = subject.Name
          Summary = ""
          Formula = ""
          Source = ""
          Rules = []
          Claims = []
          Example = ""
          Parameters = parameters
          Build = build }

    let inputOf (subject: Subject) (content: string -> byte[]) : byte[] =
        match subject.Content with
        | null -> badInput $"the subject {Wording.quote subject.Name} names no input"
        | hash when hash.Length = 64 && String.forall Char.IsAsciiHexDigitLower hash -> content hash
        | other -> badInput $"an input is named by 64 lower-case hexadecimal digits, got {Wording.quote other}"

    /// A family makes a few claims again and again. The bound is for one that writes numbers into each.
    let private ownClaims (scope: Scope) : string -> ClaimTemplate =
        Memo.bounded 256 (fun text -> ClaimText.parse scope (Place.ofArgument "the family's claim" text) text)

    let check (subject: Subject) : unit =
        if isNull (box subject) || String.IsNullOrWhiteSpace subject.Name then
            badInput "the subject has no name"

        checkWords "arguments" subject.Arguments
        checkWords "reading options" subject.Reading
        checkWords "labels" subject.Labels

    let load (content: string -> byte[]) (seed: int64) (subject: Subject) : Source =
        check subject

        let plain (family: Family) =
            let scope =
                Scope.ofNames ((family.Parameters |> List.map _.Name) @ ClaimContext.shapeNames)

            family, scope, ownClaims scope, [||], []

        let family, scope, ownClaim, shape, ingredients =
            match subject.Kind with
            | SubjectKind.Family -> plain (findFamily subject.Name)
            | SubjectKind.File -> plain (ofFile subject (inputOf subject content))
            | SubjectKind.Definition ->
                let definition =
                    DefinitionFile.read subject.Name (Toml.decode subject.Name (inputOf subject content))

                Definition.family definition,
                definition.Scope,
                (fun text -> definition.Claims |> List.find (fst >> (=) text) |> snd),
                definition.Shape,
                [ for ingredient in definition.Ingredients -> ingredient.Family ]
            | other -> badInput $"a subject is a family, a file or a definition, got the kind {int other}"

        let arguments =
            match subject.Kind, family.Parameters, subject.Arguments with
            | SubjectKind.File, [ row ], [||] -> [ row.Name + "=all" ]
            | _ -> List.ofArray subject.Arguments

        { Subject = subject
          Family = family
          Scope = scope
          OwnClaim = ownClaim
          Shape = shape
          Ingredients = ingredients
          Sweep = Sweep.parse family seed arguments }

    /// The hash of a file's or a definition's content; a family has none.
    let content (source: Source) : string option =
        if source.Subject.Kind = SubjectKind.Family then
            None
        else
            Option.ofObj source.Subject.Content

    /// What stands for the source in the identity of its sets. It changes with the revision of any family in them.
    let identity (revisions: Map<string, int>) (source: Source) : string =
        let revised =
            source.Ingredients
            |> List.filter (fun name -> Catalogue.identity revisions name <> name)

        defaultArg (content source) (Catalogue.identity revisions source.Family.Name)
        :: List.map (Catalogue.identity revisions) revised
        |> String.concat " "

    /// What stands for one member, given what stands for its source: that, and the arguments as they would be typed.
    let memberIdentity (name: string) (arguments: (string * Value) list) : string =
        let text = Text.StringBuilder(name, 48)

        for parameter, value in arguments do
            text.Append(' ').Append(parameter).Append('=').Append(Wording.value value)
            |> ignore

        text.ToString()

    /// The labels and the snapping of one of the source's members.
    let provenance (source: Source) (built: Member) : Provenance =
        match source.Subject.Kind, built.Arguments with
        | SubjectKind.File, [ _, Scalar row ] -> Provenance.ofFile source.Subject |> Provenance.take (fun _ -> int row)
        | SubjectKind.File, _ -> Provenance.ofFile source.Subject
        | SubjectKind.Family, _ ->
            match RowLabels.tryFind source.Family.Name built.Arguments with
            | Some label -> { Provenance.none with Label = label >> Some }
            | None -> Provenance.none
        | _ -> Provenance.none

    /// The same subject with other arguments. It leaves out the labels, which a recipe would repeat in every record.
    let withArguments (arguments: string[]) (subject: Subject) : Subject =
        Subject(
            subject.Name,
            arguments,
            Kind = subject.Kind,
            Content = subject.Content,
            Reading = Array.copy subject.Reading,
            Snap = subject.Snap
        )
