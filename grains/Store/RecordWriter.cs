using System.Data.Common;
using Sidelobe.Contracts;
using Sidelobe.Core;

namespace Sidelobe.Store;

/// <summary>
/// Adds a job's answers inside its commit. A stored record never changes, so each job keeps what it reported. Of the
/// records with one id, only the latest of the strongest is <em>listed</em>, which shows it outside its job. One from
/// the cache counts as later only under a new name, since the first file may have changed or gone. A search's
/// best set so far does not count as later than the result of a finished one.
/// </summary>
internal sealed class RecordWriter
{
    private readonly long job;
    private readonly long topic;
    private readonly Dictionary<string, Listed> listed;
    private readonly NewRecords records = new();
    private readonly List<object?[]> links = [];
    private long lastNumber;

    private RecordWriter(StoredJob job, Dictionary<string, Listed> listed, long lastNumber)
    {
        this.job = job.Number;
        topic = Keys.Topic(Request.Parse(job.RequestJson).Subject);
        this.listed = listed;
        this.lastNumber = lastNumber;
    }

    public static async Task WriteAsync(
        Database database, DbConnection connection, StoredJob job, IReadOnlyList<PlacedAnswer> answers)
    {
        var accepted = await MakeRoomAsync(database, connection, job.Number, answers);
        var ids = accepted.SelectMany(placed => placed.Answer.Records).Select(record => Keys.Of(record.Id)).ToList();
        if (ids.Count == 0)
        {
            return;
        }

        var known = await connection.QueryAsync(
            $"""
            SELECT id, number, strength, body_key, subject, question_key
            FROM {database.RecordsWith("id_key", ids)} AS found WHERE listed = 1
            """,
            row => new Listed(
                row.GetString(0), row.GetInt64(1), row.GetInt64(2), row.GetInt64(3), row.GetString(4),
                row.IsDBNull(5) ? null : row.GetInt64(5)));
        var lastNumber = (long?)await connection.ScalarAsync($"SELECT max(number) FROM records") ?? 0;
        var listed = known.DistinctBy(record => record.Id).ToDictionary(record => record.Id);
        var writer = new RecordWriter(job, listed, lastNumber);
        accepted.ForEach(writer.Add);

        await writer.records.WriteAsync(database, connection);
        await database.InsertAsync(connection, "links", writer.links);
    }

    /// <summary>Unlinks early answers that are being replaced, and drops answers whose place has a final one.</summary>
    private static async Task<List<PlacedAnswer>> MakeRoomAsync(
        Database database, DbConnection connection, long job, IReadOnlyList<PlacedAnswer> answers)
    {
        var places = new Dictionary<Place, PlacedAnswer>();
        foreach (var placed in answers)
        {
            var place = new Place(placed.Answer.Instance, placed.Answer.Slot);
            if (!places.TryGetValue(place, out var earlier) || !earlier.Answer.IsFinal)
            {
                places[place] = placed;
            }
        }

        var near = database.LinksAt(job, places.Keys.Select(place => place.Instance).Distinct());
        var taken = await connection.QueryAsync(
            $"SELECT instance, slot, early FROM {near} AS l WHERE position = 0",
            row => new { Place = new Place(row.GetInt64(0), row.GetInt64(1)), IsEarly = row.GetInt64(2) == 1 });
        foreach (var link in taken.Where(link => places.ContainsKey(link.Place)))
        {
            if (link.IsEarly)
            {
                var (instance, slot) = link.Place;
                await connection.ExecuteAsync(
                    $"DELETE FROM links WHERE job = {job} AND instance = {instance} AND slot = {slot}");
            }
            else
            {
                places.Remove(link.Place);
            }
        }

        return [.. places.Values];
    }

    private void Add(PlacedAnswer placed)
    {
        var answer = placed.Answer;

        // Recall finds an answer as a run of consecutive rows, so it is stored whole or not at all.
        var isCached = answer.Records.All(record => record.Cached);
        var isRecallable = !isCached && answer.Records.All(record => record.Strength > 0);
        long? question = isRecallable ? Keys.Of(answer.Question) : null;
        var isInterim = !answer.IsFinal && question == Keys.NoQuestion;
        for (var position = 0L; position < answer.Records.Length; position++)
        {
            var record = answer.Records[position];
            var bodyKey = Keys.Of(record.Body);
            var current = listed.GetValueOrDefault(record.Id);
            var number = isCached && current?.BodyKey == bodyKey ? current.Number : ++lastNumber;
            links.Add([
                job, answer.Instance, (long)answer.Slot, position, number, Flag(record.Cached), Flag(!answer.IsFinal),
                placed.Origin]);
            if (number == current?.Number)
            {
                continue;
            }

            var isListed = current is null
                || ((!isCached || record.Subject != current.Subject) && record.Strength >= current.Strength
                    && (!isInterim || record.Strength > current.Strength || current.Question == Keys.NoQuestion));
            if (isListed)
            {
                listed[record.Id] = new Listed(record.Id, number, record.Strength, bodyKey, record.Subject, question);
            }

            var place = new RecordPlace(number, isListed, job, answer.Instance, answer.Slot, position, question, topic);
            records.Add(place, record, answer.Question, current?.Number);
        }
    }

    private static long Flag(bool value) => value ? 1 : 0;

    private sealed record Place(long Instance, long Slot);

    private sealed record Listed(string Id, long Number, long Strength, long BodyKey, string Subject, long? Question);
}
