using Sidelobe.Core;
using Sidelobe.Formats;
using Sidelobe.Plots;
using Sidelobe.Web.Hosting;

namespace Sidelobe.Web;

/// <summary>The files that the page hands out: tables of records, and pictures.</summary>
internal static class Downloads
{
    private const int MostColumns = 64;

    public static readonly (string Name, string Label, string Type, string Extension)[] Tables =
    [
        ("csv", "CSV", "text/csv", "csv"),
        ("json", "JSON lines", "application/x-ndjson", "jsonl"),
        ("markdown", "Markdown", "text/markdown", "md"),
        ("latex", "LaTeX", "application/x-tex", "tex"),
    ];

    public static readonly PlotKind[] Kinds =
        [PlotKind.Correlation, PlotKind.Ambiguity, PlotKind.Pairs, PlotKind.Spectrum];

    public static async Task<Reply> TableAsync(Archive archive, Query query, CancellationToken cancel)
    {
        query.Allow([.. Query.Filters, "limit", "format", "columns"]);
        var table = Choose("format", query["format"] ?? "csv", Tables, table => table.Name);
        var columns = query["columns"]?.Split(',') ?? [];
        if (columns.Length > MostColumns)
        {
            throw new BadInputException($"columns must name at most {MostColumns} columns; got {columns.Length}.");
        }

        using var text = new StringWriter { NewLine = "\n" };
        var writer = RecordTable.Create(text, Enum.Parse<TableFormat>(table.Name, ignoreCase: true), columns);
        (await archive.AllRecordsAsync(query, cancel)).ForEach(writer.Add);
        writer.Finish();
        return Reply.Text(table.Type, text.ToString()) with { FileName = $"records.{table.Extension}" };
    }

    public static async Task<Reply> PlotAsync(
        Archive archive, string id, string file, Query query, CancellationToken cancel)
    {
        var record = await archive.RecordAsync(id, cancel);
        var options = Options(record, query);
        var (format, type) = file == "plot.png" ? (PlotFormat.Png, "image/png") : (PlotFormat.Svg, "image/svg+xml");
        return new(type, Plotter.Draw(record, await archive.InputsAsync(record, cancel), options, format, cancel));
    }

    /// <summary>The picture that was asked for; by default, the one that shows the record's claim best.</summary>
    public static PlotOptions Options(Record record, Query query)
    {
        query.Allow("kind", "db", "pair", "window", "narrow");
        var kind = query["kind"] is { } name
            ? Choose("kind", name, Kinds, kind => $"{kind}".ToLowerInvariant())
            : record switch
            {
                { Zone: [_, > 1] } => PlotKind.Ambiguity,
                { Zone: [], Property: not ("distinct" or "preferred-pair") } => PlotKind.Spectrum,
                _ => PlotKind.Correlation,
            };

        // Among all delays, a narrow zone would be a hairline.
        var close = kind == PlotKind.Correlation && record.Zone is [var delays, _] && 16L * delays < record.Length
            ? $"{Math.Max(16, 4 * delays)}"
            : null;
        return new PlotOptions(kind)
        {
            Decibels = IsSet(query, "db"),
            Pair = query["pair"],
            Window = query["window"] ?? close,
            Size = IsSet(query, "narrow") ? "400x440" : null,
        };
    }

    private static bool IsSet(Query query, string name) =>
        Choose(name, query[name] ?? "false", ["true", "false"], word => word) == "true";

    private static T Choose<T>(string parameter, string name, T[] choices, Func<T, string> nameOf) =>
        Array.FindIndex(choices, choice => nameOf(choice) == name) is >= 0 and var index
            ? choices[index]
            : throw new BadInputException(
                $"{parameter} must be one of {string.Join(", ", choices.Select(nameOf))}; got '{name}'.");
}
