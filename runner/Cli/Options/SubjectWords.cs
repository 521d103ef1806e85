using System.CommandLine;
using System.Text.RegularExpressions;
using Sidelobe.Core;

namespace Sidelobe.Cli.Options;

/// <summary>The words that name one subject: on the command line itself, or in the value of <c>--with</c>.</summary>
internal sealed partial class SubjectWords
{
    private readonly Argument<string?> subject =
        Values.Word("SUBJECT", "A family, a file of sequences (- for standard input), or a .toml definition")
            .OrFamily();

    private readonly Argument<string[]> arguments = new("k=v")
    {
        Description = "A parameter: p=13, 'sigma=[0,2,1]', p=3..41, p=5,7,11, u=all, 'sigma=random(100)'",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly ReadingOptions reading = new();

    public IEnumerable<Symbol> All => [subject, arguments, .. reading.All];

    /// <summary>Reads the value of <c>--with</c>. Spaces split words, except within quotes and brackets.</summary>
    public static TypedSubject Parse(string text)
    {
        var words = new SubjectWords();
        var command = new Command("--with") { words.subject, words.arguments };
        words.reading.All.ToList().ForEach(command.Add);
        string[] split = File.Exists(text) ? [text] : [.. Word().Matches(text).Select(Unquote)];
        var parsed = command.Parse(split, CommandLine.Parsing);
        return parsed.Errors.Count == 0 && words.Read(parsed) is var typed
            && !typed.Arguments.Append(typed.Name).Any(word => word.StartsWith("--", StringComparison.Ordinal))
                ? typed
                : throw new BadInputException(
                    "--with must be a subject with its parameters and reading options, as in "
                    + $"'zadoff-chu N=63 u=25'; got '{text}'");
    }

    public TypedSubject Read(ParseResult parsed) =>
        new(parsed.GetValue(subject)!, parsed.GetValue(arguments) ?? [], reading.Words(parsed));

    private static string Unquote(Match word) => string.Concat(word.Groups["part"].Captures.Select(part => part.Value));

    [GeneratedRegex("""
        (?: '(?<part>[^']*)' | "(?<part>[^"]*)" | \\(?<part>['"\ ]) | (?<part>\[[^\]]*\] | \([^)]*\) | \S) )+
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Word();
}
