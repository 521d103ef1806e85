using Sidelobe.Core;
using Record = Sidelobe.Core.Record;

namespace Sidelobe.Formats.Tests.Tables;

public sealed class RecordTableTests
{
    private static readonly Record Laz = new()
    {
        Subject = "laz-c",
        Parameters = [new("p", [5], false), new("sigma", [0, 2, 1], true)],
        Claim = "peak(4,5) <= 5",
        Peak = 5,
        Witness = new RecordWitness { J = 1, Delay = -3, Magnitude = 9.6139e-16 },
        Bound = new RecordBound("welch", 4.1039134, 1.21834931),
        Figures = [new("merit", 14.25)],
    };

    [Theory]
    [InlineData(
        TableFormat.Table,
        "p  claim           delay     ratio  alphabet\n5  peak(4,5) <= 5     -3  1.218349\n")]
    [InlineData(TableFormat.Csv, "p,claim,delay,ratio,alphabet\n5,\"peak(4,5) <= 5\",-3,1.21834931,\n")]
    [InlineData(
        TableFormat.Json,
        "{\"p\":5,\"claim\":\"peak(4,5) <= 5\",\"delay\":-3,\"ratio\":1.21834931,\"alphabet\":null}\n")]
    [InlineData(
        TableFormat.Markdown,
        "| p | claim | delay | ratio | alphabet |\n|---:|---|---:|---:|---|\n"
        + "| 5 | peak(4,5) <= 5 | -3 | 1.218349 |  |\n")]
    [InlineData(
        TableFormat.Latex,
        "\\begin{tabular}{rlrrl}\n\\hline\np & claim & delay & ratio & alphabet \\\\\n\\hline\n"
        + "5 & peak(4,5) $\\le$ 5 & $-3$ & 1.218349 &  \\\\\n\\hline\n\\end{tabular}\n")]
    public void ColumnsComeInTheOrderAsked(TableFormat format, string expected) =>
        Assert.Equal(expected, Print(format, "p,claim,delay,ratio,alphabet", Laz));

    [Fact]
    public void VectorsFiguresAndTinyNumbersKeepTheirValues()
    {
        Assert.Equal(
            "{\"sigma\":[0,2,1],\"merit\":14.25,\"peak\":5.0}\n", Print(TableFormat.Json, "sigma,merit,peak", Laz));
        Assert.Contains(
            "{}[0,2,1] & $9.6139\\times10^{-16}$", Print(TableFormat.Latex, "sigma,witness.magnitude", Laz));
        Assert.Equal(RecordJson.Write(Laz) + "\n", Print(TableFormat.Json, null, Laz));
    }

    [Theory]
    [InlineData(TableFormat.Table, "a\u001b[2J\n\u202eb", @"a\u001b[2J\u000a\u202eb")]
    [InlineData(TableFormat.Csv, "=HYPERLINK(\"x\")", "\"'=HYPERLINK(\"\"x\"\")\"")]
    [InlineData(TableFormat.Csv, " -1+2", "' -1+2")]
    [InlineData(TableFormat.Markdown, "<b>|[a](b)*_`", @"&lt;b>\|[a\](b)\*\_\`")]
    [InlineData(TableFormat.Latex, @"\input{a_b}%^", @"\textbackslash{}input\{a\_b\}\%\textasciicircum{}")]
    [InlineData(TableFormat.Latex, "+---+--", "+-{}-{}-+-{}-")]
    [InlineData(TableFormat.Latex, "éΩþ`", @"é\textbackslash{}u03a9\textbackslash{}u00fe\textasciigrave{}")]
    public void TextStaysText(TableFormat format, string subject, string expected) =>
        Assert.Contains(expected, Print(format, "subject", new Record { Subject = subject }));

    [Fact]
    public void AColumnSaysWhatWasCheckedTwice() =>
        Assert.Contains("true", Print(TableFormat.Csv, "doubleChecked", new Record { DoubleChecked = true }));

    [Fact]
    public void AnUnknownColumnIsRefusedWithTheKnownOnes() => Assert.Contains(
        "no record has 'q'; the columns are p, sigma, merit, id",
        Assert.Throws<BadInputException>(() => Print(TableFormat.Csv, "p,q", Laz)).Message);

    [Fact]
    public void ALongTableIsWrittenAsItGrows()
    {
        var text = new StringWriter();
        var table = RecordTable.Create(text, TableFormat.Table, ["p"]);
        for (var count = 0; count < 1500; count++)
        {
            table.Add(Laz);
        }

        Assert.Equal(1501, text.ToString().Count(letter => letter == '\n'));
    }

    private static string Print(TableFormat format, string? columns, Record record)
    {
        var text = new StringWriter();
        var table = RecordTable.Create(text, format, columns?.Split(','));
        table.Add(record);
        table.Finish();
        return text.ToString();
    }
}
