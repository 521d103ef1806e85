using System.Data.Common;
using Sidelobe.Contracts;
using Sidelobe.Core;

namespace Sidelobe.Store;

/// <summary>Deletes jobs and inputs, and keeps whatever another job uses.</summary>
internal static class Removal
{
    public static async Task<StoreReport> JobAsync(DbConnection connection, string id)
    {
        var found = await connection.QueryAsync(
            $"SELECT number, request FROM jobs WHERE id = {id}",
            row => Tuple.Create(row.GetInt64(0), row.GetString(1)));
        if (found is not [var (job, request)])
        {
            throw new BadInputException($"there is no job '{id}'; 'sidelobe jobs' lists them");
        }

        // A record that a later job took from the cache passes to the first such job.
        await connection.ExecuteAsync($"""
            UPDATE records SET job = heir.job, instance = heir.instance, slot = heir.slot
            FROM (
                SELECT record, job, instance, slot, row_number() OVER (PARTITION BY record ORDER BY job) AS place
                FROM links WHERE job <> {job} AND record IN (SELECT number FROM records WHERE job = {job})) AS heir
            WHERE records.number = heir.record AND heir.place = 1
            """);

        // Part of an answer must not be recalled as the whole of it.
        await connection.ExecuteAsync($"""
            UPDATE records SET question_key = NULL
            WHERE job <> {job} AND (question_key, number - position) IN (
                SELECT question_key, number - position FROM records WHERE job = {job} AND question_key IS NOT NULL)
            """);

        // The record that a deleted one had replaced is listed again, a finished search's before a best set so far.
        await connection.ExecuteAsync($"""
            UPDATE records SET listed = 1 WHERE number IN (
                SELECT (
                    SELECT other.number FROM records other
                    WHERE other.id_key = gone.id_key AND other.id = gone.id AND other.job <> {job}
                    ORDER BY other.strength DESC, CASE WHEN other.question_key = {Keys.NoQuestion} THEN 1 ELSE 0 END,
                        other.number DESC
                    LIMIT 1)
                FROM records gone WHERE gone.job = {job} AND gone.listed = 1)
            """);
        await connection.ExecuteAsync(
            $"DELETE FROM bodies WHERE record IN (SELECT number FROM records WHERE job = {job})");
        var records = await connection.ExecuteAsync($"DELETE FROM records WHERE job = {job}");
        await connection.ExecuteAsync($"DELETE FROM links WHERE job = {job}");
        await connection.ExecuteAsync($"DELETE FROM jobs WHERE number = {job}");

        var asked = JobSubjects.TryParse(request);
        await JobSubjects.RefreshAsync(connection, asked?.Subject is { Content: not null } file ? [file.Name] : []);
        return await InputsAsync(connection, asked?.InputHashes() ?? []) with { Jobs = 1, Records = records };
    }

    /// <summary>Deletes those of some inputs, whole or half uploaded, that nothing names.</summary>
    public static async Task<StoreReport> InputsAsync(DbConnection connection, IEnumerable<string> hashes)
    {
        var removed = 0;
        foreach (var hash in hashes)
        {
            // Searching the text also spares the input of a request that this version cannot read. A record that has
            // passed to another job may name the same set as it was read from another file.
            var pattern = $"%{hash}%";
            var used = await connection.ScalarAsync($"SELECT 1 FROM jobs WHERE request LIKE {pattern} LIMIT 1")
                ?? await connection.ScalarAsync($"SELECT 1 FROM records WHERE topic_key = {Keys.Of(hash)} LIMIT 1");
            if (used is null)
            {
                await connection.ExecuteAsync($"DELETE FROM inputs WHERE hash = {hash}");
                removed += Math.Sign(await connection.ExecuteAsync($"DELETE FROM chunks WHERE hash = {hash}"));
            }
        }

        return new StoreReport { Inputs = removed };
    }
}
