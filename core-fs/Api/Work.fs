namespace Sidelobe.Core

open System
open System.Collections.Generic
open Sidelobe.Core.Jobs

[<Sealed>]
type Preview internal (outlook: Outlook) =
    let forecast = outlook.Forecast

    member _.Instances: int64 = outlook.Instances

    member _.Skipped: int64 = outlook.Skipped

    member _.IsCounted: bool = outlook.IsCounted

    member _.Records: float = outlook.Records

    member _.Methods: IReadOnlyList<string> = Array.ofList forecast.Methods

    member _.Seconds: float = forecast.Seconds

    member _.WorstSeconds: float = forecast.Seconds + forecast.ReserveSeconds

    member _.Bytes: int64 = forecast.Bytes

[<AbstractClass; Sealed>]
type Work =
    static member MathematicsVersion: string = Records.Version

    static member PlanVersion: int = Plan.Version

    static member private Context(request: Request, content: Func<string, byte[]>) : JobContext =
        ArgumentNullException.ThrowIfNull(request, nameof request)
        ArgumentNullException.ThrowIfNull(content, nameof content)
        JobKinds.context request content.Invoke

    static member private Resolve(request: Request, content: Func<string, byte[]>) : Job =
        JobKinds.resolve (Work.Context(request, content))

    static member private ResolveForKept(request: Request, content: Func<string, byte[]>) : Job =
        JobKinds.resolve { Work.Context(request, content) with DropsUnkept = not request.DoubleCheck }

    static member Validate(request: Request, content: Func<string, byte[]>) : unit =
        Work.Resolve(request, content).Validate()

    static member Preview(request: Request, content: Func<string, byte[]>) : Preview =
        Preview(Work.Resolve(request, content).Preview())

    static member Rehearse(request: Request, content: Func<string, byte[]>) : Preview =
        Preview(Work.ResolveForKept(request, content).Rehearse())

    static member MeasurePace() : float = Kernels.MachineSpeed.measure ()

    static member Open(request: Request, content: Func<string, byte[]>) : IWork = Work.Resolve(request, content).Open()

    static member OpenForKept(request: Request, content: Func<string, byte[]>) : IWork =
        Work.ResolveForKept(request, content).Open()

    static member Keeps(request: Request, record: Record) : bool = Keeping.keeps request record
