namespace Sidelobe.Grains.Tests;

public sealed class ExampleTests
{
    [Fact]
    public async Task TheManualsExampleIsThisCodeAndPrintsWhatItShows()
    {
        using var scratch = new Scratch();
        using var output = new StringWriter();
        await ExampleAsync(scratch["store.db"], output);

        var page = File.ReadAllText(Scratch.Source("docs/cluster.md"));
        var source = File.ReadAllLines(Scratch.Source("tests/grains/Client/ExampleTests.cs"));
        var shown = Block(page, "csharp").Split('\n').Where(line => !line.StartsWith("using "));
        Assert.Contains(
            string.Concat(shown.Select(line => line.Trim())), string.Concat(source.Select(line => line.Trim())));
        Assert.Equal(Block(page, "text"), output.ToString().ReplaceLineEndings("\n"));
    }

    private static string Block(string page, string language) => page.Split($"```{language}\n")[1].Split("```")[0];

    private static async Task ExampleAsync(string store, TextWriter output)
    {
        await using var client = await SidelobeClient.EmbedAsync(new() { Store = store });
        var job = await client.SubmitAsync(new Request(new Subject("laz-c", "p=5..13")));
        await foreach (var now in client.WatchAsync(job.Id))
        {
            Console.Error.WriteLine($"{now.State}: {now.Progress:P0}, {now.Counts.Refuted} refuted");
        }

        var query = new RecordQuery { Job = job.Id, Property = "peak", Where = "p >= 11", Sort = "ratio" };
        await foreach (var record in client.QueryAsync(query))
        {
            output.WriteLine($"{record.Claim} {record.Verdict}, at {record.Bound?.Ratio:0.000000} times the bound");
        }
    }
}
