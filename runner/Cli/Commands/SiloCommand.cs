using System.CommandLine;
using Sidelobe.Cli.Options;
using Sidelobe.Cli.Shell;
using Sidelobe.Core;
using Sidelobe.Silo;

namespace Sidelobe.Cli.Commands;

internal sealed class SiloCommand : Verb
{
    private static readonly SiloOptions Defaults = new() { Store = "" };

    private readonly Option<string?> address =
        Values.Text("--address", "IP", $"Where to listen, and how the others reach it (default {Defaults.Address})");

    private readonly Option<long?> port = Port("--port", $"The port for other silos (default {Defaults.Port})");

    private readonly Option<long?> gatewayPort =
        Port("--gateway-port", $"The port for clients (default {Defaults.GatewayPort})");

    private readonly Option<long?> healthPort = Port("--health-port", "Serve /healthz and /readyz on this port");

    private readonly Option<string?> passwordFile =
        Values.Text("--password-file", "FILE", "Holds the database's password (or PGPASSWORD)");

    private readonly Option<bool> insecure = Values.Switch("--insecure", "Serve beyond loopback without TLS");

    private readonly Option<bool> verbose = Values.Switch("--verbose", "Also log Orleans' warnings and stack traces");

    public SiloCommand()
        : base("silo", "Run one silo of a cluster on PostgreSQL")
    {
        Include(address, port, gatewayPort, healthPort, passwordFile, insecure, verbose);
        Grace = Timeout.InfiniteTimeSpan;
        Remarks =
        [
            "Here --store names the cluster's database, and --json makes the log JSON. The silo prints a line with "
            + "'ready' once it serves, and drains on SIGTERM or Ctrl-C. Beyond loopback it needs --tls or --insecure.",
        ];
        Examples =
        [
            "silo --store postgres://sidelobe@localhost/sidelobe",
            "silo --store postgres://sidelobe@db/sidelobe --address 10.0.0.5 --tls /etc/sidelobe/tls",
        ];
    }

    public override async Task<ExitCode> RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        var common = new CommonOptions(parsed, terminal);
        var options = new SiloOptions
        {
            Store = common.Store ?? throw new BadInputException("silo needs --store postgres://USER@HOST/DATABASE"),
            PasswordFile = parsed.GetValue(passwordFile),
            Address = parsed.GetValue(address) ?? Defaults.Address,
            Port = (int?)parsed.GetValue(port) ?? Defaults.Port,
            GatewayPort = (int?)parsed.GetValue(gatewayPort) ?? Defaults.GatewayPort,
            HealthPort = (int?)parsed.GetValue(healthPort),
            Threads = common.Threads,
            Tls = common.Tls,
            Insecure = parsed.GetValue(insecure),
            JsonLogs = common.Json,
            Verbose = parsed.GetValue(verbose),
        };
        await ClusterSilo.RunAsync(options, terminal.Announce, cancel);
        return ExitCode.Done;
    }

    private static Option<long?> Port(string name, string help) => Values.Whole(name, "N", 1, 65535, help);
}
