using System.Globalization;
using Sidelobe.Core;

namespace Sidelobe.Plots;

/// <summary>The options of a picture, read and checked.</summary>
internal sealed class View
{
    private const int LeastSide = 320;
    private const int GreatestSide = 4000;

    public View(PlotOptions options)
    {
        Kind = options.Kind;
        Decibels = options.Decibels;
        Title = options.Title;
        Refuse("--pair", options.Pair is not null, PlotKind.Pairs, PlotKind.Tightness);
        Refuse("--window", options.Window is not null, PlotKind.Pairs, PlotKind.Spectrum, PlotKind.Tightness);
        Refuse("--db", options.Decibels, PlotKind.Tightness);

        if (options.Pair is { } pair)
        {
            Pair = Numbers(pair, ',') is [var i, var j]
                ? (i, j)
                : throw new BadInputException($"--pair must be two whole numbers from 0, such as 0,1; got '{pair}'.");
        }

        if (options.Window is { } window)
        {
            Window = Numbers(window, ',') switch
            {
                [var both] => (both, both),
                [var delay, var doppler] => (delay, doppler),
                _ => throw new BadInputException(
                    $"--window must be one or two whole numbers from 0, such as 8 or 8,4; got '{window}'."),
            };
        }

        (Width, Height) = options.Size switch
        {
            null => (640, Kind is PlotKind.Ambiguity or PlotKind.Pairs ? 560 : 420),
            var size when Numbers(size, 'x') is
                [>= LeastSide and <= GreatestSide and var width, >= LeastSide and <= GreatestSide and var height]
                => (width, height),
            var size => throw new BadInputException(
                $"--size must be WIDTHxHEIGHT, each from {LeastSide} to {GreatestSide}; got '{size}'."),
        };
    }

    public PlotKind Kind { get; }

    public bool Decibels { get; }

    public string? Title { get; }

    public (int I, int J)? Pair { get; }

    public (int Delay, int Doppler)? Window { get; }

    public int Width { get; }

    public int Height { get; }

    private void Refuse(string option, bool isGiven, params PlotKind[] kinds)
    {
        if (isGiven && kinds.Contains(Kind))
        {
            throw new BadInputException($"{option} does not apply to a {Kind.ToString().ToLowerInvariant()} plot.");
        }
    }

    private static int[]? Numbers(string text, char separator)
    {
        var parts = text.Split(separator, StringSplitOptions.TrimEntries);
        var numbers = new int[parts.Length];
        for (var k = 0; k < parts.Length; k++)
        {
            if (!int.TryParse(parts[k], NumberStyles.None, CultureInfo.InvariantCulture, out numbers[k]))
            {
                return null;
            }
        }

        return numbers;
    }
}
