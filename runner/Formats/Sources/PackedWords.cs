using System.Globalization;
using System.Numerics;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Sources;

/// <summary>Integers that hold packed bits, as <c>--hex</c> and <c>--octal</c> read them from a source file.</summary>
internal static class PackedWords
{
    /// <summary>The table with a string of binary digits in place of each row of words.</summary>
    public static Literal ToBits(Literal table, Source source)
    {
        var words = Words(table).ToList();
        if (source.Options.Base64 || words.Count == 0)
        {
            throw source.Fault($"{source.Options.Packing} needs strings, and this holds numbers");
        }

        var written = words.Select(word => word.Radix == 10 && !source.Options.Octal ? 0 : Written(word, source).Length)
            .Distinct().ToList();
        var declared = (table as Group)?.Width ?? (table as Group)?.Items.OfType<Group>().FirstOrDefault()?.Width;
        var width = (source.Options.Octal ? null : declared)
            ?? (written is [> 0 and var bits] ? bits
                : !source.Options.Octal && words.TrueForAll(word => word.Whole is >= 0 and < 256) ? 8
                : source.Options is { PadStart: true, Length: { } length } && table is Group { Depth: 1 } ? length
                : throw source.Fault("the numbers differ in their digits, so their bits are unknown: write the "
                    + "leading zeros, or give --length L and --pad-start if each is a code"));
        source.Note($"each number is read as {width} bits, the highest first");
        if (table is Group { Depth: 1, Items.Count: > 1 } flat && !source.Options.Join)
        {
            if (flat.Keys is not null || source.Options.Length <= width)
            {
                return new Group(flat.Items.ConvertAll(word => Joined(word, width, source)), flat.Keys);
            }

            if (width > 8 && source.Options.Length is null)
            {
                throw source.Fault($"{flat.Count} words of {width} bits are ambiguous: give --length {width} if each "
                    + "is a code, another --length L for longer codes, or --join for one");
            }
        }

        return Joined(table, width, source);
    }

    public static IEnumerable<Scalar> Words(Literal value) => value switch
    {
        Scalar word => [word],
        Group group => group.Items.SelectMany(Words),
        _ => [],
    };

    private static Literal Joined(Literal value, int width, Source source) => value switch
    {
        Group { AreNumbers: false } group =>
            new Group(group.Items.ConvertAll(item => Joined(item, width, source)), group.Keys),
        Chars text => throw source.Fault($"the string {TerminalText.Quote(text.Text)} stands among numbers"),
        _ => new Chars(string.Concat(Words(value).Select(word => Bits(word, width, source)))),
    };

    private static string Bits(Scalar word, int width, Source source)
    {
        if (word.Whole is < 0 and { } negative && width <= 64 && negative >> (width - 1) == -1)
        {
            return Convert.ToString(negative, 2)[^width..];
        }

        var bits = Written(word, source).TrimStart('0');
        return bits.Length <= width
            ? bits.PadLeft(width, '0')
            : throw source.Fault($"{TerminalText.Quote(word.Digits ?? $"{word.Whole}")} is over {width} bits");
    }

    /// <summary>The bits of the digits. With --octal, decimal digits are octal ones, as MATLAB's users write.</summary>
    private static string Written(Scalar word, Source source)
    {
        var radix = word.Radix == 10 && source.Options.Octal ? 8 : word.Radix;
        if (radix == 10 && word.Whole is >= 0 and { } whole)
        {
            return Convert.ToString(whole, 2);
        }

        var digits = word.Digits ?? (word.Whole >= 0 ? $"{word.Whole}" : "");
        var values = digits.Select(digit => int.Parse([digit], NumberStyles.HexNumber, CultureInfo.InvariantCulture));
        return radix == 10 || digits == "" || values.Any(value => value >= radix)
            ? throw source.Fault($"{source.Options.Packing} needs whole numbers of its digits, got "
                + TerminalText.Quote(word.Digits ?? $"{word.Value.Real.Value}"))
            : string.Concat(values.Select(v => Convert.ToString(v, 2).PadLeft(BitOperations.Log2((uint)radix), '0')));
    }
}
