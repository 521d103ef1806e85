using System.Text;
using Sidelobe.Formats;

namespace Sidelobe.Cli.Shell;

/// <summary>
/// Where a command writes: results to standard output, and notes, faults and one line of progress to standard
/// error. Control characters are escaped on the way, so no name or message can steer the terminal.
/// </summary>
internal sealed class Terminal(Stream output, TextWriter error, int bufferSize = 1 << 16)
{
    private const string ClearLine = "\r\e[K";
    private readonly Lock gate = new();
    private bool showsProgress;

    /// <summary>For writers that do their own escaping, and never beside a progress line.</summary>
    public StreamWriter Out { get; } = new(output, new UTF8Encoding(false), bufferSize) { NewLine = "\n" };

    /// <summary>Whether a person watches standard error.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>Whether a person watches standard output.</summary>
    public bool IsOutputInteractive { get; init; }

    public Func<string, string?> Variable { get; init; } = Environment.GetEnvironmentVariable;

    public Func<int> Width { get; init; } = () => 80;

    /// <summary>The program on whose behalf the command runs, if it is not a person's own.</summary>
    public Rpc.Caller? Caller { get; init; }

    public bool WantsProgress => IsInteractive || Caller is not null;

    private bool HasColour => IsOutputInteractive && string.IsNullOrEmpty(Variable("NO_COLOR"));

    public static Terminal OfConsole()
    {
        var error = new StreamWriter(Console.OpenStandardError(), new UTF8Encoding(false)) { AutoFlush = true };
        return new(new StandardOutput(), error)
        {
            IsInteractive = !Console.IsErrorRedirected && ObeysEscapes(WindowsConsole.Error),
            IsOutputInteractive = !Console.IsOutputRedirected && ObeysEscapes(WindowsConsole.Output),
            Width = () => Console.WindowWidth is > 20 and var width ? width : 80,
        };

        static bool ObeysEscapes(int stream) =>
            Environment.GetEnvironmentVariable("TERM") != "dumb"
            && (!OperatingSystem.IsWindows() || WindowsConsole.EnableEscapes(stream));
    }

    public void WriteLine(string line = "") => Emit(HasColour ? Colours.Paint(Escape(line)) : Escape(line));

    public void WriteHeading(string line) => Emit(HasColour ? Colours.Bold(Escape(line)) : Escape(line));

    /// <summary>Writes a line of JSON, whose own escapes already keep it safe.</summary>
    public void WriteJson(string json) => Emit(json);

    /// <summary>Writes a line that another program may be waiting for.</summary>
    public void Announce(string line)
    {
        WriteLine(line);
        Finish();
    }

    public void Flush()
    {
        lock (gate)
        {
            Out.Flush();
        }
    }

    /// <summary>Writes if anyone still reads, for a command whose exit code matters more than its output.</summary>
    public static void Offer(Action write)
    {
        try
        {
            write();
        }
        catch (PipeClosedException)
        {
            // The reader had all that it wanted.
        }
    }

    /// <summary>Writes what is pending, unless nobody reads it.</summary>
    public void Finish()
    {
        lock (gate)
        {
            HideProgress();
            Offer(Out.Flush);
        }
    }

    public void Note(string message)
    {
        lock (gate)
        {
            Finish();
            Tell($"{Escape(message)}\n");
        }
    }

    /// <summary>Reports a fault, which may be that standard output itself cannot be written.</summary>
    public void Fail(string message)
    {
        lock (gate)
        {
            try
            {
                Finish();
            }
            catch (IOException)
            {
                // The first fault is the one to report.
            }

            Tell($"error: {Escape(message)}\n");
        }
    }

    public void ShowProgress(string line)
    {
        Caller?.Progress(line);
        lock (gate)
        {
            if (IsInteractive)
            {
                var text = Escape(line);
                Tell(ClearLine + text[..Math.Min(text.Length, Width() - 1)]);
                showsProgress = true;
            }
        }
    }

    public void HideProgress()
    {
        lock (gate)
        {
            if (showsProgress)
            {
                Tell(ClearLine);
                showsProgress = false;
            }
        }
    }

    private static string Escape(string text) => TerminalText.Escape(text);

    private void Tell(string text)
    {
        try
        {
            error.Write(text);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // With standard error full or closed there is nobody to tell, and results and exit code still count.
        }
    }

    private void Emit(string line)
    {
        lock (gate)
        {
            Out.WriteLine(line);
            if (IsOutputInteractive)
            {
                HideProgress();
                Out.Flush();
            }
        }
    }
}
