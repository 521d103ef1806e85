using System.Diagnostics;
using Sidelobe.Client;
using Sidelobe.Contracts;
using Sidelobe.Core;
using Sidelobe.Grains.Tests;
using Sidelobe.Silo;

namespace Sidelobe.Benchmarks;

/// <summary>
/// How many leases a second one job's grain lends and takes back, over TCP and with every commit on disk. The callers
/// stand for silos whose shards take no time, and keep as many leases out as a thousand cores would.
/// </summary>
internal static class LeaseRate
{
    private const int Silos = 64;
    private const int Threads = 16;

    public static async Task MeasureAsync(string store)
    {
        using var stop = new CancellationTokenSource();
        var port = Child.FreePorts(2);
        var ready = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var mathematics = Fake.Mathematics();
        var options = new SiloOptions { Store = store, Port = port, GatewayPort = port + 1, Threads = 1 };
        var silo = ClusterSilo.RunAsync(options, mathematics, _ => ready.SetResult(), stop.Token);
        await await Task.WhenAny(ready.Task, silo);

        var link = await ClusterLink.ConnectAsync(new() { Gateways = $"127.0.0.1:{port + 1}" }, default);
        await using (var client = new SidelobeClient(link, mathematics))
        {
            var job = await client.SubmitAsync(new Fake(1_000_000_000, Batch: 1, SleepMs: 60_000).Request());
            var grain = link.Grains.GetGrain<IJobGrain>(job.Id);
            foreach (var batch in new[] { 1, 1, Threads })
            {
                var before = (await client.GetJobAsync(job.Id)).Silos.Sum(share => share.Shards);
                var clock = Stopwatch.StartNew();
                await Task.WhenAll(Enumerable.Range(0, Silos).Select(index => CallAsync(grain, index, batch, clock)));
                var seconds = clock.Elapsed.TotalSeconds;
                var shards = (await client.GetJobAsync(job.Id)).Silos.Sum(share => share.Shards) - before;
                var note = before == 0 ? "warming up" : "target 1,000";
                Console.WriteLine(
                    $"{Silos * Threads} leases out, {batch} to a message: {shards / seconds:N0} a second ({note})");
            }

            await client.CancelAsync(job.Id);
        }

        await stop.CancelAsync();
        await silo;
    }

    private static async Task CallAsync(IJobGrain grain, int index, int batch, Stopwatch clock)
    {
        var held = new List<Lease>();
        while (clock.Elapsed < TimeSpan.FromSeconds(4))
        {
            Report[] reports = [.. held.Take(batch)
                .Select(lease => new Report { Key = lease.Key, Attempt = lease.Attempt, Seconds = 1 })];
            held.RemoveRange(0, reports.Length);
            var grant = await grain.Exchange(new Exchange
            {
                Worker = $"127.0.0.1:{index + 1}@1",
                MemoryBytes = long.MaxValue,
                Reports = reports,
                Held = [.. held.Select(lease => lease.Key)],
                Wanted = Threads - held.Count,
            });
            held.AddRange(grant.Leases);
        }
    }
}
