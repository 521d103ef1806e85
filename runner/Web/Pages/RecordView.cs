using Sidelobe.Core;
using Sidelobe.Web.Hosting;

namespace Sidelobe.Web.Pages;

/// <summary>One record: its verdict, picture, witness and evidence, and the command that reproduces it.</summary>
internal static class RecordView
{
    public static Reply Render(Record record, Query query)
    {
        var subject = $"{record.Subject} {RecordsPage.Arguments(record)}";
        var zone = record.Zone is [var delays, var dopplers]
            ? $"|delay| < {delays}, |Doppler| < {dopplers}"
                + (record.DopplerSteps > 1 ? $" steps of 1/{record.DopplerSteps} bin" : "")
            : null;
        // The proof of what was only screened can take far longer.
        var isQuick = record.Evidence is "probable" or "numeric";
        var (json, job) = (Layout.Link("/api/results", record.Id), Layout.Link("/jobs", record.Job));
        return Layout.Page($"{record.Claim} for {subject}", "Records", $"""
            <h1>{subject}</h1>
            <p class="verdict">{Layout.Badge(record.Verdict)} <code>{record.Claim}</code></p>
            <div class="columns">
            <section>{Picture(record, query)}</section>
            <section>
            <h2>Evidence</h2>
            <dl>
            {Layout.Fact("Evidence", Evidence(record))}
            {Layout.Fact("Method", record.Method)}
            {Layout.Fact("Cause", record.Cause)}
            {Layout.Fact("Zone", zone)}
            {Layout.Fact("Peak", record.Peak)}
            {Layout.Fact("Bound", Bound(record.Peak is null ? $"{Members(record)} ≤" : "peak ≥", record.Bound))}
            {Layout.Fact("Conjecture", Bound("ZX − 1 ≤", record.Conjecture))}
            </dl>
            {Witness(record)}
            <h2>Set</h2>
            <dl>
            {Layout.Fact("Length", record.Length)}
            {Layout.Fact("Size", record.Size)}
            {Layout.Fact("Alphabet", record.Alphabet)}
            {Layout.Fact("Code size", record.CodeSize)}
            </dl>
            {Section("Figures of merit", record.Figures.Select(f => Layout.Fact(f.Key, Html.Of($"{f.Value:G9}"))))}
            {Section("Cells with each value", record.Distribution.Select(d => Layout.Fact(d.Key, d.Value)))}
            </section>
            </div>
            <h2>Reproduce</h2>
            {Layout.Command(RecordCommand.Line(record) + (isQuick ? " --quick" : ""))}
            <h2>Provenance</h2>
            <dl>
            {Layout.Fact("Record", Html.Of($"""<code>{record.Id}</code> (<a href="{json}">JSON</a>)"""))}
            {Layout.Fact("Job", Html.Of($"""<a href="{job}"><code>{record.Job}</code></a>"""))}
            {Layout.Fact("Input", Html.Of($"<code>{record.Input}</code>"))}
            {Layout.Fact("Computed", Html.Of($"in {record.Seconds:0.######} s by version {record.Version}"))}
            </dl>
            """);
    }

    private static string Evidence(Record record) => record.Evidence switch
    {
        "proof" => "proof: exact, with no tolerance",
        "probable" => $"probable: a false claim passes with probability at most 2^-{record.Bits}",
        "numeric" => FormattableString.Invariant($"numeric: floating point, to within {record.Tolerance:g3}"),
        var other => other,
    };

    private static string Members(Record record) =>
        record.Property.Contains("complementary", StringComparison.Ordinal) ? "codes" : "sequences";

    private static Html? Bound(string what, RecordBound? bound) =>
        Html.If(bound is not null, $"{what} {bound?.Value:G9}, ratio {bound?.Ratio:F6}<br>{bound?.Name}");

    private static Html? Witness(Record record) => record.Witness switch
    {
        null => null,
        { Bin: { } bin } cell => Section(
            "Witness",
            [Layout.Fact("Sequence", cell.I), Layout.Fact("Bin", bin), Layout.Fact("Magnitude", cell.Magnitude)]),
        var cell => Section(
            "Witness",
            [
                Layout.Fact("Pair", $"i = {cell.I}, j = {cell.J}"),
                Layout.Fact("Delay", cell.Delay),
                Layout.Fact("Doppler", cell.Doppler),
                Layout.Fact("Magnitude", cell.Magnitude),
            ]),
    };

    private static Html? Section(string heading, IEnumerable<Html?> facts) =>
        Html.If(facts.Any(), $"<h2>{heading}</h2><dl>{facts}</dl>");

    private static Html Picture(Record record, Query query)
    {
        var options = Downloads.Options(record, query);
        var path = Layout.Link("/results", record.Id);

        Html Tab(string label, bool isCurrent, string name, string? value) => $"""
            <a href="{query.Link(path, (name, value), ("pair", null), ("window", null))}"
            aria-current="{(isCurrent ? "true" : "false")}">{label}</a>
            """;

        var kinds = Downloads.Kinds.Select(kind =>
            Tab($"{kind}", kind == options.Kind, "kind", $"{kind}".ToLowerInvariant()));
        var png = query.Link($"{path}/plot.png");
        var narrow = query.Link($"{path}/plot.png", ("narrow", "true"));
        return $"""
            <h2>Picture</h2>
            <div class="bar">
            <nav aria-label="Kind of picture">{kinds}</nav>
            <nav aria-label="Scale">
            {Tab("Linear", !options.Decibels, "db", null)}{Tab("dB", options.Decibels, "db", "true")}
            </nav>
            </div>
            <picture>
            <source media="(max-width: 32rem)" srcset="{narrow} 2x">
            <img id="plot" src="{png}" srcset="{png} 2x" alt="{options.Kind} plot for {record.Claim}">
            </picture>
            <div class="bar"><nav aria-label="Save the picture">
            <span class="muted">Save as</span>
            <a href="{png}" download>PNG</a><a href="{query.Link($"{path}/plot.svg")}" download>SVG</a>
            </nav></div>
            """;
    }
}
