using System.Buffers.Binary;
using System.Text;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Binary;

/// <summary>What starts each array of a level 5 file.</summary>
internal sealed record MatHeader(uint Flags, long[] Shape, string Name)
{
    public const uint Cell = 1, Structure = 2, Text = 4, Sparse = 5, Single = 7, LastNumeric = 15, Opaque = 17;

    public uint Class => Flags & 0xff;

    public double Count => Matrix.CountOf(Shape);
}

/// <summary>The tagged fields of a level 5 file, and the numeric arrays that they make.</summary>
internal sealed class MatFields(bool isBigEndian, Source source)
{
    private const int LogicalFlag = 0x200, LongestText = 1 << 20;

    public MatHeader ReadHeader(Stream stream)
    {
        var flags = Field(stream, (data, _, bytes) => bytes == 8 ? Word(data) : throw new InvalidDataException());
        var hasShape = (flags & 0xff) != MatHeader.Opaque;
        var shape = !hasShape ? [] : Field(stream, (data, _, bytes) => bytes is >= 8 and <= 256
            ? Enumerable.Range(0, (int)bytes / 4).Select(_ => (long)(int)Word(data)).ToArray()
            : throw new InvalidDataException());
        return new MatHeader(flags, shape, Encoding.UTF8.GetString(Bytes(stream)));
    }

    /// <summary>The names of a structure's fields, which follow its header, padded to one width.</summary>
    public string[] ReadFieldNames(Stream stream)
    {
        var width = (int)Field(stream, (data, _, _) => Word(data));
        var names = Bytes(stream);
        return names.Length == 0 ? []
            : width > 0 ? [.. names.Chunk(width).Select(name => Encoding.UTF8.GetString(name).Split('\0')[0])]
            : throw new InvalidDataException();
    }

    public Matrix ReadArray(SliceStream stream)
    {
        var header = ReadHeader(stream);
        var count = Matrix.CheckShape(header.Shape, source);
        var numbers = new Numbers
        {
            Imaginary = (header.Flags & MatReader.ComplexFlag) != 0 ? new Reals() : null,
            Type = header.Class == MatHeader.Single ? NumberType.Single : NumberType.Double,
        };
        var parts = new[] { numbers.Real, numbers.Imaginary }.OfType<Reals>().ToList();
        var isLogical = (header.Flags & LogicalFlag) != 0 && numbers.Imaginary is null;
        if (header.Class != MatHeader.Sparse && !isLogical)
        {
            parts.ForEach(part => Part(stream, count, part));
            return Matrix.OfShape(numbers, header.Shape, columnMajor: true, source);
        }

        // Octave gives sparse truth values the class of dense ones, so only the fields that follow tell them apart.
        var rows = Part(stream, null, new());
        if (header.Class != MatHeader.Sparse && stream.Left == 0)
        {
            numbers.Real.Append(rows.Count == count ? rows : throw new InvalidDataException());
            return Matrix.OfShape(numbers, header.Shape, columnMajor: true, source);
        }

        var starts = Part(stream, header.Shape[1] + 1, new());
        long? truths = isLogical ? (long)starts.At(header.Shape[1]) : null;
        parts.ForEach(part => Part(stream, null, part, truths));
        return SparseArray.Expand(rows, starts, numbers, header.Shape, source);
    }

    public uint Word(Stream stream)
    {
        Span<byte> bytes = stackalloc byte[4];
        stream.ReadExactly(bytes);
        return isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BitConverter.ToUInt32(bytes);
    }

    private static Element? ElementOf(uint tag) => tag switch
    {
        1 or 3 or 5 => new Element('i', 1 << (int)(tag / 2)),
        2 or 4 or 6 => new Element('u', 1 << (int)((tag / 2) - 1)),
        7 => new Element('f', 4),
        9 => new Element('f', 8),
        12 => new Element('i', 8),
        13 => new Element('u', 8),
        _ => null,
    };

    private byte[] Bytes(Stream stream) => Field(stream, (data, _, bytes) =>
    {
        var text = bytes <= LongestText ? new byte[bytes] : throw new InvalidDataException();
        data.ReadExactly(text);
        return text;
    });

    /// <summary>
    /// Reads numbers, which MATLAB stores in the narrowest type that holds them, whatever their class. It tags the
    /// truth values of a sparse matrix as doubles, and stores them as bytes.
    /// </summary>
    private Reals Part(Stream stream, long? count, Reals target, long? truths = null) =>
        Field(stream, (data, tag, bytes) =>
        {
            var tagged = ElementOf(tag) ?? throw new InvalidDataException();
            var element = bytes < truths * tagged.Width ? new('u', 1) : tagged with { IsBigEndian = isBigEndian };
            if (bytes != (count ?? bytes / element.Width) * element.Width)
            {
                throw new InvalidDataException();
            }

            element.Read(data, bytes / element.Width, target, null, source);
            return truths is null || target.Survey is { Least: >= 0, Greatest: <= 1, Storage: Storage.Int8 }
                ? target
                : throw new InvalidDataException();
        });

    /// <summary>
    /// Reads one tagged field, and skips its padding. A field of up to four bytes shares its tag's word.
    /// </summary>
    private T Field<T>(Stream stream, Func<Stream, uint, long, T> read)
    {
        var first = Word(stream);
        var isSmall = first >> 16 != 0;
        long bytes = isSmall ? first >> 16 : Word(stream);
        var data = new SliceStream(stream, isSmall ? 4 : (bytes + 7) / 8 * 8);
        var result = read(data, first & 0xffff, bytes);
        data.ReadAtLeast(stackalloc byte[8], 8, throwOnEndOfStream: false);
        return result;
    }
}
