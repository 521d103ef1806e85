using System.Diagnostics;
using System.Globalization;

namespace Sidelobe.Benchmarks.Engine;

/// <summary>Another program that finds the peak of a workload, and times itself.</summary>
internal sealed record Baseline(string Name, string[] Command, params string[] Options)
{
    /// <summary>
    /// Compiles the C baseline into the folder. It needs a C compiler with OpenMP, and FFTW. A quick one keeps its
    /// measured plans beside this program, since measuring takes far longer than most workloads.
    /// </summary>
    public static async Task<Baseline> FftwAsync(string folder, bool quick)
    {
        var program = Path.Combine(folder, "baseline");
        await OutputAsync(
            ["cc", "-O3", "-march=native", "-ffast-math", "-fopenmp", Source("baseline.c"), "-o", program,
                "-lfftw3", "-lm"]);
        return new Baseline("FFTW", [program], quick ? [$"{Workload.Tries(quick)}", Source("fftw.wisdom")] : []);
    }

    /// <summary>The baseline on NumPy and SciPy, run by the interpreter that PYTHON names.</summary>
    public static Baseline NumPy() =>
        new("NumPy", [Environment.GetEnvironmentVariable("PYTHON") ?? "python3", Source("baseline.py")]);

    public async Task<(double Peak, double Seconds, int Points)> RunAsync(string file, Workload work, int threads)
    {
        int[] numbers = [work.Size, work.Length, work.Alphabet, work.Delays, work.Dopplers, threads];
        var output = await OutputAsync([.. Command, file, .. numbers.Select(number => $"{number}"), .. Options]);
        var fields = output.Split(' ').Select(field => double.Parse(field, CultureInfo.InvariantCulture)).ToArray();
        return (fields[0], fields[1], (int)fields[2]);
    }

    private static string Source(string name) => Path.Combine(AppContext.BaseDirectory, "Engine", name);

    private static async Task<string> OutputAsync(string[] command)
    {
        using var process = Process.Start(
            new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true })!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"{string.Join(' ', command)} exited with {process.ExitCode}.");
    }
}
