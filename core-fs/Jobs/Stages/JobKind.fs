namespace Sidelobe.Core.Jobs

open Sidelobe.Core

/// What a kind of job is given.
[<NoComparison; NoEquality>]
type internal JobContext =
    {
        Request: Request
        /// The bytes of an input, by its hash.
        Content: string -> byte[]
        /// In seconds. It times records and bounds validation; no plan or finding may depend on it.
        Clock: unit -> float
        /// Whether bad input that validation did not reach is raised, or ends its own question as undecided.
        RaisesLateFaults: bool
        /// Whether a verdict that the request does not keep may be counted, and get no record.
        DropsUnkept: bool
    }

/// The candidates of a sweep, and the expected work.
type internal Outlook =
    {
        Instances: int64
        Skipped: int64
        /// False where the two counts come from a sample.
        IsCounted: bool
        /// How many records a rehearsal expects to be stored.
        Records: float
        Forecast: Forecast
    }

/// One request, resolved once for all that is done with it.
[<NoComparison; NoEquality>]
type internal Job =
    {
        /// Raises bad input for a request that cannot be run. It takes a fraction of a second.
        Validate: unit -> unit
        /// Validates, and says what the request would take.
        Preview: unit -> Outlook
        /// The same, corrected by running some of the work for a second or two.
        Rehearse: unit -> Outlook
        Open: unit -> IWork
    }

[<RequireQualifiedAccess>]
module internal Keeping =
    /// Whether a request stores and prints a record. Under `--first` an undecided one is kept, since it may be the
    /// one that was sought.
    let keeps (request: Request) (record: Record) : bool =
        match record.Ruling with
        | RecordRuling.Holds -> not request.KeepRefuted
        | RecordRuling.Refuted -> not request.KeepHolds
        | _ -> request.First || not request.KeepHolds
