using System.Runtime.CompilerServices;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Text;

/// <summary>Cuts lines into the cells and rows of a table.</summary>
internal interface ILexer
{
    void Read(ReadOnlySpan<byte> line, long number);

    void Finish();
}

/// <summary>CSV and its kin: a row to a line, one delimiter, and quotes around a field that holds it.</summary>
internal sealed class FieldLexer(Table table, Cells cells, byte delimiter, bool joins) : ILexer
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<byte> line, long number)
    {
        var (row, separator, readsNumbers) = (table.Row, delimiter, cells.ReadsNumbers);
        row.Line = row.Cells == 0 ? number : row.Line;
        line = line is [.., (byte)';'] && separator == ',' ? line[..^1] : line;
        for (var at = 0; at < line.Length; at++)
        {
            while (line[at] == ' ' && at + 1 < line.Length)
            {
                at++;
            }

            if (readsNumbers && Numeral.TryInteger(line, ref at, separator, separator, out var value))
            {
                row.Number(value);
            }
            else
            {
                at += Field(line[at..]);
            }
        }

        if (table.IsEmpty && !joins)
        {
            table.EndsOpen = line.TrimEnd((byte)' ') is [.., var last] && last == separator;
        }

        if (!joins || row.LastWord > 0)
        {
            table.EndRow();
        }
    }

    public void Finish() => table.EndRow();

    /// <summary>Reads one field, and gives its length.</summary>
    private int Field(ReadOnlySpan<byte> text)
    {
        var close = 0;
        while (text[0] == '"' && text[(close + 1)..].IndexOf((byte)'"') is >= 0 and var step)
        {
            close += step + 1;
            if (text[close..] is not [_, (byte)'"', ..])
            {
                break;
            }

            close++;
        }

        var end = text[close..].IndexOf(delimiter) is >= 0 and var length ? close + length : text.Length;
        cells.Add(text[..end].TrimEnd((byte)' ') is [(byte)'"', .. var inner, (byte)'"'] ? inner : text[..end]);
        return end;
    }
}
