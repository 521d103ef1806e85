using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Sidelobe.Client;
using Sidelobe.Core;
using Sidelobe.Web.Hosting;

namespace Sidelobe.Web;

/// <summary>Serves jobs and records, read-only, as pages and as JSON.</summary>
public static class ResultsServer
{
    /// <summary>Where the page is served unless another address is given.</summary>
    public const string DefaultUrl = "http://127.0.0.1:5080";

    /// <summary>Serves until <paramref name="stop"/> fires.</summary>
    /// <param name="client">The store or cluster to show.</param>
    /// <param name="urls">Addresses to listen on, parted by semicolons. Port 0 picks a free one.</param>
    /// <param name="hosts">Further names by which browsers may reach the page.</param>
    /// <param name="listening">Told each address once it is open.</param>
    /// <param name="stop">Ends the server.</param>
    /// <exception cref="BadInputException">An address is malformed, or cannot be opened.</exception>
    public static async Task RunAsync(
        SidelobeClient client,
        string? urls,
        IReadOnlyList<string> hosts,
        Action<string> listening,
        CancellationToken stop)
    {
        urls ??= DefaultUrl;
        var addresses = ListenAddress.ParseAll(urls);

        // The empty builder reads no settings from the environment or the working folder.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, CallersLifetime>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = 0;
            kestrel.Limits.MaxConcurrentConnections = 512;
            addresses.ForEach(address => kestrel.Listen(address.EndPoint));
        });

        await using var app = builder.Build();
        var guard = new Guard(new HostCheck(addresses, hosts), new Routes(client).AnswerAsync);
        app.Run(guard.ServeAsync);
        try
        {
            await app.StartAsync(CancellationToken.None);
        }
        catch (IOException fault) when (fault.InnerException is AddressInUseException)
        {
            throw new BadInputException($"--urls {urls}: the port is in use. Name another, or 0 for any free one.");
        }
        catch (SocketException fault)
        {
            throw new BadInputException($"--urls {urls}: cannot listen there ({fault.Message}).");
        }

        app.Urls.ToList().ForEach(listening);
        await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await app.StopAsync(patience.Token);
    }

    /// <summary>Leaves Ctrl-C and SIGTERM to the caller, where the default lifetime would take them.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
