using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Text;

/// <summary>Text and CSV, as people save, type and paste them.</summary>
internal sealed partial class PlainReader
{
    private readonly Source _source;
    private readonly Lines _lines;
    private readonly Dialect _dialect;
    private readonly Declared _declared = new();

    /// <summary>The parts of a matrix that MATLAB printed under "Columns 1 through 8" and so on.</summary>
    private readonly List<Matrix> _parts = [];
    private (long Line, long Last)? _caption;
    private Cells _cells;
    private Table _table;
    private ILexer _lexer;

    private PlainReader(Source source, Stream text)
    {
        (_source, _lines) = (source, new Lines(text, source));
        _dialect = Dialect.Sniff(Sample.Of(_lines.Ahead, source), source);
        (_table, _cells, _lexer) = NewTable();
    }

    public static Matrix Read(Source source) => Read(source, TextEncoding.Open(source));

    public static Matrix Read(Source source, Stream text) =>
        PackedBits.Finish(new PlainReader(source, text).ReadLines(), source);

    private (Table, Cells, ILexer) NewTable()
    {
        var table = new Table(_source, _declared, "line");
        var cells = new Cells(table.Row, _dialect, _declared, _source);
        table.Headings.IsExport = _dialect.Delimiter is not null;
        return (table, cells, _dialect.Delimiter is { } delimiter
            ? new FieldLexer(table, cells, delimiter, _source.Options.Join)
            : new ListLexer(table, cells, _dialect, _source));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Matrix ReadLines()
    {
        while (_lines.TryRead(out var text))
        {
            if (text.ContainsAnyExcept(Markup.Numeric) || text is [_, (byte)'-', (byte)'-', ..])
            {
                ReadMarkedUp(text);
            }
            else
            {
                _lexer.Read(text, _lines.Number);
            }
        }

        EndPart();
        if (_dialect.Digits && !_source.Options.Digits && (_source.Options.Alphabet ?? _declared.Alphabet) > 10)
        {
            _source.Note("each digit is read as one entry");
        }

        var matrix = _parts is [var only] ? only : SideBySide();
        _cells.Finish(matrix);
        return matrix;
    }

    private void ReadMarkedUp(ReadOnlySpan<byte> text)
    {
        if (text.IndexOf("Column"u8) >= 0 && Caption().Match(Words.Text(text)) is { Success: true } caption
            && (caption.Groups[2].Success || _caption is not null || IsFirstOfPrint(text)))
        {
            var first = long.Parse(caption.Groups[1].Value);
            StartPart(first, caption.Groups[2].Success ? long.Parse(caption.Groups[2].Value) : first);
            return;
        }

        if (Markup.BlockStep(text) > 0)
        {
            SkipBlockComment();
            return;
        }

        if (text.StartsWith("%%MatrixMarket"u8))
        {
            throw _source.Fault("Matrix Market files are not read: save the dense array as .npy, .mat or CSV");
        }

        var line = Markup.Split(text, _dialect.HasCapitalUnit);
        if (!line.Comment.IsEmpty && (line.Body.IsEmpty || line.Comment.Length < 40))
        {
            Directives.Apply(line.Comment, _declared, _source, $"line {_lines.Number}");
        }

        if (!line.Label.IsEmpty)
        {
            _table.Break();
            _table.Row.Label ??= Words.Text(line.Label);
        }

        var isBorder = _dialect.Delimiter == '|' && line.Body.TrimStart((byte)' ') is [(byte)'+', ..];
        if (!line.Label.IsEmpty || !Markup.IsRule(line.Body, _dialect.Signs && !isBorder))
        {
            _lexer.Read(line.Body, _lines.Number);
        }
    }

    /// <summary>MATLAB and Octave indent "Column 1", which a header or a label of that name is not.</summary>
    private bool IsFirstOfPrint(ReadOnlySpan<byte> caption) =>
        caption[0] == ' ' && _table.IsEmpty && caption.Trim(" :"u8).SequenceEqual("Column 1"u8);

    private void SkipBlockComment()
    {
        var first = _lines.Number;
        for (var depth = 1; depth > 0;)
        {
            depth += _lines.TryRead(out var text)
                ? Markup.BlockStep(text)
                : throw _source.Fault("the block comment is never closed", $"line {first}");
        }
    }

    private void StartPart(long first, long last)
    {
        var expected = (_caption?.Last ?? 0) + 1;
        if (_caption is not null || !_table.IsEmpty)
        {
            EndPart();
            (_table, _cells, _lexer) = NewTable();
        }

        _caption = first == expected && (first > 1 || _parts.Count == 0)
            ? (_lines.Number, last)
            : throw _source.Fault($"expected the columns of one matrix from {expected} on", $"line {_lines.Number}");
    }

    private void EndPart()
    {
        _lexer.Finish();
        _parts.Add(_table.Finish(findsMargins: _caption is null) ?? throw _source.Fault("there is no row of numbers"));
        if (_caption is var (line, last)
            && (_parts.Sum(part => part.Columns) != last || _parts[^1].RowLengths is not null
                || _parts[^1].Rows != _parts[0].Rows))
        {
            throw _source.Fault($"expected {_parts[0].Rows} rows that end with column {last} below", $"line {line}");
        }
    }

    private Matrix SideBySide()
    {
        // The parts follow one another when each is taken column by column.
        var numbers = new Numbers();
        var (rows, columns) = (_parts[0].Rows, _parts.Sum(part => part.Columns));
        foreach (var part in _parts)
        {
            part.Numbers.Keep(new Window(0, part.Columns, rows, 1, part.Columns));
            numbers.Append(part.Numbers);
        }

        numbers.Keep(new Window(0, rows, columns, 1, rows));
        _source.Note($"the {_parts.Count} groups of columns are read side by side");
        return new Matrix(numbers, rows, columns) { Declared = _declared };
    }

    [GeneratedRegex(@"^\s*Columns? ([0-9]{1,9})(?: (?:through|and) ([0-9]{1,9}))?:?\s*$")]
    private static partial Regex Caption();
}
