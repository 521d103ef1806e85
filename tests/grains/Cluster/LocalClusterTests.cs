using System.Net;
using System.Text;

namespace Sidelobe.Grains.Tests;

/// <summary>The real command on the real mathematics, in the cluster that the deployment script starts.</summary>
public sealed class LocalClusterTests
{
    [SkippableFact]
    public async Task TheScriptsClusterGivesTheEmbeddedSilosRecordsAndExportsMetrics()
    {
        Postgres.Require();
        using var scratch = new Scratch();
        await Child.RunAsync("chmod", ["711", scratch[""]]);
        using var collector = new HttpListener { Prefixes = { $"http://127.0.0.1:{Child.FreePorts()}/" } };
        collector.Start();
        var metrics = CollectAsync(collector, "sidelobe.shard.time");

        var command = Path.Combine(AppContext.BaseDirectory, "sidelobe.dll");
        using var script = new Child(
            "bash",
            [Scratch.Source("deploy/local-cluster.sh"), "--folder", scratch[""], "--port", $"{Child.FreePorts(5)}"],
            ("SIDELOBE", command),
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Prefixes.Single()),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("OTEL_METRIC_EXPORT_INTERVAL", "2000"));
        try
        {
            var gateways = (await script.LineAsync("SIDELOBE_CLUSTER=")).Split('=')[1];
            await using var cluster = await SidelobeClient.ConnectAsync(
                new() { Gateways = gateways, Patience = Child.Deadline });
            await using var embedded = await SidelobeClient.EmbedAsync(new() { Store = scratch["store.db"] });
            var cubic = new Input(File.ReadAllBytes(Scratch.Source("examples/cubic.toml")));
            Request[] requests =
            [
                new(new Subject("laz-c", "p=3..41")),
                new(new Subject("zadoff-chu", "N=63", "u=25")) { Analyze = true },
                new(new Subject("cubic.toml", "p=5..13") { Kind = SubjectKind.Definition, Content = cubic.Hash }),
            ];
            foreach (var request in requests)
            {
                var expected = await RecordsAsync(embedded, request, cubic);
                Assert.NotEmpty(expected);
                Assert.Equal(expected, await RecordsAsync(cluster, request, cubic));
            }

            await metrics.WaitAsync(Child.Deadline);
        }
        finally
        {
            await script.SignalAsync("TERM");
            Assert.Equal(0, await script.ExitAsync());
        }

        Assert.False(File.Exists(scratch["postgres/data/postmaster.pid"]));
    }

    private static async Task<List<string>> RecordsAsync(SidelobeClient client, Request request, Input input)
    {
        var records = await client.FollowAsync((await client.SubmitAsync(request, [input])).Id).ToListAsync();
        records.ForEach(record => (record.Job, record.Seconds) = ("", 0));
        return records.ConvertAll(RecordJson.Write);
    }

    /// <summary>Plays OpenTelemetry's collector until an export names the metric.</summary>
    private static async Task CollectAsync(HttpListener collector, string metric)
    {
        for (var export = ""; !export.Contains(metric);)
        {
            var call = await collector.GetContextAsync();
            export = await new StreamReader(call.Request.InputStream, Encoding.Latin1).ReadToEndAsync();
            call.Response.Close();
        }

        collector.Stop();
    }
}
