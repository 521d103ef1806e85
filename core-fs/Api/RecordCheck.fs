namespace Sidelobe.Core

open System
open System.Collections.Generic
open System.Threading
open Sidelobe.Core.Jobs

/// What came of checking one record.
[<Sealed>]
type CheckResult internal (agrees: bool, strength: string, detail: string) =
    member _.Agrees: bool = agrees

    /// How strong the test was: `proof`, `probable`, `numeric`, `repeated`, `sampled` or `none`.
    member _.Strength: string = strength

    /// How the record was tested, or what differs.
    member _.Detail: string = detail

/// Checks somebody's records without their store.
[<AbstractClass; Sealed>]
type RecordCheck =
    /// Rebuilds the record's set, sums its witness by the definition, and tests its verdict by another route that is
    /// expected to take at most `seconds` on one core. `inputs` hold the files and definitions that its recipe names.
    static member Check
        (record: Record, inputs: IEnumerable<Input>, seconds: float, threads: int, cancel: CancellationToken)
        : CheckResult =
        ArgumentNullException.ThrowIfNull(record, nameof record)
        ArgumentNullException.ThrowIfNull(inputs, nameof inputs)

        match Recheck.record record (Inputs.byHash inputs) seconds (threads, cancel) with
        | Ok(strength, detail) -> CheckResult(true, strength, detail)
        | Error difference -> CheckResult(false, "none", difference)

    /// The same, on all cores.
    static member Check
        (record: Record, inputs: IEnumerable<Input>, seconds: float, cancel: CancellationToken)
        : CheckResult =
        RecordCheck.Check(record, inputs, seconds, Environment.ProcessorCount, cancel)

    /// Checks a record with 20 seconds for the other route.
    static member Check(record: Record, inputs: IEnumerable<Input>) : CheckResult =
        RecordCheck.Check(record, inputs, 20.0, CancellationToken.None)
