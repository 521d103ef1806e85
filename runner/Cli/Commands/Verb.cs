using System.CommandLine;
using Sidelobe.Cli.Shell;

namespace Sidelobe.Cli.Commands;

/// <summary>A command that can be run, with what its help shows.</summary>
internal abstract class Verb(string name, string description) : Command(name, description)
{
    /// <summary>Paragraphs for the help page, after the options.</summary>
    public IReadOnlyList<string> Remarks { get; protected init; } = [];

    /// <summary>Each is the words that follow <c>sidelobe</c>.</summary>
    public IReadOnlyList<string> Examples { get; protected init; } = [];

    /// <summary>How long the command may take to wind up after Ctrl-C, before the process ends without it.</summary>
    public TimeSpan Grace { get; protected init; } = TimeSpan.FromSeconds(1);

    public abstract Task<ExitCode> RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancel);

    protected void Include(params IEnumerable<Symbol> symbols)
    {
        foreach (var symbol in symbols)
        {
            if (symbol is Option option)
            {
                Add(option);
            }
            else
            {
                Add((Argument)symbol);
            }
        }
    }
}
