using System.Data.Common;
using Sidelobe.Contracts;

namespace Sidelobe.Store;

/// <summary>
/// Copies the records that a store lacks. Their numbers all move by one amount, since recall finds an answer as a run
/// of consecutive rows. Of two records with one id the store's own stays listed, unless the other outranks it.
/// </summary>
internal sealed class RecordMerge(CopySource from, Database target, DbConnection to, Dictionary<long, CopiedJob> jobs)
{
    private const int MaxContradictions = 100;

    /// <summary>A batch of large records ends early, which bounds its memory.</summary>
    private const int MaxBatchCharacters = 16 << 20;

    private readonly List<Contradiction> contradictions = [];

    /// <summary>
    /// One bit for each of the source's records: whether it was copied. The others were there already.
    /// </summary>
    private readonly Dictionary<long, ulong> copied = [];

    private long shift;
    private long added;
    private long contradicted;

    public async Task<StoreReport> RunAsync(CancellationToken cancel)
    {
        shift = (long?)await to.ScalarAsync($"SELECT max(number) FROM records") ?? 0;
        for (var batch = await ReadAsync(0); batch is [.., var last];)
        {
            cancel.ThrowIfCancellationRequested();

            // Reading and checking a batch takes about as long as writing one, so the two overlap.
            var next = Task.Run(() => ReadAsync(last.Place.Number), CancellationToken.None);
            await Task.WhenAll(next, CopyAsync(batch));
            batch = await next;
        }

        return new StoreReport { Records = added, Contradicted = contradicted, Contradictions = contradictions };
    }

    /// <summary>The numbers that some of the source's records have in the target.</summary>
    public async Task<Dictionary<long, long>> NumbersAsync(HashSet<long> numbers)
    {
        var moved = numbers.Where(WasCopied).ToDictionary(number => number, number => number + shift);
        if (moved.Count < numbers.Count)
        {
            var known = await from.QueryAsync(
                RecordHead.Select($"records WHERE number IN {Sql.List(numbers.Except(moved.Keys))}"), RecordHead.Read);
            var twins = await TwinsAsync(known);
            foreach (var record in known)
            {
                if (twins[record.Id].FirstOrDefault(record.IsSame) is { } twin)
                {
                    moved[record.Number] = twin.Number;
                }
            }
        }

        return moved.Count == numbers.Count ? moved : throw CopySource.Damaged("a job names a record that is missing");
    }

    private bool WasCopied(long number) => ((copied.GetValueOrDefault(number / 64) >> (int)(number % 64)) & 1) == 1;

    /// <summary>The target's earlier records with the ids of these.</summary>
    private async Task<ILookup<string, RecordHead>> TwinsAsync(IReadOnlyList<RecordHead> records)
    {
        var keys = records.Select(record => Keys.Of(record.Id));
        var twins = shift == 0 || records.Count == 0
            ? []
            : await to.QueryAsync(
                RecordHead.Select($"{target.RecordsWith("id_key", keys)} AS found"), RecordHead.Read);
        return twins.Where(twin => twin.Number <= shift).ToLookup(twin => twin.Id);
    }

    /// <summary>The next rows, ending with a whole answer.</summary>
    private async Task<List<CopiedRecord>> ReadAsync(long after)
    {
        for (var size = Merge.BatchRows; ; size *= 2)
        {
            var (characters, answer) = (0L, 0L);
            var rows = await from.QueryAsync(CopiedRecord.Select(after, size), row =>
            {
                var record = CopiedRecord.Read(row, Damaged);
                var isFull = characters > MaxBatchCharacters && record.Answer != answer;
                (characters, answer) = (characters + record.Row.Body.Length, record.Answer);
                return isFull ? null : record;
            });
            var whole = rows.Count < size ? rows.Count : rows.FindLastIndex(row => row.Answer != answer) + 1;
            if (whole > 0 || rows.Count == 0)
            {
                return rows[..whole];
            }
        }
    }

    private async Task CopyAsync(List<CopiedRecord> batch)
    {
        var twins = await TwinsAsync([.. batch.Select(row => row.Head)]);
        var answers = batch.GroupBy(row => row.Answer)
            .Where(answer => !answer.All(row => twins[row.Head.Id].Any(row.Head.IsSame))).ToList();
        var merits = await MeritsAsync([
            .. answers.SelectMany(answer => answer).Where(row => row.Head.Merit is not null)
                .SelectMany(row => twins[row.Head.Id].Where(twin => twin.IsListed))]);
        var rows = new NewRecords();
        foreach (var answer in answers)
        {
            var rivals = answer.Select(row => twins[row.Head.Id].FirstOrDefault(twin => twin.IsListed))
                .Select(rival => rival is null ? null : merits.GetValueOrDefault(rival.Number, rival)).ToList();
            var isServed = !answer.Zip(rivals).Any(pair => pair.Second is { } own && Prevails(own, pair.First.Head));
            foreach (var (row, rival) in answer.Zip(rivals))
            {
                var (place, number) = (row.Place, row.Place.Number);
                var moved = place with
                {
                    Number = number + shift,
                    IsListed = place.IsListed && (rival is null || row.Head.Outranks(rival)),
                    Job = JobOf(place.Job).Number,
                    QuestionKey = isServed ? place.QuestionKey : null,
                };
                rows.Add(moved, row.Row, row.Question, rival?.Number);
                NoteContradiction(row, rival);
                copied[number / 64] = copied.GetValueOrDefault(number / 64) | (1UL << (int)(number % 64));
                added++;
            }
        }

        await rows.WriteAsync(target, to);
    }

    /// <summary>Recall prefers the latest of equally strong answers, so some must be kept from it.</summary>
    private static bool Prevails(RecordHead own, RecordHead copy) => own.Contradicts(copy)
        ? own.Strength >= copy.Strength
        : own.Strength == copy.Strength && own.Merit is { IsFinal: true } && own.Outranks(copy);

    /// <summary>Some of the target's records with their merits, by number. A damaged one has none.</summary>
    private async Task<Dictionary<long, RecordHead>> MeritsAsync(List<RecordHead> records)
    {
        var heads = records.DistinctBy(record => record.Number).ToDictionary(record => record.Number);
        var found = heads.Count == 0 ? [] : await to.QueryAsync(
            $"SELECT record, question, body FROM bodies WHERE record IN {Sql.List(heads.Keys)}",
            row =>
            {
                var head = heads[row.GetInt64(0)];
                return row[2] is string body && Keys.Of(body) == head.BodyKey
                    ? head with { Merit = RecordMerit.Of(FoundRecord.Parse(body), row[1] as string ?? "") }
                    : head;
            });
        return found.ToDictionary(record => record.Number);
    }

    private void NoteContradiction(CopiedRecord row, RecordHead? rival)
    {
        if (row.Head.IsListed && rival?.Contradicts(row.Head) == true && contradicted++ < MaxContradictions)
        {
            contradictions.Add(new(row.Head.Id, row.Row.Subject, row.Row.Claim, rival.Finding, row.Head.Finding));
        }
    }

    private CopiedJob JobOf(long number) =>
        jobs.GetValueOrDefault(number) ?? throw CopySource.Damaged("a job is missing");

    private Exception Damaged(long job, string fault) =>
        CopySource.Damaged($"a record of job {JobOf(job).Id} {fault} (jobs delete removes that job)");
}
