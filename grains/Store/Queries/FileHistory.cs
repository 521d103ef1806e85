using System.Data.Common;
using Sidelobe.Core;

namespace Sidelobe.Store;

/// <summary>
/// Which jobs are about a file or definition that has since been given with other content. Reading one file in several
/// ways, as with <c>--variable</c>, gives several sets, and none of them makes another old.
/// </summary>
internal sealed class FileHistory
{
    private readonly List<FileJob> jobs;
    private readonly HashSet<long> old;

    private FileHistory(List<FileJob> jobs, HashSet<long> old) => (this.jobs, this.old) = (jobs, old);

    public static async Task<FileHistory> ReadAsync(DbConnection connection)
    {
        var jobs = await JobSubjects.ReadAsync(connection);
        jobs.Reverse();
        var latest = (await connection.QueryAsync(
                $"SELECT name, content FROM subjects", row => Tuple.Create(row.GetString(0), row.GetString(1))))
            .ToDictionary(row => row.Item1, row => row.Item2);

        // A job that was resumed keeps its number, but it is the one whose content was given last.
        var current = jobs
            .SelectMany(job => job.Subjects.Select((subject, place) => (subject, place)))
            .Where(use => use.subject.Content is not null)
            .GroupBy(use => use.subject.Name)
            .SelectMany(uses => Current(uses
                .Where(use => uses.First().place == 0 && use.subject.Content == latest.GetValueOrDefault(uses.Key))
                .Take(1).Concat(uses).Select(use => use.subject)))
            .ToHashSet();
        var old = jobs.Where(job => job.Subjects.Any(s => s.Content is not null && !current.Contains(Reading.Of(s))));
        return new(jobs, [.. old.Select(job => job.Number)]);
    }

    public bool IsOld(long job) => old.Contains(job);

    /// <summary>The jobs whose first subject is a file or definition of this name.</summary>
    public List<long> JobsAbout(string name) =>
    [
        .. jobs.Where(job => job.Subjects is [{ Content: not null } first, ..] && first.Name == name)
            .Select(job => job.Number),
    ];

    /// <summary>
    /// The readings of a file's present content, given its uses from the newest back. Where a use has no hash of the
    /// file's bytes, a change shows only when the same options give another set.
    /// </summary>
    private static IEnumerable<Reading> Current(IEnumerable<Subject> uses)
    {
        var sets = new Dictionary<string, string?>();
        string? present = null;
        var hasChanged = false;
        foreach (var use in uses)
        {
            var reading = Reading.Of(use);
            present ??= hasChanged ? null : use.FileHash;
            var differs = (use.FileHash is not null && use.FileHash != present)
                || sets.GetValueOrDefault(reading.Options, use.Content) != use.Content;
            hasChanged |= differs;
            if (!differs && (!hasChanged || use.FileHash is not null))
            {
                sets[reading.Options] = use.Content;
                yield return reading;
            }
        }
    }

    private sealed record Reading(string Name, string Options, string? Content)
    {
        public static Reading Of(Subject subject) =>
            new(subject.Name, string.Join('\n', subject.Reading), subject.Content);
    }
}
