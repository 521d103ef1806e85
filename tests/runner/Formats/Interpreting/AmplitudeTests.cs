using Sidelobe.Core;
using static Sidelobe.Formats.Tests.Sets;

namespace Sidelobe.Formats.Tests.Interpreting;

public sealed class AmplitudeTests : IDisposable
{
    private const string Json = """{"alphabet":3,"exponents":[[0,1,2]],"amplitudes":[[2,-1,0]]}""";

    private readonly Folder _folder = new();

    [Theory]
    [InlineData("json")]
    [InlineData("txt")]
    [InlineData("csv")]
    [InlineData("npy")]
    [InlineData("mat")]
    [InlineData("sigmf")]
    public void ASetWithAmplitudesReadsBackExactly(string extension)
    {
        foreach (var (alphabet, largest) in new[] { (3, 1), (8, 3), (12, 70_000), (4, 5), (2, 2) })
        {
            var data = SequenceData.FromAmplitudes(alphabet, 2, 1500, (n, exponents, amplitudes) =>
            {
                for (var t = 0; t < 1500; t++)
                {
                    amplitudes[t] = ((t * t * 31L) + n) % (largest + 1);
                    exponents[t] = amplitudes[t] == 0 ? 0 : t / 7;
                }
            });
            SequenceFile.Write(_folder[$"set.{extension}"], data);
            AssertSame(data, SequenceFile.Read(_folder[$"set.{extension}"], Options("--by rows")).Data);
        }
    }

    [Theory]
    [InlineData(Json, "")]
    [InlineData(Json, "--variable exponents")]
    [InlineData("""{"amplitudes":[[2,-1,0]],"exponents":[[0,1,2]]}""", "--alphabet 3")]
    public void JsonKeepsAmplitudesBesideExponents(string text, string options)
    {
        SequenceFile.Write(_folder["set.json"], Read(text, options).Data);
        Assert.Equal(Json + "\n", File.ReadAllText(_folder["set.json"]));
    }

    [Theory]
    [InlineData("[[2,1]]")]
    [InlineData("[[2,1.5,1]]")]
    public void AmplitudesThatDoNotMatchTheExponentsAreRefused(string amplitudes) =>
        Assert.Contains("one whole amplitude for each", Refusal(Json.Replace("[[2,-1,0]]", amplitudes)));

    [Theory]
    [InlineData("2+0j 0.5-0.8660254037844386j 0+0j -1.5+2.598076211353316j", "", 6)]
    [InlineData("2+0j 0.5-0.8660254037844386j 0+0j -1.5+2.598076211353316j", "--alphabet 3", 6)]
    [InlineData("2+0j 0.5-0.8660254037844386j 0+0j -1.5+2.598076211353316j", "--no-snap", null)]
    [InlineData("2.000000001+0j 0.5-0.8660254037844386j 0+0j", "", null)]
    [InlineData("2+0j 0.5403023058681398+0.8414709848078965j 0+0j", "", null)]
    [InlineData("2+0j 0.5-0.87j 0+0j", "", null)]
    public void OnlyWholeMagnitudesAtPreciseRootsAreSnapped(string text, string options, int? alphabet)
    {
        var data = Read(text, options).Data;
        Assert.Equal((alphabet, alphabet is not null), (data.AmplitudeAlphabet, data.IsExact));
    }

    public void Dispose() => _folder.Dispose();
}
