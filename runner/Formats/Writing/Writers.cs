using Sidelobe.Core;
using Sidelobe.Formats.Binary;

namespace Sidelobe.Formats.Writing;

/// <summary>The formats that can be written, by extension.</summary>
internal static class Writers
{
    private static readonly (string Extension, Action<string, SequenceData> Write)[] All =
    [
        (".txt", OneFile((stream, data) => TextWriters.Plain(stream, data, ' '))),
        (".csv", OneFile((stream, data) => TextWriters.Plain(stream, data, ','))),
        (".tsv", OneFile((stream, data) => TextWriters.Plain(stream, data, '\t'))),
        (".json", OneFile(TextWriters.Json)),
        (".npy", OneFile(NpyWriter.Write)),
        (".mat", OneFile(MatWriter.Write)),
        (SigMfReader.Meta, SigMfWriter.WritePair),
        (SigMfReader.Data, SigMfWriter.WritePair),
        (SigMfReader.Archive, SigMfWriter.WriteArchive),
        (".h", HeaderWriter.Write),
    ];

    public static Action<string, SequenceData> For(string path) =>
        Array.Find(All, format => path.EndsWith(format.Extension, StringComparison.OrdinalIgnoreCase)).Write
        ?? throw new BadInputException($"{TerminalText.Escape(path)}: the extension chooses the format, and must be "
            + $"one of {string.Join(", ", All.Select(format => format.Extension))}");

    private static Action<string, SequenceData> OneFile(Action<Stream, SequenceData> write) =>
        (path, data) => OutputFile.Write(path, stream => write(stream, data));
}
