using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace Sidelobe.Formats.Text;

/// <summary>Numbers as Mathematica writes them. Maple, Sage and SymPy share its capital imaginary unit.</summary>
internal static partial class Mathematica
{
    private static readonly SearchValues<byte> OfNumbers = SearchValues.Create("0123456789+-.,;eI* \t\"[]{}()"u8);

    /// <summary>Drops marks of precision, as in 0.5`, and spells 1.*^-3 with an e.</summary>
    public static ReadOnlySpan<byte> PlainReals(ReadOnlySpan<byte> text) =>
        text.Contains((byte)'`') || text.IndexOf("*^"u8) >= 0
            ? Encoding.UTF8.GetBytes(Power().Replace(Precision().Replace(Encoding.UTF8.GetString(text), ""), "e"))
            : text;

    /// <summary>
    /// How much the line speaks for I as the imaginary unit; 2 is enough. Alone or at the start, a single I may as
    /// well be a Roman numeral or the name of an in-phase column.
    /// </summary>
    public static int Evidence(ReadOnlySpan<byte> body) => !HasUnit(body) ? 0
        : body.Count((byte)'I') > 1 ? 2
        : body.TrimStart(" \t\""u8)[0] == 'I' || !body.ContainsAny("-+123456789"u8) ? 1
        : 2;

    public static ReadOnlySpan<byte> SmallUnit(ReadOnlySpan<byte> body)
    {
        if (!HasUnit(body))
        {
            return body;
        }

        // Where spaces may separate the entries, "2 I" is a product only as the second term of a sum.
        var product = body.ContainsAny("{}"u8) || body.IndexOf(", "u8) >= 0 ? Product() : SecondTerm();
        return Encoding.UTF8.GetBytes(product.Replace(Encoding.UTF8.GetString(body), "$1I").Replace('I', 'i'));
    }

    private static bool HasUnit(ReadOnlySpan<byte> body) =>
        body.Contains((byte)'I') && !body.ContainsAnyExcept(OfNumbers) && !NameWithI().IsMatch(Words.Text(body));

    [GeneratedRegex(@"(?<=[\d.])``?[\d.]*")]
    private static partial Regex Precision();

    [GeneratedRegex(@"(?<=[\d.])\*\^")]
    private static partial Regex Power();

    [GeneratedRegex(@"([\d.]) I")]
    private static partial Regex Product();

    [GeneratedRegex(@"( [-+] [\d.]{1,60}(?:e-?\d{1,4})?) I")]
    private static partial Regex SecondTerm();

    [GeneratedRegex(@"I[I\de]|I\(")]
    private static partial Regex NameWithI();
}
