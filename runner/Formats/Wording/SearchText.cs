using Sidelobe.Core;

namespace Sidelobe.Formats;

/// <summary>What the record of a search adds, as people read it on a terminal or a page.</summary>
public static class SearchText
{
    /// <summary>A larger set is shown only by its shape.</summary>
    public const int MostEntries = 4096;

    /// <summary>A fact that the record lacks has no text.</summary>
    public static IReadOnlyList<(string Name, string? Text)> Facts(Record record) => record.Search is { } search
        ?
        [
            ("value", search.Value is null ? null
                : $"{search.Value}, {(search.Optimal is true ? "optimal" : "not proved optimal")}"),
            ("count", Count(search) ?? (record.Ruling == RecordRuling.Refuted ? "there is no such set" : null)),
            ("rows", search.Rows.Count == 0 ? null : string.Join(", ", search.Rows.Select((row, n) =>
                record.Labels.TryGetValue(n, out var label) ? $"{row} ({label})" : $"{row}"))),
            ("repeat", search.Rounds is { } rounds ? $"--seed {search.Seed} --rounds {rounds}" : null),
        ]
        : [];

    /// <summary>The rows of the set, unless it has more entries than that.</summary>
    public static string[] Rows(Record record, int mostEntries = MostEntries) =>
        record.Search is { Set: { } set } search && (long)set.Size * set.Length <= mostEntries
            ? [.. Enumerable.Range(0, set.Size).Select(search.RowText)]
            : [];

    /// <summary>The set on one line, for a table.</summary>
    public static string? Line(Record record, int mostEntries = MostEntries) =>
        record.Search?.Set is not { } set ? null
        : Rows(record, mostEntries) is [_, ..] rows ? string.Join(" / ", rows)
        : $"({RecordText.Count(set.Size, "row")} of {RecordText.Count(set.Length)})";

    private static string? Count(RecordSearch search)
    {
        if (search is not { Count: { IsZero: false } count, Classes: { } classes })
        {
            return null;
        }

        var sets = FormattableString.Invariant($"{count:N0} {(count.IsOne ? "set" : "sets")}");
        return search.Symmetries.Count == 0
            ? sets
            : $"{sets}, or {RecordText.Count(classes)} up to {string.Join(", ", search.Symmetries)}";
    }
}
