namespace Sidelobe.Silo;

/// <summary>The settings of one silo of a cluster.</summary>
public sealed class SiloOptions
{
    /// <summary>The cluster's database, as <c>postgres://user@host:port/database</c>.</summary>
    public required string Store { get; init; }

    /// <summary>A file that holds the database's password. <c>PGPASSWORD</c> and <c>~/.pgpass</c> also serve.</summary>
    public string? PasswordFile { get; init; }

    /// <summary>The IP address or host name on which the silo listens, and by which the others reach it.</summary>
    public string Address { get; init; } = "127.0.0.1";

    /// <summary>The port for other silos.</summary>
    public int Port { get; init; } = 11111;

    /// <summary>The port for clients.</summary>
    public int GatewayPort { get; init; } = 30000;

    /// <summary>The port of <c>/healthz</c> and <c>/readyz</c>; without it they are not served.</summary>
    public int? HealthPort { get; init; }

    /// <summary>Shards to run at once.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>A folder with <c>ca.crt</c>, <c>tls.crt</c> and <c>tls.key</c>, which turns on mutual TLS.</summary>
    public string? Tls { get; init; }

    /// <summary>Serve without TLS on an address other than loopback.</summary>
    public bool Insecure { get; init; }

    /// <summary>Write the log, which goes to standard error, as lines of JSON.</summary>
    public bool JsonLogs { get; init; }

    /// <summary>Also log Orleans' own warnings and errors, with their stack traces.</summary>
    public bool Verbose { get; init; }
}
