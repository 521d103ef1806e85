using Sidelobe.Core;

namespace Sidelobe.Formats.Reading;

/// <summary>One file while it is read: its bytes, the options, and the notes and faults that name it.</summary>
internal sealed class Source : IDisposable
{
    private const int HeadBytes = 4096;

    private readonly List<string> _notes = [];
    private readonly byte[] _head;
    private readonly long _length;
    private FileStream? _spool;
    private FileStream? _sibling;
    private long _watched;
    private bool _hasRewound;

    public Source(Stream stream, string name, ReadOptions options)
    {
        (Name, Options) = (name, options);
        var rewinds = stream.CanSeek && stream.Position == 0 && stream.Length > 0;
        var head = new byte[HeadBytes];
        _head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        if (rewinds)
        {
            (stream.Position, _length) = (0, stream.Length);
        }

        Stream = rewinds ? stream : new ReplayStream(_head, stream);
    }

    public string Name { get; }

    public ReadOptions Options { get; }

    /// <summary>Whether each row is judged alone, so that rows may differ in length.</summary>
    public bool TakesUnequalRows { get; init; }

    /// <summary>The content from its first byte.</summary>
    public Stream Stream { get; }

    /// <summary>The first few thousand bytes, by which the format is recognised.</summary>
    public ReadOnlySpan<byte> Head => _head;

    /// <summary>The variable or sheet being read, as messages name it.</summary>
    public string? Part { get; set; }

    public IReadOnlyList<string> Notes => _notes;

    /// <summary>Opens the second file of a pair, for as long as this one is read.</summary>
    public FileStream OpenSibling(string path) => _sibling ??= UserFile.OpenOnDisk(path);

    /// <summary>How far the reading has come, for another thread. A reader may go through a file twice.</summary>
    public string Progress()
    {
        if (Stream is not FileStream file)
        {
            return $"reading {Name}";
        }

        try
        {
            // The reader moves meanwhile, so the position is right only to within its buffer.
            var position = file.Position;
            (_hasRewound, _watched) = (_hasRewound || position < _watched - (1 << 20), position);
        }
        catch (ObjectDisposedException)
        {
            // A library has closed the file, so the last position stands.
        }

        return StepWatcher.Describe($"reading {Name}{(_hasRewound ? " again" : "")}", _watched, _length);
    }

    public bool HasExtension(string extension) => Name.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    /// <summary>The content, for a reader that jumps about in it. A pipe goes to a temporary file first.</summary>
    public Stream Seekable()
    {
        if (Stream.CanSeek)
        {
            return Stream;
        }

        if (_spool is null)
        {
            _spool = File.Create(Path.GetTempFileName(), 4096, FileOptions.DeleteOnClose);
            var buffer = new byte[1 << 16];
            for (int count; (count = Stream.Read(buffer)) > 0;)
            {
                _spool.Write(buffer, 0, count);
                CheckUnpacked(_spool.Position, FileLimits.UnpackedBytes);
            }
        }

        _spool.Position = 0;
        return _spool;
    }

    public void CheckUnpacked(double bytes, long limit)
    {
        if (bytes > limit)
        {
            throw Fault($"it unpacks to {bytes:F0} bytes or more, and the limit is {limit}");
        }
    }

    /// <summary>Says once what was skipped, assumed or rounded.</summary>
    public void Note(string note)
    {
        var text = TerminalText.Escape($"{Name}: {note}");
        if (!_notes.Contains(text))
        {
            _notes.Add(text);
        }
    }

    public BadInputException Fault(string message, string? place = null) =>
        new(TerminalText.Escape($"{string.Join(", ", new[] { Name, Part, place }.OfType<string>())}: {message}"));

    public void Dispose()
    {
        _spool?.Dispose();
        _sibling?.Dispose();
    }
}
