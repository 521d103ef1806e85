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

    /// <summary>How long a gateway may be silent before it is doubted.</summary>
    private static readonly TimeSpan Doubt = TimeSpan.FromSeconds(1);

    /// <summary>How long a call may take, unless its time grows with the data.</summary>
    private static readonly TimeSpan Reply = TimeSpan.FromSeconds(5);

    private readonly ConnectOptions options;
    private readonly Gateways gateways;
    private readonly IHost host;
    private readonly Stopwatch connecting = new();

    /// <summary>Orleans ties each grain key to one gateway, so a new key is a way round a silo that hangs.</summary>
    private long route;

    private volatile bool hasAnswered;

    private ClusterLink(ConnectOptions options, int first)
    {
        this.options = options;
        gateways = new Gateways(options.Gateways) { Only = first };
        var tls = options.Tls is null ? null : new MutualTls(options.Tls);
        var builder = SiloServices.CreateBuilder();
        builder.UseOrleansClient(client =>
        {
            client.Configure<GatewayOptions>(gateway => gateway.GatewayListRefreshPeriod = gateways.MaxStaleness)
                .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = Reply)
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

    /// <summary>
    /// Orleans starts through one gateway of its own choice, and outwaits the patience if that one hangs. So each
    /// gateway gets a client of its own, one soon after another, until one has started.
    /// </summary>
    public static async Task<ClusterLink> ConnectAsync(ConnectOptions options, CancellationToken cancel)
    {
        var gateways = new Gateways(options.Gateways);
        var headStart = TimeSpan.FromTicks(Math.Min(Doubt.Ticks, options.Patience.Ticks / 2 / gateways.Count));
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
        var hint = options.Tls is null
            ? "no silo answers there, or it requires a certificate (--tls)"
            : "no silo answers there with TLS and a certificate from the same authority";
        throw new UnavailableException($"the cluster at {gateways} cannot be reached: {hint}");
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
        var silence = Stopwatch.StartNew();
        Exception? fault = null;
        while (fault is null || silence.Elapsed < PatienceWith(fault))
        {
            var key = Interlocked.Read(ref route);
            try
            {
                var desk = Grains.GetGrain<IDeskGrain>(key);
                var result = await AttendAsync(call(desk), desk, silence, isFirst: fault is null, cancel)
                    .ConfigureAwait(false);
                hasAnswered = true;
                return result;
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

    /// <summary>
    /// When a cluster of several silos falls silent in use, one may only be hanging. Each try at it uses up seconds,
    /// and so does its eviction, so the client waits longer than it would for a cluster that refuses or never answered.
    /// </summary>
    private TimeSpan PatienceWith(Exception fault) =>
        hasAnswered && gateways.Count > 1 && fault is TimeoutException ? 3 * options.Patience : options.Patience;

    /// <summary>
    /// A query or an upload may take minutes, but only while its silo and the database answer a trivial question.
    /// </summary>
    private async Task<T> AttendAsync<T>(
        Task<T> reply, IDeskGrain desk, Stopwatch silence, bool isFirst, CancellationToken cancel)
    {
        reply.Ignore();
        while (true)
        {
            await ((Task)reply).WaitAsync(Doubt, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancel.ThrowIfCancellationRequested();
            var probe = reply.IsCompleted ? reply : (Task)desk.InputSize(new string('0', 64));
            probe.Ignore();
            var left = TimeSpan.FromSeconds(Math.Clamp(
                (options.Patience - silence.Elapsed).TotalSeconds, Doubt.TotalSeconds, Reply.TotalSeconds));
            if (await Task.WhenAny(reply, probe).WaitAsync(left, cancel).ConfigureAwait(false) == reply)
            {
                return await reply.ConfigureAwait(false);
            }

            await probe.ConfigureAwait(false);

            // Only the first try extends the patience, or a call that fails slowly would be repeated for ever.
            if (isFirst)
            {
                silence.Restart();
            }
        }
    }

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
