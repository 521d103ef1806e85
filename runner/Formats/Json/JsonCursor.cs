using System.Runtime.CompilerServices;
using System.Text.Json;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Json;

/// <summary>
/// The tokens of a JSON stream, read through a small buffer. Comments and trailing commas may appear.
/// </summary>
internal ref struct JsonCursor
{
    /// <summary>Far less than the buffer, which grows if blanks fill it.</summary>
    private const int RunBytes = 4096;

    private readonly Stream _stream;
    private readonly Source _source;
    private byte[] _buffer = new byte[1 << 16];
    private int _end;

    public JsonCursor(Stream stream, Source source)
    {
        (_stream, _source) = (stream, source);
        _end = stream.ReadAtLeast(_buffer, _buffer.Length, throwOnEndOfStream: false);

        // A code fence from a chat or a README is blanked, so that lines keep their numbers.
        var start = _buffer.AsSpan(0, _end).TrimStart(" \t\r\n"u8);
        if (start.StartsWith("```"u8))
        {
            start[..Math.Max(0, start.IndexOfAny((byte)'\r', (byte)'\n'))].Fill((byte)' ');
        }

        var options = new JsonReaderOptions
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = FileLimits.Nesting,
        };
        Reader = new Utf8JsonReader(_buffer.AsSpan(0, _end), _end < _buffer.Length, new JsonReaderState(options));
    }

    public Utf8JsonReader Reader;

    public JsonTokenType Next() => TryNext() ? Reader.TokenType : throw new EndOfStreamException();

    /// <summary>
    /// After a number in an array, adds the plain integers that follow it on the line, which is several times faster
    /// than taking them as tokens, and counts them. They are blanked, so that the reader keeps its place and columns.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly int TakeIntegers(Numbers numbers)
    {
        var start = (int)Reader.BytesConsumed;
        var run = _buffer.AsSpan(start, Math.Min(RunBytes, _end - start));
        var (taken, count) = (0, 0);
        while (taken + 2 < run.Length && run[taken] == ',')
        {
            var at = taken + (run[taken + 1] == ' ' ? 2 : 1);
            if (!Numeral.TryInteger(run, ref at, (byte)',', (byte)']', out var value) || at == run.Length)
            {
                break;
            }

            numbers.Add(value);
            (taken, count) = (at, count + 1);
        }

        run[..taken].Fill((byte)' ');
        return count;
    }

    /// <summary>Checks that nothing but a code fence follows the value.</summary>
    public void End()
    {
        if (!Reader.IsFinalBlock
            || !_buffer.AsSpan((int)Reader.BytesConsumed.._end).Trim(" \t\r\n"u8).SequenceEqual("```"u8))
        {
            TryNext();
        }
    }

    private bool TryNext()
    {
        while (!Reader.Read())
        {
            if (Reader.IsFinalBlock)
            {
                return false;
            }

            var kept = _buffer.AsSpan((int)Reader.BytesConsumed.._end);
            if (kept.Length == _buffer.Length)
            {
                _buffer = kept.Length < FileLimits.LineBytes
                    ? new byte[2 * kept.Length]
                    : throw _source.Fault($"a JSON value has at most {FileLimits.LineBytes} bytes");
            }

            kept.CopyTo(_buffer);
            var room = _buffer.AsSpan(kept.Length);
            _end = kept.Length + _stream.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
            Reader = new Utf8JsonReader(_buffer.AsSpan(0, _end), _end < _buffer.Length, Reader.CurrentState);
        }

        return true;
    }
}
