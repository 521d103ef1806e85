using System.Data.Common;
using Sidelobe.Contracts;
using Sidelobe.Core;

namespace Sidelobe.Store;

/// <summary>Reads records a page at a time, by key, so that a late page costs no more than the first.</summary>
/// <param name="database">The store.</param>
/// <param name="mathematics">Records of other versions, which may have been corrected, show only in their jobs.</param>
internal sealed class RecordReader(Database database, string mathematics)
{
    /// <summary>Keeps a page of large records well inside one message.</summary>
    private const int MaxPageCharacters = 16 << 20;

    private const int MaxTwins = 100;

    private const string Altered = "a record no longer matches its hash; verifying with --fresh computes it again";

    private static readonly string[] Verdicts = RecordWords.Rulings;

    public Task<Page> QueryAsync(RecordQuery query, StoredJob? job, int size, string? after)
    {
        if (query.Verdict is { } verdict && !Verdicts.Contains(verdict))
        {
            throw new BadInputException($"--verdict must be holds, refuted or undecided, but is '{verdict}'");
        }

        if (string.Concat(query.Subject, query.Property, query.Where, query.Sort).Contains('\0'))
        {
            throw new BadInputException("a query cannot contain the character NUL");
        }

        return size is >= 1 and <= Page.MaxRecords
            ? database.ReadAsync(connection => PageAsync(connection, query, job, size, after, frontier: null))
            : throw new BadInputException($"a page has 1 to {Page.MaxRecords} records, not {size}");
    }

    /// <summary>
    /// A job's final records, up to the first that descends from a root shard at or past the frontier.
    /// </summary>
    public Task<Page> SettledAsync(StoredJob job, long frontier, string? after) =>
        database.ReadAsync(connection => PageAsync(connection, new RecordQuery(), job, 2000, after, frontier));

    /// <summary>The listed record of an id, or the latest that is as strong and whose file has not changed.</summary>
    public async Task<FoundRecord?> GetAsync(string id) => id.Contains('\0') ? null : await database.ReadAsync(
        async connection =>
        {
            var rows = await connection.QueryAsync(
                $"""
                SELECT b.body, r.body_key, j.id, r.job FROM records r
                LEFT JOIN bodies b ON b.record = r.number JOIN jobs j ON j.number = r.job
                WHERE r.id_key = {Keys.Of(id)} AND r.id = {id} AND r.strength = (
                    SELECT max(strength) FROM records WHERE id_key = {Keys.Of(id)} AND id = {id} AND listed = 1)
                ORDER BY r.listed DESC, r.number DESC LIMIT {MaxTwins}
                """,
                row => new { Body = SoundText(row, 0, 1), Id = row.GetString(2), Job = row.GetInt64(3) });
            if (rows is not [var listed, ..])
            {
                return null;
            }

            var history = NamesFile(listed.Body ?? throw Damaged()) ? await FileHistory.ReadAsync(connection) : null;
            var best = rows.Where(row => row.Body is not null && history?.IsOld(row.Job) == false)
                .MaxBy(row => row.Job) ?? listed;
            return new FoundRecord(best.Body!, best.Id, false, null) { IsOld = history?.IsOld(best.Job) == true };
        });

    /// <summary>For each question that has one, the latest of its strongest answers.</summary>
    public async Task<Dictionary<string, IReadOnlyList<Record>>> RecallAsync(IReadOnlyList<string> questions) =>
        questions.Count == 0 ? [] : await database.ReadAsync(connection => RecallAsync(connection, questions));

    private async Task<Dictionary<string, IReadOnlyList<Record>>> RecallAsync(
        DbConnection connection, IReadOnlyList<string> questions)
    {
        var rows = await connection.QueryAsync(
            $"""
            SELECT (SELECT question FROM bodies WHERE record = number), (SELECT body FROM bodies WHERE record = number),
                number - position, position, strength, body_key, question_key
            FROM {database.RecordsWith("question_key", questions.Select(Keys.Of))} AS found
            """,
            row =>
            {
                // A row that has lost its question must still spoil its answer, or the rest would pass for the whole.
                var (question, body) = (SoundText(row, 0, 6), SoundText(row, 1, 5));
                return new Recalled(
                    question ?? questions.First(asked => Keys.Of(asked) == row.GetInt64(6)), body ?? "",
                    row.GetInt64(2), row.GetInt64(3), row.GetInt64(4),
                    IsSound: question is not null && body is not null);
            });
        var answers = new Dictionary<string, IReadOnlyList<Record>>();
        foreach (var question in rows.GroupBy(row => row.Question))
        {
            // A damaged answer stands in the way until the question has been answered again.
            var damaged = question.Where(row => !row.IsSound).Max(row => (long?)row.Answer) ?? long.MinValue;
            var best = question.Where(row => row.Answer > damaged).GroupBy(row => row.Answer)
                .MaxBy(answer => (answer.Min(row => row.Strength), answer.Key)) ?? throw new DamageException(Altered);
            answers[question.Key] = [.. best.OrderBy(row => row.Position).Select(row => FoundRecord.Parse(row.Body))];
        }

        return answers;
    }

    private async Task<Page> PageAsync(
        DbConnection connection, RecordQuery query, StoredJob? job, int size, string? after, long? frontier)
    {
        var usesNames = query.Where is not null || query.Sort is not null;
        var fields = new Fields(database, usesNames ? await ValuesAsync(connection) : null, job is not null);
        var (sort, descends) = ParseSort(query.Sort, fields);
        var filters = new RecordFilter(query, fields);
        var history = job is null && query.Subject is not null && await IsFileAsync(connection, query.Subject)
            ? await FileHistory.ReadAsync(connection)
            : null;
        var about = history?.JobsAbout(query.Subject!).ToLookup(each => !query.IncludeOld && history.IsOld(each));
        var leftOut = about?[true].Any() == true
            ? await filters.CountAsync(connection, Scope(query, null, [.. about[true]]))
            : 0;

        var filter = filters.Within(Scope(query, job, about?[false].ToList()));
        var all = new Selection(job?.Number, frontier is null ? filter : $"{filter} AND l.early = 0", sort, descends);
        if (after is not null)
        {
            all = all.After(PageKey.Parse(after, all.Order.Length, sort));
        }

        if (filters.HasTest)
        {
            // No record has the number 0, which keeps the list from being empty.
            var passing = await filters.PassingAsync(connection, all, size + 1);
            return await ReadAsync(all with { Filter = $"r.number IN {Sql.List([0, .. passing])} AND {all.Filter}" });
        }

        var isFiltered = (query.Where ?? query.Verdict ?? query.Property ?? query.Subject) is not null;
        var route = sort is not null || (job is not null && isFiltered)
            ? await all.RouteAsync(database, connection, size)
            : Route.Plain;
        await using var scanning = route.Scans ? await database.PreferScansAsync(connection) : null;

        // A beginning of the rows that overfills the page gives the same page as all of them.
        return route.Beginning is { } some && await ReadAsync(some) is { HasMore: true } page
            ? page
            : await ReadAsync(all);

        // The inner query picks rows from the narrow table, and only those few fetch their text.
        async Task<Page> ReadAsync(Selection selection)
        {
            var (count, characters, hasMore) = (0, 0, false);
            var at = 1 + selection.Order.Length;
            PageKey? last = null;
            var records = await connection.QueryAsync(
                $"""
                SELECT {selection.KeyColumns}, (SELECT body FROM bodies WHERE record = n),
                    (SELECT id FROM jobs WHERE number = j), c, o, (SELECT body_key FROM records WHERE number = n), j
                FROM ({selection.First(size + 1)}) AS page ORDER BY {selection.Ordering}
                """,
                row =>
                {
                    hasMore = count++ == size || characters > MaxPageCharacters;
                    if (hasMore || row.GetInt64(at + 3) >= frontier)
                    {
                        return null;
                    }

                    var body = SoundText(row, at, at + 4) ?? throw Damaged();
                    characters += body.Length;
                    last = selection.KeyOf(row);
                    var found = new FoundRecord(body, row.GetString(at + 1), row.GetInt64(at + 2) == 1, null);
                    return new { Found = found, Job = row.GetInt64(at + 5) };
                });
            if (frontier is null && records.Exists(each => NamesFile(each.Found.Body)))
            {
                history ??= await FileHistory.ReadAsync(connection);
            }

            var marked = records.Select(each => each.Found with { IsOld = history?.IsOld(each.Job) == true });
            return new Page([.. marked], last?.ToString() ?? after, hasMore) { OldLeftOut = leftOut };
        }
    }

    private static async Task<bool> IsFileAsync(DbConnection connection, string subject) =>
        await connection.ScalarAsync($"SELECT content FROM subjects WHERE name = {subject}") is not null;

    /// <summary>Whether a record's recipe may name a file, which spares the others a reading of all jobs.</summary>
    private static bool NamesFile(string body) => body.Contains("\"content\":\"", StringComparison.Ordinal);

    /// <summary>The text in one column, unless it is missing or does not match the key in another.</summary>
    private static string? SoundText(DbDataReader row, int column, int key) =>
        !row.IsDBNull(column) && row.GetString(column) is var text && Keys.Of(text) == row.GetInt64(key) ? text : null;

    private static UnavailableException Damaged() => new($"the store is damaged: {Altered}");

    /// <summary>The records of a job, of the jobs about a file, of a family, or else all that are listed.</summary>
    private Sql Scope(RecordQuery query, StoredJob? job, List<long>? aboutFile)
    {
        Sql isValid = $"r.job NOT IN (SELECT number FROM jobs WHERE NOT {Versions.HasResults(mathematics)})";
        return (job, aboutFile, query.Subject) switch
        {
            (not null, _, null) => $"l.job = {job.Number}",
            (not null, _, { } subject) => $"l.job = {job.Number} AND r.subject = {subject}",
            (_, not null, _) => $"{RecordFilter.StoredBy(aboutFile)} AND {isValid}",
            (_, _, { } family) => $"r.listed = 1 AND {isValid} AND r.topic_key = {Keys.Of(family)}",
            _ => $"r.listed = 1 AND {isValid}",
        };
    }

    private static (Field? Field, bool Descends) ParseSort(string? sort, Fields fields) =>
        sort?.Split([' ', ':'], StringSplitOptions.RemoveEmptyEntries) switch
        {
            null => (null, false),
            [['-', .. var name]] => (fields.Find(name), true),
            [var name] => (fields.Find(name), false),
            [var name, "asc"] => (fields.Find(name), false),
            [var name, "desc"] => (fields.Find(name), true),
            _ => throw new BadInputException($"--sort must be KEY, -KEY or 'KEY desc', but is '{sort}'"),
        };

    /// <summary>Null for an empty store, where no name can be told from a misspelling.</summary>
    private static async Task<ILookup<string, NamedValue>?> ValuesAsync(DbConnection connection)
    {
        var layouts = await connection.QueryAsync($"SELECT names FROM layouts", row => row.GetString(0));
        return layouts.Count == 0 ? null : layouts.SelectMany(Layout.Parse).ToLookup(value => value.Name);
    }

    private sealed record Recalled(
        string Question, string Body, long Answer, long Position, long Strength, bool IsSound);
}
