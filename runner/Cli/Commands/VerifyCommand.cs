using System.CommandLine;
using Sidelobe.Cli.Options;
using Sidelobe.Core;

namespace Sidelobe.Cli.Commands;

internal sealed class VerifyCommand : WorkCommand
{
    private readonly Option<string[]> claims =
        Values.Repeated("--claim", "CLAIM", "A claim to check; may be repeated (default: the family's own)");

    private readonly KeepOptions keep = new();

    private readonly Option<long?> steps = CorrelationOptions.DopplerSteps();
    private readonly CellOptions cells = new();
    private readonly Option<string?> pair = Values.Text("--pair", "I,J", "Only the cells between these two sequences");

    public VerifyCommand()
        : base("verify", "Prove or refute claims about a set, or about each set of a sweep")
    {
        Include([claims, .. keep.All, steps, .. cells.All, pair, .. Shared]);
        Remarks =
        [
            "A claim is [SUM-][hamming-][PAIRS-]WHAT. SUM is aperiodic, odd, complementary or periodic-complementary. "
            + "PAIRS is auto, cross or between. WHAT is zero-zone(ZX[,ZY]), peak(...) <= X, isl(...) <= X, "
            + "values(...) in [...] or magnitudes(...) in [...]; a peak or an isl can also be == X. A zone is open: "
            + "|delay| < ZX and |doppler| < ZY. A side can also list its shifts, as in [1..3, L-3..L-1].",
            "The others are perfect, complementary[(Z)], cross-z-complementary(Z), distinct, energy == X, "
            + "[column-]pmepr <= X, linear-complexity == X and spectral-null(CONDITION). Arguments are expressions "
            + "in the parameters, L and size.",
            "Exits with 0 if every claim holds, 1 if one is refuted, 2 on bad input and 3 if it did not finish.",
        ];
        Examples =
        [
            "verify laz-c p=3..41",
            "verify zcz-stacked p=3 'm=[1]'",
            "verify zadoff-chu N=63 u=all --as-set --claim 'cross-peak(L) <= sqrt(L)'",
            "verify zaz-a M=1 N=6 K=1 sigma=all --keep refuted",
            "verify codes.txt --alphabet 3 --claim 'zero-zone(8)'",
        ];
    }

    protected override void Ask(ParseResult parsed, Request request)
    {
        request.Claims = parsed.GetValue(claims) ?? [];
        keep.Apply(parsed, request);
        cells.Apply(parsed, request);
        request.Pair = parsed.GetValue(pair);
        request.DopplerSteps = (int?)parsed.GetValue(steps) ?? 1;
    }
}
