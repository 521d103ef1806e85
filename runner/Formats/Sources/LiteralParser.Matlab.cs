namespace Sidelobe.Formats.Sources;

/// <summary>MATLAB's matrices and cell arrays, in which spaces part the entries and line ends part the rows.</summary>
internal sealed partial class LiteralParser
{
    private Literal MatlabBrackets()
    {
        var open = Advance();
        var (rows, row, count) = (new List<Literal>(), new List<Literal>(), 0L);
        for (var isParted = true; ;)
        {
            var isLast = _token.Closes || _token.Kind == TokenKind.End;
            if (isLast || _token.Symbol == ';' || _token.Kind == TokenKind.Newline)
            {
                rows.AddRange(row.Count == 0 ? [] : open.Symbol == '[' ? SideBySide(row, open) : Cells(row));
                (row, isParted) = ([], true);
                if (isLast)
                {
                    break;
                }

                Advance();
            }
            else if (!isParted && Take(','))
            {
                isParted = true;
            }
            else
            {
                row.Add(isParted || _token.IsSpaced ? Sum(inMatrix: true) : throw Computed());
                (isParted, count) = (false, count + row[^1].Count);
                _items += count <= MostEntries ? 1 : throw TooLarge();
            }
        }

        Close(open);
        return Checked(open.Symbol == '[' && rows is [var only] ? only : Group.Of(rows));
    }

    private static List<Literal> Cells(List<Literal> row) => row.Count == 1 ? row : [new Group(row)];

    /// <summary>The rows that result when these parts stand side by side.</summary>
    private List<Literal> SideBySide(List<Literal> parts, Token open)
    {
        if (parts.TrueForAll(part => part is Scalar))
        {
            return [new Group(parts)];
        }

        if (parts.TrueForAll(part => part is Chars { IsCharArray: true }))
        {
            return [new Chars(string.Concat(parts.Select(part => ((Chars)part).Text)), isCharArray: true)];
        }

        if (parts.TrueForAll(part => part is Chars))
        {
            return Cells(parts);
        }

        var blocks = parts.Where(part => part.Count > 0).Select(part => RowsOf(part, open)).ToList();
        return blocks.Count == 0 ? []
            : blocks.TrueForAll(block => block.Count == blocks[0].Count)
                ? [.. blocks[0].Select((_, row) => new Group([.. blocks.SelectMany(block => block[row].Items)]))]
            : throw new NotLiteralException("parts that stand side by side differ in their rows", open.Start);
    }

    private List<Group> RowsOf(Literal matrix, Token at) => matrix switch
    {
        Scalar => [new Group([matrix])],
        Group { AreNumbers: true } row => [row],
        Group { Depth: 2, Items: var rows } when IsNumeric(matrix) && rows.TrueForAll(row => row is Group) =>
            [.. rows.Cast<Group>()],
        _ => throw Computed(at),
    };

    /// <summary>Applies the marks of transposition that follow a value. A bare quote conjugates too.</summary>
    private Literal Transposed(Literal value)
    {
        while (_token.Kind == TokenKind.Symbol && lexer.Bytes(_token)[^1] == '\'')
        {
            var mark = Advance();
            value = Transposed(mark.Symbol == '\'' ? value.Map(number => number.Conjugated()) : value, mark);
        }

        return value;
    }

    private Group Transposed(Literal matrix, Token mark)
    {
        var rows = RowsOf(matrix, mark);
        return rows.TrueForAll(row => row.Count == rows[0].Count)
            ? Group.Of([.. rows[0].Items.Select((_, column) => new Group(rows.ConvertAll(row => row.Items[column])))])
            : throw new NotLiteralException("the rows differ in length", mark.Start);
    }
}
