using System.CommandLine;
using Sidelobe.Cli.Options;
using Sidelobe.Cli.Shell;
using Sidelobe.Core;
using Sidelobe.Formats;

namespace Sidelobe.Cli.Commands;

internal sealed class CorrelateCommand : Verb
{
    private readonly Option<string?> pair =
        Values.Text("--pair", "I,J", "From this sequence, or code, to that one (default: 0,0)");

    private readonly Option<bool> hamming = Values.Switch("--hamming", "Count the coincidences of exponents");

    private readonly Option<string?> format = FormatOption.For("the cells");

    private readonly Option<string?> output =
        Values.Text("--out", "FILE", "Write the values as generate writes a set, a row for each Doppler");

    private readonly CorrelationOptions correlation = new();
    private readonly SubjectOptions subject = new();

    public CorrelateCommand()
        : base("correlate", "Print the correlation function of one pair of sequences")
    {
        Include([pair, .. correlation.All, hamming, format, output, .. subject.All]);
        Remarks =
        [
            "Gives every cell of the zone, the origin too, by rising delay. A cell is the sum over t of "
            + "s_I(t) conj(s_J(t + delay)) w_L^(doppler t). Nothing is stored.",
        ];
        Examples =
        [
            "correlate barker N=13 --aperiodic",
            "correlate zadoff-chu-roots N=7 --pair 0,1 --format csv",
            "correlate laz-c p=5 --zone L,L --out surface.npy",
        ];
    }

    public override Task<ExitCode> RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        var style = FormatOption.Read(parsed.GetValue(format), new CommonOptions(parsed, terminal).Json);
        var path = parsed.GetValue(output) is { } name and not "-" ? name : null;
        if (path is not null)
        {
            SequenceFile.CheckWritable(parsed.GetValue(format) is null
                ? path
                : throw new BadInputException("--out chooses its format by extension, so leave out --format"));
        }

        var (request, inputs, _) = subject.Read(parsed, terminal);
        correlation.Apply(parsed, request);
        request.Pair = parsed.GetValue(pair);
        var function = CorrelationFunction.Of(request, inputs, parsed.GetValue(hamming));
        if (path is null)
        {
            CorrelationTable.Write(terminal.Out, style, function, cancel);
        }
        else
        {
            SequenceFile.Write(path, function.ToData(cancel));
        }

        return Task.FromResult(ExitCode.Done);
    }
}
