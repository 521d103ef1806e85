using System.Text.RegularExpressions;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Sources;

/// <summary>
/// The little arithmetic that spells a constant: integers, the two parts of a complex number, joined strings and
/// casts. Each gives null for anything that would round, or that the languages treat differently.
/// </summary>
internal static partial class Constants
{
    public static Literal? Combine(Literal left, char sign, Literal right) => (left, sign, right) switch
    {
        (Scalar { IsHuge: true }, _, _) or (_, _, Scalar { IsHuge: true }) => null,
        (Scalar { Whole: { } a }, _, Scalar { Whole: { } b }) => Integers(a, sign, b),
        (Scalar a, '-', Scalar b) => Combine(a, '+', b.Negated()),
        (Scalar { Value.IsComplex: false } a, '+', Scalar b) when IsImaginary(b) =>
            Scalar.Complex(a.Value.Real, b.Value.Imaginary),
        (Scalar { Value.IsComplex: false } a, '*', Scalar { Value.Imaginary: { IsWhole: true, Whole: 1 or -1 } } b)
            when IsImaginary(b) =>
            Scalar.Complex(Printed.Of(0), (b.Value.Imaginary.Whole < 0 ? a.Negated() : a).Value.Real),
        (Scalar a, '+' or '*', Scalar { Value.IsComplex: false } b) when IsImaginary(a) => Combine(b, sign, a),
        _ => null,
    };

    /// <summary>Whether the name is that of a numeric type, in any of the languages.</summary>
    public static bool IsType(string name) => IntegerType().IsMatch(name) || OtherType().IsMatch(name);

    public static bool IsComplexType(string name) => ComplexType().IsMatch(name);

    /// <summary>The value as the type holds it. C wraps an integer that is too large, as in (int8_t)0xFF.</summary>
    public static Literal? Cast(Literal value, IReadOnlyList<string> type, Language language)
    {
        var isTruth = type.Any(name => name is "bool" or "bool_" or "logical");
        var integer = type.Select(name => IntegerType().Match(name)).FirstOrDefault(match => match.Success);
        if (integer is null && !isTruth)
        {
            return value;
        }

        int? width = integer?.Groups["bits"] is { Success: true } bits ? int.Parse(bits.Value)
            : type.Contains("char") ? 8
            : type.Contains("short") ? 16
            : null;
        var isUnsigned = type.Contains("unsigned") || integer?.Groups["u"].Success == true;
        var span = width < 64 ? 1L << width.Value : 0;
        var (least, most) = isTruth ? (0, 1)
            : span == 0 ? (isUnsigned ? 0 : long.MinValue, long.MaxValue)
            : isUnsigned ? (0, span - 1)
            : (-span / 2, (span / 2) - 1);
        var fits = true;

        // Whether a plain char is signed depends on the machine.
        most = type.Contains("char") && !type.Contains("signed") ? byte.MaxValue : most;
        // A plain int has 32 bits wherever a table could give it a larger number.
        var isPlainInt = width is null && !isUnsigned && !type.Contains("long");
        var cast = Convert(value);
        return !fits ? null : cast is Group group && width is { } known ? group.WithWidth(known) : cast;

        Literal Convert(Literal part) => part switch
        {
            Group { Integers: { } integers } when !isTruth && !integers.AsSpan().ContainsAnyExceptInRange(
                int.CreateSaturating(least), int.CreateSaturating(most)) => part,
            Group list => list.MapItems(Convert),
            Scalar number => Held(number),
            _ => part,
        };

        Scalar Held(Scalar number)
        {
            if (language == Language.C && !isTruth && number.Whole is { } whole)
            {
                if (isPlainInt && whole is > int.MaxValue and <= uint.MaxValue)
                {
                    return new(Scalar.NumeralOf((int)whole)) { Digits = number.Digits, Radix = number.Radix };
                }

                if (whole < 0 ? isUnsigned : whole < span)
                {
                    // A table of signs in an unsigned type means the signs.
                    return whole > most ? Scalar.Of(whole - span) : number;
                }
            }

            fits &= number.IsHuge ? most == long.MaxValue : number.Whole >= least && number.Whole <= most;
            return !isTruth ? number : number.Whole == 0 ? Scalar.False : Scalar.True;
        }
    }

    private static bool IsImaginary(Scalar number) => number.Value is { IsComplex: true, Real.Value: 0 };

    private static Scalar? Integers(Int128 a, char sign, Int128 b)
    {
        Int128? result = sign switch
        {
            '+' => a + b,
            '-' => a - b,
            '*' => a * b,
            _ => b != 0 && a % b == 0 ? a / b : null,
        };
        return result is { } whole && Int128.Abs(whole) < 1L << 53 ? Scalar.Of((long)whole) : null;
    }

    [GeneratedRegex("^((?<u>u)?int(?<bits>8|16|32|64)(_t)?|int|long|short|char|signed|unsigned)$")]
    private static partial Regex IntegerType();

    [GeneratedRegex(@"^(const|bool_?|logical|double|single|float\d*|complex\d*|_Complex|cf_t)$")]
    private static partial Regex OtherType();

    [GeneratedRegex(@"^(\w*[cC]omplex(_t)?|CMPLXF?|c(f|d|16|32)_t)$")]
    private static partial Regex ComplexType();
}
