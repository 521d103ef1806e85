using System.Net.Sockets;
using System.Security.Cryptography;
using Npgsql;
using Sidelobe.Contracts;
using Sidelobe.Core;

namespace Sidelobe.Store;

/// <summary>The servers that an address names. They are tried in turn, and the one that answers is kept.</summary>
internal sealed class PostgresServers : IAsyncDisposable
{
    public const string Schema = "sidelobe";

    /// <summary>How PgBouncer answers a session's settings, unless it has been told to ignore them.</summary>
    private const string PoolerRefusal = "unsupported startup parameter";

    private const string IsPooler =
        "a connection pooler such as PgBouncer answers there, and drops the settings that a silo makes for each "
        + "session. Give --store the address of PostgreSQL itself";

    private const string LockTimeout = "2s";

    private const int DefaultTimeoutSeconds = 4;

    /// <summary>The most that Npgsql takes.</summary>
    private const int LongestTimeoutSeconds = 1024;

    private readonly List<(string Place, NpgsqlDataSource Source)> routes = [];
    private readonly bool mustWrite;
    private volatile int current;

    public PostgresServers(PostgresAddress address, string? passwordFile)
    {
        var (tls, settings) = (new PostgresTls(address), Settings(address));
        settings.Password = passwordFile is null ? settings.Password : ReadPassword(passwordFile);
        mustWrite = address.Choice("target_session_attrs", "any", "read-write", "primary") is not (null or "any");
        foreach (var (host, number, port) in Servers(address))
        {
            // As in libpq, a socket of this machine needs no TLS.
            var isSocket = number is null && (Path.IsPathRooted(host) || host.StartsWith('@'));
            foreach (var mode in isSocket ? [SslMode.Disable] : tls.Attempts)
            {
                (settings.Host, settings.Port, settings.SslMode) = (number ?? host, port, mode);
                settings.SslNegotiation = address["sslnegotiation"] == "direct" && mode == SslMode.Require
                    ? SslNegotiation.Direct
                    : SslNegotiation.Postgres;
                var source = new NpgsqlDataSourceBuilder(settings.ConnectionString)
                    .UseSslClientAuthenticationOptionsCallback(options => tls.Configure(options, host))
                    .UsePhysicalConnectionInitializer(_ => throw new NotSupportedException(), CheckSessionAsync);
                routes.Add(($"{host}:{port}", source.Build()));
            }
        }

        var places = string.Join(", ", routes.Select(route => route.Place).Distinct());
        Name = $"the database '{settings.Database ?? settings.Username ?? Environment.UserName}' at {places}";
    }

    /// <summary>The database, for messages.</summary>
    public string Name { get; }

    public async Task<NpgsqlConnection> OpenAsync()
    {
        List<(string Place, Exception Error)> faults = [];
        var first = current;
        foreach (var index in Enumerable.Range(0, routes.Count).OrderBy(index => index != first))
        {
            var (place, source) = routes[index];

            // A server that did not answer at all is not asked again without TLS.
            if (faults.Exists(fault => fault.Place == place && IsSilence(fault.Error)))
            {
                continue;
            }

            try
            {
                var connection = await source.OpenConnectionAsync().ConfigureAwait(false);
                current = index;
                return connection;
            }
            catch (Exception error)
                when (error is NpgsqlException or CryptographicException || IsSilence(error))
            {
                faults.Add((place, error));
            }
        }

        var causes = faults.Select(fault => fault.Error switch
        {
            PostgresException refusal when refusal.MessageText.StartsWith(PoolerRefusal, StringComparison.Ordinal) =>
                IsPooler,
            PostgresException refusal => refusal.MessageText,
            var error => error.GetBaseException().Message,
        });
        var state = faults.TrueForAll(fault => IsSilence(fault.Error)) ? "reached" : "used";
        throw new UnavailableException($"{Name} cannot be {state}: {string.Join("; ", causes.Distinct())}");
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var (_, source) in routes)
        {
            await source.DisposeAsync();
        }
    }

    private static bool IsSilence(Exception error) =>
        error.GetBaseException() is SocketException or TimeoutException or IOException or OperationCanceledException;

    private static IEnumerable<(string Host, string? Number, int Port)> Servers(PostgresAddress address)
    {
        var (hosts, numbers) = (address["host"]?.Split(','), address["hostaddr"]?.Split(','));
        var (ports, count) = (address["port"]?.Split(',') ?? [""], (hosts ?? numbers)?.Length ?? 1);
        if ((numbers?.Length ?? count) != count || (ports.Length != 1 && ports.Length != count))
        {
            throw address.Fault("host", "must have one entry for each hostaddr, and each port if there are several");
        }

        var usual = OperatingSystem.IsWindows() ? "localhost"
            : Directory.Exists("/var/run/postgresql") ? "/var/run/postgresql"
            : "/tmp";
        for (var k = 0; k < count; k++)
        {
            var number = numbers?[k] is { Length: > 0 } given ? given : null;
            var host = hosts?[k].Trim() is { Length: > 0 } named ? named : number ?? usual;
            if (!Path.IsPathRooted(host) && host[0] != '@' && Uri.CheckHostName(host) == UriHostNameType.Unknown)
            {
                throw address.Fault("host", "must be a name, an IP address, or the full path of a socket's folder");
            }

            yield return (host, number, ports[ports.Length == 1 ? 0 : k] switch
            {
                "" => NpgsqlConnection.DefaultPort,
                var text when ushort.TryParse(text, out var port) && port > 0 => port,
                _ => throw address.Fault("port", "must be from 1 to 65535"),
            });
        }
    }

    private static NpgsqlConnectionStringBuilder Settings(PostgresAddress address)
    {
        address.Choice("gssencmode", "disable", "prefer");
        address.Choice("sslnegotiation", "postgres", "direct");
        var binding = address.Choice("channel_binding", "disable", "prefer", "require") ?? "prefer";
        var settings = new NpgsqlConnectionStringBuilder
        {
            Database = address["dbname"],
            Username = address["user"],
            Password = address["password"],
            Passfile = address["passfile"],
            SslCertificate = address["sslcert"],
            SslKey = address["sslkey"],
            SslPassword = address["sslpassword"],
            ChannelBinding = Enum.Parse<ChannelBinding>(binding, ignoreCase: true),
            GssEncryptionMode = GssEncryptionMode.Disable,
            Timeout = Math.Clamp(address.Whole("connect_timeout") ?? DefaultTimeoutSeconds, 0, LongestTimeoutSeconds),
            TcpKeepAlive = address.Whole("keepalives") != 0,
            TcpKeepAliveTime = Math.Max(0, address.Whole("keepalives_idle") ?? 0),
            TcpKeepAliveInterval = Math.Max(0, address.Whole("keepalives_interval") ?? 0),

            // Silos find one another's frozen sessions by this name, so application_name cannot change it.
            ApplicationName = "sidelobe",
            SearchPath = Schema,
            CommandTimeout = 100,
            MaxPoolSize = 12,
            ConnectionIdleLifetime = 30,
            NoResetOnClose = true,

            // A silo that freezes inside a transaction must not keep its locks. Plans favour the indexes even before a
            // new table has statistics.
            Options = $"{address["options"]} -c idle_in_transaction_session_timeout=8s -c lock_timeout={LockTimeout} "
                + "-c jit=off -c random_page_cost=1.1",
        };
        try
        {
            settings.RequireAuth = address["require_auth"]?.Replace("-", "");
            return settings;
        }
        catch (ArgumentException)
        {
            throw address.Fault("require_auth", "must list methods such as scram-sha-256, or else only ones after '!'");
        }
    }

    private static string ReadPassword(string file)
    {
        try
        {
            return File.ReadAllText(file).TrimEnd('\r', '\n');
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"--password-file cannot be read: {error.Message}");
        }
    }

    /// <summary>
    /// A pooler may drop the settings of a session. The tables would land in another schema, or, if the user's own
    /// search path happens to be right, a silo would wait for ever on the locks of one that has frozen.
    /// </summary>
    private async Task CheckSessionAsync(NpgsqlConnection connection)
    {
        if (await connection.ScalarAsync($"SHOW search_path") is not Schema
            || await connection.ScalarAsync($"SHOW lock_timeout") is not LockTimeout)
        {
            throw new NpgsqlException(IsPooler);
        }

        if (mustWrite && await connection.ScalarAsync($"SHOW transaction_read_only") is "on")
        {
            throw new NpgsqlException("it is read-only");
        }
    }
}
