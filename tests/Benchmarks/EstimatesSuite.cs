using System.Text.Json;

namespace Sidelobe.Benchmarks;

/// <summary>
/// The estimates of <c>--dry-run</c> against whole commands of every kind, each on an empty store. It fails if a time
/// is off by more than a factor of 3. Arguments pick the requests that contain them.
/// </summary>
internal sealed class EstimatesSuite : ISuite
{
    private const double MostFactor = 3;

    /// <summary>A name that starts with @ is a file that the suite writes. Examples are found from the root.</summary>
    private static readonly string[] Requests =
    [
        "verify zadoff-chu N=63 u=25",
        "verify laz-c p=3..101",
        "verify laz-c p=701",
        "verify zadoff-chu N=11 u=1..10 q=0..4999",
        "verify zadoff-chu N=11 u=1..10 q=0..29999 --keep refuted",
        "verify zadoff-chu N=11 u=1..10 q=0..99999 --first",
        "verify zadoff-chu N=1000003 u=1000002",
        "verify zadoff-chu N=100003 u=1..4 --as-set --claim peak(L)<=317",
        "verify zadoff-chu N=100003 u=1 --claim aperiodic-peak(L)<=200",
        "verify zadoff-chu N=100003 u=1 --claim aperiodic-zero-zone(L)",
        "verify zcz-block p=3 m=[5,4]",
        "verify zcz-block p=67 m=[1]",
        "verify zcz-block p=67 m=[1] --quick",
        "verify gold n=14",
        "verify gold n=13 --claim odd-peak(L)<=500 --take 0..999",
        "verify gold n=5..11 --claim peak(L)<=65",
        "verify gold n=11 --claim aperiodic-peak(L)<=100 --take 0..999 --double-check",
        "verify kasami n=18",
        "verify m-sequence n=26",
        "verify alltop p=7001",
        "verify weil p=6007",
        "verify gps-l1ca --claim peak(L,200)<=200",
        "analyze gps-l1ca",
        "analyze gold n=9 --aperiodic",
        "analyze zadoff-chu N=1000003 u=1 --aperiodic",
        "analyze laz-c p=101 --zone 100,101",
        "analyze frank N=4..100",
        "verify examples/literature/family-a.toml r=11",
        "verify examples/literature/rudin-shapiro.toml m=20",
        "verify examples/laz-c.toml p=503",
        "verify examples/golay-pair.toml m=22",
        "verify examples/chirps.toml N=2..500",
        "verify @squares.toml N=20011",
        "analyze @decimated.toml k=9 d=all",
        "verify @large.bin --raw int8 --length 1024 --take 0..1 --claim peak(L)<=200",
        "verify @large.bin --raw int8 --length 4194304 --claim zero-zone(10)",
        "verify @middle.bin --raw int8 --length 4096 --claim peak(L)<=600",
        "verify @middle.bin --raw int8 --length 8192 --claim distinct",
        "verify @middle.bin --raw int8 --length 65536 --take 0..19 --claim pmepr<=20",
        "verify @middle.bin --raw int8 --length 16384 --take 0..99 --claim hamming-peak(L)<=9000",
        "verify @signs.txt --take 0..9 --claim peak(L)<=900",
        "analyze @small.bin --raw int8 --length 100 --each row --aperiodic",
        "analyze @noise.bin --raw float32 --length 8192",
        "search length=38 --minimize aperiodic-isl(L)",
        "search length=200 --minimize aperiodic-peak(L) --seconds 3",
        "search length=100 --minimize aperiodic-isl(L) --rounds 10",
    ];

    public string Name => "estimates";

    public async Task RunAsync(string[] arguments)
    {
        var folder = Directory.CreateTempSubdirectory("sidelobe-");
        List<(double Time, double Memory)> ratios = [];
        try
        {
            WriteFiles(folder.FullName);
            Console.WriteLine($"{"seconds",8}{"estimate",9}{"MiB",6}{"estimate",9}{"dry run",8}  request");
            foreach (var request in Requests.Where(line => arguments.Length == 0 || arguments.Any(line.Contains)))
            {
                var line = request.Replace("@", folder.FullName + Path.DirectorySeparatorChar);
                var (dry, run) = (await Tool.RunAsync($"{line} --dry-run --json", 0), await Tool.RunAsync(line, 0, 1));
                var plan = JsonSerializer.Deserialize<JsonElement>(dry.LastLine);
                var (seconds, bytes) = (plan.GetProperty("seconds").GetDouble(), plan.GetProperty("bytes").GetInt64());
                ratios.Add((seconds / run.Seconds, (double)bytes / run.Bytes));
                Console.WriteLine(
                    $"{run.Seconds,8:F1}{seconds,9:F1}{run.Bytes >> 20,6}{bytes >> 20,9}{dry.Seconds,8:F1}  {request}");
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        Console.WriteLine($"Estimate over time, in {ratios.Count} requests: {Spread(ratios.Select(r => r.Time))}");
        Console.WriteLine($"Estimate over peak memory: {Spread(ratios.Select(r => r.Memory))}");
        if (ratios.Count(ratio => ratio.Time is > MostFactor or < 1 / MostFactor) is > 0 and var missed)
        {
            throw new InvalidOperationException($"{missed} estimates are off by more than a factor of {MostFactor}.");
        }
    }

    private static string Spread(IEnumerable<double> ratios)
    {
        double[] sorted = [.. ratios.Order()];
        return $"{sorted[0]:F2} to {sorted[^1]:F2}, with the median {sorted[sorted.Length / 2]:F2}";
    }

    private static void WriteFiles(string folder)
    {
        var random = new Random(1);
        foreach (var (name, bytes) in new[] { ("large", 400 << 20), ("middle", 4 << 20), ("small", 200_000) })
        {
            File.WriteAllBytes(Path.Join(folder, $"{name}.bin"), random.GetItems<byte>([1, 255], bytes));
        }

        File.WriteAllLines(
            Path.Join(folder, "signs.txt"),
            Enumerable.Range(0, 2000).Select(_ => string.Join(' ', random.GetItems(["1", "-1"], 20_000))));
        File.WriteAllBytes(
            Path.Join(folder, "noise.bin"),
            [.. Enumerable.Range(0, 2 << 20).SelectMany(_ => BitConverter.GetBytes(random.NextSingle() - 0.5f))]);
        File.WriteAllText(Path.Join(folder, "squares.toml"), """
            parameters = ["N"]
            alphabet = "N"
            length = "N"
            exponent = "sum(i, 0, t, i * i % (t + 1))"
            claims = ["peak(L) <= L"]
            """);
        File.WriteAllText(Path.Join(folder, "decimated.toml"), """
            parameters = ["k", "d: 1..2^k-2"]
            alphabet = 2
            length = "2^k-1"
            size = 2
            exponent = "trace(gfexp((1 + n * (d - 1)) * t, 2, k), 2, k)"
            """);
    }
}
