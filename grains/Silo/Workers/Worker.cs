using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Sidelobe.Contracts;
using Sidelobe.Store;

namespace Sidelobe.Silo;

/// <summary>Pulls leases from the jobs that this silo has adopted, runs them, and reports.</summary>
internal sealed class Worker(
    IRole role, IGrainFactory grains, Works works, RecordReader records, SiloMetrics metrics, ILogger<Worker> log)
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Backoff = TimeSpan.FromMilliseconds(500);

    /// <summary>The rest is left to the runtime, the inputs and the records in flight.</summary>
    private static readonly long MemoryBytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 * 3;

    private readonly Lock gate = new();
    private readonly Dictionary<string, Shift> shifts = [];
    private readonly Dictionary<string, string> faults = [];
    private readonly ShardThreads threads = new(role.Threads, MemoryBytes);
    private Timer? timer;
    private bool draining;

    /// <summary>
    /// Starts work on a running job. The version tells a job that was resumed from the one that stopped.
    /// </summary>
    public void Adopt(StoredJob job)
    {
        lock (gate)
        {
            if (draining)
            {
                return;
            }

            faults.Remove(job.Id);
            if (shifts.TryGetValue(job.Id, out var shift))
            {
                shift.AdoptedVersion = Math.Max(shift.AdoptedVersion, job.Version);
                return;
            }

            shifts[job.Id] = new Shift(job, grains.GetGrain<IJobGrain>(job.Id)) { AdoptedVersion = job.Version };
            timer ??= new Timer(_ => Update(() => { }), null, Backoff, Backoff);
            Pump();
        }
    }

    public bool Attends(string job)
    {
        lock (gate)
        {
            return shifts.ContainsKey(job);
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
        Shift[] leaving = [];
        Update(() => draining = true);
        for (var start = Stopwatch.StartNew(); start.Elapsed < grace && !IsIdle();)
        {
            await Task.Delay(20);
        }

        Update(() =>
        {
            leaving = [.. shifts.Values];
            Array.ForEach(leaving, Drop);
        });
        timer?.Dispose();
        threads.Dispose();

        // Leases that cannot be given back expire.
        await Task.WhenAll(leaving.Select(LeaveAsync)).WaitAsync(Heartbeat)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task LeaveAsync(Shift shift)
    {
        await (shift.Call ?? Task.CompletedTask);
        Exchange? last = null;
        Update(() => last = shift.Prepare(role.Worker) with { Leaving = true });
        await shift.Grain.Exchange(last!);
    }

    private bool IsIdle()
    {
        lock (gate)
        {
            return shifts.Values.All(shift => shift.Held.Count + shift.Asked == 0);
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
        foreach (var turn in Turns.Plan(shifts.Values, draining ? 0 : role.Threads))
        {
            var shift = turn.Shift;
            if (turn.Wanted > 0 || shift.Outbox.Count > 0 || Stopwatch.GetElapsedTime(shift.LastContact) > Heartbeat)
            {
                var exchange = shift.Prepare(role.Worker) with
                {
                    MemoryBytes = MemoryBytes,
                    Wanted = turn.Wanted,
                    Spare = turn.Spare,
                };
                shift.Asked = turn.Wanted;
                shift.Call = Task.Run(() => ExchangeAsync(shift, exchange));
            }
        }

        foreach (var shift in shifts.Values.Where(shift => shift.ShouldListen))
        {
            shift.IsListening = true;
            _ = Task.Run(() => ListenAsync(shift));
        }
    }

    private async Task ExchangeAsync(Shift shift, Exchange exchange)
    {
        try
        {
            var grant = await shift.Grain.Exchange(exchange);
            Update(() =>
            {
                (shift.Call, shift.Asked, shift.IsDry) = (null, 0, !grant.HasMore);
                shift.LastContact = Stopwatch.GetTimestamp();
                shift.Outbox.RemoveRange(0, exchange.Reports.Length);
                if (grant.EndedAt >= shift.AdoptedVersion)
                {
                    Drop(shift);
                }

                foreach (var lease in grant.Leases.Where(lease => shift.Held.Add(lease.Key)))
                {
                    threads.Enqueue(lease.Alone ? MemoryBytes : lease.Bytes, () => Run(shift, lease));
                }
            });
        }
        catch (Exception error)
        {
            Update(() =>
            {
                (shift.Call, shift.Asked) = (null, 0);
                Stumble(shift, error);
            });
        }
    }

    private async Task ListenAsync(Shift shift)
    {
        await Task.Delay(shift.IsUnreachable ? Backoff : TimeSpan.Zero);
        var wait = shift.Grain.AwaitWork(role.Worker, shift.IsUnreachable ? TimeSpan.Zero : role.Poll);
        await wait.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Update(() =>
            (shift.IsListening, shift.IsDry, shift.IsUnreachable) = (false, false, !wait.IsCompletedSuccessfully));
    }

    private void Run(Shift shift, Lease lease)
    {
        Report? report = null;
        Exception? fault = null;
        try
        {
            shift.Cancel.Token.ThrowIfCancellationRequested();
            report = Shards.Run(
                lease,
                () => works.GetAsync(shift.Job).GetAwaiter().GetResult(),
                () => shift.Request.KeepRefuted,
                questions => records.RecallAsync(shift.Request.Fresh ? [] : questions).GetAwaiter().GetResult(),
                shift.Cancel.Token);
            metrics.Add(report);
            if (report is { Failure: not null, StopsJob: false })
            {
                log.ShardFailed(shift.Job.Id, lease.Key.Stage, lease.Key.Shard, report.Failure);
            }
        }
        catch (Exception error) when (error is OperationCanceledException or UnavailableException)
        {
            fault = error;
        }

        Update(() =>
        {
            shift.Held.Remove(lease.Key);
            if (report is not null)
            {
                shift.Add(report);
            }
            else if (!shift.Cancel.IsCancellationRequested)
            {
                Stumble(shift, fault!);
            }
        });
    }

    private void Stumble(Shift shift, Exception error)
    {
        shift.IsUnreachable = true;
        if (!role.OutlastsFaults)
        {
            faults[shift.Job.Id] = error.Message;
            Drop(shift);
        }
        else if (shift.IsComplaintDue())
        {
            var isSilent = error is TimeoutException or OrleansException;
            log.JobUnreachable(shift.Job.Id, isSilent ? "the silo that serves it does not answer" : error.Message);
        }
    }

    private void Drop(Shift shift)
    {
        shift.Cancel.Cancel();
        if (shifts.GetValueOrDefault(shift.Job.Id) == shift)
        {
            shifts.Remove(shift.Job.Id);
            works.Forget(shift.Job.Id);
        }
    }
}
