using Sidelobe.Formats.Binary;
using Sidelobe.Formats.Grids;
using Sidelobe.Formats.Json;
using Sidelobe.Formats.Sources;
using Sidelobe.Formats.Text;

namespace Sidelobe.Formats.Reading;

/// <summary>The formats that can be read. The first that recognises a file reads it.</summary>
internal static class Readers
{
    private static readonly Reader[] All =
    [
        new("raw binary", RawReader.Recognises, RawReader.Read),
        new("SigMF", SigMfReader.Recognises, SigMfReader.Read),
        new("a .npy file", NpyReader.Recognises, NpyReader.Read),
        new("a workbook", WorkbookReader.Recognises, WorkbookReader.Read, HasParts: true, HasText: true),
        new("a .npz file", Zip.Recognises, NpzReader.Read, HasParts: true),
        new("an HDF5 file", Hdf5Reader.Recognises, Hdf5Reader.Read, HasParts: true),
        new("a .mat file", MatReader.Recognises, MatReader.Read, HasParts: true),
        new("an Octave file", OctaveReader.Recognises, OctaveReader.Read, HasParts: true),
        new("a source file", SourceReader.Recognises, SourceReader.Read, HasParts: true, HasText: true),
        new("JSON", JsonReader.Recognises, JsonReader.Read, HasParts: true),
        new("a print", PrintReader.Recognises, PrintReader.Read, HasParts: true, HasText: true),
        new("a column", ColumnReader.Recognises, ColumnReader.Read, HasParts: true, HasText: true),
        new("base64", Base64Reader.Recognises, Base64Reader.Read, HasText: true),
        new("plain text", TextEncoding.IsText, PlainReader.Read, HasText: true),
    ];

    public static Matrix Read(Source source)
    {
        if (source.Head.IsEmpty)
        {
            throw source.Fault("the file is empty");
        }

        var reader = Array.Find(All, reader => reader.Recognises(source)) ?? throw source.Fault(
            source.Head.StartsWith<byte>([0x1f, 0x8b])
                ? "the file is compressed with gzip: unpack it first"
                : "this is neither text nor a known format; for raw binary, give --raw TYPE and --length L");
        var unused = source.Options switch
        {
            { Variable: not null } when !reader.HasParts => "--variable",
            { Packing: { } packing } when !reader.HasText => packing,
            { Digits: true } when !reader.HasText => "--digits",
            { Join: true, Raw: not RawBits.Type } when !reader.HasText => "--join",
            { Header: true } when !reader.HasText => "--header",
            { Labels: true } when !reader.HasText => "--labels",
            { Sparse: true } when reader.Read != JsonReader.Read => "--sparse",
            _ => null,
        };
        return unused is null ? reader.Read(source) : throw source.Fault($"{unused} does not apply to {reader.Name}");
    }

    private sealed record Reader(
        string Name,
        Func<Source, bool> Recognises,
        Func<Source, Matrix> Read,
        bool HasParts = false,
        bool HasText = false);
}
