using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Binary;

/// <summary>A cell array of MATLAB or Octave: vectors are the rows of a set, and matrices are its codes.</summary>
internal static class CellArray
{
    /// <summary>The variable whose elements <paramref name="element"/> gives, by index from 0 and by name.</summary>
    public static Variable Of(string name, int count, Func<int, string, Variable> element, Source source)
    {
        Variable At(int index) => element(index, $"{name}{{{index + 1}}}");
        if (count is < 1 or > FileLimits.Variables)
        {
            return Variable.Other(name, count == 0 ? "empty" : $"more than {FileLimits.Variables} cells", source);
        }

        var first = At(0);
        var kind = $"{count} {(count == 1 ? "cell" : "cells")}, the first {first.Kind}";
        return new Variable(name, first.Entries > 1 ? count * first.Entries : 0, kind, () => Stack(count, At, source))
        {
            IsInner = true,
            Element = index => index >= 0 && index < count ? At(index) : null,
        };
    }

    private static bool IsVector(Matrix matrix) =>
        matrix is { Pages: 1, RowLengths: null } and ({ Rows: 1 } or { Columns: 1 });

    private static Matrix Stack(int count, Func<int, Variable> at, Source source)
    {
        var (whole, numbers, lengths) = (source.Part, new Numbers(), new List<long>());
        Matrix? first = null;
        foreach (var element in Enumerable.Range(0, count).Select(at))
        {
            source.Part = $"variable {TerminalText.Quote(element.Name)}";
            var matrix = element.Read();
            if (count == 1)
            {
                return matrix;
            }

            Check(matrix, first ??= matrix, source);
            source.CheckUnpacked(numbers.Count + matrix.Numbers.Count, FileLimits.Entries);
            numbers.Append(matrix.Numbers);
            lengths.Add(matrix.Numbers.Count);
        }

        source.Part = whole;
        if (!IsVector(first!))
        {
            return new Matrix(numbers, first!.Rows, first.Columns)
            {
                Pages = count,
                IsColumnMajor = first.IsColumnMajor,
                Declared = first.Declared,
            };
        }

        // Single numbers in cells are the entries of one sequence.
        return Matrix.OfRows(numbers, numbers.Count == count ? [count] : lengths);
    }

    private static void Check(Matrix matrix, Matrix first, Source source)
    {
        const string Choose = "choose one element by such a name with --variable";
        if (IsVector(matrix) && IsVector(first))
        {
            if (matrix.Numbers.Count != first.Numbers.Count && !source.TakesUnequalRows)
            {
                throw source.Fault($"it has {matrix.Numbers.Count} entries, and the first element has "
                    + $"{first.Numbers.Count}: give --each row to take each alone, or {Choose}");
            }
        }
        else if (matrix is not { Pages: 1, RowLengths: null } || source.Options.Pairs
            || (matrix.Rows, matrix.Columns, matrix.IsColumnMajor) != (first.Rows, first.Columns, first.IsColumnMajor))
        {
            throw source.Fault(
                $"cells make a set if they are vectors, or matrices of one shape without --pairs: {Choose}");
        }
    }
}
