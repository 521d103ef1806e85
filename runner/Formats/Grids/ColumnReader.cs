using Sidelobe.Formats.Reading;
using Sidelobe.Formats.Text;

namespace Sidelobe.Formats.Grids;

/// <summary>
/// One named column of a table. Numbers in it are one sequence; strings and lists in it are a sequence each.
/// </summary>
internal static class ColumnReader
{
    /// <summary>The header is looked for among this many first lines.</summary>
    private const int TitleLines = 100;

    public static bool Recognises(Source source) =>
        TextEncoding.IsText(source) && (source.Options.Variable is not null || ListColumn(source) is not null);

    public static Matrix Read(Source source) => Read(source, TextEncoding.Open(source));

    public static Matrix Read(Source source, Stream text)
    {
        var name = source.Options.Variable ?? ListColumn(source)!;
        var declared = new Declared();
        using var lines = Fields.Lines(source, text, declared).GetEnumerator();
        var first = new List<(long Line, string Text)>();
        while (first.Count < TitleLines && lines.MoveNext())
        {
            first.Add(lines.Current);
        }

        // A title may have the name among its words, so the header is the line that the rows below it match.
        var headers = first.Zip(first.Skip(1)).SelectMany(pair => Fields.Delimiters.Select(delimiter =>
            (pair.First.Line, Delimiter: delimiter, Names: Fields.Split(pair.First.Text, delimiter),
                Below: Fields.Split(pair.Second.Text, delimiter).Count))).ToList();
        var fitting = headers.FindAll(header => header.Below - header.Names.Count is 0 or 1);
        var named = fitting.Where(header => header.Names.Contains(name) && header.Names.Count > 1)
            .Concat(headers.Where(header => header.Names.Contains(name) && header.Delimiter != ' '))
            .ToList();
        if (named is not [var found, ..])
        {
            throw Missing(name, fitting.Find(header => header.Names.Count > 1).Names ?? [], source);
        }

        IEnumerable<GridRow> Rows()
        {
            foreach (var (line, row) in first.Where(row => row.Line > found.Line))
            {
                yield return RowOf(line, row, found.Delimiter);
            }

            while (lines.MoveNext())
            {
                yield return RowOf(lines.Current.Line, lines.Current.Text, found.Delimiter);
            }
        }

        // R and pandas leave the column of row names out of a header that spaces separate.
        var names = found.Delimiter is ' ' or '\t' && found.Below > found.Names.Count
            ? ["", .. found.Names]
            : found.Names;
        var rows = Rows().Where(row => row.Cells.Length > 0);
        return Read(names, rows, name, source, "line", found.Delimiter == ' ').Declaring(declared);
    }

    /// <summary>Reads the column from rows among which the header is yet to be found.</summary>
    public static Matrix Read(IEnumerable<GridRow> rows, string name, Source source, string lineNoun)
    {
        var (first, all) = Grid.Peek(rows);
        var header = first.Find(row => row.Cells.Any(cell => cell.Text == name))
            ?? throw Missing(name, Names(first.MaxBy(row => row.Cells.Count(cell => cell.Text != ""))), source);
        return Read(Names(header), all.Where(row => row.Line > header.Line), name, source, lineNoun, isFull: false);
    }

    /// <summary>The name of the one column whose cells are lists, if the first two rows show one.</summary>
    public static string? ListColumn(IReadOnlyList<string> names, IReadOnlyList<string> cells)
    {
        var lists = cells.Index().Where(cell => Fields.List(cell.Item) is not null).ToList();
        return lists is [var only] && only.Index < names.Count && names[only.Index] != ""
            && (names.Count == cells.Count || only.Index == cells.Count - 1) && !names.Any(name => name.Contains('['))
                ? names[only.Index]
                : null;
    }

    public static List<string> Names(GridRow? header) => [.. header?.Cells.Select(cell => cell.Text) ?? []];

    private static string? ListColumn(Source source)
    {
        if (Fields.FirstLines(source) is not [var header, var row, ..] || !row.Contains('['))
        {
            return null;
        }

        // Only the start of a long list is at hand.
        row = row.Contains(']') ? row : row + (row.Contains("\"[") ? "]\"" : "]");
        return "\t;,".Where(delimiter => header.Contains(delimiter) || (delimiter == ',' && row.StartsWith("\"[")))
            .Select(delimiter => ListColumn(Fields.Split(header, delimiter), Fields.Split(row, delimiter)))
            .FirstOrDefault(name => name is not null);
    }

    private static GridRow RowOf(long line, string text, char delimiter) =>
        GridRow.Of(
            line, delimiter == '|' && !text.AsSpan().ContainsAnyExcept("-=:|+ ") ? [] : Fields.Split(text, delimiter));

    private static Core.BadInputException Missing(string name, List<string> names, Source source) => source.Fault(
        $"there is no column {TerminalText.Quote(name)}; "
        + (names.TrueForAll(Grid.IsNumeric)
            ? "--variable needs a header that names the columns"
            : $"it has {HeaderMeanings.List(names.FindAll(other => other != ""))}"));

    /// <param name="isFull">Whether an empty cell would leave no trace, so that every row must have all cells.</param>
    private static Matrix Read(
        List<string> names, IEnumerable<GridRow> rows, string name, Source source, string lineNoun, bool isFull)
    {
        var column = names.IndexOf(name);
        if (names.LastIndexOf(name) != column)
        {
            throw source.Fault($"two columns are named {TerminalText.Quote(name)}");
        }

        IEnumerable<GridRow> Cells()
        {
            long? gap = null;
            foreach (var row in rows.Where(row => row.Cells.Any(cell => cell.Text != "")))
            {
                if (isFull ? row.Cells.Length != names.Count : row.Cells.Skip(names.Count).Any(cell => cell.Text != ""))
                {
                    throw source.Fault(
                        $"expected {names.Count} cells, as the header has, got {row.Cells.Length}",
                        $"{lineNoun} {row.Line}");
                }

                // A column may be shorter than its neighbours, but has no holes.
                if (column >= row.Cells.Length || row.Cells[column] is not { Text: not "" } cell)
                {
                    gap ??= row.Line;
                    continue;
                }

                var label = column > 0 && row.Cells[0].Text != ""
                    ? HeaderMeanings.Label(names[0], row.Cells[0].Text)
                    : null;
                yield return gap is not null ? throw source.Fault("the cell is empty", $"{lineNoun} {gap}")
                    : Fields.List(cell.Text) is { } entries ? GridRow.Of(row.Line, entries, label)
                    : IsSpaced(cell.Text) ? GridRow.Of(row.Line, Fields.Split(cell.Text, ' '), label)
                    : new GridRow(row.Line, [cell], label);
            }

            if (gap is not null)
            {
                source.Note($"the column {TerminalText.Quote(name)} ends before {lineNoun} {gap}");
            }
        }

        source.Part = string.Join(", ", new[] { source.Part, $"column {TerminalText.Quote(name)}" }.OfType<string>());
        var matrix = Grid.ReadBody(Cells(), [name], source, lineNoun);
        matrix.Declared.By ??= matrix.Columns > 1 ? Orientation.Rows : null;
        return matrix;
    }

    /// <summary>Whether the cell is small integers between spaces, and not one number with its thousands.</summary>
    private static bool IsSpaced(string cell) => cell.Contains(' ') && Fields.Split(cell, ' ').TrueForAll(
        entry => entry.TrimStart('-', '+') is { Length: 1 or 2 } digits && digits.All(char.IsAsciiDigit));
}
