using System.Net;
using Microsoft.AspNetCore.Http;

namespace Sidelobe.Web.Hosting;

/// <summary>
/// Which Host headers are answered. Another site can point its own name at this machine and then read the page as if
/// it were its own, so a name must be known. An address in figures cannot be pointed elsewhere.
/// </summary>
internal sealed class HostCheck(IReadOnlyList<ListenAddress> addresses, IEnumerable<string> hosts)
{
    private readonly bool isLocal = addresses.All(address => IPAddress.IsLoopback(address.EndPoint.Address));

    private readonly HashSet<string> names = new(
        ["localhost", .. addresses.Select(bound => bound.Host), .. hosts.Select(host => new HostString(host).Host)],
        StringComparer.OrdinalIgnoreCase);

    public bool Allows(HostString host) =>
        names.Contains(host.Host)
        || (IPAddress.TryParse(host.Host, out var address) && (!isLocal || IPAddress.IsLoopback(address)));
}
