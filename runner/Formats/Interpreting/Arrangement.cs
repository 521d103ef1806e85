using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Interpreting;

/// <summary>Decides which way the sequences of a table run.</summary>
internal static class Arrangement
{
    /// <summary>Joins neighbouring columns, or a last axis of two, as real and imaginary parts.</summary>
    public static void PairColumns(Matrix matrix, Source source)
    {
        if (matrix.RowLengths is { } lengths)
        {
            matrix.RowLengths = lengths.All(length => length % 2 == 0)
                ? [.. lengths.Select(length => length / 2)]
                : throw source.Fault("--pairs needs an even count of numbers in each row");
        }

        if (matrix is { IsColumnMajor: true, Pages: 2, Numbers: { Imaginary: null, Count: var both } })
        {
            matrix.Numbers.Pair(new Window(0, 1, both / 2, both, 1), both / 2);
            matrix.Pages = 1;
            return;
        }

        if (matrix.Numbers.Imaginary is not null || matrix.Columns % 2 != 0)
        {
            throw source.Fault("--pairs needs an even number of real columns, got "
                + (matrix.Numbers.Imaginary is null ? $"{matrix.Columns}" : "complex numbers"));
        }

        var (count, rows, place) = (matrix.Numbers.Count / 2, matrix.Rows, matrix.Place);
        if (matrix.IsColumnMajor)
        {
            matrix.Numbers.Pair(new Window(0, count / rows, rows, 2 * rows, 1), rows);
        }
        else
        {
            matrix.Numbers.Pair(new Window(0, 1, count, 2 * count, 2), 1);
        }

        matrix.Columns /= 2;
        matrix.Place = (row, column) => place(row, 2 * column);
    }

    public static Orientation Direction(Matrix matrix, Source source)
    {
        var (rows, columns) = (matrix.Rows, matrix.Columns);
        if (matrix.RowLengths is not null)
        {
            return source.Options is { By: not Orientation.Columns, Length: null }
                ? Orientation.Rows
                : throw source.Fault("the rows differ in length, so --by columns and --length do not apply");
        }

        if ((source.Options.By ?? matrix.Declared.By) is { } given)
        {
            return given;
        }

        if (matrix.Pages > 1)
        {
            throw source.Fault($"the array has three axes: to read its {matrix.Pages} tables of {rows} x {columns} as "
                + "codes, give --by rows or --by columns"
                + ((matrix.IsColumnMajor ? matrix.Pages : columns) == 2
                    ? "; if the last axis is real and imaginary parts, give --pairs"
                    : ""));
        }

        if (columns > 1 && rows > columns && source.TakesUnequalRows)
        {
            source.Note($"each of the {rows} rows is read as a sequence of {columns} entries; --by columns reads "
                + $"{columns} of length {rows}");
        }
        else if (columns > 1 && rows > columns)
        {
            throw source.Fault($"{rows} rows of {columns} entries are ambiguous: give --by columns for {columns} "
                + $"sequences of length {rows}, or --by rows for {rows} of length {columns}"
                + (columns == 2 && matrix.Numbers.Imaginary is null
                    ? "; if the columns are real and imaginary parts, give --pairs"
                    : ""));
        }

        return columns == 1 ? Orientation.Columns : Orientation.Rows;
    }

    /// <summary>The number and length of the sequences, with a single long one cut up as --length asks.</summary>
    public static (long Size, long Length) Shape(Matrix matrix, Orientation direction, Source source)
    {
        var length = direction == Orientation.Rows ? matrix.Columns : matrix.Rows;
        var total = matrix.Numbers.Count;
        if (matrix.RowLengths is not null)
        {
            return total <= FileLimits.Length
                ? (1, total)
                : throw source.Fault($"rows of several lengths hold at most {FileLimits.Length} entries, got {total}");
        }

        if (source.Options is { Length: { } wanted, Raw: null } && wanted != length)
        {
            length = length == total && total % wanted == 0
                ? wanted
                : throw source.Fault($"--length {wanted} does not fit sequences of {length} entries");
        }

        return length <= FileLimits.Length && total / length <= Core.Sequences.Limits.Size
            ? (total / length, length)
            : throw source.Fault($"the limits are {Core.Sequences.Limits.Size} sequences of length "
                + $"{FileLimits.Length}, got {total / length} of length {length}");
    }

    /// <summary>How many sequences are stored side by side, an entry of each in turn.</summary>
    public static int Depth(Matrix matrix, Orientation direction) =>
        matrix.IsColumnMajor == (direction == Orientation.Columns) || matrix.Rows == 1 || matrix.Columns == 1
            ? 1
            : (int)(matrix.IsColumnMajor ? matrix.Rows : matrix.Columns);

    /// <summary>The file's name for each sequence, unless it has none or only counts them from 0.</summary>
    public static IEnumerable<string>? Labels(Matrix matrix, Orientation direction, long size, Source source)
    {
        var labels = direction == Orientation.Rows ? matrix.RowLabels : matrix.ColumnLabels;
        if (labels is null || labels.Count != size
            || labels.Index().All(label => label.Item is "" || label.Item == $"{label.Index}"))
        {
            return null;
        }

        if (size > FileLimits.Labels)
        {
            source.Note($"labels are kept for at most {FileLimits.Labels} sequences, so records only number these");
            return null;
        }

        return labels.Select(label => label.EnumerateRunes().Count() <= FileLimits.LabelLength
            ? label
            : $"{string.Concat(label.EnumerateRunes().Take(FileLimits.LabelLength - 3))}...");
    }
}
