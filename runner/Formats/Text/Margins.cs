using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Text;

/// <summary>
/// Finds the numbers of a table that are not data: a header that numbers the columns, an index of the rows.
/// </summary>
internal static class Margins
{
    /// <summary>A count this long, of numbers that the data cannot hold, is no accident.</summary>
    private const int Convincing = 8;

    /// <summary>In an exported table, a count this long is worth a question even if the data could hold it.</summary>
    private const int Suspicious = 4;

    /// <summary>Past this many, the rows of a table are the entries of its columns, and need no labels.</summary>
    private const int MostLabels = 1 << 20;

    /// <summary>Whether the entries run 0, 1, 2, ... or 1, 2, 3, ...</summary>
    public static bool Counts(Numbers numbers, long first, long step, long count)
    {
        var start = numbers.Real.At(first);
        for (var at = 0L; at < count; at++)
        {
            if (numbers.Real.At(first + (at * step)) != start + at
                || numbers.Imaginary?.At(first + (at * step)) is < 0 or > 0)
            {
                return false;
            }
        }

        return start is 0 or 1;
    }

    /// <summary>Whether a first row whose corner is empty, or a word, numbers the columns above an index.</summary>
    public static bool NumbersColumns(Numbers row, bool hasCorner, double firstIndex) =>
        Counts(row, 0, 1, row.Count)
            ? (!hasCorner && row.Real.At(0) == 0) || row.Count > 2 || (row.Count == 2 && firstIndex is 0 or 1)
            : !hasCorner && firstIndex is 0 or 1 && row.AreWhole && row.Real.At(0) >= 0 && row.Largest() > 2
                && Rises(row, 0, 1, row.Count);

    public static List<string> Texts(Numbers numbers, long first, long step, long count) =>
        [.. Enumerable.Range(0, (int)Math.Min(count, MostLabels))
            .Select(at => $"{numbers.Real.At(first + (at * step))}")];

    public static string Skipped(bool top, bool left) =>
        $"skipped {(top ? "the first row of numbers as a header" : "")}{(top && left ? " and " : "")}"
        + (left ? "the first column of numbers as labels" : "");

    private static bool Rises(Matrix matrix) => Rises(matrix.Numbers, 0, matrix.Columns, matrix.Rows);

    private static bool Rises(Numbers numbers, long first, long step, long count)
    {
        var at = 1L;
        while (at < count && numbers.Real.At(first + (at * step)) > numbers.Real.At(first + ((at - 1) * step)))
        {
            at++;
        }

        return at == count && at > 1;
    }

    public static void Trim(Matrix matrix, Headings headings, long leading, Source source)
    {
        var (options, declared) = (source.Options, matrix.Declared);
        var (rows, columns) = (matrix.Rows, matrix.Columns);

        // A file with directives was written for this program, and a string of digits has no columns to number.
        var isPlain = declared is { Alphabet: null, Values: false, Radius: null }
            && options is { Packing: null, Digits: false };
        var mayHaveHeader = rows > 1 && headings.Header is null;
        var top = options.Header == true && mayHaveHeader;
        var isNumbered = headings.SharedLabel is not null && leading > 0 && columns > 1
            && matrix.Numbers.Real.At(0) >= 0 && Rises(matrix);
        var left = options.Labels == true && options is { Packing: null, Digits: false } && columns > 1
            && (!headings.HasLabels || isNumbered || Counts(matrix.Numbers, 0, columns, rows));
        if (options.Header is null && mayHaveHeader && isPlain && columns > 1 + (left ? 1 : 0))
        {
            // Above labelled rows, a count with an empty corner is a header.
            var edge = new Edge("row", "header", left ? 1 : 0, 1, columns - (left ? 1 : 0));
            top = (leading > 0 && headings.RowLabels.Count == rows - 1 && Counts(matrix.Numbers, 0, 1, columns))
                || Decide(matrix, edge, headings, source);
        }

        if (options.Labels is null && columns > 1
            && Counts(matrix.Numbers, top ? columns : 0, columns, rows - (top ? 1 : 0)))
        {
            var edge = new Edge("column", "labels", top ? columns : 0, columns, rows - (top ? 1 : 0));
            left = headings.CallsIndex(leading + 1)
                || (isPlain && edge.Count > 1 && Decide(matrix, edge, headings, source));
        }

        left |= options.Labels is null && columns > 1 && headings.CallsIndex(leading + 1) && Rises(matrix);
        if (isNumbered && isPlain && !left && options.Labels is null)
        {
            throw source.Fault($"the numbers after the label {TerminalText.Quote(headings.SharedLabel!)} rise: "
                + "give --labels if they name the rows, or --no-labels if they are data");
        }

        if (isPlain && !top && !left)
        {
            DoubtFirstEntry(matrix, headings, leading, source);
        }

        // pandas saves a column with its name, 0, in every kind of file that has cells.
        var isSaved = headings.IsSheet || source.HasExtension(".csv") || source.HasExtension(".tsv");
        if (isPlain && !top && mayHaveHeader && options.Header is null && (columns > 1 || isSaved))
        {
            DoubtNames(matrix, new Edge("row", "header", left ? 1 : 0, 1, columns - (left ? 1 : 0)), left, source);
        }

        if (isPlain && !left && rows > 1 && columns > 1 && options.Labels is null && !headings.HasLabels)
        {
            var edge = new Edge("column", "labels", top ? columns : 0, columns, rows - (top ? 1 : 0));
            DoubtNames(matrix, edge, top, source);
        }

        if (columns == 1 && mayHaveHeader && isPlain && options.Header is null && isSaved
            && matrix.Numbers.Real.At(0) == 0)
        {
            source.Note(HasOnlyFirstZero(matrix, source)
                ? throw source.Fault("the only 0 comes first, where pandas puts a column's name: give --header to "
                    + "skip it, or --no-header if it is data")
                : "the first entry, 0, is read as data; if it is the name that pandas gave, --header skips it");
        }

        if (headings.Header is { Words: [] } && !left && options.Labels is null)
        {
            throw source.Fault(
                "the first row has no first cell: give --labels if the first column names the rows",
                $"line {headings.Header.Line}, column 1");
        }

        var corner = headings.Numbered?.Corner ?? headings.NamesFrom(leading + 1, 1).FirstOrDefault();
        Name(matrix, headings, top, left, corner);
        if (top || left)
        {
            Drop(matrix, top ? 1 : 0, left ? 1 : 0);
            source.Note(Skipped(top, left));
        }

        HeaderMeanings.Apply(matrix, headings.NamesFrom(leading + (left ? 2 : 1), matrix.Columns), source);
    }

    /// <summary>Keeps the numbers of the margins as labels.</summary>
    private static void Name(Matrix matrix, Headings headings, bool top, bool left, string? corner)
    {
        var (columns, rows) = (matrix.Columns, matrix.Rows - (top ? 1 : 0));
        matrix.ColumnLabels = top
            ? Texts(matrix.Numbers, left ? 1 : 0, 1, columns - (left ? 1 : 0))
            : headings.Numbered?.Names;
        matrix.RowLabels = left
            ? Texts(matrix.Numbers, top ? columns : 0, columns, rows).ConvertAll(number =>
                headings.SharedLabel is { } word && !top ? $"{word} {number}" : HeaderMeanings.Label(corner, number))
            : top && headings.RowLabels.Count >= rows ? headings.RowLabels[^(int)rows..]
            : matrix.RowLabels;
    }

    private static bool Decide(Matrix matrix, Edge edge, Headings headings, Source source)
    {
        if (!Counts(matrix.Numbers, edge.First, edge.Step, edge.Count))
        {
            return false;
        }

        var last = matrix.Numbers.Real.At(edge.First + ((edge.Count - 1) * edge.Step));
        var rest = new Window(matrix.Columns + 1, matrix.Rows - 1, matrix.Columns - 1, matrix.Columns, 1);
        var largest = matrix.Numbers.Select(rest).Largest();
        var isForeign = source.Options.Alphabet is { } alphabet && matrix.Numbers is { AreWhole: true, Imaginary: null }
            ? last >= alphabet && largest < alphabet
            : last >= 2 * largest && last > 1;
        if (isForeign && edge.Count >= Convincing)
        {
            return true;
        }

        var counts = $"the first {edge.Name} counts up from {last - edge.Count + 1} to {last}";
        // pandas numbers even two columns, and R leaves the column of row numbers out of its header.
        var isTypical = edge.Name == "row"
            ? headings.IsExport && HasOnlyFirstZero(matrix, source)
            : headings.Header is null && headings.NamesJust(matrix.Columns - 1) && last == edge.Count;
        if (isForeign || isTypical
            || edge.Count >= (headings.IsExport || last > largest + 1 ? Suspicious : Convincing))
        {
            throw source.Fault($"{counts}: give --{edge.Option} to skip it, or --no-{edge.Option} if it is data");
        }

        if (edge.Count > 2 || headings.IsExport || source.Options.Alphabet is null)
        {
            source.Note($"{counts} and is read as data; --{edge.Option} skips it");
        }

        return false;
    }

    /// <summary>Distinct whole numbers beside entries of magnitude 1 or less may well be names.</summary>
    private static void DoubtNames(Matrix matrix, Edge edge, bool lacksOtherEdge, Source source)
    {
        var (numbers, isRow) = (matrix.Numbers, edge.Name == "row");
        var names = new HashSet<double>();
        for (var at = 0L; at < edge.Count; at++)
        {
            var index = edge.First + (at * edge.Step);
            if (numbers.Real.At(index) is not (>= 0 and var name) || !double.IsInteger(name) || !names.Add(name)
                || numbers.Imaginary?.At(index) is < 0 or > 0)
            {
                return;
            }
        }

        // The other edge is left out, since it may hold names too.
        var (top, left) = (isRow || lacksOtherEdge ? 1 : 0, (isRow && matrix.Columns == 1) ? 0 : 1);
        var rest = new Window(
            (top * matrix.Columns) + left, matrix.Rows - top, matrix.Columns - left, matrix.Columns, 1);
        if (names.Max() > 2 && source.Options.Alphabet is null or 2 && numbers.Count > 2 * edge.Count
            && (isRow || Rises(numbers, edge.First, edge.Step, edge.Count))
            && (edge.Count > 1 || matrix.Columns == 1) && numbers.Select(rest).Largest() <= 1)
        {
            throw source.Fault($"the first {edge.Name} is unlike the rest ({string.Join(", ", names.Take(3))}"
                + $"{(names.Count > 3 ? ", ..." : "")}): give --{edge.Option} if it holds names, or --no-{edge.Option} "
                + "if it is data");
        }
    }

    /// <summary>Whether the entries are values, of which the first is zero and no other.</summary>
    private static bool HasOnlyFirstZero(Matrix matrix, Source source)
    {
        var (real, imaginary, at) = (matrix.Numbers.Real, matrix.Numbers.Imaginary, 1L);
        bool IsZero(long index) => real.At(index) == 0 && imaginary?.At(index) is null or 0;
        if (!IsZero(0) || (source.Options.Alphabet is not null && imaginary is null && real.Survey.Least >= 0))
        {
            return false;
        }

        // Sequences that have zeros show them early.
        var end = Math.Min(real.Count, 1 << 16);
        while (at < end && !IsZero(at))
        {
            at++;
        }

        return at == end && end > 1;
    }

    /// <summary>A single sequence may start with its length, or with its number after a word.</summary>
    private static void DoubtFirstEntry(Matrix matrix, Headings headings, long leading, Source source)
    {
        var (option, given) = matrix.Rows == 1 ? ("labels", source.Options.Labels) : ("header", source.Options.Header);
        var (first, rest) = (matrix.Numbers.Real.At(0), matrix.Numbers.Count - 1);
        if (given is not null || (matrix.Rows > 1 && (matrix.Columns > 1 || headings.Header is not null)))
        {
            return;
        }

        if (first == rest && rest >= Suspicious && matrix.Numbers.Imaginary?.At(0) is null or 0
            && first > 2 * matrix.Numbers.Select(new Window(1, 1, rest, rest, 1)).Largest())
        {
            throw source.Fault($"the first entry, {rest}, is the number of those after it: give --{option} to skip it, "
                + $"or --no-{option} if it is data");
        }

        if (matrix.Rows == 1 && leading > 0 && !headings.IsExport && first is 0 or 1
            && headings.SharedLabel is { } label)
        {
            source.Note($"the {first} after {TerminalText.Quote(label)} is read as data; --labels skips it");
        }
    }

    private static void Drop(Matrix matrix, int top, int left)
    {
        var (rows, columns) = (matrix.Rows - top, matrix.Columns - left);
        matrix.Numbers.Keep(new Window((top * matrix.Columns) + left, rows, columns, matrix.Columns, 1));
        (matrix.Rows, matrix.Columns) = (rows, columns);
        matrix.ShiftPlaces(top, left);
    }

    private readonly record struct Edge(string Name, string Option, long First, long Step, long Count);
}
