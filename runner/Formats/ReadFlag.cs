using System.Globalization;
using Sidelobe.Core;
using Sidelobe.Formats.Binary;

namespace Sidelobe.Formats;

/// <summary>One of the <see cref="ReadOptions"/>, as it is typed.</summary>
public sealed class ReadFlag
{
    private static readonly string[] PhaseUnits = ["rad", "deg", "turns"];

    internal static readonly ReadFlag[] All =
    [
        new("--alphabet", "Q", "The entries are exponents of the Q-th root of unity",
            o => Text(o.Alphabet), (o, v) => o with { Alphabet = Whole("--alphabet", v, FileLimits.Alphabet) }),
        Switch("--values", "The entries are values, not exponents", o => o.Values, o => o with { Values = true }),
        Switch("--reduce", "Take exponents modulo the alphabet", o => o.Reduce, o => o with { Reduce = true }),
        new("--phases", "rad|deg|turns", "The entries are angles, in radians, degrees or turns",
            o => o.Phases is { } unit ? PhaseUnits[(int)unit] : null, (o, v) => o with { Phases = Unit(v) }),
        new("--by", "rows|columns", "Each row, or each column, is one sequence",
            o => o.By switch { null => null, Orientation.Rows => "rows", _ => "columns" },
            (o, v) => o with { By = IsFirst("--by", v, "rows", "columns") ? Orientation.Rows : Orientation.Columns }),
        Switch("--no-snap", "Keep floats as they are, even if they match roots of unity",
            o => o.NoSnap, o => o with { NoSnap = true }),
        new("--precision", "E", "Each float is right to within E; by default its digits or its type decide",
            o => o.Precision?.ToString("R", CultureInfo.InvariantCulture), (o, v) => o with { Precision = Error(v) }),
        new("--variable", "NAME", "The part of the file to read: a variable, a sheet, a column or a JSON key",
            o => o.Variable, (o, v) => o with { Variable = v }),
        new("--raw", "TYPE", "The file is raw binary: int8, int16, float32, complex64, int16be, ...",
            o => o.Raw, (o, v) => o with { Raw = RawReader.TypeNamed(v) is null ? throw RawReader.Unknown(v) : v }),
        new("--length", "L", "The entries in each sequence, where the file does not say",
            o => Text(o.Length), (o, v) => o with { Length = Whole("--length", v, FileLimits.Length) }),
        Switch("--hex", "Each line is a binary code in hexadecimal, first bit highest",
            o => o.Hex, o => o with { Hex = true }),
        Switch("--octal", "As --hex, with three bits to a digit", o => o.Octal, o => o with { Octal = true }),
        Switch("--base64", "As --hex, with six bits to a character", o => o.Base64, o => o with { Base64 = true }),
        Switch("--pad-start", "With packed bits and --length: the padding bits come first, not last",
            o => o.PadStart, o => o with { PadStart = true }),
        Switch("--digits", "Each digit is one entry", o => o.Digits, o => o with { Digits = true }),
        Switch("--pairs", "Neighbouring columns are real and imaginary parts",
            o => o.Pairs, o => o with { Pairs = true }),
        Switch("--sparse", "Each sequence is two JSON lists: the positions of +1, and of -1",
            o => o.Sparse, o => o with { Sparse = true }),
        Switch("--join", "Line ends do not end a sequence", o => o.Join, o => o with { Join = true }),
        new("--decimal", "point|comma", "The decimal mark",
            o => o.DecimalComma switch { null => null, true => "comma", false => "point" },
            (o, v) => o with { DecimalComma = !IsFirst("--decimal", v, "point", "comma") }),
        Switch("--header", "The first row names the columns", o => o.Header == true, o => o with { Header = true }),
        Switch("--no-header", "The first row of numbers is data",
            o => o.Header == false, o => o with { Header = false }),
        Switch("--labels", "The first column names the rows", o => o.Labels == true, o => o with { Labels = true }),
        Switch("--no-labels", "The first column of numbers is data",
            o => o.Labels == false, o => o with { Labels = false }),
    ];

    private ReadFlag(
        string name,
        string? value,
        string help,
        Func<ReadOptions, string?> get,
        Func<ReadOptions, string, ReadOptions> set) => (Name, Value, Help, Get, Set) = (name, value, help, get, set);

    /// <summary>The name with its dashes, such as <c>--alphabet</c>.</summary>
    public string Name { get; }

    /// <summary>What stands for the value in help, such as <c>Q</c>; null for a switch.</summary>
    public string? Value { get; }

    public string Help { get; }

    /// <summary>The value as it is typed, or null if the option is not given.</summary>
    internal Func<ReadOptions, string?> Get { get; }

    internal Func<ReadOptions, string, ReadOptions> Set { get; }

    /// <summary>The option of this name, with its dashes, or null if reading has none.</summary>
    internal static ReadFlag? Find(string name) => Array.Find(All, flag => flag.Name == name);

    private static ReadFlag Switch(
        string name, string help, Func<ReadOptions, bool> get, Func<ReadOptions, ReadOptions> set) =>
        new(name, null, help, options => get(options) ? name : null, (options, _) => set(options));

    private static string? Text(int? value) => value?.ToString(CultureInfo.InvariantCulture);

    private static int Whole(string name, string text, int most) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= 1 && value <= most
            ? value
            : throw Refuse(name, $"a whole number from 1 to {most}", text);

    private static double Error(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && value is >= 0 and <= FileLimits.Magnitude
            ? value
            : throw Refuse("--precision", "a number of zero or more, such as 1e-6", text);

    private static PhaseUnit Unit(string text) => Array.IndexOf(PhaseUnits, text) is >= 0 and var unit
        ? (PhaseUnit)unit
        : throw Refuse("--phases", "rad, deg or turns", text);

    private static bool IsFirst(string name, string text, string first, string second) =>
        text == first || text == second ? text == first : throw Refuse(name, $"{first} or {second}", text);

    private static BadInputException Refuse(string name, string rule, string text) =>
        new($"{name} must be {rule}, got {TerminalText.Quote(text)}");
}
