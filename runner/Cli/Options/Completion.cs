using System.CommandLine;
using System.CommandLine.Completions;
using System.CommandLine.Parsing;
using Sidelobe.Core;

namespace Sidelobe.Cli.Options;

/// <summary>The words that can finish the last word of a line. With none, the shell offers file names.</summary>
internal static class Completion
{
    public static IEnumerable<string> For(Command root, string line)
    {
        var split = line.Split(' ');
        string[] before = [.. split[..^1].Where(word => word.Length > 0).Skip(1)];
        return Candidates(root.Parse(before, CommandLine.Parsing), before.LastOrDefault(), split[^1])
            .Where(word => word.StartsWith(split[^1], StringComparison.Ordinal));
    }

    private static IEnumerable<string> Candidates(ParseResult parsed, string? previous, string word)
    {
        var command = parsed.CommandResult.Command;
        var options = Usage.OptionsOf(command).Where(option => !option.Hidden).ToList();
        if (options.Find(option => option.Name == previous && option.HelpName is not null) is { } open)
        {
            return Offers(open);
        }

        if (word.StartsWith('-'))
        {
            return options.Select(option => option.Name);
        }

        var given = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(result => result.Tokens, (_, token) => token.Value).ToList();
        return command.Arguments.ElementAtOrDefault(Math.Min(given.Count, command.Arguments.Count - 1)) switch
        {
            null => command.Subcommands.Select(each => each.Name),
            { Arity.MaximumNumberOfValues: > 1 } =>
                from family in FamilyInfo.All
                where given.Contains(family.Name)
                from parameter in family.Parameters
                where !given.Any(argument => argument.StartsWith($"{parameter.Name}=", StringComparison.Ordinal))
                select $"{parameter.Name}=",
            var argument => given.Count < command.Arguments.Count ? Offers(argument) : [],
        };
    }

    /// <summary>Makes a word complete to the name of a family.</summary>
    public static Argument<string?> OrFamily(this Argument<string?> argument)
    {
        argument.CompletionSources.Add(_ => FamilyInfo.All.Select(family => family.Name));
        return argument;
    }

    private static IEnumerable<string> Offers(Symbol symbol) =>
        symbol.GetCompletions(CompletionContext.Empty).Select(item => item.Label);
}
