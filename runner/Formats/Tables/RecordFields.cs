using System.Globalization;
using Sidelobe.Core;

namespace Sidelobe.Formats.Tables;

/// <summary>What a column can name. A cell is text, a number, a flag, a list of integers, or null.</summary>
internal static class RecordFields
{
    public static readonly string[] Usual =
    [
        "subject", "parameters", "length", "size", "alphabet", "claim", "verdict", "evidence", "peak", "bound", "ratio",
    ];

    private static readonly OrderedDictionary<string, Func<Record, object?>> Fields = new()
    {
        ["id"] = r => r.Id,
        ["job"] = r => r.Job,
        ["subject"] = r => r.Subject,
        ["input"] = r => r.Input,

        // With the options that shape the set, or a verdict on some rows would pass for one on all.
        ["parameters"] = r => string.Join(' ', RecordCommand.SubjectWords(r).Skip(1)),
        ["length"] = r => r.Length,
        ["size"] = r => r.Size,
        ["alphabet"] = r => r.Alphabet,
        ["codeSize"] = r => r.CodeSize,
        ["claim"] = r => r.Claim,
        ["property"] = r => r.Property,
        ["zone"] = r => r.Zone.Count > 0 ? r.Zone.Select(width => (long)width).ToArray() : null,
        ["zx"] = r => r.Zone is [var delays, ..] ? delays : null,
        ["zy"] = r => r.Zone is [_, var dopplers] ? dopplers : null,
        ["dopplerSteps"] = r => r.DopplerSteps,
        ["verdict"] = r => r.Verdict,
        ["evidence"] = r => r.Evidence,
        ["bits"] = r => r.Bits,
        ["tolerance"] = r => r.Tolerance,
        ["method"] = r => r.Method,
        ["cause"] = r => r.Cause,
        ["peak"] = r => r.Peak,
        ["witness"] = r => r.Witness switch
        {
            null => null,
            { Bin: { } bin } w => $"row={w.I} bin={bin}",
            { IsRow: true } w => $"row={w.I}",
            { Column: { } column } w => $"code={w.I} column={column}",
            { Offset: { } offset } w => $"i={w.I} j={w.J} delay={w.Delay} offset={offset}",
            { Delay2: { } across } w => $"i={w.I} j={w.J} delay={w.Delay} delay2={across}",
            var w => $"i={w.I} j={w.J} delay={w.Delay} doppler={w.Doppler}",
        },
        ["witness.i"] = r => r.Witness?.I,
        ["witness.j"] = r => r.Witness?.J,
        ["witness.delay"] = r => r.Witness is { IsCell: true } w ? w.Delay : null,
        ["witness.doppler"] = r => r.Witness is { IsCell: true } w ? w.Doppler : null,
        ["witness.row"] = r => r.Witness is { Bin: not null } or { IsRow: true } ? r.Witness.I : null,
        ["witness.offset"] = r => r.Witness?.Offset,
        ["witness.delay2"] = r => r.Witness?.Delay2,
        ["witness.column"] = r => r.Witness?.Column,
        ["witness.bin"] = r => r.Witness?.Bin,
        ["witness.magnitude"] = r => r.Witness?.Magnitude,
        ["bound"] = r => r.Bound?.Value,
        ["ratio"] = r => r.Bound?.Ratio,
        ["bound.name"] = r => r.Bound?.Name,
        ["bound.value"] = r => r.Bound?.Value,
        ["bound.ratio"] = r => r.Bound?.Ratio,
        ["quotedBound.name"] = r => r.QuotedBound?.Name,
        ["quotedBound.value"] = r => r.QuotedBound?.Value,
        ["quotedBound.ratio"] = r => r.QuotedBound?.Ratio,
        ["conjecture.name"] = r => r.Conjecture?.Name,
        ["conjecture.value"] = r => r.Conjecture?.Value,
        ["conjecture.ratio"] = r => r.Conjecture?.Ratio,
        ["distribution"] = r => string.Join("; ", r.Distribution.Select(d => $"{d.Key}: {d.Value}")),
        ["cached"] = r => r.Cached,
        ["seconds"] = r => r.Seconds,
        ["version"] = r => r.Version,
    };

    /// <summary>Fields that give way to a parameter of the same name.</summary>
    private static readonly OrderedDictionary<string, Func<Record, object?>> LesserFields = new()
    {
        ["old"] = r => r.IsOld,
        ["doubleChecked"] = r => r.DoubleChecked,
        ["remarks"] = r => RecordText.Remarks(r),
        ["vacuous"] = r => r.Vacuous,
        ["scale"] = r => r.Scale,
        ["snapped.deviation"] = r => r.SnapDeviation,
        ["value"] = r => Number(r.Search?.Value),
        ["optimal"] = r => r.Search?.Optimal,
        ["count"] = r => Number(r.Search?.Count?.ToString(CultureInfo.InvariantCulture)),
        ["classes"] = r => r.Search?.Classes,
        ["seed"] = r => r.Search?.Seed,
        ["rounds"] = r => r.Search?.Rounds,
        ["rows"] = r => r.Search is { Rows.Count: > 0 } found ? found.Rows.Select(row => (long)row).ToArray() : null,
        ["set"] = r => SearchText.Line(r),
    };

    /// <summary>The papers' names, as in a condition. A parameter of such a name comes first.</summary>
    private static readonly Dictionary<string, string> Aliases =
        new() { ["L"] = "length", ["ZX"] = "zx", ["ZY"] = "zy" };

    public static IReadOnlyList<string> Names => [.. Fields.Keys, .. LesserFields.Keys];

    /// <summary>
    /// A field, else a parameter, a figure or a part of the witness. A prefix settles a clash of names.
    /// </summary>
    public static object? Cell(Record record, string name) => Fields.TryGetValue(name, out var field)
        ? field(record)
        : Parameter(record, Without("parameters.", name))
            ?? Figure(record, Without("figures.", name))
            ?? LesserFields.GetValueOrDefault(name)?.Invoke(record)
            ?? Fields.GetValueOrDefault(Aliases.GetValueOrDefault(name, $"witness.{name}"))?.Invoke(record);

    private static bool IsField(string name) => Fields.ContainsKey(name) || Fields.ContainsKey($"witness.{name}")
        || Aliases.ContainsKey(name) || LesserFields.ContainsKey(name);

    /// <summary>A whole number that is too long for a cell of numbers keeps its digits as text.</summary>
    private static object? Number(string? text) =>
        text is null ? null
        : long.TryParse(text, CultureInfo.InvariantCulture, out var whole) ? whole
        : text.All(char.IsAsciiDigit) ? text
        : (object)double.Parse(text, CultureInfo.InvariantCulture);

    public static bool Exists(string name, IReadOnlyList<Record> records) =>
        IsField(name) || records.Any(record => Cell(record, name) is not null);

    public static void Check(IEnumerable<string> names, IReadOnlyList<Record> records)
    {
        if (records.Count > 0 && names.FirstOrDefault(name => !Exists(name, records)) is { } unknown)
        {
            var own = records.SelectMany(r => r.Parameters.Select(p => p.Name).Concat(r.Figures.Select(f => f.Key)));
            throw new BadInputException(TerminalText.Escape($"--columns: no record has {TerminalText.Quote(unknown)}; "
                + $"the columns are {string.Join(", ", own.Concat(Names).Distinct())}"));
        }
    }

    private static string Without(string prefix, string name) =>
        name.StartsWith(prefix, StringComparison.Ordinal) ? name[prefix.Length..] : name;

    private static object? Parameter(Record record, string name) =>
        record.Parameters.FirstOrDefault(parameter => parameter.Name == name) switch
        {
            null => null,
            { IsVector: true } vector => vector.Values.ToArray(),
            var scalar => scalar.Values[0],
        };

    private static double? Figure(Record record, string name) =>
        record.Figures.Where(figure => figure.Key == name).Select(figure => (double?)figure.Value).FirstOrDefault();
}
