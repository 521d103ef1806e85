using System.Diagnostics;
using Sidelobe.Core;

namespace Sidelobe.Benchmarks;

/// <summary>How fast the families write their rows, and how fast a sweep builds its candidates.</summary>
internal sealed class FamiliesSuite : ISuite
{
    private static readonly string[] Sets =
    [
        "laz-c p=1009",
        "zaz-a M=8 N=127 K=5",
        "zaz-b N=301 K=4 P=1",
        "zcz-block p=5 m=[2,2,1]",
        "zadoff-chu-roots N=16381",
        "gold n=14",
    ];

    private static readonly string[] Sweeps =
    [
        "zadoff-chu N=2..600 u=all",
        "zcz-block p=3 m=[1,2] linear=all constant=all c=all e=all block=all",
        "integer-perfect N=12 signs=all shifts=all",
    ];

    public string Name => "families";

    public Task RunAsync(string[] arguments)
    {
        foreach (var words in Sets)
        {
            var set = Generate(words).Single().Data;
            var row = new int[set.Length];
            var clock = Stopwatch.StartNew();
            for (var n = 0; n < set.Size; n++)
            {
                set.ReadExponents(n, row);
            }

            var nanoseconds = clock.Elapsed.TotalNanoseconds / set.Size / set.Length;
            if (row.Min() < 0 || row.Max() == 0 || row.Max() >= set.Alphabet)
            {
                throw new InvalidOperationException($"The last row of {words} is blank or leaves its alphabet.");
            }

            Console.WriteLine($"{words}: {nanoseconds:F2} ns an entry (target 1)");
        }

        foreach (var words in Sweeps)
        {
            var clock = Stopwatch.StartNew();
            var count = Generate(words).Count();
            Console.WriteLine($"{words}: {clock.Elapsed.TotalMicroseconds / count:F1} us for each of {count} sets");
        }

        return Task.CompletedTask;
    }

    private static IEnumerable<GeneratedSet> Generate(string words)
    {
        var parts = words.Split(' ');
        return Generator.Generate(new Request(new Subject(parts[0], parts[1..])), []);
    }
}
