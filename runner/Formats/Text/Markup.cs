using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace Sidelobe.Formats.Text;

/// <summary>A line taken apart: what names it, what holds numbers, and what comments on it.</summary>
internal readonly ref struct Line(ReadOnlySpan<byte> label, ReadOnlySpan<byte> body, ReadOnlySpan<byte> comment)
{
    public ReadOnlySpan<byte> Label { get; } = label;

    public ReadOnlySpan<byte> Body { get; } = body;

    public ReadOnlySpan<byte> Comment { get; } = comment;
}

/// <summary>Strips what surrounds the numbers on a line: comments, names, code fences and LaTeX.</summary>
internal static partial class Markup
{
    private const int LongestLabel = 120;

    /// <summary>A line of only these needs no stripping.</summary>
    public static readonly SearchValues<byte> Numeric = SearchValues.Create("0123456789+-.,;eEij \t"u8);

    public static Line Split(ReadOnlySpan<byte> text, bool hasCapitalUnit = false)
    {
        text = TextEncoding.Plain(text).TrimEnd("\u001a\f"u8);
        var start = text.TrimStart(" \t"u8);
        if (start.StartsWith("```"u8) || start.StartsWith("~~~"u8) || start.StartsWith("sep="u8))
        {
            return default;
        }

        var mark = CommentStart(text);
        var comment = mark < 0 ? default : text[mark..];
        text = mark < 0 ? text : text[..mark].TrimEnd("\" \t"u8) is [] ? [] : text[..mark];
        text = start.StartsWith(">>"u8) ? text.TrimStart("> \t"u8) : text;
        if (text.ContainsAny((byte)'\\', (byte)'$'))
        {
            text = Encoding.UTF8.GetBytes(FromLatex(Encoding.UTF8.GetString(text)));
        }

        if (text.IndexOf("np."u8) >= 0 || text.IndexOf("c("u8) >= 0)
        {
            text = Encoding.UTF8.GetBytes(Wrapper().Replace(Encoding.UTF8.GetString(text), "$1"));
        }

        var (end, width) = LabelEnd(text);
        var body = Mathematica.PlainReals(text[(end + width)..]);
        return new Line(text[..end].Trim(" \t"u8), hasCapitalUnit ? Mathematica.SmallUnit(body) : body, comment);
    }

    /// <summary>1 for a line that opens a block comment of MATLAB or Octave, -1 for one that closes it.</summary>
    public static int BlockStep(ReadOnlySpan<byte> line) => line.Trim(" \t"u8) switch
    {
        [(byte)'%' or (byte)'#', (byte)'{'] => 1,
        [(byte)'%' or (byte)'#', (byte)'}'] => -1,
        _ => 0,
    };

    /// <summary>Whether the line is a border of a table, or underlines a title.</summary>
    public static bool IsRule(ReadOnlySpan<byte> line, bool amongSigns) =>
        !line.ContainsAnyExcept("-=_|:+ \t"u8)
        && (line.ContainsAny("=_|:"u8) || (!amongSigns && line.IndexOf("---"u8) >= 0))
        && !(amongSigns && line.Contains((byte)'|') && line.Contains((byte)'+'));

    private static int CommentStart(ReadOnlySpan<byte> text)
    {
        for (var at = 0; text[at..].IndexOfAny("#%/"u8) is >= 0 and var step; at++)
        {
            at += step;
            var isFirst = !text[..at].ContainsAnyExcept(" \t\""u8);

            // In "50%" and "#N/A" the sign belongs to a cell, and in "PRN #1" to a label.
            var starts = text[at] switch
            {
                (byte)'/' => text[at..].StartsWith("//"u8) && (isFirst || text[at - 1] != ':'),
                (byte)'%' => isFirst || text[at - 1] is (byte)' ' or (byte)'\t' or (byte)';' or (byte)']',
                _ => !Words.IsSpreadsheetError(text[at..])
                    && (isFirst || (text[at - 1] is (byte)' ' or (byte)'\t'
                        && !(at + 1 < text.Length && char.IsAsciiDigit((char)text[at + 1])))),
            };
            if (starts)
            {
                return at;
            }
        }

        return -1;
    }

    /// <summary>Finds the end of "S =", "s(1,:) =", "Row 3:", "x &lt;-" or "3)", and the width of that sign.</summary>
    private static (int End, int Width) LabelEnd(ReadOnlySpan<byte> text)
    {
        var first = text.IndexOfAnyExcept(" \t"u8);
        if (first < 0 || !(char.IsAsciiLetterOrDigit((char)text[first]) || text[first] is >= 0x80 or (byte)'_'))
        {
            return default;
        }

        var digits = text[first..].IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        if (digits != 0)
        {
            return digits is > 0 and < 10 && text[(first + digits)..] is [(byte)':' or (byte)')', (byte)' ' or 9, ..]
                ? (first + digits, 1)
                : default;
        }

        var depth = 0;
        for (var at = first; at < Math.Min(text.Length, LongestLabel); at++)
        {
            depth += "([{"u8.Contains(text[at]) ? 1 : ")]}"u8.Contains(text[at]) ? -1 : 0;
            if (depth == 0 && text[at] is (byte)',' or (byte)';' or (byte)'\t')
            {
                break;
            }

            if (depth == 0 && (text[at] is (byte)':' or (byte)'=' || text[at..].StartsWith("<-"u8)))
            {
                return (at, text[at] == '<' || text[at..].StartsWith(":="u8) ? 2 : 1);
            }
        }

        return default;
    }

    private static string FromLatex(string text) => Latex().Replace(text, match => match switch
    {
        { Groups: var groups } when groups["row"].Success => ";",
        { Groups: var groups } when groups["begin"].Success => "[",
        { Groups: var groups } when groups["end"].Success => "]",
        { Groups: var groups } when groups["dots"].Success => " ... ",
        { Groups: var groups } => groups["keep"].Value,
    });

    [GeneratedRegex("""
        (?<row>\\\\(\[[\d.]{1,9}[a-z]{2}\])?|\\cr\b)
        | \\(begin|end)\{(equation|align|gather|displaymath|table|center)\*?\}(\[[htbpH!]{1,9}\])?
        | (?<begin>\\begin\{[a-zA-Z]{1,20}\*?\}(\[[a-z]\])?(\{([lcr|@\s]|\*\{\d+\}|\{[lcr|]*\})*\})?)
        | (?<end>\\end\{[a-zA-Z]{1,20}\*?\})
        | (?<dots>\\[clvd]?dots\b)
        | \\(phantom|hphantom|caption|label)\{[^{}]{0,200}\}
        | \\(mathrm|mathbf|text|textbf|boldsymbol)\{(?<keep>[^{}]{0,200})\}
        | \{(?<keep>[-+]?[\d.]{0,30})\}
        | \\(?<keep>[{}])
        | \\(hline|toprule|midrule|bottomrule|centering|left|right|[bB]igg?[lr]?|q?quad)\b
        | \\[,;:!\ \[\]()] | \$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Latex();

    /// <summary>What NumPy prints around a single number, and R around a vector.</summary>
    [GeneratedRegex(@"\bnp\.(?:u?int|float|complex)\d+\(([^()]{0,80})\)|\bc(?=\()")]
    private static partial Regex Wrapper();
}
