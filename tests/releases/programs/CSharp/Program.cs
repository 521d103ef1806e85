using Sidelobe.Client;
using Sidelobe.Contracts;
using Sidelobe.Core;

Console.WriteLine(new FiniteField(11).GaussSum(j: 5, a: 1));
Console.WriteLine((1 - CyclotomicInteger.Root(2000, 1)).Power(6).Magnitude);

var pair = SequenceData.FromExponents(2, [[0, 0, 0, 1], [0, 0, 1, 0]]);
Show(Verifier.Verify(pair, "complementary"));
Array.ForEach(Verifier.Analyze(pair), Show);

var folder = Directory.CreateTempSubdirectory();
await using (var client = await SidelobeClient.EmbedAsync(new() { Store = Path.Combine(folder.FullName, "store.db") }))
{
    var request = new Request(new Subject("laz-c", "p=3..5")) { Quick = false, Analyze = false };
    var job = await client.SubmitAsync(request);
    await foreach (var record in client.FollowAsync(job.Id))
    {
        Show(record);
        Console.WriteLine($"{RecordCommand.Line(record)}: {RecordCheck.Check(record, []).Agrees}");
    }

    RecordPage page = await client.QueryPageAsync(new RecordQuery { Verdict = "refuted" }, 10);
    Console.WriteLine($"{(await client.WaitAsync(job.Id)).Counts} {page.Records.Count} {request.ToJson()}");

    var (records, next) = new RecordPage(page.Records, "a") with { Records = [], Next = "b" };
    IEquatable<RecordPage> copy = new RecordPage(Records: page.Records, Next: page.Next);
    Console.WriteLine($"{records.Count} {next} {copy.Equals(page)} {page.Next is null}");
}

IAsyncDisposable disposable = await SidelobeClient.EmbedAsync(new() { Store = Path.Combine(folder.FullName, "b.db") });
await disposable.DisposeAsync();

Console.WriteLine(new ConnectOptions { Gateways = "127.0.0.1:30000" }.Gateways);
var options = new ConnectOptions { Gateways = "127.0.0.1:30000", Patience = TimeSpan.FromSeconds(3), Tls = "keys" };
Func<ConnectOptions, CancellationToken, Task<SidelobeClient>> connect = SidelobeClient.ConnectAsync;
Console.WriteLine($"{options.Patience} {options.Tls} {connect.Method.Name}");
folder.Delete(recursive: true);

static void Show(Record record) =>
    Console.WriteLine($"{record.Id} {record.Claim} {record.Verdict} {record.Peak} {record.Witness?.Delay}");
