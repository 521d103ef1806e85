namespace Sidelobe.Core.Language

open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods

/// `cross-z-complementary(Z)`: the auto sums of one code vanish at the first and the last Z delays, and the
/// correlations of each row with the next sum to zero at the last Z. The second is a cross sum with the code whose rows
/// are moved up by one, so a witness calls that code 1.
[<RequireQualifiedAccess>]
module internal CrossComplementaryClaim =
    [<Literal>]
    let private Name = "cross-z-complementary"

    let private withRotation (code: SequenceSet) : SequenceSet =
        Slices.rows (2 * code.Size) (fun n -> (n + n / code.Size) % code.Size) code

    let private join (auto: Verdict, cross: Verdict) : Verdict =
        match auto.Ruling, cross.Ruling with
        | Refuted, Refuted ->
            if Cell.compare auto.Witness.Value.Cell cross.Witness.Value.Cell < 0 then
                auto
            else
                cross
        | Refuted, _
        | Undecided _, Holds -> auto
        | Holds, Holds when auto.Method <> "empty-zone" -> { auto with Evidence = max auto.Evidence cross.Evidence }
        | _ -> cross

    let private state (source: ClaimSource) (written: Expression) (context: ClaimContext) : Assertion =
        ClaimContext.requireSequences Name source.Place context
        let set, length = context.Set, context.Set.Length

        let asked =
            Datum.whole written.Place "Z" (Evaluator(context.Bindings).Value written)

        if asked.Sign <= 0 then
            Place.fail written.Place $"Z must be 1 or more, got {Datum.show (Whole asked)}"

        if set.CodeSize |> Option.exists ((<>) set.Size) then
            let remedy =
                if context.IsSought then
                    $"search with size={set.CodeSize.Value}"
                else
                    "add --each code"

            Place.fail source.Place $"{Name} is about one code, got {set.Size / set.CodeSize.Value}; {remedy}"

        let width = int (min asked (bigint length))

        let sums =
            Zone.ofRegion { Region.periodic 1 1 with Wrap = Wrap.Aperiodic; Group = set.Size }

        let over (ranges: (int * int) list) =
            Zone.withShifts (Shifts.ofRanges ranges) sums.Seconds sums

        let tail = length - width, length - 1

        let auto, cross =
            over [ 1, min width (length - 1); tail ], Zone.withPairs Cross (over [ tail ])

        let inquire (set: SequenceSet) =
            let part (set: SequenceSet) (zone: Zone) =
                ZoneDecide.inquire Effort.proof set zone Vanishes

            Inquiry.both (part set auto) (part (withRotation set) cross)
            |> Inquiry.mapSteps (fun step -> { step with Early = None })
            |> Inquiry.map join

        let at (set: SequenceSet) (cell: Cell) =
            if cell.I = cell.J then
                ZoneClaim.at auto Vanishes set cell
            else
                ZoneClaim.at cross Vanishes (withRotation set) cell

        let byMethod (seed: uint64) (set: SequenceSet) (zone: Zone) =
            [ for route in ZoneDecide.routes seed set zone Vanishes do
                  for pass in List.truncate 1 (Inquiry.forecast route) -> pass.Method, route ]

        let routes (seed: uint64) (set: SequenceSet) =
            [ for method, first in byMethod seed set auto do
                  for other, second in byMethod seed (withRotation set) cross do
                      if method = other then
                          Inquiry.both first second |> Inquiry.map join ]

        { Assertion.create (Name, $"{Name}({width})") WitnessKind.Cell inquire at with
            Zone = Some auto
            Conditions = [ auto, Vanishes ]
            Routes = routes }

    let kind: ClaimKind =
        { Names = [ Name ]
          Usage = Name + "(Z)"
          Read =
            fun source ->
                source.Tokens.Expect "("
                let width = Parser(source.Tokens, source.Scope).Expression()
                source.Tokens.Expect ")"
                { Expressions = [ width ]; State = state source width } }
