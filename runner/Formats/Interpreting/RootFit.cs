using System.Numerics;
using System.Runtime.CompilerServices;
using Sidelobe.Core;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Interpreting;

/// <summary>One attempt to read every entry as a common scale times a root of unity of one alphabet.</summary>
internal sealed class RootFit(int alphabet, Precision precision)
{
    private const int Run = 2048;
    private const int MemoBits = 15;
    private const int LettersKept = 4096;

    // A set has few distinct values, so most entries are found here without any trigonometry.
    private readonly (double Real, double Imaginary, int Next)[] _memo = new (double, double, int)[1 << MemoBits];
    private readonly Dictionary<int, Complex> _letters = [];
    private double _leastScale;
    private double _greatestScale = double.PositiveInfinity;
    private double _leastAlong = double.PositiveInfinity;
    private double _greatestAlong;
    private double _across;

    public int Alphabet => alphabet;

    public Numbers Exponents { get; } = new();

    /// <summary>Some thousands of the exponents that occur, each with a value that it was read from.</summary>
    public IReadOnlyDictionary<int, Complex> Letters => _letters;

    /// <summary>The first entry that does not fit, if there is one.</summary>
    public (long Index, Complex Value)? Misfit { get; private set; }

    /// <summary>Of the scales that fit, 1, or else the one with the fewest digits.</summary>
    public double Scale => Enumerable.Range(1, 17)
        .Select(digits => Precision.Rounded((_leastScale + _greatestScale) / 2, digits))
        .Prepend(1)
        .FirstOrDefault(scale => _leastScale <= scale && scale <= _greatestScale, _leastScale);

    /// <summary>The fit as a record keeps it. The errors have three digits, and the scale's is rounded up.</summary>
    public Snap Summary => new(
        Scale,
        Scale == 1 ? 0 : Precision.RoundedUp(Math.Max(Scale - _leastScale, _greatestScale - Scale)),
        Precision.Rounded(Deviation, 3));

    /// <summary>A bound on the distance of any entry from its scaled root.</summary>
    public double Deviation =>
        double.Hypot(Math.Max(Math.Abs(_greatestAlong - Scale), Math.Abs(Scale - _leastAlong)), _across);

    /// <summary>
    /// False where the only scale that fits lies midway between two printed values, such as 1.00 and 1.01.
    /// One value would not have been rounded both ways.
    /// </summary>
    public bool HasOneScale => precision.Rounding < 100 * precision.Noise
        || _greatestScale - _leastScale > 4 * precision.Noise;

    /// <summary>False where the numbers were the roots themselves, as 1, i, -1 and -i can be.</summary>
    public bool Changes(Numbers numbers) => Scale != 1 || !numbers.AreWhole;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RootFit Over(Numbers numbers)
    {
        double[] real = new double[Run], imaginary = new double[Run];
        var exponents = new int[Run];
        for (var start = 0L; start < numbers.Count; start += Run)
        {
            var count = (int)Math.Min(Run, numbers.Count - start);
            numbers.Real.Load(start, real.AsSpan(0, count));
            numbers.Imaginary?.Load(start, imaginary.AsSpan(0, count));
            for (var at = 0; at < count; at++)
            {
                var (x, y) = (real[at], imaginary[at]);
                var bits = BitConverter.DoubleToUInt64Bits(x) + (BitConverter.DoubleToUInt64Bits(y) >> 7);
                bits ^= bits >> 32;
                ref var memo = ref _memo[(bits * 0x9E3779B97F4A7C15) >> (64 - MemoBits)];
                if (memo.Next == 0 || memo.Real != x || memo.Imaginary != y)
                {
                    if (Fit(x, y) is not { } exponent)
                    {
                        Misfit = (start + at, new Complex(x, y));
                        return this;
                    }

                    memo = (x, y, exponent + 1);
                }

                exponents[at] = memo.Next - 1;
            }

            Exponents.Real.Append<int>(exponents.AsSpan(0, count));
        }

        return this;
    }

    private int? Fit(double x, double y)
    {
        var nearest = (long)Math.Round(double.Atan2Pi(y, x) / 2 * alphabet);
        var exponent = (int)((nearest + alphabet) % alphabet);
        var (sin, cos) = double.SinCosPi(2.0 * exponent / alphabet);
        var along = (x * cos) + (y * sin);
        var (error, turn) = (precision.Rounding + precision.Noise, precision.Phase * along);
        if (along <= 2 * error
            || !Allows(x, cos, error + (turn * Math.Abs(sin)))
            || !Allows(y, sin, error + (turn * Math.Abs(cos))))
        {
            return null;
        }

        (_leastAlong, _greatestAlong) = (Math.Min(_leastAlong, along), Math.Max(_greatestAlong, along));
        _across = Math.Max(_across, Math.Abs((y * cos) - (x * sin)));
        if (_letters.Count < LettersKept)
        {
            _letters.TryAdd(exponent, new Complex(x, y));
        }

        return exponent;
    }

    /// <summary>Narrows the scales to those with |part - scale * unit| at most the error.</summary>
    private bool Allows(double part, double unit, double error)
    {
        if (unit == 0)
        {
            return Math.Abs(part) <= error;
        }

        var (middle, reach) = (part / unit, error / Math.Abs(unit));
        _leastScale = Math.Max(_leastScale, middle - reach);
        _greatestScale = Math.Min(_greatestScale, middle + reach);
        return _leastScale <= _greatestScale;
    }
}
