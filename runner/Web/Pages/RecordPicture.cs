using Sidelobe.Core;
using Sidelobe.Plots;

namespace Sidelobe.Web.Pages;

/// <summary>A record's picture, its controls, and the ways on when the page will not draw it.</summary>
internal static class RecordPicture
{
    public static Html Render(Record record, PlotOptions options, Query query)
    {
        var path = Layout.Link("/results", record.Id);

        Html Tab(string label, bool isCurrent, params (string, string?)[] changes) => $"""
            <a href="{query.Link(path, changes)}" aria-current="{(isCurrent ? "true" : "false")}">{label}</a>
            """;

        var kinds = Pictures.Kinds.Select(kind =>
            Tab($"{kind}", kind == options.Kind, ("kind", Pictures.NameOf(kind)), ("pair", null), ("window", null)));
        var png = query.Link($"{path}/plot.png");
        var narrow = query.Link($"{path}/plot.png", ("narrow", "true"));
        return $"""
            <h2>Picture</h2>
            <div class="bar">
            <nav aria-label="Kind of picture">{kinds}</nav>
            <nav aria-label="Scale">
            {Tab("Linear", !options.Decibels, ("db", null))}{Tab("dB", options.Decibels, ("db", "true"))}
            </nav>
            </div>
            <picture>
            <source media="(max-width: 32rem)" srcset="{narrow} 2x">
            <img id="plot" src="{png}" srcset="{png} 2x" alt="{options.Kind} plot for {record.Claim}">
            </picture>
            <div class="bar"><nav id="save" aria-label="Save the picture">
            <span class="muted">Save as</span>
            <a href="{png}" download>PNG</a><a href="{query.Link($"{path}/plot.svg")}" download>SVG</a>
            </nav></div>
            <details id="redraw" {(query["pair"] ?? query["window"]) switch { null => "", _ => "open" }}>
            <summary>Draw another part, or draw it without the page's limits</summary>
            {Html.If(options.Kind != PlotKind.Pairs, Form(path, options, query))}
            {Layout.Command(Command(record, options))}
            </details>
            """;
    }

    /// <summary>The command that draws the same picture.</summary>
    public static string Command(Record record, PlotOptions options)
    {
        static string[] Given(string name, string? value) => value is null ? [] : [name, value];

        // A claim goes only with a picture that can show it.
        var hasClaim = options.Kind == PlotKind.Spectrum ? record.Witness?.Bin is not null : record.Zone.Count > 0;
        return "sidelobe " + RecordCommand.Join(
        [
            "plot", Pictures.NameOf(options.Kind),
            .. record.Search is not null ? ["set.txt"]
                : hasClaim ? RecordCommand.Words(record).Skip(1) : RecordCommand.SubjectWords(record),
            .. Given("--pair", options.Pair), .. Given("--window", options.Window),
            .. options.Decibels ? (string[])["--db"] : [], "--out", "plot.png",
        ]);
    }

    private static Html Form(string path, PlotOptions options, Query query)
    {
        var kept = Query.Routes.Concat(["kind", "db"]).Where(name => query[name] is not null)
            .Select(name => Html.Of($"""<input type="hidden" name="{name}" value="{query[name]}">"""));
        var window = Layout.Field(query, "window", "Greatest delay and Doppler", options.Window ?? "such as 64,8");
        return $"""
            <form action="{path}">
            {kept}{Layout.Field(query, "pair", "Pair", "such as 0,1")}
            {Html.If(options.Kind != PlotKind.Spectrum, $"{window}")}
            <button type="submit">Draw</button>
            </form>
            """;
    }
}
