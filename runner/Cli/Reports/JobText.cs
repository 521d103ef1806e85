using Sidelobe.Cli.Shell;
using Sidelobe.Contracts;
using Sidelobe.Core;
using Sidelobe.Formats;

namespace Sidelobe.Cli.Reports;

/// <summary>Jobs as people read them.</summary>
internal static class JobText
{
    public static string Tally(JobCounts counts)
    {
        var holds = $"{Prose.Count(counts.Holds, "claim")} {(counts.Holds == 1 ? "holds" : "hold")}";
        var undecided = counts.Undecided > 0 ? $", {Prose.Count(counts.Undecided)} undecided" : "";
        return $"{holds}, {Prose.Count(counts.Refuted)} refuted{undecided}";
    }

    /// <summary>One line, with what matters most at the left, where a narrow terminal keeps it.</summary>
    public static string Progress(JobInfo job, TimeSpan watched)
    {
        const int Cells = 16;

        // The first shards run while the code is still being compiled, and would forecast hours for seconds.
        var isSettled = watched.TotalSeconds >= 2;
        var done = (int)(Math.Clamp(job.Progress, 0, 1) * Cells);
        string?[] parts =
        [
            $"[{new string('#', done).PadRight(Cells, '.')}] {Percent(job)}",
            isSettled && job.TimeLeft is { } left ? $"{Prose.Duration(Math.Max(1, left.TotalSeconds))} left" : null,
            job.Counts.Refuted > 0 ? $"{Prose.Count(job.Counts.Refuted)} refuted" : null,
            job.Counts.Early > 0 ? $"{Prose.Count(job.Counts.Early)} probable, proof to follow" : null,
            job.Counts.Instances > 1 ? Prose.Count(job.Counts.Instances, "instance") : null,
            job.Error ?? (job is { Stage: "instances", Counts.Instances: > 1 } ? null : job.Stage),
        ];
        return string.Join(", ", parts.Where(part => !string.IsNullOrEmpty(part)));
    }

    public static IReadOnlyList<Column<JobInfo>> Columns { get; } =
    [
        new("job", job => job.Id),
        new("state", State),
        new("progress", Percent, IsNumber: true),
        new("holds", job => Prose.Count(job.Counts.Holds), IsNumber: true),
        new("refuted", job => Prose.Count(job.Counts.Refuted), IsNumber: true),
        new("undecided", job => job.Counts.Undecided > 0 ? Prose.Count(job.Counts.Undecided) : "", IsNumber: true),
        new("submitted", job => Time(job.Submitted)),
        new("request", job => RecordText.Shorten(Asked(job), 80)),
    ];

    public static void Show(JobInfo job, Terminal terminal)
    {
        var counts = job.Counts;
        var shards = Math.Max(1, job.Silos.Sum(silo => silo.Shards));
        terminal.WriteHeading($"Job {job.Id}");
        Prose.WriteFields(
            terminal,
            [
                ("request", Asked(job)),
                ("state", State(job)),
                ("cause", job.Error),
                ("progress", job.Stage.Length > 0 ? $"{Percent(job)}, {job.Stage}" : Percent(job)),
                ("rate", job.State == JobState.Running ? $"{job.Rate:0.0} shards a second" : null),
                ("time left", job.TimeLeft is { } left ? Prose.Duration(left.TotalSeconds) : null),
                ("instances", $"{Prose.Count(counts.Instances)}, and {Prose.Count(counts.Skipped)} skipped"),
                ("verdicts", Tally(counts)),
                ("probable", counts.Early > 0 ? $"{Prose.Count(counts.Early, "claim")}, proof to follow" : null),
                ("cached", counts.Cached > 0 ? Prose.Count(counts.Cached, "answer") : null),
                ("submitted", Time(job.Submitted)),
                (job.HasEnded ? "ended" : "updated", Time(job.Updated)),
                .. job.Silos.Select(silo => (
                    "silo",
                    (string?)$"{silo.Silo}: {Prose.Count(silo.Shards, "shard")} ({100.0 * silo.Shards / shards:0}%), "
                    + Prose.Duration(silo.Seconds)
                    + (silo.Wrong > 0 ? $"; wrong in {Prose.Count(silo.Wrong, "shard")}" : ""))),
            ]);
    }

    private static string Asked(JobInfo job) => RecordCommand.Join(RecordCommand.Words(job.Request));

    private static string State(JobInfo job) => job.State.ToString().ToLowerInvariant();

    private static string Percent(JobInfo job) => $"{Math.Floor(100 * job.Progress):0}%";

    private static string Time(DateTimeOffset time) => $"{time.ToLocalTime():yyyy-MM-dd HH:mm:ss}";
}
