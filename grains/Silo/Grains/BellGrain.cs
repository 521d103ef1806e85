using Orleans.Concurrency;
using Sidelobe.Contracts;

namespace Sidelobe.Silo;

[Reentrant]
internal sealed class BellGrain : Grain, IBellGrain
{
    private readonly Waiters listeners = new();
    private long rings;

    public Task Ring()
    {
        rings++;
        listeners.Wake();
        return Task.CompletedTask;
    }

    public async Task<long> Listen(long heard, TimeSpan wait)
    {
        await listeners.WaitAsync(() => rings != heard, wait);
        return rings;
    }
}
