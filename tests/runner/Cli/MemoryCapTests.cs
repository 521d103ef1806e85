using System.Globalization;
using System.Text.RegularExpressions;
using Sidelobe.Cli.Tests.Support;

namespace Sidelobe.Cli.Tests;

/// <summary>The runtime's limit on its heap stands for a container's.</summary>
public sealed partial class MemoryCapTests : SandboxTests
{
    public MemoryCapTests() => Installed.Require("bash");

    [SkippableTheory]
    [InlineData("verify zadoff-chu N=1000003 u=1 --claim 'aperiodic-peak(L) <= 500'")]
    [InlineData("verify m-sequence n=24")]
    [InlineData("verify m-sequence n=21 --claim 'aperiodic-peak(L) <= 5000'")]
    [InlineData("generate m-sequence n=24 --out row.npy")]
    [InlineData("correlate m-sequence n=18 --out cells.npy")]
    [InlineData("plot spectrum m-sequence n=21 --out spectrum.png")]
    [InlineData("compare m-sequence n=20 --with 'm-sequence n=20'")]
    [InlineData("identify m-sequence n=19")]
    [InlineData("identify m-sequence n=20")]
    [InlineData("identify zadoff-chu N=1000003 u=5")]
    [InlineData("verify signs.bin --raw int8 --length 1000 --take 0 --claim 'peak(L) <= 1000'")]
    public async Task WhatDoesNotFitIsRefusedWithASizeThatIsEnough(string words)
    {
        File.WriteAllBytes(Box.PathOf("signs.bin"), new Random(1).GetItems<byte>([1, 255], 70_000_000));

        var refused = (await RunAsync(64, words)).Exits(3);
        var size = Assert.Single(Needed().Matches(refused.Error)).Groups[1].Value;

        Assert.Empty((await Box.RunAsync("results --json")).Lines);
        (await RunAsync(long.Parse(size, CultureInfo.InvariantCulture), words)).Exits(0);
    }

    [SkippableFact]
    public async Task WithoutAnEstimateNoSizeIsMadeUp()
    {
        File.WriteAllText(Box.PathOf("long.txt"), string.Concat(Enumerable.Repeat("7 3 ", 10_000_000)));

        var refused = (await RunAsync(64, "verify long.txt --claim perfect")).Exits(3);

        Assert.Contains("needs more than the 64 MiB", refused.Error, StringComparison.Ordinal);
    }

    [GeneratedRegex(@"needs about (\d+) MiB of memory, and this process may use 64 MiB")]
    private static partial Regex Needed();

    private Task<Outcome> RunAsync(long mebibytes, string words) =>
        Box.ShellAsync($"DOTNET_GCHeapHardLimit={mebibytes << 20:x} sidelobe {words}");
}
