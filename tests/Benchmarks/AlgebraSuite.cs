using System.Diagnostics;
using Sidelobe.Core;

namespace Sidelobe.Benchmarks;

/// <summary>Field arithmetic, exact sums of roots and the audit, on one thread, as C# calls them.</summary>
internal sealed class AlgebraSuite : ISuite
{
    public string Name => "algebra";

    public Task RunAsync(string[] arguments)
    {
        Multiply(new FiniteField(2, 8), "a few ns");
        Multiply(new FiniteField(3, 10), "a few ns");
        Multiply(new FiniteField(2, 61), "works");
        Multiply(new FiniteField(3, 39), "works");
        Multiply(new FiniteField((1L << 62) - 57), "works");
        SmallSums();
        LongSums();
        Once("audit of the four papers", "60 s", () => Audit.Run(null).Length > 0);
        return Task.CompletedTask;
    }

    private static void Multiply(FiniteField field, string target)
    {
        const int Count = 4096;
        var random = new Random(1);
        var factors = Enumerable.Range(0, Count).Select(_ => random.NextInt64(1, field.Size)).ToArray();
        var products = new long[Count];
        Repeat($"{field} multiply", target, Count - 1, () =>
        {
            for (var k = 1; k < Count; k++)
            {
                products[k] = field.Multiply(factors[k - 1], factors[k]);
            }

            return products[1] != 0;
        });
        Require(field.Divide(products[1], factors[1]) == factors[0]);
    }

    private static long[] Squares(long count, long scale) =>
        [.. Enumerable.Range(0, (int)count).Select(k => (long)k * k % count * scale)];

    private static void SmallSums()
    {
        var exponents = Squares(39, 1);
        var sum = CyclotomicInteger.SumOfRoots(13, exponents);
        Repeat("39 roots of order 13, zero test", "2000 ns", 1, () =>
            !CyclotomicInteger.SumOfRoots(13, exponents).IsZero);
        Repeat("their magnitude to nine digits", "2000 ns", 1, () => sum.Magnitude == 10.8166538);
        Repeat("their exact square", "none", 1, () => sum.SquaredMagnitude == 117);
    }

    private static void LongSums()
    {
        const long Prime = 1_000_003;
        var gauss = CyclotomicInteger.SumOfRoots(Prime, Squares(Prime, 1));
        Once("Gauss sum of 10^6 terms, exact tie", "none", () => gauss.CompareMagnitude(0, 1, Prime, 1) == 0);

        // The product of the first fifteen primes has the most kinds of polygon to tell apart.
        const long Order = 614_889_782_588_491_410;
        var random = new Random(1);
        var triangles = Enumerable.Range(0, 333_333).Select(_ => random.NextInt64(Order))
            .SelectMany(start => new[] { start, start + Order / 3, start + 2 * (Order / 3) }).ToArray();
        Once("10^6 roots of order 6e17, zero", "none", () => CyclotomicInteger.SumOfRoots(Order, triangles).IsZero);
        var nearly = CyclotomicInteger.SumOfRoots(Order, [.. triangles, 1, Order / 2]);
        Once("10^6 roots that leave 1e-17, nine digits", "none", () => nearly.Magnitude == 1.02183928e-17);
    }

    /// <summary>The fastest of ten rounds, so that the first ones can warm the compiler up.</summary>
    private static void Repeat(string name, string target, int operations, Func<bool> work)
    {
        var best = double.MaxValue;
        for (var round = 0; round < 10; round++)
        {
            var watch = Stopwatch.StartNew();
            var calls = 0L;
            for (; watch.ElapsedMilliseconds < 50; calls++)
            {
                Require(work());
            }

            best = Math.Min(best, watch.Elapsed.TotalNanoseconds / calls / operations);
        }

        Console.WriteLine($"{name,-44}{best,10:F1} ns   target: {target}");
    }

    private static void Once(string name, string target, Func<bool> work)
    {
        var watch = Stopwatch.StartNew();
        Require(work());
        Console.WriteLine($"{name,-44}{watch.Elapsed.TotalSeconds,10:F2} s    target: {target}");
    }

    private static void Require(bool isRight)
    {
        if (!isRight)
        {
            throw new InvalidOperationException("A result of the algebra benchmark is wrong.");
        }
    }
}
