using Sidelobe.Cli.Tests.Support;

namespace Sidelobe.Cli.Tests.Commands;

public sealed class CheckTests : SandboxTests
{
    [Theory]
    [InlineData("verify laz-c p=3,5")]
    [InlineData("analyze zadoff-chu N=63 u=25,34 --as-set --aperiodic")]
    public async Task HonestRecordsAreConfirmed(string line)
    {
        var records = await Box.RunAsync($"{line} --json");

        var outcome = (await Box.RunAsync("check --json", Box.Write("r.jsonl", records.Output))).Exits(0);

        Assert.Equal(Enumerable.Range(1, records.Lines.Length), outcome.Json.Select(r => (int)r.Number("line")));
    }

    [Theory]
    [InlineData("\"holds\"", "\"refuted\"", 1)]
    [InlineData("\"peak\":5.0", "\"peak\":4.0", 1)]
    [InlineData("\"zone\":[4,5]", "\"zone\":[5,5]", 1)]
    [InlineData("\"p\":5", "\"p\":7", 1)]
    [InlineData("\"j\":1", "\"j\":0", 1)]
    [InlineData("\"verdict\"", "verdict", 2)]
    [InlineData("\"holds\"", "\"maybe\"", 2)]
    [InlineData("\"holds\",\"evidence\":\"proof\"", "\"undecided\",\"evidence\":\"none\"", 1)]
    public async Task AChangedLineIsNamed(string before, string after, int code)
    {
        var line = (await Box.RunAsync("verify laz-c p=5 --json")).Record("peak").ToString();
        Assert.Contains(before, line);

        var outcome = await Box.RunAsync("check", Box.Write("r.jsonl", $"{line}\n\n{line.Replace(before, after)}\n"));

        Assert.Contains("line 3", outcome.Exits(code).Error);
    }

    [Fact]
    public async Task AnUndecidedRecordIsNotConfirmed()
    {
        var line = (await Box.RunAsync("verify laz-c p=5 --json")).Record("distinct").ToString()
            .Replace("\"holds\",\"evidence\":\"proof\"", "\"undecided\",\"evidence\":\"none\",\"cause\":\"lost\"");

        var outcome = await Box.RunAsync("check", Box.Write("r.jsonl", line));

        Assert.Contains("0 records confirmed; 1 undecided", outcome.Exits(3).Error);
    }

    [Fact]
    public async Task ARecordAboutAFileNeedsThatFile()
    {
        var file = Box.Write("set.txt", "0 0 0 1\n");
        var records = Box.Write("r.jsonl", (await Box.RunAsync("analyze --alphabet 2 --json", file)).Output);

        (await Box.RunAsync("check", records)).IsRefused("line 1", "--input");
        (await Box.RunAsync("check", records, "--input", file)).Exits(0);
        (await Box.RunAsync("check", records, "--input", Box.Write("other.txt", "0 0 1 0\n"))).Exits(1);
    }

    [Fact]
    public async Task AnAuditOfOnePaperListsOnlyThatPaper()
    {
        var items = (await Box.RunAsync("papers popovic --json")).Exits(0).Json;

        Assert.All(items, item => Assert.Equal("popovic", item.Text("paper")));
        Assert.Contains(items, item => item.Text("status") == "reproduced");
    }

    [Fact]
    public async Task AnAuditExitsWithZeroAndEachCommandShowsWhatItSays()
    {
        var items = (await Box.RunAsync("papers --json")).Exits(0).Json;

        Assert.Equal(["pei", "popovic", "tian", "kumar"], items.Select(item => item.Text("paper")).Distinct());
        foreach (var item in items.Where(item => item.Text("status") == "differs"))
        {
            var words = item.Text("command").Split(' ').Skip(1).Select(word => word.Trim('\''));
            var fails = item.Text("shows").StartsWith("The failure", StringComparison.Ordinal);
            (await Box.RunAsync("", [.. words])).Exits(fails ? 1 : 0);
        }
    }
}
