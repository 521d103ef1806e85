using PureHDF;
using PureHDF.VOL.Native;
using Sidelobe.Core;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Binary;

/// <summary>HDF5 files: plain ones, MATLAB's <c>save -v7.3</c> and Octave's <c>save -hdf5</c>.</summary>
internal sealed class Hdf5Reader(NativeFile file, Source source)
{
    private const int Depth = 4;

    private static ReadOnlySpan<byte> Magic => [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10];

    public static bool Recognises(Source source) => source.Head.StartsWith(Magic) || IsMatlab(source);

    public static Matrix Read(Source source)
    {
        try
        {
            using var file = H5File.Open(source.Seekable(), leaveOpen: true);
            return Variables.Read(new Hdf5Reader(file, source).Members(file, "", Depth), source);
        }
        catch (Exception error) when (error is not BadInputException)
        {
            // The library has no exception of its own for a damaged file.
            throw source.Fault($"the HDF5 file is damaged, or uses a feature that is not read ({error.Message})");
        }
    }

    private static bool IsMatlab(Source source) => source.Head.StartsWith("MATLAB 7.3 MAT-file"u8);

    private IEnumerable<Variable> Members(IH5Group group, string prefix, int depth) => group.Children()
        .Where(child => !child.Name.StartsWith('#'))
        .SelectMany(child => Describe(prefix + child.Name, child, depth));

    private IEnumerable<Variable> Describe(string name, IH5Object item, int depth) => item switch
    {
        IH5Group group when item.AttributeExists("OCTAVE_NEW_FORMAT") => Octave(name, group, depth),
        IH5Group group when item.AttributeExists("MATLAB_sparse") => [MatlabSparse(name, group)],
        IH5Group group when depth > 0 => Members(group, name + (IsMatlab(source) ? "." : "/"), depth - 1),
        IH5Dataset dataset => [Dataset(name, dataset, depth)],
        _ => [Variable.Other(name, "group or link", source)],
    };

    /// <summary>An element of a cell array, which is one variable even if it is a structure.</summary>
    private Variable Element(string name, IH5Object item, int depth) =>
        depth > 0 && Describe(name, item, depth - 1).Take(2).ToList() is [var only] && only.Name == name
            ? only
            : Variable.Other(name, "structure", source);

    private Variable Dataset(string name, IH5Dataset dataset, int depth)
    {
        var kind = dataset.AttributeExists("MATLAB_class") ? dataset.Attribute("MATLAB_class").Read<string>() : null;
        if (dataset.AttributeExists("MATLAB_empty"))
        {
            return Variable.Other(name, "empty", source);
        }

        // A cell array refers to its elements, and so does a field of an array of structures.
        var count = Matrix.CountOf(Hdf5Array.Shape(dataset));
        if (IsMatlab(source) && dataset.Type.Class == H5DataTypeClass.Reference && count <= FileLimits.Variables)
        {
            var elements = new Lazy<NativeObjectReference1[]>(() => dataset.Read<NativeObjectReference1[]>());
            return CellArray.Of(
                name, (int)count, (at, own) => Element(own, file.Get(elements.Value[at]), depth), source);
        }

        return kind is null or "double" or "single" or "logical" || kind.TrimStart('u').StartsWith("int")
            ? Hdf5Array.Describe(name, dataset, IsMatlab(source), source)
            : Variable.Other(name, kind, source);
    }

    private Variable MatlabSparse(string name, IH5Group group)
    {
        var rows = (long)group.Attribute("MATLAB_sparse").Read<ulong>();
        var columns = Hdf5Array.Shape(group.Dataset("jc"))[0] - 1;
        return Sparse(name, group, [rows, columns], "ir", "jc");
    }

    private Variable Sparse(string name, IH5Group group, long[] shape, string rows, string starts)
    {
        Numbers Part(string part) => group.LinkExists(part) && !Hdf5Array.Shape(group.Dataset(part)).Contains(0)
            ? Hdf5Array.Read(group.Dataset(part), source)
            : new Numbers();

        Matrix Expand() => SparseArray.Expand(Part(rows).Real, Part(starts).Real, Part("data"), shape, source);
        return Variable.Array(name, shape, Expand) with { IsInner = true };
    }

    /// <summary>Octave makes each variable a group of a <c>type</c> and a <c>value</c>.</summary>
    private IEnumerable<Variable> Octave(string name, IH5Group group, int depth)
    {
        var type = group.AttributeExists("OCTAVE_EMPTY_MATRIX") ? "empty" : group.Dataset("type").Read<string>();
        return group.Get("value") switch
        {
            IH5Dataset value when type is "bool" || type.EndsWith("matrix") || type.EndsWith("scalar") =>
                [Hdf5Array.Describe(name, value, isReversed: true, source)],
            IH5Group value when type.StartsWith("sparse") => [Sparse(
                name, value, [Whole(value, "nr"), Whole(value, "nc")], "ridx", "cidx")],
            IH5Group value when type is "struct" or "scalar struct" && depth > 0 =>
                Members(value, $"{name}.", depth - 1),
            IH5Group value when type is "cell" => [OctaveCell(name, value, depth)],
            _ => [Variable.Other(name, type, source)],
        };
    }

    private long Whole(IH5Group group, string name) => (long)Hdf5Array.Read(group.Dataset(name), source).Real.At(0);

    private Variable OctaveCell(string name, IH5Group value, int depth)
    {
        var elements = value.Children().Where(child => child.Name.StartsWith('_')).Take(FileLimits.Variables + 1)
            .OrderBy(child => int.Parse(child.Name[1..]))
            .ToList();
        return CellArray.Of(name, elements.Count, (at, own) => Element(own, elements[at], depth), source);
    }
}
