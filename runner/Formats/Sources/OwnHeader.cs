using System.Text.RegularExpressions;
using Sidelobe.Formats.Interpreting;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Sources;

/// <summary>The headers that <c>generate</c> writes, which say in macros what their entries are.</summary>
internal static partial class OwnHeader
{
    /// <summary>The table as the macros beside it describe it, if there are such.</summary>
    public static Matrix Declare(Matrix table, Assignment origin, Scope scope, Source source)
    {
        var own = ArrayName().Match(origin.Name);
        var prefix = own.Groups[1].Value.ToUpperInvariant();
        if (!own.Success || scope.Whole($"{prefix}_SIZE") is not { } size
            || scope.Whole($"{prefix}_LENGTH") is not { } length)
        {
            return table;
        }

        var holdsValues = own.Groups[2].Value == "values";
        if (holdsValues && origin.Extents is [_, _, var parts] && scope.Extent(parts) == 2)
        {
            table = Complex(table.Numbers, size, length, source);
        }

        (table.Declared.By, table.Declared.Values) = (Orientation.Rows, holdsValues);
        foreach (var key in (string[])["ALPHABET", "CODE_SIZE", "RADIUS"])
        {
            if (scope.Number($"{prefix}_{key}") is { } number)
            {
                table.Declared.Set(key, number.Value.Real.Value, source);
            }
        }

        return table;
    }

    private static Matrix Complex(Numbers parts, long size, long length, Source source)
    {
        var table = parts.Count == 2.0 * size * length
            ? new Matrix(parts, size, 2 * length)
            : throw source.Fault($"expected {size} x {length} pairs of parts, got {parts.Count} numbers");

        // With --pairs, the parts are joined later, as those of any table are.
        if (!source.Options.Pairs)
        {
            Arrangement.PairColumns(table, source);
        }

        return table;
    }

    [GeneratedRegex("^(.+)_(exponents|values)$")]
    private static partial Regex ArrayName();
}
