namespace Sidelobe.Grains.Tests;

// Real processes and a real database. Each class runs beside the others. A job here outlasts its faults because it is
// checked to be unfinished after each of them.

public sealed class KilledSiloTests(Postgres postgres) : IClassFixture<Postgres>
{
    [SkippableFact]
    public async Task KillingAWorkersSiloAndThenTheJobsSiloLosesNothing()
    {
        var fake = new Fake(200, SleepMs: 250);
        using var cluster = new TestCluster(await postgres.NewDatabaseAsync());
        var silos = await Task.WhenAll(cluster.StartAsync(), cluster.StartAsync());
        await using var client = await TestCluster.ConnectAsync(silos);
        var job = (await client.SubmitAsync(fake.Request())).Id;
        await client.UntilAsync(job, info => info.Silos.Count == 2);

        var owner = cluster.Owner(job);
        var worker = silos.Single(silo => silo != owner);
        worker.Process.Kill();
        await client.AdvanceAsync(job);

        worker = await cluster.StartAsync(replaced: worker);
        var before = worker.Shards(await client.GetJobAsync(job));
        await client.UntilAsync(job, info => worker.Shards(info) > before);
        owner.Process.Kill();
        await client.AdvanceAsync(job);

        await client.AssertUndisturbedAsync(job, fake);
        await worker.Process.LineAsync($"Silo 127.0.0.1:{owner.Port} stopped answering");
        await owner.Process.LineAsync($"Silo 127.0.0.1:{worker.Port} stopped answering");
        cluster.AssertBriefLogs();
    }
}

public sealed class KilledClusterTests(Postgres postgres) : IClassFixture<Postgres>
{
    [SkippableFact]
    public async Task AJobOutlivesItsClientAndAllSilosAndGoesOnOnNewPorts()
    {
        var fake = new Fake(60, SleepMs: 200);
        using var cluster = new TestCluster(await postgres.NewDatabaseAsync());
        var other = cluster.StartAsync(version: "other");
        var silos = await Task.WhenAll(cluster.StartAsync(), cluster.StartAsync());
        var newer = await other;
        await using var first = await TestCluster.ConnectAsync(silos);
        using var submitter = Clients.Start("connect", silos[0].Gateway, fake.Request().ToJson());
        var job = (await submitter.LineAsync("job "))[4..];
        submitter.Kill();
        await first.AdvanceAsync(job);
        Array.ForEach(silos, silo => silo.Process.Kill());

        var restarted = cluster.StartAsync();
        Assert.Contains("needs version fake", await newer.Process.LineAsync($"Taking no work from job {job}"));
        await using var stranger = await TestCluster.ConnectAsync(newer);
        Assert.Contains(
            "version fake", (await Assert.ThrowsAsync<BadInputException>(() => stranger.ResumeAsync(job))).Message);

        await using var client = await TestCluster.ConnectAsync(await restarted);
        Assert.Equal(0, newer.Shards(await client.AssertUndisturbedAsync(job, fake)));
        cluster.AssertBriefLogs();
    }
}

public sealed class PausedSiloTests(Postgres postgres) : IClassFixture<Postgres>
{
    [SkippableFact]
    public async Task TheJobsSiloPausedPastItsLeaseIsReplacedAndJoinsAgain()
    {
        var fake = new Fake(200, SleepMs: 250);
        using var cluster = new TestCluster(await postgres.NewDatabaseAsync());
        var silos = await Task.WhenAll(cluster.StartAsync(), cluster.StartAsync());
        await using var client = await TestCluster.ConnectAsync(silos);
        var job = (await client.SubmitAsync(fake.Request())).Id;
        await client.UntilAsync(job, info => info.Silos.Count == 2);

        var paused = cluster.Owner(job);

        // A client starts on its first gateway, so this one's watch goes through the silo that will hang.
        await using var watcher = await TestCluster.ConnectAsync([.. silos.OrderBy(silo => silo != paused)]);
        using var deadline = new CancellationTokenSource(Child.Deadline);
        await using var watch = watcher.WatchAsync(job, deadline.Token).GetAsyncEnumerator();
        Assert.True(await watch.MoveNextAsync());
        await paused.Process.SignalAsync("STOP");
        var (stopped, lease) = (DateTimeOffset.UtcNow, Task.Delay(TimeSpan.FromMilliseconds(Leasing.LeaseMs + 1000)));
        while (watch.Current.Updated <= stopped)
        {
            Assert.True(await watch.MoveNextAsync());
        }

        await Task.WhenAll(lease, client.AdvanceAsync(job));
        var before = paused.Shards(await client.GetJobAsync(job));
        await paused.Process.SignalAsync("CONT");
        await paused.Process.LineAsync("joins again");
        await client.UntilAsync(job, info => paused.Shards(info) > before + 4);

        await client.AssertUndisturbedAsync(job, fake);
        cluster.AssertBriefLogs();
    }
}

public sealed class RestartedDatabaseTests(Postgres postgres) : IClassFixture<Postgres>
{
    [SkippableFact]
    public async Task AJobSurvivesTheDatabaseCrashingAndSilosJoiningAndDraining()
    {
        var fake = new Fake(150, SleepMs: 200, Failing: 9);
        using var cluster = new TestCluster(await postgres.NewDatabaseAsync());
        var first = await cluster.StartAsync();
        await using var submitter = await TestCluster.ConnectAsync(first);
        var job = (await submitter.SubmitAsync(fake.Request())).Id;
        var joining = cluster.StartAsync();
        await submitter.UntilAsync(job, info => info.Silos.Count == 2);

        var server = await postgres.ServerAsync();
        await server.CrashAsync();
        await first.Process.LineAsync("Waiting for the store");
        await server.StartAsync();
        await submitter.AdvanceAsync(job);

        await using var client = await TestCluster.ConnectAsync(await joining);
        await first.Process.SignalAsync("TERM");
        Assert.Equal(0, await first.Process.ExitAsync());
        await client.AssertUndisturbedAsync(job, fake);
        Assert.DoesNotContain(PostgresServer.Password, first.Process.Output + (await joining).Process.Output);
        await (await joining).Process.LineAsync($"Silo 127.0.0.1:{first.Port} has left");
        cluster.AssertBriefLogs();
    }
}

public sealed class HungGatewayTests(Postgres postgres) : IClassFixture<Postgres>
{
    [SkippableFact]
    public async Task ClientsGoRoundASiloThatHangs()
    {
        using var cluster = new TestCluster(await postgres.NewDatabaseAsync());
        var silos = await Task.WhenAll(cluster.StartAsync(), cluster.StartAsync());
        await using var early = await TestCluster.ConnectAsync(silos);
        await early.QueryPageAsync(new(), 1);
        await silos[0].Process.SignalAsync("STOP");

        // Left to itself, a query would wait for two minutes.
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(100));
        var query = early.QueryPageAsync(new(), 1, cancel: deadline.Token);
        await using var late = await TestCluster.ConnectAsync(silos);
        Assert.Empty((await late.QueryPageAsync(new(), 1, cancel: deadline.Token)).Records);
        Assert.Empty((await query).Records);
    }
}
