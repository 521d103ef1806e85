using System.Diagnostics;
using System.Text;
using Sidelobe.Core;

namespace Sidelobe.Benchmarks;

/// <summary>The example definitions against the built-in families that they restate, and the cost of a sweep.</summary>
internal sealed class DefinitionsSuite : ISuite
{
    private const string Target = "target: at most 5";

    public string Name => "definitions";

    public Task RunAsync(string[] arguments)
    {
        Compare("every row once", ReadRows, "laz-c p=101", "laz-c p=467", "laz-c p=1009", "zaz-b N=200 K=9 P=2",
            "ccc p=3 m=[3,3,3]", "ccc p=2 m=[16]", "zcz-block p=3 m=[2,2,2]");
        Compare("verify", Verify, "laz-c p=101", "zaz-b N=60 K=9 P=2", "ccc p=3 m=[3,2]", "zcz-block p=3 m=[2,1]",
            "ccc p=2 m=[4] perm=all linear=all");

        foreach (var words in (string[])["laz-c p=467", "laz-c p=1009"])
        {
            var (request, inputs) = Restated(words);
            var set = Generator.Generate(request, inputs).Single().Data;
            var seconds = Time(() => ReadRows(request, inputs)).Seconds;
            Console.WriteLine($"{words} as a definition: {seconds * 1e9 / set.Size / set.Length:F2} ns an entry");
        }

        var sweep = Time(() => Generator.Generate(BuiltIn("zadoff-chu N=2..580 u=all"), []).Count());
        var each = sweep.Seconds * 1e6 / sweep.Result;
        Console.WriteLine($"a sweep of {sweep.Result} sets, without rows: {each:F1} us a set");
        return Task.CompletedTask;
    }

    private static void Compare(string what, Func<Request, Input[], long> run, params string[] cases)
    {
        foreach (var words in cases)
        {
            var (request, inputs) = Restated(words);
            var own = Time(() => run(BuiltIn(words), []));
            var restated = Time(() => run(request, inputs));
            if (own.Result != restated.Result)
            {
                throw new InvalidOperationException($"{words}: the definition differs from the built-in family.");
            }

            Console.WriteLine(
                $"{words}, {what}: built in {own.Seconds * 1e3:F1} ms, definition {restated.Seconds * 1e3:F1} ms, "
                + $"ratio {restated.Seconds / own.Seconds:F1} ({Target})");
        }
    }

    private static Request BuiltIn(string words) => new(new Subject(words.Split(' ')[0], words.Split(' ')[1..]));

    private static (Request, Input[]) Restated(string words)
    {
        var own = BuiltIn(words).Subject;
        var path = Path.Combine(AppContext.BaseDirectory, "examples", own.Name + ".toml");
        var input = new Input(Encoding.UTF8.GetBytes(File.ReadAllText(path)));
        var subject = new Subject(path, own.Arguments) { Kind = SubjectKind.Definition, Content = input.Hash };
        return (new Request(subject), [input]);
    }

    /// <summary>Builds the set and reads each row, with a checksum of two entries a row.</summary>
    private static long ReadRows(Request request, Input[] inputs)
    {
        var set = Generator.Generate(request, inputs).Single().Data;
        var row = new int[set.Length];
        var checksum = 0L;
        for (var n = 0; n < set.Size; n++)
        {
            set.ReadExponents(n, row);
            checksum = (checksum * 31) + row[(int)(n * 7919L % row.Length)] + row[^1];
        }

        return checksum;
    }

    private static long Verify(Request request, Input[] inputs) =>
        Verifier.Run(request, inputs, CancellationToken.None).Count(record => record.Verdict == "holds");

    /// <summary>The best of three runs.</summary>
    private static (double Seconds, long Result) Time(Func<long> run) =>
        Enumerable.Range(0, 3).Select(_ =>
        {
            var watch = Stopwatch.StartNew();
            var result = run();
            return (watch.Elapsed.TotalSeconds, result);
        }).Min();
}
