using Sidelobe.Cli.Tests.Support;

namespace Sidelobe.Cli.Tests;

public sealed class StartupProfileTests : SandboxTests
{
    private const string Verify = "sidelobe verify barker N=13";

    public StartupProfileTests() => Installed.Require("bash");

    private string Cache => Box.PathOf(Path.Join(".cache", "sidelobe"));

    [SkippableFact]
    public async Task CommandsAtOnceLeaveOnlyTheListOfTheirVerb()
    {
        var runs = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Box.ShellAsync($"{Verify} && {Verify}")));
        (await Box.ShellAsync("sidelobe nonsense")).Exits(2);

        Assert.All(runs, run => run.Exits(0));

        // On a busy machine or a single core, no run may have kept its list.
        Assert.Empty(Directory.GetFiles(Cache).Select(Path.GetFileName).Except(["verify.startup"]));
    }

    [SkippableFact]
    public async Task ADamagedListIsIgnored()
    {
        (await Box.ShellAsync(Verify)).Exits(0);
        var path = Path.Join(Cache, "verify.startup");
        var list = File.Exists(path) ? File.ReadAllBytes(path) : new byte[4096];
        new Random(1).NextBytes(list.AsSpan(list.Length / 8));
        File.WriteAllBytes(path, list);

        Assert.Contains("holds", (await Box.ShellAsync(Verify)).Exits(0).Output);
    }

    [SkippableFact]
    public async Task AListThatCannotBeReplacedLeavesNoFileBehind()
    {
        Directory.CreateDirectory(Path.Join(Cache, "verify.startup"));

        (await Box.ShellAsync(Verify)).Exits(0);

        Assert.Empty(Directory.GetFiles(Cache));
    }

    [SkippableFact]
    public async Task ACacheThatCannotBeMadeChangesNothing()
    {
        Box.Variables["XDG_CACHE_HOME"] = Box.Write("file", "");

        Assert.Equal("", (await Box.ShellAsync(Verify)).Exits(0).Error);
    }
}
