using System.Numerics;
using System.Text.Json;
using Sidelobe.Core;
using static Sidelobe.Formats.Tests.Sets;

namespace Sidelobe.Formats.Tests;

/// <summary>Other people's files, in the folder that SIDELOBE_DATA names.</summary>
[Trait("Category", "Data")]
public sealed class PublicDataTests
{
    [SkippableTheory]
    [InlineData("v6")]
    [InlineData("v7")]
    [InlineData("v7.3")]
    public void MatlabsOwnFilesGiveTheirKnownValues(string version)
    {
        var arrays = Data($"matlab/array-{version}.mat");
        string Variable(string options) => SequenceFile.Read(arrays, Options($"--variable {options}")).Data.Show();
        Assert.Equal("1 3; 4 2", Variable("a2x2 --values"));
        Assert.Equal("1 3; 4 2; 1 2; 3 4", Variable("a2x2x2 --values --by rows"));
        Assert.All(["a2x2x2 --values", "string", "empty"], name =>
            Assert.Throws<BadInputException>(() => Variable(name)));
        Assert.Equal(
            "1+0j -1+0j 1+1j 1-1j -1+1j -1-1j 0+1j",
            SequenceFile.Read(Data($"matlab/complex-{version}.mat")).Data.Show());
    }

    [SkippableFact]
    public void LowPaprSequencesSnapWithoutMoving()
    {
        var files = Directory.GetFiles(Data("low-papr"), "*.mat");
        Assert.Equal(10, files.Length);
        foreach (var file in files)
        {
            var (exact, floats) = (SequenceFile.Read(file).Data, SequenceFile.Read(file, Options("--no-snap")).Data);
            Assert.Equal((SequenceKind.Polyphase, SequenceKind.Approximate), (exact.Kind, floats.Kind));
            Assert.EndsWith($"_Msc_{exact.Length}.mat", file);
            Complex[] snapped = new Complex[exact.Length], saved = new Complex[exact.Length];
            exact.ReadValues(0, snapped);
            floats.ReadValues(0, saved);
            Assert.All(snapped.Zip(saved), pair =>
                Assert.InRange((pair.First - pair.Second).Magnitude, 0, floats.Radius));
        }
    }

    [SkippableFact]
    public void AllWeighingMatricesArePerfectWithTheirEnergy()
    {
        var path = Data("weighing-matrices/cwm.json");
        using var list = JsonDocument.Parse(File.ReadAllText(path), new() { AllowTrailingCommas = true });
        var count = 0;
        foreach (var entry in list.RootElement.EnumerateObject())
        {
            if (!entry.Value.TryGetProperty("sets", out var sets) || sets.GetArrayLength() == 0)
            {
                continue;
            }

            var (n, s) = (int.Parse(entry.Name.Split('(', ',')[1]), int.Parse(entry.Name.Split(',', ')')[1]));
            var data = Read(sets.GetRawText(), $"--sparse --length {n}").Data;
            var record = Verifier.Verify(data, "perfect");
            Assert.Equal(("holds", "proof"), (record.Verdict, record.Evidence));
            Assert.All(data.Show().Split(';'), row => Assert.Equal(s * s, n == s * s ? n : row.Count(c => c == '1')));
            count += data.Size;
        }

        Assert.Equal(476, count);
        var chosen = SequenceFile.Read(path, Options("--variable CW(7,2)/sets --sparse --length 7"));
        Assert.Equal("-1 1 1 0 1 0 0", chosen.Data.Show());
    }

    [SkippableFact]
    public void RawGpsCodesRepeatOneCode()
    {
        var data = SequenceFile.Read(Data("gps/codes_gps_l1ca.bin"), Options("--raw int8 --length 1023")).Data;
        var rows = data.Show().Split("; ");
        Assert.Equal((37, 36, 2), (data.Size, rows.Distinct().Count(), data.Alphabet));
        Assert.Equal(rows[33], rows[36]);
    }

    private static string Data(string name)
    {
        var folder = Environment.GetEnvironmentVariable("SIDELOBE_DATA");
        Skip.If(string.IsNullOrEmpty(folder), "SIDELOBE_DATA is not set");
        return Path.Join(folder, name);
    }
}
