namespace Sidelobe.Grains.Tests;

/// <summary>Silos on fake work, each a process, on one database.</summary>
internal sealed class TestCluster(string store) : IDisposable
{
    private readonly List<TestSilo> silos = [];

    /// <summary>Starts a silo, on new ports or on those of one that has died.</summary>
    public async Task<TestSilo> StartAsync(TestSilo? replaced = null, string version = "fake")
    {
        var port = replaced?.Port ?? Child.FreePorts(2);
        var silo = new TestSilo(Clients.Start("silo", store, $"{port}", $"{port + 1}", version), port);
        silos.Add(silo);
        await silo.Process.LineAsync(" ready");
        return silo;
    }

    public static Task<SidelobeClient> ConnectAsync(params TestSilo[] silos) =>
        Clients.ConnectAsync(string.Join(',', silos.Select(silo => silo.Gateway)));

    /// <summary>The silo that holds the job's grain.</summary>
    public TestSilo Owner(string job) =>
        silos.Last(silo => silo.Process.Output.Contains($"Job {job} is now served here"));

    /// <summary>Whatever befell the cluster, each silo told of it in a few lines of its own.</summary>
    public void AssertBriefLogs() => Assert.All(silos.Select(silo => silo.Process.Output), log =>
        Assert.True(log.Split('\n').Length < 40 && !log.Contains("Orleans.") && !log.Contains("   at "), log));

    public void Dispose() => silos.ForEach(silo => silo.Process.Dispose());
}

internal sealed record TestSilo(Child Process, int Port)
{
    public string Gateway => $"127.0.0.1:{Port + 1}";

    public long Shards(JobInfo job) =>
        job.Silos.SingleOrDefault(share => share.Silo == $"127.0.0.1:{Port}")?.Shards ?? 0;
}
