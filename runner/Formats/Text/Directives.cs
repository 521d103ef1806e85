using System.Globalization;
using System.Text.RegularExpressions;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Text;

/// <summary>The comments that say how to read a file, such as <c># alphabet 3</c>.</summary>
internal static partial class Directives
{
    /// <summary>Applies the comment, and tells whether it was a directive.</summary>
    public static bool Apply(ReadOnlySpan<byte> comment, Declared declared, Source source, string? place)
    {
        if (Directive().Match(Words.Text(comment).TrimEnd(',', ';', '"', ' ', '\t')) is not { Success: true } match)
        {
            return false;
        }

        var (name, value) = (match.Groups["name"].Value.ToLowerInvariant(), match.Groups["value"].Value);
        switch (name)
        {
            case "values":
                declared.Values = true;
                break;
            case "by":
                var by = value[0] is 'r' or 'R' ? Orientation.Rows : Orientation.Columns;
                declared.By = declared.By is null || declared.By == by
                    ? by
                    : throw source.Fault("by is given twice, as rows and as columns", place);
                break;
            default:
                var number = double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var parsed)
                    ? parsed
                    : throw source.Fault($"{name} must be a number, got {TerminalText.Quote(value)}", place);
                declared.Set(name, number, source, place);
                break;
        }

        return true;
    }

    [GeneratedRegex("""
        ^[\#%/]+\s*(
            (?<name>alphabet|code[-_]?size|radius)[\s:=,;]+(?<value>[-+.\d][^\s]*)
            | (?<name>code[-_]?size)[\s:=]+(?<value>\d+)\s+[(\#%].*
            | (?<name>by)[\s:=,;]+(?<value>rows|columns)
            | (?<name>values)
        )$
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Directive();
}
