using System.Runtime.CompilerServices;

namespace Sidelobe.Formats.Reading;

/// <summary>The type in which a file holds its numbers. It decides their precision, whatever their values.</summary>
internal enum NumberType
{
    /// <summary>Doubles, integers and text.</summary>
    Double,
    Single,
    Half,

    /// <summary>A wider type than doubles, with digits that a double loses.</summary>
    Extended,

    /// <summary>Unsigned samples, less the middle of their range.</summary>
    Centred,
}

/// <summary>The entries of a file in the order they come, and how precisely they were printed.</summary>
internal sealed class Numbers
{
    public Reals Real { get; private set; } = new();

    /// <summary>Null while no entry is written as a complex number.</summary>
    public Reals? Imaginary { get; set; }

    public PrintedDigits Digits { get; } = new();

    public NumberType Type { get; set; }

    public long Count => Real.Count;

    /// <summary>Whether every entry is exactly an integer or a Gaussian integer.</summary>
    public bool AreWhole => !Digits.SawFloat && Type != NumberType.Extended && Widest <= Storage.Int64;

    /// <summary>Whether every entry is 1 or -1.</summary>
    public bool AreSigns => AreWhole && Imaginary is null && Real.Survey is { Largest: 1, HasZero: false };

    public Storage Widest =>
        (Storage)Math.Max((int)Real.Survey.Storage, (int)(Imaginary?.Survey.Storage ?? Storage.Int8));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long value)
    {
        Real.Add(value);
        Imaginary?.Add(0L);
        Digits.Add(value);
    }

    public void Add(in Numeral value)
    {
        if (value.IsComplex)
        {
            MakeComplex();
        }

        Add(Real, value.Real);
        if (Imaginary is not null)
        {
            Add(Imaginary, value.Imaginary);
        }
    }

    public void Append(Numbers other)
    {
        if (other.Imaginary is not null)
        {
            MakeComplex();
        }

        Real.Append(other.Real);
        Imaginary?.Append(other.Imaginary ?? Reals.Zeros(other.Count));
        Digits.Add(other.Digits);
        Type = other.Type > Type ? other.Type : Type;
    }

    /// <summary>A copy of the entries in the window.</summary>
    public Numbers Select(Window window) =>
        new() { Real = Real.Gather(window), Imaginary = Imaginary?.Gather(window), Type = Type };

    /// <summary>The largest magnitude of a real or imaginary part.</summary>
    public double Largest() => Math.Max(Real.Survey.Largest, Imaginary?.Survey.Largest ?? 0);

    /// <summary>Keeps the entries in the window.</summary>
    public void Keep(Window window)
    {
        Real = Real.Gather(window);
        Imaginary = Imaginary?.Gather(window);
    }

    /// <summary>Makes complex entries of real ones: each real part has its imaginary part an offset later.</summary>
    public void Pair(Window real, long offset)
    {
        Imaginary = Real.Gather(real with { First = real.First + offset });
        Real = Real.Gather(real);
    }

    private void MakeComplex() => Imaginary ??= Reals.Zeros(Count);

    private void Add(Reals target, in Printed part)
    {
        if (part.IsWhole)
        {
            target.Add(part.Whole);
        }
        else
        {
            target.Add(part.Value);
        }

        Digits.Add(part);
    }
}
