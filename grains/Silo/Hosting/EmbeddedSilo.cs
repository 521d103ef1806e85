using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Sidelobe.Core;
using Sidelobe.Store;

namespace Sidelobe.Silo;

/// <summary>A silo of one, inside the calling process. It starts in the background and opens no port.</summary>
internal sealed class EmbeddedSilo : IAsyncDisposable
{
    private readonly SqliteDatabase database;
    private readonly Task<IHost> host;

    public EmbeddedSilo(string store, int threads, TimeSpan lockWait, Mathematics mathematics)
    {
        SiloServices.CheckThreads(threads);
        if (string.IsNullOrWhiteSpace(store) || store.Contains("://") || store.Contains('\0'))
        {
            throw new BadInputException("--store must name a file; reach a cluster's database through --cluster");
        }

        database = new SqliteDatabase(store, lockWait);
        host = Task.Run(() => StartAsync(threads, mathematics));
    }

    public async Task<IGrainFactory> GrainsAsync() =>
        (await host.ConfigureAwait(false)).Services.GetRequiredService<IGrainFactory>();

    public async ValueTask DisposeAsync()
    {
        if (host.IsCompletedSuccessfully)
        {
            await host.Result.Services.GetRequiredService<Worker>().DrainAsync(TimeSpan.Zero).ConfigureAwait(false);
        }

        await database.DisposeAsync().ConfigureAwait(false);

        // All that matters is stored by now, so a command need not wait for Orleans to wind down.
        Task.Run(async () =>
        {
            using var started = await host;
            await started.StopAsync();
        }).Ignore();
    }

    private async Task<IHost> StartAsync(int threads, Mathematics mathematics)
    {
        var builder = SiloServices.CreateBuilder();
        builder.UseOrleans(silo => silo
            .UseLocalhostClustering(
                gatewayPort: 0, serviceId: SiloServices.ClusterId, clusterId: SiloServices.ClusterId)
            .Configure<ClusterMembershipOptions>(options => options.LivenessEnabled = false)

            // A message cannot be lost inside one process, and a laptop may sleep in the middle of a call.
            .Configure<SiloMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromDays(7)));
        var listeners = builder.Services.Where(service => service.ServiceType == typeof(IConnectionListenerFactory));
        foreach (var listener in listeners.ToList())
        {
            builder.Services.AddKeyedSingleton<IConnectionListenerFactory>(listener.ServiceKey, new NoListener());
        }

        builder.Services.AddSidelobe(database, mathematics).AddSingleton<IRole>(new EmbeddedRole(threads));
        var built = builder.Build();
        await built.StartAsync();
        return built;
    }

    private sealed class NoListener : IConnectionListenerFactory, IConnectionListener
    {
        private readonly TaskCompletionSource<ConnectionContext?> unbound = new();

        public EndPoint EndPoint { get; } = new IPEndPoint(IPAddress.Loopback, 0);

        public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken) =>
            new(this);

        public ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken) => new(unbound.Task);

        public ValueTask UnbindAsync(CancellationToken cancellationToken) => DisposeAsync();

        public ValueTask DisposeAsync()
        {
            unbound.TrySetResult(null);
            return ValueTask.CompletedTask;
        }
    }
}
