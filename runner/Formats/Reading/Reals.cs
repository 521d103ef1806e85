using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sidelobe.Formats.Reading;

/// <summary>Real numbers that stay in their file.</summary>
internal interface IStoredReals
{
    long Count { get; }

    void Load<T>(long start, Span<T> target)
        where T : unmanaged, INumber<T>;
}

/// <summary>
/// A list of real numbers. Either it grows, in the narrowest machine type that holds them all exactly, or it refers
/// to a file.
/// </summary>
internal sealed class Reals
{
    private const int Batch = 2048;

    private readonly long[] _batch = new long[Batch];
    private Chunks _chunks = new Chunks<sbyte>();
    private IStoredReals? _stored;
    private Survey _survey = Survey.Empty;
    private int _batched;
    private bool _batchHoldsFloats;

    public long Count => _stored?.Count ?? (_chunks.Count + _batched);

    public Survey Survey
    {
        get
        {
            Flush();
            return _survey;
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

    /// <summary>Makes an empty list stand for numbers that were surveyed. It then takes no more.</summary>
    public void Refer(IStoredReals stored, Survey survey) => (_stored, _survey) = (stored, survey);

    public void Append(Reals other)
    {
        Flush();
        var isFloat = other.Survey.Storage > Storage.Int64;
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
        if (_stored is not null)
        {
            _stored.Load(start, target);
            return;
        }

        Flush();
        _chunks.Load(start, target);
    }

    public double At(long index)
    {
        var value = 0.0;
        Load(index, new Span<double>(ref value));
        return value;
    }

    /// <summary>A copy of the numbers in the window, in the same type.</summary>
    public Reals Gather(Window window)
    {
        Flush();
        if (_stored is not null)
        {
            (_chunks, _stored) = (_survey.Storage > Storage.Int64 ? Fetch<double>() : Fetch<long>(), null);
        }

        var gathered = _chunks.Gather(window);
        return new Reals { _chunks = gathered, _survey = gathered.Survey() with { Storage = _survey.Storage } };
    }

    private Chunks Fetch<T>()
        where T : unmanaged, INumber<T>
    {
        var (chunks, batch) = (Chunks.Of(_survey.Storage), new T[Batch]);
        while (chunks.Count < Count)
        {
            var numbers = batch.AsSpan(0, (int)Math.Min(Batch, Count - chunks.Count));
            Load(chunks.Count, numbers);
            chunks.Append<T>(numbers);
        }

        return chunks;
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

        var held = _survey.Storage;
        _survey = _survey.With(values);
        if (_survey.Storage != held)
        {
            var wider = Chunks.Of(_survey.Storage);
            _chunks.MoveTo(wider);
            _chunks = wider;
        }

        _chunks.Append(values);
    }
}
