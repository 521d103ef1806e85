using System.Globalization;
using System.Text;
using ExcelDataReader;
using Sidelobe.Core;
using Sidelobe.Formats.Binary;
using Sidelobe.Formats.Reading;
using Sidelobe.Formats.Text;

namespace Sidelobe.Formats.Grids;

/// <summary>Excel workbooks. A sheet's cells are judged as those of a CSV file are.</summary>
internal static class WorkbookReader
{
    /// <summary>A spreadsheet keeps 15 digits, and rounds an integer that is longer.</summary>
    private const double ExactInSheet = 1e15;

    private static readonly (string Mark, Blanks Kind)[] Marks =
    [
        (" t=\"e\"", Blanks.Error), ("</f></c>", Blanks.Formula), ("</f><v></v>", Blanks.Formula),
        ("</f><v/>", Blanks.Formula), ("</f><v />", Blanks.Formula),
    ];

    [Flags]
    private enum Blanks
    {
        None = 0,
        Error = 1,
        Formula = 2,
    }

    public static bool Recognises(Source source) => source.Head.StartsWith<byte>([0xd0, 0xcf, 0x11, 0xe0])
        || (Zip.Recognises(source) && HoldsWorkbook(source));

    public static Matrix Read(Source source)
    {
        var blanks = Zip.Recognises(source) ? CheckArchive(source) : Blanks.None;
        try
        {
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            var stream = source.Seekable();
            stream.Position = 0;
            using var book = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
            var matrix = Variables.Read(Sheets(book, source), source, "sheet");

            // At the edge of a table such a cell would go unnoticed. In a book of several sheets it may lie elsewhere.
            if (blanks.HasFlag(Blanks.Error))
            {
                const string Shown = "a cell of the workbook shows an error such as #N/A";
                source.Note(book.ResultsCount == 1 || matrix.Rows == 1 || matrix.Columns == 1
                    ? throw source.Fault($"{Shown}: mend or clear it")
                    : $"{Shown}, and is read as empty");
            }

            if (blanks.HasFlag(Blanks.Formula))
            {
                source.Note("a formula of the workbook has no saved result, and is read as empty; if it should give "
                    + "an entry, open the file in a spreadsheet and save it");
            }

            return matrix;
        }
        catch (Exception error) when (error is not BadInputException)
        {
            // The library has no one exception for a damaged file.
            throw source.Fault($"the workbook is damaged or encrypted ({error.Message})");
        }
    }

    private static bool HoldsWorkbook(Source source)
    {
        using var archive = Zip.Open(source);
        return archive.Entries.Any(entry => entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>Checks the sizes and checksums, and finds the cells that the library would give as empty.</summary>
    private static Blanks CheckArchive(Source source)
    {
        using var archive = Zip.Open(source);
        source.CheckUnpacked(archive.Entries.Sum(entry => Math.Abs((double)entry.Length)), FileLimits.WorkbookBytes);
        var blanks = Blanks.None;
        foreach (var entry in archive.Entries)
        {
            var found = Zip.ReadChecked(entry, FindBlanks);
            blanks |= entry.FullName.StartsWith("xl/worksheets/", StringComparison.OrdinalIgnoreCase) ? found : 0;
        }

        return blanks;
    }

    private static Blanks FindBlanks(Stream xml)
    {
        const int Overlap = 16;
        var (buffer, found) = (new byte[1 << 16], Blanks.None);
        for (int read; (read = xml.Read(buffer.AsSpan(Overlap))) > 0;)
        {
            foreach (var (mark, kind) in Marks)
            {
                found |= buffer.AsSpan(0, Overlap + read).IndexOf(Encoding.ASCII.GetBytes(mark)) >= 0 ? kind : 0;
            }

            buffer.AsSpan(read, Overlap).CopyTo(buffer);
        }

        return found;
    }

    /// <summary>The sheets. A name that is no sheet's is that of a column, perhaps as <c>SHEET/COLUMN</c>.</summary>
    private static List<Variable> Sheets(IExcelDataReader book, Source source)
    {
        var sheets = new List<Variable>();
        for (var index = 0; index < book.ResultsCount; index++, book.NextResult())
        {
            var (sheet, rows, columns) = (index, book.RowCount, book.FieldCount);
            var entries = Grid.Peek(Rows(book)).First.Sum(row => row.Cells.Count(cell => Grid.IsNumeric(cell.Text)
                || Fields.List(cell.Text) is not null || (source.Options.Packing is not null && cell.Text != "")));
            sheets.Add(new Variable(
                book.Name, entries, $"{rows} x {columns} cells", () => ReadSheet(book, sheet, null, source)));
        }

        if (source.Options.Variable is not { } wanted || sheets.Exists(sheet => sheet.Name == wanted))
        {
            return sheets;
        }

        var named = sheets.FindIndex(sheet => wanted.StartsWith($"{sheet.Name}/", StringComparison.Ordinal));
        var at = named >= 0 || sheets.Count(sheet => sheet.Entries > 0) > 1
            ? named
            : Math.Max(0, sheets.FindIndex(sheet => sheet.Entries > 0));
        var column = named >= 0 ? wanted[(sheets[named].Name.Length + 1)..] : wanted;
        return at < 0 ? sheets : [sheets[at] with { Name = wanted, Read = () => ReadSheet(book, at, column, source) }];
    }

    private static Matrix ReadSheet(IExcelDataReader book, int sheet, string? column, Source source)
    {
        book.Reset();
        for (var skipped = 0; skipped < sheet; skipped++)
        {
            book.NextResult();
        }

        source.Part = $"sheet {TerminalText.Quote(book.Name)}";
        if ((long)book.RowCount * book.FieldCount > FileLimits.Cells)
        {
            throw source.Fault(
                $"it spans {book.RowCount} x {book.FieldCount} cells, and the limit is {FileLimits.Cells}");
        }

        var (first, rows) = Grid.Peek(Rows(book));
        column ??= first is [var header, var row, ..]
            ? ColumnReader.ListColumn(ColumnReader.Names(header), ColumnReader.Names(row))
            : null;
        return column is null ? Grid.Read(rows, source, "row") : ColumnReader.Read(rows, column, source, "row");
    }

    private static IEnumerable<GridRow> Rows(IExcelDataReader book)
    {
        for (var row = 1; book.Read(); row++)
        {
            yield return new GridRow(row, [.. Enumerable.Range(0, book.FieldCount).Select(at => CellOf(book, at))]);
        }
    }

    private static GridCell CellOf(IExcelDataReader book, int column) => book.GetValue(column) switch
    {
        null => new GridCell(""),
        double value => NumberCell(value, book.GetNumberFormatString(column)),
        string text when Ascii.IsValid(text) => new GridCell(text.Trim()),
        string text => new GridCell(Encoding.UTF8.GetString(TextEncoding.Plain(Encoding.UTF8.GetBytes(text))).Trim()),
        var other => new GridCell(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
    };

    /// <summary>A format such as 0000000 shows leading zeros, which a string of digits must keep.</summary>
    private static GridCell NumberCell(double value, string? format)
    {
        var text = value.ToString("R", CultureInfo.InvariantCulture);
        var isPadded = format is not null && !format.AsSpan().ContainsAnyExcept("0 \\") && text.All(char.IsAsciiDigit);
        return new GridCell(
            text,
            isPadded ? text.PadLeft(format.AsSpan().Count('0'), '0') : text,
            Math.Abs(value) < ExactInSheet
                ? null
                : $"a spreadsheet rounds numbers as large as {value}: store them as text");
    }
}
