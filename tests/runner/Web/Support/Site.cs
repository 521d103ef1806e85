using Sidelobe.Client;
using Sidelobe.Core;

namespace Sidelobe.Web.Tests.Support;

/// <summary>The page on a free port, over a store with a sweep, a refutation and an awkward file name.</summary>
public sealed class Site : IAsyncLifetime, IDisposable
{
    public const string AwkwardName = "<img src=x onerror=alert(1)>\"&.txt";

    private readonly Scratch folder = new();
    private readonly CancellationTokenSource stop = new();
    private Task serving = Task.CompletedTask;

    public SidelobeClient Client { get; private set; } = null!;

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public string Url { get; private set; } = "";

    public async Task InitializeAsync()
    {
        var store = folder["store.db"];
        Client = await SidelobeClient.EmbedAsync(new() { Store = store, Threads = 1 });
        var barker = SequenceData.FromIntegers([[1, 1, 1, -1, -1, 1, -1]]).ToInput();
        var file = new Subject(AwkwardName) { Kind = SubjectKind.File, Content = barker.Hash };
        await RunAsync(new(new Subject("laz-c", "p=3..13")));
        await RunAsync(new(new Subject("zaz-b", "N=5", "K=4", "P=1")));
        await RunAsync(new(file) { Claims = ["perfect"] }, barker);
        var pair = SequenceData.FromIntegers([[1, 1, 1, -1], [1, 1, 1, 1]]).ToInput();
        var kept = new Subject("/home/you/pair.txt") { Kind = SubjectKind.File, Content = pair.Hash };
        await RunAsync(new(kept) { Claims = ["perfect"], Take = "0" }, pair);
        await RunAsync(new(new Subject("zcz-block", "p=3", "m=[3,3]")) { Quick = true });
        await RunAsync(new(file) { Analyze = true, Wrap = Core.Sequences.Wrap.Aperiodic }, barker);

        var open = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        serving = ResultsServer.RunAsync(Client, "http://127.0.0.1:0", ["lab.example"], open.SetResult, stop.Token);
        await await Task.WhenAny(serving, open.Task);
        Url = await open.Task;
        Http.BaseAddress = new Uri(Url);
    }

    public async Task RunAsync(Request request, params Input[] inputs) =>
        await Client.WaitAsync((await Client.SubmitAsync(request, inputs)).Id);

    public async Task DisposeAsync()
    {
        await stop.CancelAsync();
        await serving;
        await Client.DisposeAsync();
        folder.Dispose();
    }

    public void Dispose()
    {
        Http.Dispose();
        stop.Dispose();
    }
}
