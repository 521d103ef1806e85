using Sidelobe.Core;

namespace Sidelobe.Formats.Writing;

/// <summary>
/// A header for C and C++: the shape as macros, and the entries as a constant array named after the file.
/// </summary>
internal static class HeaderWriter
{
    private const int EntriesPerLine = 16;

    public static void Write(string path, SequenceData data) =>
        OutputFile.Write(path, stream => Write(new Output(stream), Identifier(path), data));

    private static string Identifier(string path)
    {
        var letters = Path.GetFileNameWithoutExtension(path).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_');
        var name = string.Concat(letters).Trim('_').ToLowerInvariant();
        return name is [>= 'a', ..] ? name : $"set_{name}".TrimEnd('_');
    }

    private static void Write(Output output, string name, SequenceData data)
    {
        var (macro, extent, row) = (name.ToUpperInvariant(), Extent.Of(data), new Row(data));
        var isFloat = data.Kind == SequenceKind.Approximate;
        var isComplex = data.Kind == SequenceKind.Gaussian || (isFloat && !extent.IsReal);
        output.Text($"/* Written by Sidelobe. */\n#ifndef {macro}_H\n#define {macro}_H\n\n#include <stdint.h>\n\n");
        (string, int?)[] constants =
            [("SIZE", data.Size), ("LENGTH", data.Length), ("ALPHABET", data.Alphabet), ("CODE_SIZE", data.CodeSize)];
        foreach (var (suffix, value) in constants)
        {
            output.Text(value is null ? "" : $"#define {macro}_{suffix} {value}\n");
        }

        output.Text(data.IsExact ? "" : $"#define {macro}_RADIUS {Real(data.Radius)}\n");
        output.Text(data.Alphabet is not null ? $"\n/* An exponent e stands for exp(2 pi i e / {macro}_ALPHABET). */\n"
            : isComplex ? "\n/* Each entry is a real and an imaginary part. */\n"
            : "\n");
        var type = isFloat ? "double"
            : data.Alphabet is { } q ? $"uint{Bits(q - 1, signed: false)}_t"
            : $"int{Bits(extent.Largest, signed: true)}_t";
        output.Text($"static const {type} {name}_{(data.Alphabet is null ? "values" : "exponents")}")
            .Text($"[{macro}_SIZE][{macro}_LENGTH]{(isComplex ? "[2]" : "")} = {{\n");
        for (var index = 0; index < data.Size; index++)
        {
            row.Load(index);
            for (var at = 0; at < data.Length; at++)
            {
                output.Text(at == 0 ? "    {" : at % EntriesPerLine == 0 ? ",\n     " : ", ");
                output.Text(isComplex ? "{" : "");
                _ = isFloat ? output.Text(Real(row.Value(at).Real)) : output.Number(row.Whole(at));
                if (isComplex)
                {
                    output.Text(", ");
                    _ = isFloat ? output.Text(Real(row.Value(at).Imaginary)) : output.Number(row.WholeImaginary(at));
                    output.Char('}');
                }
            }

            output.Text("},\n");
        }

        output.Text("};\n\n#endif\n").Flush();
    }

    /// <summary>C++ refuses a large integer literal where a double is due.</summary>
    private static string Real(double value) =>
        value.ToString(double.IsInteger(value) ? "E16" : "R", System.Globalization.CultureInfo.InvariantCulture);

    private static int Bits(long largest, bool signed) =>
        Array.Find([8, 16, 32, 64], bits => bits == 64 || largest < 1L << (signed ? bits - 1 : bits));
}
