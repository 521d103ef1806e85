using System.Diagnostics;
using Microsoft.FSharp.Core;
using Sidelobe.Core;
using Sidelobe.Core.Algebra;
using Sidelobe.Core.Methods;
using Sidelobe.Core.Sequences;

namespace Sidelobe.Benchmarks;

/// <summary>
/// Each method's time on one thread against its estimate. To refit a group of constants in <c>Cost.fs</c>, run this on
/// the reference core and multiply the group by the factor. Arguments pick some groups.
/// </summary>
internal sealed class CostsSuite : ISuite
{
    private static readonly Goal Peak = Goal.NewPeakOf(FSharpOption<Surd>.None);

    private static readonly Workload[] Workloads =
    [
        new("Definition", "definition", () => Ask(Noise(4, 20, 2000), 400, Peak)),
        new("Integers", "definition", () => Ask(Integers(5, 2000), 400, Peak)),
        new("Transform", "transform", () => Ask(Noise(4, 300, 4096), 4096, Peak)),
        new("Screen", "screen", () => Ask(Tones(100, 20), 100, Goal.AllZero)),
        new("Chirp", "chirp", () => Ask(Phases(1201, 1200, 1201, (n, t) => (n + 1) * t * t), 1201, Peak)),
        new("Cubic", "cubic", () => Ask(Phases(2003, 2003, 2003, (n, t) => ((t * t) + n) * t), 2003, Peak)),
        new("Columns", "columns", () => Ask(Tones(300, 4), 300, Goal.AllZero)),
        new("Carrier", "carrier", () => Ask(Block(47), (46 * 47) + 1, Goal.AllZero)),
        new("Recurrence", "recurrence", () => Ask(Gold(), 8191, Peak)),
        new("Symmetry", "symmetry", () => Ask(Weil(4001), 4001, Peak)),
    ];

    public string Name => "costs";

    public Task RunAsync(string[] arguments)
    {
        Console.WriteLine($"This machine takes about {Work.MeasurePace():F2} times the reference core's time.");
        Console.WriteLine($"{"group",-12}{"estimate",10}{"seconds",10}{"factor",8}");
        foreach (var work in Workloads.Where(work => arguments.Length == 0 || arguments.Contains(work.Group)))
        {
            var problem = work.Problem();
            var runs = Enumerable.Range(0, 3).Select(_ => Time(problem, work.Method)).ToList();
            var (estimate, seconds) = runs.MinBy(run => run.Seconds);
            Console.WriteLine($"{work.Group,-12}{estimate,10:F3}{seconds,10:F3}{seconds / estimate,8:F2}");
        }

        return Task.CompletedTask;
    }

    /// <summary>Takes a new offer each time, since a pass remembers the rows that it has read.</summary>
    private static (double Estimate, double Seconds) Time(Problem problem, string method)
    {
        var pass = Planner.route(problem).FirstOrDefault(offer => offer.Method == method)
            ?? throw new InvalidOperationException($"The method {method} makes no offer.");
        var watch = Stopwatch.StartNew();
        return PassModule.run(CancellationToken.None, pass).Unfit
            ? throw new InvalidOperationException($"The method {method} finds its workload unfit.")
            : (pass.Seconds, watch.Elapsed.TotalSeconds);
    }

    private static Problem Ask(SequenceSet set, int delays, Goal goal) =>
        new(set, RegionModule.periodic(delays, 1), goal, quick: false, seed: 0);

    private static T[][] Rows<T>(int size, int length, Func<long, long, T> entry) =>
        [.. Enumerable.Range(0, size).Select(n => Enumerable.Range(0, length).Select(t => entry(n, t)).ToArray())];

    private static SequenceSet Phases(int alphabet, int size, int length, Func<long, long, long> exponent) =>
        SequenceSetModule.ofExponents(alphabet, Rows(size, length, (n, t) => (int)(exponent(n, t) % alphabet)));

    private static SequenceSet Noise(int alphabet, int size, int length)
    {
        var random = new Random(1);
        return Phases(alphabet, size, length, (_, _) => random.Next(alphabet));
    }

    private static SequenceSet Integers(int size, int length)
    {
        var random = new Random(1);
        return SequenceSetModule.ofIntegers(Rows(size, length, (_, _) => random.NextInt64(-9, 10)));
    }

    /// <summary>Rows w^((t / order + n) t), repeated: they have the zero zone (order, repeats).</summary>
    private static SequenceSet Tones(int order, int repeats) =>
        Phases(order, Math.Min(order, 200), order * order * repeats, (n, t) => ((t / order) + n) * t);

    /// <summary>Rows w^(y z + x y + n x), where x, y and z are the digits of t from the lowest.</summary>
    private static SequenceSet Block(int p) =>
        Phases(p, p, p * p * p, (n, t) => (t / p % p * ((t / p / p) + (t % p))) + (n * t));

    /// <summary>The m-sequence of x^13 + x^4 + x^3 + x + 1, plus each shift of its decimation by 3.</summary>
    private static SequenceSet Gold()
    {
        var u = Enumerable.Repeat(1, 8191).ToArray();
        for (var t = 0; t + 13 < u.Length; t++)
        {
            u[t + 13] = u[t + 4] ^ u[t + 3] ^ u[t + 1] ^ u[t];
        }

        return Phases(2, u.Length, u.Length, (n, t) => u[t] + u[3 * (t + n) % u.Length]);
    }

    private static SequenceSet Weil(int p)
    {
        var squares = new int[p];
        for (var t = 1; t < p; t++)
        {
            squares[t * t % p] = 1;
        }

        return Phases(2, p / 2, p, (n, t) => squares[t] + squares[(t + n + 1) % p]);
    }

    private sealed record Workload(string Group, string Method, Func<Problem> Problem);
}
