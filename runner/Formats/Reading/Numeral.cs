using System.Buffers.Text;
using System.Runtime.CompilerServices;

namespace Sidelobe.Formats.Reading;

/// <summary>A real number as it was printed.</summary>
internal struct Printed
{
    /// <summary>Whether the digits spell an integer exactly, which is then in <see cref="Whole"/>.</summary>
    public bool IsWhole;
    public long Whole;
    public double Value;

    /// <summary>Whether it has a decimal mark or an exponent.</summary>
    public bool IsDecimal;

    /// <summary>The power of ten of the last digit.</summary>
    public int Place;

    /// <summary>The digits from the first that is not zero to the last.</summary>
    public int Significant;

    public static Printed Of(long whole) => new() { IsWhole = true, Whole = whole, Value = whole };
}

/// <summary>A real or complex number as it was printed. Integers never pass through floating point.</summary>
internal struct Numeral
{
    private const int MantissaDigits = 19;

    private static readonly double[] Powers =
    [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22,
    ];

    public Printed Real;
    public Printed Imaginary;
    public bool IsComplex;

    /// <summary>Whether it is a bare i or j, which may as well be the name of a column.</summary>
    public bool IsLetter;

    /// <summary>Whether a space stands before the imaginary part's sign but not after it, as in "1 -2i".</summary>
    public bool IsSplit;

    /// <summary>Reads the whole text as one number, with or without parentheses if it is complex.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, byte mark, out Numeral number)
    {
        var inner = text is [(byte)'(', .. var inside, (byte)')'] ? inside.Trim((byte)' ') : text;
        return Scan(inner, mark, out number) == inner.Length && !inner.IsEmpty
            && (number.IsComplex || inner.Length == text.Length);
    }

    /// <summary>Reads the number at the start of the text, and gives its length; zero if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Scan(ReadOnlySpan<byte> text, byte mark, out Numeral number)
    {
        number = new Numeral { Real = Printed.Of(0), Imaginary = Printed.Of(0) };
        var negative = text is [(byte)'-', ..];
        var start = negative || text is [(byte)'+', ..] ? 1 : 0;
        var end = Term(text, start, negative, mark, out var first, out var isImaginary);
        if (end == 0 || isImaginary)
        {
            (number.Imaginary, number.IsComplex, number.IsLetter) = (first, true, end == 1);
            return end;
        }

        number.Real = first;
        var sign = SkipSpaces(text, end);
        if (sign + 1 >= text.Length || text[sign] is not ((byte)'+' or (byte)'-'))
        {
            return end;
        }

        // Some programs print a fixed plus before the part's own sign.
        var last = text[sign] == '+' ? SkipSpaces(text, sign + 1) : sign;
        last = last < text.Length && text[last] == '-' ? last : sign;
        start = SkipSpaces(text, last + 1);
        var total = Term(text, start, text[last] == '-', mark, out var second, out isImaginary);
        if (total == 0 || !isImaginary)
        {
            return end;
        }

        (number.Imaginary, number.IsComplex, number.IsSplit) = (second, true, sign > end && start == sign + 1);
        return total;
    }

    /// <summary>The quick way for a short integer that is followed by one of two separators or by the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryInteger(ReadOnlySpan<byte> text, ref int position, byte separator, byte other, out long value)
    {
        // Signs are unpredictable, so nothing branches on them.
        var sign = Unsafe.BitCast<bool, byte>(text[position] == '-');
        var (first, magnitude) = (position + sign, 0L);
        var at = first;
        for (; at < text.Length && (uint)(text[at] - '0') <= 9; at++)
        {
            magnitude = (10 * magnitude) + (text[at] - '0');
        }

        value = (magnitude ^ -sign) + sign;
        if ((at - first != 1 && (at == first || at - first >= MantissaDigits || text[first] == '0'))
            || (at < text.Length && text[at] != separator && text[at] != other))
        {
            return false;
        }

        position = at;
        return true;
    }

    private static int SkipSpaces(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length && text[at] == ' ')
        {
            at++;
        }

        return at;
    }

    /// <summary>An unsigned real, the imaginary unit, or their product. Gives its end, or zero.</summary>
    private static int Term(
        ReadOnlySpan<byte> text, int start, bool negative, byte mark, out Printed value, out bool isImaginary)
    {
        var end = Unsigned(text, start, negative, mark, out value);
        if (end == 0)
        {
            value = Printed.Of(negative ? -1 : 1);
            isImaginary = start < text.Length && text[start] is (byte)'i' or (byte)'j';
            if (!isImaginary)
            {
                return 0;
            }

            // Engineers write 1+j2 and j0.5, but a bare j2 is more likely a name.
            var digits = start + (text[start..] is [_, (byte)'*', ..] ? 2 : 1);
            end = Unsigned(text, digits, negative, mark, out var factor);
            if (end == 0 || text[digits] == mark || !(start > 0 || factor.IsDecimal || digits > start + 1))
            {
                return start + 1;
            }

            value = factor;
            return end;
        }

        var unit = end < text.Length && text[end] == '*' ? end + 1 : end;
        isImaginary = unit < text.Length && (text[unit] | 0x20) is 'i' or 'j';
        return !isImaginary ? end : text[unit..].StartsWith("im"u8) ? unit + 2 : unit + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Unsigned(ReadOnlySpan<byte> text, int start, bool negative, byte mark, out Printed value)
    {
        value = default;
        var (mantissa, significant, point, isCut, at) = (0UL, 0, -1, false, start);
        for (; at < text.Length; at++)
        {
            var digit = (uint)(text[at] - '0');
            if (digit <= 9)
            {
                isCut |= significant >= MantissaDigits && digit != 0;
                mantissa = significant < MantissaDigits ? (10 * mantissa) + digit : mantissa;
                significant += mantissa == 0 ? 0 : 1;
            }
            else if (text[at] == mark && point < 0
                && (mark == '.' || (at + 1 < text.Length && char.IsAsciiDigit((char)text[at + 1]))))
            {
                point = at;
            }
            else
            {
                break;
            }
        }

        if (at - start == (point < 0 ? 0 : 1))
        {
            return 0;
        }

        (value.Place, value.Significant, value.IsDecimal) = (point < 0 ? 0 : point + 1 - at, significant, point >= 0);
        if (at < text.Length && (text[at] | 0x20) == 'e'
            && Utf8Parser.TryParse(text[(at + 1)..], out short power, out var used))
        {
            (value.Place, value.IsDecimal, at) = (value.Place + power, true, at + 1 + used);
        }

        var scale = value.Place + Math.Max(0, significant - MantissaDigits);
        value.Value = mantissa < 1UL << 53 && Math.Abs(scale) < Powers.Length
            ? scale < 0 ? mantissa / Powers[-scale] : mantissa * Powers[scale]
            : Rounded(text[start..at], mark);
        value.Value = negative ? -value.Value : value.Value;

        // "1.235e6" has lost its last digits, while "1e6" and "1.5e6" are typed as they are meant.
        if (!isCut && double.IsInteger(value.Value) && (value.Place <= 0 || significant < 3))
        {
            value.IsWhole = TryWhole(mantissa, scale, out var whole);
            value.Whole = negative ? -whole : whole;
        }

        return (value.IsWhole || value.IsDecimal) && Math.Abs(value.Value) <= FileLimits.Magnitude ? at : 0;
    }

    private static bool TryWhole(ulong mantissa, int scale, out long whole)
    {
        whole = 0;
        if (mantissa == 0 || Math.Abs(scale) > MantissaDigits)
        {
            return mantissa == 0;
        }

        var power = (ulong)Powers[Math.Abs(scale)];
        whole = (long)(scale < 0 ? mantissa / power : mantissa * power);
        return scale < 0 ? mantissa % power == 0 : mantissa <= long.MaxValue / power;
    }

    private static double Rounded(ReadOnlySpan<byte> digits, byte mark)
    {
        if (mark != '.')
        {
            var copy = digits.ToArray();
            copy.AsSpan().Replace(mark, (byte)'.');
            digits = copy;
        }

        return Utf8Parser.TryParse(digits, out double value, out _) ? value : double.NaN;
    }
}
