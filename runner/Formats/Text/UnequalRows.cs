using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Text;

/// <summary>The header and labels of a table whose rows differ in length, so that it has no columns to go by.</summary>
internal static class UnequalRows
{
    /// <param name="headings">Null if the header and labels were taken off already.</param>
    public static void Trim(Matrix matrix, List<long> lengths, Headings? headings, Source source)
    {
        var (options, real) = (source.Options, matrix.Numbers.Real);
        var starts = new List<long> { 0 };
        lengths.ForEach(length => starts.Add(starts[^1] + length));
        var top = options.Header == true && headings is { Header: null } ? 1 : 0;
        var firsts = starts[top..^1].ConvertAll(real.At);
        var hasCells = headings is not null && options is { Packing: null, Digits: false } && !lengths.Contains(1);
        var left = hasCells && options.Labels == true && !headings!.HasLabels ? 1 : 0;
        var mayName = firsts.Max() > 2 && firsts.Min() >= 0 && (firsts.Distinct().Count() == firsts.Count
            || firsts.Index().All(first => first.Item == lengths[top + first.Index] - 1));
        if (hasCells && mayName && options.Labels is null && !(firsts.Max() < options.Alphabet))
        {
            throw source.Fault("the first number of each row may be its name or its length: give --labels to skip it, "
                + "or --no-labels if it is data");
        }

        if (top + left > 0)
        {
            var kept = matrix.Numbers.Select(new Window(starts[top] + left, 1, lengths[top] - left, 1, 1));
            kept.Digits.Add(matrix.Numbers.Digits);
            for (var row = top + 1; row < lengths.Count; row++)
            {
                kept.Append(matrix.Numbers.Select(new Window(starts[row] + left, 1, lengths[row] - left, 1, 1)));
            }

            matrix.Numbers = kept;
            matrix.ShiftPlaces(top, left);
            matrix.RowLabels = left > 0 ? firsts.ConvertAll(first => $"{first}") : matrix.RowLabels?.Skip(top).ToList();
            source.Note(Margins.Skipped(top > 0, left > 0));
        }

        matrix.RowLengths = lengths[top..].ConvertAll(length => length - left);
        (matrix.Rows, matrix.Columns) = (matrix.RowLengths.Count, matrix.RowLengths[0]);
        matrix.Declared.By = Orientation.Rows;
    }
}
