using System.Net;
using System.Net.Sockets;

namespace Sidelobe.Contracts;

internal static class HostNames
{
    /// <summary>The address to listen on for a name or an IP address: IPv4 if there is one, and null if none.</summary>
    public static IPAddress? Resolve(string name)
    {
        try
        {
            return IPAddress.TryParse(name, out var address)
                ? address
                : Dns.GetHostAddresses(name).MinBy(found => found.AddressFamily);
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            return null;
        }
    }
}
