using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using Sidelobe.Core;

namespace Sidelobe.Benchmarks;

/// <summary>The example definitions against the built-in families that they restate, and the cost of a sweep.</summary>
internal sealed class DefinitionsSuite : ISuite
{
    private const string Target = "target: at most 5";

    private const string Path7 = "parameters = ['pi: permutation(7)']\nalphabet = 2\nlength = 128\nsize = 2\n"
        + "claims = ['complementary']\nexponent = 'sum(k, 0, 5, X(pi[k]) * X(pi[k+1])) + n * X(pi[0])'\n";

    /// <summary>Formulas that call costly functions or sum over long ranges.</summary>
    private static readonly (string Name, int Alphabet, int Size, int Length, string Exponent)[] Costly =
    [
        ("a decimated trace", 2, 2, (1 << 20) - 1, "trace(gfexp(if n == 0 then t else 2047 * t, 2, 20), 2, 20)"),
        ("a GMW sequence", 2, 1, (1 << 20) - 1,
            "reltrace(gfpow(subtrace(gfexp(t, 2, 20), 10, 2, 20), 7, 2, 20), 10, 1, 2, 20)"),
        ("a discrete logarithm", 1000002, 1, 1000002, "dlog(2^t + 1 + (t == L/2), 2, 1000003)"),
        ("a running sum", 10001, 1, 10001, "sum(i, 0, t, i)"),
        ("Family A by traces", 4, 8192, 8191,
            "grtrace(grexp(t, 2, 2, 13), 2, 2, 13) + 2 * (n > 0) * grtrace(grexp(t + n, 2, 2, 13), 2, 2, 13)"),
        ("Family A by its recurrence", 4, 8192, 8191,
            "recurrence(grpoly(2, 2, 13), table(i, 0, 12, (i == 0) + 2 * digit(n, 2, i)), 4, t)"),
    ];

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

        foreach (var (name, alphabet, size, length, exponent) in Costly)
        {
            var (request, inputs) =
                Defined($"alphabet = {alphabet}\nsize = {size}\nlength = {length}\nexponent = '{exponent}'");
            var seconds = Time(() => ReadRows(request, inputs)).Seconds;
            Console.WriteLine($"{name}: {seconds * 1e9 / size / length:F1} ns an entry");
        }

        var indexed = Regex.Replace(Path7, @"X\((.*?\])\)", "x[$1]");
        var table = Defined(indexed + "let.x = 'table(k, 0, 6, digit(t, 2, k))'", "pi=all");
        var written = Defined(Path7.Replace("X(", "digit(t, 2, "), "pi=all");

        // They take turns, so that neither alone pays for the runtime's optimising of the code that both use.
        var turns = Enumerable.Range(0, 5).Select(_ => (
            Table: Time(() => Verify(table.Request, table.Inputs)).Seconds,
            Written: Time(() => Verify(written.Request, written.Inputs)).Seconds)).ToList();
        var ratio = turns.Min(turn => turn.Table) / turns.Min(turn => turn.Written);
        Console.WriteLine($"a table of digits against digits written out: ratio {ratio:F2} (target: at most 1.2)");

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
        return Defined(File.ReadAllText(path), own.Arguments);
    }

    private static (Request Request, Input[] Inputs) Defined(string text, params string[] arguments)
    {
        var input = new Input(Encoding.UTF8.GetBytes(text));
        var subject = new Subject("benchmark.toml", arguments) { Kind = SubjectKind.Definition, Content = input.Hash };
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
            // A long set keeps its rows until they are collected, and a run must not find those of the one before.
            GC.Collect();
            var watch = Stopwatch.StartNew();
            var result = run();
            return (watch.Elapsed.TotalSeconds, result);
        }).Min();
}
