using System.Globalization;
using Microsoft.AspNetCore.Http;
using Sidelobe.Contracts;
using Sidelobe.Core;

namespace Sidelobe.Web;

/// <summary>The query string of a request. A blank value counts as absent, since a form sends every field.</summary>
internal sealed class Query
{
    /// <summary>The names that choose records. They are those of the options of <c>sidelobe results</c>.</summary>
    public static readonly string[] Filters = ["subject", "job", "verdict", "property", "where", "sort"];

    private readonly Dictionary<string, string> values;

    public Query(IQueryCollection query) => values = query
        .Select(pair => (pair.Key, Value: pair.Value[^1]?.Trim() ?? ""))
        .Where(pair => pair.Value.Length > 0)
        .ToDictionary();

    public RecordQuery Records => new()
    {
        Subject = this["subject"],
        Job = this["job"],
        Verdict = this["verdict"],
        Property = this["property"],
        Where = this["where"],
        Sort = this["sort"],
    };

    public string? this[string name] => values.GetValueOrDefault(name);

    /// <summary>Refuses any other name: a misspelt filter would otherwise match everything.</summary>
    public void Allow(params string[] names)
    {
        if (values.Keys.Except(names).FirstOrDefault() is { } unknown)
        {
            throw new BadInputException($"'{unknown}' is not understood here. Use {string.Join(", ", names)}.");
        }
    }

    public int? Number(string name, int least, int most) => this[name] switch
    {
        null => null,
        var text when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            && number >= least && number <= most => number,
        var text => throw new BadInputException($"{name} must be a whole number from {least} to {most}; got '{text}'."),
    };

    /// <summary>A link with this query, but for the changes. A null value removes a name.</summary>
    public string Link(string path, params (string Name, string? Value)[] changes) => path + QueryString.Create(
        values.Where(pair => changes.All(change => change.Name != pair.Key))
            .Select(pair => KeyValuePair.Create(pair.Key, (string?)pair.Value))
            .Concat(changes.Select(change => KeyValuePair.Create(change.Name, change.Value)))
            .Where(pair => pair.Value is not null));
}
