using System.Text.RegularExpressions;
using Sidelobe.Cli.Options;
using Sidelobe.Cli.Tests.Support;

namespace Sidelobe.Cli.Tests;

public sealed partial class ManualTests : SandboxTests
{
    public static TheoryData<string> Pages => new(
        Directory.GetFiles(Repository.Root, "*.md")
            .Concat(Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md"))
            .Select(path => Path.GetRelativePath(Repository.Root, path)));

    /// <summary>A page's commands run in order, in a folder that holds what they name of the checkout.</summary>
    [SkippableTheory]
    [MemberData(nameof(Pages))]
    public async Task CommandsPrintWhatThePageShows(string page)
    {
        Installed.Require("bash");
        var path = Path.Combine(Repository.Root, page);
        var lines = await File.ReadAllLinesAsync(path);
        var (refreshed, faults) = (lines.ToList(), new List<string>());
        Directory.CreateDirectory(Box.PathOf("docs/images"));
        Directory.CreateSymbolicLink(Box.PathOf("examples"), Path.Combine(Repository.Root, "examples"));
        Directory.CreateSymbolicLink(Box.PathOf("tests"), Path.Combine(Repository.Root, "tests"));
        foreach (var transcript in Transcript.Of(lines))
        {
            var outcome = await Box.ShellAsync($"exec 2>&1; {transcript.Command}");
            var output = outcome.Output.Replace(Box.Folder, "/home/you").TrimEnd().Split('\n');
            if (transcript.Matches(output) && (outcome.Code < 2 || transcript.Shown.Length > 0))
            {
                continue;
            }

            if (Repository.IsRefreshing && transcript.Shown.Length > 0 && !transcript.Shown.Contains("..."))
            {
                var start = transcript.Start + refreshed.Count - lines.Length;
                refreshed.RemoveRange(start, transcript.Shown.Length);
                refreshed.InsertRange(start, output);
            }
            else
            {
                faults.Add($"{page}:{transcript.Start}: $ {transcript.Command}\n{string.Join('\n', output.Take(40))}");
            }
        }

        if (!refreshed.SequenceEqual(lines))
        {
            await File.WriteAllLinesAsync(path, refreshed);
        }

        Assert.True(faults.Count == 0, string.Join("\n\n", faults));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void LinksLeadToFiles(string page)
    {
        var path = Path.Combine(Repository.Root, page);
        Assert.All(
            Link().Matches(File.ReadAllText(path)).Select(link => link.Groups[1].Value),
            target => Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(path)!, target)), target));
    }

    [SkippableFact]
    public async Task ThePythonExampleRuns()
    {
        Installed.Require("/usr/lib/python3/dist-packages/numpy/__init__.py");
        var page = await File.ReadAllTextAsync(Path.Combine(Repository.Root, "docs", "getting-started.md"));
        Box.Write("example.py", page.Split("```python")[1].Split("```")[0]);

        (await Box.ShellAsync("/usr/bin/python3 example.py")).Exits(0);
    }

    [Fact]
    public void EveryOptionIsDocumented()
    {
        var pages = Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md");
        var manual = string.Concat(pages.Select(File.ReadAllText));
        var options = CommandLine.Build().Subcommands.SelectMany(Usage.OptionsOf).Where(option => !option.Hidden);
        Assert.Equal("", string.Join(' ', options.Select(o => o.Name).Distinct().Where(o => !manual.Contains(o))));
    }

    [Theory]
    [InlineData("peak 5|...|took 2 s", "peak  5|more|lines|took 31.5 s", true)]
    [InlineData("job 0123abcd4567", "job 99ffee001122", true)]
    [InlineData("peak 5", "peak 6", false)]
    [InlineData("peak 5.19615242", "peak 5.19615243", false)]
    [InlineData("peak 5", "peak 5|more", false)]
    [InlineData("...|peak 5", "peak 5|more", false)]
    public void OnlyUnstableTextMayDiffer(string shown, string output, bool matches) =>
        Assert.Equal(matches, new Transcript("", 0, shown.Split('|')).Matches(output.Split('|')));

    [GeneratedRegex(
        @"(?<=(?:^|[\s(!])\[[^\]\n]+)\]\((?!https?:)([\w./-]+[./][\w./-]*)(?:#[^)]*)?\)",
        RegexOptions.Multiline)]
    private static partial Regex Link();
}
