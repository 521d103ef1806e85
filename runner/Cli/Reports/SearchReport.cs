using Sidelobe.Cli.Shell;
using Sidelobe.Core;
using Sidelobe.Formats;

namespace Sidelobe.Cli.Reports;

/// <summary>The records of a search for a person: a report on one, or a table for a sweep.</summary>
internal static class SearchReport
{
    /// <summary>A set with more entries is not spelled out in a table.</summary>
    private const int MostInTable = 64;

    public static void Write(Terminal terminal, IReadOnlyList<Record> records, bool isSweep)
    {
        if (records is [var only])
        {
            WriteOne(terminal, only);
        }
        else
        {
            var (constant, varying) = SweepParameters.Of(records);
            terminal.WriteHeading(Title(records[0], constant));
            terminal.WriteLine();
            Grid<Record>.Write(terminal, Columns(varying), [.. records]);
        }

        if (isSweep)
        {
            terminal.WriteLine();
        }
    }

    public static IEnumerable<Column<Record>> Columns(IEnumerable<string> parameters) =>
    [
        .. parameters.Select(name => new Column<Record>(
            name, record => record.Parameters.FirstOrDefault(p => p.Name == name)?.Text ?? "", IsNumber: true)),
        new("sought", record => record.Claim),
        new("verdict", record => record.Verdict),
        new("value", record => record.Search?.Value ?? "", IsNumber: true),
        new("optimal", record => record.Search?.Optimal switch { true => "proved", false => "unknown", _ => "" }),
        new("count", record => $"{record.Search?.Count}", IsNumber: true),
        new("classes", record => $"{record.Search?.Classes}", IsNumber: true),
        new("ratio", record => record.Bound is { } bound ? RecordText.Ratio(bound.Ratio) : "", IsNumber: true),
        new("rows", record => string.Join(',', record.Search?.Rows ?? [])),
        new("set", record => SearchText.Line(record, MostInTable) ?? ""),
        new("cause", record => record.Cause ?? ""),
        new("remarks", record => string.Join("; ", RecordRemarks.Of(record).Concat(record.Notes))),
    ];

    private static string Title(Record record, IEnumerable<RecordParameter> parameters) => string.Join(
        ' ',
        [
            "search",
            .. parameters.Select(p => $"{p.Name}={RecordText.Value(p)}"),
            .. record.Recipe?.From is { } pool
                ? ["from", Path.GetFileName(pool.Name), .. pool.Arguments]
                : (string[])[],
        ]);

    private static void WriteOne(Terminal terminal, Record record)
    {
        terminal.WriteHeading(Title(record, record.Parameters));
        terminal.WriteLine();
        var grounds = record.Cause is null ? $"  ({record.Evidence}; method: {record.Method})" : "";
        var remarks = RecordText.Remarks(record) is { Length: > 0 } text ? $"  {text}" : "";
        terminal.WriteLine($"{record.Claim}  {record.Verdict}{grounds}{remarks}".TrimStart());
        Prose.WriteFields(terminal, RecordText.Facts(record));
        if (record.Search?.Set is not null)
        {
            var rows = SearchText.Rows(record);
            terminal.WriteLine();
            terminal.WriteLine(RecordText.Shape(record) + (rows is [] ? "; --out FILE or --json gives the set." : ":"));
            Array.ForEach(rows, row => terminal.WriteLine(row));
        }
    }
}
