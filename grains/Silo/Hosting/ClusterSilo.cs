using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Sidelobe.Contracts;
using Sidelobe.Store;

namespace Sidelobe.Silo;

/// <summary>Runs one silo of a cluster.</summary>
public static class ClusterSilo
{
    /// <summary>How long running shards may take to finish, and then how long leaving the cluster may take.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    /// <summary>Joins the cluster, serves until <paramref name="stop"/> fires, and then drains.</summary>
    /// <param name="options">The silo's settings.</param>
    /// <param name="ready">Called once, with a line that contains <c>ready</c>, when the silo serves.</param>
    /// <param name="stop">The caller ties this to SIGTERM and Ctrl-C.</param>
    /// <exception cref="Core.BadInputException">A setting is wrong, or a port is in use.</exception>
    /// <exception cref="UnavailableException">The database or the other silos cannot be reached.</exception>
    public static Task RunAsync(SiloOptions options, Action<string> ready, CancellationToken stop) =>
        RunAsync(options, Mathematics.Core, ready, stop);

    internal static async Task RunAsync(
        SiloOptions options, Mathematics mathematics, Action<string> ready, CancellationToken stop)
    {
        SiloServices.CheckThreads(options.Threads);
        var address = SiloEndpoints.Check(options);
        var tls = options.Tls is null ? null : new MutualTls(options.Tls);
        await using var database = new PostgresDatabase(options.Store, options.PasswordFile);

        // Reaching the database first gives one clear message, where Orleans would retry and log.
        await new MembershipTable(database, mathematics.Version).InitializeMembershipTable(true);

        JobFinder? serving = null;
        using var health = options.HealthPort is { } port
            ? new HealthEndpoint(new IPEndPoint(address, port), () => serving is { ReachesStore: true })
            : null;

        // A silo that was paused for long is dead to the others, and comes back as a new member.
        for (var life = 0; !stop.IsCancellationRequested; life++)
        {
            using var host = ClusterHost.Build(options, address, tls, database, mathematics);
            if (!await JoinAsync(host, stop))
            {
                return;
            }

            serving = host.Services.GetRequiredService<JobFinder>();
            if (life == 0)
            {
                ready($"silo {new IPEndPoint(address, options.Port)} ready: gateway "
                    + $"{new IPEndPoint(address, options.GatewayPort)}, threads {options.Threads}, "
                    + $"mathematics {mathematics.Version}, {(tls is null ? "no" : "mutual")} TLS");
            }

            var eviction = host.Services.GetRequiredService<Eviction>().Cause;
            using var end = CancellationTokenSource.CreateLinkedTokenSource(stop);
            host.Services.GetRequiredService<MembershipLog>().RunAsync(end.Token).Ignore();
            IdleMemory.RunAsync(host.Services.GetRequiredService<Worker>(), end.Token).Ignore();
            await await Task.WhenAny(serving.RunAsync(end.Token), eviction);
            await end.CancelAsync();
            serving = null;
            await LeaveAsync(host, eviction.IsCompleted ? await eviction : null);
        }
    }

    private static async Task<bool> JoinAsync(IHost host, CancellationToken stop)
    {
        try
        {
            // A joining silo waits for every listed member, and notices that one has died only when the list
            // changes. After all silos were killed nothing else changes it, so this one keeps its own row fresh.
            var table = host.Services.GetRequiredService<IMembershipTable>();
            var self = host.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress;
            var starting = host.StartAsync(stop);
            for (var s = 1; await Task.WhenAny(starting, Task.Delay(1000, CancellationToken.None)) != starting; s++)
            {
                if (s == 4)
                {
                    host.Services.GetRequiredService<MembershipLog>().ReportWait();
                }

                await table.UpdateIAmAliveAsync(
                    new MembershipEntry { SiloAddress = self, IAmAliveTime = DateTime.UtcNow }, stop);
            }

            await starting;
            return true;
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            return false;
        }
        catch (Exception error) when (error is not UnavailableException)
        {
            throw new UnavailableException(
                "the silo could not join the cluster; all silos need the same --tls authority or none, and must reach "
                + $"each other's --address and --port. The cause: {error.GetBaseException().Message.TrimEnd()}");
        }
    }

    private static async Task LeaveAsync(IHost host, string? eviction)
    {
        var log = host.Services.GetRequiredService<ILoggerFactory>().CreateLogger(typeof(ClusterSilo));
        if (eviction is null)
        {
            log.Draining();
        }
        else
        {
            log.Evicted();
            log.EvictionCause(eviction);
        }

        var grace = eviction is null ? Grace : TimeSpan.Zero;
        await host.Services.GetRequiredService<Worker>().DrainAsync(grace);
        using var deadline = new CancellationTokenSource(grace);
        await host.StopAsync(deadline.Token).WaitAsync(2 * Grace)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
