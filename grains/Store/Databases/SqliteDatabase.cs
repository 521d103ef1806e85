using System.Data.Common;
using System.Globalization;
using System.Text;
using Microsoft.Data.Sqlite;
using Sidelobe.Contracts;
using static SQLitePCL.raw;

namespace Sidelobe.Store;

/// <summary>A store in one file, which any number of processes can share. The first write creates it.</summary>
internal sealed class SqliteDatabase(string path, TimeSpan lockWait) : Database
{
    private const int MaxUnlockedReads = 5;

    private readonly SqliteFile file = new(path, lockWait);
    private readonly IdleConnections idle = new();
    private Sql? undo;

    /// <summary>Once a job has been taken back, every call gives the reason instead of finding it gone.</summary>
    private Lazy<Task<string>>? withdrawal;

    private volatile bool isChecked;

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

    public override Task<T> SnapshotAsync<T>(Func<DbConnection, Task<T>> body) => ReadAsync(async connection =>
    {
        await using var transaction = ((SqliteConnection)connection).BeginTransaction(deferred: true);
        return await body(connection);
    });

    // Two indexes are in the order of hashes, so a small cache would write most pages many times.
    public override Task PrepareBulkAsync(DbConnection connection) =>
        connection.ExecuteAsync($"PRAGMA cache_size = -131072");

    public override Task VacuumAsync() =>
        UpdateAsync(connection => connection.ExecuteAsync($"VACUUM; PRAGMA wal_checkpoint(TRUNCATE)"));

    public override Task<long> BytesAsync() => ReadAsync(async connection => !file.Exists() ? 0
        : (long)(await connection.ScalarAsync(
            $"SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"))!);

    /// <summary>
    /// Writes the store as it is at one moment into a new file. <paramref name="damaged"/> says whose fault damage is.
    /// </summary>
    public Task CopyToAsync(string copy, Func<string, Exception> damaged, CancellationToken cancel) =>
        ReadAsync(connection => CopyAsync((SqliteConnection)connection, copy, damaged, cancel));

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

    // SQLite would parse the list after IN and sort it into a table, which takes several times as long as the lookups.
    public override Sql RecordsWith(string column, IEnumerable<long> keys)
    {
        var list = new StringBuilder("[");
        foreach (var key in keys.ToHashSet())
        {
            list.Append(list.Length > 1 ? "," : "").Append(CultureInfo.InvariantCulture, $"{key}");
        }

        return $"""
            (SELECT records.* FROM json_each({list.Append(']').ToString()}) AS wanted
                CROSS JOIN records WHERE {Sql.Raw(column)} = wanted.value)
            """;
    }

    public override Sql JsonNumber(Sql json, string[] path) => $"CAST({JsonText(json, path)} AS REAL)";

    public override Sql JsonWhole(Sql json, string[] path) => JsonText(json, path);

    public override Sql JsonText(Sql json, string[] path)
    {
        var selector = "$" + string.Concat(path.Select(step => char.IsDigit(step[0]) ? $"[{step}]" : $".\"{step}\""));
        return $"json_extract({json}, {selector})";
    }

    public override void UndoOnDamage(Sql statements) => undo = statements;

    public override ValueTask DisposeAsync()
    {
        idle.Dispose();
        return ValueTask.CompletedTask;
    }

    private async Task<int> CopyAsync(
        SqliteConnection connection, string copy, Func<string, Exception> damaged, CancellationToken cancel)
    {
        try
        {
            await using var stopping = cancel.Register(() => sqlite3_interrupt(connection.Handle));
            await connection.ExecuteAsync($"VACUUM INTO {copy}");
            cancel.ThrowIfCancellationRequested();
        }
        catch (SqliteException error) when (error.SqliteErrorCode is SQLITE_INTERRUPT or SQLITE_FULL)
        {
            cancel.ThrowIfCancellationRequested();
            throw new UnavailableException($"{Name} cannot be copied: '{Path.GetDirectoryName(copy)}' is full");
        }
        catch (SqliteException error) when (error.SqliteErrorCode == SQLITE_CORRUPT)
        {
            throw damaged(SqliteDamage.Malformed);
        }

        // The copy would not let readers and a writer work at once.
        await using var written = new SqliteFile(copy, lockWait).OpenWritable()!;
        return await written.ExecuteAsync($"PRAGMA journal_mode = WAL");
    }

    /// <summary>SQLite blocks its caller, so the work leaves the grain's scheduler.</summary>
    private Task<T> UseAsync<T>(bool writes, Func<DbConnection, Task<T>> body) => Task.Run(async () =>
    {
        try
        {
            if (withdrawal is null && await RunPatientlyAsync(writes, body) is var result && withdrawal is null)
            {
                return result;
            }
        }
        catch (Exception error) when (error is DamageException or SqliteException { SqliteErrorCode: SQLITE_CORRUPT })
        {
            var message = $"{Name} is damaged: {(error is DamageException ? error.Message : SqliteDamage.Malformed)}";
            if (undo is not { } statements)
            {
                throw new UnavailableException(message);
            }

            Interlocked.CompareExchange(ref withdrawal, new(() => WithdrawAsync(statements, message)), null);
        }
        catch (SqliteException error)
        {
            var cause = Explain(error.SqliteErrorCode) ?? $"is damaged ({error.Message})";
            throw new UnavailableException($"{Name} {cause}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UnavailableException($"{Name} cannot be opened: {error.Message}");
        }

        throw new UnavailableException(await withdrawal.Value);
    });

    /// <summary>A store that keeps changing is busy and not stuck, so the wait for its lock goes on.</summary>
    private async Task<T> RunPatientlyAsync<T>(bool writes, Func<DbConnection, Task<T>> body)
    {
        while (true)
        {
            var before = file.Changes();
            try
            {
                return await RunAsync(writes, body);
            }
            catch (SqliteException error) when (error.SqliteErrorCode == SQLITE_BUSY && !before.Equals(file.Changes()))
            {
                // Nothing of the attempt was committed.
            }
        }
    }

    private async Task<T> RunAsync<T>(bool writes, Func<DbConnection, Task<T>> body)
    {
        var connection = idle.Take();
        var isNew = connection is null;
        try
        {
            if (isNew && Directory.Exists(path))
            {
                throw new UnavailableException($"{Name} is a folder: name a file");
            }

            // Reading a store that does not exist finds nothing, and leaves no file behind.
            if (isNew && !writes && !file.Exists())
            {
                connection = file.OpenEmpty();
                await SqliteSchema.MigrateAsync(connection, Name);
                return await body(connection);
            }

            connection ??= file.OpenWritable();
            if (connection is null)
            {
                return writes
                    ? throw new UnavailableException($"{Name} {Explain(SQLITE_READONLY)}")
                    : await ReadOnlyAsync(body);
            }

            await (isNew ? PrepareAsync(connection) : Task.CompletedTask);
            if (writes && !isChecked)
            {
                await SqliteDamage.RefuseAsync(connection);
                isChecked = true;
            }

            file.ShowProgress(connection, writes);
            var result = await body(connection);

            // A process that only reads keeps no connection. One that did would go on reading a store that has been
            // deleted, and would keep the last writer from moving its log into the file.
            if (isChecked && idle.TryKeep(connection, writes))
            {
                connection = null;
            }

            return result;
        }
        finally
        {
            connection?.Dispose();
        }
    }

    private async Task<T> ReadOnlyAsync<T>(Func<DbConnection, Task<T>> body)
    {
        for (var tries = 0; tries < MaxUnlockedReads; tries++)
        {
            await using var connection = file.OpenReadOnly(out var isUndisturbed);
            var reading = PrepareAndReadAsync(connection);
            await Task.WhenAny(reading);
            if (isUndisturbed())
            {
                return await reading;
            }
        }

        throw new UnavailableException($"{Name} is read-only here, and another program keeps changing it");

        async Task<T> PrepareAndReadAsync(SqliteConnection connection)
        {
            await PrepareAsync(connection);
            return await body(connection);
        }
    }

    private async Task PrepareAsync(SqliteConnection connection)
    {
        // In WAL mode, NORMAL can lose the last commits to a power cut but never damages the file.
        await connection.ExecuteAsync(
            $"PRAGMA synchronous = NORMAL; PRAGMA cache_size = -16384; PRAGMA wal_autocheckpoint = 16384");
        if (!isChecked)
        {
            await SqliteSchema.MigrateAsync(connection, Name);
        }
    }

    private async Task<string> WithdrawAsync(Sql statements, string message)
    {
        // Whatever stops the undoing, the damage is what the user needs to hear of.
        await Task.WhenAny(RunAsync(writes: true, c => c.ExecuteAsync($"BEGIN IMMEDIATE; {statements}; COMMIT")));
        return message;
    }

    private string? Explain(int code) => code switch
    {
        SQLITE_BUSY or SQLITE_LOCKED =>
            $"is locked: another program has held it for {lockWait.TotalSeconds:0} s without making progress; "
            + "--patience waits longer",
        SQLITE_FULL => "cannot grow: the disk is full. Make room and run the command again",
        SQLITE_READONLY or SQLITE_PERM =>
            "is read-only: writing needs access to the file, its folder and any -wal and -shm file beside it",
        SQLITE_CANTOPEN => "cannot be opened: it or its folder is read-only or not accessible",
        SQLITE_NOTADB => "is damaged, or is not a Sidelobe store",
        SQLITE_IOERR => "cannot be read or written: the disk is full or faulty",
        _ => null,
    };
}
