using Sidelobe.Contracts;
using Sidelobe.Core;
using Sidelobe.Formats;
using Sidelobe.Web.Hosting;

namespace Sidelobe.Web.Pages;

/// <summary>One job, and the pieces of it that the list of jobs shows too.</summary>
internal static class JobPage
{
    public static Reply Render(JobInfo job, bool isLocal)
    {
        var counts = job.Counts;
        Html head = $"""<th>Silo</th><th class="number">Shards</th><th class="number">Seconds</th>""";
        var silos = job.Silos.Select(silo => Html.Of($"""
            <tr><td>{silo.Silo}</td>
            <td class="number">{silo.Shards:N0}</td><td class="number">{silo.Seconds:N1}</td></tr>
            """));
        var canResume = job.State is not (JobState.Done or JobState.Running);
        return Layout.Page($"Job {job.Id}", "Jobs", $"""
            <h1>Job <code>{job.Id}</code></h1>
            {Layout.Command(RecordCommand.Line(job.Request))}
            <div id="live">
            <p class="verdict">{State(job, isLocal)} {Progress(job)}</p>
            <p class="fault">{job.Error}</p>
            <p><a id="its-records" href="{Records(job)}">Records of this job</a></p>
            <dl>
            {Layout.Fact("Hold", Count(job, RecordRuling.Holds, counts.Holds))}
            {Layout.Fact("Refuted", Count(job, RecordRuling.Refuted, counts.Refuted))}
            {Layout.Fact("Undecided", Count(job, RecordRuling.Undecided, counts.Undecided))}
            {Layout.Fact("Await proof", Html.If(counts.Early > 0, $"{counts.Early:N0}"))}
            {Layout.Fact("From the store", Html.Of($"{counts.Cached:N0}"))}
            {Layout.Fact("Instances", Html.Of($"{counts.Instances:N0} valid, {counts.Skipped:N0} skipped"))}
            {Layout.Fact("Stage", job.Stage)}
            {Layout.Fact("Rate", Html.If(job.Rate > 0, $"{job.Rate:N1} shards a second"))}
            {Layout.Fact("Submitted", Time(job.Submitted))}
            {Layout.Fact(job.HasEnded ? "Ended" : "Updated", Time(job.Updated))}
            {Layout.Fact("To go on", Html.If(canResume, $"<code>sidelobe jobs resume {job.Id}</code>"))}
            </dl>
            {Html.If(job.Silos.Count > 0, $"<h2>Work done</h2>{Layout.Table("silos", head, silos)}")}
            </div>
            """);
    }

    /// <summary>The command that asked for the job, without the program's name.</summary>
    public static string Question(JobInfo job) => RecordCommand.Join(RecordCommand.Words(job.Request));

    /// <summary>On a cluster a job waits for a silo. In a file, nothing comes for it until it is resumed.</summary>
    public static Html State(JobInfo job, bool isLocal) => Layout.Badge(
        isLocal && job.State == JobState.Waiting ? "interrupted" : job.State.ToString().ToLowerInvariant());

    public static Html Progress(JobInfo job)
    {
        var left = job.TimeLeft is { } time ? $", {RecordText.Duration(Math.Max(1, time.TotalSeconds))} left" : "";
        return $"""
            <progress value="{job.Progress:F4}" aria-label="Progress"></progress>
            {Math.Floor(100 * job.Progress):F0}%{left}
            """;
    }

    /// <summary>A count of records, as a link to them if they are stored.</summary>
    public static Html Count(JobInfo job, RecordRuling ruling, long count)
    {
        var verdict = RecordWords.Of(ruling);
        var isDropped = ruling switch
        {
            RecordRuling.Holds => job.Request.KeepRefuted,
            RecordRuling.Refuted => job.Request.KeepHolds,
            _ => false,
        };
        return count == 0 || isDropped
            ? Html.Of($"{count:N0}")
            : Html.Of($"""
                <a id="{verdict}-{job.Id}" href="{Records(job)}&amp;verdict={verdict}">{count:N0}</a>
                """);
    }

    private static Html Time(DateTimeOffset time) => $"{time.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC";

    private static string Records(JobInfo job) => $"/results?job={Uri.EscapeDataString(job.Id)}";
}
