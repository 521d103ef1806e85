using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans;
using Orleans.Configuration;
using Orleans.Hosting;
using Orleans.Messaging;
using Sidelobe.Contracts;
using Sidelobe.Silo;

namespace Sidelobe.Client;

/// <summary>Calls a cluster, and repeats a call while silos or the database come back, for a limited time.</summary>
internal sealed class ClusterLink : Link
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private readonly ConnectOptions options;
    private readonly Gateways gateways;
    private readonly IHost host;
    private readonly Stopwatch connecting = new();

    /// <summary>Orleans ties each grain key to one gateway, so a new key is a way round a silo that hangs.</summary>
    private long route;

    private ClusterLink(ConnectOptions options)
    {
        this.options = options;
        gateways = new Gateways(options.Gateways);
        var tls = options.Tls is null ? null : new MutualTls(options.Tls);
        var builder = SiloServices.CreateBuilder();
        builder.UseOrleansClient(client =>
        {
            client.Configure<GatewayOptions>(gateway => gateway.GatewayListRefreshPeriod = gateways.MaxStaleness)
                .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromSeconds(5))
                .Configure<ConnectionOptions>(connection => connection.OpenConnectionTimeout = TimeSpan.FromSeconds(4))
                .UseConnectionRetryFilter(async (_, cancel) =>
                {
                    await Task.Delay(Pause, cancel).ConfigureAwait(false);
                    return connecting.Elapsed < options.Patience / 3;
                });
            if (tls is not null)
            {
                client.UseTls(tls.Configure);
            }
        });
        builder.Services.AddSingleton<IGatewayListProvider>(gateways);
        host = builder.Build();
    }

    public IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    public static async Task<ClusterLink> ConnectAsync(ConnectOptions options, CancellationToken cancel)
    {
        var link = new ClusterLink(options);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(options.Patience);
        link.connecting.Start();
        try
        {
            await link.host.StartAsync(deadline.Token).WaitAsync(deadline.Token).ConfigureAwait(false);
            return link;
        }
        catch (Exception)
        {
            link.DisposeAsync().AsTask().Ignore();
            cancel.ThrowIfCancellationRequested();
            var hint = options.Tls is null
                ? "no silo answers there, or it requires a certificate (--tls)"
                : "no silo answers there with TLS and a certificate from the same authority";
            throw new UnavailableException($"the cluster at {link.gateways} cannot be reached: {hint}");
        }
    }

    public override async ValueTask DisposeAsync()
    {
        // A gateway that hangs must not hold up the caller's exit.
        var stopping = Task.Run(async () =>
        {
            using (host)
            {
                await host.StopAsync();
            }
        });
        await stopping.WaitAsync(Pause).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override async Task<T> SendAsync<T>(Func<IDeskGrain, Task<T>> call, CancellationToken cancel)
    {
        var clock = Stopwatch.StartNew();
        Exception? fault = null;
        while (fault is null || clock.Elapsed < options.Patience)
        {
            var key = Interlocked.Read(ref route);
            try
            {
                return await call(Grains.GetGrain<IDeskGrain>(key)).ConfigureAwait(false);
            }
            catch (Exception error) when (error is not (RefusedException or ObjectDisposedException))
            {
                fault = fault is UnavailableException && error is TimeoutException ? fault : error;
                Interlocked.CompareExchange(ref route, key + 1, key);
                await Task.Delay(Pause, cancel).ConfigureAwait(false);
            }
        }

        throw fault as UnavailableException ?? new UnavailableException(
            $"the cluster at {gateways} has stopped answering; its jobs go on when it is back");
    }
}
