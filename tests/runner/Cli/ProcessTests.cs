using System.Diagnostics;
using Sidelobe.Cli.Tests.Support;

namespace Sidelobe.Cli.Tests;

/// <summary>What only a real process shows: signals, pipes, locales and shells.</summary>
public sealed class ProcessTests : SandboxTests
{
    private const string Sweep = "verify zadoff-chu N=31 u=1..30 q=0..999 --claim perfect --json";

    public ProcessTests() => Installed.Require("bash");

    [SkippableFact]
    public async Task AKilledJobGoesOnFromItsLastShard()
    {
        var (process, job) = await StartSweepAsync();
        process.Kill();
        await process.WaitForExitAsync();
        var kept = (await Box.RunAsync("results --json --job", job)).Exits(0).Lines;

        var resumed = (await Box.RunAsync("jobs resume --json", job)).Exits(0);

        Assert.InRange(kept.Length, 1, 29_999);
        Assert.Equal(30_000, resumed.Json.Select(record => record.Text("id")).Distinct().Count());
        Assert.Equal(30_000, resumed.Lines.Length);

        // A record that was computed again would show another time.
        Assert.Empty(kept.Except(resumed.Lines));
    }

    [SkippableFact]
    public async Task AnInterruptedJobSaysHowToGoOn()
    {
        var (process, job) = await StartSweepAsync();
        var ending = Sandbox.EndOfAsync(process);
        (await Box.ShellAsync($"kill -TERM {process.Id}")).Exits(0);

        Assert.Contains($"sidelobe jobs resume {job}", (await ending).Exits(3).Error);
        Assert.Equal(job, (await Box.RunAsync($"{Sweep} --detach")).Exits(0).Json.Single().Text("job"));
    }

    [SkippableTheory]
    [InlineData("generate laz-c p=1009", 0)]
    [InlineData("verify zadoff-chu N=31 u=1..30 q=0..999999 --claim perfect --json", 3)]
    public async Task AClosedPipeEndsACommandQuietly(string line, int code)
    {
        var outcome = await Box.ShellAsync($"sidelobe {line} | head -c 10; exit ${{PIPESTATUS[0]}}");

        Assert.Equal((10, ""), (outcome.Exits(code).Output.Length, outcome.Error));
    }

    [SkippableFact]
    public async Task SeveralCommandsShareAStore()
    {
        var outcomes = await Task.WhenAll(
            from p in (string[])["5..13", "5..13", "11..19"]
            select Box.ShellAsync($"sidelobe verify laz-c p={p} --json"));

        Assert.All(outcomes, outcome => Assert.Equal(16, outcome.Exits(0).Lines.Length));
        Assert.Equal(24, (await Box.RunAsync("results --json")).Lines.Length);
    }

    [SkippableFact]
    public async Task NumbersAreTheSameInEveryLocaleAndStandardInputIsASubject()
    {
        var outcome = await Box.ShellAsync(
            "sidelobe generate laz-c p=5 | LC_ALL=de_DE.UTF-8 sidelobe verify - --claim 'peak(4,5) <= 9/2'");

        Assert.Contains("4.103913", outcome.Exits(1).Output);
    }

    [SkippableFact]
    public async Task AFullDiskIsOneMessage()
    {
        Skip.IfNot(File.Exists("/dev/full"));

        var outcome = await Box.ShellAsync("sidelobe families > /dev/full");

        Assert.Matches("^error: [^\n]*space[^\n]*\n$", outcome.Exits(3).Error);
    }

    [SkippableTheory]
    [InlineData("bash", """
        eval "$(sidelobe completion bash)"
        COMP_LINE='sidelobe verify laz'; COMP_POINT=19; _sidelobe; echo $COMPREPLY
        """)]
    [InlineData("zsh", """
        eval "$(sidelobe completion zsh)"
        compadd() { print -l ${@:#-*} }; words=(sidelobe verify laz); CURRENT=3; _sidelobe
        """)]
    [InlineData("fish", "sidelobe completion fish | source; complete -C 'sidelobe verify laz'")]
    public async Task AShellCompletesAFamily(string shell, string script)
    {
        Installed.Require(shell);
        Box.Variables["HOME"] = Box.Folder;

        Assert.Equal(["laz-c"], (await Box.ShellAsync(script, shell)).Exits(0).Lines);
    }

    /// <summary>Starts the sweep on one thread, and returns once its first record is stored.</summary>
    private async Task<(Process Process, string Job)> StartSweepAsync()
    {
        var process = Box.Start($"exec sidelobe {Sweep} --threads 1");
        var first = await process.StandardOutput.ReadLineAsync().WaitAsync(Sandbox.Patience);
        return (process, new Outcome(0, first ?? "", "").Json.Single().Text("job"));
    }
}
