using Sidelobe.Core;
using Sidelobe.Core.Sequences;
using Sidelobe.Formats;
using Sidelobe.Plots.Charts;
using Sidelobe.Plots.Drawing;

namespace Sidelobe.Plots;

/// <summary>Draws pictures of sets and of sweeps. Bad input throws <see cref="BadInputException"/>.</summary>
public static class Plotter
{
    private const double WitnessSeconds = 3;

    private static readonly Budget ForFile = new(Usual: 4, Most: 600, Threads: 1);
    private static readonly Budget ForRecord = new(Usual: 1, Most: 5, Threads: 1);

    /// <summary>Draws a request into a file, which appears whole or not at all. Returns notes for the user.</summary>
    public static IReadOnlyList<string> Save(
        Request request, IReadOnlyList<Input> inputs, PlotOptions options, string path, CancellationToken cancel)
    {
        var view = new View(options);
        var format = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".png" => PlotFormat.Png,
            ".svg" => PlotFormat.Svg,
            _ => throw new BadInputException($"--out must end in .png or .svg; got '{path}'."),
        };

        OutputFile.Check(path);
        var budget = ForFile with { Threads = options.Threads };
        using var figure = new Figure(view, Heading(request));
        var notes = view.Kind == PlotKind.Tightness
            ? TightnessChart.Draw(figure, TightnessSweep.Records(request, inputs, budget, cancel))
            : Draw(figure, ContextFor(request, inputs, view, budget, cancel));
        var bytes = figure.Encode(format);
        cancel.ThrowIfCancellationRequested();
        OutputFile.Write(path, stream => stream.Write(bytes));
        return notes;
    }

    /// <summary>Draws a stored record with its own witness and bound, in a few seconds or not at all.</summary>
    public static byte[] Draw(
        Record record, IReadOnlyList<Input> inputs, PlotOptions options, PlotFormat format, CancellationToken cancel)
    {
        var view = new View(options);
        if (view.Kind == PlotKind.Tightness)
        {
            throw new BadInputException("A tightness plot shows a sweep, not one record.");
        }

        var request = RequestFor(record, ref inputs);
        var scene = ForPair(Scene.Of(request, inputs, view.Kind == PlotKind.Spectrum), view);
        using var figure = new Figure(view, Heading(request));
        Draw(figure, new ChartContext(scene, view, ForRecord, cancel)
        {
            Witness = scene.Claim is null ? null : record.Witness,
            // The bound in the record of a zero zone limits the size, not a magnitude.
            Bound = scene.Limit is null ? null : record.Bound,
        });
        return figure.Encode(format);
    }

    /// <summary>Whether a record's claim is one that a spectrum shows.</summary>
    public static bool IsSpectral(Record record, IReadOnlyList<Input> inputs) =>
        Scene.Of(RequestFor(record, ref inputs), inputs, isSpectral: true).Claim is not null;

    /// <summary>The record of a search holds its own set, which then takes the place of the inputs.</summary>
    private static Request RequestFor(Record record, ref IReadOnlyList<Input> inputs)
    {
        if (record.Search is { } search)
        {
            inputs = [search.Set?.ToInput() ?? throw new BadInputException("This search found no set to draw.")];
            return Searches.ToVerify(record, inputs[0]);
        }

        var request = record.Recipe is { } recipe
            ? Request.Parse(recipe.ToJson())
            : new Request(new Subject(record.Subject, [.. record.Parameters.Select(p => $"{p.Name}={p.Text}")]));
        // An analysis that failed has no limit to write into its claim.
        request.Claims = record.Claim.EndsWith('?') ? [] : [record.Claim];
        request.DopplerSteps = record.DopplerSteps;
        request.Mainlobe = Sides(record.Mainlobe);
        request.Shape = Sides(record.Shape);
        request.Pair = Sides(record.Pair);
        return request;
    }

    private static string? Sides(IReadOnlyList<int> sides) => sides.Count > 0 ? string.Join(',', sides) : null;

    private static ChartContext ContextFor(
        Request request, IReadOnlyList<Input> inputs, View view, Budget budget, CancellationToken cancel)
    {
        var isSpectrum = view.Kind == PlotKind.Spectrum;
        if (isSpectrum && request is not { Zone: null, Wrap: Wrap.Periodic, Complementary: false, DopplerSteps: 1 })
        {
            throw new BadInputException(
                "--zone, --aperiodic, --odd, --complementary and --doppler-steps do not apply to a spectrum plot.");
        }

        var whole = Scene.Of(request, inputs, isSpectrum);
        if (request.Claims is [var claim, ..] && whole.Claim is null)
        {
            throw new BadInputException(isSpectrum
                ? $"A spectrum plot needs a --claim about the DFT, such as spectral-null(k > 0); got '{claim}'."
                : $"--claim '{claim}' is not about correlations; one about the DFT needs a spectrum plot.");
        }

        var scene = ForPair(whole, view);
        var context = new ChartContext(scene, view, budget, cancel)
        {
            Bound = view.Kind == PlotKind.Correlation ? scene.FindBound() : null,
        };
        if (whole.Claim is not null && scene.Claim is null)
        {
            context.Notes.Add($"{whole.Claim} says nothing of this pair, so its zone is not drawn.");
        }

        if (isSpectrum && scene.Claim is null)
        {
            return context;
        }

        if (!scene.TryFindWitness(WitnessSeconds, budget.Threads, cancel, out var witness))
        {
            context.Notes.Add("To be quick, the whole set was not searched for a witness. verify or analyze finds it.");
        }

        return context with { Witness = witness };
    }

    /// <summary>Peaks under the zone of a claim that leaves their pair out would look like a refutation.</summary>
    private static Scene ForPair(Scene scene, View view)
    {
        var (i, j) = view.Pair ?? (0, scene.FirstPartner);
        return view.Kind is PlotKind.Correlation or PlotKind.Ambiguity ? scene.For(i, j) : scene;
    }

    private static List<string> Draw(Figure figure, ChartContext context)
    {
        Action<Figure, ChartContext> draw = context.View.Kind switch
        {
            PlotKind.Correlation => CorrelationChart.Draw,
            PlotKind.Ambiguity => AmbiguityChart.Draw,
            PlotKind.Pairs => PairsChart.Draw,
            _ => SpectrumChart.Draw,
        };
        draw(figure, context);
        return context.Notes;
    }

    private static string Heading(Request request)
    {
        static string Name(Subject subject) => string.Join(' ', [Path.GetFileName(subject.Name), .. subject.Arguments]);

        return Name(request.Subject)
            + (request.Take is { } rows ? $", rows {rows}" : "")
            + (request.With is { } other ? $" with {Name(other)}" : "");
    }
}
