using System.Numerics;
using System.Text;
using Sidelobe.Core;
using static Sidelobe.Formats.Tests.Sets;

namespace Sidelobe.Formats.Tests.Writing;

public sealed class WritersTests : IDisposable
{
    private static readonly SequenceData Floats =
        SequenceData.FromFloats(1e-9, [[new Complex(0.1, -1e-30), new Complex(1e20, 2), Math.PI]]);

    private static readonly SequenceData[] Exact =
    [
        SequenceData.FromExponents(2, [[0, 1, 1]]),
        SequenceData.FromExponents(2, [[0, 0], [0, 0]]),
        SequenceData.FromExponents(4, [[0, 1, 2, 3], [1, 1, 0, 2], [2, 0, 0, 1], [3, 1, 0, 1]]),
        SequenceData.FromExponents(13, [[12], [10], [11]]),
        SequenceData.FromExponents(7, [[1, 2], [3, 4], [5, 6], [0, 1]]).WithCodeSize(2),
        SequenceData.FromExponents(1_000_003, Rows(2, 50, (n, t) => (n + 12345) * t * t)),
        SequenceData.FromIntegers([[0, 1, 2, 3], [1, 0, 0, 1]]),
        SequenceData.FromIntegers([[101], [110]]),
        SequenceData.FromIntegers([[-1, 0, 1L << 40]]),
        SequenceData.FromGaussians([[1, -2, 0]], [[3, 0, -70_000]]),
    ];

    private readonly Folder _folder = new();

    [Theory]
    [InlineData("txt", true)]
    [InlineData("CSV", true)]
    [InlineData("tsv", true)]
    [InlineData("json", true)]
    [InlineData("sigmf", true)]
    [InlineData("sigmf-meta", true)]
    [InlineData("h", true)]
    [InlineData("npy", false)]
    [InlineData("mat", false)]
    public void EverySetReadsBack(string extension, bool saysAll)
    {
        var path = _folder[$"set.{extension}"];
        Assert.All(Exact, data =>
        {
            SequenceFile.Write(path, data);
            var read = SequenceFile.Read(path, Options(saysAll ? "" : "--by rows")).Data;
            AssertSame(data, extension == "npy" && data.CodeSize is { } rows ? read.WithCodeSize(rows) : read);
        });
        SequenceFile.Write(path, Floats);
        var floats = SequenceFile.Read(path).Data;
        Assert.Equal(Floats.Show(), floats.Show());
        Assert.Equal(extension != "npy", floats.Radius == Floats.Radius);
    }

    [Fact]
    public void LargeIntegersAreWrittenExactlyOrRefused()
    {
        var data = SequenceData.FromGaussians([[long.MaxValue, 1]], [[-3, 1 - long.MaxValue]]);
        foreach (var name in new[] { "a.txt", "a.json", "a.mat" })
        {
            SequenceFile.Write(_folder[name], data);
            AssertSame(data, SequenceFile.Read(_folder[name]).Data);
        }

        Assert.Throws<BadInputException>(() => SequenceFile.Write(_folder["a.npy"], data));
        Assert.Throws<BadInputException>(() => SequenceFile.Write(_folder["a.sigmf-meta"], data));
        Assert.Equal(3, Directory.GetFiles(_folder.Root).Length);
    }

    [Fact]
    public void JsonHasTheDocumentedShape()
    {
        using var json = new MemoryStream();
        SequenceFile.WriteJson(json, SequenceData.FromExponents(3, [[0, 1], [2, 2]]).WithCodeSize(2));
        SequenceFile.WriteJson(json, SequenceData.FromGaussians([[1, 0]], [[2, -1]]));
        Assert.Equal(
            "{\"alphabet\":3,\"exponents\":[[0,1],[2,2]],\"codeSize\":2}\n{\"values\":[[[1,2],[0,-1]]]}\n",
            Encoding.UTF8.GetString(json.ToArray()));
    }

    [Fact]
    public void AFailedWriteLeavesTheOldFileAndNothingElse()
    {
        File.WriteAllText(_folder["set.txt"], "old");
        var failing = SequenceData.FromIntegers(9, 100_000, (row, _) =>
        {
            if (row == 5)
            {
                throw new IOException("No space left on device");
            }
        });
        var error = Assert.Throws<BadInputException>(() => SequenceFile.Write(_folder["set.txt"], failing));
        Assert.EndsWith("set.txt: cannot be written: No space left on device", error.Message);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Root))));
    }

    [Theory]
    [InlineData("set.doc", "must be one of .txt")]
    [InlineData("missing/set.txt", "its folder does not exist")]
    public void ABadPathIsRefusedBeforeAnyWork(string name, string message) => Assert.Contains(
        message, Assert.Throws<BadInputException>(() => SequenceFile.CheckWritable(_folder[name])).Message);

    [SkippableFact]
    public void HeadersCompileAsC()
    {
        SequenceFile.Write(
            _folder["5g codes.h"], SequenceData.FromExponents(300, Rows(2, 40, (n, t) => 260 + (n * t))));
        SequenceFile.Write(_folder["big.h"], SequenceData.FromGaussians([[1, -long.MaxValue]], [[2, 3]]));
        SequenceFile.Write(_folder["floats.h"], Floats);
        File.WriteAllText(_folder["main.c"], """
            #include <stdio.h>
            #include "5g codes.h"
            #include "big.h"
            #include "floats.h"
            int main(void) {
                printf("%d %d %lld %g", SET_5G_CODES_ALPHABET, set_5g_codes_exponents[1][39],
                    (long long)big_values[0][1][0], floats_values[0][1][0]);
            }
            """);
        _folder.Run("cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "main.c", "-o", "main");
        Assert.Equal("300 299 -9223372036854775807 1e+20", _folder.Run(_folder["main"]));
    }

    public void Dispose() => _folder.Dispose();
}
