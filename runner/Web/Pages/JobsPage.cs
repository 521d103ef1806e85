using Sidelobe.Contracts;
using Sidelobe.Core;
using Sidelobe.Web.Hosting;

namespace Sidelobe.Web.Pages;

/// <summary>The list of jobs. The script keeps the element <c>live</c> up to date.</summary>
internal static class JobsPage
{
    public static Reply Render(JobList list, bool isLocal)
    {
        Html head = $"""
            <th>Job</th><th>Question</th><th>State</th><th>Progress</th>
            <th class="number">Hold</th><th class="number">Refuted</th><th class="number">Undecided</th>
            <th>Submitted (UTC)</th>
            """;
        Html empty = $"""
            <p>There are no jobs here yet. Start one on the same store or cluster, and it will appear:</p>
            <pre><code>sidelobe verify laz-c p=3..41</code></pre>
            """;
        var newest = Html.If(list.Query["offset"] is not null, $"""<a href="/">Newest jobs</a>""");
        var older = Html.If(list.Next is not null, $"""<a href="{list.NextLink("/")}" rel="next">Older jobs</a>""");
        return Layout.Page("Jobs", "Jobs", $"""
            <h1>Jobs</h1>
            <div id="live">
            {(list.Jobs.Count == 0 ? empty : Layout.Table("jobs", head, list.Jobs.Select(job => Row(job, isLocal))))}
            <nav class="bar" aria-label="Pages"><span>{newest} {older}</span></nav>
            </div>
            """);
    }

    private static Html Row(JobInfo job, bool isLocal) => $"""
        <tr id="row-{job.Id}">
        <td><a id="job-{job.Id}" href="{Layout.Link("/jobs", job.Id)}"><code>{job.Id}</code></a></td>
        <td class="wraps"><code>{Layout.Shorten(JobPage.Question(job), 160)}</code></td>
        <td>{JobPage.State(job, isLocal)}</td>
        <td>{JobPage.Progress(job)}</td>
        {CountCell("hold", JobPage.Count(job, RecordRuling.Holds, job.Counts.Holds))}
        {CountCell("refuted", JobPage.Count(job, RecordRuling.Refuted, job.Counts.Refuted))}
        {CountCell("undecided", JobPage.Count(job, RecordRuling.Undecided, job.Counts.Undecided))}
        <td class="muted">{job.Submitted.UtcDateTime:yyyy-MM-dd HH:mm}</td>
        </tr>
        """;

    private static Html CountCell(string label, Html count) =>
        $"""<td class="number" data-label="{label}">{count}</td>""";
}
