namespace Sidelobe.Formats;

public enum TableFormat
{
    Table,
    Json,
    Csv,
    Markdown,
    Latex,
}
