using System.CommandLine;
using Sidelobe.Cli.Options;
using Sidelobe.Cli.Shell;

namespace Sidelobe.Cli.Commands;

/// <summary>Prints a shell's completion script, which calls this command back with the line typed so far.</summary>
internal sealed class CompletionCommand : Verb
{
    private readonly Argument<string?> shell =
        Values.Word("SHELL", "bash, zsh or fish", choices: ["bash", "zsh", "fish"]);

    private readonly Option<string?> line = new("--line") { Hidden = true };

    public CompletionCommand()
        : base("completion", "Print a script that makes Tab complete commands, options, families and parameters")
    {
        Include(shell, line);
        Examples =
        [
            "completion bash >> ~/.bashrc",
            "completion zsh >> ~/.zshrc",
            "completion fish > ~/.config/fish/completions/sidelobe.fish",
        ];
    }

    public override async Task<ExitCode> RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        if (parsed.GetValue(line) is { } typed)
        {
            Completion.For(parsed.RootCommandResult.Command, typed).ToList().ForEach(word => terminal.WriteLine(word));
            return ExitCode.Done;
        }

        using var script = new StreamReader(
            typeof(CompletionCommand).Assembly.GetManifestResourceStream($"completion.{parsed.GetValue(shell)}")!);
        await terminal.Out.WriteAsync(await script.ReadToEndAsync(cancel));
        return ExitCode.Done;
    }
}
