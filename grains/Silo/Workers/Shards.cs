using System.Diagnostics;
using Sidelobe.Contracts;
using Sidelobe.Core;
using Sidelobe.Store;

namespace Sidelobe.Silo;

/// <summary>Turns a lease into its report.</summary>
internal static class Shards
{
    private const int MaxCauseLength = 500;

    /// <summary>
    /// A fault of the computation is reported as the shard's failure. Cancellation and outages of the store are
    /// thrown, since they say nothing about the shard.
    /// </summary>
    public static Report Run(
        Lease lease,
        Func<IWork> open,
        Func<bool> keepRefuted,
        Func<IReadOnlyList<string>, IReadOnlyDictionary<string, IReadOnlyList<Record>>> recall,
        CancellationToken cancel)
    {
        var start = Stopwatch.GetTimestamp();
        var report = new Report { Key = lease.Key, Attempt = lease.Attempt };
        try
        {
            var work = open();
            var outcome = lease.Cause is not null ? work.Abandon(lease.Plan, lease.Key.Shard, lease.Cause)
                : lease.Key.Shard == ShardKey.Conclusion ? work.Conclude(lease.Plan, lease.Finding ?? "", cancel)
                : work.Run(lease.Plan, lease.Key.Shard, recall, cancel);

            // A shard that stopped early without saying so must not pass for a whole one.
            cancel.ThrowIfCancellationRequested();
            var answers = outcome.Answers.Select(answer => ToRow(answer, keepRefuted()));
            report = report with
            {
                Finding = outcome.Finding,
                Stages = [.. outcome.Stages.Select(StageSpec.Of)],
                Answers = [.. answers.Where(answer => answer.Records.Length > 0)],
                Counts = Count(outcome),
            };
        }
        catch (DamageException damage)
        {
            report = report with { Failure = damage.Message, StopsJob = true };
        }
        catch (Exception error) when (error is not UnavailableException)
        {
            cancel.ThrowIfCancellationRequested();
            var cause = (error is BadInputException ? error.Message : $"{error.GetType().Name}: {error.Message}")
                .Replace('\0', ' ');
            report = report with { Failure = cause.Length > MaxCauseLength ? cause[..MaxCauseLength] : cause };
        }

        return report with { Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds };
    }

    private static AnswerRow ToRow(Answer answer, bool keepRefuted)
    {
        var kept =
            answer.Records.Where(record => !keepRefuted || record.Verdict != "holds").Select(RecordRows.Of).ToArray();

        // Part of an answer must not be recalled as the whole of it.
        var question = kept.Length == answer.Records.Count ? answer.Question : "";
        return new AnswerRow(question, answer.Instance, answer.Slot, answer.IsFinal, kept);
    }

    private static JobCounts Count(Outcome outcome)
    {
        var records = outcome.Answers.Where(answer => answer.IsFinal).SelectMany(answer => answer.Records).ToList();
        return new JobCounts
        {
            Holds = records.Count(record => record.Verdict == "holds"),
            Refuted = records.Count(record => record.Verdict == "refuted"),
            Undecided = records.Count(record => record.Verdict is not ("holds" or "refuted")),
            Cached = records.Count(record => record.Cached),
            Instances = outcome.Instances,
            Skipped = outcome.Skipped,
        };
    }
}
