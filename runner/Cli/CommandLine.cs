using System.CommandLine;
using System.CommandLine.Help;
using System.Text.RegularExpressions;
using Sidelobe.Cli.Commands;
using Sidelobe.Cli.Options;
using Sidelobe.Cli.Shell;
using Sidelobe.Contracts;
using Sidelobe.Core;

namespace Sidelobe.Cli;

/// <summary>Parses the words, runs their command, and turns every fault into one message and an exit code.</summary>
internal static partial class CommandLine
{
    // A word that starts with @ is a file's name, not a list of further words.
    public static ParserConfiguration Parsing { get; } =
        new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false };

    public static string Version => typeof(CommandLine).Assembly.GetName().Version!.ToString(3);

    public static async Task<ExitCode> RunAsync(
        string[] words, Terminal terminal, CancellationToken cancel, Command? root = null)
    {
        try
        {
            var code = await DispatchAsync(root ?? Build(), words, terminal, cancel);
            terminal.Finish();
            return code;
        }
        catch (PipeClosedException)
        {
            return ExitCode.Done;
        }
        catch (Exception fault)
        {
            return Report(fault, terminal);
        }
    }

    public static ExitCode Report(Exception fault, Terminal terminal)
    {
        // A message can quote a misplaced word, and that word can be a database's address.
        var (code, message) = Explain(fault);
        terminal.Fail(Password().Replace(message, "***"));
        return code;
    }

    public static Command Build()
    {
        var root = new Command("sidelobe", "Proves or refutes the correlation claimed for a set of sequences.")
        {
            new FamiliesCommand(),
            new GenerateCommand(),
            new VerifyCommand(),
            new AnalyzeCommand(),
            new CorrelateCommand(),
            new CompareCommand(),
            new IdentifyCommand(),
            new SearchCommand(),
            new ResultsCommand(),
            new JobsCommand(),
            new StoreCommand(),
            new CheckCommand(),
            new PapersCommand(),
            new PlotCommand(),
            new ServeCommand(),
            new SiloCommand(),
            new Rpc.RpcCommand(),
            new CompletionCommand(),
            new HelpOption("--help", "-h") { Description = "Show help, with examples" },
            new Option<bool>("--version") { Description = "Show the version" },
        };
        CommonOptions.AddTo(root);
        return root;
    }

    private static async Task<ExitCode> DispatchAsync(
        Command root, string[] words, Terminal terminal, CancellationToken cancel)
    {
        var parsed = root.Parse(words is ["help", .. var topic] ? [.. topic, "--help"] : words, Parsing);
        if (words.Length == 0 || parsed.Action is HelpAction)
        {
            Help.Write(parsed.CommandResult.Command, terminal);
            return ExitCode.Done;
        }

        if (words is ["--version", ..])
        {
            terminal.WriteLine(Version);
            return ExitCode.Done;
        }

        var verb = Usage.Check(parsed);
        await using var steps = terminal.WantsProgress ? new StepProgress(terminal) : null;
        var running = Task.Run(() => verb.RunAsync(parsed, terminal, cancel), CancellationToken.None);
        await ((Task)running.WaitAsync(cancel)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ((Task)running.WaitAsync(verb.Grace, CancellationToken.None))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return running.IsCompleted ? await running : throw new OperationCanceledException(cancel);
    }

    private static (ExitCode Code, string Message) Explain(Exception fault) => fault switch
    {
        AggregateException { InnerException: { } inner } => Explain(inner),
        BadInputException => (ExitCode.BadInput, fault.Message),
        OperationCanceledException => (ExitCode.NotFinished, "interrupted"),
        InsufficientMemoryException => (ExitCode.NotFinished, $"the request does not fit: {fault.Message}"),
        OutOfMemoryException => Explain(MemoryCap.TooLittle()),
        UnavailableException or IOException or UnauthorizedAccessException => (ExitCode.NotFinished, fault.Message),
        _ => (ExitCode.NotFinished, $"internal fault, please report it: {fault.Message} ({fault.GetType().Name})"),
    };

    [GeneratedRegex(@"(?<=://[^\s:/@]*:)\S+(?=@)|(?<=password=)[^\s&;']+", RegexOptions.IgnoreCase)]
    private static partial Regex Password();
}
