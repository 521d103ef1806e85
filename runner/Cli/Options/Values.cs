using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace Sidelobe.Cli.Options;

/// <summary>Kinds of option, each with a message that gives the option, the rule and the value.</summary>
internal static class Values
{
    // A switch takes no value, or it would swallow a following word such as a file named "true".
    public static Option<bool> Switch(string name, string help) =>
        new(name) { Description = help, Arity = ArgumentArity.Zero };

    public static Option<string?> Text(string name, string value, string help) =>
        new(name) { HelpName = value, Description = help, Arity = ArgumentArity.ExactlyOne };

    public static Option<string[]> Repeated(string name, string value, string help) =>
        new(name) { HelpName = value, Description = help, Arity = ArgumentArity.OneOrMore };

    public static Option<long?> Whole(string name, string value, long least, long most, string help) => new(name)
    {
        HelpName = value,
        Description = help,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
                && number >= least && number <= most)
            {
                return number;
            }

            var range = most == long.MaxValue ? $"{least} or more" : $"from {least} to {most}";
            result.AddError($"{name} must be a whole number, {range}; got '{text}'");
            return null;
        },
    };

    public static Option<string?> Choice(string name, IReadOnlyList<string> choices, string help)
    {
        var option = Text(name, string.Join('|', choices), help);
        option.CompletionSources.Add([.. choices]);
        option.Validators.Add(result => CheckAmong(name, choices, result));
        return option;
    }

    /// <summary>A word that is given by its place. With choices, it must be one of them.</summary>
    public static Argument<string?> Word(string name, string help, bool optional = false, string[]? choices = null)
    {
        var argument = new Argument<string?>(name)
        {
            Description = help,
            Arity = optional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
        };
        if (choices is not null)
        {
            argument.CompletionSources.Add(choices);
            argument.Validators.Add(result => CheckAmong(name, choices, result));
        }

        return argument;
    }

    /// <summary>The members of an enumeration, as users type them.</summary>
    public static string[] Names<T>()
        where T : struct, Enum => [.. Enum.GetNames<T>().Select(name => name.ToLowerInvariant())];

    private static void CheckAmong(string name, IReadOnlyList<string> choices, SymbolResult result)
    {
        if (result.Tokens is [{ Value: var text }] && !choices.Contains(text))
        {
            result.AddError($"{name} must be one of {string.Join(", ", choices)}; got '{text}'");
        }
    }
}
