using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Sources;

/// <summary>What the declaration of a C array adds to its initializer: its shape, and complex entries.</summary>
internal static class Declarations
{
    public static Literal Apply(Literal value, Assignment origin, Scope scope, Source source)
    {
        if (value is not Group table)
        {
            return value;
        }

        var axes = origin.Extents.Count + origin.Type.Count(word => word is "vector" or "array");
        var unseen = UnseenAxes(table, origin);
        if (origin.Type.Any(Constants.IsComplexType) && table.Depth + unseen > axes && !source.Options.Pairs)
        {
            table = Paired(table) as Group ?? table;
        }

        var extents = origin.Extents.Concat(origin.Sizes).Select(scope.Extent).ToList();
        if (extents.Count > 1 && table.AreNumbers)
        {
            return Filled(Folded(table, extents, source), extents, source);
        }

        for (; unseen > 0 && extents.Count > table.Depth && (extents.Contains(1) || extents[0] is null); unseen--)
        {
            extents.RemoveAt(Math.Max(0, extents.IndexOf(1)));
        }

        return Filled(table, extents, source);
    }

    /// <summary>
    /// The axes of one item, whose braces the parser drops. A <c>std::array</c> has braces of its own, which are none.
    /// </summary>
    private static int UnseenAxes(Group table, Assignment origin)
    {
        var braces = 0;
        for (var token = origin.Value; token is { Symbol: '{' } brace; token = origin.Lexer.After(brace))
        {
            braces++;
        }

        return origin.Type.Contains("array") ? 0 : Math.Max(0, braces - table.Depth);
    }

    private static Literal Paired(Literal value) => value switch
    {
        Group { Items: [Scalar real, Scalar imaginary] } => Tabulator.Pair(real, imaginary) ?? value,
        Group group => new Group(group.Items.ConvertAll(Paired), group.Keys),
        _ => value,
    };

    /// <summary>C lets the inner braces be left out.</summary>
    private static Group Folded(Group flat, List<long?> extents, Source source)
    {
        if (extents is [{ } rows, null] && flat.Count % rows == 0)
        {
            extents[1] = flat.Count / rows;
        }

        if (extents.Skip(1).Any(extent => extent is null or > int.MaxValue))
        {
            extents.Clear();
            return source.Options.Length is null
                ? throw source.Fault("the file does not say how long its rows are: give --length L")
                : flat;
        }

        var items = flat.Items;
        for (var axis = extents.Count - 1; axis > 0; axis--)
        {
            items = [.. items.Chunk((int)Math.Max(1, extents[axis]!.Value)).Select(part => new Group([.. part]))];
        }

        return new Group(items) { Width = flat.Width };
    }

    /// <summary>Checks the extents, and fills short rows of numbers with zeros, as C does.</summary>
    private static Group Filled(Group table, List<long?> extents, Source source)
    {
        if (extents is not [var extent, .. var inner])
        {
            return table;
        }

        var (count, isRow) = (table.Length, table.AreNumbers);
        if (count > extent)
        {
            throw source.Fault($"it is declared with {extent} {(isRow ? "entries" : "rows")}, and has {count}");
        }

        if (!isRow)
        {
            var filled = table.MapItems(item => item is Group row ? Filled(row, inner, source) : item);
            if (count < extent)
            {
                source.Note($"only {count} of the {extent} declared rows are written out, and read");
            }

            return filled;
        }

        if (!(count < extent) || inner.Count > 0 || source.TakesUnequalRows || source.Options.Length == count)
        {
            return table;
        }

        // Far more zeros than entries are room to spare, and no part of a sequence.
        if (extent > 16L * count)
        {
            throw source.Fault(
                $"it is declared with {extent} entries, and has {count}: give --length {count} to read just those");
        }

        source.Note($"short rows are filled with zeros to the declared {extent} entries, as C does; "
            + "--length L or --each row reads them as they are written");
        var zeros = Enumerable.Repeat(Scalar.Of(0), (int)(extent!.Value - count));
        return new Group([.. table.Items, .. zeros]) { Width = table.Width };
    }
}
