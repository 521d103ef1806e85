using System.Text;
using Sidelobe.Cli.Shell;

namespace Sidelobe.Cli.Reports;

internal sealed record Column<T>(string Heading, Func<T, string> Cell, bool IsNumber = false);

/// <summary>Aligned columns. The first rows set the widths, and a later row that needs more widens them.</summary>
internal sealed class Grid<T>
{
    private readonly Terminal terminal;
    private readonly IReadOnlyList<Column<T>> columns;
    private readonly int[] widths;
    private readonly StringBuilder line = new();

    /// <summary>Writes the headings and the first rows.</summary>
    public Grid(Terminal terminal, IEnumerable<Column<T>> columns, IReadOnlyCollection<T> rows)
    {
        this.terminal = terminal;
        this.columns = [.. columns];
        widths = [.. this.columns.Select(c => rows.Select(c.Cell).Append(c.Heading).Max(cell => cell.Length))];
        terminal.WriteHeading(Line(column => column.Heading));
        foreach (var row in rows)
        {
            Add(row);
        }
    }

    /// <summary>Writes a whole table, without the columns that are empty.</summary>
    public static void Write(Terminal terminal, IEnumerable<Column<T>> columns, IReadOnlyCollection<T> rows) =>
        _ = new Grid<T>(terminal, columns.Where(column => rows.Any(row => column.Cell(row).Length > 0)), rows);

    public void Add(T row) => terminal.WriteLine(Line(column => column.Cell(row)));

    private string Line(Func<Column<T>, string> text)
    {
        line.Clear();
        for (var k = 0; k < columns.Count; k++)
        {
            var cell = text(columns[k]);
            widths[k] = Math.Max(widths[k], cell.Length);
            var padding = widths[k] - cell.Length;
            line.Append(' ', columns[k].IsNumber ? padding : 0).Append(cell);
            line.Append(' ', columns[k].IsNumber ? 2 : padding + 2);
        }

        return line.ToString().TrimEnd();
    }
}
