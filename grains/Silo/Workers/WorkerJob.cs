using System.Diagnostics;
using Sidelobe.Contracts;
using Sidelobe.Store;

namespace Sidelobe.Silo;

/// <summary>One worker's part in one job. The worker's lock guards it.</summary>
internal sealed class WorkerJob(StoredJob stored)
{
    /// <summary>Keeps an exchange well inside one message.</summary>
    private const long MaxExchangeCharacters = 16 << 20;

    private const double UsageMemorySeconds = 10;

    private long? lastComplaint;
    private double usage;
    private long usageTime = Stopwatch.GetTimestamp();

    public StoredJob Stored => stored;

    /// <summary>Read inside a shard, so that a damaged request fails its own job and no other.</summary>
    public Request Request => field ??= stored.ReadRequest();

    /// <summary>A stored answer was perhaps never checked, and only one of two runs might find it.</summary>
    public bool UsesCache => Request is { Fresh: false, DoubleCheck: false };

    public CancellationTokenSource Cancel { get; } = new();

    /// <summary>Leases that are queued or running.</summary>
    public HashSet<ShardKey> Held { get; } = [];

    /// <summary>Reports that the job has not yet acknowledged, the oldest first.</summary>
    public List<Report> Outbox { get; } = [];

    /// <summary>
    /// The exchange in flight. There is never more than one, so that what it says is held is current.
    /// </summary>
    public Task? Call { get; set; }

    /// <summary>Threads set aside for the reply to that exchange.</summary>
    public int Asked { get; set; }

    /// <summary>The job had nothing to give, and will say when it has.</summary>
    public bool IsDry { get; set; }

    /// <summary>A shard ran out of memory beside others, so from then on each runs alone.</summary>
    public bool LacksMemory { get; set; }

    public bool IsListening { get; set; }

    /// <summary>The last exchange failed, and the job has not answered since.</summary>
    public bool IsUnreachable { get; set; }

    public long LastContact { get; set; }

    /// <summary>The latest version at which the job was known to be running.</summary>
    public long AdoptedVersion { get; set; }

    /// <summary>Shards are so short that the wait for the next lease would show.</summary>
    public bool IsQuick { get; private set; }

    /// <summary>A report may open stages, so a job with one asks for work even when dry.</summary>
    public bool IsHungry => !IsUnreachable && (!IsDry || Outbox.Count > 0);

    public bool ShouldListen => (IsDry || IsUnreachable) && Call is null && !IsListening;

    /// <summary>Thread time spent on this job lately, by which jobs take turns.</summary>
    public double Usage() => usage * Math.Exp(-Stopwatch.GetElapsedTime(usageTime).TotalSeconds / UsageMemorySeconds);

    /// <summary>An outage is logged once a minute, not at every try.</summary>
    public bool IsComplaintDue()
    {
        var isDue = lastComplaint is not { } last || Stopwatch.GetElapsedTime(last).TotalMinutes >= 1;
        lastComplaint = isDue ? Stopwatch.GetTimestamp() : lastComplaint;
        return isDue;
    }

    public void Add(Report report)
    {
        Outbox.Add(report);
        (usage, usageTime) = (Usage() + report.Seconds, Stopwatch.GetTimestamp());
        IsQuick = report.Seconds < 0.5;
    }

    /// <summary>An exchange with the reports that fit. The others count as held.</summary>
    public Exchange Prepare(IRole role)
    {
        var characters = 0L;
        var reports = Outbox.TakeWhile((report, i) =>
        {
            characters += report.Finding?.Length ?? 0;
            characters += report.Answers.SelectMany(answer => answer.Records).Sum(row => (long)row.Body.Length);
            return i == 0 || characters <= MaxExchangeCharacters;
        }).ToArray();
        return new Exchange
        {
            Worker = role.Worker,
            Silos = role.Silos,
            Reports = reports,
            Held = [.. Held, .. Outbox.Skip(reports.Length).Select(report => report.Key)],
        };
    }
}
