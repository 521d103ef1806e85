using Sidelobe.Cli.Tests.Support;

namespace Sidelobe.Cli.Tests.Commands;

public sealed class FileSubjectTests : SandboxTests
{
    private const string Cubic = """
        name = "cubic"
        parameters = ["p"]
        require = ["prime(p)", "p >= 5"]
        alphabet = "p"
        length = "p"
        size = "p"
        exponent = "t^3 + n*t"
        claims = ["auto-peak(L) <= sqrt(p)"]
        """;

    [Theory]
    [InlineData("ternary-digits.txt", "--alphabet 3")]
    [InlineData("ternary-latex.txt", "--alphabet 3")]
    [InlineData("ternary-matlab.txt", "--alphabet 3")]
    [InlineData("ternary-big-endian.npy", "--alphabet 3")]
    [InlineData("ternary-spreadsheet.csv", "--alphabet 3 --by columns")]
    [InlineData("ternary-four-digits.csv", "")]
    [InlineData("ternary-savetxt.txt", "")]
    [InlineData("ternary-complex64-fortran.npy", "")]
    [InlineData("ternary-columns.mat", "--by columns")]
    public async Task EveryFormOfOneSetHasTheSameAnalysis(string file, string options)
    {
        var outcome = (await Box.RunAsync($"analyze --json {options}", Repository.Case(file))).Exits(0);

        var peak = outcome.Record("peak");
        Assert.Equal(
            (3, 27, 3, 18), (peak.Number("size"), peak.Number("length"), peak.Number("alphabet"), peak.Number("peak")));
        Assert.Equal("[8,1]", outcome.Record("zero-zone").Text("zone"));
        Assert.All(outcome.Json, record => Assert.Equal("proof", record.Text("evidence")));
    }

    [Theory]
    [InlineData("unicode-minus.txt", "", "holds", "proof")]
    [InlineData("eighth-roots.txt", "", "holds", "proof")]
    [InlineData("one-radian.csv", "", "holds", "numeric")]
    [InlineData("large-integers.txt", "--take 0", "holds", "proof")]
    [InlineData("large-integers.txt", "--take 1", "refuted", "proof")]
    public async Task PerfectionIsDecided(string file, string options, string verdict, string evidence)
    {
        var outcome = await Box.RunAsync($"verify --claim perfect --json {options}", Repository.Case(file));

        var record = outcome.Exits(verdict == "holds" ? 0 : 1).Record("perfect");
        Assert.Equal((verdict, evidence), (record.Text("verdict"), record.Text("evidence")));
    }

    [Theory]
    [InlineData("", "peak")]
    [InlineData("--aperiodic", "aperiodic-peak")]
    public async Task BarkerSidelobesAreOne(string option, string property)
    {
        var outcome = await Box.RunAsync($"analyze --json {option}", Repository.Case("barker-13.txt"));

        Assert.Equal(1, outcome.Exits(0).Record(property).Number("peak"));
    }

    [Fact]
    public async Task ATinyCellIsNotZero()
    {
        var file = Repository.Case("almost-orthogonal.txt");
        var outcome = await Box.RunAsync("verify --claim zero-zone(1) --json", file);

        Assert.Equal(9.6139, outcome.Exits(1).Record("zero-zone").Number("witness.magnitude") * 1e16, 4);
    }

    [Theory]
    [InlineData("ragged.txt", "", "line 2")]
    [InlineData("not-a-number.csv", "", "line 2")]
    [InlineData("ternary-spreadsheet.csv", "--alphabet 3", "--by")]
    [InlineData("ternary-spreadsheet.csv", "--by columns", "--alphabet")]
    [InlineData("absent.txt", "", "absent.txt")]
    [InlineData("absent.toml", "", "absent.toml")]
    public async Task ABadFileIsRefused(string file, string options, string cause) =>
        (await Box.RunAsync($"analyze {options}", Repository.Case(file))).IsRefused(file, cause);

    [Fact]
    public async Task ResultsShowAFilesLatestContentUnderAnySpellingOfItsPath()
    {
        (await Box.RunAsync("verify --claim perfect", Box.Write("set.txt", "+++-\n"))).Exits(0);
        (await Box.RunAsync("verify --claim perfect", Box.Write("set.txt", "++--\n"))).Exits(1);

        var outcome = await Box.RunAsync("results --json --subject", Box.PathOf("elsewhere/../set.txt"));
        Assert.Equal("refuted", Assert.Single(outcome.Exits(0).Json).Text("verdict"));
    }

    [Fact]
    public async Task ADefinitionIsFoundByItsNameOrItsFile()
    {
        var file = Box.Write("draft.toml", Cubic);
        Assert.Equal(3, (await Box.RunAsync("verify --json", file, "p=2..11")).Exits(0).Json.Length);

        Assert.Equal(3, (await Box.RunAsync("results --json --subject cubic")).Json.Length);
        Assert.Equal(3, (await Box.RunAsync("results --json --subject", file)).Json.Length);
        Assert.Contains("prime(p)", (await Box.RunAsync("families", file)).Exits(0).Output);
    }

    [Fact]
    public async Task ReadingOptionsServeTheAppendedFileToo()
    {
        var (first, second) = (Box.Write("a.txt", "0 0 0 1\n"), Box.Write("b c.txt", "0 0 1 0\n"));

        var outcome = await Box.RunAsync("analyze --alphabet 2 --json", first, "--with", second);

        Assert.Equal(4, outcome.Exits(0).Record("cross-peak").Number("peak"));
    }
}
