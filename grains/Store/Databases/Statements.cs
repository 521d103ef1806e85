using System.Data.Common;

namespace Sidelobe.Store;

/// <summary>Runs <see cref="Sql"/> on a connection.</summary>
internal static class Statements
{
    /// <summary>Returns the number of rows changed.</summary>
    public static async Task<int> ExecuteAsync(this DbConnection connection, Sql sql)
    {
        await using var command = sql.ToCommand(connection);
        return await command.ExecuteNonQueryAsync();
    }

    /// <summary>The first value of the first row, if there is one and it is not null.</summary>
    public static async Task<object?> ScalarAsync(this DbConnection connection, Sql sql)
    {
        await using var command = sql.ToCommand(connection);
        var value = await command.ExecuteScalarAsync();
        return value is DBNull ? null : value;
    }

    /// <summary>Reads rows until there are no more, or <paramref name="read"/> gives null.</summary>
    public static async Task<List<T>> QueryAsync<T>(this DbConnection connection, Sql sql, Func<DbDataReader, T?> read)
        where T : class
    {
        await using var command = sql.ToCommand(connection);
        await using var reader = await command.ExecuteReaderAsync();
        var rows = new List<T>();
        while (await reader.ReadAsync() && read(reader) is { } row)
        {
            rows.Add(row);
        }

        return rows;
    }
}
