using System.Buffers;

namespace Sidelobe.Grains.Tests;

public sealed class IdleMemoryTests
{
    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 1 << 30)]
    public void CollectionsFollowAJobOrAnyOtherWorkAndThenEnd(bool hasJobs, long workBytes)
    {
        var (memory, allocated) = (new IdleMemory(), 0L);
        bool Rest() => memory.IsDue(false, allocated += 1 << 20);

        Assert.False(Rest());
        Assert.False(memory.IsDue(hasJobs, allocated += workBytes));
        Assert.False(memory.IsDue(hasJobs, allocated += workBytes));
        Assert.All(Enumerable.Range(0, IdleMemory.Collections), _ => Assert.True(Rest()));
        Assert.False(Rest());
    }

    [Fact]
    public async Task TheSharedPoolLetsGoOfItsLargeBuffers()
    {
        var buffers = await Task.Run(() =>
        {
            var rented = Enumerable.Range(0, 3).Select(_ => ArrayPool<byte>.Shared.Rent(64 << 20)).ToList();
            rented.ForEach(buffer => ArrayPool<byte>.Shared.Return(buffer));
            IdleMemory.EmptyPool();
            return rented.ConvertAll(buffer => new WeakReference(buffer));
        });

        for (var tries = 0; buffers.Exists(buffer => buffer.IsAlive) && tries < 5; tries++)
        {
            await Task.Delay(100);
            GC.Collect();
        }

        Assert.DoesNotContain(buffers, buffer => buffer.IsAlive);
    }

    [Fact]
    public async Task AnIdleThreadLetsGoOfItsPooledBufferAndAnotherTakesTheNextShard()
    {
        using var threads = new ShardThreads(1, 1 << 30);
        var (thread, buffer) = await RunAsync();

        Assert.True(await Task.Factory.StartNew(() => thread.Join(Child.Deadline), TaskCreationOptions.LongRunning));
        for (var tries = 0; buffer.IsAlive && tries < 5; tries++)
        {
            GC.Collect();
            await Task.Delay(100);
        }

        Assert.False(buffer.IsAlive);
        Assert.NotSame(thread, (await RunAsync()).Thread);

        Task<(Thread Thread, WeakReference Buffer)> RunAsync()
        {
            var ran = new TaskCompletionSource<(Thread, WeakReference)>(
                TaskCreationOptions.RunContinuationsAsynchronously);
            threads.Enqueue(1, () =>
            {
                var rented = ArrayPool<ushort>.Shared.Rent(1 << 20);
                ArrayPool<ushort>.Shared.Return(rented);
                ran.SetResult((Thread.CurrentThread, new WeakReference(rented)));
            });
            return ran.Task.WaitAsync(Child.Deadline);
        }
    }
}
