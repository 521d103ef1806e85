using System.Text.RegularExpressions;
using Sidelobe.Formats.Interpreting;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Text;

/// <summary>What the names above the columns say about the numbers below them.</summary>
internal static partial class HeaderMeanings
{
    private const int Listed = 12;

    /// <summary>Whether a column of this name tells the rows apart.</summary>
    public static bool IsIndex(string name) => IndexName().IsMatch(name);

    /// <summary>A row's label, from its cell in the column of this name.</summary>
    public static string Label(string? column, string cell) =>
        column?.ToUpperInvariant() is "PRN" or "SV" && cell.All(char.IsAsciiDigit)
            ? $"{column.ToUpperInvariant()} {cell}"
            : cell;

    /// <param name="names">The names of the columns of data, or of the first few hundred.</param>
    public static void Apply(Matrix matrix, IReadOnlyList<string> names, Source source)
    {
        var (options, numbers) = (source.Options, matrix.Numbers);
        matrix.ColumnLabels ??= names.Count == matrix.Columns && names.Count > 1 ? names : null;
        if (!options.Pairs && matrix.Columns % 2 == 0 && names.Count > 1
            && names.Index().All(name => (name.Index % 2 == 0 ? RealName() : ImaginaryName()).IsMatch(name.Item)))
        {
            Arrangement.PairColumns(matrix, source);
            (matrix.Declared.By, matrix.ColumnLabels) = (matrix.Declared.By ?? Orientation.Columns, null);
            source.Note("the columns are read as real and imaginary parts, as the header says");
            return;
        }

        var isSaid = options is { Phases: not null } or { Values: true } or { Packing: not null }
            || matrix.Declared.Values
            || ((options.Alphabet ?? matrix.Declared.Alphabet) is not null && numbers.AreWhole);
        if (!isSaid && numbers is { Imaginary: null, AreSigns: false }
            && names.FirstOrDefault(AngleName().IsMatch) is { } angle)
        {
            throw source.Fault($"the header {TerminalText.Quote(angle)} speaks of angles: give --phases rad, "
                + "--phases deg or --phases turns, or --values if they are amplitudes"
                + (numbers.AreWhole ? ", or --alphabet Q for exponents" : "")
                + (names.All(AngleName().IsMatch) ? "" : "; --variable NAME picks a column"));
        }

        // The entries of a sequence have names such as c0, c1 or a, b. Different words name different things.
        var areAlike = names.Count >= Math.Min(matrix.Columns, TextRow.WordsKept - 1)
            && numbers.Largest() <= Math.Max(1, (options.Alphabet ?? matrix.Declared.Alphabet ?? 0) - 1);
        var stems = names.Select(name => Stem().Match(name).Value.ToLowerInvariant()).Distinct().ToList();
        if ((options.By ?? matrix.Declared.By) is null && !options.Pairs && stems.Count > 1 && !areAlike
            && (stems.Exists(stem => stem.Length > 2) || Spread(matrix)))
        {
            throw source.Fault(
                $"the columns seem to hold different things: choose one with --variable NAME ({List(names)}"
                + "), give --labels if the first names the rows, "
                + "or give --by rows or --by columns if all are entries");
        }
    }

    public static string List(IReadOnlyList<string> names) => TerminalText.List(names, Listed, TerminalText.Quote);

    /// <summary>Whether the last column dwarfs the first, as a string of bits does when read as a number.</summary>
    private static bool Spread(Matrix matrix) => matrix.Numbers.Real.At(0) is > 1 and var first
        && matrix.Numbers.Real.At(matrix.Columns - 1) is var last && last > 1000 * first
        && !$"{last:F0}".AsSpan().ContainsAnyExcept('0', '1');

    [GeneratedRegex(
        @"^([nkmt]|no\.?|nr\.?|id|idx|ind(ex|ice)|unnamed: 0|row|line|prn|sv|time|samples?|chips?|pos(ition)?|number)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex IndexName();

    [GeneratedRegex(@"(^|[\W_\d])(re|real|i|in-?phase)($|[\W_\d])", RegexOptions.IgnoreCase)]
    private static partial Regex RealName();

    [GeneratedRegex(@"(^|[\W_\d])(im|imag|imaginary|q|quadrature)($|[\W_\d])", RegexOptions.IgnoreCase)]
    private static partial Regex ImaginaryName();

    [GeneratedRegex(
        @"(^|[\W_\d])(?<!\bin.)(phases?|angles?|rad(ians?)?|deg(rees?)?|turns|theta|phi|arg|[θφ])($|[\W_\d])|°",
        RegexOptions.IgnoreCase)]
    private static partial Regex AngleName();

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Stem();
}
