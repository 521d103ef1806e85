using Sidelobe.Grains.Tests;
using Sidelobe.Store;

namespace Sidelobe.Benchmarks;

/// <summary>A million records on their way from a laptop to a cluster and back, moved by the real command.</summary>
internal static class StoreMoves
{
    private const string All = "1,000,000 records";

    public static async Task MeasureAsync(Child silo, string gateway)
    {
        var folder = Directory.CreateTempSubdirectory("sidelobe-");
        try
        {
            await using (var laptop = new SqliteDatabase(In("laptop.db"), Child.Deadline))
            {
                await QueryTimes.FillAsync(new JobStore(laptop));
            }

            Console.WriteLine($"{All}, {new FileInfo(In("laptop.db")).Length >> 20} MiB; target 60 s for each");
            Console.WriteLine($"{"",-26}{"seconds",8}{"peak MiB",10}");
            await TimeAsync("backup of SQLite", All, "backup", In("backup.db"), "--store", In("laptop.db"));
            await TimeAsync("import into SQLite", All, "import", In("backup.db"), "--store", In("other.db"));
            await TimeAsync("the same again", " 0 records", "import", In("backup.db"), "--store", In("other.db"));
            await TimeAsync("import into a cluster", All, "import", In("laptop.db"), "--cluster", gateway);
            await TimeAsync("backup of the cluster", All, "backup", In("cluster.db"), "--cluster", gateway);
            await TimeAsync("its import into SQLite", All, "import", In("cluster.db"), "--store", In("home.db"));
            Console.WriteLine($"{"the silo",-34}{silo.Memory().Peak >> 20,10}");
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        string In(string name) => Path.Combine(folder.FullName, name);
    }

    private static async Task TimeAsync(string name, string expected, params string[] arguments)
    {
        var run = await Tool.RunAsync(["store", .. arguments], 0);
        Console.WriteLine(run.LastLine.Contains(expected)
            ? $"{name,-26}{run.Seconds,8:0.0}{run.Bytes >> 20,10}"
            : throw new InvalidOperationException($"{name}: {run.LastLine}"));
    }
}
