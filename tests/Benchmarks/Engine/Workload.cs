using System.Diagnostics;
using Microsoft.FSharp.Core;
using Sidelobe.Core.Algebra;
using Sidelobe.Core.Methods;
using Sidelobe.Core.Sequences;

namespace Sidelobe.Benchmarks.Engine;

/// <summary>The peak of a seeded random polyphase set in a periodic zone.</summary>
internal sealed record Workload(string Name, int Size, int Length, int Alphabet, int Delays, int Dopplers)
{
    public static IReadOnlyList<Workload> All { get; } =
    [
        new("ambiguity", 101, 10_100, 101, 100, 101),
        new("navigation", 256, 10_230, 2, 10_230, 1),
        new("random-access", 838, 839, 839, 839, 1),
        new("narrow-zone", 81, 59_049, 3, 487, 1),
    ];

    public int[][] Rows()
    {
        var random = new Random(Length);
        return [.. Enumerable.Range(0, Size).Select(_ => random.GetItems([.. Enumerable.Range(0, Alphabet)], Length))];
    }

    /// <summary>The transform method's offer, which is what the planner takes for such a set.</summary>
    public Pass Offer(int[][] rows) =>
        Transform.offers(new Problem(
            SequenceSetModule.ofExponents(Alphabet, rows),
            RegionModule.periodic(Delays, Dopplers),
            Goal.NewPeakOf(FSharpOption<Surd>.None),
            quick: false,
            seed: 0)).Head;

    /// <summary>The most runs that either side takes. Neither starts another after five seconds.</summary>
    public static int Tries(bool quick) => quick ? 3 : 10;

    /// <summary>The peak, and the least time of some runs, as the C baseline takes it.</summary>
    public static (double Peak, double Seconds) Time(Pass pass, int threads, int tries)
    {
        var peaks = new double[pass.Shards];
        var (best, spent) = (double.MaxValue, 0.0);
        for (var run = 0; run < tries && spent < 5; run++)
        {
            var watch = Stopwatch.StartNew();
            var next = -1L;
            Parallel.For(0, threads, _ =>
            {
                for (long shard; (shard = Interlocked.Increment(ref next)) < pass.Shards;)
                {
                    peaks[shard] = pass.Run.Invoke(shard).Invoke(CancellationToken.None).Peak!.Value.Magnitude;
                }
            });
            best = Math.Min(best, watch.Elapsed.TotalSeconds);
            spent += watch.Elapsed.TotalSeconds;
        }

        return (peaks.Max(), best);
    }
}
