using System.Globalization;
using Sidelobe.Core;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Interpreting;

/// <summary>Complex floats as whole amplitudes, not all equal, times the roots of unity of one alphabet.</summary>
internal sealed record AmplitudeFit(int Alphabet, Numbers Exponents, Reals Amplitudes, Snap Summary)
{
    /// <summary>Coarser magnitudes could be whole by chance.</summary>
    private const double CoarsestError = 1e-5;

    /// <summary>The error that dividing by its amplitude adds to an entry.</summary>
    private const double DivisionNoise = 2.3e-16;

    /// <summary>The fit to the given alphabet or else to the only safe one; null if there is none.</summary>
    public static AmplitudeFit? Snap(Numbers numbers, Precision precision, int? alphabet, Source source)
    {
        var error = Math.Sqrt(2) * (precision.Rounding + precision.Noise);
        if (numbers is not { AreWhole: false, Imaginary: { } imaginary, Digits.LostFraction: false }
            || numbers.Type == NumberType.Extended || error > CoarsestError || !Differ(numbers, error)
            || Split(numbers.Real, imaginary, error) is not var (units, amplitudes, ofZeros))
        {
            return null;
        }

        // A negative amplitude is read as half a turn, which an odd alphabet lacks.
        var ofUnits = precision with { Noise = precision.Noise + DivisionNoise, Phase = 0, Largest = 1 };
        var fit = Snapper.TrySnap(units, ofUnits, alphabet)
            ?? (alphabet % 2 == 1 ? Snapper.TrySnap(units, ofUnits, 2 * alphabet) : null);
        if (fit is not { Scale: 1 })
        {
            return null;
        }

        var deviation = $"{Math.Max(ofZeros, fit.Deviation * amplitudes.Survey.Largest):0.0e0}";
        source.Note($"snapped to whole amplitudes times exact roots of unity, alphabet {fit.Alphabet}; "
            + $"the largest deviation is about {deviation} (--no-snap keeps the floats)");
        var summary = new Snap(1, 0, double.Parse(deviation, CultureInfo.InvariantCulture));
        return new AmplitudeFit(fit.Alphabet, fit.Exponents, amplitudes, summary);
    }

    /// <summary>Whether two magnitudes differ by a whole step: a quick way to pass over most files.</summary>
    private static bool Differ(Numbers numbers, double error)
    {
        double[] real = new double[2048], imaginary = new double[2048];
        var first = double.Hypot(numbers.Real.At(0), numbers.Imaginary!.At(0));
        var isWhole = Math.Abs(first - Math.Round(first)) <= error;
        for (var start = 0L; start < numbers.Count && isWhole; start += real.Length)
        {
            var count = (int)Math.Min(real.Length, numbers.Count - start);
            numbers.Real.Load(start, real.AsSpan(0, count));
            numbers.Imaginary.Load(start, imaginary.AsSpan(0, count));
            for (var at = 0; at < count; at++)
            {
                var square = (real[at] * real[at]) + (imaginary[at] * imaginary[at]);
                if (Math.Abs(square - (first * first)) > 0.5 + (first / 2))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Each entry over its amplitude (1 for a zero), the amplitudes, and the largest zero.</summary>
    private static (Numbers Units, Reals Amplitudes, double OfZeros)? Split(Reals real, Reals imaginary, double error)
    {
        var (units, amplitudes, ofZeros) = (new Numbers { Imaginary = new Reals() }, new Reals(), 0.0);
        for (var at = 0L; at < real.Count; at++)
        {
            var (x, y) = (real.At(at), imaginary.At(at));
            var magnitude = double.Hypot(x, y);
            var whole = Math.Round(magnitude);
            if (Math.Abs(magnitude - whole) > error)
            {
                return null;
            }

            ofZeros = whole == 0 ? Math.Max(ofZeros, magnitude) : ofZeros;
            amplitudes.Add((long)whole);
            units.Real.Add(whole == 0 ? 1.0 : x / whole);
            units.Imaginary.Add(whole == 0 ? 0.0 : y / whole);
        }

        return (units, amplitudes, ofZeros);
    }
}
