using System.Diagnostics;
using Sidelobe.Core;

namespace Sidelobe.Benchmarks;

/// <summary>The linear-time screen on sets that are already in memory, as a file's would be.</summary>
internal sealed class ScreenSuite : ISuite
{
    private const int Rows = 100;

    public string Name => "screen";

    public Task RunAsync(string[] arguments)
    {
        Time(Set(repeats: 1), "zero-zone(100)", quick: true, "holds");
        var (small, large) = (Set(repeats: 10), Set(repeats: 100));
        foreach (var zone in new[] { "zero-zone(100)", "zero-zone(100,10)" })
        {
            var tenth = Time(small, zone, quick: true, "holds");
            var whole = Time(large, zone, quick: true, "holds");
            Console.WriteLine(
                $"--quick {zone}: {tenth * 100:F1} ns an entry at 10^7 and {whole * 10:F1} at 10^8 (target 10); "
                + $"ten times the input takes {whole / tenth:F1} times as long (target 13)");
        }

        var changed = Time(Set(repeats: 100, changed: true), "zero-zone(100,100)", quick: false, "refuted");
        var wide = Time(large, "zero-zone(101,100)", quick: false, "refuted");
        Console.WriteLine(
            $"refuted in 10^8 entries: {changed:F2} s with one entry changed, "
            + $"{wide:F2} s one delay too wide (target 10)");
        return Task.CompletedTask;
    }

    /// <summary>Rows w^((t / 100 + n) t), repeated: they have the zero zone (100, repeats).</summary>
    private static Input Set(int repeats, bool changed = false) =>
        SequenceData.FromExponents(Rows, Rows, Rows * Rows * repeats, (n, row) =>
        {
            for (var t = 0; t < Rows * Rows * repeats; t++)
            {
                row[t] = ((t / Rows) + n) % Rows * (t % Rows) % Rows;
            }

            if (changed && n == 77)
            {
                row[1234] = (row[1234] + 1) % Rows;
            }
        }).ToInput();

    private static double Time(Input input, string claim, bool quick, string verdict)
    {
        var subject = new Subject("set") { Kind = SubjectKind.File, Content = input.Hash };
        var request = new Request(subject) { Claims = [claim], Quick = quick };
        var watch = Stopwatch.StartNew();
        var record = Verifier.Run(request, [input], CancellationToken.None).Single();
        return record.Verdict == verdict
            ? watch.Elapsed.TotalSeconds
            : throw new InvalidOperationException($"{claim} came out as {record.Verdict}.");
    }
}
