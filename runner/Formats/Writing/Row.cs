using System.Numerics;
using Sidelobe.Core;

namespace Sidelobe.Formats.Writing;

/// <summary>One row of a set at a time, so that a set larger than memory can be written.</summary>
internal sealed class Row(SequenceData data)
{
    private const int TabledAlphabet = 1 << 16;

    private readonly Complex[] _values = new Complex[data.Kind == SequenceKind.Approximate ? data.Length : 0];
    private readonly int[] _exponents = new int[data.Kind == SequenceKind.Polyphase ? data.Length : 0];
    private readonly long[] _real =
        new long[data.Kind is SequenceKind.Integer or SequenceKind.Gaussian ? data.Length : 0];
    private readonly long[] _imaginary = new long[data.Kind == SequenceKind.Gaussian ? data.Length : 0];
    private readonly int _alphabet = data.Alphabet ?? 0;
    private Complex[]? _roots;

    public SequenceKind Kind { get; } = data.Kind;

    public Row Load(int row)
    {
        switch (Kind)
        {
            case SequenceKind.Polyphase: data.ReadExponents(row, _exponents); break;
            case SequenceKind.Integer: data.ReadIntegers(row, _real); break;
            case SequenceKind.Gaussian: data.ReadGaussians(row, _real, _imaginary); break;
            default: data.ReadValues(row, _values); break;
        }

        return this;
    }

    /// <summary>The exponent, the integer, or the real part of the Gaussian integer.</summary>
    public long Whole(int at) => Kind == SequenceKind.Polyphase ? _exponents[at] : _real[at];

    public long WholeImaginary(int at) => Kind == SequenceKind.Gaussian ? _imaginary[at] : 0;

    public Complex Value(int at) => Kind switch
    {
        SequenceKind.Approximate => _values[at],
        SequenceKind.Polyphase when _alphabet > TabledAlphabet => Root(_exponents[at]),
        SequenceKind.Polyphase => (_roots ??= [.. Enumerable.Range(0, _alphabet).Select(Root)])[_exponents[at]],
        _ => new Complex(_real[at], WholeImaginary(at)),
    };

    private Complex Root(int exponent)
    {
        var (sin, cos) = double.SinCosPi(2.0 * exponent / _alphabet);
        return new Complex(cos + 0.0, sin + 0.0);
    }
}
