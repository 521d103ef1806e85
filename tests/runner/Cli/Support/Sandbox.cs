using System.Diagnostics;
using System.Text;
using Sidelobe.Cli.Shell;

namespace Sidelobe.Cli.Tests.Support;

/// <summary>An empty folder with a store of its own, in which commands run.</summary>
internal sealed class Sandbox : IDisposable
{
    /// <summary>Only there to end a test that hangs.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    /// <summary>Where the command itself was built, in the configuration of these tests.</summary>
    private static readonly string CommandFolder = AppContext.BaseDirectory.Replace(
        Path.Combine(Repository.Root, "tests", "runner"), Path.Combine(Repository.Root, "runner"));

    private readonly Scratch scratch = new();
    private readonly List<Process> started = [];

    public string Folder => scratch.Root;

    public string Store => PathOf("store.db");

    public Dictionary<string, string> Variables { get; } = [];

    /// <summary>Whether commands in this process believe that a person watches them.</summary>
    public bool IsInteractive { get; set; }

    public string PathOf(string name) => scratch[name];

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    /// <summary>Runs a command in this process: the line split at its spaces, and then whole words.</summary>
    public async Task<Outcome> RunAsync(string line, params string[] words)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter { NewLine = "\n" };
        using var patience = new CancellationTokenSource(Patience);
        var terminal = new Terminal(output, error)
        {
            IsInteractive = IsInteractive,
            IsOutputInteractive = IsInteractive,
            Variable = name => name == "SIDELOBE_STORE" ? Store : Variables.GetValueOrDefault(name),
        };
        var code = await CommandLine.RunAsync(
            [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. words], terminal, patience.Token);
        return new((int)code, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    /// <summary>Starts a script in the folder, with the real <c>sidelobe</c> on its path.</summary>
    public Process Start(string script, string shell = "bash")
    {
        var start = new ProcessStartInfo(shell, ["-c", script])
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PATH"] = $"{CommandFolder}{Path.PathSeparator}{start.Environment["PATH"]}";
        start.Environment["SIDELOBE_STORE"] = Store;
        start.Environment["XDG_CACHE_HOME"] = PathOf(".cache");
        start.Environment.Remove("SIDELOBE_CLUSTER");
        foreach (var (name, value) in Variables)
        {
            start.Environment[name] = value;
        }

        started.Add(Process.Start(start)!);
        started[^1].StandardInput.Close();
        return started[^1];
    }

    public Task<Outcome> ShellAsync(string script, string shell = "bash") => EndOfAsync(Start(script, shell));

    public static async Task<Outcome> EndOfAsync(Process process)
    {
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync().WaitAsync(Patience);
        return new(process.ExitCode, await output, await error);
    }

    public void Dispose()
    {
        foreach (var process in started)
        {
            process.Kill(entireProcessTree: true);
            process.Dispose();
        }

        scratch.Dispose();
    }
}

/// <summary>Gives each test a sandbox.</summary>
public abstract class SandboxTests : IDisposable
{
    private protected Sandbox Box { get; } = new();

    public void Dispose()
    {
        Box.Dispose();
        GC.SuppressFinalize(this);
    }
}
