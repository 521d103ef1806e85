using System.Text;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Text;

/// <summary>Reads one cell of text into a row: a number, a string of signs or digits, or a word.</summary>
internal sealed class Cells(TextRow row, Dialect dialect, Declared declared, Source source)
{
    private const int LongestGrouped = 40;

    private readonly ReadOptions _options = source.Options;
    private int _lastRun;
    private bool _rowHasLabel;

    /// <summary>Whether digits are to be taken as numbers, so that a lexer may read those itself.</summary>
    public bool ReadsNumbers { get; } = !dialect.Digits && !source.Options.Hex && !dialect.Signs;

    public void Add(ReadOnlySpan<byte> cell)
    {
        cell = cell.Trim(" \t"u8);
        cell = cell is [(byte)'\'', .. var inner, (byte)'\''] ? inner : cell;
        if (cell.IsEmpty)
        {
            row.Empty();
        }
        else if (_options.Hex || dialect.Digits)
        {
            Run(cell);
        }
        else if (dialect.Signs && !cell.ContainsAnyExcept("+-0 "u8) && cell.ContainsAny("+-"u8))
        {
            Signs(cell);
        }
        else if (Numeral.TryParse(cell, dialect.Mark, out var number))
        {
            Number(cell, number);
        }
        else if (cell.Length < LongestGrouped && dialect.Delimiter is not null
            && DecimalMark.Ungrouped(Encoding.UTF8.GetString(cell), dialect.Mark) is { } plain
            && Numeral.TryParse(plain, dialect.Mark, out number))
        {
            source.Note("separators of thousands are skipped");
            row.Number(number);
        }
        else
        {
            row.Word(Words.Text(cell));
        }
    }

    public void Number(ReadOnlySpan<byte> text, in Numeral number)
    {
        if (dialect.Signs && row.Entries == 0 && !text.ContainsAnyExceptInRange((byte)'0', (byte)'9')
            && number.Real.Whole > 0)
        {
            row.Word(Words.Text(text), WordKind.Name);
            return;
        }

        if (text is [(byte)'0', >= (byte)'0' and <= (byte)'9', ..] && !number.Real.IsDecimal && row.Entries > 0
            && (_options.Alphabet ?? declared.Alphabet) is null)
        {
            row.Object($"{TerminalText.Quote(text)} starts with a zero, so it may be the end of the number before it: "
                + "leave out separators of thousands, give --decimal comma, or give --alphabet Q for exponents");
        }

        row.Number(number);
    }

    /// <summary>Spaces group the signs or digits of one sequence, but a delimiter may part two.</summary>
    private void CheckGroups()
    {
        if (!row.HasStrings || _options.Join || _options.Hex)
        {
            return;
        }

        if (dialect.Delimiter is null)
        {
            source.Note("the groups on each line are read as one sequence");
        }
        else
        {
            row.Object("a row holds several strings: put each sequence on its own line");
        }
    }

    private void Signs(ReadOnlySpan<byte> cell)
    {
        CheckGroups();
        var before = row.Numbers.Count;
        foreach (var sign in cell)
        {
            if (sign != ' ')
            {
                // '+' and '-' lie on either side of ',' in ASCII.
                row.Numbers.Add(sign == '0' ? 0 : ',' - sign);
            }
        }

        row.Run(row.Numbers.Count - before, isSigns: true);
    }

    /// <summary>A run of digits, each an entry, or of hexadecimal digits, each four.</summary>
    private void Run(ReadOnlySpan<byte> cell)
    {
        var digits = _options.Hex && cell is [(byte)'0', (byte)'x' or (byte)'X', _, ..] ? cell[2..] : cell;
        _rowHasLabel &= row.Cells > 0;
        if (digits.ContainsAnyExcept(_options.Hex ? "0123456789abcdefABCDEF "u8 : "0123456789 "u8))
        {
            row.Word(Words.Text(cell));
            return;
        }

        if (row.Entries == 0 && _options.Labels == true && !_rowHasLabel)
        {
            _rowHasLabel = true;
            row.Word(Words.Text(cell), WordKind.Name);
            return;
        }

        if (row.NumberCells > 0 && _lastRun < digits.Length && _options.Labels != false)
        {
            row.Object("the group of digits before this one is shorter: "
                + (row.NumberCells == 1 && !_rowHasLabel ? "give --labels if it names the row" : "remove the labels")
                + ", or give --no-labels if all are data");
        }

        CheckGroups();
        var before = row.Numbers.Count;
        foreach (var digit in digits)
        {
            var value = digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10;
            for (var bit = _options.Hex ? 3 : 0; bit >= 0 && digit != ' '; bit--)
            {
                row.Numbers.Add(_options.Hex ? (value >> bit) & 1 : value);
            }
        }

        _lastRun = digits.Length;
        row.Run(row.Numbers.Count - before, isSigns: false);
    }
}
