using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sidelobe.Formats.Reading;

/// <summary>The loops that every entry of a file passes through.</summary>
internal static class Spans
{
    /// <summary>Copies numbers that the target's type holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Convert<TFrom, TTo>(ReadOnlySpan<TFrom> source, Span<TTo> target)
        where TFrom : unmanaged, INumber<TFrom>
        where TTo : unmanaged, INumber<TTo>
    {
        if (typeof(TFrom) == typeof(TTo))
        {
            MemoryMarshal.Cast<TFrom, TTo>(source).CopyTo(target);
            return;
        }

        // Bytes have the most entries to a byte of file, so their conversion is vectorised.
        var at = 0;
        if ((typeof(TFrom) == typeof(sbyte) || typeof(TFrom) == typeof(byte))
            && (typeof(TTo) == typeof(int) || typeof(TTo) == typeof(long)))
        {
            var bytes = MemoryMarshal.Cast<TFrom, Vector<sbyte>>(source);
            var mask = new Vector<short>(typeof(TFrom) == typeof(byte) ? (short)0xff : (short)-1);
            Widen(bytes, mask, MemoryMarshal.Cast<TTo, Vector<TTo>>(target));
            at = bytes.Length * Vector<sbyte>.Count;
        }

        for (; at < source.Length; at++)
        {
            target[at] = TTo.CreateTruncating(source[at]);
        }
    }

    /// <summary>Turns 1 and -1 into their exponents, 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SignsToExponents(Span<int> values)
    {
        var vectors = MemoryMarshal.Cast<int, Vector<int>>(values);
        foreach (ref var vector in vectors)
        {
            vector >>>= 31;
        }

        foreach (ref var value in values[(vectors.Length * Vector<int>.Count)..])
        {
            value >>>= 31;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Interleave(double[] real, double[] imaginary, Complex[] target)
    {
        for (var at = 0; at < real.Length; at++)
        {
            target[at] = new Complex(real[at], imaginary[at]);
        }
    }

    /// <summary>Puts the first of each pair in the target's first half, and the second in the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Separate<T>(ReadOnlySpan<T> pairs, Span<T> target)
    {
        Span<T> first = target[..(pairs.Length / 2)], second = target.Slice(first.Length, first.Length);
        for (var at = 0; at < first.Length; at++)
        {
            first[at] = pairs[2 * at];
            second[at] = pairs[(2 * at) + 1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen<T>(ReadOnlySpan<Vector<sbyte>> source, Vector<short> mask, Span<Vector<T>> target)
    {
        var step = Unsafe.SizeOf<T>();
        for (var at = 0; at < source.Length; at++)
        {
            var wide = target.Slice(step * at, step);
            Vector<short> low = Vector.WidenLower(source[at]) & mask, high = Vector.WidenUpper(source[at]) & mask;
            Put(Vector.WidenLower(low), wide, 0);
            Put(Vector.WidenUpper(low), wide, 1);
            Put(Vector.WidenLower(high), wide, 2);
            Put(Vector.WidenUpper(high), wide, 3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put<T>(Vector<int> numbers, Span<Vector<T>> target, int quarter)
    {
        if (typeof(T) == typeof(int))
        {
            target[quarter] = numbers.As<int, T>();
        }
        else
        {
            target[2 * quarter] = Vector.WidenLower(numbers).As<long, T>();
            target[(2 * quarter) + 1] = Vector.WidenUpper(numbers).As<long, T>();
        }
    }
}
