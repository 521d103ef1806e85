using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Sidelobe.Contracts;
using Sidelobe.Core;
using Sidelobe.Store;

namespace Sidelobe.Silo;

/// <summary>Pulls leases from the jobs that this silo has adopted, runs them, and reports.</summary>
internal sealed class Worker(
    IRole role, IJobOwners owners, OpenWorkCache works, RecordReader records, SiloMetrics metrics, ILogger<Worker> log)
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Backoff = TimeSpan.FromMilliseconds(500);

    /// <summary>The rest is left to the runtime, the inputs and the records in flight.</summary>
    private static readonly long MemoryBytes = MemoryCap.Bytes / 4 * 3;

    private readonly Lock gate = new();
    private readonly Dictionary<string, WorkerJob> jobs = [];
    private readonly Dictionary<string, string> faults = [];
    private readonly ShardThreads threads = new(role.Threads, MemoryBytes);
    private Timer? timer;
    private bool draining;

    public bool HasJobs
    {
        get
        {
            lock (gate)
            {
                return jobs.Count > 0;
            }
        }
    }

    /// <summary>
    /// Starts work on a running job. The version tells a job that was resumed from the one that stopped.
    /// </summary>
    public void Adopt(StoredJob stored)
    {
        lock (gate)
        {
            if (draining)
            {
                return;
            }

            faults.Remove(stored.Id);
            if (jobs.TryGetValue(stored.Id, out var job))
            {
                job.AdoptedVersion = Math.Max(job.AdoptedVersion, stored.Version);
                return;
            }

            jobs[stored.Id] = new WorkerJob(stored) { AdoptedVersion = stored.Version };
            timer ??= new Timer(_ => Update(() => { }), null, Backoff, Backoff);
            Pump();
        }
    }

    public bool Attends(string job)
    {
        lock (gate)
        {
            return jobs.ContainsKey(job);
        }
    }

    /// <summary>Why this worker gave up on a job, if it did.</summary>
    public string? Fault(string job)
    {
        lock (gate)
        {
            return faults.GetValueOrDefault(job);
        }
    }

    /// <summary>Lets running shards finish for a while, reports them, and gives the other leases back.</summary>
    public async Task DrainAsync(TimeSpan grace)
    {
        WorkerJob[] leaving = [];
        Update(() => draining = true);
        for (var start = Stopwatch.StartNew(); start.Elapsed < grace && !IsIdle();)
        {
            await Task.Delay(20);
        }

        Update(() =>
        {
            leaving = [.. jobs.Values];
            Array.ForEach(leaving, Drop);
        });
        timer?.Dispose();
        threads.Dispose();

        // Leases that cannot be given back expire.
        await Task.WhenAll(leaving.Select(LeaveAsync)).WaitAsync(Heartbeat)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task LeaveAsync(WorkerJob job)
    {
        await (job.Call ?? Task.CompletedTask);
        Exchange? last = null;
        Update(() => last = job.Prepare(role) with { Leaving = true });
        await owners.CallAsync(job.Stored, owner => owner.Exchange(last!));
    }

    private bool IsIdle()
    {
        lock (gate)
        {
            return jobs.Values.All(job => job.Held.Count + job.Asked == 0);
        }
    }

    private void Update(Action change)
    {
        lock (gate)
        {
            change();
            Pump();
        }
    }

    /// <summary>Starts whatever calls the state now asks for. It runs under the lock after every change.</summary>
    private void Pump()
    {
        foreach (var share in ThreadScheduler.Plan(jobs.Values, draining ? 0 : role.Threads))
        {
            var job = share.Job;
            if (share.Wanted > 0 || job.Outbox.Count > 0 || Stopwatch.GetElapsedTime(job.LastContact) > Heartbeat)
            {
                var exchange = job.Prepare(role) with
                {
                    MemoryBytes = MemoryBytes,
                    Wanted = share.Wanted,
                    Spare = share.Spare,
                };
                job.Asked = share.Wanted;
                job.Call = Task.Run(() => ExchangeAsync(job, exchange));
            }
        }

        foreach (var job in jobs.Values.Where(job => job.ShouldListen))
        {
            job.IsListening = true;
            _ = Task.Run(() => ListenAsync(job));
        }
    }

    private async Task ExchangeAsync(WorkerJob job, Exchange exchange)
    {
        try
        {
            var grant = await owners.CallAsync(job.Stored, owner => owner.Exchange(exchange));
            Update(() =>
            {
                (job.Call, job.Asked, job.IsDry) = (null, 0, !grant.HasMore);
                job.LastContact = Stopwatch.GetTimestamp();
                job.Outbox.RemoveRange(0, exchange.Reports.Length);
                if (grant.EndedAt >= job.AdoptedVersion)
                {
                    Drop(job);
                }

                foreach (var lease in grant.Leases.Where(lease => job.Held.Add(lease.Key)))
                {
                    Enqueue(job, lease);
                }
            });
        }
        catch (Exception error)
        {
            Update(() =>
            {
                (job.Call, job.Asked) = (null, 0);
                Stumble(job, error);
            });
        }
    }

    private async Task ListenAsync(WorkerJob job)
    {
        await Task.Delay(job.IsUnreachable ? Backoff : TimeSpan.Zero);
        var poll = job.IsUnreachable ? TimeSpan.Zero : role.Poll;
        var wait = owners.CallAsync(job.Stored, owner => owner.AwaitWork(role.Worker, poll));
        await wait.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Update(() =>
            (job.IsListening, job.IsDry, job.IsUnreachable) = (false, false, !wait.IsCompletedSuccessfully));
    }

    private void Enqueue(WorkerJob job, Lease granted)
    {
        var lease = granted with { Alone = granted.Alone || job.LacksMemory };
        threads.Enqueue(lease.Alone ? MemoryBytes : lease.Bytes, () => Run(job, lease));
    }

    private void Run(WorkerJob job, Lease lease)
    {
        Report? report = null;
        Exception? fault = null;
        try
        {
            job.Cancel.Token.ThrowIfCancellationRequested();
            report = Shards.Run(
                lease,
                () => works.GetAsync(job.Stored).GetAwaiter().GetResult(),
                () => job.Request,
                questions => records.RecallAsync(job.UsesCache ? questions : []).GetAwaiter().GetResult(),
                job.Cancel.Token);
            metrics.Add(report);
            if (report is { Failure: not null, StopsJob: false })
            {
                log.ShardFailed(job.Stored.Id, lease.Key.Stage, lease.Key.Shard, report.Failure);
            }
        }
        catch (Exception error) when (error is OperationCanceledException or UnavailableException)
        {
            fault = error;
        }

        Update(() =>
        {
            if (report is { LacksMemory: true } && !lease.Alone && role.Threads > 1)
            {
                // The work is opened anew, since a table that failed to be built would fail again.
                job.LacksMemory = true;
                works.Forget(job.Stored.Id);
                Enqueue(job, lease);
                return;
            }

            job.Held.Remove(lease.Key);
            if (report is not null)
            {
                job.Add(report);
            }
            else if (!job.Cancel.IsCancellationRequested)
            {
                Stumble(job, fault!);
            }
        });
    }

    private void Stumble(WorkerJob job, Exception error)
    {
        job.IsUnreachable = true;
        if (!role.OutlastsFaults)
        {
            faults[job.Stored.Id] = error.Message;
            Drop(job);
        }
        else if (job.IsComplaintDue())
        {
            var isSilent = error is TimeoutException or OrleansException;
            log.JobUnreachable(job.Stored.Id, isSilent ? "the silo that serves it does not answer" : error.Message);
        }
    }

    private void Drop(WorkerJob job)
    {
        job.Cancel.Cancel();
        if (jobs.GetValueOrDefault(job.Stored.Id) == job)
        {
            jobs.Remove(job.Stored.Id);
            works.Forget(job.Stored.Id);
        }
    }
}
