using Sidelobe.Formats.Reading;
using Sidelobe.Formats.Text;

namespace Sidelobe.Formats.Grids;

/// <summary>
/// A code in base64 on each line, perhaps after a label. In other text, its <c>//</c> would start a comment and its
/// <c>=</c> would end a name.
/// </summary>
internal static class Base64Reader
{
    public static bool Recognises(Source source) => source.Options.Base64 && TextEncoding.IsText(source);

    public static Matrix Read(Source source) => Read(source, TextEncoding.Open(source));

    public static Matrix Read(Source source, Stream text)
    {
        var declared = new Declared();
        var rows = Fields.Lines(source, text, declared).Skip(source.Options.Header == true ? 1 : 0).Select(line =>
        {
            var words = line.Text.Split(" #")[0].Split([.. " \t,;:|\"'"], StringSplitOptions.RemoveEmptyEntries);
            var label = words.SkipLast(1).Where(word => word != "=").ToList();
            return label.Exists(word => word.Length >= words[^1].Length && word.Length > 3)
                ? throw source.Fault("expected one code, perhaps after a short label; --header skips a first line, and "
                    + "--variable NAME picks a column", $"line {line.Line}")
                : GridRow.Of(line.Line, words.TakeLast(1), label.Count > 0 ? string.Join(' ', label) : null);
        });
        return Grid.ReadBody(rows, [], source, "line").Declaring(declared);
    }
}
