using System.Data.Common;
using Sidelobe.Contracts;

namespace Sidelobe.Store;

/// <summary>The columns of <c>records</c> that do not follow from a record's text.</summary>
/// <remarks>A record without a <c>QuestionKey</c> is never served from the cache.</remarks>
internal sealed record RecordPlace(
    long Number, bool IsListed, long Job, long Instance, long Slot, long Position, long? QuestionKey, long Topic);

/// <summary>Rows for the tables of records, gathered so that they can be written together.</summary>
internal sealed class NewRecords
{
    private readonly List<object?[]> records = [];
    private readonly List<object?[]> bodies = [];
    private readonly List<long> superseded = [];
    private readonly HashSet<string> layouts = [];

    /// <summary>A record that is listed takes the place of <paramref name="rival"/>, which has its id.</summary>
    public void Add(RecordPlace place, RecordRow record, string question, long? rival)
    {
        if (place.IsListed && rival is { } number)
        {
            superseded.Add(number);
        }

        layouts.Add(record.Layout);
        bodies.Add([place.Number, question, record.Body]);
        records.Add([
            place.Number, place.IsListed ? 1L : 0L, place.Job, place.Instance, place.Slot, place.Position,
            Keys.Of(record.Layout), Value(0), Value(1), Value(2), Value(3), Value(4), Value(5),
            record.Ratio, record.Peak, record.Bound, record.Seconds, record.Length, record.Size, record.Alphabet,
            record.ZoneDelays, record.ZoneDopplers, Keys.Of(record.Id), place.QuestionKey, place.Topic,
            Keys.Of(record.Body), (long)record.Strength, record.Verdict, record.Property, record.Subject, record.Claim,
            record.Evidence, record.Method, record.Id, record.Rest is null ? null : new JsonValue(record.Rest)]);

        long? Value(int column) => column < record.Values.Length ? record.Values[column] : null;
    }

    public async Task WriteAsync(Database database, DbConnection connection)
    {
        await database.InsertAsync(connection, "records", records);
        await database.InsertAsync(connection, "bodies", bodies);
        if (superseded.Count > 0)
        {
            await connection.ExecuteAsync($"UPDATE records SET listed = 0 WHERE number IN {Sql.List(superseded)}");
        }

        foreach (var layout in layouts)
        {
            await connection.ExecuteAsync($"INSERT INTO layouts VALUES ({layout}) ON CONFLICT DO NOTHING");
        }
    }
}
