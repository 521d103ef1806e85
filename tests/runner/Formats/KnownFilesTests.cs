using Sidelobe.Core;
using static Sidelobe.Formats.Tests.Sets;

namespace Sidelobe.Formats.Tests;

/// <summary>The files in tests/cases, whose answers were computed by direct sums outside this project.</summary>
public sealed class KnownFilesTests
{
    [Theory]
    [InlineData("ternary-digits.txt", "--alphabet 3", false)]
    [InlineData("ternary-latex.txt", "--alphabet 3", false)]
    [InlineData("ternary-matlab.txt", "--alphabet 3", false)]
    [InlineData("ternary-big-endian.npy", "--alphabet 3", false)]
    [InlineData("ternary-spreadsheet.csv", "--alphabet 3 --by columns", false)]
    [InlineData("ternary-four-digits.csv", "", true)]
    [InlineData("ternary-savetxt.txt", "", true)]
    [InlineData("ternary-complex64-fortran.npy", "", true)]
    [InlineData("ternary-columns.mat", "--by columns", true)]
    public void TheTernaryFilesHoldOneSet(string name, string options, bool isSnapped)
    {
        var (data, notes) = SequenceFile.Read(Case(name), Options(options));
        AssertSame(Open("ternary-digits.txt", "--alphabet 3"), data);
        Assert.Equal((3, 27, 3), (data.Size, data.Length, data.Alphabet));
        Assert.Equal(isSnapped, notes.Any(note => note.Contains("alphabet 3; the largest deviation")));
        Assert.Equal(("holds", "proof"), Decide(data, "zero-zone(8)"));
        Assert.Equal(("refuted", "proof"), Decide(data, "zero-zone(9)"));
        Assert.Equal(18, Verifier.Verify(data, "peak(L) <= 18").Peak);
    }

    [Theory]
    [InlineData("barker-13.txt", "aperiodic-peak(L) <= 1", "holds", "proof")]
    [InlineData("barker-13.txt", "peak(L) <= 1", "holds", "proof")]
    [InlineData("unicode-minus.txt", "perfect", "holds", "proof")]
    [InlineData("eighth-roots.txt", "perfect", "holds", "proof")]
    [InlineData("one-radian.csv", "perfect", "holds", "numeric")]
    [InlineData("almost-orthogonal.txt", "zero-zone(1)", "refuted", "proof")]
    public void ClaimsGetTheirKnownVerdicts(string name, string claim, string verdict, string evidence) =>
        Assert.Equal((verdict, evidence), Decide(Open(name), claim));

    [Fact]
    public void IntegersThatADoubleCannotTellApartStayApart()
    {
        var data = Open("large-integers.txt");
        var verdicts = Enumerable.Range(0, 2).Select(row =>
            Decide(SequenceData.FromIntegers(1, 4, (_, buffer) => data.ReadIntegers(row, buffer)), "perfect"));
        Assert.Equal([("holds", "proof"), ("refuted", "proof")], verdicts);
    }

    [Theory]
    [InlineData("ragged.txt", "", "ragged.txt, line 2, column 4: expected 4 entries")]
    [InlineData("not-a-number.csv", "", "not-a-number.csv, line 2, column 2: 'NaN' is not a number")]
    [InlineData("ternary-spreadsheet.csv", "--alphabet 3", "--by columns")]
    [InlineData("ternary-spreadsheet.csv", "--by columns", "--alphabet Q if they are exponents")]
    [InlineData("ternary-spreadsheet.csv", "", "--values")]
    [InlineData("ternary-columns.mat", "", "variable 'S': 27 rows of 3 entries are ambiguous")]
    [InlineData("ternary-columns.mat", "--variable T", "there is no variable 'T'; it has 'S' (27 x 3)")]
    [InlineData("ternary-big-endian.npy", "--variable S", "--variable does not apply to a .npy file")]
    [InlineData("ternary-big-endian.npy", "--raw int8 --length 1", "leave out --raw")]
    [InlineData("missing.txt", "", "missing.txt: there is no such file")]
    [InlineData("", "", "this is a folder")]
    public void BadFilesAreRefusedWithTheirPlace(string name, string options, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Open(name, options)).Message);

    [Theory]
    [InlineData("ternary-savetxt.txt")]
    [InlineData("ternary-complex64-fortran.npy")]
    [InlineData("ternary-columns.mat")]
    public void APipeIsRecognisedByItsContent(string name)
    {
        using var file = File.OpenRead(Case(name));
        using var pipe = System.IO.Pipelines.PipeReader.Create(file).AsStream();
        var options = name.EndsWith(".mat") ? "--by columns" : "";
        AssertSame(Open(name, options), SequenceFile.Read(pipe, "standard input", Options(options)).Data);
    }

    private static SequenceData Open(string name, string options = "") =>
        SequenceFile.Read(Case(name), Options(options)).Data;

    private static (string, string) Decide(SequenceData data, string claim)
    {
        var record = Verifier.Verify(data, claim);
        return (record.Verdict, record.Evidence);
    }
}
