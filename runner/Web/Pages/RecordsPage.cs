using Sidelobe.Core;
using Sidelobe.Web.Hosting;

namespace Sidelobe.Web.Pages;

/// <summary>The table of records, with its filters, its pages and its exports.</summary>
internal static class RecordsPage
{
    private const string Path = "/results";

    public static async Task<Reply> RenderAsync(Archive archive, Query query)
    {
        try
        {
            var page = await archive.RecordsAsync(query);
            return Page(query, page.Records.Count == 0 ? NoRecords(query) : Results(query, page.Records, page.Next));
        }
        catch (BadInputException fault)
        {
            // The form stays, with what was typed, so that the filter can be mended.
            return Page(query, $"""<p class="fault" role="alert">{fault.Message}</p>""") with { Status = 400 };
        }
    }

    /// <summary>With the options that reshape the set, or a verdict on some rows would pass for one on all.</summary>
    public static string Arguments(Record record) =>
        string.Join(' ', RecordCommand.SubjectWords(record).Skip(1).Select(word => Layout.Shorten(word, 60)));

    private static Reply Page(Query query, Html content)
    {
        Html Field(string name, string label, string example, string width = "") => $"""
            <label class="{width}">{label}<input name="{name}" value="{query[name]}" placeholder="{example}"
            autocapitalize="off" spellcheck="false"></label>
            """;

        var verdicts = new[] { "holds", "refuted", "undecided" }.Select(verdict =>
            Html.Of($"<option {(query["verdict"] == verdict ? "selected" : "")}>{verdict}</option>"));
        return Layout.Page("Records", "Records", $"""
            <h1>Records</h1>
            <form action="{Path}" role="search">
            {Field("subject", "Subject", "any")}
            {Field("property", "Property", "any")}
            <label>Verdict<select name="verdict"><option value="">any</option>{verdicts}</select></label>
            {Field("job", "Job", "any")}
            {Field("where", "Where", "such as p >= 11", "wide")}
            {Field("sort", "Sort by", "p, -ratio, …")}
            <input type="hidden" name="limit" value="{query["limit"]}">
            <button type="submit">Filter</button> <a href="{Path}">Clear</a>
            </form>
            {content}
            """);
    }

    private static Html NoRecords(Query query) => Query.Filters.Any(name => query[name] is not null)
        ? Html.Of($"<p>No record matches.</p>")
        : Html.Of($"<p>There are no records here yet. <code>sidelobe verify</code> makes them.</p>");

    private static Html Results(Query query, IReadOnlyList<Record> records, string? next)
    {
        Html head = $"""
            {Heading(query, "subject", "Subject")}{Heading(query, "claim", "Claim")}
            {Heading(query, "verdict", "Verdict")}{Heading(query, "evidence", "Evidence")}
            {Heading(query, "length", "Length", "number")}{Heading(query, "size", "Size", "number")}
            {Heading(query, "peak", "Peak", "number")}{Heading(query, "ratio", "Ratio to bound", "number")}
            """;
        var exports = Downloads.Tables.Select(table => Html.Of($"""
            <a href="{query.Link("/export", ("after", null), ("limit", null), ("format", table.Name))}"
            >{table.Label}</a>
            """));
        var (start, onward) = (query.Link(Path, ("after", null)), query.Link(Path, ("after", next)));
        var first = Html.If(query["after"] is not null, $"""<a href="{start}">First page</a>""");
        var more = Html.If(next is not null, $"""<a href="{onward}" rel="next">Next page</a>""");
        return $"""
            <div class="bar">
            <span class="muted">{records.Count} shown{(next is null ? "" : ", and more follow")}</span>
            <nav aria-label="Export"><span class="muted">Export all that match</span>{exports}</nav>
            </div>
            {Layout.Table("records", head, records.Select(Row))}
            <nav class="bar" aria-label="Pages"><span>{first}</span><span>{more}</span></nav>
            """;
    }

    private static Html Heading(Query query, string key, string label, string style = "")
    {
        var order = query["sort"] == key ? "ascending" : query["sort"] == $"-{key}" ? "descending" : "none";
        var link = query.Link(Path, ("after", null), ("sort", order == "ascending" ? $"-{key}" : key));
        return $"""<th class="{style}" aria-sort="{order}"><a href="{link}">{label}</a></th>""";
    }

    private static Html Row(Record record) => $"""
        <tr>
        <td class="wraps">{record.Subject} <span class="muted">{Layout.Shorten(Arguments(record), 600)}</span></td>
        <td class="claim"><a href="{Layout.Link(Path, record.Id)}">
        <code>{Layout.Shorten(record.Claim, 60)}</code></a></td>
        <td>{Layout.Badge(record.Verdict)}</td>
        <td>{record.Evidence}</td>
        <td class="number" data-label="length">{record.Length}</td>
        <td class="number" data-label="size">{record.Size}</td>
        <td class="number" data-label="peak">{record.Peak:G7}</td>
        <td class="number" data-label="ratio">{record.Bound?.Ratio:F6}</td>
        </tr>
        """;
}
