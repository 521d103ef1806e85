using static Sidelobe.Grains.Tests.StoreHarness;

namespace Sidelobe.Grains.Tests;

/// <summary>Imports of stores that have been edited by hand.</summary>
public sealed class DamagedImportTests : IAsyncLifetime, IDisposable
{
    private readonly Scratch scratch = new();
    private readonly StoreHarness source;
    private readonly StoreHarness target;

    public DamagedImportTests() => (source, target) = (Open("source.db"), Open("target.db"));

    /// <summary>Record 1 is a probable <c>holds</c>, which record 2 refutes; record 3 holds.</summary>
    public async Task InitializeAsync()
    {
        var probable = Record(5, "probable");
        probable.Verdict = "holds";
        await source.RunAsync([probable]);
        await source.CommitAsync(await source.CreateAsync(), Answer(Record(5)), Answer(Record(7)));
    }

    public async Task DisposeAsync()
    {
        await source.DisposeAsync();
        await target.DisposeAsync();
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("UPDATE records SET verdict = 'holds'")]
    [InlineData("UPDATE records SET strength = 5 - strength")]
    [InlineData("UPDATE records SET strength = 'x', v0 = 9, ratio = 0, id = 'other', id_key = 1, layout = 2")]
    [InlineData("DELETE FROM layouts")]
    public async Task TheColumnsOfQueriesAreMadeFromEachRecordsText(string edit)
    {
        var expected = await ColumnsAsync(source);

        await ImportAsync(edit);

        Assert.Equal(expected, await ColumnsAsync(target));
        Assert.Equal("id7", (await target.ReadAsync(new() { Verdict = "holds", Where = "p >= 5" })).Single().Id);
        Assert.Equal("refuted", (await target.Reader.RecallAsync(["ask-id5"]))["ask-id5"].Single().Verdict);
    }

    [Theory]
    [InlineData("""
        UPDATE bodies SET body = (SELECT body FROM bodies WHERE record = 3) WHERE record = 2;
        UPDATE records SET body_key = (SELECT body_key FROM records WHERE number = 3) WHERE number = 2
        """, "another question")]
    [InlineData("UPDATE records SET question_key = 1", "another question")]
    [InlineData("DELETE FROM bodies WHERE record = 2", "no longer matches its hash")]
    [InlineData("DELETE FROM records WHERE number = 2", "a record that is missing")]
    [InlineData("DELETE FROM jobs WHERE number = 1", "a job is missing")]
    [InlineData("UPDATE links SET origin = 'x'", "wrong type")]
    [InlineData("DROP TABLE links", "no such table")]
    [InlineData("UPDATE jobs SET request = 'x'", "request that cannot be read")]
    [InlineData("UPDATE jobs SET request = replace(request, 'family', 'other')", "request that no longer matches")]
    [InlineData("UPDATE jobs SET ledger = 'x'", "state that cannot be read")]
    [InlineData("UPDATE jobs SET state = 9", "state that cannot be read")]
    [InlineData("UPDATE jobs SET submitted_ms = 1e18", "state that cannot be read")]
    public async Task OtherDamageIsBlamedOnTheSourceAndBringsNothingIn(string edit, string words)
    {
        var fault = await Assert.ThrowsAsync<BadInputException>(() => ImportAsync(edit));

        Assert.Contains("the store that is copied", fault.Message);
        Assert.Contains(words, fault.Message);
        Assert.Empty(await target.Jobs.ListAsync(null));
        Assert.Empty(await ColumnsAsync(target));
    }

    private static Task<List<string>> ColumnsAsync(StoreHarness store) => store.Database.ReadAsync(connection =>
        connection.QueryAsync($"SELECT * FROM records", row => string.Join('|', CopySource.Values(row))));

    private StoreHarness Open(string name) => new(new SqliteDatabase(scratch[name], Child.Deadline));

    private async Task ImportAsync(string edit)
    {
        await source.Database.UpdateAsync(connection => connection.ExecuteAsync(Sql.Raw(edit)));
        await new StoreTools(target.Database).RunAsync(StoreAction.Import, [], scratch["source.db"], default);
    }
}
