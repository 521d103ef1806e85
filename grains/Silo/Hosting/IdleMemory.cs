using System.Buffers;

namespace Sidelobe.Silo;

/// <summary>
/// Gives an idle silo's memory back. The collector runs only when something is allocated, so the silo would keep what
/// its last job, query or import took.
/// </summary>
internal sealed class IdleMemory
{
    /// <summary>
    /// The runtime's pools of arrays let go of a buffer only in a collection, a minute or more after another
    /// collection saw it unused. So one collection is not enough for those that <see cref="EmptyPool"/> misses.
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
                EmptyPool();
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
                memory.allocated = GC.GetTotalAllocatedBytes();
            }
        }
    }

    /// <summary>
    /// Takes the large buffers of the transforms out of the shared pool, which has no call for that. Once it has to
    /// allocate a buffer, it has no more of that size; the new one's pages are never touched.
    /// </summary>
    public static void EmptyPool()
    {
        var largest = Math.Min(GC.GetTotalMemory(false), 1 << 30);
        try
        {
            for (long size = 1 << 20; size <= largest;)
            {
                var before = GC.GetAllocatedBytesForCurrentThread();
                ArrayPool<byte>.Shared.Rent((int)size);
                size *= GC.GetAllocatedBytesForCurrentThread() - before < size ? 1 : 2;
            }
        }
        catch (OutOfMemoryException)
        {
            // Under a cap on memory, there was no room for a buffer that the pool did not have anyway.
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
