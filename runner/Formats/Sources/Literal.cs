using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Sources;

/// <summary>A value that a source file writes out.</summary>
internal abstract class Literal
{
    /// <summary>The numbers and characters in it.</summary>
    public virtual long Count => 1;

    /// <summary>The levels of lists in it.</summary>
    public virtual int Depth => 0;

    /// <summary>The same value with each number replaced.</summary>
    public abstract Literal Map(Func<Scalar, Scalar> change);
}

/// <summary>A number.</summary>
internal sealed class Scalar(Numeral value) : Literal
{
    private const int LeastShared = -128;

    private readonly long? _whole = value is { IsComplex: false, Real.IsWhole: true } ? value.Real.Whole : null;

    private static readonly Scalar[] Shared =
        [.. Enumerable.Range(LeastShared, 384).Select(whole => new Scalar(NumeralOf(whole)))];

    public static Scalar True { get; } = new(NumeralOf(1));

    public static Scalar False { get; } = new(NumeralOf(0));

    public static Scalar Unit { get; } = Complex(Printed.Of(0), Printed.Of(1));

    public Numeral Value { get; } = value;

    /// <summary>The digits as written, where they say more than the value: in another radix, or zeros first.</summary>
    public string? Digits { get; init; }

    public int Radix { get; init; } = 10;

    /// <summary>Whether the integer is 2^63 or more, so that only its digits are known.</summary>
    public bool IsHuge { get; init; }

    public bool IsTruth => this == True || this == False;

    public long? Whole => IsHuge ? null : _whole;

    public static Scalar Of(long whole) =>
        (ulong)(whole - LeastShared) < (ulong)Shared.Length ? Shared[whole - LeastShared] : new(NumeralOf(whole));

    public static Scalar Complex(Printed real, Printed imaginary) =>
        new(new Numeral { Real = real, Imaginary = imaginary, IsComplex = true });

    public static Numeral NumeralOf(long whole) => new() { Real = Printed.Of(whole), Imaginary = Printed.Of(0) };

    public Scalar Negated() => Whole is { } whole && !Value.Real.IsDecimal
        ? Of(-whole)
        : new(Value with { Real = Negated(Value.Real), Imaginary = Negated(Value.Imaginary) });

    public Scalar Conjugated() => Value.IsComplex ? Complex(Value.Real, Negated(Value.Imaginary)) : this;

    public override Literal Map(Func<Scalar, Scalar> change) => change(this);

    private static Printed Negated(Printed part) => part with { Whole = -part.Whole, Value = 0 - part.Value };
}

/// <summary>A string.</summary>
/// <param name="isCharArray">Whether it is in MATLAB's single quotes, so that brackets join it to others.</param>
internal sealed class Chars(string text, bool isCharArray = false) : Literal
{
    public string Text => text;

    public bool IsCharArray => isCharArray;

    public override long Count => text.Length;

    public override Literal Map(Func<Scalar, Scalar> change) => this;
}

/// <summary>A list, tuple, initializer or matrix; with keys, a dict.</summary>
internal sealed class Group : Literal
{
    private List<Literal>? _items;

    public Group(List<Literal> items, List<string>? keys = null)
    {
        (_items, Keys, AreNumbers) = (items, keys, items.TrueForAll(item => item is Scalar));
        Count = AreNumbers ? items.Count : items.Sum(item => Math.Max(1, item.Count));
        Depth = 1 + (AreNumbers ? 0 : items.Max(item => item.Depth));
    }

    public Group(int[] integers) => (Integers, AreNumbers, Count, Depth) = (integers, true, integers.Length, 1);

    /// <summary>The items, if all are plain integers. Large tables are read without an object for each entry.</summary>
    public int[]? Integers { get; }

    public List<Literal> Items => _items ??= [.. Integers!.Select(whole => Scalar.Of(whole))];

    public int Length => Integers?.Length ?? Items.Count;

    public List<string>? Keys { get; }

    /// <summary>Whether every item is a <see cref="Scalar"/>.</summary>
    public bool AreNumbers { get; }

    /// <summary>The bits of the integer type that was declared for its numbers.</summary>
    public int? Width { get; init; }

    public override long Count { get; }

    public override int Depth { get; }

    /// <summary>A list of the items. Brackets around a single list add nothing, as in <c>std::array</c>.</summary>
    public static Group Of(List<Literal> items) => items is [Group only] ? only : new Group(items);

    public Group WithWidth(int width) =>
        Integers is null ? new(Items, Keys) { Width = width } : new(Integers) { Width = width };

    public Group MapItems(Converter<Literal, Literal> change) => new(Items.ConvertAll(change), Keys) { Width = Width };

    public override Literal Map(Func<Scalar, Scalar> change) => MapItems(item => item.Map(change));
}

/// <summary>Why a value cannot be had without running the program, or is not valid.</summary>
internal sealed class NotLiteralException(string message, int offset) : Exception(message)
{
    public int Offset => offset;

    /// <summary>Whether a number or the end of a row stands where the language allows none.</summary>
    public bool IsAtEntry { get; init; }

    /// <summary>Whether enough of a list came before the fault for it to be a table.</summary>
    public bool IsInTable { get; set; }
}
