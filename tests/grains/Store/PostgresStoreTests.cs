using System.Net;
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
