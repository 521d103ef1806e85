namespace Sidelobe.Core.Sequences

/// The sizes past which input is refused. They keep every index in an int and every product of exponents in an int64.
[<RequireQualifiedAccess>]
module Limits =
    /// Entries in one row: 2^26.
    [<Literal>]
    let Length = 67108864

    /// Rows in one set: 2^24.
    [<Literal>]
    let Size = 16777216

    /// Entries in one set: 2^40.
    [<Literal>]
    let Entries = 1099511627776L

    /// The order of a polyphase alphabet: 2^30.
    [<Literal>]
    let Alphabet = 1073741824

    /// Doppler steps in one bin. The length times the steps is also at most 2^30.
    [<Literal>]
    let DopplerSteps = 1024

    /// Working memory of one shard, in bytes: 16 GiB.
    [<Literal>]
    let ShardBytes = 17179869184L
