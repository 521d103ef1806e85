using System.Diagnostics;
using Sidelobe.Contracts;
using Sidelobe.Core;
using Sidelobe.Store;

namespace Sidelobe.Benchmarks;

/// <summary>The first page of some queries on a million records, which are varied copies of a real one.</summary>
internal static class QueryTimes
{
    private const int Records = 1_000_000;
    private const int Batch = 4000;

    public static async Task MeasureAsync(Database database)
    {
        await using (database)
        {
            var clock = Stopwatch.StartNew();
            var job = await FillAsync(new JobStore(database));
            Console.WriteLine($"prepared and stored {Records / clock.Elapsed.TotalSeconds:N0} records a second");
            var reader = new RecordReader(database, job.Mathematics);
            (string Name, RecordQuery Query, int Count)[] cases =
            [
                ("all", new(), 1000),
                ("--subject", new() { Subject = "laz-c" }, 1000),
                ("--verdict, none match", new() { Verdict = "undecided" }, 0),
                ("--where, the last match", new() { Where = $"p >= {Records - 10}" }, 10),
                ("--where, on a vector", new() { Where = "sigma = [7]" }, 0),
                ("--sort ratio", new() { Sort = "ratio" }, 1000),
                ("--sort -p", new() { Sort = "-p" }, 1000),
                ("--sort -zx", new() { Sort = "-zx" }, 1000),
                ("--sort length, all equal", new() { Sort = "length" }, 1000),
                ("--subject --where --sort", new() { Subject = "laz-c", Where = "ratio < 1.9", Sort = "-p" }, 1000),
            ];
            Console.WriteLine($"{"seconds (target 1)",-26}{"store",8}{"--job",8}");
            foreach (var (name, query, count) in cases)
            {
                Console.Write($"{name,-26}");
                foreach (var scope in new[] { null, job })
                {
                    clock.Restart();
                    var page = await reader.QueryAsync(query, scope, 1000, null);
                    Console.Write(page.Records.Length == count
                        ? $"{clock.Elapsed.TotalSeconds,8:0.000}"
                        : throw new InvalidOperationException($"{name} gave {page.Records.Length} records"));
                }

                Console.WriteLine();
            }
        }
    }

    public static async Task<StoredJob> FillAsync(JobStore jobs)
    {
        var request = new Request(new Subject("laz-c", "p=5"));
        var work = Work.Open(request, _ => []);
        var nothing = new Dictionary<string, IReadOnlyList<Record>>();
        var record = work.Run(work.Root.Plan, 0, _ => nothing, default).Answers[0].Records[0];
        var job = await jobs.CreateAsync(
            new StoredJob { Id = "job", RequestJson = request.ToJson(), Mathematics = "", Ledger = "{}" });
        var random = new Random(1);
        foreach (var batch in Enumerable.Range(0, Records).Chunk(Batch))
        {
            job = job with { Version = job.Version + 1 };
            await jobs.CommitAsync(job, [.. batch.Select(Copy)]);
        }

        return job;

        PlacedAnswer Copy(int p)
        {
            record.Id = random.GetHexString(32, lowercase: true);
            record.Parameters = [new("p", [p], false), record.Parameters[1], new("sigma", [0, p % 7], true)];
            record.Zone = [p, 1];
            record.Bound = new RecordBound("Welch", 1, 1 + random.NextDouble());
            return new PlacedAnswer(new AnswerRow(record.Id, p, 0, true, [RecordRows.Of(record)]), 0);
        }
    }
}
