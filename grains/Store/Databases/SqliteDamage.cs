using Microsoft.Data.Sqlite;

namespace Sidelobe.Store;

/// <summary>Searches a SQLite store for damage, which SQLite notices only in the pages that it visits.</summary>
internal static class SqliteDamage
{
    public const string Malformed = "a page is malformed";

    /// <summary>Checking the whole of a larger store would delay every command.</summary>
    private const long MostCheckedBytes = 16 << 20;

    /// <summary>Visits the ends, where a job adds its rows, and places spread over the largest trees.</summary>
    private const string Probes = """
        WITH RECURSIVE
            part(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM part WHERE n < 16),
            place(at, hash) AS (SELECT (SELECT max(number) FROM records) * n / 16, (n - 8) * ((1 << 60) - 1) FROM part)
        SELECT
            count((SELECT id FROM records WHERE number >= at LIMIT 1)),
            count((SELECT length(body) FROM bodies WHERE record >= at LIMIT 1)),
            count((SELECT max(id_key) FROM records WHERE id_key <= hash)),
            count((SELECT max(question_key) FROM records WHERE question_key <= hash)),
            (SELECT max(job) FROM records), (SELECT max(topic_key) FROM records), (SELECT max(job) FROM links),
            (SELECT max(job) FROM links WHERE early = 1), (SELECT max(rowid) FROM chunks),
            (SELECT max(rowid) FROM inputs), (SELECT max(rowid) FROM layouts), (SELECT max(names) FROM layouts)
        FROM place
        """;

    public static async Task RefuseAsync(SqliteConnection connection)
    {
        var bytes = await connection.ScalarAsync(
            $"SELECT page_count * page_size FROM pragma_page_count, pragma_page_size");
        if (bytes is > MostCheckedBytes)
        {
            await connection.ScalarAsync(Sql.Raw(Probes));
        }
        else if (await connection.ScalarAsync($"PRAGMA quick_check(1)") is not "ok")
        {
            throw new DamageException("it fails SQLite's integrity check");
        }
    }
}
