namespace Sidelobe.Core.Jobs

open Sidelobe.Core

/// `verify` and `analyze` as a kind of job.
[<RequireQualifiedAccess>]
module internal QuestionJob =
    let resolve (context: JobContext) : Job =
        let request = context.Request
        let instances = Subjects.resolve request context.Content

        let outlook (correct: Forecast -> float -> Forecast * float) : Outlook =
            let trial = Forecast.validate request instances context.Clock 2.0

            let isCounted, model =
                trial.Seen = instances.Count, Forecast.estimate request instances 256

            let total =
                if isCounted then
                    trial.Valid
                else
                    int64 (float trial.Valid / float trial.Seen * float instances.Count)

            let pace = Kernels.MachineSpeed.measure ()
            let forecast, records = correct model pace

            // A rehearsal evaluates a definition's rows too, unless they are kept or it leaves their passes out.
            let withEvaluation =
                if request.First && forecast.Seconds < model.Seconds then
                    0.0
                else
                    min model.Seconds forecast.Seconds + trial.EvaluationSeconds / pace

            { Instances = total
              Skipped = instances.Count - total
              IsCounted = isCounted
              Records = records
              Forecast = { forecast with Seconds = max forecast.Seconds withEvaluation } }

        let rehearse (model: Forecast) (pace: float) =
            Rehearsal(context, instances, QuestionWork(context, instances), model, pace).Run()

        { Validate = fun () -> Forecast.validate request instances context.Clock 0.3 |> ignore
          Preview = fun () -> outlook (fun model _ -> model, 0.0)
          Rehearse = fun () -> outlook rehearse
          Open = fun () -> QuestionWork(context, instances) }
