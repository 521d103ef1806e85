using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Sources;

/// <summary>The values of number and string tokens.</summary>
internal static partial class Spellings
{
    /// <summary>A number in any radix, with the separators and suffixes of its language; null if it is none.</summary>
    public static Scalar? Number(ReadOnlySpan<byte> token, Language language)
    {
        var at = 0;
        if (Numeral.TryInteger(token, ref at, 0, 0, out var whole))
        {
            return Scalar.Of(whole);
        }

        var text = Encoding.UTF8.GetString(token).Replace("_", "").Replace("'", "");
        if (Integer().Match(text) is { Success: true } integer)
        {
            var digits = integer.Groups["digits"].Value;
            var radix = integer.Groups["radix"].Value.ToLowerInvariant()
                switch
            { "x" => 16, "o" => 8, "b" => 2, _ => 10 };
            return radix == 10 && language == Language.C && digits is ['0', _, ..]
                ? Integer(digits[1..], 8)
                : Integer(digits, radix);
        }

        var plain = language == Language.C ? FloatSuffix().Replace(text, "$1") : text;
        return Numeral.TryParse(Encoding.UTF8.GetBytes(plain), (byte)'.', out var number) ? new Scalar(number) : null;
    }

    /// <summary>A string's text, or its bytes if all are written as <c>\xFE</c>; null for an f-string.</summary>
    public static Literal? String(string token, Language language)
    {
        var open = token.AsSpan().IndexOfAny('"', '\'');
        var (prefix, quote) = (token[..open].ToLowerInvariant(), token[open]);
        if (language == Language.C && prefix.EndsWith('r'))
        {
            return new Chars(token[(token.IndexOf('(') + 1)..token.LastIndexOf(')')]);
        }

        var width = language == Language.Python && token.Length - open >= 6 && token[open + 1] == quote ? 3 : 1;
        var text = token[(open + width)..^width];
        if (language == Language.Matlab || prefix.Contains('r'))
        {
            return new Chars(text, language == Language.Matlab && quote == '\'');
        }

        text = text.Replace("\\\n", "");
        return prefix.Contains('f') ? null
            : EscapedBytes().IsMatch(text) ? Bytes(Convert.FromHexString(text.Replace("\\x", "")))
            : new Chars(text.Replace("\\n", "\n").Replace("\\/", "/"));
    }

    public static Group Bytes(IEnumerable<byte> bytes) => new([.. bytes.Select(part => Scalar.Of(part))]) { Width = 8 };

    private static Scalar? Integer(string digits, int radix)
    {
        var value = Int128.Zero;
        foreach (var letter in digits)
        {
            var digit = int.Parse([letter], NumberStyles.HexNumber, CultureInfo.InvariantCulture);
            if (digit >= radix)
            {
                return null;
            }

            value = value > long.MaxValue ? value : (value * radix) + digit;
        }

        var isHuge = value > long.MaxValue;
        var number = Scalar.NumeralOf(isHuge ? 0 : (long)value);
        return new Scalar(number) { Digits = digits, Radix = radix, IsHuge = isHuge };
    }

    [GeneratedRegex(
        @"^(0(?<radix>x)(?<digits>[0-9a-f]+)|0(?<radix>[ob])(?<digits>[0-7]+)|(?<digits>[0-9]+))([ul]{0,3}|u\d\d?)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Integer();

    [GeneratedRegex("[fFlL]?([ij]?)[fFlL]?$")]
    private static partial Regex FloatSuffix();

    [GeneratedRegex(@"^(?>\\x[0-9a-fA-F]{2})+$")]
    private static partial Regex EscapedBytes();
}
