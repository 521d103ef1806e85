using System.Buffers.Text;
using System.Globalization;
using System.Text;
using Sidelobe.Core;

namespace Sidelobe.Store;

/// <summary>Where a page ended: the last record's place in the default order, and its value of the sort key.</summary>
internal sealed record PageKey(long[] Place, object? Value)
{
    public static PageKey Parse(string key, int places, Field? sort)
    {
        try
        {
            var parts = Encoding.UTF8.GetString(Base64Url.DecodeFromChars(key)).Split(';', 2);
            var place = parts[0].Split(',').Select(part => long.Parse(part, CultureInfo.InvariantCulture)).ToArray();
            object? value = parts.Length == 1 ? null : sort?.Type switch
            {
                FieldType.Text => parts[1],
                FieldType.Whole => long.Parse(parts[1], CultureInfo.InvariantCulture),
                _ => double.Parse(parts[1], CultureInfo.InvariantCulture),
            };
            return place.Length == places ? new PageKey(place, value) : throw new FormatException();
        }
        catch (Exception error) when (error is FormatException or OverflowException)
        {
            throw new BadInputException("the key of the next page does not come from this query");
        }
    }

    public override string ToString()
    {
        var value = Value is null ? "" : string.Create(CultureInfo.InvariantCulture, $";{Value}");
        return Base64Url.EncodeToString(Encoding.UTF8.GetBytes(string.Join(',', Place) + value));
    }
}
