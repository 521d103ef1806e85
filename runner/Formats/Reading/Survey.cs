using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sidelobe.Formats.Reading;

/// <summary>Machine types, from narrow to wide.</summary>
internal enum Storage
{
    Int8,
    Int16,
    Int32,
    Int64,
    Single,
    Double,
}

/// <summary>What one look at some real numbers shows.</summary>
/// <param name="Storage">The narrowest type that holds them all exactly.</param>
internal readonly record struct Survey(double Least, double Greatest, bool HasZero, Storage Storage)
{
    private const double ExactInSingle = 1 << 24;
    private const double ExactInDouble = 1L << 53;

    public static Survey Empty => new(double.PositiveInfinity, double.NegativeInfinity, false, Storage.Int8);

    /// <summary>The largest magnitude, or NaN if there is one among the numbers.</summary>
    public double Largest => Math.Max(-Least, Greatest);

    /// <summary>The survey of these numbers and some more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Survey With<T>(ReadOnlySpan<T> values)
        where T : unmanaged, INumber<T>
    {
        if (values.IsEmpty)
        {
            return this;
        }

        var (least, greatest, hasZero) = Bounds(values);
        var needed = Storage == Storage.Double ? Storage : Narrowest(values, Math.Max(-1 - least, greatest));
        var (narrow, wide) = needed < Storage ? (needed, Storage) : (Storage, needed);
        if (wide == Storage.Single && narrow is Storage.Int32 or Storage.Int64 && typeof(T) != typeof(float))
        {
            wide = Storage.Double;
        }

        return new Survey(Math.Min(Least, least), Math.Max(Greatest, greatest), HasZero || hasZero, wide);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Least, double Greatest, bool HasZero) Bounds<T>(ReadOnlySpan<T> values)
        where T : unmanaged, INumber<T>
    {
        var vectors = MemoryMarshal.Cast<T, Vector<T>>(values);
        Vector<T> low = new(values[0]), high = low, zeros = Vector<T>.Zero;
        foreach (var vector in vectors)
        {
            low = Vector.Min(low, vector);
            high = Vector.Max(high, vector);
            zeros |= Vector.Equals(vector, Vector<T>.Zero);
        }

        var (least, greatest, hasZero) = (values[0], values[0], Vector.AsVectorByte(zeros) != Vector<byte>.Zero);
        for (var lane = 0; lane < Vector<T>.Count; lane++)
        {
            (least, greatest) = (T.Min(least, low[lane]), T.Max(greatest, high[lane]));
        }

        foreach (var value in values[(vectors.Length * Vector<T>.Count)..])
        {
            (least, greatest, hasZero) = (T.Min(least, value), T.Max(greatest, value), hasZero || T.IsZero(value));
        }

        return (double.CreateTruncating(least), double.CreateTruncating(greatest), hasZero);
    }

    /// <summary>A float past its type's last odd integer is not an integer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Storage Narrowest<T>(ReadOnlySpan<T> values, double largest)
        where T : unmanaged, INumber<T>
    {
        if (typeof(T) == typeof(float) && !(largest + 1 < ExactInSingle && AreWhole(values)))
        {
            return Storage.Single;
        }

        if (typeof(T) == typeof(double) && !(largest + 1 < ExactInDouble && AreWhole(values)))
        {
            return AreSingle(MemoryMarshal.Cast<T, double>(values)) ? Storage.Single : Storage.Double;
        }

        return largest switch
        {
            <= sbyte.MaxValue => Storage.Int8,
            <= short.MaxValue => Storage.Int16,
            <= int.MaxValue => Storage.Int32,
            _ => Storage.Int64,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AreWhole<T>(ReadOnlySpan<T> values)
        where T : unmanaged, INumber<T>
    {
        var vectors = MemoryMarshal.Cast<T, Vector<T>>(values);
        foreach (var vector in vectors)
        {
            if (typeof(T) == typeof(float)
                ? Vector.Floor(vector.As<T, float>()) != vector.As<T, float>()
                : Vector.Floor(vector.As<T, double>()) != vector.As<T, double>())
            {
                return false;
            }
        }

        foreach (var value in values[(vectors.Length * Vector<T>.Count)..])
        {
            if (!T.IsInteger(value))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AreSingle(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            if ((float)value != value)
            {
                return false;
            }
        }

        return true;
    }
}
