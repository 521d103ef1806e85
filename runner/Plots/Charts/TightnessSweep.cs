using Sidelobe.Core;
using Sidelobe.Core.Sequences;

namespace Sidelobe.Plots.Charts;

/// <summary>The records behind a tightness plot.</summary>
internal static class TightnessSweep
{
    private const int MostInstances = 10_000;

    /// <summary>The claims of each instance, or its measured peaks if a zone or kind of sum is given.</summary>
    public static List<Record> Records(
        Request asked, IReadOnlyList<Input> inputs, Budget budget, CancellationToken cancel)
    {
        var request = Request.Parse(asked.ToJson());
        request.Quick = true;
        request.Analyze = request.Zone is not null
            || request.Wrap != Wrap.Periodic
            || request.Complementary
            || request.PeriodicComplementary
            || (request.Claims.Length == 0 && request.Subject.Kind == SubjectKind.File);

        var preview = Work.Preview(request, hash => inputs.First(input => input.Hash == hash).Bytes);
        if (preview.Instances > MostInstances)
        {
            throw new BadInputException(
                $"A tightness plot shows at most {MostInstances} instances; the sweep has {preview.Instances}.");
        }

        budget.Afford(preview.Seconds, "Shorten the sweep, or run verify and export its ratios with results.");
        var records = Verifier.Run(request, inputs, budget.Threads, cancel).ToList();

        // An analysis also lists every widest zero zone, which would bury the peaks.
        var peaks = records.Where(record => record is { Peak: > 0, Bound: not null }).ToList();
        return request.Analyze && peaks.Count > 0 ? peaks : records;
    }
}
