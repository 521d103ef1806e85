using System.Numerics;
using Sidelobe.Cli.Tests.Support;

namespace Sidelobe.Cli.Tests.Commands;

public sealed class VerifyTests : SandboxTests
{
    // Tian et al., Table III.
    private static readonly (int P, string Ratio)[] TableThree =
    [
        (3, "1.369306"), (5, "1.218349"), (7, "1.152694"), (11, "1.094989"), (13, "1.079856"), (17, "1.060545"),
        (19, "1.054011"), (23, "1.044421"), (29, "1.035076"), (31, "1.032778"), (37, "1.027392"), (41, "1.024687"),
    ];

    [Fact]
    public async Task TheMainJobPrintsTableThreeAndStoresIt()
    {
        var outcome = (await Box.RunAsync("verify laz-c p=3..41")).Exits(1);

        var rows = outcome.Lines.Where(line => line.Contains(" peak(")).ToList();
        Assert.Equal(TableThree.Length, rows.Count);
        foreach (var ((p, ratio), row) in TableThree.Zip(rows))
        {
            var claim = $@"peak\({p - 1},{p}\) <= {p}";
            Assert.Matches($@"^ *{p} .* {p * (p - 1)} +{p} +{claim} +holds +proof +{p} .* {ratio} ", row);
        }

        Assert.Contains("12 instances: 47 claims hold, 1 refuted.", outcome.Lines);
        Assert.Contains("Skipped 27 combinations", outcome.Error);
        var refuted = Assert.Single((await Box.RunAsync("results --verdict refuted --json")).Exits(0).Json);
        Assert.Equal(("distinct", "3"), (refuted.Text("property"), refuted.Text("parameters.p")));
    }

    [Fact]
    public async Task AFalseTheoremGetsAWitnessAndItsRepairHolds()
    {
        var refuted = (await Box.RunAsync("verify zcz-stacked p=3 m=[1] --json")).Exits(1).Record("zero-zone");
        Assert.Equal(("refuted", "proof"), (refuted.Text("verdict"), refuted.Text("evidence")));

        // One direct sum over the generated rows confirms the witness.
        var set = (await Box.RunAsync("generate zcz-stacked p=3 m=[1] --json")).Exits(0).Json.Single();
        int Exponent(string row, int t) => set.At("exponents")[(int)refuted.Number(row)][(t + 27) % 27].GetInt32();
        var sum = Enumerable.Range(0, 27)
            .Select(t => Exponent("witness.i", t) - Exponent("witness.j", t + (int)refuted.Number("witness.delay")))
            .Aggregate(Complex.Zero, (z, e) => z + Complex.FromPolarCoordinates(1, Math.Tau * e / 3));
        Assert.Equal(sum.Magnitude, refuted.Number("witness.magnitude"), 6);
        Assert.True(sum.Magnitude > 1);

        var report = (await Box.RunAsync("verify zcz-block p=3 m=[1]")).Exits(0).Output;
        Assert.Matches(@"zero-zone\(7\) +holds +\(proof", report);
        Assert.Contains("|delay| < 7", report);
    }

    [Fact]
    public async Task AskingAgainIsAnsweredFromTheStore()
    {
        async Task<(string Id, string Cached)> AskAsync(string options)
        {
            var record = (await Box.RunAsync($"verify zadoff-chu N=4 u=1 --json {options}")).Exits(0).Record("perfect");
            return (record.Text("id"), record.Text("cached"));
        }

        var first = await AskAsync("");
        Assert.Equal("False", first.Cached);
        Assert.Equal((first.Id, "True"), await AskAsync(""));
        Assert.Equal((first.Id, "False"), await AskAsync("--fresh"));
    }

    [Fact]
    public async Task KeepRefutedPrintsAndStoresOnlyFailures()
    {
        var outcome = (await Box.RunAsync("verify laz-c p=3..7 --keep refuted --json")).Exits(1);

        Assert.Equal("refuted", Assert.Single(outcome.Json).Text("verdict"));
        Assert.Contains("11 claims hold, 1 refuted", outcome.Error);
        Assert.Single((await Box.RunAsync("results --json")).Json);
    }

    [Fact]
    public async Task ALongSweepIsOneTableInOrder()
    {
        var outcome = (await Box.RunAsync("verify zadoff-chu N=5 u=1 q=0..2499 --claim perfect")).Exits(0);

        var rows = outcome.Lines.Where(line => line.Contains("holds  "))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.Equal(Enumerable.Range(0, 2500), rows.Select(row => int.Parse(row[2])));
    }

    [Theory]
    [InlineData("sqrt(7)", 0)]
    [InlineData("264575131106459/100000000000000", 1)]
    public async Task ATieIsDecidedExactly(string limit, int code) =>
        (await Box.RunAsync("verify zadoff-chu N=7 u=1,2 --as-set --claim", $"cross-peak(L) <= {limit}")).Exits(code);

    [Theory]
    [InlineData("zadoff-chu N=1000003 u=1000002 --claim perfect", 0)]
    [InlineData("gold n=5", 0)]
    [InlineData("gold n=5 poly=[1,0,1,0,0,1] poly2=[1,0,0,1,0,1]", 1)]
    public async Task KnownCasesHaveTheirVerdicts(string words, int code) =>
        (await Box.RunAsync($"verify {words}")).Exits(code);

    [Fact]
    public async Task ADryRunEstimatesAndStoresNothing()
    {
        var plan = (await Box.RunAsync("verify laz-c p=3..41 --dry-run --json")).Exits(0).Json.Single();

        Assert.Equal((12, 27), (plan.Number("instances"), plan.Number("skipped")));
        Assert.NotEqual(0, plan.At("methods").GetArrayLength());
        Assert.True(plan.Number("seconds") > 0 && plan.Number("bytes") > 0);
        Assert.Empty(Directory.GetFiles(Box.Folder));
    }

    [Fact]
    public async Task ADryRunOfASearchCountsTheRoundThatAlwaysRuns()
    {
        var plan = await Box.RunAsync("search length=4000 size=200 --minimize peak(L) --seconds 1 --dry-run --json");

        Assert.True(plan.Exits(0).Json.Single().Number("seconds") > 20);
    }
}
