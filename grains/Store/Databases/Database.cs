using System.Data.Common;
using Sidelobe.Contracts;

namespace Sidelobe.Store;

/// <summary>
/// All that differs between SQLite and PostgreSQL. The schema is created or migrated on first use, and a fault of
/// the database becomes an <see cref="UnavailableException"/>.
/// </summary>
internal abstract class Database : IAsyncDisposable
{
    /// <summary>The number of the last script in the Schema folder.</summary>
    public const int SchemaVersion = 1;

    /// <summary>Runs statements that only read.</summary>
    public abstract Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> body);

    /// <summary>Runs statements that are each atomic on their own.</summary>
    public abstract Task<T> UpdateAsync<T>(Func<DbConnection, Task<T>> body);

    /// <summary>Runs one transaction. No two such transactions overlap, in any process.</summary>
    public abstract Task<T> TransactAsync<T>(Func<DbConnection, Task<T>> body);

    /// <summary>Runs statements that only read, and that all see the store as it was at one moment.</summary>
    public abstract Task<T> SnapshotAsync<T>(Func<DbConnection, Task<T>> body);

    /// <summary>Readies a transaction for writing a whole store's rows.</summary>
    public abstract Task PrepareBulkAsync(DbConnection connection);

    /// <summary>Gives the space of deleted rows back.</summary>
    public abstract Task VacuumAsync();

    /// <summary>The space that the store takes.</summary>
    public abstract Task<long> BytesAsync();

    /// <summary>Appends whole rows of nulls, longs, doubles and strings.</summary>
    public abstract Task InsertAsync(DbConnection connection, string table, IReadOnlyList<object?[]> rows);

    /// <summary>A subquery for a job's links at some distinct instances, which looks each one up.</summary>
    public virtual Sql LinksAt(long job, IEnumerable<long> instances) =>
        $"(SELECT * FROM links WHERE job = {job} AND instance IN {Sql.List(instances)})";

    /// <summary>A subquery for the records that have one of the keys in an indexed column.</summary>
    public virtual Sql RecordsWith(string column, IEnumerable<long> keys) =>
        $"(SELECT * FROM records WHERE {Sql.Raw(column)} IN {Sql.List(keys)})";

    /// <summary>Until the result is disposed, joins read their tables whole instead of looking up each row.</summary>
    public virtual Task<IAsyncDisposable?> PreferScansAsync(DbConnection connection) =>
        Task.FromResult<IAsyncDisposable?>(null);

    /// <summary>The number at a path in a JSON value, or null.</summary>
    public abstract Sql JsonNumber(Sql json, string[] path);

    /// <summary>The integer at a path in a JSON value, exactly, or null.</summary>
    public abstract Sql JsonWhole(Sql json, string[] path);

    /// <summary>The string at a path in a JSON value, or null.</summary>
    public abstract Sql JsonText(Sql json, string[] path);

    /// <summary>
    /// Replaces the statements to run if the store turns out to be damaged. Only a file has use for them, since its
    /// damage ends the command, where a cluster goes on.
    /// </summary>
    public virtual void UndoOnDamage(Sql statements)
    {
    }

    public abstract ValueTask DisposeAsync();

    /// <summary>The scripts that lead from a version to the current one.</summary>
    public static IEnumerable<Sql> Migrations(string dialect, long version, string store)
    {
        if (version > SchemaVersion)
        {
            throw new UnavailableException(
                $"{store} was written by a newer Sidelobe (schema {version}; this one reads {SchemaVersion}): upgrade");
        }

        for (var next = version + 1; next <= SchemaVersion; next++)
        {
            using var script = typeof(Database).Assembly.GetManifestResourceStream($"{dialect}-{next}.sql")!;
            yield return Sql.Raw(new StreamReader(script).ReadToEnd());
        }
    }
}

/// <summary>Text for a column that PostgreSQL keeps as parsed JSON.</summary>
internal sealed record JsonValue(string Text)
{
    public override string ToString() => Text;
}
