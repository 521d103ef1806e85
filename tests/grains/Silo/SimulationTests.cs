namespace Sidelobe.Grains.Tests;

public sealed class SimulationTests
{
    private const string SeedVariable = "SIDELOBE_SIMULATION_SEED";

    [Fact]
    public async Task EveryScheduleEndsWithTheRecordsOfAnUndisturbedRun()
    {
        var seeds = int.TryParse(
            Environment.GetEnvironmentVariable(SeedVariable), out var one) ? [one] : Enumerable.Range(0, 2000);
        foreach (var seed in seeds)
        {
            try
            {
                var run = await RunAsync(seed);
                var counts = Ledger.Of(run.Job).Counts;
                var records = run.Answers.Select(placed => placed.Answer).Where(answer => answer.IsFinal)
                    .OrderBy(answer => answer.Instance)
                    .Select(answer => Fake.Describe(RecordJson.Parse(answer.Records.Single().Body)));
                Assert.Equal(JobState.Done, run.Job.State);
                Assert.Equal(run.Fake.Expected(), records);
                Assert.Equal(run.Fake.Instances, counts.Instances);
                Assert.Equal(run.Fake.Instances, counts.Holds + counts.Refuted + counts.Undecided);
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"Replay this schedule with {SeedVariable}={seed}", error);
            }
        }
    }

    [Fact]
    public async Task ASeedReplaysItsScheduleConflictsIncluded()
    {
        var (first, second) = (await RunAsync(7), await RunAsync(7));
        Assert.Equal((first.Job, first.Conflicts), (second.Job, second.Conflicts));
        Assert.True(first.Conflicts > 0);
    }

    private static async Task<Simulation> RunAsync(int seed)
    {
        var simulation = new Simulation(seed);
        await simulation.RunAsync();
        return simulation;
    }
}
