using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Sidelobe.Silo;

/// <summary>
/// Answers <c>/healthz</c> and <c>/readyz</c>. Two fixed replies do not justify a web server in the client package.
/// </summary>
internal sealed class HealthEndpoint : IDisposable
{
    private readonly TcpListener listener;
    private readonly Func<bool> isReady;

    public HealthEndpoint(IPEndPoint endpoint, Func<bool> isReady)
    {
        this.isReady = isReady;
        listener = new TcpListener(endpoint);
        listener.Start();
        AcceptAsync().Ignore();
    }

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync()
    {
        while (true)
        {
            try
            {
                AnswerAsync(await listener.AcceptSocketAsync()).Ignore();
            }
            catch (SocketException)
            {
                // One connection was lost. After Dispose, the next accept throws something else and ends the loop.
                await Task.Delay(100);
            }
        }
    }

    private async Task AnswerAsync(Socket socket)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(5));
        await using var stream = new NetworkStream(socket, ownsSocket: true);
        var head = new byte[4096];
        var length = 0;
        while (length < head.Length && head.AsSpan(0, length).IndexOf("\r\n\r\n"u8) < 0)
        {
            length += await stream.ReadAtLeastAsync(head.AsMemory(length), 1, cancellationToken: deadline.Token);
        }

        var status = Encoding.ASCII.GetString(head, 0, length).Split(' ', 3) switch
        {
            ["GET", "/healthz", _] => "200 OK",
            ["GET", "/readyz", _] => isReady() ? "200 OK" : "503 Service Unavailable",
            _ => "404 Not Found",
        };
        var reply = $"HTTP/1.1 {status}\r\nContent-Type: text/plain\r\nConnection: close\r\n\r\n{status}\n";
        await stream.WriteAsync(Encoding.ASCII.GetBytes(reply), deadline.Token);
    }
}
