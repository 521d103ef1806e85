module Sidelobe.Core.Tests.RehearsalTests

open Xunit
open Sidelobe.Core
open Sidelobe.Core.Jobs
open Sidelobe.Core.Tests.Requests

/// Rehearses with a clock that moves only when an instance is built, by `each` seconds, on a machine of pace 2.
let private rehearse (each: float) (request: Request) =
    let now = ref 0.0

    let context =
        { JobKinds.context request (fun _ -> [||]) with Clock = fun () -> now.Value }

    let instances = Subjects.resolve request context.Content

    let timed =
        { instances with
            Item =
                fun index ->
                    now.Value <- now.Value + each
                    instances.Item index }

    let model = Forecast.estimate request instances 256

    let forecast, records =
        Rehearsal(context, timed, QuestionWork(context, timed), model, 2.0).Run()

    model, forecast, records

[<Fact>]
let ``A long sweep takes the time and the records of its rehearsed part, in proportion`` () =
    let _, forecast, records =
        rehearse 0.001 (verify "zadoff-chu N=11 u=1..10 q=0..9999" [ "perfect"; "energy == 1" ])

    Assert.InRange(forecast.Seconds, 49.0, 51.0)
    Assert.Equal(200000.0, records, 3)

[<Fact>]
let ``Records that are not kept are not counted as stored`` () =
    let request = verify "zadoff-chu N=11 u=1..10 q=0..99" [ "perfect"; "energy == 1" ]
    request.KeepRefuted <- true
    let _, _, records = rehearse 0.0 request
    Assert.Equal(1000.0, records)

[<Fact>]
let ``A sweep that stops at its first record costs only its start`` () =
    let request = verify "zadoff-chu N=11 u=1..10 q=0..99999" [ "perfect" ]
    request.First <- true
    let _, forecast, _ = rehearse 0.001 request
    Assert.InRange(forecast.Seconds, 0.0005, 0.1)

[<Fact>]
let ``A job that the rehearsal finishes has no worse case`` () =
    let model, forecast, _ = rehearse 0.01 (verify "laz-c p=13" [])
    Assert.True(model.ReserveSeconds > 0.0)
    Assert.Equal((0.005, 0.0), (forecast.Seconds, forecast.ReserveSeconds))

[<Fact>]
let ``A long pass is not run, and keeps its estimate and its worst case`` () =
    let model, forecast, _ =
        rehearse 0.0 (verify "alltop p=10007" [ "cross-peak(L) <= sqrt(L)" ])

    Assert.InRange(forecast.Seconds, 0.9 * model.Seconds, model.Seconds)
    Assert.True(forecast.ReserveSeconds > 100.0 * forecast.Seconds)
