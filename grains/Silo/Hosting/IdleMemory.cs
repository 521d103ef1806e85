namespace Sidelobe.Silo;

/// <summary>
/// Gives an idle silo's memory back. The collector runs only when something is allocated, so the silo would keep what
/// its last job, query or import took.
/// </summary>
internal sealed class IdleMemory
{
    /// <summary>
    /// The runtime's pool of arrays lets go of a buffer only in a collection, a minute or more after another
    /// collection saw it unused. So one collection is not enough.
    /// </summary>
    public const int Collections = 18;

    /// <summary>Probes and polls allocate less than this in one period.</summary>
    private const long QuietBytes = 8 << 20;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(10);

    private long allocated;
    private int collectionsLeft;

    public static async Task RunAsync(Worker worker, CancellationToken stop)
    {
        var memory = new IdleMemory();
        using var timer = new PeriodicTimer(Period);
        while (await timer.WaitForNextTickAsync(stop))
        {
            if (memory.IsDue(worker.HasJobs, GC.GetTotalAllocatedBytes()))
            {
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            }
        }
    }

    /// <summary>Whether to collect at the end of a period, given all that the process has ever allocated.</summary>
    public bool IsDue(bool hasJobs, long allocatedBytes)
    {
        var isBusy = hasJobs || allocatedBytes - allocated > QuietBytes;
        allocated = allocatedBytes;
        var isDue = !isBusy && collectionsLeft > 0;
        collectionsLeft = isBusy ? Collections : Math.Max(0, collectionsLeft - 1);
        return isDue;
    }
}
