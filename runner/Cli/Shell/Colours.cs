using System.Text.RegularExpressions;

namespace Sidelobe.Cli.Shell;

/// <summary>Colour only repeats what the words say, so nothing is lost without it.</summary>
internal static partial class Colours
{
    public static string Bold(string text) => $"\e[1m{text}\e[0m";

    /// <summary>Colours each verdict that fills a column of its own.</summary>
    public static string Paint(string line) => Verdict().Replace(line, word => word.Value switch
    {
        "holds" or "reproduced" or "confirmed" => $"\e[32m{word}\e[0m",
        "refuted" or "differs" => $"\e[1;31m{word}\e[0m",
        _ => $"\e[33m{word}\e[0m",
    });

    [GeneratedRegex("(?<=^|  )(holds|reproduced|confirmed|refuted|differs|undecided|not-checked)(?=$|  | \\()")]
    private static partial Regex Verdict();
}
