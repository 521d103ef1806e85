using System.Collections.Concurrent;
using Sidelobe.Contracts;
using Sidelobe.Core;
using Sidelobe.Store;

namespace Sidelobe.Silo;

/// <summary>
/// The computation of each job that this silo is busy with, opened once and shared by its threads and grains.
/// </summary>
internal sealed class OpenWorkCache(Mathematics mathematics, InputStore inputs)
{
    private readonly ConcurrentDictionary<string, Lazy<Task<IWork>>> opened = new();
    private readonly ConcurrentDictionary<string, WeakReference<byte[]>> lent = new();

    public async Task<IWork> GetAsync(StoredJob job)
    {
        try
        {
            return await opened.GetOrAdd(job.Id, _ => new(() => OpenAsync(job.ReadRequest(), validate: false))).Value;
        }
        catch
        {
            Forget(job.Id);
            throw;
        }
    }

    /// <summary>Spares a job that was submitted here from being opened twice.</summary>
    public void Remember(string job, IWork work) => opened.TryAdd(job, new(Task.FromResult(work)));

    /// <summary>Serves an input without the store, for as long as its owner or a job holds it.</summary>
    public void Lend(Input input) => lent[input.Hash] = new(input.Bytes);

    public void Forget(string job) => opened.TryRemove(job, out _);

    public async Task<IWork> OpenAsync(Request request, bool validate)
    {
        var content = new Dictionary<string, byte[]>();
        foreach (var hash in request.InputHashes())
        {
            var held = lent.TryGetValue(hash, out var weak) && weak.TryGetTarget(out var bytes) ? bytes : null;
            content[hash] = held ?? await inputs.GetAsync(hash) ?? throw new DamageException(
                $"the store's copy of '{request.Subjects.First(subject => subject.Content == hash).Name}' "
                + "is damaged or missing; submitting the file again repairs it");
        }

        // This can take a second, which on the thread pool would delay the probes that show the silo to be alive.
        return await Task.Factory.StartNew(
            () =>
            {
                if (validate)
                {
                    mathematics.Validate(request, hash => content[hash]);
                }

                var work = mathematics.Open(request, hash => content[hash]);
                _ = work.Root;
                return work;
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
    }
}
