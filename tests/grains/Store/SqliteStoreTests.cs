using Microsoft.Data.Sqlite;

namespace Sidelobe.Grains.Tests;

public sealed class SqliteStoreTests : StoreContract, IDisposable
{
    private readonly Scratch scratch = new();

    private protected override string Upgrade => "PRAGMA user_version = 99";

    private string Path => scratch["store.db"];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("text", "not a Sidelobe store")]
    [InlineData("foreign", "another program's")]
    [InlineData("newer", "newer Sidelobe")]
    [InlineData("overwritten", "damaged")]
    [InlineData("last page", "damaged")]
    public async Task AnUnusableFileIsNamedAndLeftAsItWas(string kind, string words)
    {
        if (kind is "newer" or "overwritten" or "last page")
        {
            await using var healthy = await OpenAsync();
            await healthy.RunAsync([StoreHarness.Record(1)]);
        }

        if (kind is "newer" or "foreign")
        {
            await using var connection = new SqliteConnection($"Data Source={Path};Pooling=False");
            connection.Open();
            await connection.ExecuteAsync(Sql.Raw(kind == "newer" ? Upgrade : "CREATE TABLE notes (line TEXT)"));
        }
        else
        {
            using var file = File.OpenWrite(Path);
            file.Position = kind == "last page" ? file.Length - 4096 : Math.Min(file.Length, 4096);
            file.Write([.. Enumerable.Repeat((byte)'x', kind == "last page" ? 4096 : 20_000)]);
        }

        var before = File.ReadAllBytes(Path);
        await using (var store = await OpenAsync())
        {
            var error = await Assert.ThrowsAsync<UnavailableException>(() => store.CreateAsync());
            Assert.Contains(words, error.Message);
            Assert.Contains(Path, error.Message);
        }

        Assert.Equal(before, File.ReadAllBytes(Path));
    }

    [Theory]
    [InlineData("PRAGMA max_page_count = 1", "disk is full")]
    [InlineData("PRAGMA query_only = 1", "read-only")]
    public async Task ACommitThatCannotBeWrittenChangesNothing(string restriction, string words)
    {
        await using var store = await OpenAsync();
        var job = await store.CreateAsync();
        await store.Database.UpdateAsync(connection => connection.ExecuteAsync(Sql.Raw(restriction)));
        var answers = Enumerable.Range(0, 500).Select(p => StoreHarness.Answer(StoreHarness.Record(p)));
        Assert.Contains(
            words, (await Assert.ThrowsAsync<UnavailableException>(() => store.CommitAsync(job, answers))).Message);
        Assert.Equal(job, await store.Jobs.LoadAsync(job.Id));
        Assert.Empty(await store.ReadAsync(new()));
    }

    private protected override Task<Func<Database>> NewStoreAsync() =>
        Task.FromResult<Func<Database>>(() => new SqliteDatabase(Path, Child.Deadline));
}
