using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Unicode;

namespace Sidelobe.Web.Pages;

/// <summary>
/// Markup. It is made only from an interpolated string, whose holes are escaped unless they are markup themselves, so
/// no page can forget to escape.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Html
{
    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);

    private readonly StringBuilder text;

    public Html(int literalLength, int formattedCount) => text = new(literalLength + (16 * formattedCount));

    /// <summary>Names the type where the compiler would take an interpolated string for plain text.</summary>
    public static Html Of(Html markup) => markup;

    public static Html? If(bool condition, Html markup) => condition ? markup : null;

    public void AppendLiteral(string markup) => text.Append(markup);

    public void AppendFormatted(object? value, string? format = null)
    {
        switch (value)
        {
            case Html markup:
                text.Append(markup.text);
                break;
            case IEnumerable<Html?> parts:
                text.AppendJoin("", parts);
                break;
            case IFormattable number:
                text.Append(Encoder.Encode(number.ToString(format, CultureInfo.InvariantCulture)));
                break;
            default:
                text.Append(Encoder.Encode(value?.ToString() ?? ""));
                break;
        }
    }

    public override string ToString() => text.ToString();
}
