using Sidelobe.Core;
using static Sidelobe.Formats.Tests.Sets;

namespace Sidelobe.Formats.Tests.Text;

/// <summary>The files in tests/cases/text, whose answers were computed outside this project.</summary>
public sealed class KnownTextsTests
{
    private const string Codes = "FE1948A7FD2C1BD0\n8E8EB7D1FB284D5E\n82645B7CB47C8BB1";

    [Theory]
    [InlineData("block-comment.h", "")]
    [InlineData("scoped-name.h", "")]
    [InlineData("two-tables.h", "--variable data")]
    [InlineData("joined-strings.py", "--hex")]
    [InlineData("hex-split.h", "--hex")]
    [InlineData("base64.txt", "--base64")]
    public void EachHoldsTheThreeCodes(string name, string options)
    {
        var data = Open(name, options);
        AssertSame(Read(Codes, "--hex").Data, data);
        Assert.Equal(20, Verifier.Verify(data, "peak(L) <= 20").Peak);
    }

    [Fact]
    public void OctalHoldsTheirFirstChips()
    {
        var data = Open("octal.txt", "--octal");
        Assert.Equal((3, 63, 21), (data.Size, data.Length, Verifier.Verify(data, "peak(L) <= 21").Peak));
    }

    [Theory]
    [InlineData("hex-dict.py", "--hex", 3, 64, "distinct", "refuted")]
    [InlineData("format-long.txt", "", 2, 13, "auto-zero-zone(L)", "holds")]
    [InlineData("pandas-index.csv", "", 2, 4, "auto-zero-zone(L)", "holds")]
    [InlineData("r-print.txt", "", 1, 13, "aperiodic-peak(L) <= 1", "holds")]
    [InlineData("pandas-header.xlsx", "--header", 1, 4, "perfect", "holds")]
    [InlineData("numbered-header.csv", "--by columns --header", 2, 4, "auto-zero-zone(L)", "holds")]
    [InlineData("punctured.h", "--pairs", 1, 72, "perfect", "refuted")]
    public void ClaimsGetTheirKnownVerdicts(
        string name, string options, int size, int length, string claim, string verdict)
    {
        var data = Open(name, options);
        Assert.Equal((size, length, verdict), (data.Size, data.Length, Verifier.Verify(data, claim).Verdict));
    }

    [Fact]
    public void PandasGivesOneSetInThreeWays()
    {
        var data = Open("pandas-lists.csv");
        Assert.Equal((4, 16), (data.Size, data.Length));
        AssertSame(data, Open("pandas-bool.csv"));
        AssertSame(data, Open("pandas-print.txt"));
    }

    [Theory]
    [InlineData("--alphabet 2 --digits")]
    [InlineData("--alphabet 2")]
    public void ACellKeepsTheZerosThatItShows(string options) =>
        Assert.Equal("2: 0 0 1 0 1 1 1", Open("leading-zeros.xlsx", options).Show());

    [Fact]
    public void JoinedFilesKeepTheLargestRadiusAndMustAgreeInDirection()
    {
        Assert.Equal(0.5, Read("# radius 0.5\n1 1 -1\n# radius 0.001\n1 -1 1").Data.Radius);
        Assert.Contains("line 3: by is given twice", Refusal("# by rows\n1 1 -1\n# by columns\n1 -1 1"));
    }

    [Fact]
    public void PhasesAreAngles() => Assert.Equal(
        1.847759, Verifier.Verify(Open("phases.csv", "--phases rad"), "aperiodic-peak(L) <= 2").Peak!.Value, 1e-6);

    [Theory]
    [InlineData("record-table.txt", "--variable bits --alphabet 2", "7,11,13")]
    [InlineData("mixed-lengths.txt", "", "")]
    public void RowsMayDifferInLength(string name, string options, string labels)
    {
        var data = SequenceFile.ReadEachRow(Case($"text/{name}"), Options(options)).Data;
        Assert.Equal([7, 11, 13], data.Lengths);
        Assert.Equal(labels, string.Join(',', data.Labels));
        Assert.Contains("--each row", Assert.Throws<BadInputException>(() => Open(name, options)).Message);
    }

    [Theory]
    [InlineData("a.txt", "3 1 1 -1\n2 1 -1", "--labels", "3,2")]
    [InlineData("a.csv", "name,a,b,c\nx,1,1,-1\ny,1,-1,", "", "x,y")]
    [InlineData("a.py", "barker = {3: [1, 1, -1], 2: [1, -1]}", "", "3,2")]
    [InlineData("a.h", "int barker[2][3] = {{1, 1, -1}, {1, -1}};", "", "")]
    [InlineData("a.json", "[[1, 1, -1], [1, -1]]", "", "")]
    [InlineData("a.json", """{"alphabet": 2, "exponents": [[0, 0, 1], [0, 1]]}""", "", "")]
    [InlineData("a.json", """{"values": [[[1, 0], 1, -1], [1, [-1, 0]]]}""", "", "")]
    [InlineData("a.json", """{"codes": ["++-", "+-"]}""", "", "")]
    [InlineData("a.json", "[[[1, 0], [1, 0], [-1, 0]], [[1, 0], [-1, 0]]]", "--pairs", "")]
    public void UnequalRowsKeepTheirEntriesAndLabels(string name, string text, string options, string labels)
    {
        using var folder = new Folder();
        File.WriteAllText(folder[name], text);
        var data = SequenceFile.ReadEachRow(folder[name], Options(options)).Data;
        var exponents = new int[5];
        data.ReadExponents(0, exponents);
        Assert.Equal([3, 2], data.Lengths);
        Assert.Equal([0, 0, 1, 0, 1], exponents);
        Assert.Equal(labels, string.Join(',', data.Labels));
    }

    [Theory]
    [InlineData("a.txt", "0 1\n0 1 2 0 5", "", "line 2, column 5: an exponent")]
    [InlineData("a.txt", "7 0 1 2 1\n8 0 1\n9 5 1", "--labels", "line 3, column 2: an exponent")]
    [InlineData("a.json", "[[0, 1], [0, 1, 2, 0, 5]]", "", "row 2, column 5: an exponent")]
    [InlineData("a.json", "[[0, 1], []]", "", "item [1]: expected 2 entries")]
    [InlineData("a.json", "[[[0, 1], [0, 1]], [[0, 1]]]", "--by rows", "item [1]: expected 2 entries")]
    public void FaultsAmongUnequalRowsNameTheirPlace(string name, string text, string options, string message)
    {
        using var folder = new Folder();
        File.WriteAllText(folder[name], text);
        Assert.Contains(message, Assert.Throws<BadInputException>(
            () => SequenceFile.ReadEachRow(folder[name], Options($"--alphabet 3 {options}"))).Message);
    }

    [Theory]
    [InlineData("two-tables.h", "", "choose a variable with --variable NAME: 'data' (3 x 64)")]
    [InlineData("pandas-header.xlsx", "", "give --header")]
    [InlineData("numbered-header.csv", "--by columns", "give --header")]
    [InlineData("record-table.txt", "", "--variable NAME ('merit', 'energy', 'bits')")]
    [InlineData("phases.csv", "", "give --phases rad")]
    public void WhatIsAmbiguousIsAsked(string name, string options, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Open(name, options)).Message);

    private static SequenceData Open(string name, string options = "") =>
        SequenceFile.Read(Case($"text/{name}"), Options(options)).Data;
}
