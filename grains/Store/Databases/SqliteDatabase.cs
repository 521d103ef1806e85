using System.Collections.Concurrent;
using System.Data.Common;
using Microsoft.Data.Sqlite;
using Sidelobe.Contracts;
using static SQLitePCL.raw;

namespace Sidelobe.Store;

/// <summary>A store in one file, which any number of processes can share. The first write creates it.</summary>
internal sealed class SqliteDatabase(string path, TimeSpan lockWait) : Database
{
    /// <summary>"SdLb", in the file's header, tells a store from other programs' databases.</summary>
    private const long ApplicationId = 0x53644C62;

    /// <summary>A larger store is not searched for damage, which would delay every command.</summary>
    private const long MostCheckedBytes = 16 << 20;

    private readonly ConcurrentStack<SqliteConnection> idle = new();
    private volatile bool hasSchema;
    private volatile bool isChecked;
    private volatile bool disposed;

    private string Name => $"the store '{path}'";

    public override Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> body) => UseAsync(writes: false, body);

    public override Task<T> UpdateAsync<T>(Func<DbConnection, Task<T>> body) => UseAsync(writes: true, body);

    public override Task<T> TransactAsync<T>(Func<DbConnection, Task<T>> body) =>
        UseAsync(writes: true, async connection =>
        {
            await using var transaction = await connection.BeginTransactionAsync();
            var result = await body(connection);
            await transaction.CommitAsync();
            return result;
        });

    public override Task InsertAsync(DbConnection connection, string table, IReadOnlyList<object?[]> rows)
    {
        if (rows.Count == 0)
        {
            return Task.CompletedTask;
        }

        // ADO.NET binds by name, which costs more than the insert itself.
        var handle = ((SqliteConnection)connection).Handle;
        var holes = string.Join(',', Enumerable.Repeat("?", rows[0].Length));
        var prepared = sqlite3_prepare_v2(handle, $"INSERT INTO {table} VALUES ({holes})", out var statement);
        using (statement)
        {
            SqliteException.ThrowExceptionForRC(prepared, handle);
            foreach (var row in rows)
            {
                for (var i = 0; i < row.Length; i++)
                {
                    var bound = row[i] switch
                    {
                        null => sqlite3_bind_null(statement, i + 1),
                        long whole => sqlite3_bind_int64(statement, i + 1, whole),
                        double real => sqlite3_bind_double(statement, i + 1, real),
                        var text => sqlite3_bind_text(statement, i + 1, text.ToString()),
                    };
                    SqliteException.ThrowExceptionForRC(bound, handle);
                }

                SqliteException.ThrowExceptionForRC(sqlite3_step(statement), handle);
                sqlite3_reset(statement);
            }
        }

        return Task.CompletedTask;
    }

    public override Sql JsonNumber(Sql json, string[] path) => $"CAST({JsonText(json, path)} AS REAL)";

    public override Sql JsonText(Sql json, string[] path)
    {
        var selector = "$" + string.Concat(path.Select(step => char.IsDigit(step[0]) ? $"[{step}]" : $".\"{step}\""));
        return $"json_extract({json}, {selector})";
    }

    public override ValueTask DisposeAsync()
    {
        disposed = true;
        while (idle.TryPop(out var connection))
        {
            connection.Dispose();
        }

        return ValueTask.CompletedTask;
    }

    /// <summary>SQLite blocks its caller, so the work leaves the grain's scheduler.</summary>
    private Task<T> UseAsync<T>(bool writes, Func<DbConnection, Task<T>> body) => Task.Run(async () =>
    {
        SqliteConnection? connection = null;
        try
        {
            if (!idle.TryPop(out connection))
            {
                connection = await OpenAsync(writes);
            }

            if (writes && !isChecked)
            {
                await RefuseDamageAsync(connection);
                isChecked = true;
            }

            var result = await body(connection);
            if (connection.DataSource.Length > 0 && !disposed)
            {
                idle.Push(connection);
                connection = null;
            }

            return result;
        }
        catch (SqliteException error)
        {
            throw new UnavailableException($"{Name} {Explain(error)}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UnavailableException($"{Name} cannot be created: {error.Message}");
        }
        finally
        {
            connection?.Dispose();
        }
    });

    private async Task<SqliteConnection> OpenAsync(bool writes)
    {
        if (Directory.Exists(path))
        {
            throw new UnavailableException($"{Name} is a folder: name a file");
        }

        // Reading a store that does not exist finds nothing, and leaves no file behind.
        var isAbsent = !writes && !File.Exists(path);
        var file = Path.GetFullPath(path);
        if (writes)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(file)!);
        }

        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = isAbsent ? ":memory:" : file,
            Pooling = false,
            DefaultTimeout = (int)Math.Ceiling(lockWait.TotalSeconds),
        };
        var connection = new SqliteConnection(settings.ConnectionString);
        try
        {
            connection.Open();

            // Short native waits inside the provider's own retries, which alone would sleep 150 ms at a time.
            sqlite3_busy_timeout(connection.Handle, 500);

            // In WAL mode, NORMAL can lose the last commits to a power cut but never damages the file.
            await connection.ExecuteAsync(
                $"PRAGMA synchronous = NORMAL; PRAGMA cache_size = -16384; PRAGMA wal_autocheckpoint = 16384");
            if (!hasSchema || isAbsent)
            {
                await MigrateAsync(connection);
                hasSchema = !isAbsent;
            }

            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    /// <summary>SQLite notices damage only in the pages that it visits, and would write to the others.</summary>
    private async Task RefuseDamageAsync(SqliteConnection connection)
    {
        var bytes = await connection.ScalarAsync(
            $"SELECT page_count * page_size FROM pragma_page_count, pragma_page_size");
        if (bytes is <= MostCheckedBytes && await connection.ScalarAsync($"PRAGMA quick_check(1)") is not "ok")
        {
            throw new UnavailableException($"{Name} is damaged: it fails SQLite's integrity check");
        }
    }

    private async Task MigrateAsync(SqliteConnection connection)
    {
        if ((await PendingAsync(connection)).Count == 0)
        {
            return;
        }

        await connection.ExecuteAsync($"PRAGMA journal_mode = WAL");
        await using var transaction = connection.BeginTransaction();

        // Another process may have migrated the store while this one waited for the lock.
        foreach (var script in await PendingAsync(connection))
        {
            await connection.ExecuteAsync(script);
        }

        await connection.ExecuteAsync(
            Sql.Raw($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {SchemaVersion}"));
        transaction.Commit();
    }

    private async Task<List<Sql>> PendingAsync(SqliteConnection connection)
    {
        var header = await connection.QueryAsync(
            $"""
            SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
            FROM pragma_application_id, pragma_user_version
            """,
            row => new { Application = row.GetInt64(0), Version = row.GetInt64(1), Tables = row.GetInt64(2) });
        return header[0] is { Application: ApplicationId } or { Application: 0, Version: 0, Tables: 0 }
            ? [.. Migrations("sqlite", header[0].Version, Name)]
            : throw new UnavailableException($"{Name} is another program's database, not a Sidelobe store");
    }

    private string Explain(SqliteException error) => error.SqliteErrorCode switch
    {
        SQLITE_BUSY or SQLITE_LOCKED => $"is locked: another program has held it for {lockWait.TotalSeconds:0} s",
        SQLITE_FULL => "cannot grow: the disk is full. Make room and run the command again",
        SQLITE_READONLY or SQLITE_PERM => "is read-only",
        SQLITE_CANTOPEN => "cannot be opened: it or its folder is read-only or not accessible",
        SQLITE_NOTADB => "is damaged, or is not a Sidelobe store",
        SQLITE_IOERR => "cannot be read or written: the disk is full or faulty",
        _ => $"is damaged ({error.Message})",
    };
}
