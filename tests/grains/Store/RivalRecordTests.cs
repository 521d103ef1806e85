using static Sidelobe.Grains.Tests.StoreHarness;

namespace Sidelobe.Grains.Tests;

/// <summary>Which of two equally strong records with one id a store lists and serves.</summary>
public sealed class RivalRecordTests(Postgres postgres) : IClassFixture<Postgres>, IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableTheory]
    [InlineData("so-far 7", "optimum 5", "optimum 5", "optimum 5", false)]
    [InlineData("so-far 7", "optimum 5", "optimum 5", "optimum 5", true)]
    [InlineData("so-far 5", "optimum 5", "optimum 5", "optimum 5", false)]
    [InlineData("optimum 5", "so-far 7", "optimum 5", "optimum 5", false)]
    [InlineData("so-far 7", "so-far 6", "so-far 6", null, false)]
    [InlineData("so-far 7", "found 7", "found 7", "found 7", false)]
    [InlineData("found 10", "found 9", "found 9", "found 9", false)]
    [InlineData("found 9", "found 10", "found 9", "found 9", false)]
    [InlineData("so-far 7", "count 4", "count 4", "count 4", false)]
    [InlineData("once 3", "twice 3", "twice 3", "twice 3", false)]
    public async Task AnImportListsTheBetterOfTwoHonestRecords(
        string own, string imported, string listed, string? served, bool onPostgres)
    {
        await using var store = await OpenAsync(onPostgres);

        var report = await MergeAsync(store, own, imported);

        Assert.Equal((1, 0), (report.Records, report.Contradicted));
        Assert.Equal((listed, served), (await ListedAsync(store), await ServedAsync(store)));
    }

    [Theory]
    [InlineData("optimum 5", "optimum 4", "holds, optimum 5", "holds, optimum 4")]
    [InlineData("optimum 5", "so-far 4", "holds, optimum 5", "holds, value 4")]
    [InlineData("found 4", "optimum 5", "holds, value 4", "holds, optimum 5")]
    [InlineData("count 4", "count 8", "holds, count 4", "holds, count 8")]
    [InlineData("once 3", "twice 4", "holds, peak 3", "holds, peak 4")]
    public async Task AnImportNamesRecordsThatCannotBothBeTrue(string own, string imported, string was, string came)
    {
        await using var store = await OpenAsync(onPostgres: false);

        var found = (await MergeAsync(store, own, imported)).Contradictions.Single();

        Assert.Equal((was, came), (found.Stored, found.Imported));
        Assert.Equal((own, own), (await ListedAsync(store), await ServedAsync(store)));
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task AnUnfinishedSearchDoesNotHideAFinishedOne(bool onPostgres)
    {
        await using var store = await OpenAsync(onPostgres);
        await AddAsync(store, "so-far 9");
        await AddAsync(store, "so-far 8");
        Assert.Equal("so-far 8", await ListedAsync(store));

        await AddAsync(store, "optimum 5");
        await AddAsync(store, "so-far 7");
        Assert.Equal("optimum 5", await ListedAsync(store));

        var again = await AddAsync(store, "optimum 5");
        await new StoreTools(store.Database).RunAsync(StoreAction.DeleteJob, [again.Id], "", default);
        Assert.Equal("optimum 5", await ListedAsync(store));
    }

    /// <summary>A job with one record, whose method repeats the words that describe it.</summary>
    private static async Task<StoredJob> AddAsync(StoreHarness store, string words)
    {
        var (kind, figure) = (words.Split(' ')[0], words.Split(' ')[1]);
        var record = Record(1);
        var number = int.Parse(figure, System.Globalization.CultureInfo.InvariantCulture);
        (record.Method, record.Peak, record.DoubleChecked) = (words, number, kind == "twice");
        if (kind is not ("once" or "twice"))
        {
            record.Property = "search";
            record.Search = kind == "count" ? new() { Count = number }
                : new() { Value = figure, Optimal = kind == "optimum" };
        }

        var isFinal = kind != "so-far";
        var job = await store.CreateAsync(seed: Random.Shared.NextInt64());
        var answer = new AnswerRow(isFinal ? "ask-id1" : "", 0, 0, isFinal, [RecordRows.Of(record)]);
        return await store.CommitAsync(job, new PlacedAnswer(answer, 0));
    }

    private static async Task<string> ListedAsync(StoreHarness store) => (await store.ReadAsync(new())).Single().Method;

    private static async Task<string?> ServedAsync(StoreHarness store) =>
        (await store.Reader.RecallAsync(["ask-id1"])).GetValueOrDefault("ask-id1")?.Single().Method;

    private async Task<StoreReport> MergeAsync(StoreHarness store, string own, string imported)
    {
        await using var laptop = new StoreHarness(new SqliteDatabase(scratch["laptop.db"], Child.Deadline));
        await AddAsync(store, own);
        await AddAsync(laptop, imported);
        return await new StoreTools(store.Database).RunAsync(StoreAction.Import, [], scratch["laptop.db"], default);
    }

    private async Task<StoreHarness> OpenAsync(bool onPostgres) => new(onPostgres
        ? new PostgresDatabase(await postgres.NewDatabaseAsync())
        : new SqliteDatabase(scratch["store.db"], Child.Deadline));
}
