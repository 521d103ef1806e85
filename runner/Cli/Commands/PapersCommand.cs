using System.CommandLine;
using Sidelobe.Cli.Options;
using Sidelobe.Cli.Reports;
using Sidelobe.Cli.Shell;
using Sidelobe.Core;

namespace Sidelobe.Cli.Commands;

internal sealed class PapersCommand : Verb
{
    private readonly Argument<string?> name =
        Values.Word("NAME", "pei, popovic, tian or kumar (default: all four)", optional: true);

    public PapersCommand()
        : base("papers", "Recompute every statement, example and table of the papers behind the families")
    {
        name.CompletionSources.Add(_ => Audit.Papers);
        Include(name);
        Remarks =
        [
            "Each item is reproduced over the stated range, differs, or is not-checked where it is a table of other "
            + "authors' work. Exits with 0 when the audit ran, whatever it found.",
        ];
        Examples = ["papers", "papers kumar", "papers tian --json"];
    }

    public override Task<ExitCode> RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        var common = new CommonOptions(parsed, terminal);
        var papers = parsed.GetValue(name) is { } chosen ? [chosen] : Audit.Papers;
        foreach (var (index, items) in papers.InParallel(common.Threads, Audit.Run, cancel).Index())
        {
            if (common.Json)
            {
                items.ToList().ForEach(item => terminal.WriteJson(JsonLine.Of(item)));
            }
            else
            {
                Write(items, index > 0, terminal);
            }
        }

        return Task.FromResult(ExitCode.Done);
    }

    private static void Write(AuditItem[] items, bool follows, Terminal terminal)
    {
        if (follows)
        {
            terminal.WriteLine();
        }

        terminal.WriteHeading($"{items[0].Paper}: {Audit.Citation(items[0].Paper)}");
        foreach (var item in items)
        {
            terminal.WriteLine();
            terminal.WriteLine($"{item.Item}  {item.Status}");
            Prose.WriteFields(
                terminal,
                ("printed", item.Printed),
                ("computed", item.Computed),
                ("range", item.Range),
                ("fails at", item.Counterexample),
                ("repair", item.Repair));
            if (item.Command is { } command)
            {
                terminal.WriteLine($"  command   {command}");
                terminal.WriteLine($"  shows     {item.Shows}");
            }
        }

        terminal.WriteLine();
        var tally = items.CountBy(item => item.Status).Select(count => $"{count.Value} {count.Key}");
        terminal.WriteLine($"{items[0].Paper}: {string.Join(", ", tally)}.");
    }
}
