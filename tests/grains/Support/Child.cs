using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Sidelobe.Grains.Tests;

/// <summary>A process that a test started, and that ends with it.</summary>
internal sealed class Child : IDisposable
{
    /// <summary>Only a guard against hanging: a busy machine must not fail a test.</summary>
    public static readonly TimeSpan Deadline = TimeSpan.FromSeconds(150);

    /// <summary>
    /// Below the ephemeral range, where no outgoing connection takes a port between its test and its use.
    /// </summary>
    private static int nextPort = Random.Shared.Next(12_000, 28_000);

    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = new();

    public Child(string program, IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetTempPath(),
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        process = Process.Start(start)!;
        Ended =
            Task.WhenAll(Collect(process.StandardOutput), Collect(process.StandardError), process.WaitForExitAsync());
    }

    public string Output => string.Join('\n', lines);

    private Task Ended { get; }

    /// <summary>The first of some consecutive free ports.</summary>
    public static int FreePorts(int count = 1)
    {
        while (true)
        {
            var first = Interlocked.Add(ref nextPort, count) - count;
            try
            {
                for (var port = first; port < first + count; port++)
                {
                    using var listener = new TcpListener(IPAddress.Loopback, port);
                    listener.Start();
                }

                return first;
            }
            catch (SocketException)
            {
                // Taken: try the next ones.
            }
        }
    }

    /// <summary>Runs a program that must succeed, and returns all that it printed.</summary>
    public static async Task<string> RunAsync(
        string program, IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        using var child = new Child(program, arguments, environment);
        return await child.ExitAsync() == 0 ? child.Output : throw new InvalidOperationException(
            $"{program}: {child.Output}");
    }

    public async Task<int> ExitAsync()
    {
        await Ended.WaitAsync(Deadline);
        return process.ExitCode;
    }

    /// <summary>Waits for a line that contains the text.</summary>
    public async Task<string> LineAsync(string text)
    {
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(20))
        {
            var isOver = Ended.IsCompleted || clock.Elapsed > Deadline;
            if (lines.FirstOrDefault(line => line.Contains(text)) is { } found)
            {
                return found;
            }

            if (isOver)
            {
                throw new InvalidOperationException($"No line has '{text}':\n{Output}");
            }
        }
    }

    /// <summary>The resident bytes, now and at their most.</summary>
    public (long Now, long Peak) Memory()
    {
        process.Refresh();
        return (process.WorkingSet64, process.PeakWorkingSet64);
    }

    public Task SignalAsync(string signal) => RunAsync("sh", ["-c", $"kill -{signal} {process.Id}"]);

    /// <summary>As <c>kill -9</c>.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose() => Kill();

    /// <summary>Reading a pipe blocks a thread, which must not be one of the pool's few.</summary>
    private Task Collect(StreamReader reader) => Task.Factory.StartNew(
        () =>
        {
            while (reader.ReadLine() is { } line)
            {
                lines.Enqueue(line);
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);
}
