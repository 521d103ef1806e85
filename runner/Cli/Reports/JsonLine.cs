using System.Text.Encodings.Web;
using System.Text.Json;

namespace Sidelobe.Cli.Reports;

internal static class JsonLine
{
    // Claims stay readable with their < and +. Control characters are still escaped.
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Of<T>(T value) => JsonSerializer.Serialize(value, Options);
}
