using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sidelobe.Formats.Reading;

/// <summary>A block of a table to copy: entry (r, c) is at <c>First + r * RowStep + c * ColumnStep</c>.</summary>
/// <param name="Target">Where the block's first entry goes. Its rows go <c>TargetStep</c> apart.</param>
internal readonly record struct Window(
    long First, long Rows, long Columns, long RowStep, long ColumnStep, long Target, long TargetStep);

/// <summary>Numbers of one machine type, in pieces, so that growing never copies them.</summary>
internal abstract class Chunks
{
    public long Count { get; protected set; }

    public abstract void Append<TFrom>(ReadOnlySpan<TFrom> values)
        where TFrom : unmanaged, INumber<TFrom>;

    public abstract void Load<TTo>(long start, Span<TTo> target)
        where TTo : unmanaged, INumber<TTo>;

    /// <summary>Hands every number to the target, and lets go of each piece as it does.</summary>
    public abstract void MoveTo(Chunks target);

    /// <summary>The numbers that the windows select, which must fill their targets without a gap.</summary>
    public abstract Chunks Gather(IReadOnlyList<Window> windows);

    public abstract (double Least, double Greatest) Range();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (T Least, T Greatest) Range<T>(ReadOnlySpan<T> values)
        where T : unmanaged, INumber<T>
    {
        var vectors = MemoryMarshal.Cast<T, Vector<T>>(values);
        Vector<T> low = new(values[0]), high = low;
        foreach (var vector in vectors)
        {
            (low, high) = (Vector.Min(low, vector), Vector.Max(high, vector));
        }

        var (least, greatest) = (values[0], values[0]);
        for (var lane = 0; lane < Vector<T>.Count; lane++)
        {
            (least, greatest) = (T.Min(least, low[lane]), T.Max(greatest, high[lane]));
        }

        foreach (var value in values[(vectors.Length * Vector<T>.Count)..])
        {
            (least, greatest) = (T.Min(least, value), T.Max(greatest, value));
        }

        return (least, greatest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static void Convert<TFrom, TTo>(ReadOnlySpan<TFrom> source, Span<TTo> target)
        where TFrom : unmanaged, INumber<TFrom>
        where TTo : unmanaged, INumber<TTo>
    {
        if (typeof(TFrom) == typeof(TTo))
        {
            MemoryMarshal.Cast<TFrom, TTo>(source).CopyTo(target);
            return;
        }

        var at = typeof(TFrom) == typeof(sbyte) && typeof(TTo) == typeof(long)
            ? Widen(MemoryMarshal.Cast<TFrom, Vector<sbyte>>(source), MemoryMarshal.Cast<TTo, Vector<long>>(target))
            : 0;
        for (; at < source.Length; at++)
        {
            target[at] = TTo.CreateTruncating(source[at]);
        }
    }

    /// <summary>Binary sequences have the most entries to a byte of file, so their conversion is vectorised.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Widen(ReadOnlySpan<Vector<sbyte>> source, Span<Vector<long>> target)
    {
        for (var at = 0; at < source.Length; at++)
        {
            var longs = target.Slice(8 * at, 8);
            Vector.Widen(source[at], out var low, out var high);
            Vector.Widen(low, out var first, out var second);
            Vector.Widen(high, out var third, out var fourth);
            Vector.Widen(first, out longs[0], out longs[1]);
            Vector.Widen(second, out longs[2], out longs[3]);
            Vector.Widen(third, out longs[4], out longs[5]);
            Vector.Widen(fourth, out longs[6], out longs[7]);
        }

        return source.Length * Vector<sbyte>.Count;
    }
}

internal sealed class Chunks<T> : Chunks
    where T : unmanaged, INumber<T>
{
    // Even a piece of bytes is then a large object, which the collector does not move.
    private const int Shift = 17;
    private const int Size = 1 << Shift;
    private const int Tile = 32;

    private readonly List<T[]> _pieces = [];

    public override void Append<TFrom>(ReadOnlySpan<TFrom> values)
    {
        while (!values.IsEmpty)
        {
            var used = (int)(Count % Size);
            if (used == 0)
            {
                _pieces.Add(GC.AllocateUninitializedArray<T>(Size));
            }

            var count = Math.Min(values.Length, Size - used);
            Convert(values[..count], _pieces[^1].AsSpan(used, count));
            values = values[count..];
            Count += count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Load<TTo>(long start, Span<TTo> target)
    {
        while (!target.IsEmpty)
        {
            var count = Math.Min(target.Length, Size - (int)(start % Size));
            Convert<T, TTo>(_pieces[(int)(start >> Shift)].AsSpan((int)(start % Size), count), target[..count]);
            target = target[count..];
            start += count;
        }
    }

    public override void MoveTo(Chunks target)
    {
        for (var index = 0; index < _pieces.Count; index++)
        {
            target.Append(Piece(index));
            _pieces[index] = [];
        }
    }

    public override Chunks Gather(IReadOnlyList<Window> windows)
    {
        var result = new Chunks<T> { Count = windows.Sum(window => window.Rows * window.Columns) };
        for (var at = 0L; at < result.Count; at += Size)
        {
            result._pieces.Add(GC.AllocateUninitializedArray<T>(Size));
        }

        foreach (var window in windows)
        {
            Copy(CollectionsMarshal.AsSpan(_pieces), window, CollectionsMarshal.AsSpan(result._pieces));
        }

        return result;
    }

    public override (double Least, double Greatest) Range()
    {
        var (least, greatest) = (double.PositiveInfinity, double.NegativeInfinity);
        for (var index = 0; index < _pieces.Count; index++)
        {
            var (low, high) = Range(Piece(index));
            least = Math.Min(least, double.CreateTruncating(low));
            greatest = Math.Max(greatest, double.CreateTruncating(high));
        }

        return (least, greatest);
    }

    /// <summary>Copies in strips, so that a transposition uses each line of the cache more than once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Copy(Span<T[]> source, Window window, Span<T[]> target)
    {
        var (step, strip) = (window.ColumnStep, window.ColumnStep > window.RowStep ? Tile : window.Columns);
        for (var top = 0L; top < window.Rows; top += 16 * Tile)
        {
            for (var left = 0L; left < window.Columns; left += strip)
            {
                for (var row = top; row < Math.Min(top + (16 * Tile), window.Rows); row++)
                {
                    var from = window.First + (row * window.RowStep) + (left * step);
                    var to = window.Target + (row * window.TargetStep) + left;
                    for (var end = to + Math.Min(strip, window.Columns - left); to < end; to++, from += step)
                    {
                        target[(int)(to >> Shift)][to & (Size - 1)] = source[(int)(from >> Shift)][from & (Size - 1)];
                    }
                }
            }
        }
    }

    private ReadOnlySpan<T> Piece(int index) =>
        _pieces[index].AsSpan(0, (int)Math.Min(Size, Count - ((long)index << Shift)));
}
