using System.Data.Common;
using static Sidelobe.Grains.Tests.StoreHarness;

namespace Sidelobe.Grains.Tests;

/// <summary>A writer with a second of patience, while another holds a SQLite store's lock for longer.</summary>
public sealed class LockTests : IDisposable
{
    private const string Counting =
        "WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 1000) SELECT count(*) FROM n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("INSERT INTO chunks VALUES (hex(randomblob(8)), 0, zeroblob(100000))", "store.db")]
    [InlineData("INSERT INTO chunks VALUES (hex(randomblob(8)), 0, zeroblob(100000))", "link.db")]
    [InlineData(Counting, "store.db")]
    public async Task AWriterWaitsAsLongAsTheHolderMakesProgress(string step, string name)
    {
        File.CreateSymbolicLink(scratch["link.db"], "store.db");
        var job = await ContendAsync(name, async (connection, _) =>
        {
            // With so small a cache, each large row spills into the log at once.
            await connection.ExecuteAsync($"PRAGMA cache_size = 10");
            for (var steps = 0; steps < 150; steps++)
            {
                await connection.ExecuteAsync(Sql.Raw(step));
                Thread.Sleep(20);
            }
        });

        Assert.Equal(JobState.Done, job.State);
    }

    [Fact]
    public async Task AWriterGivesUpOnAHolderThatIsStuck()
    {
        var fault = await Assert.ThrowsAsync<UnavailableException>(
            () => ContendAsync("store.db", (_, waiting) => Task.WhenAny(waiting).WaitAsync(Child.Deadline)));

        Assert.Contains("is locked", fault.Message);
    }

    private async Task<StoredJob> ContendAsync(string name, Func<DbConnection, Task, Task> hold)
    {
        await using var holder = new StoreHarness(new SqliteDatabase(scratch["store.db"], Child.Deadline));
        await holder.RunAsync([Record(1)]);
        await using var waiter = new StoreHarness(new SqliteDatabase(scratch[name], TimeSpan.FromSeconds(1)));
        return await await holder.Database.TransactAsync(async connection =>
        {
            var waiting = waiter.RunAsync([Record(2)]);
            await hold(connection, waiting);
            return waiting;
        });
    }
}
