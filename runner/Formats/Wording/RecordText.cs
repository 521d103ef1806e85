using System.Globalization;
using Sidelobe.Core;

namespace Sidelobe.Formats;

/// <summary>The parts of a record, as people read them on a terminal or a page.</summary>
public static class RecordText
{
    /// <summary>Magnitudes are certain to nine digits.</summary>
    public static string Number(double value) => value.ToString("g9", CultureInfo.InvariantCulture);

    public static string Figure(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    /// <summary>A figure of merit, with what its name does not say.</summary>
    public static string Figure(string name, double value) =>
        Figure(value) + (name == "multicarrier-papr" ? " (sampled 4 times a bin)" : "");

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A length of time, in the unit that suits it.</summary>
    public static string Duration(double seconds) => FormattableString.Invariant(seconds switch
    {
        < 0.01 => (FormattableString)$"under 0.01 s",
        < 1 => $"{seconds:0.00} s",
        < 10 => $"{seconds:0.0} s",
        < 120 => $"{seconds:0} s",
        < 7200 => $"{seconds / 60:0} min",
        < 172_800 => $"{seconds / 3600:0.0} h",
        < 63_115_200 => $"{seconds / 86_400:0.0} days",
        _ => $"{seconds / 31_557_600:N0} years",
    });

    /// <summary>What a record says beside its verdict and evidence. A fact that it lacks has no text.</summary>
    public static IReadOnlyList<(string Name, string? Text)> Facts(Record record) =>
    [
        ("cause", record.Cause),
        .. SearchText.Facts(record),
        ("zone", Zone(record)),
        ("peak", record.Peak is { } peak ? Number(peak) : null),
        ("level", Level(record)),
        ("witness", Witness(record)),
        ("bound", Bound(record.Peak is null ? $"{Members(record)}s <=" : "peak >=", record.Bound)),
        ("quoted", Quoted(record)),
        ("bound", Bound("ZX - 1 <=", record.Conjecture)),
        .. record.Notes.Select(note => ("note", note)),
    ];

    public static string Ratio(double value) => value.ToString("F6", CultureInfo.InvariantCulture);

    public static string Shorten(string text, int most) => text.Length <= most ? text : $"{text[..(most - 3)]}...";

    public static string Value(RecordParameter parameter)
    {
        const int Most = 72;
        var text = parameter.Text;
        return text.Length <= Most
            ? text
            : $"{text[..text.LastIndexOf(',', Most / 2)]},...{text[text.LastIndexOf(',')..]}";
    }

    /// <summary>The subject, with these of its parameters and whatever reshapes it.</summary>
    public static string Title(string subject, Record record, IEnumerable<RecordParameter> parameters)
    {
        var recipe = record.Recipe;
        var settings = parameters.Select(p => $"{p.Name}={Value(p)}");
        if (recipe is { AsSet: true })
        {
            // The recipe's last arguments choose the part that --each made, and a table has many.
            var part = recipe.Subject.Arguments.TakeLast(recipe.Each switch { null => 0, "pair" => 2, _ => 1 });
            settings = recipe.Subject.Arguments.Except(part.Except(settings));
        }

        string?[] words =
        [
            subject == "-" ? "standard input" : subject,
            .. settings,
            recipe?.Take is { } rows ? $"(rows {rows})" : null,
            recipe?.With is { } other ? $"with {Path.GetFileName(other.Name)}" : null,
            .. recipe?.With?.Arguments ?? [],
            recipe?.Filter is { } taps ? $"through {Path.GetFileName(taps.Name)}" : null,
            .. recipe?.Filter?.Arguments ?? [],
        ];
        return string.Join(' ', words.OfType<string>());
    }

    public static string Shape(Record record)
    {
        var codes = record.CodeSize is > 1 and int size ? $" in {Count(record.Size / size, "code")}" : "";
        var alphabet = record.Alphabet is { } order ? $", alphabet {order}" : "";
        return $"{Count(record.Size, "sequence")} of length {Count(record.Length)}{codes}{alphabet}";
    }

    public static string? Zone(Record record) => ZoneWording.Zone(record);

    public static string Evidence(Record record) => record switch
    {
        { Bits: { } bits } => $"{record.Evidence}, wrong with chance at most 2^-{bits}",
        { Tolerance: { } radius } => $"{record.Evidence}, tolerance {radius:g3}",
        _ => record.Evidence,
    };

    public static string Remarks(Record record) => string.Join("; ", RecordRemarks.Of(record));

    /// <summary>The labels of a set's only row, or of the rows in its witness.</summary>
    public static string Labels(Record record)
    {
        int[] rows = record switch
        {
            { Size: 1 } => [0],
            { Size: 2, Recipe.Each: "pair" } => [0, 1],
            { Witness: { Column: null } witness } when !record.Property.Contains(
                "complementary", StringComparison.Ordinal) =>
                [witness.I, witness.J],
            _ => [],
        };
        var labels = rows.Distinct().Select(row => record.Labels.GetValueOrDefault(row)).OfType<string>().ToList();
        return record.Recipe?.Each == "pair" && labels.All(label => label.StartsWith("row ", StringComparison.Ordinal))
            ? ""
            : string.Join(", ", labels);
    }

    /// <summary>The place of a witness: <c>AF(i, j; delay, doppler)</c>, or <c>X_row(bin)</c> in a spectrum.</summary>
    public static string Cell(RecordWitness witness) => witness switch
    {
        { Bin: { } bin } => $"X_{witness.I}({bin})",
        { IsRow: true } => $"row {witness.I}",
        { Column: { } column } => $"column {column} of code {witness.I}",
        { Offset: { } offset } => $"H({witness.I}, {witness.J}; {witness.Delay}, {offset})",
        { Delay2: { } across } => $"C({witness.I}, {witness.J}; {witness.Delay}, {across})",
        _ => $"AF({witness.I}, {witness.J}; {witness.Delay}, {witness.Doppler})",
    };

    public static string Magnitude(RecordWitness witness) => witness is { IsRow: true } or { Column: not null }
        ? $"{Cell(witness)} has {Number(witness.Magnitude)}"
        : $"|{Cell(witness)}| = {Number(witness.Magnitude)}";

    public static string? Witness(Record record)
    {
        if (record.Witness is not { } witness || record is { Peak: 0, Ruling: RecordRuling.Holds })
        {
            return null;
        }

        var noun = Members(record);
        var (first, second) = noun == "code"
            ? ($"{witness.I}", $"{witness.J}")
            : (RecordRemarks.Row(record, witness.I), RecordRemarks.Row(record, witness.J));
        var rows = witness.I == witness.J ? $"{noun} {first}" : $"{noun}s {first} and {second}";
        return witness switch
        {
            { IsRow: true } => $"{rows} has {record.Property} {Number(witness.Magnitude)}",
            { Column: not null } => Magnitude(witness),
            { Bin: { } bin } => $"{rows} at bin {bin} of the DFT: {Magnitude(witness)}",
            _ => $"{rows} at {ZoneWording.Shifts(record, witness)}: {Magnitude(witness)}",
        };
    }

    /// <summary>The sum that a claim is about. Any other figure of a claim is that of its witness.</summary>
    private static string? Level(Record record) =>
        record is { Peak: null, Figures: [var level], Witness: null or { IsCell: true } }
            ? level.Value.ToString(CultureInfo.InvariantCulture)
            : null;

    private static string? Bound(string what, RecordBound? bound) =>
        bound is null ? null : $"{what} {Figure(bound.Value)} by {bound.Name}, ratio {Ratio(bound.Ratio)}";

    /// <summary>The name of a quoted bound on a zero zone is its formula, with what it limits.</summary>
    private static string? Quoted(Record record) => record switch
    {
        { QuotedBound: { } bound, Peak: null } => $"{bound.Name} = {Figure(bound.Value)}, ratio {Ratio(bound.Ratio)}",
        _ => Bound("peak >=", record.QuotedBound),
    };

    private static string Members(Record record) =>
        (record.Search is null ? record.Property : record.Claim).Contains("complementary", StringComparison.Ordinal)
            ? "code"
            : "sequence";
}
