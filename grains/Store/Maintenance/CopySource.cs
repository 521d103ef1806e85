using System.Data.Common;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using Sidelobe.Contracts;
using Sidelobe.Core;

namespace Sidelobe.Store;

/// <summary>
/// A snapshot of the store that is copied. It is read inside the target's transaction, which would take the source's
/// faults for its own, so they are named here.
/// </summary>
internal sealed class CopySource(DbConnection connection)
{
    public static BadInputException Damaged(string what) =>
        new($"the store that is copied is damaged: {what}; nothing was copied");

    public static object?[] Values(DbDataReader row)
    {
        var values = new object?[row.FieldCount];
        for (var column = 0; column < values.Length; column++)
        {
            values[column] = row.GetValue(column) is var value and not DBNull ? value : null;
        }

        return values;
    }

    /// <summary>See <see cref="Statements.QueryAsync"/>.</summary>
    public async Task<List<T>> QueryAsync<T>(Sql sql, Func<DbDataReader, T?> read)
        where T : class
    {
        try
        {
            return await connection.QueryAsync(sql, read);
        }
        catch (SqliteException error)
        {
            throw Damaged(error.SqliteErrorCode == SQLitePCL.raw.SQLITE_CORRUPT
                ? SqliteDamage.Malformed
                : error.Message.TrimEnd('.'));
        }
        catch (Exception error) when (error is InvalidCastException or InvalidOperationException)
        {
            throw Damaged("a value is missing or has the wrong type");
        }
    }

    /// <summary>One job that cannot be read would keep the target from listing any.</summary>
    public Task CheckJobsAsync() => QueryAsync(
        $"SELECT * FROM jobs",
        row => Fault(Values(row)) is { } fault ? throw Damaged($"job {row["id"]} {fault}") : "");

    private static string? Fault(object?[] job)
    {
        if (job is not [long, string id, string hash, string version, long state and >= 0, long,
                long submitted, long updated, null or string, string request, string ledger]
            || state > (long)JobState.Failed || !IsTime(submitted) || !IsTime(updated) || !IsObject(ledger))
        {
            return "has a state that cannot be read";
        }

        if (JobSubjects.TryParse(request) is null)
        {
            return "has a request that cannot be read, or that needs a newer Sidelobe";
        }

        // Its findings so far would be taken as part of the proof of another claim.
        var isAltered = state != (long)JobState.Done && hash != id && !JobStore.IsHashOf(hash, version, request);
        return isAltered ? "has a request that no longer matches its hash" : null;
    }

    private static bool IsTime(long ms) =>
        ms >= DateTimeOffset.MinValue.ToUnixTimeMilliseconds()
        && ms <= DateTimeOffset.MaxValue.ToUnixTimeMilliseconds();

    private static bool IsObject(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            return document.RootElement.ValueKind == JsonValueKind.Object;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
