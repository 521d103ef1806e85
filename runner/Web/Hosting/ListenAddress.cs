using System.Net;
using Sidelobe.Contracts;
using Sidelobe.Core;

namespace Sidelobe.Web.Hosting;

/// <summary>One address of <c>--urls</c>. Kestrel would read any name, even a misspelt one, as "everywhere".</summary>
internal sealed record ListenAddress(string Host, IPEndPoint EndPoint)
{
    public static List<ListenAddress> ParseAll(string urls) =>
        [.. urls.Split(';', StringSplitOptions.TrimEntries).Select(Parse)];

    private static ListenAddress Parse(string url)
    {
        var spelt = url.Replace("//*", "//0.0.0.0", StringComparison.Ordinal)
            .Replace("//+", "//0.0.0.0", StringComparison.Ordinal);
        if (!Uri.TryCreate(spelt, UriKind.Absolute, out var uri)
            || uri is not { Scheme: "http", PathAndQuery: "/", UserInfo: "", Fragment: "" })
        {
            throw new BadInputException(
                $"--urls must be http://HOST:PORT, such as {ResultsServer.DefaultUrl}; got '{url}'.");
        }

        return new(uri.IdnHost, new IPEndPoint(Resolve(uri.IdnHost), uri.Port));
    }

    private static IPAddress Resolve(string host) =>
        (host == "localhost" ? IPAddress.Loopback : HostNames.Resolve(host))
        ?? throw new BadInputException($"--urls must name an address of this machine; '{host}' is unknown.");
}
