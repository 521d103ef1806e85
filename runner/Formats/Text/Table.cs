using System.Runtime.CompilerServices;
using Sidelobe.Core;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Text;

/// <summary>
/// Collects rows of cells into a table of numbers. Titles, headers and labels may surround the numbers.
/// </summary>
internal sealed class Table(Source source, Declared declared, string lineNoun)
{
    /// <summary>After this many rows like "Rows, 3", they are the data and not a preamble.</summary>
    private const int PreambleRows = 20;

    private readonly List<Heading> _tentative = [];
    private readonly List<(long Row, long Line)> _lines = [];
    private Numbers _numbers = new();
    private Shape _shape = new(0, 0, 0, 0, null, null);
    private List<long>? _lengths;
    private string? _labelAbove;
    private long _rows;
    private long _lastLine;
    private long _blockRows;
    private bool _isSettled;
    private bool _isBroken;
    private bool _hasBlocks;

    public TextRow Row { get; } = new();

    public Headings Headings { get; } = new(source, lineNoun);

    public bool IsEmpty => _rows == 0;

    /// <summary>Whether the numbers are inside brackets, where nothing is a preamble.</summary>
    public bool IsEnclosed { get; set; }

    /// <summary>Whether the header and labels were taken off already, so that every row is data.</summary>
    public bool IsBody { get; init; }

    /// <summary>Whether the first row of numbers ends with a delimiter.</summary>
    public bool EndsOpen { get; set; }

    /// <summary>Marks the end of a bracket, or a new name: what follows may be another table.</summary>
    public void Break() => _isBroken = _rows > 0;

    public BadInputException Fault(string message, long? column = null) =>
        source.Fault(message, column is null ? $"{lineNoun} {Row.Line}" : $"{lineNoun} {Row.Line}, column {column}");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndRow()
    {
        var row = Row;
        if (_isSettled && row.Entries == _shape.Entries && row.Leading == _shape.Leading && _labelAbove is null
            && row is { LastWord: 0, Label: null, Objection: null, MixesSigns: false })
        {
            Accept();
        }
        else if (row.Filled > 0 || row.Label is not null)
        {
            Judge();
        }

        row.Clear();
    }

    /// <summary>The table, or null if there were no numbers.</summary>
    public Matrix? Finish(bool findsMargins)
    {
        if (_rows == 0 || (_rows == 1 && _tentative is [{ HasWords: true }] && _shape.Entries < 3))
        {
            return null;
        }

        var matrix = new Matrix(_numbers, _rows, _shape.Entries) { Declared = declared, Place = Place };
        if (_shape.Remark is { } remark && !(_rows > 1 && Headings.IsExport && Headings.Names(remark.Column)))
        {
            throw source.Fault(remark.Message, $"{lineNoun} {_shape.Line}, column {remark.Column}");
        }

        if (!IsBody)
        {
            Headings.Finish(matrix, _shape.Leading, _shape.Cells);
        }

        if (EndsOpen && Headings.Header is null && _shape.Remark is null)
        {
            source.Note($"skipped the empty cell after the last delimiter ({lineNoun} {_shape.Line}, column "
                + $"{_shape.Cells + 1}); if that column should hold entries, they are missing");
        }

        matrix.RowLabels = Headings.RowLabels is var labels && labels.Count == _rows
            && labels.Distinct().Count() == _rows
            && (_rows > 1 || labels[0].Any(char.IsAsciiDigit))
                ? labels
                : null;
        if (_lengths is not null)
        {
            UnequalRows.Trim(matrix, _lengths, findsMargins ? Headings : null, source);
        }
        else if (findsMargins)
        {
            Margins.Trim(matrix, Headings, _shape.Leading, source);
            CheckBlankLines(matrix);
        }

        return matrix;
    }

    private void Judge()
    {
        var row = Row;
        var words = row.Names + (row.Label is null || IsEnclosed ? 0 : 1);
        var isUnits = row.Entries == 0 && row.Words.Count > 0 && Headings.Names(1)
            && row.Words.TrueForAll(word => word.Text == "-" || Words.Judge(word.Text) != WordKind.Broken);
        var isProse = isUnits || (words > 0 && words >= row.SureNumbers && (words > 1 || !row.HasBroken)
            && !(row is { Leading: 0, Remark: var (column, _) } && Headings.IsExport && Headings.Names(column)));
        var fault = row.Objection
            ?? (row.MixesSigns ? new Objection(row.Leading + 1, "lone signs and numbers are mixed in this row") : null);
        var isEarly = _rows == _tentative.Count && !IsBody;
        if (row.Filled == 0)
        {
            Headings.Label(_labelAbove = row.Label!);
        }
        else if (isEarly && isProse && (row.SureNumbers == 0 || fault is not null || row.Remark is not null))
        {
            DropTentative();
            Headings.Add(Heading.Of(row));
        }
        else if (fault is not null || row.Entries == 0)
        {
            throw fault is not null && !isProse
                ? Fault(fault.Message, fault.Column)
                : Fault($"{Words.Explain(row.Words[0].Text)}; start a remark with #", row.Words[0].Column);
        }
        else
        {
            Data(isEarly && isProse && row.Entries <= 8 * row.NumberCells && _rows < PreambleRows);
            return;
        }

        row.Numbers = _isSettled ? _numbers : row.Entries == 0 ? row.Numbers : new Numbers();
    }

    /// <summary>Takes a row of numbers. Until the table is settled, each has a store of its own.</summary>
    private void Data(bool isTentative)
    {
        var (row, heading) = (Row, _isSettled ? null : Heading.Of(Row));
        if (heading is not null && _rows > 0 && _rows == _tentative.Count && heading.Cells != _tentative[^1].Cells
            && (_rows == 1 || row.Entries > _shape.Entries))
        {
            DropTentative();
        }
        else if (_rows == 1 && row.Leading == _shape.Leading - 1 && row.Filled == _shape.Cells && !IsBody
            && !Headings.Names(_shape.Cells) && source.Options.Header != false
            && Margins.NumbersColumns(_numbers, Headings.HasLabels, row.Numbers.Real.At(0)))
        {
            Headings.AddNumbered(_shape.Line, row.Filled, _numbers);
            Restart();
        }

        var remark = row.Remark is var (column, _) ? row.Missing(column) : null;
        if (_rows == 0)
        {
            var lead = row.Leading > 0 ? row.Missing(row.Leading) : null;
            _shape = new Shape(row.Line, row.Leading, row.Entries, row.Leading + row.NumberCells, lead, remark);
            _numbers = row.Numbers;
        }
        else if ((row.Entries != _shape.Entries
            && !(source.TakesUnequalRows && remark is null && _shape.Remark is null))
            || row.Leading != _shape.Leading
            || (remark is not null && !Headings.Names(remark.Column)))
        {
            throw Mismatch(remark);
        }
        else if (!_isSettled)
        {
            _numbers.Append(row.Numbers);
        }

        if (row.Label is not null || row.Words is [var (first, _), ..] && first <= row.Leading)
        {
            var label = row.Label ?? row.Words[0].Text;
            Headings.Label(_rows > 0 && Words.IsSummary(label)
                ? throw Fault($"the row {TerminalText.Quote(label)} seems to sum up the others: remove or rename it")
                : label);
            Headings.RowLabels.Add(row.Label ?? string.Join(
                ' ', row.Words.Where(word => word.Column <= row.Leading).Select(word => word.Text)));
        }
        else if (_labelAbove is not null)
        {
            Headings.RowLabels.Add(_labelAbove);
        }

        _labelAbove = null;
        _lengths ??= row.Entries == _shape.Entries ? null : [.. Enumerable.Repeat(_shape.Entries, (int)_rows)];
        if (isTentative)
        {
            _tentative.Add(heading!);
        }

        Accept();
        _isSettled = _rows > Math.Max(1, _tentative.Count);
        row.Numbers = _isSettled ? _numbers : new Numbers();
    }

    private BadInputException Mismatch(Objection? remark)
    {
        var (row, isAsWide) = (Row, Row.Leading + Row.NumberCells == _shape.Cells);
        if (isAsWide && row.Leading < _shape.Leading && _shape.Lead is { } lead)
        {
            return source.Fault(lead.Message, $"{lineNoun} {_shape.Line}, column {lead.Column}");
        }

        if (row.Entries > _shape.Entries && _shape.Remark is { } earlier)
        {
            return source.Fault(earlier.Message, $"{lineNoun} {_shape.Line}, column {earlier.Column}");
        }

        return (row.Leading > _shape.Leading ? row.Missing(row.Leading) : remark) is { } fault
            ? Fault(fault.Message, fault.Column)
            : Fault(
                $"expected {_shape.Entries} entries, as {lineNoun} {_shape.Line} has, got {row.Entries}"
                + (row.Entries == _shape.Entries ? " that start in another column" : "")
                + (row.Entries < _shape.Entries && _rows > 1 && row.Trailing == 0 && lineNoun == "line"
                    ? "; if the lines are one wrapped sequence, give --join"
                    : "")
                + (row.Entries == _shape.Entries ? "" : $"; {Matrix.UnequalAdvice}"),
                row.Leading + Math.Min(row.Entries, _shape.Entries) + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Accept()
    {
        if (_isBroken || _hasBlocks)
        {
            CheckBlocks();
        }

        // Only the places where rows and lines fall out of step are kept.
        if (Row.Line != _lastLine + 1 || _rows == 0)
        {
            _lines.Add((_rows, Row.Line));
        }

        _lengths?.Add(Row.Entries);
        (_lastLine, _rows, _blockRows) = (Row.Line, _rows + 1, _blockRows + 1);
        if (_rows * _shape.Entries > FileLimits.Entries)
        {
            throw Fault($"the file has more than the limit of {FileLimits.Entries} entries");
        }
    }

    /// <summary>Named or bracketed rows make one table, but two tables of several rows do not.</summary>
    private void CheckBlocks()
    {
        if (!_isBroken || _blockRows > 1)
        {
            throw Fault("this is a second table: keep one in the file, or remove the names and brackets between them");
        }

        (_isBroken, _hasBlocks, _blockRows) = (false, true, 0);
    }

    private void CheckBlankLines(Matrix matrix)
    {
        var step = _lines is [_, var second, ..] ? second.Row : 0;
        if (matrix.Columns == 1 && step > 1 && (source.Options.By ?? declared.By) is null
            && source.Options.Length is null
            && _lines.Count * step == _rows && _lines.Index().All(jump => jump.Item.Row == jump.Index * step))
        {
            throw source.Fault(
                $"gaps cut the column into equal parts: give --length {step} for {_lines.Count} sequences, "
                + "or --by columns for one",
                $"{lineNoun} {_lines[1].Line - 1}");
        }

        if (matrix.Columns == 1 && step > 0 && _lines[1].Line > _lines[0].Line + step)
        {
            source.Note($"skipped the gap in the column before {lineNoun} {_lines[1].Line}");
        }
        else if (matrix.Columns == 1 && Headings.Header?.Line < _shape.Line - 1)
        {
            source.Note($"skipped the gap between the header and {lineNoun} {_shape.Line}");
        }
    }

    private void DropTentative()
    {
        _tentative.ForEach(Headings.Add);
        Restart();
    }

    private void Restart()
    {
        _tentative.Clear();
        _lines.Clear();
        Headings.ForgetLabels();
        (_rows, _blockRows, _isBroken, _hasBlocks, _lengths) = (0, 0, false, false, null);
    }

    private string Place(long row, long column)
    {
        var (first, line) = _lines.FindLast(jump => jump.Row <= row);
        return $"{lineNoun} {line + row - first}, column {_shape.Leading + column + 1}";
    }

    /// <summary>The first row of data, which the others must match.</summary>
    private sealed record Shape(long Line, long Leading, long Entries, long Cells, Objection? Lead, Objection? Remark);
}
