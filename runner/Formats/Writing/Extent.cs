using Sidelobe.Core;

namespace Sidelobe.Formats.Writing;

/// <summary>What a writer must know of a set's values before it chooses a type for them.</summary>
/// <param name="IsReal">Real numbers would be read back as these values, and not taken for exponents.</param>
/// <param name="Largest">The largest integer part in magnitude; zero for floats.</param>
internal readonly record struct Extent(bool IsReal, long Largest)
{
    /// <summary>Doubles and singles hold every integer below these, with room to tell it from a rounded one.</summary>
    public const long ExactInDouble = (1L << 53) - 1, ExactInSingle = (1 << 24) - 1;

    public static Extent Of(SequenceData data)
    {
        if (data.Alphabet is not (null or 2))
        {
            return new Extent(false, 1);
        }

        var (row, negative, complex, largest) = (new Row(data), false, false, 0L);
        for (var index = 0; index < data.Size && !(negative && data.Alphabet == 2); index++)
        {
            row.Load(index);
            for (var at = 0; at < data.Length; at++)
            {
                var value = row.Value(at);
                (negative, complex) = (negative || value.Real < 0, complex || value.Imaginary != 0);
                if (row.Kind != SequenceKind.Approximate)
                {
                    largest = Math.Max(largest, Math.Max(Math.Abs(row.Whole(at)), Math.Abs(row.WholeImaginary(at))));
                }
            }
        }

        return new Extent(!complex && (negative || !data.IsExact), largest);
    }

    public BadInputException TooLargeFor(string format) => new(
        $"{format} cannot hold the integer {Largest} of this set exactly: write .txt, .csv, .json or .mat");
}
