using System.CommandLine;
using Sidelobe.Cli.Options;
using Sidelobe.Cli.Shell;
using Sidelobe.Web;

namespace Sidelobe.Cli.Commands;

internal sealed class ServeCommand : Verb
{
    private readonly Option<string?> urls =
        Values.Text("--urls", "URL", "Where to listen (default http://127.0.0.1:5080)");

    private readonly Option<string[]> hosts =
        Values.Repeated("--allow-host", "NAME", "Also answer requests for this host name; may be repeated");

    public ServeCommand()
        : base("serve", "Show jobs and records on a read-only web page")
    {
        Include(urls, hosts);
        Grace = TimeSpan.FromSeconds(15);
        Examples = ["serve", "serve --cluster 10.0.0.5:30000 --urls http://127.0.0.1:8080"];
    }

    public override async Task<ExitCode> RunAsync(ParseResult parsed, Terminal terminal, CancellationToken cancel)
    {
        await using var connection = new Connection(new CommonOptions(parsed, terminal), cancel);
        await ResultsServer.RunAsync(
            await connection.OpenAsync(),
            parsed.GetValue(urls),
            parsed.GetValue(hosts) ?? [],
            url => terminal.Announce($"Listening on {url}"),
            cancel);
        return ExitCode.Done;
    }
}
