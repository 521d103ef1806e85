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

/// <summary>A growing list of real numbers, in the narrowest machine type that holds them all exactly.</summary>
internal sealed class Reals
{
    private const int Batch = 2048;
    private const double ExactInSingle = 1 << 24;
    private const double ExactInDouble = 1L << 53;

    private readonly long[] _batch = new long[Batch];
    private Chunks _chunks = new Chunks<sbyte>();
    private Storage _storage;
    private int _batched;
    private bool _batchHoldsFloats;

    public long Count => _chunks.Count + _batched;

    public Storage Storage
    {
        get
        {
            Flush();
            return _storage;
        }
    }

    private Span<double> Floats => MemoryMarshal.Cast<long, double>(_batch.AsSpan());

    public static Reals Zeros(long count)
    {
        var zeros = new Reals();
        while (zeros.Count < count)
        {
            zeros.Add(0L);
        }

        return zeros;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long value)
    {
        _batch[_batched++] = _batchHoldsFloats ? BitConverter.DoubleToInt64Bits(value) : value;
        if (_batched == Batch)
        {
            Flush();
        }
    }

    public void Add(double value)
    {
        if (!_batchHoldsFloats)
        {
            Flush();
            _batchHoldsFloats = true;
        }

        Floats[_batched++] = value;
        if (_batched == Batch)
        {
            Flush();
        }
    }

    /// <summary>Adds finite numbers, of which the integers are below 2^63 in magnitude.</summary>
    public void Append<T>(ReadOnlySpan<T> values)
        where T : unmanaged, INumber<T>
    {
        Flush();
        Store(values);
    }

    public void Append(Reals other)
    {
        Flush();
        var isFloat = other.Storage > Storage.Int64;
        var batch = other._batch.AsSpan();
        for (var start = 0L; start < other.Count; start += Batch)
        {
            var count = (int)Math.Min(Batch, other.Count - start);
            if (isFloat)
            {
                other.Load(start, other.Floats[..count]);
                Store<double>(other.Floats[..count]);
            }
            else
            {
                other.Load(start, batch[..count]);
                Store<long>(batch[..count]);
            }
        }
    }

    public void Load<T>(long start, Span<T> target)
        where T : unmanaged, INumber<T>
    {
        Flush();
        _chunks.Load(start, target);
    }

    public double At(long index)
    {
        var value = 0.0;
        Load(index, new Span<double>(ref value));
        return value;
    }

    public (double Least, double Greatest) Range()
    {
        Flush();
        return _chunks.Range();
    }

    /// <summary>Keeps the numbers that the windows select, in their new order.</summary>
    public Reals Gather(IReadOnlyList<Window> windows)
    {
        Flush();
        return new Reals { _chunks = _chunks.Gather(windows), _storage = _storage };
    }

    /// <summary>
    /// The narrowest type for the values. A float past its type's last odd integer is not an integer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Storage Narrowest<T>(ReadOnlySpan<T> values)
        where T : unmanaged, INumber<T>
    {
        var (least, greatest) = Chunks.Range(values);
        var largest = Math.Max(-1 - double.CreateTruncating(least), double.CreateTruncating(greatest));
        if (typeof(T) == typeof(double) || typeof(T) == typeof(float))
        {
            var whole = largest + 1 < (typeof(T) == typeof(float) ? ExactInSingle : ExactInDouble);
            var single = true;
            for (var at = 0; at < values.Length && (whole || single); at++)
            {
                var value = double.CreateTruncating(values[at]);
                whole &= Math.Floor(value) == value;
                single &= (float)value == value;
            }

            if (!whole)
            {
                return single ? Storage.Single : Storage.Double;
            }
        }

        return largest switch
        {
            <= sbyte.MaxValue => Storage.Int8,
            <= short.MaxValue => Storage.Int16,
            <= int.MaxValue => Storage.Int32,
            _ => Storage.Int64,
        };
    }

    private void Flush()
    {
        if (_batchHoldsFloats)
        {
            Store<double>(Floats[.._batched]);
        }
        else
        {
            Store<long>(_batch.AsSpan(0, _batched));
        }

        _batched = 0;
    }

    private void Store<T>(ReadOnlySpan<T> values)
        where T : unmanaged, INumber<T>
    {
        if (values.IsEmpty)
        {
            return;
        }

        var needed = _storage == Storage.Double ? _storage : Narrowest(values);
        var (narrow, wide) = needed < _storage ? (needed, _storage) : (_storage, needed);
        if (wide == Storage.Single && narrow is Storage.Int32 or Storage.Int64 && typeof(T) != typeof(float))
        {
            wide = Storage.Double;
        }

        if (wide != _storage)
        {
            Chunks wider = wide switch
            {
                Storage.Int16 => new Chunks<short>(),
                Storage.Int32 => new Chunks<int>(),
                Storage.Int64 => new Chunks<long>(),
                Storage.Single => new Chunks<float>(),
                _ => new Chunks<double>(),
            };
            _chunks.MoveTo(wider);
            (_chunks, _storage) = (wider, wide);
        }

        _chunks.Append(values);
    }
}
