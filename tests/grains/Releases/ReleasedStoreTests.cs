using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Sidelobe.Grains.Tests;

/// <summary>
/// Stores that release 0.1.1 wrote, by <c>tests/releases/write-stores.sh</c>, on the real mathematics.
/// </summary>
public sealed class ReleasedStoreTests(Postgres postgres) : IClassFixture<Postgres>
{
    private const string Listed = "SELECT body FROM bodies JOIN records ON number = record WHERE listed = 1";

    [Theory]
    [InlineData("store.db")]
    [InlineData("new.db")]
    public async Task ASqliteStoreOpensWholeAndIsImportedWhole(string target)
    {
        using var scratch = new Scratch();
        File.Copy(Scratch.Source("tests/releases/0.1.1/store.db"), scratch["store.db"]);
        var bodies = await BodiesAsync(new SqliteConnection($"Data Source={scratch["store.db"]};Pooling=False"));

        await using var client = await SidelobeClient.EmbedAsync(new() { Store = scratch[target] });
        await (target == "new.db" ? client.ImportAsync(scratch["store.db"]) : Task.CompletedTask);
        await AssertWholeAsync(client, bodies);
    }

    [SkippableFact]
    public async Task APostgresStoreOpensWhole()
    {
        var store = new Uri(await postgres.NewDatabaseAsync());
        var settings = $"Host={store.Host};Port={store.Port};Database={store.Segments[1]};Username=sidelobe;"
            + $"Password={PostgresServer.Password};Search Path=sidelobe;Pooling=false";
        await using (var source = NpgsqlDataSource.Create(settings))
        {
            var dump = await File.ReadAllTextAsync(Scratch.Source("tests/releases/0.1.1/postgres.sql"));
            await source.CreateCommand(dump).ExecuteNonQueryAsync();
        }

        var bodies = await BodiesAsync(new NpgsqlConnection(settings));
        var port = Child.FreePorts(2);
        using var silo = Clients.Command(
            "silo", "--store", store.OriginalString, "--port", $"{port}", "--gateway-port", $"{port + 1}");
        await silo.LineAsync(" ready");
        await using var client = await SidelobeClient.ConnectAsync(
            new() { Gateways = $"127.0.0.1:{port + 1}", Patience = Child.Deadline });
        await AssertWholeAsync(client, bodies);
    }

    private static async Task<List<string>> BodiesAsync(DbConnection connection)
    {
        await using (connection)
        {
            await connection.OpenAsync();
            return await connection.QueryAsync(Sql.Raw(Listed), row => row.GetString(0));
        }
    }

    private static string Body(Record record)
    {
        (record.Job, record.Cached) = ("", false);
        return RecordJson.Write(record);
    }

    private static async Task AssertWholeAsync(SidelobeClient client, List<string> bodies)
    {
        Assert.InRange(bodies.Count, 20, 30);
        Assert.Subset((await client.QueryAsync(new()).Select(Body).ToListAsync()).ToHashSet(), bodies.ToHashSet());

        var jobs = await client.ListJobsAsync().ToListAsync();
        Assert.Equal(7, jobs.Count);
        await client.ResumeAsync(jobs[0].Id);
        var resumed = await client.FollowAsync(jobs[0].Id).ToListAsync();
        Assert.Equal(
            [(127, true), (511, true), (1023, false)], resumed.Select(record => (record.Length, record.Cached)));
        Assert.Equal(("holds", "proof"), (resumed[2].Verdict, resumed[2].Evidence));

        foreach (var job in jobs.Skip(1))
        {
            var before = await client.FollowAsync(job.Id).ToListAsync();
            var again = await client.FollowAsync((await client.SubmitAsync(job.Request)).Id).ToListAsync();
            Assert.All(again, record => Assert.True(record.Cached, record.Claim));
            Assert.Equal(before.Select(record => record.Id), again.Select(record => record.Id));
        }

        foreach (var record in bodies.Select(RecordJson.Parse))
        {
            var inputs = new List<Input>();
            foreach (var hash in record.Recipe?.InputHashes() ?? [])
            {
                inputs.Add((await client.GetInputAsync(hash))!);
            }

            var check = RecordCheck.Check(record, inputs);
            Assert.True(check.Agrees, $"{record.Subject} {record.Claim}: {check.Detail}");
        }
    }
}
