namespace Sidelobe.Core

open System
open System.Collections.Generic
open Sidelobe.Core.Jobs

/// The commands that reproduce records.
[<AbstractClass; Sealed>]
type RecordCommand =
    /// The subject, its arguments and its options as separate words, to follow any command that takes a subject.
    static member SubjectWords(record: Record) : string[] =
        ArgumentNullException.ThrowIfNull record
        let arguments = [ for p in record.Parameters -> p.Name + "=" + p.Text ]

        Recipe.words record.Subject arguments (Option.ofObj record.Recipe)
        |> Array.ofList

    /// The words after `sidelobe` that check the record's claim again.
    static member Words(record: Record) : string[] =
        [| "verify"
           yield! RecordCommand.SubjectWords record
           "--claim"
           record.Claim
           if record.DopplerSteps > 1 then
               "--doppler-steps"
               string record.DopplerSteps |]

    /// The words as one line for a POSIX shell, each quoted where it needs to be.
    static member Join(words: IEnumerable<string>) : string =
        ArgumentNullException.ThrowIfNull words
        Recipe.join words

    /// The whole command line that checks the record's claim again.
    static member Line(record: Record) : string =
        "sidelobe " + Recipe.join (RecordCommand.Words record)
