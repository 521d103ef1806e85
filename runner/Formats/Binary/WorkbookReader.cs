using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Sidelobe.Core;
using Sidelobe.Formats.Reading;
using Sidelobe.Formats.Text;

namespace Sidelobe.Formats.Binary;

/// <summary>Excel workbooks. A sheet's cells are judged as those of a CSV file are.</summary>
internal static class WorkbookReader
{
    /// <summary>Rows of a sheet that are searched for numbers.</summary>
    private const int SampledRows = 200;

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
        || (NpzReader.Recognises(source) && HoldsWorkbook(source));

    public static Matrix Read(Source source)
    {
        var blanks = NpzReader.Recognises(source) ? CheckArchive(source) : Blanks.None;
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
        using var archive = new ZipArchive(source.Seekable(), ZipArchiveMode.Read, leaveOpen: true);
        return archive.Entries.Any(entry => entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>Checks the sizes and checksums, and finds the cells that the library would give as empty.</summary>
    private static Blanks CheckArchive(Source source)
    {
        using var archive = new ZipArchive(source.Seekable(), ZipArchiveMode.Read, leaveOpen: true);
        source.CheckUnpacked(archive.Entries.Sum(entry => Math.Abs((double)entry.Length)), FileLimits.WorkbookBytes);
        var blanks = Blanks.None;
        foreach (var entry in archive.Entries)
        {
            var found = NpzReader.ReadChecked(entry, FindBlanks);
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

    private static IEnumerable<Variable> Sheets(IExcelDataReader book, Source source)
    {
        for (var index = 0; index < book.ResultsCount; index++, book.NextResult())
        {
            var (sheet, name, rows, columns) = (index, book.Name, book.RowCount, book.FieldCount);
            var texts = new List<string>();
            for (var row = 0; row < SampledRows && texts.Count < 10_000 && book.Read(); row++)
            {
                texts.AddRange(Enumerable.Range(0, columns).Select(at => TextOf(book, at, '.')).Where(IsNumeric));
            }

            yield return new Variable(name, texts.Count, $"{rows} x {columns} cells", () =>
            {
                book.Reset();
                for (var skipped = 0; skipped < sheet; skipped++)
                {
                    book.NextResult();
                }

                return (long)rows * columns <= FileLimits.Cells
                    ? ReadSheet(book, texts, source)
                    : throw source.Fault($"it spans {rows} x {columns} cells, and the limit is {FileLimits.Cells}");
            });
        }
    }

    private static bool IsNumeric(string text) =>
        text.Length > 0 && !text.AsSpan().ContainsAnyExcept("0123456789+-.,eEij_ ()")
        && text.AsSpan().ContainsAny("0123456789+");

    private static Matrix ReadSheet(IExcelDataReader book, List<string> sample, Source source)
    {
        // Only cells that are stored as text can have a decimal comma.
        var commas = sample.FindAll(text => text.Contains(','));
        var dialect = new Dialect
        {
            Delimiter = (byte)'\t',
            Mark = DecimalMark.Sniff(commas, '\t', book.RowCount, source),
            Signs = sample.Exists(Sample.IsSigns),
            Digits = source.Options.Digits,
        };
        var declared = new Declared();
        var table = new Table(source, declared, "row") { Headings = { IsExport = true } };
        var cells = new Cells(table.Row, dialect, declared, source);
        for (var row = 1; book.Read(); row++)
        {
            table.Row.Line = row;
            var start = book.FieldCount > 0 ? Markup.Split(Encoding.UTF8.GetBytes(TextOf(book, 0, '.'))) : default;
            if (start.Body.IsEmpty && !start.Comment.IsEmpty)
            {
                Directives.Apply(start.Comment, declared, source, $"row {row}");
                continue;
            }

            for (var at = 0; at < book.FieldCount; at++)
            {
                if (book.GetValue(at) is double value && Math.Abs(value) >= ExactInSheet)
                {
                    table.Row.Object($"a spreadsheet rounds numbers as large as {value}: store them as text");
                }

                cells.Add(Encoding.UTF8.GetBytes(TextOf(book, at, (char)dialect.Mark)));
            }

            if (!source.Options.Join || table.Row.LastWord > 0)
            {
                table.EndRow();
            }
        }

        table.EndRow();
        return PlainReader.Finish(table.Finish(findsMargins: true)
            ?? throw source.Fault("there is no row of numbers"), source);
    }

    private static string TextOf(IExcelDataReader book, int column, char mark) => book.GetValue(column) switch
    {
        null => "",
        double value => value.ToString("R", CultureInfo.InvariantCulture).Replace('.', mark),
        string text when Ascii.IsValid(text) => text.Trim(),
        string text => Encoding.UTF8.GetString(TextEncoding.Plain(Encoding.UTF8.GetBytes(text))).Trim(),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
    };
}
