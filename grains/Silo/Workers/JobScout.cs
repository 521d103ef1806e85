using Microsoft.Extensions.Logging;
using Sidelobe.Contracts;
using Sidelobe.Store;

namespace Sidelobe.Silo;

/// <summary>
/// Hands a cluster's running jobs to this silo's worker, whose calls also revive their grains after a crash.
/// </summary>
internal sealed class JobScout(
    JobStore jobs, Worker worker, Mathematics mathematics, IGrainFactory grains, ILogger<JobScout> log)
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(2);

    /// <summary>A database that hangs would hold a look for minutes, with the silo ready and deaf to SIGTERM.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly HashSet<string> refused = [];

    /// <summary>Whether the last look at the database succeeded.</summary>
    public bool ReachesStore { get; private set; } = true;

    public async Task RunAsync(CancellationToken stop)
    {
        var heard = 0L;
        while (!stop.IsCancellationRequested)
        {
            await LookAsync();
            try
            {
                heard = await grains.GetGrain<IBellGrain>(0).Listen(heard, Period).WaitAsync(stop);
            }
            catch (Exception)
            {
                // The bell only shortens the wait, so whatever silenced it can be ignored.
                await Task.Delay(Period / 2, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task LookAsync()
    {
        try
        {
            foreach (var job in await jobs.ListRunningAsync().WaitAsync(Patience))
            {
                if (job.Mathematics == mathematics.Version)
                {
                    worker.Adopt(job);
                }
                else if (refused.Add(job.Id))
                {
                    log.OtherMathematics(job.Id, job.Mathematics, mathematics.Version);
                }
            }

            ReachesStore = true;
        }
        catch (Exception error) when (error is UnavailableException or TimeoutException)
        {
            if (ReachesStore)
            {
                log.StoreUnreachable(error is TimeoutException ? "the database does not answer" : error.Message);
            }

            ReachesStore = false;
        }
    }
}
