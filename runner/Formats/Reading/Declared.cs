namespace Sidelobe.Formats.Reading;

/// <summary>What a file says about its own numbers, in place of options.</summary>
internal sealed class Declared
{
    public int? Alphabet { get; set; }

    public int? CodeSize { get; set; }

    public bool Values { get; set; }

    public Orientation? By { get; set; }

    /// <summary>The entries are floats that are known to within this, and are to be left as they are.</summary>
    public double? Radius { get; set; }

    /// <summary>Whether a key, scalar or comment of this name says something about the numbers.</summary>
    public static bool Knows(string name) => Key(name) is "alphabet" or "codesize" || IsRadius(name);

    public static bool IsRadius(string name) => Key(name) is "radius" or "errorradius";

    /// <summary>Beside an array of any name, a bare radius is more likely a length than an error.</summary>
    public static bool KnowsAnywhere(string name) => Knows(name) && Key(name) != "radius";

    public void Set(string name, double value, Source source, string? place = null)
    {
        int Whole(int? earlier) => value is >= 1 and <= FileLimits.Alphabet && double.IsInteger(value)
            ? earlier is null || earlier == value
                ? (int)value
                : throw source.Fault($"{name} is given twice, as {earlier} and as {value}", place)
            : throw source.Fault($"{name} must be a whole number from 1 to {FileLimits.Alphabet}, got {value}", place);

        switch (Key(name))
        {
            case "alphabet":
                Alphabet = Whole(Alphabet);
                break;
            case "codesize":
                CodeSize = Whole(CodeSize);
                break;
            default:
                // Files that were joined each state their own, and only the largest is true of all.
                Radius = value is >= 0 and <= FileLimits.Magnitude
                    ? Math.Max(value, Radius ?? 0)
                    : throw source.Fault($"{name} must be zero or more, got {value}", place);
                break;
        }
    }

    private static string Key(string name) => name.Replace("-", "").Replace("_", "").ToLowerInvariant();
}
