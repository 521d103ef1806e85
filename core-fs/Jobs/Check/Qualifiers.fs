namespace Sidelobe.Core.Jobs

open Sidelobe.Core
open Sidelobe.Core.Claims
open Sidelobe.Core.Methods
open Sidelobe.Core.Language
open Sidelobe.Core.Jobs.RecheckFields

/// Checks of the fields that qualify a verdict. Older records lack them, so an absent one is no difference.
module internal RecheckQualifiers =
    /// `fresh` would decide the claim again. For an empty zone it is done at once, whatever method the record names.
    let agree
        (record: Record)
        (instance: Instance)
        (claim: Assertion)
        (fresh: Inquiry<Verdict>)
        : Result<unit, string> =
        let method =
            match fresh with
            | Done verdict -> verdict.Method
            | Next _ -> ""

        let actual =
            Record(Verdict = record.Verdict, Method = method, Witness = record.Witness)

        Attribution.qualify instance claim actual

        let rows (found: Record) =
            String.concat ", " (Seq.map string found.ZeroRows)

        // A recipe leaves out its file's labels, and the file that was given may be a copy without them.
        let knowsLabels =
            Option.ofObj record.Recipe
            |> Option.forall (fun recipe ->
                recipe.Subjects
                |> Seq.forall (fun s -> s.Kind <> SubjectKind.File || s.Labels.Length > 0))

        let label (row: int) =
            if row >= 0 && row < instance.Set.Size then
                defaultArg (instance.Provenance.Label row) ""
            else
                ""

        all
            [ fun () -> require (actual.Vacuous || not record.Vacuous) "it is recorded as vacuous, but covers cells"
              if record.ZeroRows.Count > 0 then
                  fun () -> same "the list of rows of zeros" (rows record) (rows actual)
              if record.Scale.HasValue then
                  fun () -> same "the scale" record.Scale actual.Scale
              if record.SnapDeviation.HasValue then
                  fun () -> same "the deviation of the snapped entries" record.SnapDeviation actual.SnapDeviation
              if knowsLabels then
                  for KeyValue(row, recorded) in record.Labels do
                      fun () -> same $"the label of row {row}" recorded (label row) ]
