using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Sidelobe.Core;
using Sidelobe.Store;

namespace Sidelobe.Silo;

/// <summary>What every silo has, embedded or not.</summary>
internal static class SiloServices
{
    /// <summary>Clients and silos must agree on it. Clusters are told apart by their databases.</summary>
    public const string ClusterId = "sidelobe";

    private const int MaxThreads = 4096;

    /// <summary>
    /// A builder that reads no settings from files or the environment, and leaves signals to its caller.
    /// </summary>
    public static HostApplicationBuilder CreateBuilder()
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, SilentLifetime>();
        builder.Services.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = ClusterId);
        return builder;
    }

    public static IServiceCollection AddSidelobe(
        this IServiceCollection services, Database database, Mathematics mathematics) =>
        services
            .AddSingleton(mathematics)
            .AddSingleton(new JobStore(database))
            .AddSingleton(new InputStore(database))
            .AddSingleton(new RecordReader(database, mathematics.Version))
            .AddSingleton<SiloMetrics>()
            .AddSingleton<Works>()
            .AddSingleton<Worker>();

    public static void CheckThreads(int threads)
    {
        if (threads is < 1 or > MaxThreads)
        {
            throw new BadInputException($"--threads must be from 1 to {MaxThreads}, but is {threads}");
        }
    }

    private sealed class SilentLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
