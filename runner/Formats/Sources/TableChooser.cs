using System.Text.RegularExpressions;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Sources;

/// <summary>Tells which variables of a source file may be sets, and reads the one that is meant.</summary>
internal sealed partial class TableChooser(Source source, Lexer lexer, Scope scope)
{
    public Matrix Read(List<Binding> bindings, List<int> branches)
    {
        var all = bindings.SelectMany(Parts).ToList();
        var tables = all.FindAll(IsTable);
        if (source.Options.Variable is { } wanted)
        {
            all = Narrowed(all, wanted);
        }
        else if (all.TrueForAll(one => one.Origin.IsMacro ? !IsTable(one) : one is { Fault: null, IsShadowed: false })
            && AreRows(tables)
            && tables.DistinctBy(row => branches.Count(branch => branch < row.Origin.Offset)).Count() == 1)
        {
            var rows = new Group(tables.ConvertAll(AsDeclared), tables.ConvertAll(row => row.Name));
            var name = string.Join(", ", rows.Keys!);
            source.Note($"read {TerminalText.Quote(name)} as the rows of one set; --variable NAME picks one");
            var origin = tables[0].Origin with { Type = [], Extents = [], Sizes = [] };
            all = [new Binding(name, origin, rows, null), .. all.Except(tables)];
        }

        // Where a table is changed later, the user must say that its first value is the one meant.
        var contested = tables.Where(table => table.IsShadowed).Select(table => table.Origin.Name).ToHashSet();
        var variables = all
            .Where(one => one.Name == source.Options.Variable || IsListed(one) || contested.Contains(one.Origin.Name))
            .DistinctBy(one => one.IsShadowed && !IsTable(one) && one.Name != source.Options.Variable
                ? one.Origin.Name
                : (object)one)
            .Select(one => ToVariable(one, IsTable(one) || contested.Contains(one.Origin.Name)))
            .OrderByDescending(variable => variable.Entries > 1);
        return Variables.Read(variables, source);
    }

    /// <summary>A dict that is no table holds variables of its own, named as the keys of JSON are.</summary>
    private IEnumerable<Binding> Parts(Binding binding)
    {
        var prefix = binding.Name.StartsWith('@') ? "" : $"{binding.Name}/";
        if (binding.Value is not Group { Keys: { } keys, Items: var items })
        {
            return [binding];
        }

        var isAsked = source.Options.Variable is { } wanted
            && keys.Exists(key => $"{wanted}/".StartsWith($"{prefix}{key}/", StringComparison.Ordinal));
        var isMixed = items.Exists(item => item is Group { Keys: not null } || !HoldsEntries(item))
            || items.DistinctBy(item => (item.Depth, item is Scalar)).Count() > 1;
        var origin = binding.Origin with
        {
            Extents = [.. binding.Origin.Extents.Skip(1)],
            Sizes = [.. binding.Origin.Sizes.Skip(binding.Origin.Extents.Count > 0 ? 0 : 1)],
        };
        return isAsked || isMixed
            ? keys.Zip(items)
                .SelectMany(part => Parts(binding with
                {
                    Name = prefix + part.First,
                    Value = part.Second,
                    Origin = origin,
                }))
            : [binding];
    }

    /// <summary>Lets a name stand for its qualified form, and explains a name that is assigned several times.</summary>
    private List<Binding> Narrowed(List<Binding> all, string wanted)
    {
        if (all.Exists(one => one.Name == wanted))
        {
            return all;
        }

        var matches = all.FindAll(one => one.Origin.Name == wanted && one.IsShadowed) is [_, ..] same ? same
            : all.FindAll(one => LiteralParser.Unqualified(one.Name) == wanted
                || (wanted.Contains("::") && one.Name == LiteralParser.Unqualified(wanted)));
        return matches switch
        {
            [] => all,
            [var only] => all.ConvertAll(one => ReferenceEquals(one, only) ? one with { Name = wanted } : one),
            _ => throw source.Fault($"{TerminalText.Quote(wanted)} is assigned or changed in several places, and code "
                + "is never run; choose one with --variable NAME: "
                + TerminalText.List(matches, 12, one => $"{TerminalText.Quote(one.Name)} ({Kind(one)})")),
        };
    }

    /// <summary>Whether the tables are single rows that fit together, as the two halves of a pair do.</summary>
    private bool AreRows(List<Binding> tables) => tables.Count > 1
        && tables.TrueForAll(table => table.Origin.Extents.Count + table.Origin.Sizes.Count < 2)
        && tables.TrueForAll(table => table.Value is Chars
            || (table.Value is Group { Keys: null } row && (row.AreNumbers || row.Items.TrueForAll(Tabulator.IsEntry))))
        && tables.DistinctBy(table => (table.Origin.Name == "", source.TakesUnequalRows ? 0 : table.Value!.Count))
            .Count() == 1;

    private bool IsTable(Binding binding) => binding.Value is { } value
        ? HoldsEntries(Tabulator.Keyed(value)) && !IsWord(value)
            && (value.Count > 1
                || (value is Scalar { Radix: not 10 } or Group { Count: 1 } && source.Options.Packing is not null))
        : binding.Fault!.IsInTable;

    /// <summary>Whether a string is a version, or a word that happens to be spelt with hexadecimal digits.</summary>
    private bool IsWord(Literal value) => value is Chars { Text: var text }
        && (text.Contains('.') || (source.Options.Packing is null && text.All(char.IsLetter)));

    private bool HoldsEntries(Literal value) => value switch
    {
        Chars { Text: var text } => Code().IsMatch(text) || (source.Options.Base64 && Base64().IsMatch(text)),
        Group { AreNumbers: false } group => group.Items.Count(HoldsEntries) > group.Items.Count / 2,
        _ => true,
    };

    /// <summary>A header has many constants, and a message is to list only what may be a set, or declare one.</summary>
    private bool IsListed(Binding binding) => IsTable(binding)
        || (binding.Value is Scalar && Declared.Knows(binding.Name))
        || (binding.Value is null && (lexer.Language != Language.C || binding.Origin.Extents.Count > 0));

    private static string Shape(Literal value) => value switch
    {
        Group { AreNumbers: false } table when !Tabulator.IsEntry(table.Items[0]) =>
            $"{table.Length} x {Shape(table.Items[0])}",
        Group row => $"{row.Length}",
        Chars text => $"{text.Count} characters",
        _ => "scalar",
    };

    private static string Kind(Binding binding) =>
        binding.Value is { } value ? Shape(Tabulator.Keyed(value)) : "computed";

    private Variable ToVariable(Binding binding, bool isCandidate) =>
        new(binding.Name, isCandidate ? 2 : binding.Value is Scalar ? 1 : 0, Kind(binding), () =>
        {
            if (binding is not { Value: { } value, Origin: var origin })
            {
                throw source.Fault(binding.Fault!.Message, $"line {lexer.Line(binding.Fault.Offset)}");
            }

            if (value is Scalar number && Declared.Knows(binding.Name))
            {
                var numbers = new Numbers();
                numbers.Add(number.Value);
                return new Matrix(numbers, 1, 1);
            }

            return OwnHeader.Declare(new Tabulator(source).Read(AsDeclared(binding)), origin, scope, source);
        });

    private Literal AsDeclared(Binding table) =>
        lexer.Language == Language.C ? Declarations.Apply(table.Value!, table.Origin, scope, source) : table.Value!;

    /// <summary>Signs, digits of any radix, a number, or enough of base64 not to be a word.</summary>
    [GeneratedRegex(@"^(?>[-+.\s\da-fA-Fxij]+)$|^(?=[^=]*\d)(?>[\w+/]{24,})=*$")]
    private static partial Regex Code();

    [GeneratedRegex(@"^(?>[-\w+/\s]+)=*\s*$")]
    private static partial Regex Base64();
}
