using System.Diagnostics;
using System.Runtime.InteropServices;
using Sidelobe.Core.Kernels;

namespace Sidelobe.Benchmarks.Engine;

/// <summary>
/// The transform method against FFTW and NumPy, on the same sets and two threads. Arguments narrow the run to some
/// workloads, or to <c>fftw</c>, <c>numpy</c> or <c>alone</c>. With <c>avx2</c> the method does without AVX-512, and
/// with <c>quick</c> each side takes fewer tries.
/// </summary>
internal sealed class EngineSuite : ISuite
{
    private const int Threads = 2;

    /// <summary>The runtime reads this once, as it starts.</summary>
    private const string Avx512Switch = "DOTNET_EnableAVX512";

    public string Name => "engine";

    public async Task RunAsync(string[] arguments)
    {
        if (arguments.Contains("avx2") && Correlator.native != Width.Bits256)
        {
            await RunWithoutAvx512Async(arguments);
            return;
        }

        Console.WriteLine($"vectors of {(int)Correlator.native} bits");
        var tries = Workload.Tries(arguments.Contains("quick"));
        var folder = Directory.CreateTempSubdirectory("sidelobe-engine-");
        try
        {
            var baselines = await BaselinesAsync(arguments, folder.FullName);
            var named = Workload.All.Where(work => arguments.Contains(work.Name)).ToList();
            var ratios = new List<(string Baseline, double Ratio)>();
            foreach (var work in named.Count > 0 ? named : Workload.All)
            {
                ratios.AddRange(await CompareAsync(work, baselines, Path.Combine(folder.FullName, "set.bin"), tries));
            }

            foreach (var group in ratios.GroupBy(entry => entry.Baseline, entry => entry.Ratio))
            {
                var target = group.Key == "FFTW" ? " (target 6, and 3 for each)" : "";
                Console.WriteLine($"geometric mean: {Math.Exp(group.Average(Math.Log)):F1} times {group.Key}{target}");
            }

            KernelRates.Print();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private async Task RunWithoutAvx512Async(string[] arguments)
    {
        if (Environment.GetEnvironmentVariable(Avx512Switch) == "0")
        {
            throw new InvalidOperationException($"Without AVX-512, vectors have {(int)Correlator.native} bits.");
        }

        var start = new ProcessStartInfo("dotnet", [typeof(EngineSuite).Assembly.Location, Name, .. arguments]);
        start.Environment[Avx512Switch] = "0";
        using var process = Process.Start(start)!;
        await process.WaitForExitAsync();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"The run without AVX-512 exited with {process.ExitCode}.");
        }
    }

    private static async Task<List<Baseline>> BaselinesAsync(string[] arguments, string folder)
    {
        var both = !arguments.Any(argument => argument is "fftw" or "numpy" or "alone");
        var baselines = new List<Baseline>();
        if (both || arguments.Contains("fftw"))
        {
            baselines.Add(await Baseline.FftwAsync(folder, arguments.Contains("quick")));
        }

        if (both || arguments.Contains("numpy"))
        {
            baselines.Add(Baseline.NumPy());
        }

        return baselines;
    }

    private static async Task<List<(string, double)>> CompareAsync(
        Workload work, List<Baseline> baselines, string file, int tries)
    {
        var rows = work.Rows();
        await File.WriteAllBytesAsync(file, MemoryMarshal.AsBytes<int>([.. rows.SelectMany(row => row)]).ToArray());
        var pass = work.Offer(rows);
        var (peak, single) = Workload.Time(pass, 1, tries);
        var (_, seconds) = Workload.Time(pass, Threads, tries);
        Console.WriteLine(
            $"{work.Name}: peak {peak} in {seconds:F3} s; one thread takes {single:F3} s (estimate {pass.Seconds:F3}), "
            + $"{single / seconds:F2} times as long (target 1.8)");

        var ratios = new List<(string, double)>();
        foreach (var baseline in baselines)
        {
            var result = await baseline.RunAsync(file, work, Threads);
            if (Math.Abs(result.Peak - peak) > 1e-8 * peak)
            {
                throw new InvalidOperationException($"{baseline.Name} finds the peak {result.Peak}, not {peak}.");
            }

            ratios.Add((baseline.Name, result.Seconds / seconds));
            Console.WriteLine(
                $"  {baseline.Name}: {result.Seconds:F3} s at length {result.Points}, "
                + $"{result.Seconds / seconds:F1} times as long");
        }

        return ratios;
    }
}
