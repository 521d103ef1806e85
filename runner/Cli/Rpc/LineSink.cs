namespace Sidelobe.Cli.Rpc;

/// <summary>Stands in for a command's standard output or error, and hands on each line as it ends.</summary>
internal sealed class LineSink(Action<byte[]> take) : MemoryStream
{
    public override void Write(byte[] buffer, int offset, int count)
    {
        for (int length; (length = buffer.AsSpan(offset, count).IndexOf((byte)'\n')) >= 0;)
        {
            base.Write(buffer, offset, length);
            take(ToArray());
            SetLength(0);
            (offset, count) = (offset + length + 1, count - length - 1);
        }

        base.Write(buffer, offset, count);
    }
}
