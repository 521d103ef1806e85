namespace Sidelobe.Formats.Reading;

/// <summary>A stream that can only be read from start to end.</summary>
internal abstract class ForwardStream : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public abstract override int Read(Span<byte> buffer);

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}

/// <summary>Bytes that were already taken from a pipe, and then the rest of it.</summary>
internal sealed class ReplayStream(ReadOnlyMemory<byte> taken, Stream rest) : ForwardStream
{
    public override int Read(Span<byte> buffer)
    {
        if (taken.IsEmpty)
        {
            return rest.Read(buffer);
        }

        var count = Math.Min(taken.Length, buffer.Length);
        taken.Span[..count].CopyTo(buffer);
        taken = taken[count..];
        return count;
    }
}

/// <summary>The next bytes of a stream, up to a count, each shown to an observer such as a checksum.</summary>
internal sealed class SliceStream(Stream inner, long count, Action<ReadOnlySpan<byte>>? observe = null) : ForwardStream
{
    public Stream Inner => inner;

    public long Left { get; private set; } = count;

    public override int Read(Span<byte> buffer)
    {
        var read = Left == 0 ? 0 : inner.Read(buffer[..(int)Math.Min(buffer.Length, Left)]);
        observe?.Invoke(buffer[..read]);
        Left -= read;
        return read;
    }
}
