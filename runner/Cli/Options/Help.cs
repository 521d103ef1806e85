using System.CommandLine;
using Sidelobe.Cli.Commands;
using Sidelobe.Cli.Reports;
using Sidelobe.Cli.Shell;

namespace Sidelobe.Cli.Options;

/// <summary>A command's help page, with its options in groups and with examples.</summary>
internal static class Help
{
    private const int LabelWidth = 29;

    private static readonly string[] Overview =
    [
        "A subject is a family's name, a file of sequences, or a .toml file that defines a construction. "
        + "Each command has its own --help.",
        "Exit codes: 0 done, and every claim holds; 1 a claim was refuted; 2 bad input; "
        + "3 not finished (undecided, cancelled, or the store or cluster could not be reached).",
    ];

    private static readonly string[] FirstSteps =
        ["families", "verify zadoff-chu N=839 u=129", "verify laz-c p=3..41", "analyze codes.csv --alphabet 4"];

    public static void Write(Command command, Terminal terminal)
    {
        var verb = command as Verb;
        var words = verb is null ? ["COMMAND"] : command.Arguments.Select(Placeholder);
        Prose.Write(terminal, "", command.Description!);
        terminal.WriteLine();
        terminal.WriteLine($"Usage: {string.Join(' ', words.Prepend(Usage.PathOf(command)))} [OPTION]...");
        Section("Commands", command.Subcommands, each => each.Name);
        Section("Arguments", command.Arguments, each => each.Name);
        foreach (var group in Usage.OptionsOf(command).GroupBy(GroupOf).OrderBy(group => group.Key != "Options"))
        {
            Section(group.Key, group, each => $"{each.Name} {each.HelpName}".TrimEnd());
        }

        foreach (var remark in verb?.Remarks ?? Overview)
        {
            terminal.WriteLine();
            Prose.Write(terminal, "", remark);
        }

        terminal.WriteLine();
        terminal.WriteHeading("Examples:");
        foreach (var example in verb?.Examples ?? FirstSteps)
        {
            terminal.WriteLine($"  sidelobe {example}");
        }

        void Section<T>(string title, IEnumerable<T> symbols, Func<T, string> label)
            where T : Symbol
        {
            List<T> shown = [.. symbols.Where(symbol => !symbol.Hidden)];
            if (shown.Count > 0)
            {
                terminal.WriteLine();
                terminal.WriteHeading($"{title}:");
                shown.ForEach(each => Prose.Write(terminal, $"  {label(each)}  ", each.Description!, LabelWidth));
            }
        }
    }

    private static string Placeholder(Argument argument) => argument.Arity switch
    {
        { MaximumNumberOfValues: > 1 } => $"[{argument.Name}]...",
        { MinimumNumberOfValues: 0 } => $"[{argument.Name}]",
        _ => argument.Name,
    };

    private static string GroupOf(Option option) =>
        option.Recursive ? "Options of every command" : SubjectOptions.GroupOf(option) ?? "Options";
}
