using System.Runtime.CompilerServices;

namespace Sidelobe.Formats.Reading;

/// <summary>
/// How precisely a file's numbers were printed. Trailing zeros are often dropped, so the longest tell.
/// </summary>
internal sealed class PrintedDigits
{
    private int _finestPlace = int.MaxValue;
    private int _mostSignificant;
    private double _largest;
    private long _largestInteger;

    public bool SawFloat { get; private set; }

    /// <summary>Whether a number differs from an integer by less than a double can hold.</summary>
    public bool LostFraction { get; private set; }

    /// <summary>Whether the digits are as many as single-precision numbers are printed with.</summary>
    public bool LookSingle => _mostSignificant is >= 7 and <= 9 && !AreTyped;

    /// <summary>
    /// Half a unit in the last place, whether the format fixed the decimals or the significant digits.
    /// </summary>
    public double HalfUnit
    {
        get
        {
            if (_largest == 0 || AreTyped)
            {
                return 0;
            }

            // An integer that is written out shows all its digits: beside 1234567, 1.23e6 is 1230000.
            var integerDigits = _largestInteger == 0 ? 0 : Math.Floor(Math.Log10(_largestInteger)) + 1;
            var lastOfLargest = Math.Ceiling(Math.Log10(_largest)) - Math.Max(_mostSignificant, integerDigits);
            var finest = _largestInteger == 0 ? _finestPlace : Math.Min(_finestPlace, 0);
            return Math.Pow(10, Math.Max(finest, lastOfLargest)) / 2;
        }
    }

    /// <summary>Nobody exports at one decimal: 0.5 and 1.1 were typed, and are meant exactly.</summary>
    private bool AreTyped => _finestPlace is -1 or 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long integer) => _largestInteger = Math.Max(_largestInteger, Math.Max(integer, -integer));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Printed number)
    {
        if (number.IsDecimal)
        {
            SawFloat |= !number.IsWhole;
            LostFraction |= number is { IsWhole: false, Place: < 0, Significant: > 15 }
                && Math.Abs(number.Value) is >= 1 and < 1e15 && double.IsInteger(number.Value);
            _finestPlace = Math.Min(_finestPlace, number.Place);
            _mostSignificant = Math.Max(_mostSignificant, number.Significant);
            _largest = Math.Abs(number.Value) > _largest ? Math.Abs(number.Value) : _largest;
        }
        else
        {
            Add(number.Whole);
        }
    }

    public void Add(PrintedDigits other)
    {
        SawFloat |= other.SawFloat;
        LostFraction |= other.LostFraction;
        Add(other._largestInteger);
        _finestPlace = Math.Min(_finestPlace, other._finestPlace);
        _mostSignificant = Math.Max(_mostSignificant, other._mostSignificant);
        _largest = Math.Max(_largest, other._largest);
    }
}
