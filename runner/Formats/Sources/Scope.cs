using System.Globalization;
using System.Text.RegularExpressions;

namespace Sidelobe.Formats.Sources;

/// <summary>A variable of a source file, with its value or the reason why it has none.</summary>
/// <param name="Origin">Where it is assigned.</param>
/// <param name="IsShadowed">Whether the file assigns or changes the same name elsewhere too.</param>
internal sealed record Binding(
    string Name, Assignment Origin, Literal? Value, NotLiteralException? Fault, bool IsShadowed = false);

/// <summary>The values of a file's names. A name has one only if the file never gives it another.</summary>
internal sealed partial class Scope(Lexer lexer, List<Assignment> assignments)
{
    private readonly ILookup<string, Assignment> _byName = assignments.ToLookup(assignment => assignment.Name);
    private readonly Dictionary<Assignment, Binding?> _read = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Assignment, HashSet<char>> _bareSymbols = new(ReferenceEqualityComparer.Instance);

    /// <summary>Every variable. A name that is assigned several times gets its line, as in <c>x@12</c>.</summary>
    public IEnumerable<Binding> Bindings() => _byName.SelectMany(same => same.ToList() switch
    {
        var all when same.Key == "" => all.Select(one => Read(one, 0)! with { Name = $"@{lexer.Line(one.Offset)}" }),
        var all when ByRows(all) is { } table => [table],
        [var only] => [Read(only, 0)!],
        var all => all.Select(one =>
            Read(one, 0)! with { Name = $"{one.Name}@{lexer.Line(one.Offset)}", IsShadowed = true }),
    });

    /// <summary>An extent of a C array, or null if it is left out or defined in another file.</summary>
    public long? Extent(Token start)
    {
        try
        {
            return new LiteralParser(lexer, start, Resolve, 0).Read(isSize: true) is Scalar { Whole: > 0 } extent
                ? extent.Whole
                : null;
        }
        catch (NotLiteralException)
        {
            return null;
        }
    }

    /// <summary>The value of a name that is assigned once, if it is a number.</summary>
    public Scalar? Number(string name) => _byName[name].ToList() is [var only] ? Read(only, 0)?.Value as Scalar : null;

    public long? Whole(string name) => Number(name)?.Whole;

    private Literal? Resolve(string name, Token use, int nesting) => _byName[name].Take(2).ToList() switch
    {
        [] => null,
        [{ IsMacro: true } macro] when !StandsAsOne(macro, use) => throw new NotLiteralException(
            $"the macro {TerminalText.Quote(name)} is not one value here: write the entries out", use.Start),
        [var only] when (only.Offset < use.Start || lexer.Language == Language.C)
            && Read(only, nesting + 1) is { Value: { } value } => value,
        _ => throw new NotLiteralException(
            $"{TerminalText.Quote(name)} is computed, and code is never run: write the entries out", use.Start),
    };

    /// <summary>A macro is text, so its commas part entries, and operators beside it reach into it.</summary>
    private bool StandsAsOne(Assignment macro, Token use)
    {
        if (!_bareSymbols.TryGetValue(macro, out var symbols))
        {
            _bareSymbols[macro] = symbols = [];
            var token = macro.Lexer.After(macro.Value!.Value);
            for (; token.Kind != TokenKind.End; token = macro.Lexer.After(token))
            {
                symbols.Add(token.Depth == 0 ? token.Symbol : ' ');
            }
        }

        var before = lexer.Text(Math.Max(0, use.Start - 80), use.Start).TrimEnd();
        var isOperand = (before is [.., '-' or '*' or '/'] && before is not [.., '*', '/'])
            || lexer.After(use).Symbol is '*' or '/';
        return !symbols.Contains(',') && !(isOperand && symbols.Overlaps("+-*/"));
    }

    /// <summary>Null while the same assignment is being read, since its value then depends on itself.</summary>
    private Binding? Read(Assignment assignment, int nesting)
    {
        if (!_read.TryAdd(assignment, null))
        {
            return _read[assignment];
        }

        var binding = new Binding(assignment.Name, assignment, null, null);
        try
        {
            binding = assignment is { Value: not null, Key: null }
                ? binding with { Value = Parse(assignment, nesting) }
                : binding with { Fault = new("code changes the variable here, and is never run", assignment.Offset) };
        }
        catch (NotLiteralException fault)
        {
            binding = binding with { Fault = fault };
        }

        return _read[assignment] = binding;
    }

    private Literal Parse(Assignment assignment, int nesting) => Constants.Cast(
        new LiteralParser(assignment.Lexer, assignment.Value!.Value, Resolve, nesting).Read(),
        assignment.Type,
        lexer.Language) ?? throw new NotLiteralException("a number does not fit the declared type", assignment.Offset);

    /// <summary>A table that is assigned one row after another, perhaps into an empty one.</summary>
    private Binding? ByRows(List<Assignment> all)
    {
        var blank = all[0] is { Key: null, Value: { } start }
            ? Blank().Match(lexer.Text(start.Start, Math.Min(lexer.Length, start.Start + 80)))
            : Match.Empty;
        var rows = all[(blank.Success ? 1 : 0)..];
        if (rows.Count == 0 || rows.Exists(row => row.Key is null) || rows.DistinctBy(r => r.Key).Count() < rows.Count)
        {
            return null;
        }

        if (rows.DistinctBy(row => row.Axis == 1).Count() > 1)
        {
            return null;
        }

        if (lexer.Language == Language.Matlab || blank.Groups["size"].Success)
        {
            // In a matrix, the rows that are left out are zeros.
            var first = lexer.Language == Language.Matlab ? 1 : 0;
            rows = [.. rows.OrderBy(row => row.Key!.Length).ThenBy(row => row.Key, StringComparer.Ordinal)];
            if (rows.Index().Any(row => row.Item.Key != (row.Index + first).ToString(CultureInfo.InvariantCulture)))
            {
                return null;
            }
        }

        var sizes = blank.Groups["size"].Captures.Select(size =>
            long.TryParse(size.Value, out var number) ? number : Whole(size.Value)).ToList();
        try
        {
            var values = rows.ConvertAll(row => Parse(row, 0));
            var axis = rows[0].Axis ?? (lexer.Language == Language.Python ? 0 : null);
            var fits = sizes.Count == 0 || (axis is { } own && own < sizes.Count
                ? sizes[own] == rows.Count
                : sizes.Contains(rows.Count));
            var table = !fits || values.Exists(value => value is Scalar) ? null
                : axis == 1 ? FromColumns(values)
                : new Group(values, rows.ConvertAll(row => row.Key!));
            return table is null ? null : new Binding(all[0].Name, all[0], table, null);
        }
        catch (NotLiteralException fault)
        {
            return new Binding(all[0].Name, all[0], null, fault);
        }
    }

    private static Group? FromColumns(List<Literal> columns)
    {
        var entries = columns.ConvertAll(column => PackedWords.Words(column).ToList());
        return columns.Index().All(column => column.Item.Count == entries[column.Index].Count
            && column.Item.Count == columns[0].Count)
            ? new Group([.. entries[0].Select((_, at) => new Group([.. entries.Select(column => column[at])]))])
            : null;
    }

    [GeneratedRegex(@"^(\[\]|\{\}|dict\(\)|(np\.)?(zeros|cell)\(+ *((?<size>\w+)[, ]*)+\)+) *($|[;\n#%])")]
    private static partial Regex Blank();
}
