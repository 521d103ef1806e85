namespace Sidelobe.Core

open System
open System.Collections.Generic
open System.Threading
open Sidelobe.Core.Jobs

[<AbstractClass; Sealed>]
type Verifier =
    static member Run
        (
            request: Request,
            inputs: IEnumerable<Input>,
            threads: int,
            progress: Action<float, string>,
            cancel: CancellationToken
        ) : IEnumerable<Record> =
        ArgumentNullException.ThrowIfNull(request, nameof request)
        ArgumentNullException.ThrowIfNull(inputs, nameof inputs)

        if request.DoubleCheck then
            badInput "--double-check is the work of a job: give --store or --cluster"

        let job =
            JobKinds.resolve
                { JobKinds.context request (Inputs.byHash inputs) with
                    RaisesLateFaults = true
                    DropsUnkept = true }

        job.Validate()
        Driver.records request (job.Open()) (threads, cancel) (fun share label -> progress.Invoke(share, label))

    static member Run
        (request: Request, inputs: IEnumerable<Input>, threads: int, cancel: CancellationToken)
        : IEnumerable<Record> =
        Verifier.Run(request, inputs, threads, Action<float, string>(fun _ _ -> ()), cancel)

    static member Run(request: Request, inputs: IEnumerable<Input>, cancel: CancellationToken) : IEnumerable<Record> =
        Verifier.Run(request, inputs, Environment.ProcessorCount, cancel)

    static member Run(request: Request) : IEnumerable<Record> =
        Verifier.Run(request, [], CancellationToken.None)

    static member private About(data: SequenceData, configure: Request -> unit) : Record[] =
        ArgumentNullException.ThrowIfNull(data, nameof data)
        let input = data.ToInput()

        let request =
            Request(Subject("sequences", Kind = SubjectKind.File, Content = input.Hash))

        data.Describe request.Subject
        configure request
        Verifier.Run(request, [ input ], CancellationToken.None) |> Array.ofSeq

    static member Verify(data: SequenceData, claim: string) : Record =
        ArgumentNullException.ThrowIfNull(claim, nameof claim)
        Verifier.About(data, (fun request -> request.Claims <- [| claim |]))[0]

    static member Analyze(data: SequenceData, zone: string | null, wrap: Sequences.Wrap) : Record[] =
        Verifier.About(
            data,
            fun request ->
                request.Analyze <- true
                request.Zone <- zone
                request.Wrap <- wrap
        )

    static member Analyze(data: SequenceData) : Record[] =
        Verifier.Analyze(data, null, Sequences.Wrap.Periodic)
