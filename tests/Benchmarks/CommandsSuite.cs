namespace Sidelobe.Benchmarks;

/// <summary>Whole commands from start to exit, each as a process on an empty store. Arguments pick some.</summary>
internal sealed class CommandsSuite : ISuite
{
    /// <summary>A file of random signs, one to a byte, written anew for each workload that has a size for it.</summary>
    private static readonly string Signs = Path.Join(Path.GetTempPath(), $"sidelobe-{Environment.ProcessId}.bin");

    /// <summary>A definition, from the root of the repository.</summary>
    private const string FamilyA = "examples/literature/family-a.toml";

    /// <summary>Where a workload's own definition is written.</summary>
    private static readonly string Defined = Path.ChangeExtension(Signs, "toml");

    private const string Decimated = "alphabet = 2\nsize = 2\nlength = '2^20 - 1'\n"
        + "exponent = 'trace(gfexp(if n == 0 then t else 2047 * t, 2, 20), 2, 20)'";

    private const string Summed = "alphabet = 10001\nlength = 10001\nexponent = 'sum(i, 0, t, i)'";

    private const string Logarithms =
        "alphabet = 1000002\nlength = 1000002\nexponent = 'dlog(2^t + 1 + (t == L/2), 2, 1000003)'";

    private static readonly Workload[] Workloads =
    [
        new("refusal", "verify laz-c p=9", 1, Code: 2, Runs: 5),
        new("small", "verify zadoff-chu N=63 u=25", 0.5, Runs: 5),
        new("results", "results", 0.4, Runs: 5),
        new("table", "verify laz-c p=3..41", 3, Code: 1, Runs: 3),
        new("tenth", "verify zadoff-chu N=11 u=1..10 q=0..999", null),
        new("sweep", "verify zadoff-chu N=11 u=1..10 q=0..9999", 20),
        new("million", "verify zadoff-chu N=11 u=1..10 q=0..99999 --keep refuted", 20, IsTargetCpu: true),
        new("trace", $"verify {Defined} --claim cross-peak(L)<=2047 --threads 1", 2, Runs: 3, Definition: Decimated),
        new("running", $"verify {Defined} --claim perfect --threads 1", 2, Runs: 3, Definition: Summed),
        new("dlog", $"verify {Defined} --claim peak(L)<=4 --threads 1", null, Runs: 3, Definition: Logarithms),
        new("laz", "verify laz-c p=1009", 60),
        new("chirp", "verify zadoff-chu N=1000003 u=1000002", 5),
        new("block", "verify zcz-block p=3 m=[5,4]", 3),
        new("gold", "verify gold n=11", 10),
        new("roots", "verify zadoff-chu-roots N=839", 10),
        new("gold-15", "verify gold n=15", 20),
        new("kasami", "verify kasami n=20", 20),
        new("large", "verify kasami n=12 large=1", 20),
        new("alltop", "verify alltop p=10007", 20),
        new("maximal", "verify m-sequence n=26", 10),
        new("z4", $"verify {FamilyA} r=13", 20),
        new("weil", "verify weil p=8009", null),
        new("carrier", "verify zcz-block p=5 m=[2,2,2]", null),
        new("carrier-101", "verify zcz-block p=101 m=[1]", null),
        new("row", $"analyze {Signs} --raw int8 --length 100 --each row --aperiodic", null, Runs: 3, Bytes: 100),
        new("each", $"analyze {Signs} --raw int8 --length 100 --each row --aperiodic", null, Runs: 3, Bytes: 100_000),
        new("take", $"analyze {Signs} --raw int8 --length 1024 --take 0..1", 10, Bytes: 7L << 28),
    ];

    public string Name => "commands";

    public async Task RunAsync(string[] arguments)
    {
        Console.WriteLine("The million's target is in CPU seconds.");
        Console.WriteLine($"{"name",-8}{"seconds",8}{"target",8}{"MiB",6}{"CPU s",8}  command");
        foreach (var work in Workloads.Where(work => arguments.Length == 0 || arguments.Contains(work.Name)))
        {
            WriteSigns(work.Bytes);
            File.WriteAllText(Defined, work.Definition);
            List<ToolRun> runs = [];
            while (runs.Count < work.Runs)
            {
                runs.Add(await Tool.RunAsync(work.Line, work.Code));
            }

            var median = runs.OrderBy(run => run.Seconds).ElementAt(runs.Count / 2);
            var mark = (work.IsTargetCpu ? median.CpuSeconds : median.Seconds) > work.Target ? "  MISSED" : "";
            Console.WriteLine(
                $"{work.Name,-8}{median.Seconds,8:0.00}{work.Target,8}{median.Bytes >> 20,6}"
                + $"{median.CpuSeconds,8:0.00}  {work.Line}{mark}");
            File.Delete(Signs);
            File.Delete(Defined);
        }
    }

    private static void WriteSigns(long bytes)
    {
        var block = new Random(1).GetItems<byte>([1, 255], 1 << 20);
        using var file = File.Create(Signs);
        while (file.Position < bytes)
        {
            file.Write(block, 0, (int)Math.Min(block.Length, bytes - file.Position));
        }
    }

    private sealed record Workload(
        string Name, string Line, double? Target, int Code = 0, int Runs = 1, long Bytes = 0,
        bool IsTargetCpu = false, string Definition = "");
}
