using System.Text.RegularExpressions;

namespace Sidelobe.Cli.Tests.Support;

/// <summary>One <c>$</c> line of a <c>console</c> block in the manual, and the output shown below it.</summary>
/// <param name="Start">The index of the first line of output.</param>
internal sealed partial record Transcript(string Command, int Start, string[] Shown)
{
    /// <summary>Every command of a page, except in blocks that follow a "not run" comment.</summary>
    public static IEnumerable<Transcript> Of(string[] page)
    {
        for (var k = 0; k < page.Length; k++)
        {
            if (page[k] != "```console"
                || page[..k].LastOrDefault(line => line != "")?.StartsWith("<!-- not run") == true)
            {
                continue;
            }

            for (k++; page[k] != "```";)
            {
                Assert.StartsWith("$ ", page[k]);
                var command = page[k++][2..];
                while (command.EndsWith('\\'))
                {
                    command += $"\n{page[k++]}";
                }

                string[] shown = [.. page[k..].TakeWhile(line => line != "```" && !line.StartsWith("$ "))];
                yield return new(command, k, shown);
                k += shown.Length;
            }
        }
    }

    /// <summary>
    /// Whether the output is the one shown, apart from hashes, dates, times, memory and the width of spaces.
    /// A line of <c>...</c> stands for any lines, and a command that shows no output may print anything.
    /// </summary>
    public bool Matches(string[] output) => Shown.Length == 0 || Matches(Stable(Shown), Stable(output));

    private static bool Matches(ReadOnlySpan<string> shown, ReadOnlySpan<string> output) => shown switch
    {
        [] => output.IsEmpty,
        ["...", .. var rest] => Matches(rest, output) || (!output.IsEmpty && Matches(shown, output[1..])),
        [var line, .. var rest] => !output.IsEmpty && output[0] == line && Matches(rest, output[1..]),
    };

    private static string[] Stable(string[] lines) =>
        [.. lines.Select(line => Spaces().Replace(Unstable().Replace(line, "*"), " ").Trim()).Where(s => s != "")];

    [GeneratedRegex("""
        \b[0-9a-f]{8,}\b(?<![.]\d+)
        | \d{4}-\d\d-\d\d[ T][\d:.]+(Z|[+-][\d:]+)?
        | (under\ )?[\d.,]+\ (s|min|h|days|years|[KMG]iB|threads?)\b
        | "(seconds|coreSeconds|bytes|threads|rate)":[\d.E+-]+
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Unstable();

    [GeneratedRegex(" +")]
    private static partial Regex Spaces();
}
