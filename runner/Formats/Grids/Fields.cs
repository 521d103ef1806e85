using System.Text;
using System.Text.RegularExpressions;
using Sidelobe.Formats.Reading;
using Sidelobe.Formats.Text;

namespace Sidelobe.Formats.Grids;

/// <summary>Lines of text as strings, and their fields.</summary>
internal static partial class Fields
{
    /// <summary>A space stands for any run of spaces.</summary>
    public const string Delimiters = "\t;,| ";

    /// <summary>The lines that are neither blank nor comments. A quoted field may go on over several.</summary>
    public static IEnumerable<(long Line, string Text)> Lines(Source source, Stream stream, Declared declared)
    {
        var lines = new Lines(stream, source);
        while (Next(lines) is { } text)
        {
            var (number, whole) = (lines.Number, new StringBuilder(text));
            if (IsSkipped(text))
            {
                Directives.Apply(Encoding.UTF8.GetBytes(text.TrimStart()), declared, source, $"line {number}");
                continue;
            }

            for (var isOpen = IsOpen(text); isOpen; isOpen = !IsOpen(text))
            {
                text = Next(lines) ?? throw source.Fault("the quote is never closed", $"line {number}");
                source.CheckUnpacked(whole.Append(' ').Append(text).Length, FileLimits.SourceBytes);
            }

            yield return (number, whole.ToString());
        }
    }

    /// <summary>Such lines from the start of the file. The last may be cut.</summary>
    public static List<string> FirstLines(Source source) =>
        [.. TextEncoding.Head(source).Split(['\r', '\n']).Where(line => !IsSkipped(line))];

    /// <summary>The fields of a line. Quotes and square brackets keep a field together.</summary>
    public static List<string> Split(string line, char delimiter)
    {
        var (fields, start, depth, isQuoted) = (new List<string>(), 0, 0, false);
        for (var at = 0; at <= line.Length; at++)
        {
            var letter = at < line.Length ? line[at] : delimiter;
            isQuoted ^= letter == '"';
            depth = Math.Max(0, depth + (isQuoted ? 0 : letter switch { '[' => 1, ']' => -1, _ => 0 }));
            if (at == line.Length
                || (!isQuoted && depth == 0 && (letter == delimiter || (delimiter, letter) == (' ', '\t'))))
            {
                var field = line[start..at].Trim();
                if (delimiter != ' ' || field != "")
                {
                    fields.Add(field is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"").Trim() : field);
                }

                start = at + 1;
            }
        }

        return fields;
    }

    /// <summary>The entries of a cell that holds a list, as pandas saves one; null for any other cell.</summary>
    public static string[]? List(string cell) =>
        cell is ['[', .. var inner, ']'] && !inner.Contains('[') && ListStart().IsMatch(inner)
            ? inner.Contains(',')
                ? [.. inner.Split(',', StringSplitOptions.TrimEntries).Select(entry => Wrapped().Replace(entry, "$1"))]
                : [.. Spaced().Matches(inner).Select(entry => entry.Value)]
            : null;

    private static bool IsOpen(string text) => text.AsSpan().Count('"') % 2 == 1;

    private static bool IsSkipped(string line) => line.AsSpan().TrimStart() switch
    {
        [] or ['%' or '>', ..] or ['#'] or ['`', '`', '`', ..] or ['/', '/', ' ', ..] => true,
        ['#', not (',' or ';' or '\t'), ..] => !Words.IsSpreadsheetError(Encoding.UTF8.GetBytes(line.TrimStart())),
        _ => false,
    };

    private static string? Next(Lines lines) => lines.TryRead(out var line)
        ? Encoding.UTF8.GetString(TextEncoding.Plain(line)).TrimEnd('\u001a')
        : null;

    [GeneratedRegex(@"^\s*([-+(\d.]|True|False|np\.)")]
    private static partial Regex ListStart();

    [GeneratedRegex(@"^np\.\w+\((.*)\)$")]
    private static partial Regex Wrapped();

    /// <summary>NumPy pads a real part with spaces, as in <c>1. +0.5j</c>.</summary>
    [GeneratedRegex(@"[^\sj]+\s+[-+][\d.]+(e[-+]\d+)?j(?!\S)|\S+")]
    private static partial Regex Spaced();
}
