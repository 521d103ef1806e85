using System.Runtime.InteropServices;

// The tests of faults mostly wait, so more of them can run at once than there are cores.
[assembly: CollectionBehavior(MaxParallelThreads = 6)]

namespace Sidelobe.Grains.Tests;

/// <summary>
/// The test assembly as a program: the real silo and client on fake work, in a process that can be killed.
/// </summary>
internal static class Program
{
    private static async Task Main(string[] arguments)
    {
        using var stop = new CancellationTokenSource();
        using var signal = PosixSignalRegistration.Create(PosixSignal.SIGTERM, context =>
        {
            context.Cancel = true;
            stop.Cancel();
        });
        switch (arguments)
        {
            case ["silo", var store, var port, var gateway, var version]:
                var options = new SiloOptions
                {
                    Store = store,
                    Port = int.Parse(port),
                    GatewayPort = int.Parse(gateway),
                    Threads = 2
                };
                await ClusterSilo.RunAsync(options, Fake.Mathematics(version), Console.WriteLine, stop.Token);
                break;
            case ["embed", var store, var request]:
                await VerifyAsync(
                    SidelobeClient.Embed(new() { Store = store, Threads = 2 }, Fake.Mathematics()), request);
                break;
            case ["connect", var gateways, var request]:
                await VerifyAsync(await Clients.ConnectAsync(gateways), request);
                break;
            case ["try", .. var stores]:
                foreach (var store in stores)
                {
                    Console.WriteLine(await ReadOnlyStoreTests.TryAsync(store));
                }

                break;
        }
    }

    private static async Task VerifyAsync(SidelobeClient client, string request)
    {
        await using (client)
        {
            var job = await client.SubmitAsync(Request.Parse(request));
            Console.WriteLine($"job {job.Id}");
            await client.WaitAsync(job.Id);
        }
    }
}
