using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sidelobe.Formats.Reading;

/// <summary>A block of a table to copy: entry (r, c) is at <c>First + r * RowStep + c * ColumnStep</c>.</summary>
internal readonly record struct Window(long First, long Rows, long Columns, long RowStep, long ColumnStep);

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

    /// <summary>The numbers in the window, row after row.</summary>
    public abstract Chunks Gather(Window window);

    public abstract Survey Survey();

    public static Chunks Of(Storage storage) => storage switch
    {
        Storage.Int8 => new Chunks<sbyte>(),
        Storage.Int16 => new Chunks<short>(),
        Storage.Int32 => new Chunks<int>(),
        Storage.Int64 => new Chunks<long>(),
        Storage.Single => new Chunks<float>(),
        _ => new Chunks<double>(),
    };
}

internal sealed class Chunks<T> : Chunks
    where T : unmanaged, INumber<T>
{
    // Even a piece of bytes is then a large object, which the collector does not move.
    private const int Shift = 17;
    private const int Size = 1 << Shift;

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
            Spans.Convert(values[..count], _pieces[^1].AsSpan(used, count));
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
            Spans.Convert<T, TTo>(_pieces[(int)(start >> Shift)].AsSpan((int)(start % Size), count), target[..count]);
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

    public override Chunks Gather(Window window)
    {
        var result = new Chunks<T> { Count = window.Rows * window.Columns };
        for (var at = 0L; at < result.Count; at += Size)
        {
            result._pieces.Add(GC.AllocateUninitializedArray<T>(Size));
        }

        Copy(CollectionsMarshal.AsSpan(_pieces), window, CollectionsMarshal.AsSpan(result._pieces));
        return result;
    }

    public override Survey Survey()
    {
        var survey = Reading.Survey.Empty;
        for (var index = 0; index < _pieces.Count; index++)
        {
            survey = survey.With(Piece(index));
        }

        return survey;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Copy(Span<T[]> source, Window window, Span<T[]> target)
    {
        for (long row = 0, to = 0; row < window.Rows; row++)
        {
            var from = window.First + (row * window.RowStep);
            for (var end = to + window.Columns; to < end; to++, from += window.ColumnStep)
            {
                target[(int)(to >> Shift)][to & (Size - 1)] = source[(int)(from >> Shift)][from & (Size - 1)];
            }
        }
    }

    private ReadOnlySpan<T> Piece(int index) =>
        _pieces[index].AsSpan(0, (int)Math.Min(Size, Count - ((long)index << Shift)));
}
