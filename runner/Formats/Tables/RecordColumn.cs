using System.Text.RegularExpressions;
using Sidelobe.Core;
using Sidelobe.Formats.Tables;

namespace Sidelobe.Formats;

/// <summary>
/// One column of a table of records: a field, a parameter or a figure by its name, or a formula such as
/// <c>peak/sqrt(length)</c>, which <c>rho=</c> before it names.
/// </summary>
public sealed partial class RecordColumn
{
    private readonly Func<Record, object?> _cell;

    private RecordColumn(string heading, string? name, Func<Record, object?> cell) =>
        (Heading, Name, _cell) = (heading, name, cell);

    public string Heading { get; }

    /// <summary>The field, parameter or figure that the column shows; null for a formula.</summary>
    public string? Name { get; }

    /// <summary>The columns without which some of these records would mislead: <c>old</c> and <c>remarks</c>.</summary>
    public static IEnumerable<string> Caveats(IReadOnlyList<Record> records)
    {
        if (records.Any(record => record.IsOld))
        {
            yield return "old";
        }

        if (records.Any(record => RecordText.Remarks(record).Length > 0))
        {
            yield return "remarks";
        }
    }

    /// <summary>Splits a list of columns at the commas that are outside brackets.</summary>
    public static string[] Split(string list)
    {
        var (columns, start, depth) = (new List<string>(), 0, 0);
        for (var at = 0; at < list.Length; at++)
        {
            depth += list[at] switch { '(' => 1, ')' => -1, _ => 0 };
            if (list[at] == ',' && depth <= 0)
            {
                columns.Add(list[start..at].Trim());
                start = at + 1;
            }
        }

        return [.. columns, list[start..].Trim()];
    }

    /// <summary>Reads columns. A formula can use the names that earlier formulas were given.</summary>
    /// <param name="columns">The text of each.</param>
    /// <param name="records">The first records, whose names tell a hyphen from a minus.</param>
    /// <param name="isAll">Whether no more records follow, so that a name which none has is bad input.</param>
    public static RecordColumn[] Parse(IEnumerable<string> columns, IReadOnlyList<Record> records, bool isAll = false)
    {
        var named = new Dictionary<string, RecordColumn>();
        var used = new List<string>();
        RecordColumn[] parsed = [.. columns.Select(Read)];
        RecordFields.Check(isAll ? used : [], records);
        return parsed;

        RecordColumn Read(string text)
        {
            var label = Label().Match(text);
            var (heading, body) = (label.Success ? label.Groups[1].Value : text, text[label.Length..]);
            var formula = text.Length > 0
                ? RecordFormula.Parse("--columns", text, label.Length, IsKnown)
                : throw new BadInputException("--columns must be names with commas between them, got an empty name");
            if (formula.End < text.Length)
            {
                throw new BadInputException(TerminalText.Escape(
                    $"--columns '{text}', column {formula.End + 1}: expected one of + - * / % ^, a comma or the end"));
            }

            var cells = formula.Names.Select(Operand).ToArray();
            if (formula.Names is [var name] && name == body.Trim())
            {
                return Keep(new(heading, named.ContainsKey(name) ? null : name, cells[0]));
            }

            var wrong = formula.Names.Where((_, at) => records.Any(record => cells[at](record) is string));
            return wrong.FirstOrDefault() is { } word
                ? throw new BadInputException(TerminalText.Escape($"--columns '{text}': '{word}' is not a number"))
                : Keep(new(heading, null, record => Value(formula, Array.ConvertAll(cells, cell => cell(record)))));

            RecordColumn Keep(RecordColumn column) => label.Success ? named[heading] = column : column;
        }

        bool IsKnown(string name) => named.ContainsKey(name) || RecordFields.Exists(name, records);

        Func<Record, object?> Operand(string name)
        {
            if (named.TryGetValue(name, out var earlier))
            {
                return Remembering(earlier._cell);
            }

            used.Add(name);
            return record => RecordFields.Cell(record, name);
        }
    }

    /// <summary>Text, a number, a flag, a list of integers, or null where the record has no value.</summary>
    public object? Cell(Record record) => _cell(record);

    /// <summary>The cell as a table for people shows it.</summary>
    public string Text(Record record) => TableStyle.Rounded(Cell(record));

    /// <summary>Otherwise a chain of columns that each use the last one twice would take exponential time.</summary>
    private static Func<Record, object?> Remembering(Func<Record, object?> cell)
    {
        (Record? Record, object? Value) last = default;
        return record => (last = last.Record == record ? last : (record, cell(record))).Value;
    }

    private static double? Value(RecordFormula formula, object?[] cells) =>
        formula.Evaluate(Array.ConvertAll(cells, Number)) is var value && double.IsNaN(value) ? null : value;

    private static double Number(object? cell) => cell switch
    {
        int whole => whole,
        long whole => whole,
        double real => real,
        bool flag => flag ? 1 : 0,
        _ => double.NaN,
    };

    [GeneratedRegex(@"^([^=()]*[^=()\s<>!])\s*=")]
    private static partial Regex Label();
}
