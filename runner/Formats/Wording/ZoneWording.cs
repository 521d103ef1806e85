using Sidelobe.Core;

namespace Sidelobe.Formats;

/// <summary>A record's zone, and the place of its witness, in words.</summary>
internal static class ZoneWording
{
    private const int LongestList = 60;

    public static string? Zone(Record record)
    {
        if (record.Zone is not [var delays, var seconds])
        {
            return null;
        }

        var name = record.Shape.Count > 0 ? "delay2" : IsHamming(record) ? "offset" : "doppler";
        var second = name == "doppler" && seconds == 1 && record.Dopplers is null ? "no Doppler"
            : Side(name, seconds, record.Dopplers)
                + (record.DopplerSteps > 1 ? $" in steps of 1/{record.DopplerSteps} bin" : "");
        string?[] parts =
        [
            Side("delay", delays, record.Delays),
            second,
            record.Shape is [var rows, var columns] ? $"in arrays of {rows} by {columns}" : null,
            record.Mainlobe is [var width, var height] ? $"without the main lobe {width},{height}" : null,
            record.Pair is [var i, var j] ? $"only the pair {i},{j}" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    /// <summary>The shifts of a witness that is a cell.</summary>
    public static string Shifts(Record record, RecordWitness witness) => $"delay {witness.Delay}" + witness switch
    {
        { Delay2: { } across } => $", delay2 {across}",
        { Offset: { } offset and not 0 } => $", offset {offset}",
        { Doppler: 0 } => "",
        _ when record.DopplerSteps > 1 => $", Doppler {witness.Doppler}/{record.DopplerSteps}",
        _ => $", Doppler {witness.Doppler}",
    };

    private static bool IsHamming(Record record) => record.Property.Contains("hamming-", StringComparison.Ordinal);

    private static string Side(string name, int width, IReadOnlyList<IReadOnlyList<int>>? ranges) => ranges is null
        ? $"|{name}| < {width}"
        : $"|{name}| in [{RecordText.Shorten(string.Join(", ", ranges.Select(Range)), LongestList)}]";

    private static string Range(IReadOnlyList<int> ends) => string.Join("..", ends.Distinct());
}
