using Sidelobe.Contracts;
using Sidelobe.Core;
using Sidelobe.Silo;

namespace Sidelobe.Client;

/// <summary>The way to a silo's desk.</summary>
internal abstract class Link : IAsyncDisposable
{
    public async Task<T> CallAsync<T>(Func<IDeskGrain, Task<T>> call, CancellationToken cancel)
    {
        try
        {
            cancel.ThrowIfCancellationRequested();
            return await SendAsync(call, cancel).WaitAsync(cancel).ConfigureAwait(false);
        }
        catch (RefusedException refusal)
        {
            throw new BadInputException(refusal.Message);
        }
    }

    public Task CallAsync(Func<IDeskGrain, Task> call, CancellationToken cancel) => CallAsync(
        async desk =>
        {
            await call(desk).ConfigureAwait(false);
            return true;
        },
        cancel);

    public abstract ValueTask DisposeAsync();

    protected abstract Task<T> SendAsync<T>(Func<IDeskGrain, Task<T>> call, CancellationToken cancel);
}

/// <summary>Calls a silo in this process.</summary>
internal sealed class EmbeddedLink(EmbeddedSilo silo) : Link
{
    public override ValueTask DisposeAsync() => silo.DisposeAsync();

    protected override async Task<T> SendAsync<T>(Func<IDeskGrain, Task<T>> call, CancellationToken cancel)
    {
        var grains = await silo.GrainsAsync().ConfigureAwait(false);
        cancel.ThrowIfCancellationRequested();
        return await call(grains.GetGrain<IDeskGrain>(0)).ConfigureAwait(false);
    }
}
