using System.Security.Cryptography;
using Microsoft.Data.Sqlite;

namespace Sidelobe.Grains.Tests;

public sealed class ReadOnlyStoreTests
{
    [SkippableFact]
    public async Task AReadOnlyStoreIsReadButNeverChanged()
    {
        Skip.If(OperatingSystem.IsWindows(), "The test uses Unix permissions.");
        using var scratch = new Scratch();
        await using (var closed = Clients.Embed(scratch["source"]))
        {
            await closed.WaitAsync((await closed.SubmitAsync(new Fake(3).Request())).Id);
        }

        // While an older read is under way, the next job stays in the write-ahead log alone.
        await using var reader = new SqliteConnection($"Data Source={scratch["source"]};Pooling=False");
        await reader.OpenAsync();
        await using var reading = new SqliteCommand("BEGIN; SELECT count(*) FROM jobs", reader);
        await reading.ExecuteNonQueryAsync();
        await using var client = Clients.Embed(scratch["source"]);
        await client.WaitAsync((await client.SubmitAsync(new Fake(2).Request(name: "logged"))).Id);
        (string File, string Folder, string[] Beside)[] cases =
        [
            ("444", "755", []), ("444", "755", ["-wal"]), ("444", "755", ["-wal", "-shm"]),
            ("644", "555", []), ("644", "555", ["-wal"]),
            ("444", "555", []), ("444", "555", ["-wal"]), ("444", "555", ["-wal", "-shm"]),
        ];
        var stores = cases.Select((_, i) => scratch[$"cases/100% #{i}?/store.db"]).ToList();
        try
        {
            foreach (var ((file, folder, beside), store) in cases.Zip(stores))
            {
                // Another process copies, since closing the file here would drop the client's locks.
                var script = beside.Prepend("").Select(end => $"install -m {file} \"$0{end}\" \"$1{end}\"");
                Directory.CreateDirectory(Path.GetDirectoryName(store)!);
                var line = $"{string.Join(';', script)}; chmod {folder} \"${{1%/*}}\"";
                await Child.RunAsync("sh", ["-ec", line, scratch["source"], store]);
            }

            // Without its capabilities, root is bound by permissions like any owner.
            var before = Contents(scratch["cases"]);
            string[] command = ["dotnet", typeof(Program).Assembly.Location, "try", .. stores];
            var output = await (Environment.IsPrivilegedProcess
                ? Child.RunAsync("setpriv", ["--bounding-set=-all", "--inh-caps=-all", .. command])
                : Child.RunAsync(command[0], command[1..]));

            Assert.Equal(
                cases.Zip(stores, (each, store) =>
                    $"{(each.Beside is [] ? "1 jobs, 3" : "2 jobs, 5")} records; the store '{store}' is read-only"),
                output.Split('\n').Select(line => line.Split(':')[0]));
            Assert.Equal(before, Contents(scratch["cases"]));
        }
        finally
        {
            await Child.RunAsync("chmod", ["-R", "u+w", scratch[""]]);
        }
    }

    /// <summary>Submits to a store and then reads it, in the process that the test starts.</summary>
    internal static async Task<string> TryAsync(string store)
    {
        await using var client = Clients.Embed(store);
        var refusal = await Assert.ThrowsAsync<UnavailableException>(() => client.SubmitAsync(new Fake(1).Request()));
        var records = await client.QueryAsync(new() { Sort = "-n" }).CountAsync();
        return $"{await client.ListJobsAsync().CountAsync()} jobs, {records} records; {refusal.Message}";
    }

    private static List<string> Contents(string folder) =>
    [
        .. Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Order()
            .Select(file => $"{file} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)))}"),
    ];
}
