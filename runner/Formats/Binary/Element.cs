using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Binary;

/// <summary>A binary type of entry, and the reading of a run of them.</summary>
/// <param name="Kind">As in NumPy: <c>i</c> for signed, <c>u</c> for unsigned, <c>f</c> for floating point.</param>
/// <param name="Width">The bytes in one real number. A complex entry is two such.</param>
internal readonly record struct Element(char Kind, int Width, bool IsComplex = false, bool IsBigEndian = false)
{
    private const int BlockBytes = 1 << 16;

    public int Bytes => IsComplex ? 2 * Width : Width;

    public bool IsKnown => (Kind, Width) is ('i' or 'u', 1 or 2 or 4 or 8) or ('f', 2 or 4 or 8 or 16);

    /// <summary>Reads the given number of entries, or without one, all that are left.</summary>
    public Numbers Read(Stream stream, long? count, Source source)
    {
        var numbers = new Numbers { Imaginary = IsComplex ? new Reals() : null };
        Read(stream, count, numbers.Real, numbers.Imaginary, source);
        if (this is { Kind: 'f', Width: 2 } && !numbers.AreWhole)
        {
            numbers.Digits.Assume(numbers.Largest() / 2048);
        }

        // A 128-bit float of few digits, such as 1, looks like an 80-bit zero.
        if (Width == 16 && numbers.Largest() == 0)
        {
            throw source.Fault("long doubles are read only as x86 saves them: convert the array to float64");
        }

        return numbers;
    }

    /// <summary>Memory grows with the bytes that arrive, never with the count that a header promises.</summary>
    public void Read(Stream stream, long? count, Reals real, Reals? imaginary, Source source)
    {
        var block = new byte[(int)Math.Min(BlockBytes, (count ?? BlockBytes) * Bytes)];
        for (var left = (count ?? FileLimits.Entries + 1) * Bytes; left > 0; left -= block.Length)
        {
            var wanted = (int)Math.Min(block.Length, left);
            var read = stream.ReadAtLeast(block.AsSpan(0, wanted), wanted, throwOnEndOfStream: false);
            if (read < wanted && (count is not null || read % Bytes != 0))
            {
                throw source.Fault($"the data is cut short: it ends after {real.Count + (read / Bytes)} "
                    + (count is null ? $"entries of {Bytes} bytes, inside the next" : $"of {count} entries"));
            }

            Append(block.AsSpan(0, read), real, imaginary, source);
            if (read < wanted)
            {
                return;
            }
        }

        if (count is null)
        {
            throw source.Fault($"it has more than the limit of {FileLimits.Entries} entries");
        }
    }

    /// <summary>The 80-bit floats of x86, which NumPy pads to 16 bytes.</summary>
    private static double[] Extended(ReadOnlySpan<byte> bytes)
    {
        var values = new double[bytes.Length / 16];
        for (var at = 0; at < values.Length; at++)
        {
            var mantissa = BinaryPrimitives.ReadUInt64LittleEndian(bytes[(16 * at)..]);
            var top = BinaryPrimitives.ReadInt16LittleEndian(bytes[((16 * at) + 8)..]);

            // ARM saves 128-bit floats under the same name. Those lack this leading bit, and end in a refusal.
            values[at] = mantissa >> 63 == 1 || (mantissa == 0 && (top & 0x7fff) == 0)
                ? Math.ScaleB(top < 0 ? -(double)mantissa : mantissa, (top & 0x7fff) - 16446)
                : double.NaN;
        }

        return values;
    }

    private static void Swap(Span<byte> bytes, int width)
    {
        if (width == 2)
        {
            var numbers = MemoryMarshal.Cast<byte, short>(bytes);
            BinaryPrimitives.ReverseEndianness(numbers, numbers);
        }
        else if (width == 4)
        {
            var numbers = MemoryMarshal.Cast<byte, int>(bytes);
            BinaryPrimitives.ReverseEndianness(numbers, numbers);
        }
        else
        {
            for (var at = 0; at < bytes.Length; at += width)
            {
                bytes.Slice(at, width).Reverse();
            }
        }
    }

    private static bool IsBad<T>(T value)
        where T : INumber<T> =>
        typeof(T) == typeof(long) ? long.CreateTruncating(value) == long.MinValue
        : typeof(T) == typeof(ulong) ? long.CreateTruncating(value) < 0
        : !(Math.Abs(double.CreateTruncating(value)) <= FileLimits.Magnitude);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Append<T>(Span<T> values, Reals real, Reals? imaginary, Source source)
        where T : unmanaged, INumber<T>
    {
        if (!values.IsEmpty && Chunks.Range<T>(values) is var (least, greatest) && (IsBad(least) || IsBad(greatest)))
        {
            var at = Array.FindIndex(values.ToArray(), IsBad);
            throw source.Fault(
                $"expected a finite number, an integer below 2^63 or a float up to 1e100, got {values[at]}",
                $"entry {real.Count + (imaginary is null ? at : at / 2) + 1} in stored order");
        }

        if (imaginary is null)
        {
            real.Append<T>(values);
            return;
        }

        Span<T> second = stackalloc T[values.Length / 2];
        for (var at = 0; at < second.Length; at++)
        {
            (values[at], second[at]) = (values[2 * at], values[(2 * at) + 1]);
        }

        real.Append<T>(values[..second.Length]);
        imaginary.Append<T>(second);
    }

    private void Append(Span<byte> bytes, Reals real, Reals? imaginary, Source source)
    {
        if (IsBigEndian && Width > 1)
        {
            Swap(bytes, Width);
        }

        void As<T>(Span<byte> data)
            where T : unmanaged, INumber<T> => Append(MemoryMarshal.Cast<byte, T>(data), real, imaginary, source);

        switch (Kind, Width)
        {
            case ('i', 1): As<sbyte>(bytes); break;
            case ('i', 2): As<short>(bytes); break;
            case ('i', 4): As<int>(bytes); break;
            case ('i', 8): As<long>(bytes); break;
            case ('u', 1): As<byte>(bytes); break;
            case ('u', 2): As<ushort>(bytes); break;
            case ('u', 4): As<uint>(bytes); break;
            case ('u', 8): As<ulong>(bytes); break;
            case ('f', 4): As<float>(bytes); break;
            case ('f', 8): As<double>(bytes); break;
            case ('f', 2):
                var singles = Array.ConvertAll(MemoryMarshal.Cast<byte, Half>(bytes).ToArray(), half => (float)half);
                Append<float>(singles, real, imaginary, source);
                break;
            default: Append<double>(Extended(bytes), real, imaginary, source); break;
        }
    }
}
