using System.Globalization;
using System.Numerics;
using Sidelobe.Core;
using Sidelobe.Silo;

namespace Sidelobe.Grains.Tests;

/// <summary>What a fake job does. Its shards sleep, so that tests of faults need little processor time.</summary>
/// <param name="Instances">The length of the sweep.</param>
/// <param name="Batch">Instances in each root shard.</param>
/// <param name="BigEvery">Each such instance takes two merging stages, with an early answer between them.</param>
/// <param name="Shards">Shards in each of those stages, at most 63.</param>
/// <param name="SleepMs">The time of one shard.</param>
/// <param name="Failing">In this instance, shard 1 always throws.</param>
internal sealed record Fake(
    int Instances, int Batch = 2, int BigEvery = 5, int Shards = 3, int SleepMs = 0, int Failing = -1)
{
    public static Mathematics Mathematics(string version = "fake") =>
        new(version, (request, _) => Of(request), (request, _) => new FakeWork(Of(request), request.Subject));

    public Request Request(Input? file = null, string name = "fake")
    {
        int[] values = [Instances, Batch, BigEvery, Shards, SleepMs, Failing];
        return new Request(new Subject(name, [.. values.Select(value => $"{value}")]) { Content = file?.Hash });
    }

    /// <summary>The records of an undisturbed run, worked out without any job logic.</summary>
    public IEnumerable<string> Expected() => Enumerable.Range(0, Instances).Select(n =>
        n == Failing ? $"{n} undecided none " : $"{n} {FakeWork.Verdict(n)} proof {(IsBig(n) ? Shards : 0)}");

    public static string Describe(Record record) =>
        $"{record.Parameters[0].Text} {record.Verdict} {record.Evidence} {record.Peak}";

    public bool IsBig(int instance) => instance % BigEvery == BigEvery - 1;

    private static Fake Of(Request request) =>
        request.Subject.Arguments.Select(text => int.Parse(text, CultureInfo.InvariantCulture)).ToArray()
            is [> 0 and var instances, var batch, var bigEvery, var shards, var sleepMs, var failing]
            ? new Fake(instances, batch, bigEvery, shards, sleepMs, failing)
            : throw new BadInputException("a fake job needs an instance");
}

/// <summary>A finding is the set of shards seen, and a record's peak counts them, so a lost shard shows.</summary>
internal sealed class FakeWork(Fake fake, Subject subject) : IWork
{
    private const string Failed = "failed: ";

    public Stage Root { get; } = new(
        "root", (fake.Instances + fake.Batch - 1) / fake.Batch, false, fake.Instances * fake.SleepMs / 1e3, 1, "sweep");

    public static string Verdict(int instance) => instance % 7 == 3 ? "refuted" : "holds";

    public Outcome Run(
        string plan,
        long shard,
        Func<IReadOnlyList<string>, IReadOnlyDictionary<string, IReadOnlyList<Record>>> recall,
        CancellationToken cancel)
    {
        if (fake.SleepMs > 0)
        {
            cancel.WaitHandle.WaitOne(fake.SleepMs);
        }

        if (plan != "root")
        {
            return Instance(plan) == fake.Failing && shard == 1
                ? throw new InvalidOperationException("this shard always fails")
                : new Outcome { Finding = $"{1L << (int)shard}" };
        }

        var batch = Enumerable.Range((int)shard * fake.Batch, fake.Batch).Where(n => n < fake.Instances).ToList();
        return new Outcome
        {
            Instances = batch.Count,
            Answers = [.. batch.Where(n => !fake.IsBig(n)).Select(n => Answer(n, Verdict(n), "proof", 0))],
            Stages = [.. batch.Where(fake.IsBig).Select(n => Pass("screen", n))],
        };
    }

    public string Merge(string first, string second) =>
        first.StartsWith(Failed) ? first : second.StartsWith(
            Failed) ? second : $"{long.Parse(first) | long.Parse(second)}";

    public Outcome Conclude(string plan, string finding, CancellationToken cancel)
    {
        var n = Instance(plan);
        if (finding.StartsWith(Failed))
        {
            return Abandon(plan, -1, finding[Failed.Length..]);
        }

        var seen = BitOperations.PopCount(ulong.Parse(finding));
        return plan.StartsWith("screen") && seen == fake.Shards
            ? new Outcome { Answers = [Answer(n, "holds", "probable", seen)], Stages = [Pass("proof", n)] }
            : new Outcome { Answers = [Answer(n, Verdict(n), "proof", seen)] };
    }

    public Outcome Abandon(string plan, long shard, string cause)
    {
        if (shard >= 0 && plan != "root")
        {
            return new Outcome { Finding = Failed + cause };
        }

        var answer = Answer(Instance(plan), "undecided", "none", null);
        answer.Records[0].Cause = cause;
        return new Outcome { Answers = [answer] };
    }

    private static int Instance(string plan) => int.Parse(plan.Split(' ')[1]);

    private Stage Pass(string name, int n) =>
        new($"{name} {n}", fake.Shards, true, fake.Shards * fake.SleepMs / 1e3, 1, name);

    private Answer Answer(int n, string verdict, string evidence, double? peak)
    {
        var record = new Record
        {
            Id = $"{subject.Content ?? subject.Name}-{n}",
            Subject = subject.Name,
            Parameters = [new RecordParameter("n", [n], false)],
            Verdict = verdict,
            Evidence = evidence,
            Peak = peak,
        };
        return new Answer(record.Id, n, 0, [record], evidence != "probable");
    }
}
