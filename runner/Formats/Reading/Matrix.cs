namespace Sidelobe.Formats.Reading;

/// <summary>What every reader gives: a table of numbers, not yet taken as sequences.</summary>
internal sealed class Matrix(Numbers numbers, long rows, long columns)
{
    public const string UnequalAdvice = "for sequences of different lengths, give --each row";

    public Numbers Numbers { get; set; } = numbers;

    /// <summary>A whole factor for each of the numbers, which are then exponents; null if the file has none.</summary>
    public Reals? Amplitudes { get; set; }

    public long Rows { get; set; } = rows;

    public long Columns { get; set; } = columns;

    /// <summary>The tables of a three-dimensional array, which lie one after another.</summary>
    public long Pages { get; set; } = 1;

    public bool IsColumnMajor { get; set; }

    /// <summary>What the file calls each row, such as <c>PRN 3</c> or <c>7</c>; null if it names none.</summary>
    public IReadOnlyList<string>? RowLabels { get; set; }

    /// <summary>What the file's header calls each column; null if it names none.</summary>
    public IReadOnlyList<string>? ColumnLabels { get; set; }

    /// <summary>
    /// The entries in each row, if they differ and <see cref="Source.TakesUnequalRows"/>. The rows then lie end to
    /// end in <see cref="Numbers"/>, and <see cref="Columns"/> is the length of the first.
    /// </summary>
    public IReadOnlyList<long>? RowLengths { get; set; }

    public Declared Declared { get; set; } = new();

    /// <summary>Names a row and a column, both counted from 0, as the user would find them.</summary>
    public Func<long, long, string> Place { get; set; } = (row, column) => $"row {row + 1}, column {column + 1}";

    /// <summary>An array of any shape, of which at most three axes are longer than 1.</summary>
    public static Matrix OfShape(Numbers numbers, IReadOnlyList<long> shape, bool columnMajor, Source source)
    {
        CheckShape(shape, source);
        long[] axes = shape.Count <= 2 ? [.. shape] : [.. shape.Where(extent => extent != 1)];
        if (source.Options is { Pairs: true, By: not Orientation.Columns } && axes is [var entries, 2]
            && shape is [_, .., var before, 2] && before == entries)
        {
            // Without its first axis, one sequence of pairs would pass for many sequences of one entry.
            axes = [1, entries, 2];
        }

        var (pages, rows, columns) = axes switch
        {
            [] => (1, 1, 1),
            [var length] => (1, 1, length),
            [var first, var second] => (1, first, second),
            [var first, var second, 2] when source.Options.Pairs && !columnMajor => (1, first, 2 * second),
            _ => columnMajor ? (axes[2], axes[0], axes[1]) : (axes[0], axes[1], axes[2]),
        };
        return new Matrix(numbers, rows, columns) { Pages = pages, IsColumnMajor = columnMajor };
    }

    /// <summary>Rows that lie end to end in the numbers, and may differ in length.</summary>
    public static Matrix OfRows(Numbers numbers, List<long> lengths) => new(numbers, lengths.Count, lengths[0])
    {
        RowLengths = lengths.Exists(length => length != lengths[0]) ? lengths : null,
        Declared = { By = Orientation.Rows },
    };

    /// <summary>The number of entries, as a float, since a damaged shape could overflow an integer.</summary>
    public static double CountOf(IEnumerable<long> shape) =>
        shape.Aggregate(1.0, (product, extent) => product * extent);

    /// <summary>The number of entries. A shape that holds no set is refused before anything is allocated.</summary>
    public static long CheckShape(IReadOnlyList<long> shape, Source source)
    {
        var entries = CountOf(shape);
        var fault = shape.Any(extent => extent <= 0) ? "is empty"
            : shape.Count(extent => extent > 1) > 3 ? "has more than three axes"
            : entries > FileLimits.Entries ? $"has more than the limit of {FileLimits.Entries} entries"
            : null;
        return fault is null ? (long)entries : throw source.Fault($"the {string.Join(" x ", shape)} array {fault}");
    }

    /// <summary>Adds what the rest of the file declares to what the table says itself.</summary>
    public Matrix Declaring(Declared outer)
    {
        Declared.Alphabet ??= outer.Alphabet;
        Declared.CodeSize ??= outer.CodeSize;
        Declared.By ??= outer.By;
        Declared.Radius ??= outer.Radius;
        Declared.Values |= outer.Values;
        return this;
    }

    /// <summary>Keeps the places right once the first rows and columns are dropped.</summary>
    public void ShiftPlaces(int rows, int columns)
    {
        var place = Place;
        Place = (row, column) => place(row + rows, column + columns);
    }

    /// <summary>Names the entry that is stored at the index.</summary>
    public string PlaceOf(long index)
    {
        if (RowLengths is null)
        {
            return IsColumnMajor ? Place(index % Rows, index / Rows) : Place(index / Columns, index % Columns);
        }

        var row = 0;
        while (index >= RowLengths[row])
        {
            index -= RowLengths[row++];
        }

        return Place(row, index);
    }
}
