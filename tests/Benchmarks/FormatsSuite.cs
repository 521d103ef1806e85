using System.Diagnostics;
using System.Numerics;
using Sidelobe.Core;
using Sidelobe.Formats;

namespace Sidelobe.Benchmarks;

/// <summary>Reading files into their stored form. Each is read by a new process, as a command would read it.</summary>
internal sealed class FormatsSuite : ISuite
{
    private const int Length = 10_000;

    private static readonly Case[] Cases =
    [
        new("signs.txt", "", 100, 4000, Signs),
        new("signs.csv", "", 100, 4000, Signs),
        new("signs.json", "", 100, 4000, Signs),
        new("signs.h", "", 100, 1000, Signs),
        new("exponents.txt", "", 100, 2500, rows => Exponents(rows, 839)),
        new("floats.csv", "", 100, 250, Floats),
        new("signs.bin", $"--raw int8 --length {Length}", 500, 20_000, Signs),
        new("signs.npy", "--by rows", 500, 3000, Signs),
        new("signs.mat", "--by rows", 500, 3000, Signs),
        new("roots.npy", "", 500, 1500, rows => Exponents(rows, 839)),
        new("floats.npy", "", 500, 1500, Floats),
    ];

    public string Name => "formats";

    /// <summary>With no arguments runs every case; with some, those whose file name holds the first.</summary>
    public async Task RunAsync(string[] arguments)
    {
        if (arguments is ["read", var path, .. var options])
        {
            ReadOnce(path, options);
            return;
        }

        var folder = Directory.CreateTempSubdirectory("sidelobe-formats-");
        try
        {
            foreach (var test in Cases.Where(test => arguments.Length == 0 || test.File.Contains(arguments[0])))
            {
                var file = Path.Join(folder.FullName, test.File);
                var (small, large) = (await Measure(test, file, test.Rows / 10), await Measure(test, file, test.Rows));
                Console.WriteLine(
                    $"{test.File}: {large.Megabytes:F0} MB at {large.Megabytes / large.Seconds:F0} MB/s (target "
                    + $"{test.Target}); memory {large.Memory / large.Stored:F1} times the stored set (target 3), "
                    + $"{large.Memory / large.Megabytes:F1} times the file; ten times the input takes "
                    + $"{large.Seconds / small.Seconds:F1} times as long");
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void ReadOnce(string path, string[] options)
    {
        var (before, clock) = (Environment.WorkingSet, Stopwatch.StartNew());
        var data = SequenceFile.Read(path, ReadOptions.Parse(options)).Data;
        var (seconds, peak) = (clock.Elapsed.TotalSeconds, Process.GetCurrentProcess().PeakWorkingSet64);
        Console.WriteLine($"{seconds} {peak - before} {data.ToInput().Hash}");
    }

    private static async Task<Figures> Measure(Case test, string file, int rows)
    {
        var input = test.Set(rows).ToInput();
        if (test.File.EndsWith(".bin", StringComparison.Ordinal))
        {
            var signs = input.Bytes[^(rows * Length)..];
            await File.WriteAllBytesAsync(file, Array.ConvertAll(signs, exponent => (byte)(1 - (2 * exponent))));
        }
        else
        {
            SequenceFile.Write(file, test.Set(rows));
        }

        string[] host = Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [typeof(FormatsSuite).Assembly.Location]
            : [];
        string[] words =
            [.. host, "formats", "read", file, .. test.Options.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        var start = new ProcessStartInfo(Environment.ProcessPath!, words) { RedirectStandardOutput = true };
        using var child = Process.Start(start)!;
        var answer = (await child.StandardOutput.ReadToEndAsync()).TrimEnd().Split('\n')[^1].Split(' ');

        // A .npy file has no place for the radius of floats, so their hash differs.
        return answer is [var seconds, var memory, var hash]
            && (hash == input.Hash || test.File == "floats.npy")
            ? new(new FileInfo(file).Length / 1e6, double.Parse(seconds), double.Parse(memory) / 1e6,
                input.Bytes.Length / 1e6)
            : throw new InvalidOperationException($"{test.File} was read back as another set.");
    }

    private static SequenceData Signs(int rows) =>
        SequenceData.FromIntegers(rows, Length, (n, row) => Fill(n, row, random => (2L * random.Next(2)) - 1));

    private static SequenceData Exponents(int rows, int alphabet) =>
        SequenceData.FromExponents(alphabet, rows, Length, (n, row) => Fill(n, row, random => random.Next(alphabet)));

    private static SequenceData Floats(int rows) => SequenceData.FromFloats(1e-12, rows, Length, (n, row) =>
        Fill(n, row, random => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5)));

    private static void Fill<T>(int seed, T[] row, Func<Random, T> entry)
    {
        var random = new Random(seed);
        for (var t = 0; t < Length; t++)
        {
            row[t] = entry(random);
        }
    }

    private sealed record Case(string File, string Options, int Target, int Rows, Func<int, SequenceData> Set);

    private sealed record Figures(double Megabytes, double Seconds, double Memory, double Stored);
}
