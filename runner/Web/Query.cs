using System.Globalization;
using Microsoft.AspNetCore.Http;
using Sidelobe.Contracts;
using Sidelobe.Core;
using Sidelobe.Formats;

namespace Sidelobe.Web;

/// <summary>The query string of a request. A blank value counts as absent, since a form sends every field.</summary>
internal sealed class Query
{
    /// <summary>The names that choose records. They are those of the options of <c>sidelobe results</c>.</summary>
    public static readonly string[] Filters = ["subject", "old", "job", "verdict", "property", "where", "sort"];

    /// <summary>The names that say how one record was reached.</summary>
    public static readonly string[] Routes = ["job", "subject"];

    private const int MostColumns = 64;

    private readonly Dictionary<string, string> values;

    public Query(IQueryCollection query)
        : this(query
            .Select(pair => KeyValuePair.Create(pair.Key, pair.Value[^1]?.Trim() ?? ""))
            .Where(pair => pair.Value.Length > 0))
    {
    }

    private Query(IEnumerable<KeyValuePair<string, string>> values) => this.values = values.ToDictionary();

    public RecordQuery Records => new()
    {
        Subject = this["subject"],
        Job = this["job"],
        Verdict = this["verdict"],
        Property = this["property"],
        Where = this["where"],
        Sort = this["sort"],
        IncludeOld = IsSet("old"),
    };

    public string[]? Columns => (this["columns"] is { } list ? RecordColumn.Split(list) : null) switch
    {
        { Length: > MostColumns and var count } =>
            throw new BadInputException($"columns must name at most {MostColumns} columns; got {count}."),
        var columns => columns,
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

    public Query Only(string[] names) => new(values.Where(pair => names.Contains(pair.Key)));

    public bool IsSet(string name) => this[name] switch
    {
        null or "false" => false,
        "true" => true,
        var text => throw new BadInputException($"{name} must be one of true, false; got '{text}'."),
    };

    /// <summary>The choice that the query spells under this name, and without one the first.</summary>
    public T Choice<T>(string name, T[] choices, Func<T, string> spell) =>
        Array.FindIndex(choices, choice => this[name] is null || spell(choice) == this[name]) is >= 0 and var index
            ? choices[index]
            : throw new BadInputException(
                $"{name} must be one of {string.Join(", ", choices.Select(spell))}; got '{this[name]}'.");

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
