using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Binary;

/// <summary>NumPy's .npy files, versions 1 to 3. Pickled objects are never unpacked.</summary>
internal static partial class NpyReader
{
    private const int HeaderBytes = 1 << 16;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static bool Recognises(Source source) => source.Head.StartsWith(Magic);

    public static Matrix Read(Source source) => ReadArray(source.Stream, ReadHeader(source.Stream, source), source);

    public static Header ReadHeader(Stream stream, Source source)
    {
        Span<byte> start = stackalloc byte[12];
        stream.ReadExactly(start[..8]);
        if (!start.StartsWith(Magic) || start[6] is < 1 or > 3)
        {
            throw source.Fault("expected a NumPy array of format version 1 to 3");
        }

        stream.ReadExactly(start.Slice(8, start[6] == 1 ? 2 : 4));
        var length = BinaryPrimitives.ReadUInt32LittleEndian(start[8..]);
        var bytes = length <= HeaderBytes
            ? new byte[length]
            : throw source.Fault($"the header has {length} bytes, and the limit is {HeaderBytes}");
        stream.ReadExactly(bytes);
        var text = Encoding.UTF8.GetString(bytes);
        var (type, order, shape) = (TypeKey().Match(text), OrderKey().Match(text), ShapeKey().Match(text));
        if (!type.Success || !order.Success || !shape.Success)
        {
            throw source.Fault($"the header does not describe an array: {TerminalText.Quote(text)}");
        }

        return new Header(
            type.Groups[1].Value,
            order.Groups[1].Value == "True",
            [.. shape.Groups[1].Captures.Select(extent => long.Parse(extent.Value, CultureInfo.InvariantCulture))]);
    }

    public static Matrix ReadArray(Stream stream, Header header, Source source)
    {
        var element = header.Element ?? throw source.Fault(
            $"expected an array of numbers, got {header.Kind}; save it with a numeric dtype and rows of one length");
        var count = Matrix.CheckShape(header.Shape, source);
        if (header.IsFortran && header.Shape.Count(extent => extent > 1) > 2)
        {
            throw source.Fault("an array of three axes is read only in C order: save numpy.ascontiguousarray of it");
        }

        var numbers = element.Read(stream, count, source);
        return stream.ReadByte() < 0
            ? Matrix.OfShape(numbers, header.Shape, header.IsFortran, source)
            : throw source.Fault($"more data follows the {count} entries that the header announces");
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*(?:['"]([^'"]*)['"]|\[)""")]
    private static partial Regex TypeKey();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderKey();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\((?>\s*([0-9]{1,18})L?\s*(?:,|(?=\)))){0,64}\s*\)""")]
    private static partial Regex ShapeKey();

    internal sealed record Header(string Type, bool IsFortran, long[] Shape)
    {
        public Element? Element
        {
            get
            {
                if (Type is not ['<' or '>' or '|' or '=', var kind, .. var size]
                    || !byte.TryParse(size, out var bytes))
                {
                    return null;
                }

                var element = kind switch
                {
                    'b' => new Element('u', bytes),
                    'c' => new Element('f', bytes / 2, IsComplex: true),
                    _ => new Element(kind, bytes),
                };
                return element.IsKnown && element.Bytes == bytes ? element with { IsBigEndian = Type[0] == '>' } : null;
            }
        }

        public string Kind => Type switch
        {
            "" => "records",
            [_, 'O', ..] => "Python objects",
            [_, 'U' or 'S', ..] => "text",
            _ => $"the dtype {TerminalText.Quote(Type)}",
        };
    }
}
