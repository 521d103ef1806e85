namespace Sidelobe.Grains.Tests;

public sealed class ThroughputEstimateTests
{
    [Fact]
    public void AShardThatOnlyPlansDoesNotTurnSecondsIntoHours()
    {
        var throughput = new ThroughputEstimate();
        Assert.Equal(2, throughput.TimeFor(2).TotalSeconds);

        throughput.Add(0.0001, nowMs: 800);

        Assert.InRange(throughput.TimeFor(2).TotalSeconds, 2, 6);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(1)]
    [InlineData(100)]
    public void TheTimeLeftFollowsTheMeasuredSpeed(double doneEachSecond)
    {
        var throughput = new ThroughputEstimate();
        for (var second = 1; second <= 30; second++)
        {
            throughput.Add(doneEachSecond, second * 1000);
        }

        Assert.InRange(throughput.TimeFor(100 * doneEachSecond).TotalSeconds, 75, 105);
    }
}
