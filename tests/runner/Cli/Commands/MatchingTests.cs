using Sidelobe.Cli.Tests.Support;

namespace Sidelobe.Cli.Tests.Commands;

public sealed class MatchingTests : SandboxTests
{
    [Fact]
    public async Task CompareFindsTheOneWrongChip()
    {
        var rows = (await Box.RunAsync("compare --json", Case("one-chip-wrong.txt"), "--with", "gps-l1ca prn=[1..4]"))
            .Exits(1).Json;
        Assert.Equal(["equal", "equal", "different", "equal"], rows.Select(row => row.Text("relation")));
        Assert.Equal(("PRN 3", 1, 500), (rows[2].Text("label"), rows[2].Number("differing"), rows[2].Number("first")));
    }

    [Fact]
    public async Task CompareJoinsASweepAndSaysWhatATableLacks()
    {
        var outcome = await Box.RunAsync(
            "compare zadoff-chu N=63 u=25,34 --with", "zadoff-chu-roots N=63 roots=[25,29,34]");
        Assert.Contains("lacks 1 of the reference's 3 rows: u=29", outcome.Exits(0).Output);
    }

    [Fact]
    public async Task CompareGivesTheShiftOfAFixedPointTable()
    {
        var outcome = await Box.RunAsync(
            "compare --json --raw cint16 --length 139", Case("fixed-point.sc16"), "--with", "zadoff-chu N=139 u=17");
        var row = Assert.Single(outcome.Exits(1).Json);
        Assert.Equal(("equivalent", 23, 0), (row.Text("relation"), row.Number("shift"), row.Number("phase")));
        Assert.InRange(row.Number("largestError"), 0.1, 1.5);
    }

    [Fact]
    public async Task TheNoteOnFloatsSpeaksOfNoEvidence()
    {
        var file = Box.Write("floats.txt", "1.013 0.982 -1.021");
        Outcome[] outcomes = [await Box.RunAsync("identify", file), await Box.RunAsync("compare --with", file, file)];
        Assert.All(outcomes, outcome =>
        {
            Assert.Contains("the values stay floats", outcome.Error);
            Assert.DoesNotContain("evidence", outcome.Error);
        });
    }

    [Fact]
    public async Task CompareRefusesWhatItCannotCompare()
    {
        (await Box.RunAsync("compare barker N=13")).IsRefused("needs --with");
        (await Box.RunAsync("compare barker N=13 --with", "barker N=11")).IsRefused("13 and 11", "identify --among");
    }

    [Theory]
    [InlineData("fixed-point.sc16", "--raw cint16 --length 139", "zadoff-chu N=139 u=17 shift=23", 0)]
    [InlineData("noisy.cf32", "--raw complex64 --length 139", "zadoff-chu N=139 u=17 shift=23", 0)]
    [InlineData("capture.cf32", "--raw complex64 --length 500", "zadoff-chu N=139 u=17 shift=23", 200)]
    [InlineData("punctured.h", "--pairs", "zadoff-chu N=63 u=11", 5)]
    [InlineData(
        "forty-bits.txt",
        "--alphabet 2",
        "m-sequence n=9 'poly=[1,0,0,0,1,0,0,0,0,1]' 'state=[1,0,1,1,0,0,1,0,1]' length=40",
        0)]
    public async Task IdentifyPrintsTheCommandOfWhatItFound(string file, string reading, string words, int offset)
    {
        var row = Assert.Single((await Box.RunAsync($"identify --json {reading}", Case(file))).Exits(0).Json);
        Assert.Equal(($"sidelobe generate {words}", offset), (row.Text("command"), row.Number("offset")));
        Assert.InRange(row.Number("chance"), 0, 1e-6);
    }

    [Theory]
    [InlineData("u=all", 0)]
    [InlineData("u=1..16", 1)]
    public async Task IdentifyLooksOnlyAmongWhatItIsGiven(string roots, int code)
    {
        var outcome = await Box.RunAsync(
            "identify --raw complex64 --length 500", Case("capture.cf32"), "--among", $"zadoff-chu N=139 {roots}");
        Assert.Contains(code == 0 ? "139 entries at offset 200" : "row 0: not identified", outcome.Exits(code).Output);
    }

    [Fact]
    public async Task IdentifyFindsTheRowsOfAFile()
    {
        var table = Case("one-chip-wrong.txt");
        var row = Assert.Single((await Box.RunAsync("identify gps-l1ca prn=4 --json --among", table)).Exits(0).Json);
        Assert.Equal((3, 1), (row.Number("member"), row.Number("match")));
        Assert.EndsWith("one-chip-wrong.txt --take 3", row.Text("command"));
    }

    [Fact]
    public async Task ALongDistributionIsShownByItsTails()
    {
        var output = (await Box.RunAsync("analyze gps-l1cp prn=1")).Exits(0).Output;
        Assert.Equal(31, output.Split("Distribution of values")[1].Count(letter => letter == '%'));
        Assert.Contains("--json lists every value", output);
    }

    private static string Case(string name) => Repository.Case(Path.Combine("engineering", name));
}
