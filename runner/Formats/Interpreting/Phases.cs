using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Interpreting;

/// <summary>Tables of angles, as <c>--phases</c> reads them.</summary>
internal static class Phases
{
    private const int Batch = 2048;

    /// <summary>Past this, a double holds too little of an angle's fraction of a turn.</summary>
    private const double LargestAngle = 1e12;

    /// <summary>Replaces each angle by its point on the unit circle, and gives the angles' error in radians.</summary>
    public static double ToValues(Matrix matrix, PhaseUnit unit, Source source)
    {
        var angles = matrix.Numbers;
        if (angles.Imaginary is not null || angles.Largest() > LargestAngle)
        {
            throw source.Fault($"--phases needs real angles of at most {LargestAngle:0e0}, got "
                + (angles.Imaginary is null ? $"{angles.Largest():0.##e0}" : "complex numbers"));
        }

        if (matrix.Declared.Alphabet is { } alphabet && angles.AreWhole)
        {
            throw source.Fault($"the file says its entries are exponents of alphabet {alphabet}: leave out --phases");
        }

        var halfTurn = unit switch { PhaseUnit.Degrees => 180, PhaseUnit.Turns => 0.5, _ => Math.PI };
        var (values, batch) = (new Numbers { Imaginary = new Reals() }, new double[Batch]);
        for (var start = 0L; start < angles.Count; start += Batch)
        {
            var loaded = batch.AsSpan(0, (int)Math.Min(Batch, angles.Count - start));
            angles.Real.Load(start, loaded);
            foreach (var angle in loaded)
            {
                // The remainder is exact, and SinCosPi is exact at quarter turns.
                var (sine, cosine) = unit == PhaseUnit.Radians
                    ? Math.SinCos(angle)
                    : double.SinCosPi(angle % (2 * halfTurn) / halfTurn);
                values.Real.Add(cosine);
                values.Imaginary.Add(sine);
            }
        }

        matrix.Numbers = values;
        var given = source.Options.Precision ?? matrix.Declared.Radius;
        matrix.Declared.Radius = null;
        return angles.AreWhole && given is null ? 0 : Precision.Of(angles, 0, given).Radius * Math.PI / halfTurn;
    }
}
