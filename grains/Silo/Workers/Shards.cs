using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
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
        Func<Request> request,
        Func<IReadOnlyList<string>, IReadOnlyDictionary<string, IReadOnlyList<Record>>> recall,
        CancellationToken cancel)
    {
        var start = Stopwatch.GetTimestamp();
        var report = new Report { Key = lease.Key, Attempt = lease.Attempt };
        IWork? work = null;
        try
        {
            work = open();
            if (lease.Bytes > MemoryCap.Bytes)
            {
                throw TooLittle(lease, work);
            }

            var outcome = lease.Cause is not null ? work.Abandon(lease.Plan, lease.Key.Shard, lease.Cause)
                : lease.Key.Shard == ShardKey.Conclusion ? work.Conclude(lease.Plan, lease.Finding ?? "", cancel)
                : work.Run(lease.Plan, lease.Key.Shard, recall, cancel);

            // A shard that stopped early without saying so must not pass for a whole one.
            cancel.ThrowIfCancellationRequested();
            outcome.AddSpent(lease.SpentSeconds);
            var asked = request();
            var digest = asked.DoubleCheck ? MarkAndDigest(outcome) : null;
            var answers = asked.First ? [] : outcome.Answers.Select(answer => ToRow(answer, Kept(asked, answer)));
            report = report with
            {
                Finding = outcome.Finding,
                Digest = digest,
                Stages = [.. outcome.Stages.Select(StageSpec.Of)],
                Answers = [.. answers.Where(answer => answer.Records.Length > 0)],
                First = asked.First ? FirstKept(asked, outcome) : null,
                Counts = Count(outcome.Answers.Where(answer => answer.IsFinal).SelectMany(answer => answer.Records))
                    .Plus(new JobCounts
                    {
                        Instances = outcome.Instances,
                        Skipped = outcome.Skipped,
                        Holds = outcome.DroppedHolds,
                        Refuted = outcome.DroppedRefuted,
                    }),
            };
        }
        catch (DamageException damage)
        {
            report = report with { Failure = damage.Message, StopsJob = true };
        }
        catch (Exception error) when (MemoryCap.Lack(error) is { } cause)
        {
            // That is a fact about the machine and not about the claim, so no record may hold it.
            var lack = cause as InsufficientMemoryException ?? TooLittle(lease, work);
            report = report with { Failure = lack.Message, StopsJob = true, LacksMemory = true };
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

    /// <summary>Names a size for the whole job, since one for this shard would only lead to the next refusal.</summary>
    private static InsufficientMemoryException TooLittle(Lease lease, IWork? work)
    {
        try
        {
            return MemoryCap.TooLittle(Math.Max(lease.Bytes, work?.Root.LaterBytes ?? 0));
        }
        catch (Exception error) when (MemoryCap.Lack(error) is not null)
        {
            return MemoryCap.TooLittle(lease.Bytes);
        }
    }

    /// <summary>
    /// The records can say that they were checked twice, since the job stores none until they have been.
    /// </summary>
    private static string MarkAndDigest(Outcome outcome)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Add($"{outcome.Instances} {outcome.Skipped} {outcome.Finding}");
        foreach (var stage in outcome.Stages)
        {
            Add($"{stage.Shards} {stage.Merges} {stage.Plan}");
        }

        foreach (var answer in outcome.Answers)
        {
            Add($"{answer.Question} {answer.Instance} {answer.Slot} {answer.IsFinal}");
            foreach (var record in answer.Records)
            {
                var seconds = record.Seconds;
                (record.DoubleChecked, record.Seconds) = (true, 0);
                Add(RecordJson.Write(record));
                record.Seconds = seconds;
            }
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset(), 0, 16);

        void Add(string text) => hash.AppendData(Encoding.UTF8.GetBytes($"{text.Length}:{text}"));
    }

    private static Record[] Kept(Request request, Answer answer) =>
        [.. answer.Records.Where(record => Work.Keeps(request, record))];

    private static FirstRecord? FirstKept(Request request, Outcome outcome) => (
        from answer in outcome.Answers.OrderBy(answer => (answer.Instance, answer.Slot))
        where answer.IsFinal
        from record in Kept(request, answer)
        select new FirstRecord(ToRow(answer, [record]), Count([record]))).FirstOrDefault();

    private static AnswerRow ToRow(Answer answer, Record[] kept)
    {
        // Part of an answer must not be recalled as the whole of it.
        var question = kept.Length == answer.Records.Count ? answer.Question : "";
        return new AnswerRow(question, answer.Instance, answer.Slot, answer.IsFinal, [.. kept.Select(RecordRows.Of)]);
    }

    private static JobCounts Count(IEnumerable<Record> records) => new()
    {
        Holds = records.Count(record => record.Ruling == RecordRuling.Holds),
        Refuted = records.Count(record => record.Ruling == RecordRuling.Refuted),
        Undecided = records.Count(record => record.Ruling == RecordRuling.Undecided),
        Cached = records.Count(record => record.Cached),
    };
}
