namespace Sidelobe.Contracts;

/// <summary>One shard of one stage of a job.</summary>
[GenerateSerializer, Immutable, Alias("shard")]
internal sealed record ShardKey([property: Id(0)] int Stage, [property: Id(1)] long Shard)
{
    /// <summary>The shard number of a stage's conclusion.</summary>
    public const long Conclusion = -1;
}

/// <summary>The right to run one shard, for as long as the worker keeps in touch.</summary>
[GenerateSerializer, Immutable, Alias("lease")]
internal sealed record Lease
{
    [Id(0)] public required ShardKey Key { get; init; }

    /// <summary>
    /// Tells this lease from earlier ones of the shard, so that a repeated failure report counts once.
    /// </summary>
    [Id(1)] public int Attempt { get; init; }

    [Id(2)] public required string Plan { get; init; }

    /// <summary>For a conclusion, the merge of the stage's findings.</summary>
    [Id(3)] public string? Finding { get; init; }

    /// <summary>Set when the shard has failed too often, and is to be abandoned with this cause.</summary>
    [Id(4)] public string? Cause { get; init; }

    [Id(5)] public long Bytes { get; init; }

    /// <summary>The shard may be what kills silos, so nothing else runs beside it and shares the blame.</summary>
    [Id(6)] public bool Alone { get; init; }

    /// <summary>For a conclusion, the time that its question has taken so far.</summary>
    [Id(7)] public double SpentSeconds { get; init; }
}

/// <summary>A stage as it crosses the wire and is stored.</summary>
[GenerateSerializer, Immutable, Alias("stage")]
internal sealed record StageSpec(
    [property: Id(0)] string Plan,
    [property: Id(1)] long Shards,
    [property: Id(2)] bool Merges,
    [property: Id(3)] double Seconds,
    [property: Id(4)] long Bytes,
    [property: Id(5)] string Label)
{
    /// <inheritdoc cref="Core.Stage.SpentSeconds"/>
    [Id(6)] public double SpentSeconds { get; init; }

    /// <inheritdoc cref="Core.Stage.LaterSeconds"/>
    [Id(7)] public double LaterSeconds { get; init; }

    public static StageSpec Of(Core.Stage stage)
    {
        var seconds = double.IsNaN(stage.Seconds) ? 0 : Math.Clamp(stage.Seconds, 0, 1e30);
        return new(stage.Plan, stage.Shards, stage.Merges, seconds, stage.Bytes, stage.Label)
        {
            SpentSeconds = stage.SpentSeconds,
            LaterSeconds = stage.LaterSeconds > 0 ? Math.Min(stage.LaterSeconds, seconds) : 0,
        };
    }
}

/// <summary>An answer cut down to its first kept record, with that record's counts.</summary>
[GenerateSerializer, Immutable, Alias("first")]
internal sealed record FirstRecord([property: Id(0)] AnswerRow Answer, [property: Id(1)] JobCounts Counts);

/// <summary>What came of a lease.</summary>
[GenerateSerializer, Immutable, Alias("report")]
internal sealed record Report
{
    [Id(0)] public required ShardKey Key { get; init; }

    [Id(1)] public int Attempt { get; init; }

    [Id(2)] public double Seconds { get; init; }

    /// <summary>Why the shard gave no result.</summary>
    [Id(3)] public string? Failure { get; init; }

    [Id(4)] public string? Finding { get; init; }

    [Id(5)] public StageSpec[] Stages { get; init; } = [];

    [Id(6)] public AnswerRow[] Answers { get; init; } = [];

    [Id(7)] public JobCounts Counts { get; init; } = new();

    /// <summary>
    /// The failure is a damaged store or a lack of memory: no retry mends it, and no record is to blame.
    /// </summary>
    [Id(8)] public bool StopsJob { get; init; }

    /// <summary>
    /// Under <c>--first</c>, the earliest record that was kept. <see cref="Answers"/> is then empty, since only the
    /// job can tell whether another shard has an earlier one.
    /// </summary>
    [Id(9)] public FirstRecord? First { get; init; }

    /// <summary>Under <c>--double-check</c>, a hash of all that the shard found, without its times.</summary>
    [Id(10)] public string? Digest { get; init; }

    /// <summary>The failure is a lack of memory, which other shards beside this one may have caused.</summary>
    [Id(11)] public bool LacksMemory { get; init; }
}

/// <summary>A worker's one message to a job: what it finished, what it still holds, and what it has room for.</summary>
[GenerateSerializer, Immutable, Alias("exchange")]
internal sealed record Exchange
{
    /// <summary>The silo's name, then <c>@</c> and something that changes when it restarts.</summary>
    [Id(0)] public required string Worker { get; init; }

    [Id(1)] public long MemoryBytes { get; init; }

    [Id(2)] public Report[] Reports { get; init; } = [];

    /// <summary>These leases are renewed, and any others of this worker are given back.</summary>
    [Id(3)] public ShardKey[] Held { get; init; } = [];

    /// <summary>Leases for threads that are idle.</summary>
    [Id(4)] public int Wanted { get; init; }

    /// <summary>
    /// Leases to queue behind running shards. They are granted only while there is plenty for everyone.
    /// </summary>
    [Id(5)] public int Spare { get; init; }

    [Id(6)] public bool Leaving { get; init; }

    /// <summary>The live silos of the cluster, as the worker sees it.</summary>
    [Id(7)] public int Silos { get; init; } = 1;

    public static string SiloOf(string worker) => worker.Split('@')[0];
}

/// <summary>The reply to an exchange, sent once its reports and these leases are stored.</summary>
/// <param name="Leases">New leases.</param>
/// <param name="HasMore">Whether asking again at once would give another.</param>
/// <param name="EndedAt">The version of the job, if it is not running.</param>
[GenerateSerializer, Immutable, Alias("grant")]
internal sealed record Grant(
    [property: Id(0)] Lease[] Leases,
    [property: Id(1)] bool HasMore,
    [property: Id(2)] long? EndedAt);
