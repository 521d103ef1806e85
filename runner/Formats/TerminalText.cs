using System.Globalization;
using System.Text;

namespace Sidelobe.Formats;

/// <summary>Keeps a user's text from steering the terminal that shows it.</summary>
public static class TerminalText
{
    private const int QuotedLength = 40;

    /// <summary>The text with each control character, line break and direction mark spelled as an escape.</summary>
    public static string Escape(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var escaped = new StringBuilder();
        foreach (var letter in text)
        {
            var steers = char.IsControl(letter) || char.GetUnicodeCategory(letter)
                is UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
            _ = steers ? escaped.Append($"\\u{(int)letter:x4}") : escaped.Append(letter);
        }

        return escaped.ToString();
    }

    /// <summary>The start of the text, escaped and in quotes, for a message.</summary>
    internal static string Quote(string text) =>
        $"'{Escape(text.Length > QuotedLength ? text[..QuotedLength] + "..." : text)}'";

    internal static string Quote(ReadOnlySpan<byte> text) =>
        Quote(Encoding.UTF8.GetString(text[..Math.Min(text.Length, 4 * QuotedLength)]));

    /// <summary>The first items, and the number of the rest, for a message.</summary>
    internal static string List<T>(IReadOnlyList<T> items, int most, Func<T, string> show) =>
        string.Join(", ", items.Take(most).Select(show))
        + (items.Count > most ? $" and {items.Count - most} more" : "");
}
