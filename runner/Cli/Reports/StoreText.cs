using Sidelobe.Cli.Shell;
using Sidelobe.Contracts;

namespace Sidelobe.Cli.Reports;

/// <summary>What a store holds, and what was done to it, as people read it.</summary>
internal static class StoreText
{
    public static string Contents(StoreReport report) =>
        $"{Prose.Count(report.Jobs, "job")}, {Prose.Count(report.Records, "record")} and "
        + Prose.Count(report.Inputs, "input");

    public static void Write(string verb, string place, StoreReport report, Terminal terminal)
    {
        var size = report.Bytes == 0 ? "none: it does not exist yet" : Prose.Bytes(report.Bytes);
        switch (verb)
        {
            case "info":
                Prose.WriteFields(
                    terminal,
                    ("store", place),
                    ("format", $"{report.Format}"),
                    ("size", size),
                    ("jobs", $"{Prose.Count(report.Jobs)}, of which {Prose.Count(report.Unfinished)} unfinished"),
                    ("records", Prose.Count(report.Records)),
                    ("inputs", Prose.Count(report.Inputs)));
                break;
            case "backup":
                terminal.WriteLine($"Wrote {Contents(report)} to {place}.");
                break;
            case "compact":
                terminal.WriteLine($"Removed {Prose.Count(report.Inputs, "unused input")}. The store takes {size}.");
                break;
            default:
                WriteImport(report, terminal);
                break;
        }
    }

    private static void WriteImport(StoreReport report, Terminal terminal)
    {
        terminal.WriteLine($"Added {Contents(report)}.");
        foreach (var each in report.Contradictions)
        {
            terminal.WriteLine(
                $"contradiction  {each.Id}  {each.Subject}: {each.Claim}: "
                + $"stored {each.Stored}; imported {each.Imported}");
        }

        if (report.Unfinished > 0)
        {
            terminal.Note($"Unfinished jobs ({report.Unfinished}) wait for 'sidelobe jobs resume'.");
        }

        if (report.Contradicted > 0)
        {
            terminal.Note(
                $"Contradictions: {Prose.Count(report.Contradicted)}. Both records are kept, and the store serves its "
                + "own unless the other has stronger evidence. Decide each again with --fresh --double-check.");
        }
    }
}
