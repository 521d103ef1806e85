using System.Net;
using Npgsql;
using Orleans;
using Orleans.Runtime;

namespace Sidelobe.Grains.Tests;

public sealed class PostgresStoreTests(Postgres postgres) : StoreContract, IClassFixture<Postgres>
{
    private protected override string Upgrade => "INSERT INTO migrations VALUES (99)";

    [SkippableFact]
    public async Task MembershipChangesOnlyFromItsCurrentVersionAndIsKeptApartByMathematics()
    {
        await using var store = await OpenAsync();
        var (table, other) = (new MembershipTable(store.Database, "1"), new MembershipTable(store.Database, "2"));
        await Task.WhenAll(table.InitializeMembershipTable(true), other.InitializeMembershipTable(true));
        var (first, second) = (Entry(1), Entry(2));
        var empty = await table.ReadAll();
        Assert.True(await table.InsertRow(first, empty.Version.Next()));
        Assert.False(await table.InsertRow(second, empty.Version.Next()));

        var read = await table.ReadRow(first.SiloAddress);
        first.Status = SiloStatus.Dead;
        first.AddSuspector(second.SiloAddress, first.StartTime);
        Assert.False(await table.UpdateRow(first, "7", read.Version.Next()));
        Assert.True(await table.UpdateRow(first, read.Members[0].Item2, read.Version.Next()));
        Assert.Equal(first.ToFullString(), (await table.ReadAll()).Members.Single().Item1.ToFullString());
        Assert.Empty((await other.ReadAll()).Members);

        await table.CleanupDefunctSiloEntries(DateTimeOffset.UtcNow);
        Assert.Empty((await table.ReadAll()).Members);
    }

    [SkippableFact]
    public async Task ASiloThatFreezesWhileSendingRecordsLosesItsLocks()
    {
        var open = await NewStoreAsync();
        await using var store = new StoreHarness(open());
        await using var frozen = open();
        var job = await store.CreateAsync();
        await Assert.ThrowsAnyAsync<Exception>(() => frozen.TransactAsync(async connection =>
        {
            await connection.ExecuteAsync($"UPDATE jobs SET version = 7");
            await using var copy = await ((NpgsqlConnection)connection).BeginTextImportAsync("COPY inputs FROM STDIN");
            job = await store.CommitAsync(job, StoreHarness.Answer(StoreHarness.Record(1)));
            return true;
        }));
        Assert.Equal(1, job.Version);
    }

    private protected override async Task<Func<Database>> NewStoreAsync()
    {
        var address = await postgres.NewDatabaseAsync();
        return () => new PostgresDatabase(address);
    }

    private static MembershipEntry Entry(int port) => new()
    {
        SiloAddress = SiloAddress.New(IPAddress.Loopback, port, 1),
        SiloName = "silo",
        HostName = "host",
        Status = SiloStatus.Active,
        StartTime = DateTime.UnixEpoch,
        IAmAliveTime = DateTime.UnixEpoch,
    };
}
