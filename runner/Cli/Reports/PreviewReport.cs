using Sidelobe.Cli.Commands;
using Sidelobe.Cli.Options;
using Sidelobe.Cli.Shell;

namespace Sidelobe.Cli.Reports;

/// <summary>What <c>--dry-run</c> prints.</summary>
internal static class PreviewReport
{
    public static void Write(CommandEstimate estimate, CommonOptions options, Terminal terminal)
    {
        var (preview, cores, seconds, worst, coreSeconds, bytes) = estimate;
        if (options.Json)
        {
            terminal.WriteJson(JsonLine.Of(new
            {
                preview.Instances,
                preview.Skipped,
                Counted = preview.IsCounted,
                preview.Methods,
                Seconds = seconds,
                WorstSeconds = worst,
                CoreSeconds = coreSeconds,
                Threads = cores,
                Bytes = bytes,
            }));
            return;
        }

        var skipped = preview.Skipped > 0 ? $", and {Prose.Count(preview.Skipped)} skipped" : "";
        (string, string?)[] risk = worst > (3 * seconds) + 1
            ? [("at worst", $"about {Prose.Duration(worst)}, if the sets are not what a few of their rows suggest")]
            : [];
        (string, string?)[] fields =
        [
            ("instances", (preview.IsCounted ? "" : "about ") + Prose.Count(preview.Instances) + skipped),
            ("methods", string.Join(", ", preview.Methods)),
            ("time", $"about {Prose.Duration(seconds)} on {Prose.Count(cores, "thread")}, if nothing is stored yet"),
            .. risk,
            ("memory", $"about {Prose.Bytes(bytes)}"),
        ];
        Prose.WriteFields(terminal, fields);
    }
}
