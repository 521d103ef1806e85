using Sidelobe.Core;
using Sidelobe.Formats;
using Sidelobe.Web.Hosting;

namespace Sidelobe.Web;

/// <summary>The files that the page hands out: tables of records, and the sets of searches.</summary>
internal static class Downloads
{
    public static readonly (string Name, string Label, string Type, string Extension)[] Tables =
    [
        ("csv", "CSV", "text/csv", "csv"),
        ("json", "JSON lines", "application/x-ndjson", "jsonl"),
        ("markdown", "Markdown", "text/markdown", "md"),
        ("latex", "LaTeX", "application/x-tex", "tex"),
    ];

    public static async Task<Reply> TableAsync(Archive archive, Query query, CancellationToken cancel)
    {
        query.Allow([.. Query.Filters, "limit", "format", "columns"]);
        var table = query.Choice("format", Tables, table => table.Name);
        using var text = new StringWriter { NewLine = "\n" };
        var writer = RecordTable.Create(text, Enum.Parse<TableFormat>(table.Name, ignoreCase: true), query.Columns);
        (await archive.AllRecordsAsync(query, cancel)).ForEach(writer.Add);
        writer.Finish();
        return Reply.Text(table.Type, text.ToString()) with { FileName = $"records.{table.Extension}" };
    }

    /// <summary>The set that a search found, as <c>--out</c> writes it.</summary>
    public static Reply Set(Record record)
    {
        using var text = new MemoryStream();
        var set = record.Search?.Set ?? throw new RefusalException(404, "This record holds no set.");
        SequenceFile.WriteText(text, set);
        return new("text/plain; charset=utf-8", text.ToArray()) { FileName = "set.txt" };
    }
}
