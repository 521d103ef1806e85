using System.Runtime.CompilerServices;
using System.Text;
using Sidelobe.Formats.Reading;
using Sidelobe.Formats.Text;

namespace Sidelobe.Formats.Sources;

/// <summary>Lays a literal out as a table of numbers. A string is a row, and keys are labels.</summary>
internal sealed class Tabulator(Source source)
{
    private readonly Numbers _numbers = new();
    private readonly List<long> _lengths = [];
    private readonly ReadOptions _options = source.Options;
    private bool _holdsBits;
    private bool _holdsStrings;
    private long _truths;

    /// <summary>The text of a key, or null if the value cannot be one.</summary>
    public static string? Label(Literal key) => key switch
    {
        Chars text => text.Text,
        Scalar { Whole: { } whole } => $"{whole}",
        Group { Depth: 1, Items: var parts } when parts.TrueForAll(part => Label(part) is not null) =>
            string.Join(", ", parts.Select(Label)),
        _ => null,
    };

    public static Scalar? Pair(Scalar real, Scalar imaginary) =>
        real.Value.IsComplex || imaginary.Value.IsComplex || real.IsHuge || imaginary.IsHuge
            ? null
            : Scalar.Complex(real.Value.Real, imaginary.Value.Real);

    /// <summary>Whether the value is a number, a string of signs or a number in quotes: one entry.</summary>
    public static bool IsEntry(Literal value) => value is Scalar
        || (value is Chars { Text: var text } && (text.Length == 1 || Quoted(text) is not null));

    /// <summary>Takes rows such as <c>{7, "F9A8"}</c> and <c>['a', 1, -1]</c> as a key and its value.</summary>
    public static Literal Keyed(Literal table)
    {
        if (table is not Group { Keys: null, AreNumbers: false } group)
        {
            return table;
        }

        var rows = group.Items.ConvertAll(item => (item is Group { AreNumbers: false } g ? g.Items : null) switch
        {
            [Scalar or Chars, Group row] pair => (Label(pair[0]), row),
            [Scalar key, Chars { Count: > 1 } row] => (Label(key), row),
            [Chars { Text: [var first, ..] name }, Scalar, ..] row when char.IsLetter(first) =>
                (name, new Group(row[1..])),
            _ => ((string?)null, item),
        });
        return rows.TrueForAll(row => row.Item1 is not null)
            ? new Group(rows.ConvertAll(row => row.Item2), rows.ConvertAll(row => row.Item1!))
            : table;
    }

    public Matrix Read(Literal table)
    {
        table = Keyed(table);
        if (_options.Packing is not null && PackedWords.Words(table).Any())
        {
            (table, _holdsBits) = (PackedWords.ToBits(table, source), true);
        }

        var (rows, keys) = IsRow(table) ? ([table], null) : (((Group)table).Items, ((Group)table).Keys);
        var (pages, labels) = (1, keys);
        if (!rows.TrueForAll(IsRow))
        {
            (pages, labels, rows) = (rows.Count, null, RowsOfPages(rows));
        }
        else if (rows.Count > 1 && rows.Exists(row => row is Scalar) && _options is { Digits: false })
        {
            throw source.Fault("numbers and lists are mixed at one level");
        }

        if (_options.Header == true && rows.Count > 1 && pages == 1)
        {
            (rows, labels) = (rows[1..], labels?[1..]);
        }

        if (_options.Labels == true && keys is null && rows.TrueForAll(row => row is Group { Items.Count: > 1 }))
        {
            labels = rows.ConvertAll(row => Label(((Group)row).Items[0]) ?? "");
            rows = rows.ConvertAll(Literal (row) => new Group(((Group)row).Items[1..]));
        }

        rows.ForEach(Add);
        var matrix = _options.Join ? Matrix.OfShape(_numbers, [_numbers.Count], false, source) : Shaped(pages, labels);
        matrix.Declared.By ??= _holdsStrings || (keys is not null && matrix.Columns > 1) ? Orientation.Rows : null;
        Truths.Declare(matrix, _truths, source);
        return PackedBits.Finish(matrix, source);
    }

    /// <summary>A number in quotes, which a run of digits is not.</summary>
    private static Numeral? Quoted(string text) =>
        text.Length < 80 && text.AsSpan().ContainsAny("-+.") && text.AsSpan().ContainsAnyExcept("-+0")
        && Numeral.TryParse(Encoding.UTF8.GetBytes(text), (byte)'.', out var number) ? number : null;

    private bool IsRow(Literal value) => value is not Group group
        || (group.AreNumbers && !_options.Digits)
        || group.Items.TrueForAll(item => item switch
        {
            Chars text when _options.Packing is not null => !_holdsBits && group.Keys is null && text.Count <= 2,
            Scalar number when _options.Digits => number is { Digits: null, Whole: < 10 },
            _ => IsEntry(item),
        });

    private List<Literal> RowsOfPages(List<Literal> pages)
    {
        if (pages.Exists(IsRow) || pages.Exists(page => !((Group)page).Items.TrueForAll(IsRow)))
        {
            throw source.Fault(pages.Exists(IsRow)
                ? "rows and tables are mixed at one level"
                : "the lists nest more than three deep");
        }

        var sizes = pages.Select(page => ((Group)page).Items.Count).Distinct().ToList();
        return sizes.Count == 1
            ? [.. pages.SelectMany(page => ((Group)page).Items)]
            : throw source.Fault($"its tables differ in size: one has {sizes[0]} rows, and another {sizes[1]}");
    }

    private Matrix Shaped(int pages, List<string>? labels)
    {
        var (rows, columns) = (_lengths.Count, _lengths[0]);
        if (_lengths.FindIndex(length => length != columns || length == 0) is >= 0 and var other)
        {
            var name = labels is null ? $"row {other + 1}" : $"key {TerminalText.Quote(labels[other])}";
            if (!source.TakesUnequalRows || pages > 1 || _lengths.Contains(0))
            {
                var fault = $"expected {columns} entries, as the first row has, got {_lengths[other]}";
                throw source.Fault(_lengths[other] == 0 ? "it is empty" : $"{fault}; {Matrix.UnequalAdvice}", name);
            }

            var unequal = Matrix.OfRows(_numbers, _lengths);
            unequal.RowLabels = labels;
            return unequal;
        }

        if (pages > 1 && _holdsStrings)
        {
            return new Matrix(_numbers, rows, columns) { Declared = { CodeSize = rows / pages } };
        }

        long[] shape = pages > 1 ? [pages, rows / pages, columns] : [rows, columns];
        var matrix = Matrix.OfShape(_numbers, shape, columnMajor: false, source);
        matrix.RowLabels = labels;
        return matrix;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int[] integers)
    {
        foreach (var whole in integers)
        {
            _numbers.Add(whole);
        }

        _lengths.Add(integers.Length);
    }

    private void Add(Literal row)
    {
        if (row is Group { Integers: { } integers } && !_options.Digits)
        {
            Add(integers);
            return;
        }

        var before = _numbers.Count;
        foreach (var item in (row as Group)?.Items ?? [row])
        {
            switch (item)
            {
                case Chars text:
                    AddString(text.Text);
                    break;
                case Scalar { Radix: 10, Whole: >= 0 } or Scalar { Radix: 10, IsHuge: true } when _options.Digits:
                    AddString(((Scalar)item).Digits ?? $"{((Scalar)item).Whole}");
                    break;
                case Scalar { IsHuge: true } huge:
                    throw Fault(huge.Radix == 10 ? Words.Explain(huge.Digits!)
                        : $"{TerminalText.Quote(huge.Digits!)} is 2^63 or more; for packed bits, give --hex");
                case Scalar number:
                    _numbers.Add(number.Value);
                    _truths += number.IsTruth ? 1 : 0;
                    break;
            }
        }

        _lengths.Add(_numbers.Count - before);
    }

    private void AddString(string text)
    {
        if (text.AsSpan().Trim().Contains('\n') && !_options.Join)
        {
            throw Fault("the string has several lines: give --join if they are one sequence");
        }

        var letters = Encoding.UTF8.GetBytes(string.Concat(text.Split(null as char[])));
        var isSigns = letters.AsSpan().ContainsAny("+-"u8) && !letters.AsSpan().ContainsAnyExcept("+-0"u8);
        _holdsStrings |= _options.Packing is not null || (letters.Length > 1 && Quoted(text) is null);
        if (_options.Packing is not null && !_holdsBits)
        {
            _ = PackedBits.TryAdd(letters, _numbers, _options)
                ? 0
                : throw Fault($"{TerminalText.Quote(text)} is not a code as {_options.Packing} reads it");
        }
        else if (Quoted(text) is { } number)
        {
            _numbers.Add(number);
        }
        else if (isSigns || (!letters.AsSpan().ContainsAnyExceptInRange((byte)'0', (byte)'9')
            && (_holdsBits || _options.Digits || letters.Length == 1 || _options.Alphabet is null or <= 10)))
        {
            Array.ForEach(letters, letter => _numbers.Add(letter switch { 43 => 1, 45 => -1, _ => letter - '0' }));
        }
        else
        {
            throw Fault($"{TerminalText.Quote(text)} is not a number; give --hex, --octal or --base64 for packed "
                + "bits, or --digits if each digit is an entry");
        }
    }

    private Core.BadInputException Fault(string message) => source.Fault(message, $"row {_lengths.Count + 1}");
}
