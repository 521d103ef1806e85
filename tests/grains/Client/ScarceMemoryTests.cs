namespace Sidelobe.Grains.Tests;

public sealed class ScarceMemoryTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Fake fake = new(12, SleepMs: 20);
    private int running;
    private int failures;

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task ShardsThatDoNotFitTogetherRunOneByOne()
    {
        await using var client = Embed(room: 1);

        await client.AssertUndisturbedAsync((await client.SubmitAsync(fake.Request())).Id, fake);

        Assert.NotEqual(0, failures);
    }

    [Fact]
    public async Task AShardThatDoesNotFitAloneFailsTheJobAndStoresNothing()
    {
        await using var client = Embed(room: 0);

        var job = await client.WaitAsync((await client.SubmitAsync(fake.Request())).Id);

        Assert.Equal(JobState.Failed, job.State);
        Assert.Contains("MiB of memory", job.Error);
        Assert.Empty(await client.QueryAsync(new()).ToListAsync());
    }

    private SidelobeClient Embed(int room)
    {
        var plain = Fake.Mathematics();
        return SidelobeClient.Embed(
            new() { Store = scratch["store.db"], Threads = 4 },
            plain with { Open = (request, content) => new Cramped(this, room, plain.Open(request, content)) });
    }

    /// <summary>Work with room for only so many shards at once.</summary>
    private sealed class Cramped(ScarceMemoryTests test, int room, IWork work) : IWork
    {
        public Stage Root => work.Root;

        public Outcome Run(
            string plan,
            long shard,
            Func<IReadOnlyList<string>, IReadOnlyDictionary<string, IReadOnlyList<Record>>> recall,
            CancellationToken cancel)
        {
            try
            {
                if (Interlocked.Increment(ref test.running) > room)
                {
                    Interlocked.Increment(ref test.failures);
                    throw new OutOfMemoryException();
                }

                // The first shard waits for company, so that the test does not depend on timing.
                SpinWait.SpinUntil(() => Volatile.Read(ref test.failures) > 0, Child.Deadline);
                return work.Run(plan, shard, recall, cancel);
            }
            finally
            {
                Interlocked.Decrement(ref test.running);
            }
        }

        public string Merge(string first, string second) => work.Merge(first, second);

        public Outcome Conclude(string plan, string finding, CancellationToken cancel) =>
            work.Conclude(plan, finding, cancel);

        public Outcome Abandon(string plan, long shard, string cause) => work.Abandon(plan, shard, cause);
    }
}
