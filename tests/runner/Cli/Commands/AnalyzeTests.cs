using Sidelobe.Cli.Tests.Support;

namespace Sidelobe.Cli.Tests.Commands;

public sealed class AnalyzeTests : SandboxTests
{
    [Theory]
    [InlineData("zadoff-chu N=63 u=29 --aperiodic", "aperiodic-peak", 12.1134)]
    [InlineData("zadoff-chu N=63 u=29", "peak", 0)]
    [InlineData("zadoff-chu N=7 u=1,2 --as-set", "cross-peak", 2.6458)]
    [InlineData("zadoff-chu N=63 u=25,29 --as-set", "cross-peak", 7.9373)]
    [InlineData("zadoff-chu N=63 u=29,34 --as-set", "cross-peak", 7.9373)]
    [InlineData("zadoff-chu N=63 u=25,34 --as-set", "cross-peak", 23.8118)]
    [InlineData("gps-l1ca", "cross-peak", 65)]
    public async Task KnownPeaksAreMeasured(string words, string property, double peak) =>
        Assert.Equal(peak, (await Box.RunAsync($"analyze {words} --json")).Exits(0).Record(property).Number("peak"), 4);

    [Fact]
    public async Task ASecondSubjectIsComparedWithTheFirst()
    {
        var outcome = await Box.RunAsync(
            "analyze m-sequence n=5 poly=[1,0,1,0,0,1] --json --with", "m-sequence n=5 'poly=[1, 0, 0, 1, 0, 1]'");

        Assert.Equal(11, outcome.Exits(0).Record("peak").Number("peak"));
    }

    [Fact]
    public async Task TheReportShowsZoneBoundFiguresAndDistribution()
    {
        var report = (await Box.RunAsync("analyze gold n=5")).Exits(0).Output;

        Assert.Contains("33 sequences of length 31, alphabet 2", report);
        Assert.Contains("|delay| < 31, no Doppler", report);
        Assert.Matches(@"bound .*, ratio \d\.\d{6}\n", report);
        Assert.Contains("Figures of merit", report);
        Assert.All(["-9", "-1", "7"], value => Assert.Matches($@"\n +{value} +[\d,]+ +[\d.]+%", report));
    }

    [Fact]
    public async Task EachMeasuredClaimCanBeVerified()
    {
        var records = (await Box.RunAsync("analyze zaz-b N=2 K=3 P=1 --zone 4,4 --json")).Exits(0).Json;

        Assert.NotEmpty(records);
        var claims = records.SelectMany(record => new[] { "--claim", record.Text("claim") });
        (await Box.RunAsync("verify zaz-b N=2 K=3 P=1 --fresh", [.. claims])).Exits(0);
    }

    [SkippableFact]
    [Trait("Category", "Data")]
    public async Task TheGpsCodesHaveTheirKnownPeak()
    {
        var data = Environment.GetEnvironmentVariable("SIDELOBE_DATA");
        Skip.If(string.IsNullOrEmpty(data), "SIDELOBE_DATA is not set");

        var outcome = await Box.RunAsync(
            "analyze --raw int8 --length 1023 --take 0..31 --json", Path.Combine(data, "gps", "codes_gps_l1ca.bin"));

        var record = outcome.Exits(0).Record("peak");
        Assert.Equal(65, record.Number("peak"));
        Assert.Equal(31.4811, record.Number("bound.value"), 4);
    }
}
