using Sidelobe.Core;
using Sidelobe.Formats.Tables;

namespace Sidelobe.Formats;

/// <summary>Writes records as a table, in bounded memory: the first thousand fix the columns' widths.</summary>
public sealed class RecordTable
{
    private const int Held = 1000;

    private readonly TextWriter _writer;
    private readonly TableStyle? _style;
    private readonly string[]? _chosen;
    private RecordColumn[] _columns = [];
    private List<Record>? _held = [];

    private RecordTable(TextWriter writer, TableStyle? style, string[]? chosen) =>
        (_writer, _style, _chosen) = (writer, style, chosen);

    /// <summary>
    /// Starts a table. Without columns, JSON has whole records and the other formats the usual fields.
    /// Each column is a name or a formula, as in <see cref="RecordColumn"/>.
    /// </summary>
    public static RecordTable Create(TextWriter writer, TableFormat format, IReadOnlyList<string>? columns = null)
    {
        string[]? chosen = columns is { Count: > 0 } ? [.. columns.Select(name => name.Trim())] : null;

        // A malformed column is refused before any record is read.
        RecordColumn.Parse(chosen ?? [], []);
        var style = format == TableFormat.Json && chosen is null ? null : TableStyle.Of(format, writer);
        return new RecordTable(writer, style, format == TableFormat.Json ? chosen?.Distinct().ToArray() : chosen);
    }

    public void Add(Record record)
    {
        if (_style is null)
        {
            _writer.Write(RecordJson.Write(record));
            _writer.Write('\n');
        }
        else if (_held is null)
        {
            _style.Row(Cells(record));
        }
        else
        {
            _held.Add(record);
            if (_held.Count == Held)
            {
                Release(_style, _held, isAll: false);
            }
        }
    }

    /// <summary>
    /// Ends the table. In a short one, a column that no record has is bad input, and nothing is written.
    /// </summary>
    public void Finish()
    {
        if (_style is not null && _held is not null)
        {
            Release(_style, _held, isAll: true);
        }

        _style?.End();
        _writer.Flush();
    }

    private void Release(TableStyle style, List<Record> held, bool isAll)
    {
        string[] found = held.Exists(record => record.Search is not null) ? ["value", "optimal", "count", "set"] : [];
        string[] usual = [.. RecordFields.Usual, .. found, .. RecordColumn.Caveats(held)];
        _columns = RecordColumn.Parse(_chosen ?? usual, held, isAll);
        var rows = held.ConvertAll(Cells);
        style.Begin(Array.ConvertAll(_columns, column => column.Heading), rows);
        rows.ForEach(style.Row);
        _held = null;
    }

    private object?[] Cells(Record record) => Array.ConvertAll(_columns, column => column.Cell(record));
}
