namespace Sidelobe.Core.Methods

open System.Threading
open Sidelobe.Core.Algebra
open Sidelobe.Core.Sequences
open Sidelobe.Core.Claims

/// What a method is asked to find in a region.
[<NoComparison>]
type Goal =
    /// `Finding.First`: the least cell that is not zero, if there is one.
    | AllZero
    /// `Finding.Peak`, and with a limit (never negative) `Finding.Excess`.
    | PeakOf of limit: Surd option

/// A goal in a region that is clamped to the set and not empty.
[<NoComparison; NoEquality>]
type Problem =
    {
        Set: SequenceSet
        Region: Region
        Goal: Goal
        /// A cell too close to the limit for floating point to part them may pass, with numeric evidence.
        Quick: bool
        /// Drawn from the hash of the input, so that random choices repeat.
        Seed: uint64
    }

/// Work cut into shards whose merged findings answer a problem, or a part of one. Everything in it is a function of
/// the problem alone, never of the machine, and making a pass costs little: tables are built on the first `Run`.
[<NoComparison; NoEquality>]
type Pass =
    {
        Method: string
        /// The strength of a finding in which nothing breaks the claim.
        Evidence: Evidence
        Shards: int64
        /// Estimated time of all shards together on one reference core.
        Seconds: float
        /// Estimated working memory of one shard.
        Bytes: int64
        /// Runs one shard on the calling thread. Several threads may run shards of one pass at once.
        Run: int64 -> CancellationToken -> Finding
    }

[<RequireQualifiedAccess>]
module Pass =
    /// How many shards to cut `units` pieces of work into: about a second each, but up to 16 of 10 ms or more, so
    /// that short work still fills a laptop's cores.
    let shardCount (seconds: float) (units: int64) : int64 =
        let wanted = max (min (seconds / 0.01) 16.0) (min seconds 1e15)
        max 1L (min units (int64 wanted))

    /// The half-open range of `units` that belongs to one of `shards` equal shards.
    let slice (units: int64) (shards: int64) (shard: int64) : struct (int64 * int64) =
        let start (k: int64) =
            k * (units / shards) + min k (units % shards)

        struct (start shard, start (shard + 1L))

    /// Stands for work that cannot be cut into shards until earlier findings are in. It serves estimates only.
    let internal expected (seconds: float) (bytes: int64) : Pass =
        { Method = "expected"
          Evidence = Proof
          Shards = 1L
          Seconds = seconds
          Bytes = bytes
          Run = fun _ _ -> Finding.unfit }

    /// Marks a later pass that will probably not be needed. It then counts in the worst case only.
    let internal unlikely (pass: Pass) : Pass = { pass with Shards = 0L }

    let internal isLikely (pass: Pass) : bool = pass.Shards > 0L

    /// The most working memory that a shard of any of the passes needs.
    let internal mostBytes (passes: Pass list) : int64 =
        passes |> List.fold (fun most pass -> max most pass.Bytes) 0L

    /// Runs every shard in turn on the calling thread.
    let run (cancel: CancellationToken) (pass: Pass) : Finding =
        let mutable finding = Finding.empty

        for shard in 0L .. pass.Shards - 1L do
            finding <- Finding.merge finding (pass.Run shard cancel)

        finding
