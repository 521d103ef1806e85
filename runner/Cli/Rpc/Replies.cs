using System.Buffers;
using System.Text.Json;

namespace Sidelobe.Cli.Rpc;

/// <summary>Writes whole messages, one at a time, for any number of calls.</summary>
internal sealed class Replies(Stream output)
{
    private readonly Lock gate = new();

    /// <summary>Sends one object with the fields that <paramref name="write"/> adds, and then any bytes.</summary>
    public void Send(long id, Action<Utf8JsonWriter> write, ReadOnlySpan<byte> bytes = default)
    {
        var line = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(line))
        {
            json.WriteStartObject();
            json.WriteNumber("id", id);
            write(json);
            json.WriteEndObject();
        }

        line.Write("\n"u8);
        lock (gate)
        {
            output.Write(line.WrittenSpan);
            output.Write(bytes);
            output.Flush();
        }
    }

    /// <summary>Sends bytes under a name, after a line that gives their number.</summary>
    public void SendFile(long id, string name, ReadOnlySpan<byte> bytes)
    {
        var count = bytes.Length;
        Send(id, Describe, bytes);

        void Describe(Utf8JsonWriter json)
        {
            json.WriteString("file", name);
            json.WriteNumber("bytes", count);
        }
    }
}
