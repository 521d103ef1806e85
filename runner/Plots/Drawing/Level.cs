using Sidelobe.Core;

namespace Sidelobe.Plots.Drawing;

/// <summary>The scale of magnitudes: linear from zero, or decibels over a floor on which zeros lie.</summary>
internal sealed class Level
{
    private const double DeepestFloor = -120;
    private const double ShallowestFloor = -40;

    private readonly double? reference;
    private readonly bool isCut;

    /// <summary>A scale that holds the surface and the magnitudes of its marks.</summary>
    public Level(Surface surface, bool decibels, IEnumerable<double> marks)
    {
        var positive = surface.Values.Concat(marks).Where(value => value > 0).Order().DefaultIfEmpty(1).ToList();
        if (!decibels)
        {
            Greatest = positive[^1];
            return;
        }

        // A few deep nulls must not squeeze the rest of the picture, so the floor follows the lowest fiftieth.
        reference = surface.Reference > 0 ? surface.Reference : 1;
        var low = Decibels(positive[positive.Count / 50], reference.Value);
        Least = Math.Clamp(10 * Math.Floor((low - 5) / 10), DeepestFloor, ShallowestFloor);
        Greatest = Math.Max(0, Decibels(positive[^1], reference.Value));
        isCut = surface.Values.Any(value => Decibels(value, reference.Value) < Least);
    }

    public double Least { get; }

    public double Greatest { get; }

    public string Label(string quantity) => reference is null ? quantity : $"{quantity} (dB)";

    /// <summary>What a reader needs to know of a scale in decibels.</summary>
    public IEnumerable<string> Caption => reference is { } value
        ? [$"0 dB is {Ticks.Text(value)}{(isCut ? $", floor at {Ticks.Text(Least)} dB" : "")}"]
        : [];

    public double Of(double magnitude) =>
        reference is { } value ? Math.Max(Least, Decibels(magnitude, value)) : magnitude;

    private static double Decibels(double magnitude, double reference) => 20 * Math.Log10(magnitude / reference);
}
