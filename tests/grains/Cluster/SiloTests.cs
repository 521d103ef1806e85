using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;

namespace Sidelobe.Grains.Tests;

public sealed class SiloTests(Postgres postgres) : IClassFixture<Postgres>
{
    private const string Nowhere = "postgres://user:hush@127.0.0.1:1/none";

    [SkippableFact]
    public async Task WithTlsASiloServesOnlyHoldersOfItsAuthoritysCertificatesAndChecksWhatTheySend()
    {
        using var scratch = new Scratch();
        var store = (await postgres.NewDatabaseAsync()).Replace($":{PostgresServer.Password}", "");
        File.WriteAllText(scratch["password"], PostgresServer.Password + "\n");
        await Child.RunAsync("bash", [Scratch.Source("deploy/certificates.sh"), scratch["ours"], "silo", "client"]);
        await Child.RunAsync("bash", [Scratch.Source("deploy/certificates.sh"), scratch["theirs"], "client"]);
        File.AppendAllText(scratch["theirs/client/ca.crt"], File.ReadAllText(scratch["ours/client/ca.crt"]));

        using var stop = new CancellationTokenSource();
        var port = Child.FreePorts(6);
        var silos = new[] { await StartAsync(port), await StartAsync(port + 3) };
        var gateway = $"localhost:{port + 1}";
        try
        {
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            Assert.Equal("200 OK\n", await http.GetStringAsync($"http://127.0.0.1:{port + 2}/readyz"));
            Assert.Equal(HttpStatusCode.NotFound, (await http.GetAsync($"http://127.0.0.1:{port + 2}/")).StatusCode);

            var fake = new Fake(40, SleepMs: 50);
            var file = new Input([.. Enumerable.Range(0, IClientApiGrain.ChunkBytes + 5).Select(i => (byte)(i % 251))]);
            await using var client = await Clients.ConnectAsync(gateway, scratch["ours/client"]);
            var job = await client.SubmitAsync(fake.Request(file), [file]);
            Assert.Equal(2, (await client.AssertUndisturbedAsync(job.Id, fake)).Silos.Count);
            Assert.Equal(file.Bytes, (await client.GetInputAsync(file.Hash))!.Bytes);

            await Task.WhenAll(
                new[] { null, scratch["theirs/client"] }.Select(tls => Assert.ThrowsAsync<UnavailableException>(
                () => SidelobeClient.ConnectAsync(new() { Gateways = gateway, Tls = tls }))));

            var link = await ClusterLink.ConnectAsync(
                new() { Gateways = gateway, Tls = scratch["ours/client"], Patience = Child.Deadline }, default);
            await using var careless = new SidelobeClient(link, Fake.Mathematics() with { Validate = (_, _) => { } });
            await Assert.ThrowsAsync<BadInputException>(() => careless.SubmitAsync(new Fake(0).Request()));
            await Assert.ThrowsAsync<BadInputException>(
                () => careless.SubmitAsync(fake.Request(name: new string('x', 5 << 20))));
            Assert.Equal(1, await client.ListJobsAsync().CountAsync());
        }
        finally
        {
            await stop.CancelAsync();
            await Task.WhenAll(silos);
        }

        async Task<Task> StartAsync(int first)
        {
            var options = new SiloOptions
            {
                Store = store,
                PasswordFile = scratch["password"],
                Tls = scratch["ours/silo"],
                Port = first,
                GatewayPort = first + 1,
                HealthPort = first + 2,
                Threads = 1,
            };
            var ready = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            var running =
                Task.Run(() => ClusterSilo.RunAsync(options, Fake.Mathematics(), _ => ready.SetResult(), stop.Token));
            await await Task.WhenAny(ready.Task, running);
            return running;
        }
    }

    [SkippableFact]
    public async Task TheScriptsAuthorityIsOneWhateverTheSystemsSettingsOfOpenssl()
    {
        Installed.Require("openssl");
        using var scratch = new Scratch();
        await File.WriteAllTextAsync(scratch["bare.cnf"], "[req]\ndistinguished_name=name\n[name]\n");

        await Child.RunAsync(
            "bash", [Scratch.Source("deploy/certificates.sh"), scratch[""]], ("OPENSSL_CONF", scratch["bare.cnf"]));

        using var authority = X509CertificateLoader.LoadCertificateFromFile(scratch["ca.crt"]);
        Assert.True(authority.Extensions.OfType<X509BasicConstraintsExtension>().Single().CertificateAuthority);
    }

    [Theory]
    [InlineData("192.0.2.1", Nowhere, "--tls")]
    [InlineData("0.0.0.0", Nowhere, "other silos reach")]
    [InlineData("127.0.0.1", "store.db", "postgres://")]
    [InlineData("127.0.0.1", "postgres://user:12/hush@127.0.0.1:1/none", "percent-encoded")]
    [InlineData("127.0.0.1", "postgres://127.0.0.1:1/none?pwd=hush", "options")]
    public async Task WrongSettingsAreBadInputAndQuoteNoPassword(string address, string store, string words)
    {
        var error = await Assert.ThrowsAsync<BadInputException>(() => RunAsync(store, address: address));
        Assert.Contains(words, error.Message);
        Assert.DoesNotContain("hush", error.Message);
    }

    [Fact]
    public async Task APortThatAnotherSiloSharesIsRefused()
    {
        var port = Child.FreePorts(2);
        using var other = new TcpListener(IPAddress.Loopback, port);
        other.Server.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
        other.Start();
        Assert.Contains("in use", (await Assert.ThrowsAsync<BadInputException>(() => RunAsync(Nowhere, port))).Message);
    }

    [SkippableFact]
    public async Task AnUnusableDatabaseGivesOneMessageWithoutThePassword()
    {
        var wrongPassword = (await postgres.NewDatabaseAsync()).Replace(PostgresServer.Password, "hush");
        foreach (var store in new[] { wrongPassword, $"postgres://user:hush@127.0.0.1:{Child.FreePorts()}/none" })
        {
            var error = await Assert.ThrowsAsync<UnavailableException>(() => RunAsync(store));
            Assert.Contains("127.0.0.1", error.Message);
            Assert.DoesNotContain("hush", error.ToString());
        }
    }

    [SkippableFact]
    public async Task ASuggestedCommandLeavesOutTheDatabasesAddress()
    {
        var store = await postgres.NewDatabaseAsync();
        using var cluster = new TestCluster(store);
        var silo = await cluster.StartAsync();
        await using var client = await TestCluster.ConnectAsync(silo);
        var job = (await client.SubmitAsync(new Fake(100_000, SleepMs: 500).Request())).Id;
        await client.CancelAsync(job);

        using var wait = Clients.Command("jobs", "wait", job, "--json", "--store", store, "--cluster", silo.Gateway);
        Assert.Equal(3, await wait.ExitAsync());
        Assert.Contains($"sidelobe jobs resume {job} --cluster {silo.Gateway}", wait.Output);
        Assert.DoesNotContain(PostgresServer.Password, wait.Output);
    }

    [Theory]
    [InlineData("")]
    [InlineData("localhost")]
    [InlineData("localhost:99999")]
    [InlineData(Nowhere)]
    public async Task MalformedGatewaysAreBadInput(string gateways)
    {
        var error = await Assert.ThrowsAsync<BadInputException>(
            () => SidelobeClient.ConnectAsync(new() { Gateways = gateways }));
        Assert.DoesNotContain("hush", error.Message);
    }

    private static Task RunAsync(string store, int? port = null, string address = "127.0.0.1")
    {
        port ??= Child.FreePorts(2);
        var options =
            new SiloOptions { Store = store, Address = address, Port = port.Value, GatewayPort = port.Value + 1 };
        return ClusterSilo.RunAsync(options, _ => Assert.Fail("The silo started."), default);
    }
}
