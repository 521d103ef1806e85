using Sidelobe.Cli.Shell;
using Sidelobe.Formats;

namespace Sidelobe.Cli.Reports;

/// <summary>Counts, times and paragraphs as people read them, the same in every locale.</summary>
internal static class Prose
{
    private const int WidestLine = 100;

    public static string Count(long count) => RecordText.Count(count);

    public static string Count(long count, string noun) => RecordText.Count(count, noun);

    public static string Duration(double seconds) => RecordText.Duration(seconds);

    public static string Bytes(double bytes) => bytes switch
    {
        < 1 << 20 => $"{Math.Ceiling(bytes / (1 << 10)):0} KiB",
        < 1 << 30 => $"{bytes / (1 << 20):0} MiB",
        _ => $"{bytes / (1 << 30):0.0} GiB",
    };

    /// <summary>Writes a label and then its text, wrapped and indented to the column where the text starts.</summary>
    public static void Write(Terminal terminal, string label, string text, int column = 0)
    {
        var width = terminal.IsOutputInteractive ? Math.Min(WidestLine, terminal.Width()) : WidestLine;
        var line = label.PadRight(column);
        var margin = new string(' ', column > 0 ? column : label.Length);
        foreach (var paragraph in text.Split('\n'))
        {
            var started = false;
            foreach (var word in paragraph.Split(' '))
            {
                if (line.Length > margin.Length && line.Length + word.Length >= width)
                {
                    terminal.WriteLine(line.TrimEnd());
                    (line, started) = (margin, false);
                }

                line += started ? $" {word}" : word;
                started = true;
            }

            terminal.WriteLine(line.TrimEnd());
            line = margin;
        }
    }

    /// <summary>Writes labelled lines with their texts in one column, leaving out those without a text.</summary>
    public static void WriteFields(Terminal terminal, params IEnumerable<(string Label, string? Text)> fields)
    {
        var shown = fields.Where(field => !string.IsNullOrEmpty(field.Text)).ToList();
        var column = shown.Select(field => field.Label.Length + 4).DefaultIfEmpty().Max();
        shown.ForEach(field => Write(terminal, $"  {field.Label}", field.Text!, Math.Max(column, 12)));
    }
}
