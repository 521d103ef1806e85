using System.Data.Common;
using System.Security.Cryptography;
using Sidelobe.Contracts;

namespace Sidelobe.Store;

/// <summary>A job of the store that is copied, with its number in the target.</summary>
internal sealed record CopiedJob(string Id, long Number);

/// <summary>
/// Adds to one store what another has and it lacks, in batches of rows. A job is known by its id, so a second merge of
/// the same stores adds nothing.
/// </summary>
internal sealed class Merge
{
    public const int BatchRows = 2000;

    private readonly CopySource from;
    private readonly DbConnection to;
    private readonly Database target;

    /// <summary>The source's jobs, by their numbers there.</summary>
    private readonly Dictionary<long, CopiedJob> jobs = [];

    /// <summary>The source's jobs that the target lacked, or had in an earlier state.</summary>
    private readonly List<long> taken = [];

    private Merge(CopySource from, Database target, DbConnection to) =>
        (this.from, this.target, this.to) = (from, target, to);

    /// <summary>The source must be read in a snapshot, and the target written in a transaction.</summary>
    public static async Task<StoreReport> RunAsync(
        CopySource from, Database target, DbConnection to, CancellationToken cancel)
    {
        await target.PrepareBulkAsync(to);
        var merge = new Merge(from, target, to);
        var unfinished = await merge.JobsAsync();
        var records = new RecordMerge(from, target, to, merge.jobs);
        var report = await records.RunAsync(cancel);
        foreach (var job in merge.taken)
        {
            await merge.LinksAsync(job, records, cancel);
        }

        var inputs = await merge.InputsAsync(cancel);
        var names = await from.QueryAsync($"SELECT name FROM subjects", row => row.GetString(0));
        await JobSubjects.RefreshAsync(to, merge.taken.Count > 0 ? names : []);
        cancel.ThrowIfCancellationRequested();
        return report with { Jobs = merge.taken.Count, Unfinished = unfinished, Inputs = inputs };
    }

    /// <summary>Returns how many unfinished jobs came in. They come in cancelled, so none starts unasked.</summary>
    private async Task<int> JobsAsync()
    {
        const long Done = (long)JobState.Done;
        var last = (long?)await to.ScalarAsync($"SELECT max(number) FROM jobs") ?? 0;
        var unfinished = 0;
        foreach (var place in await from.QueryAsync($"SELECT number FROM jobs ORDER BY number", row => row[0]))
        {
            var job = (await from.QueryAsync($"SELECT * FROM jobs WHERE number = {place}", CopySource.Values))[0];
            var (id, state, version) = ((string)job[1]!, (long)job[4]!, (long)job[5]!);
            var known = (await to.QueryAsync(
                $"SELECT number, state, version FROM jobs WHERE id = {id}", CopySource.Values)).SingleOrDefault();
            var number = (long?)known?[0] ?? ++last;
            jobs[(long)place] = new(id, number);
            if (known is [_, long knownState, long knownVersion])
            {
                if (knownState == Done || state != Done)
                {
                    continue;
                }

                // The job was finished elsewhere. The version moves on, so that whoever still serves it here reloads.
                job[5] = Math.Max(version, knownVersion + 1);
                await to.ExecuteAsync(
                    $"DELETE FROM links WHERE job = {number}; DELETE FROM jobs WHERE number = {number}");
            }

            job[0] = number;
            if (state != Done)
            {
                // Only one unfinished job can be the one that its request resumes.
                var rival = await to.ScalarAsync($"SELECT 1 FROM jobs WHERE request_hash = {job[2]} AND state <> 1");
                job[2] = rival is null ? job[2] : id;
                job[4] = state == (long)JobState.Running ? (long)JobState.Cancelled : state;
                unfinished++;
            }

            await target.InsertAsync(to, "jobs", [job]);
            taken.Add((long)place);
        }

        return unfinished;
    }

    private async Task LinksAsync(long job, RecordMerge records, CancellationToken cancel)
    {
        for (object?[] last = [job, -1L, 0L, 0L]; ;)
        {
            cancel.ThrowIfCancellationRequested();

            // With the job in the comparison of rows as well, SQLite would start each batch at the job's first link.
            var links = await from.QueryAsync(
                $"""
                SELECT * FROM links
                WHERE job = {job} AND (instance, slot, position) > ({last[1]}, {last[2]}, {last[3]})
                ORDER BY instance, slot, position LIMIT {BatchRows}
                """,
                row => Enumerable.Range(0, row.FieldCount).Select(column => (object?)(long)row[column]).ToArray());
            var moved = await records.NumbersAsync([.. links.Select(link => (long)link[4]!)]);
            links.ForEach(link => (link[0], link[4]) = (jobs[job].Number, moved[(long)link[4]!]));
            await target.InsertAsync(to, "links", links);
            if (links.Count < BatchRows)
            {
                return;
            }

            last = links[^1];
        }
    }

    private async Task<int> InputsAsync(CancellationToken cancel)
    {
        var added = 0;
        var inputs = await from.QueryAsync(
            $"SELECT hash, size FROM inputs", row => Tuple.Create(row.GetString(0), row.GetInt64(1)));
        foreach (var (hash, size) in inputs)
        {
            if (await to.ScalarAsync($"SELECT 1 FROM inputs WHERE hash = {hash}") is not null)
            {
                continue;
            }

            await to.ExecuteAsync($"DELETE FROM chunks WHERE hash = {hash}");
            using var digest = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            for (var index = 0L; index * IClientApiGrain.ChunkBytes < size; index++)
            {
                cancel.ThrowIfCancellationRequested();
                var found = await from.QueryAsync(
                    $"SELECT bytes FROM chunks WHERE hash = {hash} AND position = {index}", row => row[0] as byte[]);
                var chunk = found.FirstOrDefault()
                    ?? throw CopySource.Damaged($"a part of the input {hash} is missing");
                digest.AppendData(chunk);
                await to.ExecuteAsync($"INSERT INTO chunks VALUES ({hash}, {index}, {chunk})");
            }

            added += Convert.ToHexStringLower(digest.GetHashAndReset()) == hash
                ? await to.ExecuteAsync($"INSERT INTO inputs VALUES ({hash}, {size})")
                : throw CopySource.Damaged($"the input {hash} does not match its hash");
        }

        return added;
    }
}
