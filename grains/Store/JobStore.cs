using System.Data.Common;
using System.Security.Cryptography;
using System.Text;
using Sidelobe.Contracts;
using Sidelobe.Core;

namespace Sidelobe.Store;

/// <summary>The table of jobs.</summary>
internal sealed class JobStore(Database database) : IJobStore
{
    private const int PageSize = 200;

    /// <summary>Written out, since a partial index serves only a statement that repeats its condition.</summary>
    private static readonly Sql Unfinished = Sql.Raw($"state <> {(int)JobState.Done}");

    /// <summary>Stores a new job, or returns the one with its id or the unfinished one with its request.</summary>
    public async Task<StoredJob> CreateAsync(StoredJob job)
    {
        var (stored, undo) = await database.TransactAsync(connection => CreateAsync(connection, job));
        if (stored.Id == job.Id)
        {
            database.UndoOnDamage(undo);
        }

        return stored;
    }

    public async Task<StoredJob?> LoadAsync(string id) => (await SelectAsync($"id = {id}")).FirstOrDefault();

    /// <summary>The one job whose id starts with the text.</summary>
    public async Task<StoredJob> FindAsync(string prefix)
    {
        var found = prefix.Length > 0 && prefix.All(char.IsAsciiHexDigitLower)
            ? await SelectAsync($"id >= {prefix} AND id < {prefix + "g"} LIMIT 2")
            : [];
        return found switch
        {
            [var job] => job,
            [] => throw new BadInputException($"there is no job '{prefix}'; 'sidelobe jobs' lists them"),
            _ => throw new BadInputException($"more than one job starts with '{prefix}'"),
        };
    }

    /// <summary>A page of jobs, the newest first, that are older than the one named.</summary>
    public Task<List<StoredJob>> ListAsync(string? before)
    {
        var older = before is null ? Sql.Raw("1 = 1") : $"number < (SELECT number FROM jobs WHERE id = {before})";
        return SelectAsync($"{older} ORDER BY number DESC LIMIT {PageSize}");
    }

    /// <summary>The jobs that want work done.</summary>
    public Task<List<StoredJob>> ListRunningAsync() =>
        SelectAsync($"{Unfinished} AND state = {(long)JobState.Running}", withLedger: false);

    public Task<bool> CommitAsync(StoredJob job, IReadOnlyList<PlacedAnswer> answers)
    {
        return answers.Count == 0 ? database.UpdateAsync(AdvanceAsync) : database.TransactAsync(async connection =>
        {
            if (!await AdvanceAsync(connection))
            {
                return false;
            }

            await RecordWriter.WriteAsync(database, connection, job, answers);
            return true;
        });

        async Task<bool> AdvanceAsync(DbConnection connection) => 1 == await connection.ExecuteAsync($"""
            UPDATE jobs
            SET version = {job.Version}, state = {(long)job.State}, error = {job.Error}, ledger = {job.Ledger},
                updated_ms = {job.Updated.ToUnixTimeMilliseconds()}
            WHERE number = {job.Number} AND id = {job.Id} AND version = {job.Version - 1}
            """);
    }

    /// <summary>
    /// Stores a job's new plan, if the stored version is the one just before the job's. Its records stay with it as
    /// early ones, until the new plan reaches their places and finds them in the cache.
    /// </summary>
    public Task ReplacePlanAsync(StoredJob job) => database.TransactAsync(async connection =>
        1 == await connection.ExecuteAsync($"""
            UPDATE jobs SET version = {job.Version}, mathematics = {job.Mathematics}, ledger = {job.Ledger}
            WHERE number = {job.Number} AND version = {job.Version - 1}
            """)
        && 0 <= await connection.ExecuteAsync($"UPDATE links SET early = 1 WHERE job = {job.Number}"));

    /// <summary>Whether this is the request's <c>request_hash</c>. Release 0.1.1 hashed its text as it came.</summary>
    public static bool IsHashOf(string hash, string mathematics, string request) =>
        hash == Hash(mathematics, request) || hash == Hash(mathematics, Essence(Request.Parse(request)));

    private static string Hash(string mathematics, string request) => Convert.ToHexStringLower(
        SHA256.HashData(Encoding.UTF8.GetBytes($"{Versions.Results(mathematics)}\n{request}")));

    /// <summary>An edit that leaves a file's set as it was must not cost an unfinished job its progress.</summary>
    private static string Essence(Request request)
    {
        request.Subjects.ToList().ForEach(each => each.FileHash = null);
        return request.ToJson();
    }

    /// <summary>Also gives the statements that take the job back, if it has stored no record by then.</summary>
    private static async Task<(StoredJob Job, Sql Undo)> CreateAsync(DbConnection connection, StoredJob job)
    {
        Sql undo = $"""
            DELETE FROM jobs
            WHERE id = {job.Id} AND {Unfinished} AND NOT EXISTS (SELECT 1 FROM links WHERE job = jobs.number)
            """;
        var request = Request.Parse(job.RequestJson);
        if (request.Subject is { Content: not null } subject)
        {
            var before = await connection.ScalarAsync($"SELECT content FROM subjects WHERE name = {subject.Name}");
            await connection.ExecuteAsync($"""
                INSERT INTO subjects VALUES ({subject.Name}, {subject.Content})
                ON CONFLICT (name) DO UPDATE SET content = excluded.content
                """);
            var restore = before is null ? Sql.Raw("DELETE FROM subjects") : $"UPDATE subjects SET content = {before}";
            undo = $"""
                {undo}; {restore} WHERE name = {subject.Name} AND content = {subject.Content}
                    AND NOT EXISTS (SELECT 1 FROM jobs WHERE id = {job.Id})
                """;
        }

        var hash = Hash(job.Mathematics, Essence(request));
        var now = job.Submitted.ToUnixTimeMilliseconds();
        await connection.ExecuteAsync($"""
            INSERT INTO jobs VALUES (
                (SELECT coalesce(max(number), 0) + 1 FROM jobs), {job.Id}, {hash}, {job.Mathematics},
                {(long)job.State}, 0, {now}, {now}, NULL, {job.RequestJson}, {job.Ledger})
            ON CONFLICT DO NOTHING
            """);
        var found = await SelectAsync(connection, $"id = {job.Id}");
        found = found.Count > 0 ? found : await SelectAsync(connection, $"request_hash = {hash} AND {Unfinished}");
        return found is [var stored]
            ? (stored, undo)
            : throw new UnavailableException("the job ended meanwhile: submit it again");
    }

    private Task<List<StoredJob>> SelectAsync(Sql condition, bool withLedger = true) =>
        database.ReadAsync(connection => SelectAsync(connection, condition, withLedger));

    private static Task<List<StoredJob>> SelectAsync(DbConnection connection, Sql condition, bool withLedger = true) =>
        connection.QueryAsync(
            $"""
            SELECT id, request, mathematics, {Sql.Raw(withLedger ? "ledger" : "''")}, number, state, version,
                submitted_ms, updated_ms, error, (SELECT count(*) FROM links WHERE job = jobs.number AND early = 1)
            FROM jobs WHERE {condition}
            """,
            row => new StoredJob
            {
                Id = row.GetString(0),
                RequestJson = row.GetString(1),
                Mathematics = row.GetString(2),
                Ledger = row.GetString(3),
                Number = row.GetInt64(4),
                State = (JobState)row.GetInt64(5),
                Version = row.GetInt64(6),
                Submitted = DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(7)),
                Updated = DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(8)),
                Error = row.IsDBNull(9) ? null : row.GetString(9),
                EarlyRecords = row.GetInt64(10),
            });
}
