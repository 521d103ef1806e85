namespace Sidelobe.Grains.Tests;

public sealed class LeasingTests
{
    [Fact]
    public void AShardThatKillsItsSilosRunsAloneAndIsThenAbandoned()
    {
        var ledger = Ledger.Start(new StageSpec("root", 1, false, 1, 1, ""));
        var leases = new List<Lease>();
        for (var life = 0; life <= Leasing.MaxLosses; life++)
        {
            leases.Add(Ask(ledger, $"silo@{life}", memoryBytes: 10, wanted: 1).Single());
            ledger.Expire(0, isGone: _ => true);
        }

        Assert.Equal(Leasing.MaxLosses / 2, leases.FindIndex(lease => lease.Alone));
        Assert.Equal(Leasing.MaxLosses, leases.FindIndex(lease => lease.Cause is not null));
    }

    [Fact]
    public void AWorkerGetsOnlyWhatFitsItsMemoryUnlessNoneIsLarger()
    {
        var ledger = Ledger.Start(new StageSpec("root", 100, false, 1, Bytes: 40, ""));
        Assert.Single(Ask(ledger, "only@0", memoryBytes: 10, wanted: 8));
        Assert.Equal(2, Ask(ledger, "large@0", memoryBytes: 100, wanted: 8).Length);
        Assert.Empty(Ask(ledger, "small@0", memoryBytes: 30, wanted: 8));
    }

    [Fact]
    public void OpenStagesComeBeforeMoreOfTheRoot()
    {
        var ledger = Ledger.Start(new StageSpec("root", 100, false, 1, 1, ""));
        var first = Ask(ledger, "silo@0", 100, wanted: 1).Single();
        var report = new Report { Key = first.Key, Stages = [new StageSpec("child", 2, true, 1, 1, "")] };
        ledger.Finish(ledger.Stages[0], report, "silo", (finding, _) => finding, 0);
        Assert.Equal(["child", "child", "root"], Ask(ledger, "silo@0", 100, wanted: 3).Select(lease => lease.Plan));
    }

    private static Lease[] Ask(Ledger ledger, string worker, long memoryBytes, int wanted)
    {
        var exchange = new Exchange { Worker = worker, MemoryBytes = memoryBytes, Wanted = wanted };
        ledger.Renew(exchange, 0);
        return ledger.Lend(exchange);
    }
}
