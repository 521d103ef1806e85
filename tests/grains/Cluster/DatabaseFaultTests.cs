namespace Sidelobe.Grains.Tests;

public sealed class DatabaseFaultTests(Postgres postgres) : IClassFixture<Postgres>
{
    [SkippableFact]
    public async Task ADamagedInputFailsItsJobWithOneMessageAndSubmittingItAgainRepairsIt()
    {
        var store = await postgres.NewDatabaseAsync();
        await using var database = new PostgresDatabase(store);
        var (fake, file) = (new Fake(6), new Input([1, 2, 3]));
        using var cluster = new TestCluster(store);
        await using var client = await TestCluster.ConnectAsync(await cluster.StartAsync());
        using var deadline = new CancellationTokenSource(Child.Deadline);
        string[] damages = ["UPDATE chunks SET bytes = 'abc'", "DELETE FROM inputs; DELETE FROM chunks"];
        await client.AssertUndisturbedAsync((await client.SubmitAsync(fake.Request(file), [file])).Id, fake);
        foreach (var damage in damages)
        {
            // The job goes straight to the database, as if its silo had died before the damage.
            await database.UpdateAsync(connection => connection.ExecuteAsync(Sql.Raw(damage)));
            var job = await new JobStore(database).CreateAsync(new StoredJob
            {
                Id = Guid.NewGuid().ToString("N"),
                RequestJson = fake.Request(file).ToJson(),
                Mathematics = "fake",
                Ledger = Ledger.Start(StageSpec.Of(new FakeWork(fake, new Subject("fake")).Root)).ToJson(),
            });
            var failed = await client.WaitAsync(job.Id, deadline.Token);
            Assert.Equal((JobState.Failed, new JobCounts()), (failed.State, failed.Counts));
            Assert.StartsWith("the store's copy of 'fake' is damaged or missing", failed.Error);

            Assert.Equal(job.Id, (await client.SubmitAsync(fake.Request(file), [file])).Id);
            await client.AssertUndisturbedAsync(job.Id, fake);
            Assert.Equal(file.Bytes, (await client.GetInputAsync(file.Hash))!.Bytes);
        }

        cluster.AssertBriefLogs();
    }

    [SkippableFact]
    public async Task ADamagedRequestFailsItsOwnJobAndTheSiloGoesOn()
    {
        var store = await postgres.NewDatabaseAsync();
        var fake = new Fake(6);
        await using var database = new PostgresDatabase(store);
        var job = await new JobStore(database).CreateAsync(new StoredJob
        {
            Id = Guid.NewGuid().ToString("N"),
            RequestJson = fake.Request(name: "damaged").ToJson(),
            Mathematics = "fake",
            Ledger = Ledger.Start(StageSpec.Of(new FakeWork(fake, new Subject("fake")).Root)).ToJson(),
        });
        await database.UpdateAsync(connection => connection.ExecuteAsync($"UPDATE jobs SET request = 'xxxx'"));

        using var cluster = new TestCluster(store);
        await using var client = await TestCluster.ConnectAsync(await cluster.StartAsync());
        var failed = await client.UntilAsync(job.Id, info => info.HasEnded);
        Assert.Equal(JobState.Failed, failed.State);
        Assert.Equal($"the store is damaged: the request of job {job.Id} cannot be read", failed.Error);
        await client.AssertUndisturbedAsync((await client.SubmitAsync(fake.Request())).Id, fake);
        cluster.AssertBriefLogs();
    }

    [SkippableFact]
    public async Task AFrozenDatabaseGivesCommandsOneMessageAndExit3AndThenTheClusterGoesOn()
    {
        var store = await postgres.NewDatabaseAsync();
        using var cluster = new TestCluster(store);
        var silo = await cluster.StartAsync();
        await using var client = await TestCluster.ConnectAsync(silo);
        var port = Child.FreePorts(2);
        await (await postgres.ServerAsync()).WhileFrozenAsync(async () =>
        {
            using var jobs = Clients.Command("jobs", "--cluster", silo.Gateway);
            using var joiner =
                Clients.Command("silo", "--store", store, "--port", $"{port}", "--gateway-port", $"{port + 1}");
            foreach (var command in new[] { jobs, joiner })
            {
                Assert.Equal(3, await command.ExitAsync());
                Assert.Matches(@"\Aerror: the (cluster|database) [^\n]*\z", command.Output);
            }
        });

        await client.AssertUndisturbedAsync((await client.SubmitAsync(new Fake(6).Request())).Id, new Fake(6));
    }
}
