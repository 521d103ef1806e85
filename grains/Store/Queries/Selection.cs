using System.Data.Common;

namespace Sidelobe.Store;

/// <summary>The rows that a query matches and their order, as SQL over the narrow tables.</summary>
/// <param name="Job">The number of the job whose links are read, or null for all records.</param>
/// <param name="Filter">A condition on the records <c>r</c> and the links <c>l</c>.</param>
/// <param name="Sort">What is sorted by before the default order.</param>
/// <param name="Descends">Whether the largest value comes first.</param>
internal sealed record Selection(long? Job, Sql Filter, Field? Sort, bool Descends)
{
    private const int Samples = 1000;

    private static readonly string[] JobOrder = ["l.instance", "l.slot", "l.position"];
    private static readonly string[] StoreOrder = ["r.job", "r.instance", "r.slot", "r.position", "r.number"];

    public string[] Order => Job is null ? StoreOrder : JobOrder;

    /// <summary>The columns from which <see cref="KeyOf"/> reads.</summary>
    public Sql KeyColumns => Sql.Raw($"v, {Places}");

    public Sql Ordering => Sql.Raw(Sort is null ? Places : $"v {(Descends ? "DESC" : "ASC")} NULLS LAST, {Places}");

    private string Places => string.Join(", ", Order.Select((_, i) => $"k{i}"));

    /// <summary>One number from each of many equal parts of a range, following no sweep's period.</summary>
    public static IEnumerable<long> Spread(long first, long stride)
    {
        var random = new Random(1);
        return Enumerable.Range(0, Samples).Select(part => first + (part * stride) + random.NextInt64(stride));
    }

    /// <summary>The first rows: their key, record <c>n</c>, job <c>j</c>, cached flag and origin.</summary>
    public Sql First(long count)
    {
        var places = Sql.Raw(string.Join(", ", Order.Select((column, i) => $"{column} AS k{i}")));
        var source = Sql.Raw(Job is null
            ? "r.number AS n, r.job AS j, 0 AS c, 0 AS o FROM records r"
            : "l.record AS n, l.job AS j, l.cached AS c, l.origin AS o "
                + "FROM links l JOIN records r ON r.number = l.record");
        return $"""
            SELECT {Sort?.Value ?? Sql.Raw("NULL")} AS v, {places}, {source}
            WHERE {Filter} ORDER BY {Ordering} LIMIT {count}
            """;
    }

    public PageKey KeyOf(DbDataReader row) =>
        new([.. Order.Select((_, i) => row.GetInt64(1 + i))], row.IsDBNull(0) ? null : row[0]);

    public Selection After(PageKey key) => this with { Filter = $"{Filter} AND {Follows(key)}" };

    /// <summary>
    /// A beginning of the sorted rows that very likely has more than <paramref name="size"/>, judged by a sample, or
    /// null. Most rows then fail one comparison, where each would otherwise be joined and might enter the sorter.
    /// </summary>
    public async Task<Selection?> NarrowAsync(DbConnection connection, int size)
    {
        if (Sort is null)
        {
            return null;
        }

        var (column, table) = Job is null
            ? (Sql.Raw("r.number"), Sql.Raw("records r"))
            : (Sql.Raw("l.instance"), (Sql)$"links l WHERE job = {Job}");
        var first = (long?)await connection.ScalarAsync($"SELECT min({column}) FROM {table}") ?? 0;
        var last = (long?)await connection.ScalarAsync($"SELECT max({column}) FROM {table}") ?? 0;
        var stride = (last - first + 1) / Samples;
        if (stride < 2)
        {
            return null;
        }

        // Each sampled row stands for a stride of rows, and the excess makes a shortfall rare.
        var rank = 10 + (2L * size / stride);
        var sample = this with { Filter = $"{column} IN {Sql.List(Spread(first, stride))} AND {Filter}" };
        var keys = await connection.QueryAsync(sample.First(rank), KeyOf);
        if (keys.Count < rank)
        {
            return null;
        }

        // The first comparison is implied by the last, but needs no link.
        var end = keys[^1];
        var reaches = Sql.Raw(Descends ? ">=" : "<=");
        var within = end.Value is null ? Sql.Raw("") : $"{Sort.Value} {reaches} {end.Value} AND";
        return this with { Filter = $"{within} {Filter} AND NOT ({Follows(end)})" };
    }

    private Sql Follows(PageKey key)
    {
        Sql later = $"({Sql.Raw(string.Join(", ", Order))}) > {Sql.List(key.Place)}";
        if (Sort is null)
        {
            return later;
        }

        if (key.Value is null)
        {
            return $"{Sort.Value} IS NULL AND {later}";
        }

        // Each branch evaluates the sort key once. A record without it compares as null, and comes after all others.
        var beyond = Sql.Raw(Descends ? "<" : ">");
        return $"""
            (CASE WHEN {later} THEN {Sort.Value} {beyond}= {key.Value} ELSE {Sort.Value} {beyond} {key.Value} END)
            IS NOT FALSE
            """;
    }
}
