using System.Text;
using System.Text.RegularExpressions;

namespace Sidelobe.Formats.Text;

internal enum WordKind
{
    /// <summary>Could be a label, or part of a title.</summary>
    Name,

    /// <summary>Punctuation, which a title may hold but is no label.</summary>
    Mark,

    /// <summary>Stands where a number was meant.</summary>
    Broken,
}

/// <summary>Judges the cells that are not numbers.</summary>
internal static partial class Words
{
    private const int Judged = 200;

    public static string Text(ReadOnlySpan<byte> word) =>
        Encoding.UTF8.GetString(word[..Math.Min(word.Length, Judged)]);

    public static bool IsSpreadsheetError(ReadOnlySpan<byte> text) =>
        text.Length > 3 && char.IsAsciiLetterUpper((char)text[1]) && SpreadsheetError().IsMatch(Text(text));

    /// <summary>Whether the label is that of a row which sums up the others.</summary>
    public static bool IsSummary(string label) => Summary().IsMatch(label);

    public static WordKind Judge(string word)
    {
        var numeric = word.Count(letter => char.IsAsciiDigit(letter) || letter is '+' or '-');
        return word switch
        {
            _ when Missing().IsMatch(word) || SpreadsheetError().IsMatch(word) => WordKind.Broken,
            _ when RootSymbol().IsMatch(word) => WordKind.Broken,
            _ when Hedged().IsMatch(word) || word.Contains("..") => WordKind.Broken,
            _ when DateOrTime().IsMatch(word) => WordKind.Name,
            _ when word.Length >= 8 && 10 * numeric > 7 * word.Length => WordKind.Broken,
            _ when char.IsLetter(word[0]) || Prose().IsMatch(word) => WordKind.Name,
            _ => numeric > 0 ? WordKind.Broken : WordKind.Mark,
        };
    }

    /// <summary>Why the word is no number, and what to do about it.</summary>
    public static string Explain(string word)
    {
        var digits = word.TrimStart('-', '+');
        var advice = word switch
        {
            _ when word.Contains("..") => ": the print is abbreviated, so entries are missing. Save the whole array",
            _ when digits.Length > 18 && digits.All(char.IsAsciiDigit) =>
                " that can be read exactly: integers are below 2^63. If each digit is an entry, give --digits",
            ['(', >= '0' and <= '9', .., ')'] or ['(', >= '0' and <= '9', ')'] or [>= '0' and <= '9', .., '-']
                when !word.Contains('+') => ": write a negative number with a minus sign before it",
            _ when RootSymbol().IsMatch(digits) => ": write the exponents of the root, and give --alphabet Q",
            "*" => ": the print has a common scale factor, and has lost digits. Save the array instead",
            _ when double.TryParse(word, System.Globalization.NumberStyles.Float, null, out var value)
                && Math.Abs(value) > FileLimits.Magnitude && !Missing().IsMatch(word) => " up to 1e100",
            _ when digits.Length > 2 && Hexadecimal().IsMatch(word) => "; for hexadecimal codes, give --hex",
            "'" or ".'" => ": remove the transposition, and give --by columns",
            _ when digits.AsSpan().ContainsAny(",._") && !digits.Any(char.IsLetter) =>
                ": give --decimal point or --decimal comma, and leave out separators of thousands",
            _ => "",
        };
        return $"{TerminalText.Quote(word)} is not a number{advice}";
    }

    [GeneratedRegex(@"^#(N/A|NV|NULL!|(DIV/0|VALUE|WERT|VALEUR|REF|NUM|ZAHL|SPILL|CALC)!|NAME\?)")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(
        @"^\(?[-+]?(nan|inf(inity)?|n/?a|null|none|nil|true|false|∞)([-+ij)].*)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Missing();

    /// <summary>A root of unity as a paper writes it, which must not pass for the label of its row.</summary>
    [GeneratedRegex(@"^((\\omega|\\zeta|\\xi|ω|ζ|ξ)(?!\p{L})|[wWeE](_\w{1,9})?\^)")]
    private static partial Regex RootSymbol();

    [GeneratedRegex(@"^(about|approx\w*|around|roughly|circa|minus|plus)\.?( +[-+]?[\d.]|$)", RegexOptions.IgnoreCase)]
    private static partial Regex Hedged();

    [GeneratedRegex(@"^((grand |sub)?totals?|sum|summe|mean|average|avg)$", RegexOptions.IgnoreCase)]
    private static partial Regex Summary();

    [GeneratedRegex(@"^(\d{4}[-/]\d\d[-/]\d\d|\d\d?[./]\d\d?[./]\d{4}|\d\d?:\d\d)([T :][\d:.+Z ]*)?$")]
    private static partial Regex DateOrTime();

    [GeneratedRegex(@"\p{L}{3}|^[\[(_]\p{L}|^#\d")]
    private static partial Regex Prose();

    [GeneratedRegex("^(0[xX])?[0-9a-fA-F]+$")]
    private static partial Regex Hexadecimal();
}
