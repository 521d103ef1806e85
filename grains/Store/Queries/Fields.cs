using Sidelobe.Core;

namespace Sidelobe.Store;

/// <summary>Something of a record that can be compared or sorted, as SQL over the table <c>r</c>.</summary>
internal sealed record Field(string Name, Sql Value, bool IsText);

/// <summary>The names that one query can use.</summary>
/// <param name="database">Supplies the dialect.</param>
/// <param name="parameters">The parameters and figures of all stored records; null allows any name.</param>
/// <param name="inJob">Whether the query also reads a job's links, as <c>l</c>.</param>
internal sealed class Fields(Database database, IReadOnlyCollection<string>? parameters, bool inJob)
{
    private static readonly string[] TextColumns =
        ["id", "subject", "claim", "property", "verdict", "evidence", "method"];
    private static readonly string[] NumberColumns =
        ["length", "size", "alphabet", "peak", "bound", "ratio", "seconds"];
    private static readonly Sql Body = Sql.Raw("(SELECT body FROM bodies WHERE record = r.number)");

    public Field Find(string name) => name switch
    {
        _ when TextColumns.Contains(name) => new(name, Sql.Raw($"r.{name}"), IsText: true),
        _ when NumberColumns.Contains(name) => Number(name, Sql.Raw($"r.{name}")),
        "bound.value" => Find("bound"),
        "bound.ratio" => Find("ratio"),
        "job" => new(name, Sql.Raw($"(SELECT id FROM jobs WHERE number = {(inJob ? "l" : "r")}.job)"), IsText: true),
        "cached" => Number(name, Sql.Raw(inJob ? "l.cached" : "0")),
        _ when parameters?.Contains(name) == true => Parameter(name),
        "L" => Find("length"),
        "zx" or "ZX" or "zone" => new(name, database.JsonNumber(Body, ["zone", "0"]), IsText: false),
        "zy" or "ZY" => new(name, database.JsonNumber(Body, ["zone", "1"]), IsText: false),
        "input" or "version" or "cause" or "bound.name" => new(name, database.JsonText(Body, name.Split('.')), true),
        "codeSize" or "bits" or "tolerance" or "conjecture.value" or "conjecture.ratio" or "witness.i" or "witness.j"
            or "witness.delay" or "witness.doppler" or "witness.row" or "witness.bin" or "witness.magnitude" =>
            new(name, database.JsonNumber(Body, name.Split('.')), IsText: false),
        _ => Parameter(name),
    };

    /// <summary>A vector parameter or the zone, as text such as <c>[0,2,1]</c>.</summary>
    public Sql Vector(string name) => database.JsonText(Body, name == "zone" ? [name] : ["parameters", Known(name)]);

    private Field Parameter(string name) => new(name, database.JsonNumber(Sql.Raw("r.numbers"), [Known(name)]), false);

    private static Field Number(string name, Sql column) => new(name, $"CAST({column} AS DOUBLE PRECISION)", false);

    private string Known(string name)
    {
        var bare = name.Split('.', 2) is ["parameters" or "figures", var rest] ? rest : name;
        var isName = bare.Length > 0 && !char.IsDigit(bare[0])
            && bare.All(c => char.IsLetterOrDigit(c) || c is '_' or '-');
        if (isName && parameters?.Contains(bare) != false)
        {
            return bare;
        }

        var names = NumberColumns.Concat(TextColumns).Concat(parameters?.Order(StringComparer.Ordinal).Take(40) ?? []);
        throw new BadInputException(
            $"no stored record has a field or parameter '{name}'; some that exist: {string.Join(", ", names)}");
    }
}
