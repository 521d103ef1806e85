using System.Data.Common;
using System.Globalization;
using Sidelobe.Contracts;
using Sidelobe.Core;

namespace Sidelobe.Store;

/// <summary>The columns by which two records are compared.</summary>
internal sealed record RecordHead(
    long Number, bool IsListed, long Position, string Id, long BodyKey, long Strength, string Verdict, double? Peak)
{
    private const long Proof = (long)RecordStrength.Proof;

    /// <summary>It takes the record's text, so it is there only where it can decide something.</summary>
    public RecordMerit? Merit { get; init; }

    public string Finding =>
        Merit is { IsSearch: true } ? Verdict + Merit.Finding
        : Peak is { } peak ? $"{Verdict}, peak {peak.ToString(CultureInfo.InvariantCulture)}"
        : Verdict;

    public static Sql Select(Sql records) =>
        $"SELECT number, listed, position, id, body_key, strength, verdict, peak FROM {records}";

    public static RecordHead Read(DbDataReader row) => new(
        row.GetInt64(0), row.GetInt64(1) == 1, row.GetInt64(2), row.GetString(3), row.GetInt64(4), row.GetInt64(5),
        row.GetString(6), row.IsDBNull(7) ? null : row.GetDouble(7));

    public bool IsSame(RecordHead other) => (BodyKey, Position) == (other.BodyKey, other.Position);

    public bool Contradicts(RecordHead other) =>
        (Strength > 0 && other.Strength > 0 && Verdict != other.Verdict)
        || ((Strength, other.Strength) == (Proof, Proof) && FiguresDiffer(other));

    /// <summary>Whether it should be listed in the other's place.</summary>
    public bool Outranks(RecordHead other) => Strength == other.Strength
        ? Merit is not null && other.Merit is { } their && Merit.Exceeds(their) && !Contradicts(other)
        : Strength > other.Strength;

    private bool FiguresDiffer(RecordHead other) => (Merit, other.Merit) switch
    {
        ({ IsSearch: true } mine, { } their) => mine.Contradicts(their),
        _ => Peak is { } peak && other.Peak is { } theirs && peak != theirs,
    };
}

/// <summary>
/// A record of the store that is copied. Only its text has a hash, so the columns that queries and the cache go by are
/// made from the text again, and the source's own are not read.
/// </summary>
internal sealed record CopiedRecord(RecordPlace Place, RecordHead Head, RecordRow Row, string Question)
{
    /// <summary>A record's id is the key of its question, or else ends with this many characters of that key.</summary>
    private const int SharedEnding = 8;

    /// <summary>The number of the first record of its answer.</summary>
    public long Answer => Place.Number - Place.Position;

    /// <summary>The second condition lets a merge join start in the middle of the bodies.</summary>
    public static Sql Select(long after, int count) => $"""
        SELECT number, listed, job, instance, slot, position, question_key, topic_key, body_key, question, body
        FROM records LEFT JOIN bodies ON record = number AND record > {after}
        WHERE number > {after} ORDER BY number LIMIT {count}
        """;

    /// <summary>Reads a row, and calls <paramref name="damaged"/> with its job's number and a fault.</summary>
    public static CopiedRecord Read(DbDataReader row, Func<long, string, Exception> damaged)
    {
        var place = new RecordPlace(
            row.GetInt64(0), row.GetInt64(1) == 1, row.GetInt64(2), row.GetInt64(3), row.GetInt64(4), row.GetInt64(5),
            row.IsDBNull(6) ? null : row.GetInt64(6), row.GetInt64(7));
        var (bodyKey, question, body) = (row.GetInt64(8), row[9] as string ?? "", row[10] as string);
        if (body is null || Keys.Of(body) != bodyKey)
        {
            throw damaged(place.Job, "no longer matches its hash");
        }

        Record record;
        try
        {
            record = RecordJson.Parse(body);
        }
        catch (BadInputException error)
        {
            throw damaged(place.Job, $"cannot be read ({error.Message})");
        }

        var fields = RecordRows.Of(record, body);
        var ending = fields.Id.AsSpan(Math.Max(0, fields.Id.Length - SharedEnding));
        if (place.QuestionKey is { } key
            && (key != Keys.Of(question) || !(question is "" || question.AsSpan().EndsWith(ending))))
        {
            throw damaged(place.Job, "is filed as the answer to another question");
        }

        var head = new RecordHead(
            place.Number, place.IsListed, place.Position, fields.Id, bodyKey, fields.Strength, fields.Verdict,
            fields.Peak)
        {
            Merit = record.Search is not null || record.DoubleChecked ? RecordMerit.Of(record, question) : null,
        };
        return new(place, head, fields, question);
    }
}
