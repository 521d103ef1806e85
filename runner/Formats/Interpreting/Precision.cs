using System.Globalization;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Interpreting;

/// <summary>How far the floats of a file can be from the values that their author meant.</summary>
/// <param name="Rounding">The error in a real or imaginary part from printing it.</param>
/// <param name="Noise">The error in a part from the arithmetic that made it.</param>
/// <param name="Phase">The error in an angle, in radians, from the arithmetic that made it.</param>
/// <param name="Largest">The largest real or imaginary part.</param>
internal readonly record struct Precision(double Rounding, double Noise, double Phase, double Largest, bool IsComplex)
{
    /// <summary>A few units in the last place of a double.</summary>
    private const double DoubleNoise = 4e-15;

    /// <summary>Two units in the last place of a single, and the same for an angle of up to a turn.</summary>
    private const double SingleNoise = 1.2e-7, SinglePhase = 1e-6;

    /// <summary>The distance within which each entry lies from its true value.</summary>
    public double Radius => (Rounding + Noise + (Phase * Largest)) * (IsComplex ? Math.Sqrt(2) : 1);

    /// <summary>The radius rounded up to three digits, as it is stored and shown.</summary>
    public double StatedRadius => RoundedUp(Radius);

    /// <summary>The number with this many significant digits.</summary>
    public static double Rounded(double value, int digits) =>
        double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>An error to three digits, and no smaller for it.</summary>
    public static double RoundedUp(double error) => Rounded(1.005 * error, 3);

    public static Precision Of(Numbers numbers, long length, double? given)
    {
        var (largest, isComplex) = (numbers.Largest(), numbers.Imaginary is not null);
        if (given is { } error)
        {
            return new Precision(error, DoubleNoise * largest, 0, largest, isComplex);
        }

        // Scripts compute chirps as exp(i pi u t^2 / L) without reducing the angle, which grows to about L^2.
        var phase = Math.Min(DoubleNoise * (length + 8.0) * (length + 8.0), SinglePhase);
        var isSingle = numbers.Type is NumberType.Single or NumberType.Half || (isComplex && numbers.Digits.LookSingle);

        var rounding = numbers switch
        {
            // Integers of this size are samples that were scaled to a converter's range and rounded.
            { AreWhole: true } => largest > 100 ? 0.5 : 0,
            { Type: NumberType.Half } => largest / 2048,
            _ => numbers.Digits.HalfUnit,
        };
        return new Precision(
            rounding,
            (isSingle ? SingleNoise : DoubleNoise) * largest,
            !isComplex ? 0 : isSingle ? SinglePhase : phase,
            largest,
            isComplex);
    }
}
