using Sidelobe.Contracts;

namespace Sidelobe.Silo;

/// <summary>A shard that has been handed out at least once and is not finished.</summary>
internal sealed class Pending
{
    public string? Holder { get; set; }

    /// <summary>How often the shard has been leased.</summary>
    public int Attempt { get; set; }

    /// <summary>How often it threw.</summary>
    public int Failures { get; set; }

    /// <summary>How often its holder vanished.</summary>
    public int Losses { get; set; }

    public string? LastFailure { get; set; }

    /// <summary>Under <c>--double-check</c>, the runs that have not yet agreed.</summary>
    public List<ShardRun>? Runs { get; set; }
}

/// <summary>A stage in progress. Every shard before the cursor is either pending or finished and merged.</summary>
internal sealed class OpenStage
{
    public required int Number { get; init; }

    public required StageSpec Spec { get; init; }

    /// <summary>The shard of the root from which this stage descends.</summary>
    public long Origin { get; init; }

    public long Cursor { get; set; }

    public Dictionary<long, Pending> Pending { get; set; } = [];

    public string? Finding { get; set; }

    /// <summary>What is left of the stage's estimate.</summary>
    public double SecondsLeft { get; set; }

    /// <summary>When the first finished shard began and the last one ended, in Unix milliseconds.</summary>
    public long? BeganMs { get; set; }

    public long EndedMs { get; set; }

    /// <summary>Whether this is the first stage of a job that was planned again, whose number is not 0.</summary>
    public bool IsNewRoot { get; init; }

    public bool IsRoot() => Number == 0 || IsNewRoot;

    public double SpentSeconds() => Spec.SpentSeconds + (Math.Max(0, EndedMs - (BeganMs ?? EndedMs)) / 1000.0);

    /// <summary>Whether the shards are consecutive batches of instances.</summary>
    public bool IsSweep() => IsRoot() && !Spec.Merges;

    public bool IsExhausted() => Cursor >= Spec.Shards && Pending.Count == 0;

    public bool HasFreeShard(Func<Pending, bool> suits) =>
        (Cursor < Spec.Shards && !this.IsFarAhead())
        || Pending.Values.Any(pending => pending.Holder is null && suits(pending));

    /// <summary>A shard that was given back, or else the one at the cursor.</summary>
    public (long Shard, Pending Pending) TakeFreeShard(Func<Pending, bool> suits)
    {
        foreach (var (shard, pending) in Pending)
        {
            if (pending.Holder is null && suits(pending))
            {
                return (shard, pending);
            }
        }

        return (Cursor, Pending[Cursor++] = new Pending());
    }

    /// <summary>Notes a finished shard's time, and takes its part off the estimate.</summary>
    public void Retire(double seconds, long nowMs)
    {
        (BeganMs, EndedMs) = (Math.Min(BeganMs ?? nowMs, nowMs - (long)(seconds * 1000)), nowMs);

        // A merging stage's estimate can include more that its conclusion will open, which a quick shard has not done.
        var share = (Spec.Seconds - Spec.LaterSeconds) / Math.Max(1, Spec.Shards);
        SecondsLeft = Math.Max(0, SecondsLeft - (Spec.Merges ? Math.Min(share, 4 * seconds) : share));
    }
}
