using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Text;

/// <summary>
/// What Octave's <c>save</c> writes by default. As plain text, its variables would run together, and the indices of a
/// sparse matrix or the ends of a range would pass for entries.
/// </summary>
internal sealed partial class OctaveReader(Source source)
{
    private readonly Lines _lines = new(TextEncoding.Open(source), source);
    private readonly Declared _declared = new();

    public static bool Recognises(Source source) =>
        TextEncoding.IsText(source) && Start().IsMatch(TextEncoding.Head(source));

    public static Matrix Read(Source source) => Variables.Read(new OctaveReader(source).List(), source);

    private IEnumerable<Variable> List()
    {
        var names = new HashSet<string>();
        for (var name = ReadUntilName(new Saved()); name is not null;)
        {
            // The members of a cell array or structure follow it as if they were variables, so names can repeat.
            var (saved, unique) = (new Saved(), names.Add(name) ? name : $"{name}@{_lines.Number}");
            name = ReadUntilName(saved);
            long[] shape = saved.Shape ?? [saved.Rows, saved.Columns];
            yield return saved.IsDense
                ? Variable.Array(unique, shape, () => ToMatrix(saved, shape))
                : Variable.Other(unique, saved.Type, source);
        }
    }

    /// <summary>Reads one variable, and gives the name of the next.</summary>
    private string? ReadUntilName(Saved saved)
    {
        while (_lines.TryRead(out var line))
        {
            if (line is not [(byte)'#' or (byte)'%', ..])
            {
                ReadNumbers(line, saved);
                continue;
            }

            var field = Field().Match(Words.Text(line));
            var value = field.Groups[2].Value.Trim();
            switch (field.Groups[1].Value)
            {
                case "name": return value;
                case "type": (saved.Type, saved.IsDense) = (value, Dense().IsMatch(value)); break;
                case "rows": saved.Rows = Extent(value); break;
                case "columns": saved.Columns = Extent(value); break;
                case "ndims" when _lines.TryRead(out line):
                    saved.Shape = Array.ConvertAll(Sample.Cells(Words.Text(line)), Extent);
                    break;
                default: Directives.Apply(line, _declared, source, $"line {_lines.Number}"); break;
            }
        }

        return null;
    }

    private long Extent(string text) => int.TryParse(text, out var extent) && extent >= 0
        ? extent
        : throw source.Fault($"expected the size of an array, got {TerminalText.Quote(text)}", $"line {_lines.Number}");

    /// <summary>A fault is kept until the variable is asked for, since the others may hold NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadNumbers(ReadOnlySpan<byte> line, Saved saved)
    {
        for (var column = 1; saved is { IsDense: true, Fault: null }; column++)
        {
            line = line.TrimStart(" \t"u8);
            if (line.IsEmpty)
            {
                return;
            }

            var cell = line.IndexOfAny((byte)' ', (byte)'\t') is >= 0 and var end ? line[..end] : line;
            line = line[cell.Length..];
            if (TryEntry(cell, out var number))
            {
                saved.Numbers.Add(number);
            }
            else
            {
                saved.Fault = (Words.Explain(Words.Text(cell)), $"line {_lines.Number}, column {column}");
            }
        }
    }

    private static bool TryEntry(ReadOnlySpan<byte> cell, out Numeral number)
    {
        if (cell is not [(byte)'(', .. var pair, (byte)')'] || pair.IndexOf((byte)',') is not (> 0 and var comma))
        {
            return Numeral.TryParse(cell, (byte)'.', out number);
        }

        var isPair = Numeral.TryParse(pair[..comma], (byte)'.', out var real)
            & Numeral.TryParse(pair[(comma + 1)..], (byte)'.', out var imaginary);
        number = real with { Imaginary = imaginary.Real, IsComplex = true };
        return isPair && !real.IsComplex && !imaginary.IsComplex;
    }

    private Matrix ToMatrix(Saved saved, long[] shape)
    {
        if (saved.Fault is var (message, place))
        {
            throw source.Fault(message, place);
        }

        var count = Matrix.CheckShape(shape, source);
        if (saved.Numbers.Count != count)
        {
            throw source.Fault($"its size calls for {count} entries, got {saved.Numbers.Count}");
        }

        var matrix = Matrix.OfShape(saved.Numbers, shape, columnMajor: saved.Shape is not null, source);
        matrix.Declared = _declared;
        return matrix;
    }

    /// <summary>Other programs write the format too, without Octave's first line.</summary>
    [GeneratedRegex(@"^[#%] Created by Octave(?>.*\s+[#%])+? name: "
        + @"|^(?>[#%].*\s+)*[#%] name: \w+\s+[#%] type: [\w ]*(matrix|scalar)\s")]
    private static partial Regex Start();

    [GeneratedRegex(@"^[#%] *(name|type|rows|columns|ndims):(.*)")]
    private static partial Regex Field();

    [GeneratedRegex(@"^(global )?(bool|(bool |u?int\d+ |(float )?(complex )?)(scalar|matrix))$")]
    private static partial Regex Dense();

    private sealed class Saved
    {
        private Numbers? _numbers;

        public Numbers Numbers => _numbers ??= new Numbers();

        public string Type { get; set; } = "no type";

        public bool IsDense { get; set; }

        public long Rows { get; set; } = 1;

        public long Columns { get; set; } = 1;

        /// <summary>Given in place of rows and columns, for entries that are listed column by column.</summary>
        public long[]? Shape { get; set; }

        public (string Message, string Place)? Fault { get; set; }
    }
}
