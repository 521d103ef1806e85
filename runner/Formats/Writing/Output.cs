using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Sidelobe.Formats.Writing;

/// <summary>A buffer in front of a stream, for many small numbers. The last must be followed by a flush.</summary>
internal sealed class Output(Stream stream)
{
    private const int LongestNumber = 32;

    private readonly byte[] _buffer = new byte[1 << 16];
    private int _used;

    public Output Char(char letter) => Binary((byte)letter);

    public Output Text(string text)
    {
        foreach (var letter in Encoding.UTF8.GetBytes(text))
        {
            Binary(letter);
        }

        return this;
    }

    /// <summary>The shortest decimal that reads back as the same number.</summary>
    public Output Number<T>(T value)
        where T : INumber<T>
    {
        value.TryFormat(Room(), out var written, default, CultureInfo.InvariantCulture);
        _used += written;
        return this;
    }

    public Output Binary<T>(T value)
        where T : unmanaged
    {
        MemoryMarshal.Write(Room(), in value);
        _used += Unsafe.SizeOf<T>();
        return this;
    }

    public void Flush()
    {
        stream.Write(_buffer, 0, _used);
        _used = 0;
    }

    private Span<byte> Room()
    {
        if (_buffer.Length - _used < LongestNumber)
        {
            Flush();
        }

        return _buffer.AsSpan(_used);
    }
}
