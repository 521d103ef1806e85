using System.Reflection;
using PureHDF;
using Sidelobe.Core;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Binary;

/// <summary>
/// MATLAB's <c>save -v7.3</c>, and other HDF5 files. MATLAB's arrays are stored with their axes reversed.
/// </summary>
internal static class Hdf5Reader
{
    private const int Depth = 4;

    private static ReadOnlySpan<byte> Magic => [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10];

    public static bool Recognises(Source source) => source.Head.StartsWith(Magic) || IsMatlab(source);

    public static Matrix Read(Source source)
    {
        try
        {
            using var file = H5File.Open(source.Seekable(), leaveOpen: true);
            return Variables.Read(List(file, "", Depth, source), source);
        }
        catch (Exception error) when (error is not BadInputException)
        {
            // The library has no exception of its own for a damaged file.
            throw source.Fault($"the HDF5 file is damaged, or uses a feature that is not read ({error.Message})");
        }
    }

    private static bool IsMatlab(Source source) => source.Head.StartsWith("MATLAB 7.3 MAT-file"u8);

    private static IEnumerable<Variable> List(IH5Group group, string prefix, int depth, Source source) =>
        group.Children().Where(child => !child.Name.StartsWith('#')).SelectMany(child => child switch
        {
            IH5Dataset dataset => [Describe(prefix + child.Name, dataset, source)],
            IH5Group inner when depth > 0 && !child.AttributeExists("MATLAB_sparse") =>
                List(inner, $"{prefix}{child.Name}/", depth - 1, source),
            _ => [Variable.Other(prefix + child.Name, "sparse matrix or group", source)],
        });

    private static Variable Describe(string name, IH5Dataset dataset, Source source)
    {
        var kind = dataset.AttributeExists("MATLAB_class") ? dataset.Attribute("MATLAB_class").Read<string>() : null;
        var isNumeric = kind is null or "double" or "single" or "logical" || kind.TrimStart('u').StartsWith("int");
        if (!isNumeric || ElementOf(dataset.Type) is not { } element || dataset.AttributeExists("MATLAB_empty"))
        {
            return Variable.Other(name, !isNumeric ? kind! : kind is null ? "not numbers" : "empty", source);
        }

        var extents = dataset.Space.Dimensions.Select(extent => (long)Math.Min(extent, long.MaxValue));
        long[] shape = IsMatlab(source) ? [.. extents.Reverse()] : [.. extents];
        return Variable.Array(name, shape, () =>
        {
            var count = Matrix.CheckShape(shape, source);
            source.CheckUnpacked(count * element.Bytes, FileLimits.Entries);
            var numbers = element.Read(new MemoryStream(dataset.Read<byte[]>()), count, source);
            return Matrix.OfShape(numbers, shape, IsMatlab(source), source);
        });
    }

    /// <summary>PureHDF neither swaps bytes nor shows their order, so that is taken from its parsed message.</summary>
    private static bool IsBigEndian(IH5DataType type)
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        static object Property(object owner, string name) => owner.GetType().GetProperty(name, Any)!.GetValue(owner)!;
        var message = type.GetType().GetFields(Any).First(field => field.FieldType.Name == "DatatypeMessage");
        return Property(Property(message.GetValue(type)!, "BitField"), "ByteOrder").ToString() == "BigEndian";
    }

    private static Element? ElementOf(IH5DataType type) => type.Class switch
    {
        H5DataTypeClass.FixedPoint =>
            new Element(type.FixedPoint.IsSigned ? 'i' : 'u', type.Size, IsBigEndian: IsBigEndian(type)),
        H5DataTypeClass.FloatingPoint => new Element('f', type.Size, IsBigEndian: IsBigEndian(type)),

        // This is how h5py stores truth values.
        H5DataTypeClass.Enumerated when type.Size == 1 => new Element('i', 1),
        H5DataTypeClass.Compound when type.Compound.Members is
            [{ Name: "real" or "r", Offset: 0 } real, { Name: "imag" or "i" } imaginary]
            && ElementOf(real.Type) is { IsComplex: false } part
            && ElementOf(imaginary.Type) == part
            && type.Size == 2 * part.Width => part with { IsComplex = true },
        _ => (Element?)null,
    } is { IsKnown: true } element ? element : null;
}
