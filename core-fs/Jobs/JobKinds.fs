namespace Sidelobe.Core.Jobs

open System
open Sidelobe.Core

/// The one place where a request meets its kind of job.
[<RequireQualifiedAccess>]
module internal JobKinds =
    let private all: (RequestKind * (JobContext -> Job)) list =
        [ RequestKind.Verify, QuestionJob.resolve
          RequestKind.Analyze, QuestionJob.resolve
          RequestKind.Search, SearchJob.resolve ]

    let private checkOptions (request: Request) : unit =
        for name in request.OptionNames do
            if not (List.contains request.Kind (RequestOption.find name).Kinds) then
                badInput $"--{name} has no meaning for {RequestOption.commandOf request.Kind}"

        if request.DoubleCheck && not (isNull request.Seconds) then
            badInput "two runs of a search that watches the clock can differ: with --double-check, give --rounds"

        if request.KeepHolds && request.KeepRefuted then
            badInput "--keep is either holds or refuted"

    let private now () : float =
        (DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds

    /// The context in which a fault costs one question, and every verdict gets its record.
    let context (request: Request) (content: string -> byte[]) : JobContext =
        { Request = request
          Content = content
          Clock = now
          RaisesLateFaults = false
          DropsUnkept = false }

    let resolve (context: JobContext) : Job =
        let request = context.Request

        match all |> List.tryFind (fun (kind, _) -> kind = request.Kind) with
        | None ->
            let name = RequestOption.commandOf request.Kind
            badInput $"this version of Sidelobe does not know the kind of request '{name}'"
        | Some(_, resolve) ->
            checkOptions request
            resolve context
