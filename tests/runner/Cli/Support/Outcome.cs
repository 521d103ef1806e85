using System.Text.Json;

namespace Sidelobe.Cli.Tests.Support;

/// <summary>What a command left behind.</summary>
internal sealed record Outcome(int Code, string Output, string Error)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public JsonElement[] Json => [.. Lines.Select(line => JsonSerializer.Deserialize<JsonElement>(line))];

    public Outcome Exits(int code)
    {
        var start = Output[..Math.Min(Output.Length, 2000)];
        Assert.True(Code == code, $"Expected exit {code}, got {Code}.\n{Error}\n{start}");
        return this;
    }

    /// <summary>Exit 2, with no result and one line that has each of the words.</summary>
    public void IsRefused(params string[] words)
    {
        Assert.Equal("", Exits(2).Output);
        var message = Assert.Single(Error.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        Assert.All(words, word => Assert.Contains(word, message));
    }

    /// <summary>The one record of this property.</summary>
    public JsonElement Record(string property) => Assert.Single(Json, record => record.Text("property") == property);
}

internal static class JsonFields
{
    /// <summary>The field at a path such as <c>bound.ratio</c>.</summary>
    public static JsonElement At(this JsonElement json, string path) =>
        path.Split('.').Aggregate(json, (element, name) => element.GetProperty(name));

    public static string Text(this JsonElement json, string path) => json.At(path).ToString();

    public static double Number(this JsonElement json, string path) => json.At(path).GetDouble();
}
