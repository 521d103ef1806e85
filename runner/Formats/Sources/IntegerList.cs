using System.Runtime.CompilerServices;

namespace Sidelobe.Formats.Sources;

/// <summary>The quick way for a list of short decimal integers, of which nearly every large table is made.</summary>
internal static class IntegerList
{
    private const int MostDigits = 9;

    /// <summary>
    /// Reads from just inside a list up to its closing bracket. Null if anything but two or more such integers, their
    /// commas and blanks comes first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (int[] Integers, int Bytes)? Read(ReadOnlySpan<byte> text, char close)
    {
        var end = text.IndexOfAnyExcept(Lexer.ListLetters);
        if (end < 0 || text[end] != close)
        {
            return null;
        }

        var list = text[..end].TrimEnd(" \t\n"u8);
        list = list is [.. var before, (byte)','] ? before : list;
        var integers = new int[list.Count((byte)',') + 1];
        for (int index = 0, at = 0; index < integers.Length; index++, at++)
        {
            // The bracket ends every scan, and signs are unpredictable, so nothing branches on them.
            at = SkipBlanks(text, at);
            int sign = Unsafe.BitCast<bool, byte>(text[at] == '-');
            at += sign | Unsafe.BitCast<bool, byte>(text[at] == '+');
            var (first, magnitude) = (at, 0);
            for (; (uint)(text[at] - '0') <= 9; at++)
            {
                magnitude = (10 * magnitude) + (text[at] - '0');
            }

            var isPlain = at - first == 1 || (at - first is > 1 and <= MostDigits && text[first] != '0');
            at = SkipBlanks(text, at);
            if (!isPlain || (text[at] != ',' && at != end))
            {
                return null;
            }

            integers[index] = (magnitude ^ -sign) + sign;
        }

        return integers.Length > 1 ? (integers, end) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipBlanks(ReadOnlySpan<byte> text, int at)
    {
        while (text[at] <= ' ')
        {
            at++;
        }

        return at;
    }
}
