using System.Text;
using System.Text.RegularExpressions;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Text;

/// <summary>Tells decimal commas from decimal points, and both from separators of thousands.</summary>
internal static partial class DecimalMark
{
    private const string Choice = "give --decimal comma or --decimal point";

    public static bool CouldHaveComma(string cell) => Parses(cell, ',') || PointGroups().IsMatch(cell);

    public static byte Sniff(IEnumerable<string> fields, char? delimiter, int lines, Source source)
    {
        if (source.Options.DecimalComma is { } given)
        {
            return (byte)(given ? ',' : '.');
        }

        var cells = fields.Select(field => field.Trim()).Where(cell => cell.Any(char.IsAsciiDigit)).ToList();
        var commas = cells.FindAll(cell => cell.Contains(',') && !Parses(cell, '.') && CouldHaveComma(cell));
        var points = cells.FindAll(cell => cell.Contains('.') && (Parses(cell, '.') || CommaGroups().IsMatch(cell)));
        var (sureCommas, surePoints) = (commas.FindAll(IsSure), points.FindAll(IsSure));
        if (sureCommas.Count > 0 && surePoints.Count == 0)
        {
            // "1,0 0,1" could be pairs, and "1,1;1,0" could be two rows.
            if ((delimiter is null || (delimiter == ';' && lines == 1)) && cells.Count > 1
                && cells.TrueForAll(cell => DigitPair().IsMatch(cell)))
            {
                throw source.Fault($"the comma in {TerminalText.Quote(commas[0])} is ambiguous: {Choice}");
            }

            source.Note($"commas are read as decimal marks, as in {TerminalText.Quote(sureCommas[0])}");
            return (byte)',';
        }

        var unsure = surePoints.Count > 0 ? null
            : commas.Count > 0 ? commas[0]
            : delimiter == ';' && points.Count > 0 && points.Count < cells.Count(cell => Parses(cell, '.')) ? points[0]
            : null;
        return unsure is null
            ? (byte)'.'
            : throw source.Fault($"{TerminalText.Quote(unsure)} has either decimals or thousands: {Choice}");
    }

    /// <summary>The cell without its separators of thousands, or null if it is not grouped in that way.</summary>
    public static byte[]? Ungrouped(string cell, byte mark) =>
        (mark == ',' ? PointGroups() : CommaGroups()).Match(cell) is { Success: true } match
            ? Encoding.UTF8.GetBytes(cell.Replace(match.Groups[1].Value, ""))
            : null;

    private static bool Parses(string cell, char mark) =>
        Numeral.TryParse(Encoding.UTF8.GetBytes(cell), (byte)mark, out _);

    private static bool IsSure(string cell) => !OneGroup().IsMatch(cell);

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex OneGroup();

    [GeneratedRegex(@"^(-?[1-9]|0),\d$")]
    private static partial Regex DigitPair();

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}([,_' ])\d{3}(?:\1\d{3})*(?:\.\d+)?$")]
    private static partial Regex CommaGroups();

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}([._' ])\d{3}(?:\1\d{3})*(?:,\d+)?$")]
    private static partial Regex PointGroups();
}
