namespace Sidelobe.Grains.Tests;

/// <summary>Damage in a SQLite store that is too large to be checked whole.</summary>
public sealed class LargeStoreTests : IDisposable
{
    private const int PageBytes = 4096;

    private readonly Scratch scratch = new();

    private string Store => scratch["store.db"];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("records")]
    [InlineData("bodies")]
    [InlineData("links")]
    [InlineData("layouts")]
    [InlineData("records_by_id")]
    [InlineData("records_by_question")]
    [InlineData("records_in_order")]
    [InlineData("records_by_topic")]
    public async Task DamageWhereAJobWouldWriteIsFoundBeforeAnythingIsWritten(string tree)
    {
        long page;
        await using (var healthy = await FillAsync())
        {
            page = (long)(await healthy.Database.ReadAsync(
                connection => connection.ScalarAsync($"SELECT rootpage FROM sqlite_schema WHERE name = {tree}")))!;
        }

        var bytes = File.ReadAllBytes(Store);
        bytes.AsSpan((int)(page - 1) * PageBytes, PageBytes).Fill((byte)'x');
        File.WriteAllBytes(Store, bytes);
        await using (var store = Open())
        {
            var error = await Assert.ThrowsAsync<UnavailableException>(() => store.CreateAsync());
            Assert.Contains("damaged", error.Message);
        }

        Assert.True(bytes.AsSpan().SequenceEqual(File.ReadAllBytes(Store)));
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, false)]
    [InlineData(true, true)]
    public async Task AJobThatMeetsDamageIsTakenBackUnlessItHasRecords(bool isWholePage, bool hasRecords)
    {
        await (await FillAsync()).DisposeAsync();
        var bytes = File.ReadAllBytes(Store);
        var at = bytes.AsSpan().IndexOf("ask-id330{"u8);
        (isWholePage ? bytes.AsSpan(at / PageBytes * PageBytes, PageBytes) : bytes.AsSpan(at + 9, 5)).Fill((byte)'x');
        File.WriteAllBytes(Store, bytes);

        await using (var store = Open())
        {
            var job = await store.CreateAsync("a.txt", "edited");
            await store.CommitAsync(job, hasRecords ? [StoreHarness.Answer(StoreHarness.Record(5000))] : []);
            var error = await Assert.ThrowsAsync<UnavailableException>(() => store.Reader.RecallAsync(["ask-id330"]));
            var later = await Assert.ThrowsAsync<UnavailableException>(() => store.Jobs.FindAsync(job.Id));
            Assert.StartsWith($"the store '{Store}' is damaged", error.Message);
            Assert.Equal(error.Message, later.Message);
        }

        await using var after = Open();
        Assert.Equal(hasRecords ? 2 : 1, (await after.Jobs.ListAsync(null)).Count);
        var first = await after.Reader.QueryAsync(new() { Subject = "a.txt" }, null, 1, null);
        Assert.Equal(hasRecords ? "id5000" : "id0", first.Records.Single().ToRecord().Id);
    }

    private StoreHarness Open() => new(new SqliteDatabase(Store, Child.Deadline));

    private async Task<StoreHarness> FillAsync()
    {
        var store = Open();
        await store.RunAsync(Enumerable.Range(0, 1000).Select(p => StoreHarness.Record(p)), "a.txt", "first");
        await store.Database.UpdateAsync(
            connection => connection.ExecuteAsync($"INSERT INTO chunks VALUES ('ballast', 0, zeroblob(16 << 20))"));
        return store;
    }
}
