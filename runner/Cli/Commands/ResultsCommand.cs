using System.CommandLine;
using Sidelobe.Cli.Options;
using Sidelobe.Cli.Reports;
using Sidelobe.Cli.Shell;
using Sidelobe.Client;
using Sidelobe.Contracts;
using Sidelobe.Core;
using Sidelobe.Formats;

namespace Sidelobe.Cli.Commands;

internal sealed class ResultsCommand : Verb
{
    private readonly Option<string?> subject =
        Values.Text("--subject", "S", "A family, or a file or definition in its latest content");

    private readonly Option<bool> old = Values.Switch("--old", "With --subject, also the records of earlier contents");

    private readonly Option<string?> job = Values.Text("--job", "J", "One job's records, cached ones included");

    private readonly Option<string?> verdict =
        Values.Choice("--verdict", RecordWords.Rulings, "Only this verdict");

    private readonly Option<string?> property = Values.Text("--property", "NAME", "Only claims of this name");

    private readonly Option<string?> where =
        Values.Text("--where", "CONDITION", "Comparisons of fields, parameters and formulas, joined by 'and' and 'or'");

    private readonly Option<string?> columns =
        Values.Text("--columns", "A,B,...", "The fields, parameters and NAME=FORMULA to show, in order");

    private readonly Option<string?> sort = Values.Text("--sort", "KEY", "A field or parameter; -KEY descends");
    private readonly Option<long?> limit = Values.Whole("--limit", "N", 0, long.MaxValue, "At most N records");

    private readonly Option<string?> format = FormatOption.For("them");

    public ResultsCommand()
        : base("results", "Filter, sort and export the stored records")
    {
        Include(subject, old, job, verdict, property, where, columns, sort, limit, format);
        Grace = JobRun.Grace;
        Examples =
        [
            "results --verdict refuted",
            "results --subject laz-c --property peak --where 'p >= 11' --sort ratio --limit 5",
            "results --subject laz-c --property peak --columns p,length,peak,ratio --format latex",
            "results --columns 'subject,length,rho=peak/sqrt(length)' --where 'peak <= sqrt(length)+1'",
        ];
    }

    public override async Task<ExitCode> RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        var common = new CommonOptions(parsed, terminal);
        await using var connection = new Connection(common, cancel);
        var names = parsed.GetValue(columns) is { } list ? RecordColumn.Split(list) : null;
        var style = FormatOption.Read(parsed.GetValue(format), common.Json);
        var table = RecordTable.Create(terminal.Out, style, names);
        var client = await connection.OpenAsync();
        var query = new RecordQuery
        {
            Subject = parsed.GetValue(subject) is { } name ? await FindAsync(name, client, cancel) : null,
            Job = parsed.GetValue(job),
            Verdict = parsed.GetValue(verdict),
            Property = parsed.GetValue(property),
            Where = parsed.GetValue(where),
            Sort = parsed.GetValue(sort),
            Limit = parsed.GetValue(limit),
            IncludeOld = parsed.GetValue(old),
        };
        var (found, oldShown) = (false, 0L);
        await foreach (var record in client.QueryAsync(query, cancel))
        {
            table.Add(record);
            found = true;
            oldShown += record.IsOld ? 1 : 0;
        }

        // A program that reads an export expects its headings even without rows.
        if (found || style != TableFormat.Table)
        {
            table.Finish();
        }

        if (!found)
        {
            terminal.Note("No records match.");
        }

        if (oldShown > 0)
        {
            terminal.Note($"{Prose.Count(oldShown, "old record")} shown: the file has changed since.");
        }

        if (query is { Subject: { } stored, Job: null, IncludeOld: false }
            && FamilyInfo.All.All(family => family.Name != stored)
            && (await client.QueryPageAsync(query, 1, null, cancel)).OldLeftOut is > 0 and var leftOut)
        {
            terminal.Note(
                $"{Prose.Count(leftOut, "old record")} left out: the file has changed since. Add --old to see all.");
        }

        return ExitCode.Done;
    }

    private static Task<string> FindAsync(string name, SidelobeClient client, CancellationToken cancel) =>
        StoredSubjects.FindAsync(
            name,
            client.ListJobsAsync(cancel).Select(job => job.Request.Subject),
            hash => client.GetInputAsync(hash, cancel));
}
