namespace Sidelobe.Core

open System
open System.Collections.Generic
open Sidelobe.Core.Language
open Sidelobe.Core.Families
open Sidelobe.Core.Matching
open Sidelobe.Core.Jobs

[<Sealed>]
type SequenceMatch internal (found: Match, scale: float) =
    let reference = found.Reference

    /// The arguments, less the numbers that are their parameter's default.
    let brief: (string * Value) list Lazy =
        lazy
            (let family = (Catalogue.tryFind reference.Subject).Value

             // A default may be past a limit, as the whole period of a long register is.
             let isSameWithout (name: string) =
                 try
                     family.Build(Map(reference.Arguments).Remove name)
                     |> Result.exists (fun built -> built.Arguments = reference.Arguments)
                 with :? BadInputException ->
                     false

             let isDefault (name: string, value: Value) =
                 value.IsScalar
                 && name <> "n"
                 && family.Parameters |> List.exists (fun p -> p.Name = name && p.Optional)
                 && isSameWithout name

             reference.Arguments |> List.filter (isDefault >> not))

    member _.Subject: string = reference.Subject

    member _.Parameters: IReadOnlyList<RecordParameter> =
        Recipe.parameters reference.Arguments

    member _.Member: int = reference.Row

    member _.MemberLabel: string | null =
        match reference.Words with
        | Some _ -> Option.toObj reference.Label
        | None ->
            RowLabels.tryFind reference.Subject reference.Arguments
            |> Option.map ((|>) reference.Row)
            |> Option.toObj

    member _.Words: string[] =
        [| yield!
               reference.Words
               |> Option.defaultWith (fun () -> reference.Subject :: Wording.arguments brief.Value)
           if reference.Set.Size > 1 then
               yield! [ "--take"; string reference.Row ] |]

    member _.Offset: int = View.place found.View found.Placement.From

    member _.Length: int =
        found.Placement.Count - (if found.View.Middle = Removed then 1 else 0)

    member _.Period: int = reference.Set.Length

    member _.Shift: int = found.Placement.Shift

    member _.Phase: float = Samples.turns found.Gain

    member _.Scale: float = found.Gain.Magnitude * scale
    member _.IsReversed: bool = found.Reflection.IsReversed
    member _.IsConjugated: bool = found.Reflection.IsConjugated
    member _.IsFragment: bool = Match.isFragment found

    member _.IsMiddleRemoved: bool = found.View.Middle = Removed

    member _.IsMiddleZeroed: bool =
        let at, hole = found.Placement, View.hole found.View
        found.View.Middle = Zeroed && hole >= at.From && hole < at.From + at.Count

    member _.Match: float = found.Strength

    member _.Chance: float = Chance.value found.LogChance

[<Sealed>]
type RowIdentity internal (data: SequenceData, row: int, found: Match list) =
    member _.Row: int = row

    member val Matches: IReadOnlyList<SequenceMatch> =
        [| for one in found -> SequenceMatch(one, data.SnapOrNone.Scale) |]

[<Sealed>]
type Identification private (among: Library list option, standards: Lazy<Library list>) =
    /// The most rows that can be searched for at once.
    [<Literal>]
    static let MostReferences = 1000000

    let identifier = Identifier(standards)

    static let libraries (request: Request) (inputs: IEnumerable<Input>) : Library list =
        let mutable count = 0L
        let references = List<Reference>()

        for instance in Subjects.sets request (Inputs.byHash inputs) do
            count <- count + int64 instance.Set.Size

            if count > int64 MostReferences then
                badInput $"--among takes at most {MostReferences} rows; narrow its sweep"

            if instance.Set.Length > Scan.MostLength then
                badInput $"--among takes rows of at most {Scan.MostLength} entries, got {instance.Set.Length}"

            for row in 0 .. instance.Set.Size - 1 do
                references.Add
                    { Subject = request.Subject.Name
                      Arguments = instance.Arguments
                      Words = instance.Recipe |> Option.map Recipe.ofRequest
                      Label = instance.Provenance.Label row
                      Set = instance.Set
                      Row = row }

        let isReal (reference: Reference) =
            reference.Set.Entries.IsInteger
            || Sequences.SequenceSet.alphabet reference.Set = Some 2

        Libraries.ofReferences (Reflection.all (not (Seq.forall isReal references))) (references.ToArray())

    new() = Identification(None, Libraries.standards)

    internal new(standards: Library list) = Identification(None, lazy standards)

    new(among: Request, inputs: IEnumerable<Input>) =
        ArgumentNullException.ThrowIfNull among
        ArgumentNullException.ThrowIfNull inputs

        if not (isNull among.Take && isNull among.With && isNull among.Each) then
            invalidArg (nameof among) "Expected a subject with its arguments, got a request that reshapes it."

        Identification(Some(libraries among inputs), Libraries.standards)

    member _.Identify(data: SequenceData, row: int) : RowIdentity =
        ArgumentNullException.ThrowIfNull data

        if row < 0 || row >= data.Size then
            invalidArg (nameof row) $"Expected 0 to {data.Size - 1}, got {row}."

        if data.Length > Identifier.MostLength then
            badInput $"a row may have at most {Identifier.MostLength} entries, got {data.Length}; --length cuts them"

        let find () =
            match among with
            | Some libraries -> identifier.Find(data.Set, row, libraries)
            | None -> identifier.Name(data.Set, row) |> Option.toList

        RowIdentity(data, row, MemoryCap.ExplainSpectra(int64 data.Length, find))
