using System.Net;
using System.Text;
using Sidelobe.Web;

namespace Sidelobe.Grains.Tests;

/// <summary>The real command on the real mathematics, in the cluster that the deployment script starts.</summary>
public sealed class LocalClusterTests
{
    [SkippableFact]
    public async Task TheScriptsClusterGivesTheEmbeddedSilosRecordsServesThePageAndExportsMetrics()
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
            ("OTEL_SERVICE_NAME", "lab-seven"),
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

            await AssertPageAsync(cluster, embedded);
            Assert.Matches("(?s)service.name.{4}lab-seven", await metrics.WaitAsync(Child.Deadline));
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

    private static async Task AssertPageAsync(SidelobeClient cluster, SidelobeClient embedded)
    {
        // The picture of a definition's record needs its input from the cluster.
        var record = await cluster.QueryAsync(new() { Subject = "cubic.toml" }).FirstAsync();
        string[] routes =
        [
            "/export?subject=laz-c&sort=-p&format=latex&columns=p,claim,verdict,peak",
            $"/results/{record.Id}/plot.svg",
            "/results?verdict=refuted",
            $"/results/{record.Id}",
            "/api/jobs",
        ];
        var pages = await FetchAsync(cluster, routes);
        Assert.Equal(await FetchAsync(embedded, routes[..1]), pages[..1]);
        Assert.Contains("3 & distinct & refuted", pages[0]);
        Assert.Contains("Magnitude", pages[1]);
        Assert.Contains("distinct", pages[2]);
        Assert.Contains(record.Input, pages[3]);
        Assert.Contains(record.Job, pages[4]);
    }

    private static async Task<string[]> FetchAsync(SidelobeClient client, string[] routes)
    {
        using var stop = new CancellationTokenSource();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { Timeout = Child.Deadline };
        var open = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        var serving = ResultsServer.RunAsync(client, "http://127.0.0.1:0", [], open.SetResult, stop.Token);
        try
        {
            await await Task.WhenAny(serving, open.Task);
            http.BaseAddress = new Uri(await open.Task);
            return await Task.WhenAll(routes.Select(route => http.GetStringAsync(route)));
        }
        finally
        {
            await stop.CancelAsync();
            await serving;
        }
    }

    /// <summary>Plays OpenTelemetry's collector until an export names the metric, and returns that one.</summary>
    private static async Task<string> CollectAsync(HttpListener collector, string metric)
    {
        var export = "";
        while (!export.Contains(metric))
        {
            var call = await collector.GetContextAsync();
            export = await new StreamReader(call.Request.InputStream, Encoding.Latin1).ReadToEndAsync();
            call.Response.Close();
        }

        collector.Stop();
        return export;
    }
}
