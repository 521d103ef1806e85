using System.Diagnostics;
using Sidelobe.Client;
using Sidelobe.Contracts;
using Sidelobe.Core;
using Sidelobe.Grains.Tests;
using Sidelobe.Store;

namespace Sidelobe.Benchmarks;

/// <summary>Silos on a PostgreSQL of their own. Arguments pick among the parts.</summary>
internal sealed class ClusterSuite : ISuite
{
    public string Name => "cluster";

    public async Task RunAsync(string[] arguments)
    {
        await using var server = await PostgresServer.CreateAsync();
        (string Name, Func<string, Task> Run)[] parts =
        [
            ("instance", store => ScaleAsync(server, store, new("weil", "p=8009"), warmUp: new("weil", "p=5003"))),
            ("structure", store => ScaleAsync(server, store, new("laz-c", "p=2003"), warmUp: new("laz-c", "p=1511"))),
            ("sweep", store => ScaleAsync(server, store, Sweep("p=101..199"), warmUp: Sweep("p=101..151"))),
            ("search", store => ScaleAsync(server, store, Search("length=42"), warmUp: Search("length=38"))),
            ("kill", store => RecoverAsync(store, "KILL")),
            ("pause", store => RecoverAsync(store, "STOP")),
            ("leases", LeaseRate.MeasureAsync),
            ("sqlite", _ => QuerySqliteAsync()),
            ("postgres", store => QueryTimes.MeasureAsync(new PostgresDatabase(store))),
            ("moves", store => WithSiloAsync(store, StoreMoves.MeasureAsync)),
            ("idle", store => WithSiloAsync(store, IdleAsync)),
        ];
        foreach (var (name, run) in parts.Where(part => arguments.Length == 0 || arguments.Contains(part.Name)))
        {
            Console.WriteLine($"### {name}");
            await run(await server.NewDatabaseAsync());
        }
    }

    private static async Task QuerySqliteAsync()
    {
        var folder = Directory.CreateTempSubdirectory("sidelobe-");
        await QueryTimes.MeasureAsync(new SqliteDatabase(Path.Combine(folder.FullName, "store.db"), Child.Deadline));
        folder.Delete(recursive: true);
    }

    /// <summary>
    /// Two silos run first, and one of them then leaves. A silo spends some seconds of its first job on optimising its
    /// own code, which a lone silo would hide on the idle core, so a warm-up comes before both runs.
    /// </summary>
    private static async Task ScaleAsync(PostgresServer server, string store, Subject subject, Subject warmUp)
    {
        var port = Child.FreePorts(6);
        using var first = StartSilo(store, port);
        using var second = StartSilo(store, port + 2);
        await Task.WhenAll(first.LineAsync(" ready"), second.LineAsync(" ready"));
        await using var client = await SidelobeClient.ConnectAsync(new() { Gateways = $"127.0.0.1:{port + 1}" });
        await TimeAsync(client, warmUp);
        var two = await TimeAsync(client, subject);
        await second.SignalAsync("TERM");
        await second.ExitAsync();
        var one = await TimeAsync(client, subject);
        if (one.Job.Counts != two.Job.Counts || one.Job.Counts.Undecided > 0)
        {
            throw new InvalidOperationException($"The runs differ: {one.Job.Counts} and {two.Job.Counts}");
        }

        var (alone, together) = (one.Job.Silos.Sum(silo => silo.Seconds), two.Job.Silos.Sum(silo => silo.Seconds));
        Console.WriteLine($"{subject.Name} {string.Join(' ', subject.Arguments)}: {one.Job.Silos[0].Shards} shards");
        var gain = one.Seconds / two.Seconds;
        Console.WriteLine($"one silo {one.Seconds:0.00} s, two {two.Seconds:0.00} s: {gain:0.00} times (target 1.8)");
        Console.WriteLine($"time outside shards: {1 - (alone / one.Seconds):P1} on one silo, "
            + $"{1 - (together / two.Seconds / 2):P1} on two (target under 5%)");
        Console.WriteLine($"the shards themselves took {together / alone:0.00} times as long on two");

        // A control without coordination: what the machine gives when each core does the whole job by itself.
        using var stranger = StartSilo(await server.NewDatabaseAsync(), port + 4);
        await stranger.LineAsync(" ready");
        await using var other = await SidelobeClient.ConnectAsync(new() { Gateways = $"127.0.0.1:{port + 5}" });
        await TimeAsync(other, warmUp);
        var apart = (await Task.WhenAll(TimeAsync(client, subject), TimeAsync(other, subject))).Average(t => t.Seconds);
        Console.WriteLine($"two unconnected silos, a job each: {apart:0.00} s, {2 * one.Seconds / apart:0.00} times");
    }

    /// <summary>The time to the next commit, after the silo with the job's grain gets a signal.</summary>
    private static async Task RecoverAsync(string store, string signal)
    {
        var port = Child.FreePorts(4);
        using var first = StartSilo(store, port);
        using var second = StartSilo(store, port + 2);
        await Task.WhenAll(first.LineAsync(" ready"), second.LineAsync(" ready"));
        await using var client = await SidelobeClient.ConnectAsync(
            new() { Gateways = $"127.0.0.1:{port + 1},127.0.0.1:{port + 3}" });
        var job = await client.SubmitAsync(new Request(Sweep("p=101..400")));
        await client.WatchAsync(job.Id).FirstAsync(info => info.Silos.Count == 2);
        await (first.Output.Contains("is now served here") ? first : second).SignalAsync(signal);
        var clock = Stopwatch.StartNew();
        var signalled = DateTimeOffset.UtcNow;
        await client.WatchAsync(job.Id).FirstAsync(info => info.Updated > signalled);
        Console.WriteLine($"work goes on {clock.Elapsed.TotalSeconds:0.0} s after SIG{signal} (target 30)");
    }

    private static async Task WithSiloAsync(string store, Func<Child, string, Task> measure)
    {
        var port = Child.FreePorts(2);
        using var silo = StartSilo(store, port);
        await silo.LineAsync(" ready");
        await measure(silo, $"127.0.0.1:{port + 1}");
    }

    /// <summary>A silo's resident size around a job with one long sequence.</summary>
    private static async Task IdleAsync(Child silo, string gateway)
    {
        var before = silo.Memory().Now;
        await using var client = await SidelobeClient.ConnectAsync(new() { Gateways = gateway });
        var request = new Request(new Subject("legendre", "p=4000037")) { Claims = ["aperiodic-peak(L) <= 9000"] };
        await client.WaitAsync((await client.SubmitAsync(request)).Id);
        var peak = silo.Memory().Peak;
        await Task.Delay(TimeSpan.FromSeconds(35));
        Console.WriteLine($"resident: {before >> 20} MiB at the start, {peak >> 20} MiB in the job, "
            + $"{silo.Memory().Now >> 20} MiB 35 s after it");
    }

    private static Subject Sweep(string primes) => new("laz-c", primes, "alpha=all");

    private static Subject Search(string length) => new("search", length);

    private static Child StartSilo(string store, int port) => new(
        Tool.Command,
        ["silo", "--store", store, "--port", $"{port}", "--gateway-port", $"{port + 1}", "--threads", "1"]);

    /// <summary>From the job's being accepted to its end.</summary>
    private static async Task<(JobInfo Job, double Seconds)> TimeAsync(SidelobeClient client, Subject subject)
    {
        // Some of Weil's rows lack the symmetry of them all, and so are left to the transforms.
        var request = new Request(subject) { Fresh = true, Take = subject.Name == "weil" ? "0..2499" : null };
        if (subject.Name == "search")
        {
            (request.Kind, request.Minimize) = (RequestKind.Search, ["aperiodic-isl(L)"]);
        }

        var job = await client.SubmitAsync(request);
        var clock = Stopwatch.StartNew();
        return (await client.WaitAsync(job.Id), clock.Elapsed.TotalSeconds);
    }
}
