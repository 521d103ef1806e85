using System.Text;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Text;

/// <summary>Brings text in any usual encoding, and with any usual typography, to plain UTF-8.</summary>
internal static class TextEncoding
{
    public static bool IsText(Source source) =>
        !Head(source).Any(letter => letter < ' ' && letter is not ('\t' or '\n' or '\r' or '\f' or '\u001a'));

    /// <summary>The source as UTF-8, without its byte-order mark.</summary>
    public static Stream Open(Source source)
    {
        var (encoding, mark) = Detect(source.Head);
        source.Stream.ReadExactly(stackalloc byte[mark]);
        return encoding is null
            ? source.Stream
            : Encoding.CreateTranscodingStream(source.Stream, encoding, Encoding.UTF8, leaveOpen: true);
    }

    public static string Head(Source source)
    {
        var (encoding, mark) = Detect(source.Head);
        return (encoding ?? Encoding.UTF8).GetString(source.Head[mark..]);
    }

    /// <summary>Replaces typographic signs, spaces and digits by their ASCII forms. Other letters stay.</summary>
    public static ReadOnlySpan<byte> Plain(ReadOnlySpan<byte> line) => Ascii.IsValid(line) ? line : Replaced(line);

    private static byte[] Replaced(ReadOnlySpan<byte> line)
    {
        var text = System.Text.Unicode.Utf8.IsValid(line)
            ? Encoding.UTF8.GetString(line)
            : CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(line);
        var plain = new StringBuilder(text.Length);
        for (var at = 0; at < text.Length; at++)
        {
            _ = text[at] switch
            {
                '\u2212' or (>= '\u2010' and <= '\u2014') or '\ufe63' => plain.Append('-'),
                >= '\uff01' and <= '\uff5e' => plain.Append((char)(text[at] - 0xfee0)),
                '\ufeff' or (>= '\u200b' and <= '\u200f') or (>= '\u202a' and <= '\u202e') or '\u2060' => plain,
                '\u2026' or (>= '\u22ee' and <= '\u22f1') => plain.Append("..."),
                '\u201c' or '\u201d' => plain.Append('"'),
                '\u3001' => plain.Append(','),
                '\u00a0' or '\u202f' or '\u2009' or '\u2019' when GroupsThousands(text, at) => plain.Append('_'),
                '\u00a0' or (>= '\u2000' and <= '\u200a') or '\u202f' or '\u205f' or '\u3000' => plain.Append(' '),
                var letter => plain.Append(letter),
            };
        }

        return Encoding.UTF8.GetBytes(plain.ToString());
    }

    private static bool GroupsThousands(string text, int at) =>
        at > 0 && char.IsAsciiDigit(text[at - 1])
        && text.AsSpan(at + 1) is [>= '0' and <= '9', >= '0' and <= '9', >= '0' and <= '9', .. var rest]
        && rest is not [>= '0' and <= '9', ..];

    private static (Encoding? Encoding, int Mark) Detect(ReadOnlySpan<byte> head) => head switch
    {
        [0xef, 0xbb, 0xbf, ..] => (null, 3),
        [0xff, 0xfe, 0, 0, ..] => (Encoding.UTF32, 4),
        [0xff, 0xfe, ..] => (Encoding.Unicode, 2),
        [0xfe, 0xff, ..] => (Encoding.BigEndianUnicode, 2),
        [>= 9 and < 127, 0, >= 9 and < 127, 0, ..] => (Encoding.Unicode, 0),
        [0, >= 9 and < 127, 0, >= 9 and < 127, ..] => (Encoding.BigEndianUnicode, 0),
        _ => (null, 0),
    };
}
