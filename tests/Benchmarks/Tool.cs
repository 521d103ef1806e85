using System.Diagnostics;

namespace Sidelobe.Benchmarks;

/// <summary>A command from its start to its exit, with its peak memory.</summary>
internal sealed record ToolRun(double Seconds, double CpuSeconds, long Bytes, string LastLine);

internal static class Tool
{
    /// <summary>The command as users run it. The copy beside the benchmarks lacks the precompiled libraries.</summary>
    public static string Command { get; } = Path.Combine(
        AppContext.BaseDirectory.Replace(Path.Combine("tests", "Benchmarks"), Path.Combine("runner", "Cli")),
        "sidelobe");

    /// <summary>Runs the words of the line on an empty store. They must end with one of the exit codes.</summary>
    public static async Task<ToolRun> RunAsync(string line, params int[] codes)
    {
        var folder = Directory.CreateTempSubdirectory("sidelobe-");
        var run = await RunAsync([.. line.Split(' '), "--store", Path.Combine(folder.FullName, "store.db")], codes);
        folder.Delete(recursive: true);
        return run;
    }

    public static async Task<ToolRun> RunAsync(string[] words, params int[] codes)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo(Command, words)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var (usage, error) = (Task.Run(() => Usage(process.Id)), process.StandardError.ReadToEndAsync());
        var last = "";
        while (await process.StandardOutput.ReadLineAsync() is { } next)
        {
            last = next;
        }

        await process.WaitForExitAsync();
        var seconds = clock.Elapsed.TotalSeconds;
        var (cpuSeconds, bytes) = await usage;
        return codes.Contains(process.ExitCode)
            ? new ToolRun(seconds, cpuSeconds, bytes, last)
            : throw new InvalidOperationException(
                $"'{string.Join(' ', words)}' exited with {process.ExitCode}: {await error}");
    }

    /// <summary>The system keeps a process's figures only while it lives, so they are read until the end.</summary>
    private static (double CpuSeconds, long Bytes) Usage(int id)
    {
        var (cpuSeconds, peak) = (0.0, 0L);
        try
        {
            using var process = Process.GetProcessById(id);
            for (; !process.HasExited; process.Refresh())
            {
                peak = Math.Max(peak, process.PeakWorkingSet64);
                cpuSeconds = process.TotalProcessorTime.TotalSeconds;
                Thread.Sleep(40);
            }
        }
        catch (Exception gone) when (
            gone is InvalidOperationException or ArgumentException or System.ComponentModel.Win32Exception)
        {
            // It ended between two readings.
        }

        return (cpuSeconds, peak);
    }
}
