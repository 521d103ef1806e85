namespace Sidelobe.Grains.Tests;

public sealed class ShardsTests
{
    [Theory]
    [InlineData(1L << 20)]
    [InlineData(1L << 50)]
    public void ALackOfMemoryStopsTheJobAndGivesNoRecord(long bytes)
    {
        var fake = new Fake(3);
        var lease = new Lease { Key = new ShardKey(0, 0), Plan = "root", Bytes = bytes };
        IWork Open() => bytes > MemoryCap.Bytes
            ? new FakeWork(fake, fake.Request().Subject)
            : throw new AggregateException(new OutOfMemoryException());

        var report = Shards.Run(lease, Open, () => fake.Request(), _ => throw new NotSupportedException(), default);

        Assert.True(report is { StopsJob: true, Answers: [] });
        var needed = long.Parse(report.Failure!.Split(' ')[3], System.Globalization.CultureInfo.InvariantCulture);
        Assert.InRange(needed << 20, Math.Max(bytes, MemoryCap.Bytes), 2 * Math.Max(bytes, MemoryCap.Bytes));
    }
}
