using System.CommandLine;
using Sidelobe.Core;
using Sidelobe.Core.Sequences;

namespace Sidelobe.Cli.Options;

/// <summary>Which correlation to measure or draw, and where.</summary>
internal sealed class CorrelationOptions
{
    private readonly Option<string?> zone =
        Values.Text("--zone", "ZX[,ZY]", "Only |delay| < ZX and |doppler| < ZY (default: all delays, no Doppler)");

    private readonly Option<bool> aperiodic = Values.Switch("--aperiodic", "Leave out the terms that wrap around");
    private readonly Option<bool> odd = Values.Switch("--odd", "Negate the terms that wrap around");

    private readonly Option<bool> complementary =
        Values.Switch("--complementary", "Sum the aperiodic correlations over the rows of each code");

    private readonly Option<long?> steps = DopplerSteps();

    public IEnumerable<Symbol> All => [zone, aperiodic, odd, complementary, steps];

    public static Option<long?> DopplerSteps() =>
        Values.Whole("--doppler-steps", "K", 1, Limits.DopplerSteps, "Count Doppler in K-ths of a bin");

    public void Apply(ParseResult parsed, Request request)
    {
        if (new[] { aperiodic, odd, complementary }.Where(parsed.GetValue).ToList() is [var first, var second, ..])
        {
            throw new BadInputException($"{first.Name} and {second.Name} exclude each other; give one");
        }

        request.Zone = parsed.GetValue(zone);
        request.Complementary = parsed.GetValue(complementary);
        request.DopplerSteps = (int?)parsed.GetValue(steps) ?? 1;
        request.Wrap = parsed.GetValue(odd) ? Wrap.Odd
            : parsed.GetValue(aperiodic) || request.Complementary ? Wrap.Aperiodic
            : Wrap.Periodic;
    }
}
