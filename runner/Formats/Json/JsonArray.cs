using System.Runtime.CompilerServices;
using System.Text.Json;
using Sidelobe.Formats.Reading;
using Sidelobe.Formats.Text;

namespace Sidelobe.Formats.Json;

/// <summary>One JSON array of numbers: a sequence, rows, or rows whose entries are [re, im].</summary>
/// <param name="pairs">Whether an array inside a row is a complex number, and not a third axis.</param>
internal sealed class JsonArray(bool pairs, Source source)
{
    private const int Axes = 3;

    private readonly Numbers _numbers = new();
    private readonly long[] _index = new long[FileLimits.Nesting + 1];
    private readonly long[] _extents = new long[Axes];
    private readonly List<long> _lengths = [];
    private bool _areUnequal;
    private int _rank;
    private (string Message, string Place)? _fault;

    public long Entries => _numbers.Count;

    /// <summary>
    /// Reads on from the array's first token to its end. A fault is kept until the array is asked for.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public JsonArray Read(ref JsonCursor json, JsonTokenType token)
    {
        for (var depth = 0; ; token = json.Next())
        {
            if (token == JsonTokenType.Number)
            {
                Add(json.Reader.ValueSpan, depth);
                _index[depth] += _rank == depth + 1 ? json.TakeIntegers(_numbers) : 0;
            }
            else if (token == JsonTokenType.EndArray)
            {
                End(depth);
                if (--depth < 0)
                {
                    return this;
                }
            }
            else if (token == JsonTokenType.StartObject || (token == JsonTokenType.StartArray && pairs && depth == 1))
            {
                Complex(ref json, depth);
            }
            else if (token == JsonTokenType.StartArray)
            {
                _index[++depth] = 0;
                continue;
            }
            else
            {
                Other(json.Reader.ValueSpan, depth);
            }

            _index[depth]++;
        }
    }

    public Matrix ToMatrix() => _fault is var (message, place)
        ? throw source.Fault(message, place)
        : _areUnequal ? Matrix.OfRows(_numbers, _lengths)
        : Matrix.OfShape(_numbers, _rank == 0 ? [0] : _extents[.._rank], columnMajor: false, source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(ReadOnlySpan<byte> text, int depth)
    {
        var at = 0;
        if (Numeral.TryInteger(text, ref at, 0, 0, out var whole) && _rank == depth + 1)
        {
            _numbers.Add(whole);
        }
        else
        {
            Other(text, depth);
        }
    }

    /// <summary>A number of any form, perhaps in quotes, or a row of signs.</summary>
    private void Other(ReadOnlySpan<byte> text, int depth)
    {
        if (text.Length > 1 && !text.ContainsAnyExcept("+-"u8))
        {
            Leaf(depth + 1);
            foreach (var sign in text)
            {
                _numbers.Add(sign == '+' ? 1 : -1);
            }

            _index[depth + 1] = text.Length;
            End(depth + 1);
        }
        else if (TryNumber(text, depth, out var number))
        {
            Leaf(depth);
            _numbers.Add(number);
        }
    }

    private bool TryNumber(ReadOnlySpan<byte> text, int depth, out Numeral number)
    {
        var isDigits = text is [(byte)'0', >= (byte)'0' and <= (byte)'9', ..];
        if (Numeral.TryParse(text, (byte)'.', out number) && !isDigits && !number.IsLetter)
        {
            return true;
        }

        Fail(depth, _fault?.Message ?? Words.Explain(Words.Text(text)));
        return false;
    }

    /// <summary>[re, im], or an object with the keys re and im, or real and imag.</summary>
    private void Complex(ref JsonCursor json, int depth)
    {
        var (level, seen, part) = (json.Reader.CurrentDepth, 0, 0);
        var value = new Numeral { IsComplex = true };
        while (json.Next() is var token && json.Reader.CurrentDepth > level)
        {
            if (token == JsonTokenType.PropertyName)
            {
                part = Words.Text(json.Reader.ValueSpan) switch { "re" or "real" => 0, "im" or "imag" => 1, _ => 2 };
            }
            else if (part < 2 && TryNumber(json.Reader.ValueSpan, depth, out var number) && !number.IsComplex)
            {
                (part == 0 ? ref value.Real : ref value.Imaginary) = number.Real;
                seen += 1 << (8 * part++);
            }
            else
            {
                seen = int.MinValue;
            }
        }

        if (seen != 0x101)
        {
            Fail(depth, "a complex entry is [re, im] or {\"re\": ..., \"im\": ...}");
        }

        Leaf(depth);
        _numbers.Add(value);
    }

    private void Leaf(int depth)
    {
        _rank = _rank == 0 ? Math.Min(depth + 1, Axes) : _rank;
        if (_rank != depth + 1)
        {
            Fail(depth, depth < Axes
                ? "numbers and lists are mixed at one level"
                : "the lists nest more than three deep");
        }
    }

    private void End(int depth)
    {
        if (depth >= Axes)
        {
            return;
        }

        _extents[depth] = _extents[depth] == 0 ? _index[depth] : _extents[depth];
        var endsRow = depth == 1 && (_rank == 2 || (_rank == Axes && source.Options.Pairs && _extents[2] == 2));
        if (endsRow && source.TakesUnequalRows && _index[depth] > 0)
        {
            _lengths.Add(_rank == Axes ? 2 * _index[depth] : _index[depth]);
            _areUnequal |= _index[depth] != _extents[depth];
        }
        else if (depth > 0 && (_index[depth] != _extents[depth] || _index[depth] == 0))
        {
            Fail(
                depth - 1, $"expected {Math.Max(1, _extents[depth])} entries, as in the first list, got {_index[depth]}"
                    + (endsRow && _index[depth] > 0 ? $"; {Matrix.UnequalAdvice}" : "")
                    + (depth == 1 || _rank == Axes ? "; for lists of positions, give --sparse" : ""));
        }
    }

    private void Fail(int depth, string message) =>
        _fault ??= (message, $"item {string.Concat(_index[..(depth + 1)].Select(at => $"[{at}]"))}");
}
