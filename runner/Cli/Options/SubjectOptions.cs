using System.CommandLine;
using Sidelobe.Cli.Shell;
using Sidelobe.Core;
using Sidelobe.Core.Sequences;
using Sidelobe.Formats;

namespace Sidelobe.Cli.Options;

/// <summary>A subject with its parameters, the options that read it from a file, and those that reshape it.</summary>
internal sealed class SubjectOptions
{
    private static readonly string[] Reshaping = ["--seed", "--take", "--as-set", "--with", "--code-size", "--each"];

    private readonly Argument<string?> subject =
        Values.Word("SUBJECT", "A family, a file of sequences (- for standard input), or a .toml definition")
            .OrFamily();

    private readonly Argument<string[]> arguments = new("k=v")
    {
        Description = "A parameter: p=13, 'sigma=[0,2,1]', p=3..41, p=5,7,11, u=all, 'sigma=random(100)'",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly ReadingOptions reading = new();
    private readonly Option<long?> seed = Values.Whole("--seed", "N", 0, long.MaxValue, "Fixes each random(n) sample");
    private readonly Option<string?> take = Values.Text("--take", "ROWS", "Keep these sequences: 0..31 or 0,2,5");
    private readonly Option<bool> asSet = Values.Switch("--as-set", "Join the instances of the sweep into one set");

    private readonly Option<string?> with =
        Values.Text("--with", "'SUBJECT'", "Append another subject, and also report the peak between the two");

    private readonly Option<long?> codeSize =
        Values.Whole("--code-size", "M", 1, Limits.Size, "Group the rows into codes of M");

    private readonly Option<string?> each =
        Values.Text("--each", "row|pair|code", "Take each as a set of its own; with row, lengths may differ");

    public IEnumerable<Symbol> All => [seed, take, asSet, with, codeSize, each, subject, arguments, .. reading.All];

    /// <summary>The heading under which the help lists the option, if it is one of these.</summary>
    public static string? GroupOf(Option option) =>
        Reshaping.Contains(option.Name) ? "Sampling and reshaping"
        : ReadingOptions.Include(option) ? "Reading a file"
        : null;

    public Question Read(ParseResult parsed, Terminal terminal)
    {
        var (first, second) = TypedSubject.ShareReading(
            new(parsed.GetValue(subject)!, parsed.GetValue(arguments) ?? [], reading.Words(parsed)),
            parsed.GetValue(with) is { } text ? TypedSubject.Parse(text) : null);
        List<Input> inputs = [];
        var request = new Request(first.Load(inputs, terminal.Note, parsed.GetValue(each) == "row"))
        {
            With = second?.Load(inputs, terminal.Note),
            Seed = parsed.GetValue(seed) ?? 0,
            Take = parsed.GetValue(take),
            AsSet = parsed.GetValue(asSet),
            CodeSize = (int?)parsed.GetValue(codeSize),
            Each = parsed.GetValue(each),
        };
        return new(request, inputs, first.Name);
    }
}
