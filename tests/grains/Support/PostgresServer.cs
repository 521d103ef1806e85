using Npgsql;

namespace Sidelobe.Grains.Tests;

/// <summary>A PostgreSQL server of its own, on a free port of loopback, that asks for a password.</summary>
internal sealed class PostgresServer : IAsyncDisposable
{
    public const string Password = "pass-7f3a91";

    private readonly string folder = Path.Combine(Path.GetTempPath(), $"sidelobe-postgres-{Guid.NewGuid():N}");
    private int databases;

    /// <summary>The folder of the server's programs, if they are installed.</summary>
    public static string? Programs { get; } =
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Concat(Directory.Exists("/usr/lib/postgresql")
            ? Directory.GetDirectories("/usr/lib/postgresql").Select(version => Path.Combine(version, "bin"))
            : [])
        .FirstOrDefault(candidate => File.Exists(Path.Combine(candidate, "initdb")));

    public int Port { get; } = Child.FreePorts();

    /// <summary>The folder of the server's socket.</summary>
    public string Sockets => folder;

    private string Data => Path.Combine(folder, "data");

    /// <summary>Starts a server. With a certificate and its key, in PEM, it takes only TLS from the network.</summary>
    public static async Task<PostgresServer> CreateAsync(string? certificateAndKey = null)
    {
        var server = new PostgresServer();
        var passwordFile = Path.Combine(server.folder, "password");
        await RunAsync("sh", "-c", $"mkdir '{server.folder}' && echo {Password} > '{passwordFile}'");
        await RunAsync($"{Programs}/initdb", "-D", server.Data, "-U", "sidelobe", "-A", "scram-sha-256", "-E", "UTF8",
            "--no-locale", "--no-sync", $"--pwfile={passwordFile}");
        if (certificateAndKey is not null)
        {
            const string Script = """
                cd "$1" && umask 077 && echo "$2" > server.crt && cp server.crt server.key &&
                echo 'ssl = on' >> postgresql.conf &&
                printf '%s scram-sha-256\n' 'local all all' 'hostssl all all 127.0.0.1/32' > pg_hba.conf
                """;
            await RunAsync("sh", "-c", Script, "sh", server.Data, certificateAndKey);
        }

        await server.StartAsync();
        return server;
    }

    /// <summary>The same command as another user, since PostgreSQL and PgBouncer refuse to run as root.</summary>
    public static (string Program, string[] Arguments) Unprivileged(string program, params string[] arguments) =>
        Environment.IsPrivilegedProcess
            ? ("setpriv", ["--reuid=65534", "--regid=65534", "--clear-groups", program, .. arguments])
            : (program, arguments);

    /// <summary>The address of a new, empty database.</summary>
    public async Task<string> NewDatabaseAsync()
    {
        var name = $"test{Interlocked.Increment(ref databases)}";
        await using var source = Connect();
        await source.CreateCommand($"CREATE DATABASE {name}").ExecuteNonQueryAsync();
        return $"postgres://sidelobe:{Password}@127.0.0.1:{Port}/{name}";
    }

    public Task StartAsync() =>
        RunAsync($"{Programs}/pg_ctl", "start", "-w", "-D", Data, "-l", Path.Combine(folder, "log"),
        "-o", $"-p {Port} -c listen_addresses=127.0.0.1 -c unix_socket_directories='{Sockets}'");

    /// <summary>Stops the server as a crash would, so that it has to recover.</summary>
    public Task CrashAsync() => RunAsync($"{Programs}/pg_ctl", "stop", "-w", "-m", "immediate", "-D", Data);

    /// <summary>Stops the server's processes, which then neither answer nor refuse, for the time of a test.</summary>
    public async Task WhileFrozenAsync(Func<Task> test)
    {
        await using var source = Connect();
        await using var connection = await source.OpenConnectionAsync();
        var processes = File.ReadLines(Path.Combine(Data, "postmaster.pid")).First();
        await RunAsync("sh", "-c", $"kill -STOP {processes}");
        try
        {
            // A session that ends now stays as a zombie, so each of these numbers remains the server's.
            await using var list = connection.CreateCommand();
            list.CommandText = "SELECT string_agg(pid::text, ' ') FROM pg_stat_activity";
            processes = $"{await list.ExecuteScalarAsync()} {processes}";
            await RunAsync("sh", "-c", $"kill -STOP {processes}");
            await test();
        }
        finally
        {
            await RunAsync("sh", "-c", $"kill -CONT {processes}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(Path.Combine(Data, "postmaster.pid")))
        {
            await CrashAsync();
        }

        Directory.Delete(folder, recursive: true);
    }

    private NpgsqlDataSource Connect() => NpgsqlDataSource.Create(
        $"Host=127.0.0.1;Port={Port};Username=sidelobe;Password={Password};Database=postgres;Timeout=60");

    private static Task<string> RunAsync(string program, params string[] arguments)
    {
        var command = Unprivileged(program, arguments);
        return Child.RunAsync(command.Program, command.Arguments);
    }
}
