using System.Collections.Concurrent;

namespace Sidelobe.Cli.Commands;

internal static class Parallelism
{
    /// <summary>Maps items of very different cost on several threads, and yields each result in order.</summary>
    public static IEnumerable<TResult> InParallel<T, TResult>(
        this IEnumerable<T> items, int threads, Func<T, TResult> map, CancellationToken cancel) =>
        Partitioner.Create(items, EnumerablePartitionerOptions.NoBuffering)
            .AsParallel()
            .AsOrdered()
            .WithDegreeOfParallelism(Math.Min(threads, 512))
            .WithMergeOptions(ParallelMergeOptions.NotBuffered)
            .WithCancellation(cancel)
            .Select(map);
}
