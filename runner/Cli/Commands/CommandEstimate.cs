using System.Diagnostics;
using Sidelobe.Cli.Options;
using Sidelobe.Core;

namespace Sidelobe.Cli.Commands;

/// <summary>What a whole command would take on this machine, from its start to its exit.</summary>
internal sealed record CommandEstimate(
    Preview Preview, int Threads, double Seconds, double WorstSeconds, double CoreSeconds, long Bytes)
{
    // These are for the reference core: starting the runtime and opening the store; then storing and printing a
    // record, and storing and checking a byte of an input. None of them is shared among threads.
    private const double StartSeconds = 0.25;
    private const double RecordSeconds = 4e-5;
    private const double InputByteSeconds = 5e-9;

    /// <summary>The store and the job logic, which a dry run has not loaded.</summary>
    private const long JobBytes = 30 << 20;

    /// <param name="question">A request that is read and validated.</param>
    /// <param name="preparation">How long that took, as it will again.</param>
    /// <param name="options">Where the job would run.</param>
    public static CommandEstimate Of(Question question, TimeSpan preparation, CommonOptions options)
    {
        var (preview, pace) = (Work.Rehearse(question.Request, question.Content), Work.MeasurePace());
        var threads = options.Cluster is null ? Math.Min(options.Threads, Environment.ProcessorCount) : options.Threads;
        var runs = question.Request.DoubleCheck ? 2 : 1;

        // A shard takes about a second, so a short job cannot use many threads.
        var busy = Math.Clamp(Math.Ceiling(preview.Seconds), 1, threads);
        var coreSeconds = pace * runs * preview.Seconds;
        var working = question.Request.Seconds is null
            ? coreSeconds / busy
            : preview.Seconds / Math.Clamp(preview.Instances, 1, threads);

        var uploaded = question.Inputs.Where(input => !input.IsTransient || options.Cluster is not null)
            .Sum(input => input.Bytes.LongLength);

        // The pace is that of computing, and machines differ less in the rest.
        var serial = StartSeconds + (RecordSeconds * preview.Records) + (InputByteSeconds * uploaded);
        var seconds = preparation.TotalSeconds + (Math.Sqrt(pace) * serial) + working;
        var worst = seconds + (pace * runs * (preview.WorstSeconds - preview.Seconds) / threads);

        using var process = Process.GetCurrentProcess();
        var held = question.Inputs.Sum(input => input.Bytes.LongLength) + (100 << 20) + (long)(preview.Bytes * busy);
        return new(preview, threads, seconds, worst, coreSeconds, Math.Max(held, process.PeakWorkingSet64 + JobBytes));
    }
}
