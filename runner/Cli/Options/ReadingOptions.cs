using System.CommandLine;
using Sidelobe.Formats;

namespace Sidelobe.Cli.Options;

/// <summary>The options of the file readers, which validate them themselves.</summary>
internal sealed class ReadingOptions
{
    public IReadOnlyList<Option> All { get; } =
    [
        .. ReadOptions.Flags.Select(Option (flag) =>
            flag.Value is null ? Values.Switch(flag.Name, flag.Help) : Values.Text(flag.Name, flag.Value, flag.Help)),
    ];

    public static bool Include(Option option) => ReadOptions.Flags.Any(flag => flag.Name == option.Name);

    /// <summary>Those that were given, each followed by its value.</summary>
    public IReadOnlyList<string> Words(ParseResult parsed) =>
    [
        .. from option in All
           let result = parsed.GetResult(option)
           where result is { Implicit: false }
           from word in result.Tokens.Select(token => token.Value).Prepend(option.Name)
           select word,
    ];
}
