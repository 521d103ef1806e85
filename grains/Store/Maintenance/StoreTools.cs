using System.Data.Common;
using Sidelobe.Contracts;
using Sidelobe.Core;

namespace Sidelobe.Store;

/// <summary>
/// The actions on a whole store. Each changes it in one transaction, so a kill leaves nothing half done.
/// </summary>
internal sealed class StoreTools(Database database)
{
    /// <param name="action">What to do.</param>
    /// <param name="arguments">See <see cref="StoreAction"/>.</param>
    /// <param name="file">The SQLite store that a backup creates, or an import reads.</param>
    /// <param name="cancel">Takes an unfinished action back.</param>
    public async Task<StoreReport> RunAsync(
        StoreAction action, string[] arguments, string file, CancellationToken cancel)
    {
        var report = await (action switch
        {
            StoreAction.Describe => database.SnapshotAsync(CountAsync),
            StoreAction.Backup => BackupAsync(file, cancel),
            StoreAction.Import => ImportAsync(file, cancel),
            StoreAction.Compact => CompactAsync(),
            StoreAction.DeleteJob => database.TransactAsync(connection => Removal.JobAsync(connection, arguments[0])),
            StoreAction.DropInputs => database.TransactAsync(connection => Removal.InputsAsync(connection, arguments)),
            _ => throw new BadInputException($"this version of Sidelobe does not know the action {action} on a store"),
        });
        return report with { Format = Database.SchemaVersion, Bytes = await database.BytesAsync() };
    }

    /// <summary>Copies a file that is to be imported, whose damage is bad input as it is for the import.</summary>
    public static async Task CopySourceAsync(string file, string copy, CancellationToken cancel)
    {
        await using var source = await OpenSourceAsync(file);
        await source.CopyToAsync(copy, CopySource.Damaged, cancel);
    }

    /// <summary>Opens a file that is to be imported. If it is no store, that is bad input and not an outage.</summary>
    private static async Task<SqliteDatabase> OpenSourceAsync(string file)
    {
        if (new FileInfo(file) is not { Exists: true, Length: > 0 })
        {
            var cause = File.Exists(file) ? "the file is empty"
                : Directory.Exists(file) ? "it is a folder, and a store is one file"
                : "there is no such file";
            throw new BadInputException($"{file}: {cause}");
        }

        var source = Open(file);
        try
        {
            await source.SnapshotAsync(CountAsync);
            return source;
        }
        catch (UnavailableException fault)
        {
            await source.DisposeAsync();
            throw new BadInputException(fault.Message);
        }
    }

    private static SqliteDatabase Open(string file) => new(file, TimeSpan.FromSeconds(10));

    private static async Task<StoreReport> CountAsync(DbConnection connection) => (await connection.QueryAsync(
        $"""
        SELECT (SELECT count(*) FROM jobs), (SELECT count(*) FROM jobs WHERE state <> {(long)JobState.Done}),
            (SELECT count(*) FROM records), (SELECT count(*) FROM inputs)
        """,
        row => new StoreReport
        {
            Jobs = row.GetInt64(0),
            Unfinished = row.GetInt64(1),
            Records = row.GetInt64(2),
            Inputs = row.GetInt64(3),
        }))[0];

    private async Task<StoreReport> BackupAsync(string file, CancellationToken cancel)
    {
        await using var copy = Open(file);
        if (database is SqliteDatabase local)
        {
            await local.CopyToAsync(file, fault => new DamageException(fault), cancel);
        }
        else
        {
            try
            {
                await database.SnapshotAsync(
                    from => copy.TransactAsync(to => Merge.RunAsync(new(from), copy, to, cancel)));
            }
            catch (BadInputException damage)
            {
                // What is copied here is the store itself, and not the command's input.
                throw new UnavailableException(damage.Message);
            }
        }

        return await copy.SnapshotAsync(CountAsync);
    }

    private async Task<StoreReport> ImportAsync(string file, CancellationToken cancel)
    {
        await using var source = await OpenSourceAsync(file);
        return await source.SnapshotAsync(async snapshot =>
        {
            var from = new CopySource(snapshot);
            await from.CheckJobsAsync();
            return await database.TransactAsync(to => Merge.RunAsync(from, database, to, cancel));
        });
    }

    private async Task<StoreReport> CompactAsync()
    {
        var removed = await database.TransactAsync(async connection => await Removal.InputsAsync(
            connection, await connection.QueryAsync($"SELECT DISTINCT hash FROM chunks", row => row.GetString(0))));
        await database.VacuumAsync();
        return removed;
    }
}
