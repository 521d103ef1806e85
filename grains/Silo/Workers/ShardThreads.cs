namespace Sidelobe.Silo;

/// <summary>
/// Dedicated threads that run shards in the order of their arrival, as far as memory allows. On the thread pool, a
/// busy silo would miss its probes and look dead.
/// </summary>
internal sealed class ShardThreads(int count, long memoryBytes) : IDisposable
{
    private const int StackBytes = 16 << 20;

    /// <summary>The runtime's pool of arrays keeps buffers for each thread, which go when the thread ends.</summary>
    private static readonly TimeSpan IdleLife = TimeSpan.FromSeconds(5);

    private readonly Queue<Item> queue = new();
    private int started;
    private int running;
    private long runningBytes;
    private bool disposed;

    /// <summary>A shard that asks for all the memory, or more, runs alone.</summary>
    public void Enqueue(long bytes, Action run)
    {
        lock (queue)
        {
            queue.Enqueue(new Item(Math.Clamp(bytes, 1, memoryBytes), run));
            if (started < Math.Min(count, running + queue.Count))
            {
                new Thread(Serve, StackBytes) { IsBackground = true, Name = $"shards {started++}" }.UnsafeStart();
            }

            Monitor.PulseAll(queue);
        }
    }

    public void Dispose()
    {
        lock (queue)
        {
            disposed = true;
            Monitor.PulseAll(queue);
        }
    }

    private void Serve()
    {
        while (RunNext())
        {
        }
    }

    private bool RunNext()
    {
        Item item;
        lock (queue)
        {
            while (queue.Count == 0 || runningBytes + queue.Peek().Bytes > memoryBytes)
            {
                if (disposed)
                {
                    return false;
                }

                if (!Monitor.Wait(queue, IdleLife) && queue.Count == 0)
                {
                    started--;
                    return false;
                }
            }

            item = queue.Dequeue();
            running++;
            runningBytes += item.Bytes;
        }

        item.Run();
        lock (queue)
        {
            running--;
            runningBytes -= item.Bytes;
            Monitor.PulseAll(queue);
        }

        return true;
    }

    private sealed record Item(long Bytes, Action Run);
}
