using Microsoft.Data.Sqlite;
using Sidelobe.Contracts;

namespace Sidelobe.Store;

/// <summary>Recognises a SQLite store by its header, and brings it to the current schema.</summary>
internal static class SqliteSchema
{
    /// <summary>"SdLb", in the file's header, tells a store from other programs' databases.</summary>
    private const long ApplicationId = 0x53644C62;

    public static async Task MigrateAsync(SqliteConnection connection, string name)
    {
        if ((await PendingAsync(connection, name)).Count == 0)
        {
            return;
        }

        await connection.ExecuteAsync($"PRAGMA journal_mode = WAL");
        await using var transaction = connection.BeginTransaction();

        // Another process may have migrated the store while this one waited for the lock.
        foreach (var script in await PendingAsync(connection, name))
        {
            await connection.ExecuteAsync(script);
        }

        await connection.ExecuteAsync(
            Sql.Raw($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Database.SchemaVersion}"));
        transaction.Commit();
    }

    private static async Task<List<Sql>> PendingAsync(SqliteConnection connection, string name)
    {
        var header = await connection.QueryAsync(
            $"""
            SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
            FROM pragma_application_id, pragma_user_version
            """,
            row => new { Application = row.GetInt64(0), Version = row.GetInt64(1), Tables = row.GetInt64(2) });
        return header[0] is { Application: ApplicationId } or { Application: 0, Version: 0, Tables: 0 }
            ? [.. Database.Migrations("sqlite", header[0].Version, name)]
            : throw new UnavailableException($"{name} is another program's database, not a Sidelobe store");
    }
}
