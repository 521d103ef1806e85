namespace Sidelobe.Silo;

/// <summary>
/// How fast a job has gone lately: sums that fade with time, so that they follow silos joining and leaving.
/// </summary>
internal sealed class ThroughputEstimate
{
    private const double MemorySeconds = 30;

    /// <summary>
    /// The estimate counts as if this much work had confirmed it. A job's first shard may only plan, and its time over
    /// its next to no estimate would forecast hours for seconds.
    /// </summary>
    private const double TrustedSeconds = 0.5;

    /// <summary>Estimated seconds of work done since the job began.</summary>
    public double Done { get; set; }

    public double RecentDone { get; set; }

    public double RecentShards { get; set; }

    public double RecentSeconds { get; set; }

    /// <summary>The clock at the last finished shard, or when work last resumed, in Unix milliseconds.</summary>
    public long SinceMs { get; set; }

    public void Add(double estimatedSeconds, long nowMs)
    {
        var elapsed = Math.Max(0, nowMs - SinceMs) / 1000.0;
        var fade = Math.Exp(-elapsed / MemorySeconds);
        Done += estimatedSeconds;
        RecentDone = (RecentDone * fade) + estimatedSeconds;
        RecentShards = (RecentShards * fade) + 1;
        RecentSeconds = (RecentSeconds * fade) + elapsed;
        SinceMs = nowMs;
    }

    public double ShardsPerSecond() => RecentSeconds > 0 ? RecentShards / RecentSeconds : 0;

    public TimeSpan TimeFor(double estimatedSeconds)
    {
        var seconds = estimatedSeconds * (RecentSeconds + TrustedSeconds) / (RecentDone + TrustedSeconds);
        return TimeSpan.FromSeconds(Math.Min(seconds, TimeSpan.MaxValue.TotalSeconds / 2));
    }
}
