using Sidelobe.Core;
using Sidelobe.Formats.Interpreting;
using Sidelobe.Formats.Reading;
using Sidelobe.Formats.Writing;

namespace Sidelobe.Formats;

/// <summary>A set as it was read, and what its reader skipped, assumed or rounded.</summary>
public sealed record ReadResult(SequenceData Data, IReadOnlyList<string> Notes);

/// <summary>Reads and writes sets of sequences. Every fault is a <see cref="BadInputException"/>.</summary>
public static class SequenceFile
{
    /// <summary>Reads a file, or standard input for the path <c>-</c>.</summary>
    public static ReadResult Read(string path, ReadOptions? options = null) => Read(path, options, unequal: false);

    /// <summary>Reads a stream, and leaves it open. The name is for messages, and its extension is a hint.</summary>
    public static ReadResult Read(Stream stream, string name, ReadOptions? options = null) =>
        Read(stream, name, options, unequal: false);

    /// <summary>
    /// Reads a file whose rows may differ in length. If they do, the set has them end to end in one row, with their
    /// <see cref="SequenceData.Lengths"/>, and serves only a request whose <see cref="Request.Each"/> is <c>row</c>.
    /// </summary>
    public static ReadResult ReadEachRow(string path, ReadOptions? options = null) =>
        Read(path, options, unequal: true);

    private static ReadResult Read(string path, ReadOptions? options, bool unequal)
    {
        using var stream = UserFile.Open(path);
        return Read(stream, path == "-" ? "standard input" : path, options, unequal);
    }

    private static ReadResult Read(Stream stream, string name, ReadOptions? options, bool unequal)
    {
        // Options that were set from code get the checks of those that were typed.
        options = ReadOptions.Parse(options?.ToWords() ?? []);
        try
        {
            using var source = new Source(stream, name, options) { TakesUnequalRows = unequal };
            using var step = StepWatcher.Begin(source.Progress);
            return new ReadResult(Interpreter.ToSet(Readers.Read(source), source), source.Notes);
        }
        catch (Exception error) when (error is EndOfStreamException or InvalidDataException)
        {
            throw new BadInputException($"{TerminalText.Escape(name)}: the file is cut short or damaged");
        }
        catch (IOException error)
        {
            throw new BadInputException(TerminalText.Escape($"{name}: cannot be read: {error.Message}"));
        }
    }

    /// <summary>Writes the format that the extension names. A failure leaves the path as it was.</summary>
    public static void Write(string path, SequenceData data) => Writers.For(path)(path, data);

    /// <summary>Refuses a path that <see cref="Write"/> has no format or no folder for.</summary>
    public static void CheckWritable(string path)
    {
        Writers.For(path);
        OutputFile.Check(path);
    }

    /// <summary>Writes one sequence to a line, after comment lines that say how to read them.</summary>
    public static void WriteText(Stream stream, SequenceData data) => TextWriters.Plain(stream, data, ' ');

    /// <summary>Writes the set as one line of JSON.</summary>
    public static void WriteJson(Stream stream, SequenceData data) => TextWriters.Json(stream, data);
}
