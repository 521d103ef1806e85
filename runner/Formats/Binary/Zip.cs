using System.IO.Compression;
using System.IO.Hashing;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Binary;

/// <summary>The zip archives in which .npz files and workbooks come.</summary>
internal static class Zip
{
    public static bool Recognises(Source source) => source.Head.StartsWith("PK\u0003\u0004"u8);

    public static ZipArchive Open(Source source) => new(source.Seekable(), ZipArchiveMode.Read, leaveOpen: true);

    /// <summary>Hands an entry to a reader, and then checks its checksum, which .NET does not.</summary>
    public static T ReadChecked<T>(ZipArchiveEntry entry, Func<Stream, T> read)
    {
        var checksum = new Crc32();
        using var stream = entry.Open();
        var observed = new SliceStream(stream, entry.Length, checksum.Append);
        var result = read(observed);
        observed.CopyTo(Stream.Null);
        return checksum.GetCurrentHashAsUInt32() == entry.Crc32 ? result : throw new InvalidDataException();
    }
}
