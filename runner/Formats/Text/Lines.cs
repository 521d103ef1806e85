using System.Runtime.CompilerServices;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Text;

/// <summary>The lines of UTF-8 text, with any kind of line end. Memory follows the longest line.</summary>
internal sealed class Lines
{
    private const int BlockBytes = 1 << 18;

    private readonly Stream _stream;
    private readonly Source _source;
    private byte[] _buffer = GC.AllocateUninitializedArray<byte>(BlockBytes);
    private int _start;
    private int _end;
    private bool _ended;

    public Lines(Stream stream, Source source)
    {
        (_stream, _source) = (stream, source);
        Fill();
    }

    /// <summary>The number of the last line read, counted from 1.</summary>
    public long Number { get; private set; }

    /// <summary>The text that is at hand but not yet read. Its last line may be cut.</summary>
    public ReadOnlySpan<byte> Ahead => _buffer.AsSpan(_start, _end - _start);

    /// <summary>The next line, which stays valid until the one after is read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(out ReadOnlySpan<byte> line)
    {
        while (true)
        {
            var ahead = Ahead;
            var length = ahead.IndexOfAny((byte)'\n', (byte)'\r');

            // A carriage return at the end of the buffer may be half of a line end.
            if (_ended || (length >= 0 && length + 1 < ahead.Length))
            {
                line = length < 0 ? ahead : ahead[..length];
                _start += length < 0 ? ahead.Length : length + (ahead[length..] is [13, 10, ..] ? 2 : 1);
                Number++;
                return !ahead.IsEmpty;
            }

            Fill();
        }
    }

    private void Fill()
    {
        var kept = Ahead;
        if (kept.Length == _buffer.Length)
        {
            // Pages that are never written cost no memory, so a large step wastes less than many small ones.
            _buffer = kept.Length < FileLimits.LineBytes
                ? GC.AllocateUninitializedArray<byte>(8 * kept.Length)
                : throw _source.Fault($"a line has at most {FileLimits.LineBytes} bytes", $"line {Number + 1}");
        }

        kept.CopyTo(_buffer);
        (_start, _end) = (0, kept.Length);
        var wanted = Math.Min(_buffer.Length - _end, Math.Max(BlockBytes, _end / 4));
        var read = _stream.ReadAtLeast(_buffer.AsSpan(_end, wanted), wanted, throwOnEndOfStream: false);
        (_end, _ended) = (_end + read, read < wanted);
    }
}
