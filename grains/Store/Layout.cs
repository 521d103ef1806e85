using Sidelobe.Core;

namespace Sidelobe.Store;

/// <summary>What a value in a record's row is.</summary>
internal enum ValueKind
{
    Whole = 'w',

    /// <summary>The key of a vector's text, which serves to test for equality.</summary>
    Vector = 'v',

    Figure = 'f',
}

/// <summary>A value's name, and its place in the columns <c>v0</c>, <c>v1</c>... or else in <c>rest</c>.</summary>
internal sealed record NamedValue(long Layout, string Name, ValueKind Kind, bool InColumn, int Index);

/// <summary>
/// The names of a record's parameters and figures in their order, each after the letter of its kind. Many records share
/// one layout, so their rows hold bare values, and a query compares columns instead of parsing JSON.
/// </summary>
internal static class Layout
{
    /// <summary>Parameters beyond these, and all figures, are in a JSON array.</summary>
    public const int Columns = 6;

    private const char Separator = ',';

    public static string Of(Record record) => string.Join(
        Separator,
        record.Parameters.Select(each => (char)(each.IsVector ? ValueKind.Vector : ValueKind.Whole) + each.Name)
            .Concat(record.Figures.Select(each => (char)ValueKind.Figure + each.Key)));

    public static IEnumerable<NamedValue> Parse(string layout)
    {
        var key = Keys.Of(layout);
        var entries = layout.Split(Separator, StringSplitOptions.RemoveEmptyEntries);
        var columns = Math.Min(Columns, entries.Count(entry => (ValueKind)entry[0] != ValueKind.Figure));
        return entries.Select((entry, i) =>
            new NamedValue(key, entry[1..], (ValueKind)entry[0], i < columns, i < columns ? i : i - columns));
    }
}
