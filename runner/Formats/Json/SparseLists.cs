using System.Text.Json;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Json;

/// <summary>Ternary sequences as pairs of JSON lists: the positions of +1, then of -1, modulo the length.</summary>
internal static class SparseLists
{
    private const string Form = "--sparse expects [[positions of +1], [positions of -1]], or a list of those";

    /// <summary>Reads on from the first token inside the array.</summary>
    public static Matrix Read(ref JsonCursor json, JsonTokenType token, Source source)
    {
        var length = source.Options.Length!.Value;
        var (numbers, row) = (new Numbers(), new sbyte[length]);
        var (lists, listDepth, depth) = (0L, 0, 0);
        for (; depth > 0 || token != JsonTokenType.EndArray; token = json.Next())
        {
            if (token == JsonTokenType.StartArray)
            {
                depth++;
                continue;
            }

            listDepth = listDepth == 0 ? depth : listDepth;
            var place = $"sequence {(lists / 2) + 1}";
            if (token == JsonTokenType.Number && depth == listDepth && depth > 0 && json.Reader.TryGetInt64(out var at))
            {
                ref var entry = ref row[((at % length) + length) % length];
                entry = entry == 0
                    ? (sbyte)(lists % 2 == 0 ? 1 : -1)
                    : throw source.Fault($"the position {at} is listed twice, modulo {length}", place);
            }
            else if (token != JsonTokenType.EndArray || listDepth > 2 || depth > listDepth
                || (depth < listDepth && lists != 2 * (numbers.Count / length)))
            {
                throw source.Fault(Form, place);
            }
            else if (depth-- == listDepth && ++lists % 2 == 0)
            {
                numbers.Real.Append<sbyte>(row);
                Array.Clear(row);
                source.CheckUnpacked(numbers.Count, FileLimits.Cells);
            }
        }

        return lists == 0 || lists % 2 != 0 || (listDepth == 1 && lists > 2)
            ? throw source.Fault(Form)
            : new Matrix(numbers, lists / 2, length) { Declared = { Values = true, By = Orientation.Rows } };
    }
}
