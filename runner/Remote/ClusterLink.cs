using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans;
using Orleans.Configuration;
using Orleans.Hosting;
using Orleans.Messaging;
using Sidelobe.Contracts;

namespace Sidelobe.Client;

/// <summary>Calls a cluster through its gateways.</summary>
internal sealed class ClusterLink : Link
{
    private readonly ConnectOptions options;
    private readonly Gateways gateways;
    private readonly IHost host;
    private readonly Retries retries;
    private readonly Stopwatch connecting = new();

    private ClusterLink(ConnectOptions options, int first)
    {
        this.options = options;
        gateways = new Gateways(options.Gateways) { Only = first };
        var tls = options.Tls is null ? null : new MutualTls(options.Tls);
        var reply = Retries.ReplyWithin(options.Patience, gateways.Count);
        var builder = OrleansHost.CreateBuilder();
        builder.UseOrleansClient(client =>
        {
            client.Configure<GatewayOptions>(gateway => gateway.GatewayListRefreshPeriod = gateways.MaxStaleness)
                .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = reply)
                .Configure<ConnectionOptions>(connection => connection.OpenConnectionTimeout = reply * 0.8)
                .UseConnectionRetryFilter(async (_, cancel) =>
                {
                    await Task.Delay(Retries.Pause, cancel).ConfigureAwait(false);
                    return connecting.Elapsed < options.Patience / 3;
                });
            if (tls is not null)
            {
                client.UseTls(tls.Configure);
            }
        });
        builder.Services.AddSingleton<IGatewayListProvider>(gateways);
        host = builder.Build();
        retries =
            new Retries(key => Grains.GetGrain<IClientApiGrain>(key), gateways, options.Patience, TimeProvider.System);
    }

    public IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    public TimeSpan Patience => options.Patience;

    /// <summary>A gateway that answers a probe as it should is only busy, so it gets further tries.</summary>
    public static async Task<ClusterLink> ConnectAsync(ConnectOptions options, CancellationToken cancel)
    {
        var gateways = new Gateways(options.Gateways);
        var watch = Stopwatch.StartNew();
        while (true)
        {
            if (await TryConnectAsync(options, gateways, cancel).ConfigureAwait(false) is { } link)
            {
                return link;
            }

            var state = await GatewayProbe.ProbeAsync(gateways, options.Patience / 4).WaitAsync(cancel)
                .ConfigureAwait(false);
            var (cause, patiences) = (state, options.Tls is null) switch
            {
                (GatewayState.Absent, _) => ("no silo listens there", 0),
                (GatewayState.Tls, true) => ("it requires a certificate (--tls)", 0),
                (GatewayState.Plain, false) => ("it does not use TLS, so leave out --tls", 0),
                (GatewayState.Tls, false) => (
                    "its certificate and yours are not from one authority, or it is busy (--patience waits longer)", 1),
                _ => (
                    $"it takes connections, but has not served one in {watch.Elapsed.TotalSeconds:0} s; "
                    + "if it is busy, --patience waits longer",
                    state == GatewayState.Plain ? 3 : 1),
            };
            if (watch.Elapsed >= patiences * options.Patience)
            {
                throw new UnavailableException($"the cluster at {gateways} cannot be reached: {cause}");
            }
        }
    }

    /// <summary>
    /// Orleans starts through one gateway of its own choice, and outwaits the patience if that one hangs. So each
    /// gateway gets a client of its own, one soon after another, until one has started.
    /// </summary>
    private static async Task<ClusterLink?> TryConnectAsync(
        ConnectOptions options, Gateways gateways, CancellationToken cancel)
    {
        var headStart = TimeSpan.FromTicks(Math.Min(Retries.Doubt.Ticks, options.Patience.Ticks / 2 / gateways.Count));
        var winner = new TaskCompletionSource<ClusterLink>(TaskCreationOptions.RunContinuationsAsynchronously);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(options.Patience);
        var attempts = new List<Task>();
        for (var i = 0; i < gateways.Count && !winner.Task.IsCompleted && !deadline.IsCancellationRequested; i++)
        {
            attempts.Add(new ClusterLink(options, i).CompeteAsync(winner, deadline.Token));
            await Task.WhenAny(winner.Task, Task.Delay(headStart, deadline.Token)).ConfigureAwait(false);
        }

        await Task.WhenAny(winner.Task, Task.WhenAll(attempts)).ConfigureAwait(false);
        await deadline.CancelAsync().ConfigureAwait(false);
        if (!winner.TrySetCanceled(CancellationToken.None))
        {
            return await winner.Task.ConfigureAwait(false);
        }

        cancel.ThrowIfCancellationRequested();
        return null;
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
        await stopping.WaitAsync(Retries.Pause).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    protected override Task<T> SendAsync<T>(Func<IClientApiGrain, Task<T>> call, CancellationToken cancel) =>
        retries.SendAsync(call, cancel);

    private async Task CompeteAsync(TaskCompletionSource<ClusterLink> winner, CancellationToken deadline)
    {
        connecting.Start();
        var starting = host.StartAsync(deadline).WaitAsync(deadline);
        await starting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        gateways.Only = null;
        if (!starting.IsCompletedSuccessfully || !winner.TrySetResult(this))
        {
            DisposeAsync().AsTask().Ignore();
        }
    }
}
