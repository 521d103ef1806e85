using System.Data.Common;
using Sidelobe.Core;

namespace Sidelobe.Store;

/// <summary>A job that names some file or definition.</summary>
internal sealed record FileJob(long Number, long SubmittedMs, Subject[] Subjects);

/// <summary>Which files and definitions the stored jobs are about.</summary>
internal static class JobSubjects
{
    /// <summary>
    /// The jobs that name any content, in the order of their numbers. One whose request cannot be read is reported
    /// where it is asked for, and is passed over here.
    /// </summary>
    public static async Task<List<FileJob>> ReadAsync(DbConnection connection)
    {
        var jobs = await connection.QueryAsync(
            $"SELECT number, submitted_ms, request FROM jobs WHERE request LIKE {"%\"content\":\"%"} ORDER BY number",
            row => new FileJob(row.GetInt64(0), row.GetInt64(1), [.. TryParse(row.GetString(2))?.Subjects ?? []]));
        return jobs.FindAll(job => job.Subjects.Length > 0);
    }

    /// <summary>Points each of some names at the content of its latest job, or forgets it if it has none.</summary>
    public static async Task RefreshAsync(DbConnection connection, IEnumerable<string> names)
    {
        var contents = (await ReadAsync(connection)).OrderBy(job => job.SubmittedMs).Select(job => job.Subjects[0])
            .Where(subject => subject.Content is not null)
            .ToLookup(subject => subject.Name, subject => subject.Content);
        foreach (var name in names.Distinct())
        {
            await connection.ExecuteAsync($"DELETE FROM subjects WHERE name = {name}");
            if (contents[name].LastOrDefault() is { } content)
            {
                await connection.ExecuteAsync($"INSERT INTO subjects VALUES ({name}, {content})");
            }
        }
    }

    public static Request? TryParse(string json)
    {
        try
        {
            return Request.Parse(json);
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}
