using System.Runtime.CompilerServices;

namespace Sidelobe.Formats.Text;

/// <summary>
/// How precisely a file's numbers were printed. Trailing zeros are often dropped, so the longest tell.
/// </summary>
internal sealed class PrintedDigits
{
    private int _finestPlace = int.MaxValue;
    private int _mostSignificant;
    private double _largest;
    private double _assumed;

    public bool SawFloat { get; private set; }

    /// <summary>Whether the digits are as many as single-precision numbers are printed with.</summary>
    public bool LookSingle => _mostSignificant is >= 7 and <= 9;

    /// <summary>
    /// Half a unit in the last place, whether the format fixed the decimals or the significant digits.
    /// </summary>
    public double HalfUnit
    {
        get
        {
            // Nobody exports at one decimal: 0.5 and 1.1 were typed, and are meant exactly.
            if (_largest == 0 || _finestPlace is -1 or 0)
            {
                return _assumed;
            }

            var lastOfLargest = Math.Ceiling(Math.Log10(_largest)) - _mostSignificant;
            return Math.Pow(10, Math.Max(_finestPlace, lastOfLargest)) / 2;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Printed number)
    {
        if (number.IsDecimal)
        {
            SawFloat |= !number.IsWhole;
            _finestPlace = Math.Min(_finestPlace, number.Place);
            _mostSignificant = Math.Max(_mostSignificant, number.Significant);
            _largest = Math.Abs(number.Value) > _largest ? Math.Abs(number.Value) : _largest;
        }
    }

    public void Add(PrintedDigits other)
    {
        SawFloat |= other.SawFloat;
        _finestPlace = Math.Min(_finestPlace, other._finestPlace);
        _mostSignificant = Math.Max(_mostSignificant, other._mostSignificant);
        _largest = Math.Max(_largest, other._largest);
    }

    /// <summary>States the rounding of numbers that were never printed.</summary>
    public void Assume(double halfUnit) => _assumed = halfUnit;
}
