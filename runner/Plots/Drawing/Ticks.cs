using System.Globalization;
using ScottPlot.TickGenerators;

namespace Sidelobe.Plots.Drawing;

/// <summary>Round numbers along an axis, written the same way in every locale.</summary>
internal static class Ticks
{
    /// <summary>A number to six digits, with a true minus sign.</summary>
    public static string Text(double value) => Text(value, 6);

    /// <summary>Multiples of 1, 2 or 5 times a power of ten: at most <paramref name="most"/> steps.</summary>
    public static NumericManual Between(double least, double greatest, int most, bool whole)
    {
        var rough = (greatest - least) / Math.Max(2, most);
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = Math.Max(whole ? 1 : 0, new[] { 1, 2, 5, 10 }.First(k => k * power >= rough) * power);
        var ticks = new NumericManual();
        for (var k = (long)Math.Ceiling(least / step); k <= (long)Math.Floor((greatest / step) + 1e-9); k++)
        {
            ticks.AddMajor(k * step, Text(k * step, 9));
        }

        return ticks;
    }

    private static string Text(double value, int digits)
    {
        var isWhole = Math.Abs(value - Math.Round(value)) <= 1e-11 * Math.Abs(value);
        var format = isWhole && Math.Abs(value) < 1e10 ? "F0" : $"g{digits}";
        return value.ToString(format, CultureInfo.InvariantCulture)
            .Replace("e+0", "e", StringComparison.Ordinal)
            .Replace("e+", "e", StringComparison.Ordinal)
            .Replace("e-0", "e-", StringComparison.Ordinal)
            .Replace('-', '−');
    }
}
