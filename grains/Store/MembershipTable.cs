using System.Data.Common;
using System.Globalization;
using Orleans;
using Orleans.Runtime;

namespace Sidelobe.Store;

/// <summary>
/// Orleans' list of silos, on PostgreSQL. Each version of the mathematics has a list of its own, so silos of
/// different versions never exchange a message, and no grain of a job lands on a silo that would misread it.
/// </summary>
internal sealed class MembershipTable(Database database, string mathematics) : IMembershipTable
{
    public Task InitializeMembershipTable(bool tryInitTableVersion) =>
        ExecuteAsync($"INSERT INTO clusters VALUES ({mathematics}, 0) ON CONFLICT DO NOTHING");

    public Task DeleteMembershipTableEntries(string clusterId) =>
        ExecuteAsync($"DELETE FROM members WHERE mathematics = {mathematics}");

    public Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) => ExecuteAsync($"""
        DELETE FROM members
        WHERE mathematics = {mathematics} AND status = {(long)SiloStatus.Dead} AND alive_ticks < {beforeDate.UtcTicks}
        """);

    public Task<MembershipTableData> ReadRow(SiloAddress key) => ReadAsync($"m.address = {key.ToParsableString()}");

    public Task<MembershipTableData> ReadAll() => ReadAsync($"TRUE");

    public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) => ChangeAsync(tableVersion, $"""
        INSERT INTO members VALUES (
            {mathematics}, {entry.SiloAddress.ToParsableString()}, 0, {(long)entry.Status}, {entry.SiloName},
            {entry.HostName}, {entry.ProxyPort}, {entry.StartTime.Ticks}, {entry.IAmAliveTime.Ticks},
            {Suspicions(entry)})
        ON CONFLICT DO NOTHING
        """);

    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        ChangeAsync(tableVersion, $"""
            UPDATE members
            SET version = version + 1, status = {(long)entry.Status}, suspicions = {Suspicions(entry)},
                alive_ticks = greatest(alive_ticks, {entry.IAmAliveTime.Ticks})
            WHERE {Row(entry)} AND version = {Number(etag)}
            """);

    public Task UpdateIAmAlive(MembershipEntry entry) =>
        ExecuteAsync($"UPDATE members SET alive_ticks = {entry.IAmAliveTime.Ticks} WHERE {Row(entry)}");

    private Sql Row(MembershipEntry entry) =>
        $"mathematics = {mathematics} AND address = {entry.SiloAddress.ToParsableString()}";

    private Task<int> ExecuteAsync(Sql sql) => database.UpdateAsync(connection => connection.ExecuteAsync(sql));

    /// <summary>Changes one row and the table's version together, or neither.</summary>
    private Task<bool> ChangeAsync(TableVersion next, Sql change) => database.UpdateAsync(async connection =>
    {
        await using var transaction = await connection.BeginTransactionAsync();
        var advanced = await connection.ExecuteAsync($"""
            UPDATE clusters SET version = {next.Version}
            WHERE mathematics = {mathematics} AND version = {Number(next.VersionEtag)}
            """);
        if (advanced == 0 || await connection.ExecuteAsync(change) == 0)
        {
            return false;
        }

        await transaction.CommitAsync();
        return true;
    });

    /// <summary>One statement, so that the rows belong to the version.</summary>
    private async Task<MembershipTableData> ReadAsync(Sql condition)
    {
        var rows = await database.ReadAsync(connection => connection.QueryAsync(
            $"""
            SELECT c.version, m.version, address, status, name, host, gateway_port, started_ticks, alive_ticks,
                suspicions
            FROM clusters c LEFT JOIN members m ON m.mathematics = c.mathematics AND {condition}
            WHERE c.mathematics = {mathematics}
            """,
            row => new { Version = row.GetInt32(0), Member = row.IsDBNull(1) ? null : ReadMember(row) }));
        var version = rows.FirstOrDefault()?.Version ?? 0;
        return new MembershipTableData(
            [.. rows.Select(row => row.Member).OfType<Tuple<MembershipEntry, string>>()],
            new TableVersion(version, version.ToString(CultureInfo.InvariantCulture)));
    }

    private static Tuple<MembershipEntry, string> ReadMember(DbDataReader row)
    {
        var suspicions = row.GetString(9).Split(';', StringSplitOptions.RemoveEmptyEntries)
            .Select(vote => vote.Split(' '))
            .Select(vote => Tuple.Create(SiloAddress.FromParsableString(vote[0]), Time(Number(vote[1]))));
        var entry = new MembershipEntry
        {
            SiloAddress = SiloAddress.FromParsableString(row.GetString(2)),
            Status = (SiloStatus)row.GetInt64(3),
            SiloName = row.GetString(4),
            HostName = row.GetString(5),
            ProxyPort = row.GetInt32(6),
            StartTime = Time(row.GetInt64(7)),
            IAmAliveTime = Time(row.GetInt64(8)),
            SuspectTimes = [.. suspicions],
        };
        return Tuple.Create(entry, row.GetInt64(1).ToString(CultureInfo.InvariantCulture));
    }

    private static string Suspicions(MembershipEntry entry) => string.Join(
        ';', entry.SuspectTimes?.Select(vote => $"{vote.Item1.ToParsableString()} {vote.Item2.Ticks}") ?? []);

    private static long Number(string text) => long.Parse(text, CultureInfo.InvariantCulture);

    private static DateTime Time(long ticks) => new(ticks, DateTimeKind.Utc);
}
