using System.Numerics;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Binary;

/// <summary>
/// A binary array that is left in its file, and read again whenever its numbers are wanted. That costs less than
/// the memory to hold them would.
/// </summary>
internal sealed class StoredArray
{
    private readonly Stream _file;
    private readonly long _offset;
    private readonly int _entryBytes;
    private readonly Block _block;
    private readonly (long, DateTime) _stamp;
    private long _decoded = -1;

    private StoredArray(Stream file, int entryBytes, Block block)
    {
        (_file, _offset, _entryBytes, _block) = (file, file.Position, entryBytes, block);
        _stamp = Stamp();
    }

    /// <summary>The array that starts where the stream stands, or null if the stream cannot be read twice.</summary>
    public static StoredArray? At(Stream stream, int entryBytes, Block block) => stream switch
    {
        SliceStream slice => At(slice.Inner, entryBytes, block),
        FileStream { CanSeek: true } or MemoryStream => new StoredArray(stream, entryBytes, block),
        _ => null,
    };

    public IStoredReals Part(int part, long count) => new StoredPart(this, part, count);

    private (long, DateTime) Stamp() =>
        (_file.Length, _file is FileStream file ? File.GetLastWriteTimeUtc(file.SafeFileHandle) : default);

    private void Load<T>(int part, long count, long start, Span<T> target)
        where T : unmanaged, INumber<T>
    {
        var entries = _block.Bytes.Length / _entryBytes;
        while (!target.IsEmpty)
        {
            var (first, within) = (start - (start % entries), (int)(start % entries));
            if (first != _decoded)
            {
                Fetch(first, (int)Math.Min(entries, count - first) * _entryBytes);
            }

            var taken = Math.Min(target.Length, entries - within);
            _block.Load(part, within, target[..taken]);
            target = target[taken..];
            start += taken;
        }
    }

    private void Fetch(long first, int bytes)
    {
        var position = _file.Position;
        _file.Position = _offset + (first * _entryBytes);
        _file.ReadExactly(_block.Bytes, 0, bytes);
        _file.Position = position;

        // What the first reading found out would not be true of other numbers.
        if (Stamp() != _stamp)
        {
            throw new IOException("it changed while it was being read");
        }

        _block.Decode(bytes);
        _decoded = first;
    }

    private sealed class StoredPart(StoredArray array, int part, long count) : IStoredReals
    {
        public long Count => count;

        public void Load<T>(long start, Span<T> target)
            where T : unmanaged, INumber<T> => array.Load(part, count, start, target);
    }
}
