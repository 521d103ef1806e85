using System.IO.Compression;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Binary;

/// <summary>NumPy's .npz files: a zip archive of .npy files.</summary>
internal static class NpzReader
{
    public static Matrix Read(Source source)
    {
        using var archive = Zip.Open(source);
        var arrays = archive.Entries.Where(entry => entry.FullName.EndsWith(".npy", StringComparison.Ordinal)).ToList();
        if (arrays.Exists(entry => entry.FullName == "format.npy") && arrays.Exists(IsSparseIndex))
        {
            throw source.Fault("this is a SciPy sparse matrix: save its toarray(), or save it as a .mat file");
        }

        return arrays.Count > 0
            ? Variables.Read(arrays.Select(entry => Describe(entry, source)), source)
            : throw source.Fault("this zip archive is neither a .npz file nor an .xlsx workbook");
    }

    private static bool IsSparseIndex(ZipArchiveEntry entry) => entry.FullName is "indptr.npy" or "row.npy";

    private static Variable Describe(ZipArchiveEntry entry, Source source)
    {
        if (entry.Length < 0 || entry.CompressedLength < 0)
        {
            throw new InvalidDataException();
        }

        using var start = entry.Open();
        var (name, header) = (entry.FullName[..^4], NpyReader.ReadHeader(start, source));
        if (header.Element is null)
        {
            return Variable.Other(name, header.Kind, source);
        }

        return Variable.Array(name, header.Shape, () =>
        {
            source.CheckUnpacked(entry.Length, FileLimits.UnpackedBytes);
            return Zip.ReadChecked(
                entry, data => NpyReader.ReadArray(data, NpyReader.ReadHeader(data, source), source));
        });
    }
}
