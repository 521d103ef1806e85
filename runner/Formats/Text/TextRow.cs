using System.Runtime.CompilerServices;
using Sidelobe.Formats.Reading;

namespace Sidelobe.Formats.Text;

/// <summary>Why a row cannot be data, and at which cell, counted from 1.</summary>
internal sealed record Objection(long Column, string Message);

/// <summary>
/// The row being read. Its numbers go straight to their store; of its other cells it keeps a summary.
/// </summary>
internal sealed class TextRow
{
    public const int WordsKept = 256;

    private const string EmptyCell = "the cell is empty";

    private long _signCells;
    private long _plainCells;
    private long _letters;
    private long _firstGap;

    public Numbers Numbers { get; set; } = new();

    /// <summary>The line on which the row starts.</summary>
    public long Line { get; set; }

    /// <summary>The name before a colon or an equals sign, which is not one of the cells.</summary>
    public string? Label { get; set; }

    public long Entries { get; private set; }

    /// <summary>The cells that hold entries. A string of signs or digits is one.</summary>
    public long NumberCells { get; private set; }

    /// <summary>The cells before the first entry.</summary>
    public long Leading { get; private set; }

    /// <summary>The empty cells and words since the last entry.</summary>
    public long Trailing { get; private set; }

    public long Cells { get; private set; }

    /// <summary>The cells up to the last that is not empty.</summary>
    public long Filled => Math.Max(LastWord, Cells - Trailing);

    public long LastWord { get; private set; }

    public int Names { get; private set; }

    public bool HasBroken { get; private set; }

    /// <summary>The first words, by their cell.</summary>
    public List<(long Column, string Text)> Words { get; } = [];

    public Objection? Objection { get; private set; }

    /// <summary>The first word after the last entry.</summary>
    public (long Column, string Text)? Remark { get; private set; }

    /// <summary>The number cells, without those that are a bare i or j.</summary>
    public long SureNumbers => NumberCells - _letters;

    /// <summary>Whether a cell holds more than one entry.</summary>
    public bool HasStrings => Entries > NumberCells;

    /// <summary>A lone sign among numbers is more likely torn from one than an entry.</summary>
    public bool MixesSigns => _signCells > 0 && NumberCells > _signCells + _plainCells;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Number(long value)
    {
        Numbers.Add(value);
        Count(1);
    }

    public void Number(in Numeral number)
    {
        Numbers.Add(number);
        Count(1);
        _letters += number.IsLetter ? 1 : 0;
        _plainCells += number.Real is { IsWhole: true, Whole: 0 } && number.Imaginary.Significant == 0 ? 1 : 0;
    }

    /// <summary>Counts one cell whose entries were added to the numbers.</summary>
    public void Run(long entries, bool isSigns)
    {
        Count(entries);
        _signCells += isSigns ? 1 : 0;
    }

    public void Empty()
    {
        _firstGap = Trailing == 0 ? Cells + 1 : _firstGap;
        (Cells, Trailing) = (Cells + 1, Trailing + 1);
    }

    public void Word(string text, WordKind? known = null)
    {
        Empty();
        LastWord = Cells;
        if (Words.Count == WordsKept)
        {
            return;
        }

        var kind = known ?? Text.Words.Judge(text);
        Words.Add((Cells, text));
        Names += kind == WordKind.Name ? 1 : 0;
        HasBroken |= kind == WordKind.Broken;
        Remark ??= Entries > 0 ? (Cells, text) : null;
        if (kind != WordKind.Name)
        {
            Objection ??= new Objection(Cells, Text.Words.Explain(text));
        }
    }

    /// <summary>Records a fault of the next cell, which counts only if the row turns out to be data.</summary>
    public void Object(string message) => Objection ??= new Objection(Cells + 1, message);

    public void Object(Objection objection) => Objection ??= objection;

    /// <summary>Why the cell at the column, which holds no entry, should have.</summary>
    public Objection Missing(long column) => new(
        column, Words.Find(word => word.Column == column).Text is { } word ? Text.Words.Explain(word) : EmptyCell);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        (Entries, NumberCells, Leading, Trailing, Cells, _signCells, _plainCells, _letters) = (0, 0, 0, 0, 0, 0, 0, 0);
        if (LastWord > 0 || Label is not null || Objection is not null)
        {
            (LastWord, Names, HasBroken, Label, Objection, Remark) = (0, 0, false, null, null, null);
            Words.Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Count(long entries)
    {
        if (Trailing > 0)
        {
            EndGap();
        }

        (Cells, NumberCells, Entries) = (Cells + 1, NumberCells + 1, Entries + entries);
    }

    private void EndGap()
    {
        if (Entries == 0)
        {
            Leading = Cells;
        }
        else if (Objection is null || Objection.Column > _firstGap)
        {
            Objection = Missing(_firstGap);
        }

        (Trailing, Remark) = (0, null);
    }
}
