using System.Globalization;
using System.Numerics;
using Sidelobe.Core;

namespace Sidelobe.Formats.Tests;

/// <summary>The standard families against other people's files, in the folder that SIDELOBE_DATA names.</summary>
[Trait("Category", "Data")]
public sealed class StandardFamiliesTests
{
    /// <summary>
    /// The file's row for PRN 33 is another code: it starts 0075 in octal, where IS-GPS-200 has 1745.
    /// </summary>
    [SkippableFact]
    public void GpsCodesEqualThePublishedOnesBitForBit()
    {
        var published = File.ReadAllBytes(DataPath("gps/codes_gps_l1ca.bin")).Chunk(1023).ToArray();
        var codes = Generate("gps-l1ca", "prn=[1..37]");
        Assert.Equal(codes.Size, published.Length);
        var bits = new int[codes.Length];
        var differing = Enumerable.Range(1, codes.Size).Where(prn =>
        {
            codes.ReadExponents(prn - 1, bits);
            return !published[prn - 1].Select(chip => chip == 1 ? 1 : 0).SequenceEqual(bits);
        });
        Assert.Equal([33], differing);
    }

    [SkippableFact]
    public void LowPaprSequencesEqualThoseThatMatlabSaved()
    {
        var files = Directory.GetFiles(DataPath("low-papr"), "*.mat");
        Assert.Equal(10, files.Length);
        foreach (var file in files)
        {
            var words = Path.GetFileNameWithoutExtension(file).Split('_');
            string After(string name) => words[Array.IndexOf(words, name) + 1];
            var twelfths = (int)Math.Round(double.Parse(After("alpha"), CultureInfo.InvariantCulture) * 6 / Math.PI);
            string[] arguments = [$"M={After("Msc")}", $"u={After("u")}", $"v={After("v")}", $"shift={twelfths}"];
            var ours = Values(Generate("low-papr", arguments));
            var saved = Values(SequenceFile.Read(file, new ReadOptions { NoSnap = true }).Data);
            Assert.Equal(saved.Length, ours.Length);
            Assert.All(ours.Zip(saved), pair => Assert.InRange((pair.First - pair.Second).Magnitude, 0, 1e-9));
        }
    }

    private static string DataPath(string name) =>
        Environment.GetEnvironmentVariable("SIDELOBE_DATA") is { Length: > 0 } folder
            ? Path.Join(folder, name)
            : throw new SkipException("SIDELOBE_DATA is not set");

    private static SequenceData Generate(string family, params string[] arguments) =>
        Generator.Generate(new Request(new Subject(family, arguments)), []).Single().Data;

    private static Complex[] Values(SequenceData data)
    {
        var row = new Complex[data.Length];
        data.ReadValues(0, row);
        return row;
    }
}
