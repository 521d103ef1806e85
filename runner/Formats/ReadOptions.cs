using Sidelobe.Core;

namespace Sidelobe.Formats;

/// <summary>Which way the sequences of a table run.</summary>
public enum Orientation
{
    Rows,
    Columns,
}

/// <summary>The unit of a file's angles.</summary>
public enum PhaseUnit
{
    Radians,
    Degrees,
    Turns,
}

/// <summary>What a file of sequences leaves unsaid. <see cref="Flags"/> describes each option.</summary>
public sealed record ReadOptions
{
    /// <summary>The options as a command line offers them.</summary>
    public static IReadOnlyList<ReadFlag> Flags => ReadFlag.All;

    public int? Alphabet { get; init; }

    public bool Values { get; init; }

    public bool Reduce { get; init; }

    public Orientation? By { get; init; }

    public bool NoSnap { get; init; }

    public double? Precision { get; init; }

    public string? Variable { get; init; }

    public string? Raw { get; init; }

    public int? Length { get; init; }

    public bool Hex { get; init; }

    public bool Octal { get; init; }

    public bool Base64 { get; init; }

    /// <summary>The entries are angles in this unit, and stand for values of magnitude 1.</summary>
    public PhaseUnit? Phases { get; init; }

    /// <summary>Packed codes are padded before their first bit, and not after their last.</summary>
    public bool PadStart { get; init; }

    public bool Digits { get; init; }

    public bool Pairs { get; init; }

    public bool Sparse { get; init; }

    public bool Join { get; init; }

    /// <summary>Whether the decimal mark is a comma; by default the file decides.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>Whether the first row of numbers names the columns; by default the file decides.</summary>
    public bool? Header { get; init; }

    /// <summary>Whether the first column of numbers names the rows; by default the file decides.</summary>
    public bool? Labels { get; init; }

    /// <summary>The option by which text holds packed bits, or null.</summary>
    internal string? Packing => Hex ? "--hex" : Octal ? "--octal" : Base64 ? "--base64" : null;

    /// <summary>Reads words such as <c>--alphabet</c>, <c>3</c>. Unknown or conflicting ones are bad input.</summary>
    public static ReadOptions Parse(IEnumerable<string> words)
    {
        var options = new ReadOptions();
        using var word = words.GetEnumerator();
        while (word.MoveNext())
        {
            var name = word.Current;
            var flag = ReadFlag.Find(name)
                ?? throw new BadInputException($"{TerminalText.Quote(name)} is not an option for reading a file");
            if (flag.Value is not null && !word.MoveNext())
            {
                throw new BadInputException($"{name} needs a value: {name} {flag.Value}");
            }

            options = flag.Set(options, word.Current);
        }

        return options.Checked();
    }

    /// <summary>The words that <see cref="Parse"/> reads back as these options.</summary>
    public string[] ToWords()
    {
        var words = new List<string>();
        foreach (var flag in Flags)
        {
            if (flag.Get(this) is { } value)
            {
                words.AddRange(flag.Value is null ? [flag.Name] : [flag.Name, value]);
            }
        }

        return [.. words];
    }

    private ReadOptions Checked()
    {
        var conflict = this switch
        {
            { Alphabet: not null, Values: true } => "--alphabet means exponents and --values means values: give one",
            { Alphabet: not null, NoSnap: true } => "--alphabet asks for exact exponents, which --no-snap forbids",
            _ when new[] { Hex, Octal, Base64, Digits }.Count(given => given) > 1 =>
                "--hex, --octal, --base64 and --digits are ways to read the same text: give one",
            { Packing: not null } and ({ Values: true } or { Alphabet: not (null or 2) }) =>
                $"{Packing} reads bits, the exponents of alphabet 2: leave out --alphabet and --values",
            { Raw: not null } and ({ Packing: not null } or { Digits: true } or { Sparse: true }) =>
                $"--raw reads binary numbers, and {Packing ?? (Digits ? "--digits" : "--sparse")} reads text: give one",
            { PadStart: true } and ({ Packing: null, Raw: not "bits" } or { Length: null }) =>
                "--pad-start needs --length L, and --hex, --octal, --base64 or --raw bits",
            { Phases: not null } and ({ Packing: not null } or { Values: true } or { Pairs: true } or { Sparse: true }
                or { Reduce: true } or { Raw: "bits" }) =>
                "--phases reads real angles: leave out the options for bits, --values, --pairs, --sparse and --reduce",
            { Sparse: true, Length: null } => "--sparse needs --length L, the length of the sequences",
            { Sparse: true, Alphabet: not null } => "--sparse gives the values 1, -1 and 0: leave out --alphabet",
            _ => null,
        };
        return conflict is null ? this : throw new BadInputException(conflict);
    }
}
