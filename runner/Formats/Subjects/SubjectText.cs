using System.Text.RegularExpressions;
using Sidelobe.Core;

namespace Sidelobe.Formats;

/// <summary>Reads a subject from one text. Spaces split words, except within quotes and brackets.</summary>
internal static partial class SubjectText
{
    public static TypedSubject Parse(string text, string option)
    {
        var words = new Queue<string>(File.Exists(text) ? [text] : Word().Matches(text).Select(Unquote));
        List<string> named = [], reading = [];
        while (words.TryDequeue(out var word))
        {
            if (!word.StartsWith("--", StringComparison.Ordinal))
            {
                named.Add(word);
                continue;
            }

            // A value follows its option as the next word, or after '=' or ':'.
            var parts = word.Split(['=', ':'], 2);
            reading.AddRange((ReadFlag.Find(parts[0]), parts.Length) switch
            {
                ({ Value: null }, 1) or ({ Value: not null }, 2) => parts,
                ({ Value: not null }, 1) when words.Count > 0 => [word, words.Dequeue()],
                _ => throw Refusal(),
            });
        }

        return named is [var name, .. var arguments] ? new(name, arguments, reading) : throw Refusal();

        BadInputException Refusal() => new(
            $"{option} must be a subject with its parameters and reading options, as in "
            + $"'zadoff-chu N=63 u=25'; got '{text}'");
    }

    private static string Unquote(Match word) => string.Concat(word.Groups["part"].Captures.Select(part => part.Value));

    [GeneratedRegex("""
        (?: '(?<part>[^']*)' | "(?<part>[^"]*)" | \\(?<part>['"\ ]) | (?<part>\[[^\]]*\] | \([^)]*\) | \S) )+
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Word();
}
