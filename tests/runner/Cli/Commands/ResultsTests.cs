using Sidelobe.Cli.Tests.Support;

namespace Sidelobe.Cli.Tests.Commands;

public sealed class ResultsTests : SandboxTests
{
    [Fact]
    public async Task RecordsAreFilteredSortedAndExported()
    {
        var verified = (await Box.RunAsync("verify laz-c p=5..13 --json")).Exits(0);

        var stored = await Box.RunAsync("results --format json --job", verified.Json[0].Text("job"));
        Assert.Equal(verified.Lines, stored.Exits(0).Lines);
        var table = await Box.RunAsync(
            "results --subject laz-c --property peak --columns p,length --sort -p --limit 2 --format csv --where",
            "p <= 11");
        Assert.Equal(["p,length", "11,110", "7,42"], table.Exits(0).Lines.Select(line => line.TrimEnd()));
    }

    [Fact]
    public async Task ATableSaysWhichRowsAVerdictIsAbout()
    {
        (await Box.RunAsync("verify walsh N=4 --take 1..2 --code-size 2 --claim zero-zone(1)")).Exits(0);

        var table = await Box.RunAsync("results --columns parameters,size --format csv");
        Assert.Equal("N=4 --take 1..2 --code-size 2,2", table.Exits(0).Lines[1].TrimEnd());
    }

    [Fact]
    public async Task AnEmptyStoreSaysSoAndIsNotCreated()
    {
        var (results, jobs) = ((await Box.RunAsync("results")).Exits(0), (await Box.RunAsync("jobs")).Exits(0));

        Assert.Equal(("", "No records match.\n"), (results.Output, results.Error));
        Assert.Equal(("", "There are no jobs yet.\n"), (jobs.Output, jobs.Error));
        Assert.False(File.Exists(Box.Store));
    }

    [Fact]
    public async Task WaitingForAJobEndsAsVerifyWouldHave()
    {
        var job = (await Box.RunAsync("verify laz-c p=3,5 --detach --json")).Exits(0).Json.Single().Text("job");

        Assert.Equal(8, (await Box.RunAsync("jobs wait --json", job)).Exits(1).Json.Length);
        Assert.Matches($@"{job} +done +100% +7 +1 .* verify laz-c p=3,5", (await Box.RunAsync("jobs")).Exits(0).Output);
        Assert.Contains("7 claims hold, 1 refuted", (await Box.RunAsync("jobs show", job[..6])).Exits(0).Output);
    }

    [Fact]
    public async Task ACancelledJobIsNotFinished()
    {
        var job = (await Box.RunAsync("verify laz-c p=1009..2000 --detach")).Exits(0).Lines.Single();

        Assert.Contains("cancelled", (await Box.RunAsync("jobs cancel", job)).Exits(0).Output);
        Assert.Contains($"jobs resume {job}", (await Box.RunAsync("jobs wait", job)).Exits(3).Error);
    }

    [Fact]
    public async Task ADamagedStoreIsNamedAndLeftAsItWas()
    {
        var text = string.Concat(Enumerable.Repeat("This is no database. ", 500));
        Box.Write("store.db", text);

        Assert.Contains("store.db", (await Box.RunAsync("verify laz-c p=5")).Exits(3).Error);
        Assert.Equal(text, await File.ReadAllTextAsync(Box.Store));
    }

    [Fact]
    public async Task ADamagedRequestIsTheStoresFaultAndNotTheUsers()
    {
        (await Box.RunAsync("verify laz-c p=5")).Exits(0);
        using (var store = new Microsoft.Data.Sqlite.SqliteConnection($"Data Source={Box.Store};Pooling=false"))
        {
            store.Open();
            using var damage = store.CreateCommand();
            damage.CommandText = "UPDATE jobs SET request = '{'";
            damage.ExecuteNonQuery();
        }

        Assert.Contains("the store is damaged", (await Box.RunAsync("jobs")).Exits(3).Error);
    }
}
