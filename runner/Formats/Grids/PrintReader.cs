using System.Text.RegularExpressions;
using Sidelobe.Formats.Reading;
using Sidelobe.Formats.Text;

namespace Sidelobe.Formats.Grids;

/// <summary>What pandas and R print: vectors with positions, and tables with both margins.</summary>
internal static partial class PrintReader
{
    private enum Print
    {
        None,
        Vectors,
        Series,
        Frame,
    }

    public static bool Recognises(Source source) => TextEncoding.IsText(source) && KindOf(source) != Print.None;

    public static Matrix Read(Source source)
    {
        var (declared, titles) = (new Declared(), Titles(source));
        if (titles > 0)
        {
            source.Note($"skipped the title {TerminalText.Quote(FirstLines(source)[0])}");
        }

        var lines = Fields.Lines(source, TextEncoding.Open(source), declared)
            .Where(line => !IsPrompt(line.Text))
            .Skip(titles)
            .Select(line => line with { Text = line.Text.Split(" # ")[0] });
        return Read(lines, source).Declaring(declared);
    }

    private static Matrix Read(IEnumerable<(long Line, string Text)> lines, Source source)
    {
        var (names, rows) = KindOf(source) switch
        {
            Print.Vectors => ([], Vectors(lines, source)),
            Print.Series => ([], Series(lines, source)),
            _ => Frame(lines, source),
        };
        if (source.Options.Variable is { } name)
        {
            var labelled = rows.Select(row => row with { Cells = [new GridCell(row.Label ?? ""), .. row.Cells] });
            return ColumnReader.Read(labelled.Prepend(GridRow.Of(0, ["", .. names])), name, source, "line");
        }

        source.Note("skipped the names and positions that the print shows around its entries");
        var entries = rows.Select(row =>
            row.Cells is [var only] && Fields.List(only.Text) is { } list
                ? GridRow.Of(row.Line, list, row.Label)
                : row);
        return Grid.ReadBody(entries, names.FindAll(column => !Position().IsMatch(column)), source, "line");
    }

    private static Print KindOf(Source source) => KindOf(FirstLines(source)[Titles(source)..], source);

    /// <summary>The lines of words above a print. Under a title, a table with named columns is plain text.</summary>
    private static int Titles(Source source)
    {
        var lines = FirstLines(source);
        var count = lines.TakeWhile(line => Title().IsMatch(line) && Fields.Split(line, ' ').Count(Grid.IsNumeric) < 2)
            .Count();
        return lines[count..] is [var first, ..] rest && count > 0 && KindOf(rest, source) switch
        {
            Print.Vectors => true,
            Print.Series => first is [>= '0' and <= '9', ..] && (count > 1 || lines[0].Contains(' ')),
            Print.Frame => Fields.Split(first, ' ').TrueForAll(name => name == "\\" || !name.Any(char.IsLetter)),
            _ => false,
        } ? count : 0;
    }

    private static Print KindOf(List<string> lines, Source source) => lines switch
    {
        _ when source.Options is { Header: false } or { Labels: false } or { Join: true } => Print.None,
        [[not (' ' or '[' or '$'), ..], .., var last] when !last.Contains("dtype") => Print.None,
        [var first, ..] when VectorLine().Match(first).Groups[1].Value == "1" => Print.Vectors,
        [var first, var second, ..] when ListItem().IsMatch(first) && VectorLine().IsMatch(second) => Print.Vectors,
        [_, .., var last] when SeriesFooter().IsMatch(last) => Print.Series,

        // No two rows of a print have the same name.
        [_, var row, var next, ..] when Fields.Split(row, ' ').Take(1).SequenceEqual(Fields.Split(next, ' ').Take(1)) =>
            Print.None,
        [var header, var row, ..] when StandsOver(header, row) => Print.Frame,
        [var header, var index, var row, ..] when Fields.Split(index, ' ') is [[var letter, ..]]
            && char.IsLetter(letter)
            && StandsOver(header, row) => Print.Frame,
        _ => Print.None,
    };

    private static List<string> FirstLines(Source source) =>
        Fields.FirstLines(source).FindAll(line => !IsPrompt(line));

    /// <summary>Whether each name stands over one cell of the row, and none over its first.</summary>
    private static bool StandsOver(string header, string row)
    {
        if (header is not [' ', ..] || header.Contains('\t') || row.Contains('\t') || !IsRow(row))
        {
            return false;
        }

        var (names, cells) = (Word().Matches(header.TrimEnd(' ', '\\')), Word().Matches(row));
        var numbers = names.Where(name => Grid.IsNumeric(name.Value)).Select(name => name.Value).ToList();
        return cells.Count > 1 && cells.Count == names.Count + 1
            && numbers.TrueForAll(number => number.All(char.IsAsciiDigit))
            && numbers.Distinct().Count() == numbers.Count
            && names.Index().All(name => name.Item.Index > End(cells[name.Index])
                && End(name.Item) <= End(cells[name.Index + 1]));
    }

    private static bool IsPrompt(string line) => line[0] is 'I' or 'O' && Prompt().IsMatch(line);

    private static int End(Match word) => word.Index + word.Length;

    private static bool IsRow(string line) => line[0] != ' ' || RowPosition().IsMatch(line);

    /// <summary>A wide table is printed in groups of columns, one below the other.</summary>
    private static (List<string>, List<GridRow>) Frame(IEnumerable<(long Line, string Text)> lines, Source source)
    {
        var (names, rows) = (new List<string>(), new List<(long Line, string Label, List<string> Cells)>());
        var (width, at, index) = (0, 0, (string?)null);
        foreach (var (line, text) in lines.Where(line => !FrameFooter().IsMatch(line.Text)))
        {
            var cells = Fields.Split(text.TrimEnd(' ', '\\'), ' ');
            if (!IsRow(text))
            {
                (width, at) = (cells.Count, 0);
                names.AddRange(cells);
            }
            else if (at == 0 && cells.Count == 1)
            {
                index = cells[0];
            }
            else if (cells.Count != width + 1
                || (names.Count > width && (at == rows.Count || rows[at].Label != cells[0])))
            {
                throw source.Fault($"expected a row's name and {width} entries, as in the rows above", $"line {line}");
            }
            else if (at++ == rows.Count)
            {
                rows.Add((line, cells[0], cells[1..]));
            }
            else
            {
                rows[at - 1].Cells.AddRange(cells[1..]);
            }
        }

        return (names, rows.ConvertAll(row => row.Cells.Count == names.Count
            ? GridRow.Of(
                row.Line, row.Cells, Position().IsMatch(row.Label) ? null : HeaderMeanings.Label(index, row.Label))
            : throw source.Fault("the print is cut short: the row lacks its last columns", $"line {row.Line}")));
    }

    private static List<GridRow> Series(IEnumerable<(long Line, string Text)> lines, Source source) =>
    [
        .. lines.Where(line => !SeriesFooter().IsMatch(line.Text))
            .Select(line => (line.Line, Cells: Fields.Split(line.Text, ' ')))
            .Where((line, at) => at > 0 || line.Cells.Count > 1)
            .Select(line => line.Cells is [var label, var entry]
                ? GridRow.Of(line.Line, [entry], label)
                : throw source.Fault(
                    line.Cells is [['.', '.', ..] dots] ? Words.Explain(dots) : "expected an index and an entry",
                    $"line {line.Line}")),
    ];

    /// <summary>Each line of R's starts with the position of its first entry, which is 1 for a new vector.</summary>
    private static List<GridRow> Vectors(IEnumerable<(long Line, string Text)> lines, Source source)
    {
        var (rows, label) = (new List<(long Line, string? Label, List<string> Cells)>(), (string?)null);
        foreach (var (line, text) in lines)
        {
            if (ListItem().Match(text) is { Success: true } item)
            {
                label = item.Groups[2].Success ? item.Groups[2].Value : null;
                continue;
            }

            var position = VectorLine().Match(text).Groups[1].Value;
            if (position == "1")
            {
                rows.Add((line, label, []));
            }
            else if (rows.Count == 0 || position != $"{rows[^1].Cells.Count + 1}")
            {
                throw source.Fault(
                    text.Contains("max.print")
                        ? "the print is abbreviated, so entries are missing. Save the whole array"
                    : $"expected a line that starts with [1] or [{rows.LastOrDefault().Cells?.Count + 1 ?? 1}]",
                    $"line {line}");
            }

            rows[^1].Cells.AddRange(Fields.Split(text, ' ').Skip(1));
        }

        return rows.ConvertAll(row => GridRow.Of(row.Line, row.Cells, row.Label));
    }

    [GeneratedRegex(@"^(In |Out)\[\d+\]:(\s*$| [A-Za-z])")]
    private static partial Regex Prompt();

    /// <summary>Words, or R's print of a string of them.</summary>
    [GeneratedRegex("""^(\p{L}{2}|\[1\] "[^"]*[g-zG-Z]{2}[^"]*"\s*$)""")]
    private static partial Regex Title();

    [GeneratedRegex(@"^ *\[([0-9]{1,9})\] +[^\[\s]")]
    private static partial Regex VectorLine();

    [GeneratedRegex(@"^(\[\[\d+\]\]|\$`?([\w. ]+)`?)\s*$")]
    private static partial Regex ListItem();

    [GeneratedRegex(@"^(Name: .*, )?(Length: \d+, )?dtype: \w+\s*$")]
    private static partial Regex SeriesFooter();

    [GeneratedRegex(@"^\[\d+ rows x \d+ columns\]\s*$")]
    private static partial Regex FrameFooter();

    [GeneratedRegex(@"^\[(\d+,|,\d+)\]$")]
    private static partial Regex Position();

    [GeneratedRegex(@"^ *\[\d+,\]")]
    private static partial Regex RowPosition();

    [GeneratedRegex(@"\[[^\[\]]*\]|\S+")]
    private static partial Regex Word();
}
