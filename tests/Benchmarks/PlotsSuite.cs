using System.Diagnostics;
using System.Text.Json.Nodes;
using Sidelobe.Client;
using Sidelobe.Core;
using Sidelobe.Core.Sequences;
using Sidelobe.Plots;
using Sidelobe.Web;

namespace Sidelobe.Benchmarks;

/// <summary>
/// Pictures of length 10^6, and the page on a million records. <c>plots pictures</c> and <c>plots page [STORE]</c> run
/// one half; a named store is kept, so that it is filled only once.
/// </summary>
internal sealed class PlotsSuite : ISuite
{
    private const int Records = 1_000_000;

    public string Name => "plots";

    public async Task RunAsync(string[] arguments)
    {
        var folder = Directory.CreateTempSubdirectory("sidelobe-plots-");
        try
        {
            if (arguments is not ["page", ..])
            {
                Pictures(Path.Combine(folder.FullName, "picture.png"));
            }

            if (arguments is not ["pictures", ..])
            {
                await PageAsync(arguments is [_, var store] ? store : Path.Combine(folder.FullName, "store.db"));
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Pictures(string path)
    {
        var random = new Random(1);
        int[] Row() => random.GetItems<int>([0, 1], 1_000_000);
        var input = SequenceData.FromExponents(2, [Row(), Row()]).ToInput();
        var file = new Subject("random") { Kind = SubjectKind.File, Content = input.Hash };
        foreach (var subject in new[] { file, new("zadoff-chu", "N=1000003", "u=1"), new("laz-c", "p=1009") })
        {
            (string Label, PlotOptions Options, Wrap Wrap)[] pictures =
            [
                ("correlation", new(PlotKind.Correlation), Wrap.Periodic),
                ("correlation --aperiodic", new(PlotKind.Correlation), Wrap.Aperiodic),
                ("ambiguity", new(PlotKind.Ambiguity), Wrap.Periodic),
                ("ambiguity --window 100", new(PlotKind.Ambiguity) { Window = "100" }, Wrap.Periodic),
                ("spectrum", new(PlotKind.Spectrum), Wrap.Periodic),
                ("pairs", new(PlotKind.Pairs), Wrap.Periodic),
            ];
            foreach (var (label, options, wrap) in subject.Name == "laz-c" ? pictures[..^1] : pictures)
            {
                var watch = Stopwatch.StartNew();
                Plotter.Save(new Request(subject) { Wrap = wrap }, [input], options, path, CancellationToken.None);
                var seconds = watch.Elapsed.TotalSeconds;
                Console.WriteLine($"{subject.Name,-12}{label,-26}{seconds,6:F2} s (target: under 10 s)");
            }
        }
    }

    private static async Task PageAsync(string store)
    {
        await using var client = await SidelobeClient.EmbedAsync(new() { Store = store });
        var sweep = new Subject("zadoff-chu", "N=5", "u=1..4", $"q=1..{Records / 4}");
        var job = await client.ListJobsAsync().FirstOrDefaultAsync(found => found.Counts.Holds == Records)
            ?? await client.WaitAsync((await client.SubmitAsync(new(sweep) { Claims = ["perfect"] })).Id);
        if (job.Counts.Holds != Records)
        {
            throw new InvalidOperationException($"Expected {Records} records that hold, got {job.Counts.Holds}.");
        }

        using var stop = new CancellationTokenSource();
        var open = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        var serving = ResultsServer.RunAsync(client, "http://127.0.0.1:0", [], open.SetResult, stop.Token);
        await await Task.WhenAny(serving, open.Task);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.BaseAddress = new(await open.Task);
        var first = JsonNode.Parse(await http.GetStringAsync("/api/results"))!;
        var record = $"/results/{first["records"]![0]!["id"]}";
        string[] paths =
        [
            "/", "/results", (string)first["next"]!, "/results?subject=zadoff-chu", $"/results?job={job.Id}",
            "/results?verdict=refuted", "/results?sort=-ratio", "/results?sort=-q", "/results?where=q>249990",
            record, $"{record}/plot.png", "/export?limit=50000",
        ];
        foreach (var path in paths)
        {
            var times = new List<double>();
            for (var run = 0; run < 3; run++)
            {
                var watch = Stopwatch.StartNew();
                await http.GetByteArrayAsync(path);
                times.Add(watch.Elapsed.TotalMilliseconds);
            }

            Console.WriteLine($"{path,-56}{times.Order().ElementAt(1),8:F0} ms (median of 3, on {Records} records)");
        }

        await stop.CancelAsync();
        await serving;
    }
}
