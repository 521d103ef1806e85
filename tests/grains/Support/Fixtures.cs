using System.Diagnostics;

namespace Sidelobe.Grains.Tests;

/// <summary>A PostgreSQL server for one class of tests, started when the first asks for it.</summary>
public sealed class Postgres : IAsyncLifetime
{
    private Task<PostgresServer>? server;

    public static void Require() => Installed.Require("PostgreSQL's initdb", PostgresServer.Programs is not null);

    public async Task<string> NewDatabaseAsync() => await (await ServerAsync()).NewDatabaseAsync();

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (server is not null)
        {
            await (await server).DisposeAsync();
        }
    }

    internal Task<PostgresServer> ServerAsync()
    {
        Require();
        return server ??= PostgresServer.CreateAsync();
    }
}

/// <summary>Clients on fake work, and what every finished fake job must satisfy.</summary>
internal static class Clients
{
    public static SidelobeClient Embed(string store, int threads = 2) =>
        SidelobeClient.Embed(new() { Store = store, Threads = threads }, Fake.Mathematics());

    public static async Task<SidelobeClient> ConnectAsync(string gateways, string? tls = null) => new(
        await ClusterLink.ConnectAsync(new() { Gateways = gateways, Tls = tls, Patience = Child.Deadline }, default),
        Fake.Mathematics());

    /// <summary>Runs <see cref="Program"/>.</summary>
    public static Child Start(params string[] arguments) =>
        new("dotnet", [typeof(Program).Assembly.Location, .. arguments]);

    /// <summary>Runs the real command.</summary>
    public static Child Command(params string[] arguments) =>
        new("dotnet", [Path.Combine(AppContext.BaseDirectory, "sidelobe.dll"), .. arguments]);

    public static async Task<JobInfo> UntilAsync(this SidelobeClient client, string job, Func<JobInfo, bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(100))
        {
            var info = await client.GetJobAsync(job);
            if (condition(info))
            {
                return info;
            }

            // The message is made only on failure, since a job with a damaged request has no JSON.
            if (info.HasEnded || clock.Elapsed > Child.Deadline)
            {
                Assert.Fail($"The job never got there: {info.ToJson()}");
            }
        }
    }

    public static long Shards(this JobInfo job) => job.Silos.Sum(silo => silo.Shards);

    /// <summary>Waits until the job, still unfinished, has done some more shards.</summary>
    public static async Task AdvanceAsync(this SidelobeClient client, string job, int shards = 6)
    {
        var before = (await client.GetJobAsync(job)).Shards();
        Assert.False((await client.UntilAsync(job, info => info.Shards() >= before + shards)).HasEnded);
    }

    /// <summary>The job ends with the records of an undisturbed run, none missing and none twice.</summary>
    public static async Task<JobInfo> AssertUndisturbedAsync(this SidelobeClient client, string job, Fake fake)
    {
        using var deadline = new CancellationTokenSource(Child.Deadline);
        Assert.Equal(
            fake.Expected(), await client.FollowAsync(job, deadline.Token).Select(Fake.Describe).ToListAsync());
        var info = await client.GetJobAsync(job);
        var listed = client.QueryAsync(new() { Subject = info.Request.Subject.Name, Sort = "n" });
        Assert.Equal(fake.Expected(), await listed.Select(Fake.Describe).ToListAsync());
        Assert.Equal(JobState.Done, info.State);
        Assert.Equal(fake.Instances, info.Counts.Holds + info.Counts.Refuted + info.Counts.Undecided);
        Assert.Equal((fake.Instances, 0), (info.Counts.Instances, info.Counts.Early));
        return info;
    }
}
