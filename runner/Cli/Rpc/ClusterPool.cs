using System.Collections.Concurrent;
using Sidelobe.Client;

namespace Sidelobe.Cli.Rpc;

/// <summary>One connection to each cluster, since connecting takes far longer than a small job.</summary>
internal sealed class ClusterPool
{
    private readonly ConcurrentDictionary<(string Gateways, string? Tls), Lazy<Task<SidelobeClient>>> clients = new();

    public async Task<SidelobeClient> GetAsync(ConnectOptions options)
    {
        var key = (options.Gateways, options.Tls);
        var connecting = clients.GetOrAdd(key, _ => new(() => SidelobeClient.ConnectAsync(options)));
        try
        {
            return await connecting.Value;
        }
        catch
        {
            clients.TryRemove(new(key, connecting));
            throw;
        }
    }

    public async Task CloseAsync(string gateways)
    {
        foreach (var key in clients.Keys.Where(key => key.Gateways == gateways))
        {
            if (clients.TryRemove(key, out var client) && client.Value.IsCompletedSuccessfully)
            {
                await (await client.Value).DisposeAsync();
            }
        }
    }
}
