using System.Globalization;
using System.Text.RegularExpressions;
using Sidelobe.Cli.Tests.Support;

namespace Sidelobe.Cli.Tests;

/// <summary>The runtime's limit on its heap stands for a container's.</summary>
public sealed partial class MemoryCapTests : SandboxTests
{
    public MemoryCapTests() => Installed.Require("bash");

    [SkippableTheory]
    [InlineData("zadoff-chu N=1000003 u=1 --claim 'aperiodic-peak(L) <= 500'")]
    [InlineData("m-sequence n=24")]
    [InlineData("signs.bin --raw int8 --length 1000 --take 0 --claim 'peak(L) <= 1000'")]
    public async Task WhatDoesNotFitIsRefusedWithASizeThatIsEnough(string words)
    {
        File.WriteAllBytes(Box.PathOf("signs.bin"), new Random(1).GetItems<byte>([1, 255], 70_000_000));

        var refused = (await RunAsync(64, words)).Exits(3);
        var size = Assert.Single(Needed().Matches(refused.Error)).Groups[1].Value;

        Assert.Empty((await Box.RunAsync("results --json")).Lines);
        (await RunAsync(long.Parse(size, CultureInfo.InvariantCulture), words)).Exits(0);
    }

    [GeneratedRegex(@"needs about (\d+) MiB of memory, and this process may use 64 MiB")]
    private static partial Regex Needed();

    private Task<Outcome> RunAsync(long mebibytes, string words) =>
        Box.ShellAsync($"DOTNET_GCHeapHardLimit={mebibytes << 20:x} sidelobe verify {words}");
}
