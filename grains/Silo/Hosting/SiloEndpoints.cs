using System.Net;
using System.Net.Sockets;
using Sidelobe.Contracts;
using Sidelobe.Core;

namespace Sidelobe.Silo;

/// <summary>Checks where a silo is asked to listen, before it touches the network or the database.</summary>
internal static class SiloEndpoints
{
    public static IPAddress Check(SiloOptions options)
    {
        var address = HostNames.Resolve(options.Address) ?? throw new BadInputException(
            $"--address must be an IP address or a known host name, but is '{options.Address}'");
        if (address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any))
        {
            throw new BadInputException($"--address must be one by which other silos reach this one, but is {address}");
        }

        if (!IPAddress.IsLoopback(address) && options.Tls is null && !options.Insecure)
        {
            throw new BadInputException(
                $"--address {address} is not loopback, so the silo needs --tls DIR or an explicit --insecure");
        }

        var taken = new HashSet<int>();
        CheckPort("--port", options.Port);
        CheckPort("--gateway-port", options.GatewayPort);
        if (options.HealthPort is { } health)
        {
            CheckPort("--health-port", health);
        }

        return address;

        void CheckPort(string option, int port)
        {
            if (port is < 1 or > IPEndPoint.MaxPort || !taken.Add(port))
            {
                throw new BadInputException(
                    $"{option} must be from 1 to 65535 and differ from the other ports, but is {port}");
            }

            // Orleans' listener shares its port, so it would not notice another silo there. This one does not share.
            try
            {
                using var probe = new TcpListener(address, port);
                probe.Start();
            }
            catch (SocketException error)
            {
                throw new BadInputException(error.SocketErrorCode == SocketError.AddressAlreadyInUse
                    ? $"{option} {port} is already in use on {address}"
                    : $"cannot listen on --address {address} with {option} {port}: {error.Message}");
            }
        }
    }
}
