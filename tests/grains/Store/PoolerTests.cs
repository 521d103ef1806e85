using Npgsql;

namespace Sidelobe.Grains.Tests;

/// <summary>A silo's store behind a real PgBouncer.</summary>
public sealed class PoolerTests(Postgres postgres) : IClassFixture<Postgres>
{
    /// <summary>Each step is what an administrator might try after the refusal before it.</summary>
    [SkippableTheory]
    [InlineData("session")]
    [InlineData("transaction")]
    [InlineData("statement")]
    public async Task APoolerIsRefusedByNameAndNoTableIsMade(string mode)
    {
        var program = Installed.Find("pgbouncer", "/usr/sbin/pgbouncer");
        Installed.Require("pgbouncer", program is not null);
        var store = new Uri(await postgres.NewDatabaseAsync());
        await using var server = NpgsqlDataSource.Create($"Host={store.Host};Port={store.Port};"
            + $"Database={store.Segments[1]};Username=sidelobe;Password={PostgresServer.Password}");
        await using var direct = await server.OpenConnectionAsync();

        await AssertRefusedAsync(ignored: "");
        await AssertRefusedAsync(ignored: "options,search_path");
        await direct.ExecuteAsync(Sql.Raw($"ALTER DATABASE {store.Segments[1]} SET search_path = sidelobe"));
        await AssertRefusedAsync(ignored: "options,search_path");

        Assert.Null(await direct.ScalarAsync($"SELECT 1 FROM pg_tables WHERE schemaname IN ('public', 'sidelobe')"));

        async Task AssertRefusedAsync(string ignored)
        {
            using var scratch = new Scratch();
            var port = Child.FreePorts();
            await File.WriteAllTextAsync(scratch["users"], $"\"sidelobe\" \"{PostgresServer.Password}\"\n");
            await File.WriteAllTextAsync(scratch["pgbouncer.ini"], $"""
                [databases]
                * = host={store.Host} port={store.Port}
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = {port}
                unix_socket_dir =
                auth_type = scram-sha-256
                auth_file = {scratch["users"]}
                pool_mode = {mode}
                ignore_startup_parameters = {ignored}
                """);
            await Child.RunAsync("chmod", ["-R", "a+rX", scratch[""]]);
            var (command, arguments) = PostgresServer.Unprivileged(program!, scratch["pgbouncer.ini"]);
            using var pooler = new Child(command, arguments);
            await pooler.LineAsync("process up");
            await using var database =
                new PostgresDatabase(store.OriginalString.Replace($":{store.Port}/", $":{port}/"));

            var fault = await Assert.ThrowsAsync<UnavailableException>(() => new JobStore(database).ListAsync(null));

            Assert.Contains("PgBouncer", fault.Message);
        }
    }
}
