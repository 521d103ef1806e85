using Sidelobe.Contracts;
using Sidelobe.Core;

namespace Sidelobe.Client;

/// <summary>
/// Submits jobs and reads their records, on a silo inside this process or on a cluster. Any call can throw
/// <see cref="BadInputException"/> or <see cref="UnavailableException"/>. A job can be named by a unique prefix.
/// </summary>
public sealed class SidelobeClient : IAsyncDisposable
{
    private SidelobeClient() { }

    /// <summary>Starts a silo in this process. It opens no port, and works only on jobs submitted or resumed here.</summary>
    public static Task<SidelobeClient> EmbedAsync(EmbedOptions options, CancellationToken cancel = default) => throw new NotImplementedException();

    /// <summary>Connects to a cluster.</summary>
    public static Task<SidelobeClient> ConnectAsync(ConnectOptions options, CancellationToken cancel = default) => throw new NotImplementedException();

    /// <summary>Validates a request and starts its job, or resumes the unfinished job of the same request.</summary>
    public Task<JobInfo> SubmitAsync(Request request, IEnumerable<Input>? inputs = null, CancellationToken cancel = default) => throw new NotImplementedException();

    /// <summary>The job now.</summary>
    public Task<JobInfo> GetJobAsync(string job, CancellationToken cancel = default) => throw new NotImplementedException();

    /// <summary>Every job, the newest first.</summary>
    public IAsyncEnumerable<JobInfo> ListJobsAsync(CancellationToken cancel = default) => throw new NotImplementedException();

    /// <summary>The job a few times a second. The last item is the job as it ended.</summary>
    public IAsyncEnumerable<JobInfo> WatchAsync(string job, CancellationToken cancel = default) => throw new NotImplementedException();

    /// <summary>The job as it ended.</summary>
    public Task<JobInfo> WaitAsync(string job, CancellationToken cancel = default) => throw new NotImplementedException();

    /// <summary>Stops a job, and keeps what it has done.</summary>
    public Task<JobInfo> CancelAsync(string job, CancellationToken cancel = default) => throw new NotImplementedException();

    /// <summary>Lets an interrupted, cancelled or failed job go on from its last finished shard.</summary>
    public Task<JobInfo> ResumeAsync(string job, CancellationToken cancel = default) => throw new NotImplementedException();

    /// <summary>A job's final records in sweep order, each once, as they arrive and until the job ends.</summary>
    public IAsyncEnumerable<Record> FollowAsync(string job, CancellationToken cancel = default) => throw new NotImplementedException();

    /// <summary>The stored records that match, read a page at a time.</summary>
    public IAsyncEnumerable<Record> QueryAsync(RecordQuery query, CancellationToken cancel = default) => throw new NotImplementedException();

    /// <summary>Up to <paramref name="size"/> records (at most 10,000), from the key of an earlier page or the start.</summary>
    public Task<RecordPage> QueryPageAsync(RecordQuery query, int size, string? after = null, CancellationToken cancel = default) => throw new NotImplementedException();

    /// <summary>The record with this id, or null.</summary>
    public Task<Record?> GetRecordAsync(string id, CancellationToken cancel = default) => throw new NotImplementedException();

    /// <summary>The stored set or definition with this hash, or null.</summary>
    public Task<Input?> GetInputAsync(string hash, CancellationToken cancel = default) => throw new NotImplementedException();

    /// <summary>Disconnects, or stops the embedded silo. Its unfinished jobs can be resumed.</summary>
    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
