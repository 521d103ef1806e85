using System.CommandLine;
using Sidelobe.Cli.Options;
using Sidelobe.Cli.Reports;
using Sidelobe.Cli.Shell;
using Sidelobe.Core;

namespace Sidelobe.Cli.Commands;

internal sealed class StoreCommand : Verb
{
    private readonly Argument<string?> action = Values.Word(
        "ACTION", "info (the default), backup, import or compact", true, ["info", "backup", "import", "compact"]);

    private readonly Argument<string?> file =
        Values.Word("FILE", "The SQLite store that backup writes, or import reads", optional: true);

    public StoreCommand()
        : base("store", "Describe, copy, merge or compact a store")
    {
        Include(action, file);
        Grace = JobRun.Grace;
        Remarks =
        [
            "A backup is a store of its own, also of a cluster, and can be taken while jobs run. import adds what the "
            + "store lacks, all of it or nothing, and exits with 1 if a record contradicts one that was there.",
        ];
        Examples = ["store info", "store backup lab.db", "store import lab.db --cluster 10.0.0.5:30000"];
    }

    public override async Task<ExitCode> RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        var (verb, path) = (parsed.GetValue(action) ?? "info", parsed.GetValue(file));
        if (verb is "backup" or "import" == path is null)
        {
            throw new BadInputException(path is null ? $"store {verb} needs a file" : $"store {verb} takes no file");
        }

        var common = new CommonOptions(parsed, terminal);
        await using var connection = new Connection(common, cancel);
        var client = await connection.OpenAsync();
        var report = await (verb switch
        {
            "backup" => client.BackupAsync(path!, cancel),
            "import" => client.ImportAsync(path!, cancel),
            "compact" => client.CompactAsync(cancel),
            _ => client.DescribeStoreAsync(cancel),
        });
        if (common.Json)
        {
            terminal.WriteJson(JsonLine.Of(report));
        }
        else
        {
            StoreText.Write(verb, path ?? common.Cluster ?? common.ForStore.Store, report, terminal);
        }

        return report.Contradicted > 0 ? ExitCode.Refuted : ExitCode.Done;
    }
}
