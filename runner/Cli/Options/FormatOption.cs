using System.CommandLine;
using Sidelobe.Core;
using Sidelobe.Formats;

namespace Sidelobe.Cli.Options;

/// <summary>How a table is printed: by <c>--format</c>, or else by <c>--json</c>.</summary>
internal static class FormatOption
{
    public static Option<string?> For(string rows) =>
        Values.Choice("--format", Values.Names<TableFormat>(), $"How to print {rows} (default: table)");

    public static TableFormat Read(string? name, bool json) => name switch
    {
        null => json ? TableFormat.Json : TableFormat.Table,
        not "json" when json => throw new BadInputException($"--json and --format {name} exclude each other"),
        _ => Enum.Parse<TableFormat>(name, ignoreCase: true),
    };
}
