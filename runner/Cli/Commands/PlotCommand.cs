using System.CommandLine;
using Sidelobe.Cli.Options;
using Sidelobe.Cli.Reports;
using Sidelobe.Cli.Shell;
using Sidelobe.Core;
using Sidelobe.Plots;

namespace Sidelobe.Cli.Commands;

internal sealed class PlotCommand : Verb
{
    private readonly Argument<string?> kind = Values.Word(
        "KIND", string.Join(", ", Values.Names<PlotKind>()), choices: Values.Names<PlotKind>());

    private readonly Option<string?> output = Values.Text("--out", "FILE", "The picture to write: .png or .svg");
    private readonly Option<string?> pair = Values.Text("--pair", "I,J", "The two sequences (default: the witness's)");

    private readonly Option<string?> window =
        Values.Text("--window", "DX[,DY]", "The greatest delay and Doppler to show");

    private readonly Option<bool> decibels = Values.Switch("--db", "Show magnitudes in decibels");
    private readonly Option<string?> size = Values.Text("--size", "WxH", "Width and height, such as 640x440");
    private readonly Option<string?> title = Values.Text("--title", "TEXT", "The heading; '' leaves it out");

    private readonly Option<string[]> claims =
        Values.Repeated("--claim", "CLAIM", "The claim whose zone and bound are drawn (default: the family's own)");

    private readonly CorrelationOptions correlation = new();
    private readonly SubjectOptions subject = new();

    public PlotCommand()
        : base("plot", "Draw a correlation, an ambiguity surface, a spectrum or a sweep")
    {
        Include([kind, output, pair, window, decibels, size, title, claims, .. correlation.All, .. subject.All]);
        Remarks =
        [
            "The zone, the limit and the witness come from a claim. With --zone, --aperiodic, --odd or "
            + "--complementary, or for a subject without claims, the set is measured instead and its peak is marked.",
        ];
        Examples =
        [
            "plot ambiguity laz-c p=7 --out ambiguity.png",
            "plot correlation zadoff-chu N=63 u=29 --aperiodic --db --out sidelobes.svg",
            "plot tightness laz-c p=3..41 --out tightness.png",
        ];
    }

    public override Task<ExitCode> RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        var path = parsed.GetValue(output) ?? throw new BadInputException("plot needs --out FILE.png or FILE.svg");
        var common = new CommonOptions(parsed, terminal);
        var options = new PlotOptions(Enum.Parse<PlotKind>(parsed.GetValue(kind)!, ignoreCase: true))
        {
            Pair = parsed.GetValue(pair),
            Window = parsed.GetValue(window),
            Size = parsed.GetValue(size),
            Title = parsed.GetValue(title),
            Decibels = parsed.GetValue(decibels),
            Threads = common.Threads,
        };
        var question = subject.Read(parsed, terminal);
        question.Request.Claims = parsed.GetValue(claims) ?? [];
        correlation.Apply(parsed, question.Request);
        var notes = Plotter.Save(question.Request, question.Inputs, options, path, cancel);
        foreach (var note in notes)
        {
            terminal.Note(note);
        }

        if (common.Json)
        {
            var name = options.Kind.ToString().ToLowerInvariant();
            terminal.WriteJson(JsonLine.Of(new { Kind = name, File = Path.GetFullPath(path), Notes = notes }));
        }

        return Task.FromResult(ExitCode.Done);
    }
}
