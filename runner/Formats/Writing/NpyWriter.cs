using Sidelobe.Core;
using Sidelobe.Formats.Binary;

namespace Sidelobe.Formats.Writing;

/// <summary>
/// A .npy file of values, one sequence to a row: int64 or float64 where they are real, else complex128.
/// </summary>
internal static class NpyWriter
{
    private const int HeaderBytes = 128;

    public static void Write(Stream stream, SequenceData data)
    {
        var extent = Extent.Of(data);
        var isLarge = extent.Largest > Extent.ExactInDouble;
        if (isLarge && data.Kind == SequenceKind.Gaussian)
        {
            throw extent.TooLargeFor("A .npy file of complex numbers");
        }

        // Narrower integers would overflow silently in numpy.correlate.
        var type = !extent.IsReal && !isLarge ? "<c16" : data.Kind == SequenceKind.Approximate ? "<f8" : "<i8";
        var header = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({data.Size}, {data.Length}), }}";
        stream.Write(NpyReader.Magic);
        var (output, row) = (new Output(stream), new Row(data));
        output.Binary((short)1).Binary((short)(HeaderBytes - 10)).Text(header.PadRight(HeaderBytes - 11) + "\n");
        for (var index = 0; index < data.Size; index++)
        {
            row.Load(index);
            for (var at = 0; at < data.Length; at++)
            {
                _ = type switch
                {
                    "<c16" => output.Binary(row.Value(at)),
                    "<f8" => output.Binary(row.Value(at).Real),
                    _ => output.Binary(isLarge ? row.Whole(at) : (long)row.Value(at).Real),
                };
            }
        }

        output.Flush();
    }
}
