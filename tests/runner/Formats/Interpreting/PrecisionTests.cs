using System.Runtime.InteropServices;
using Sidelobe.Core;
using static Sidelobe.Formats.Tests.Sets;

namespace Sidelobe.Formats.Tests.Interpreting;

/// <summary>Precision comes from a file's type or digits, and never from its values.</summary>
public sealed class PrecisionTests
{
    [Theory]
    [InlineData("4194304.5 4194304.5 4194304 -4194304.5")]
    [InlineData("4194304.5+0i 4194304.5 4194304 -4194304.5")]
    [InlineData("1.23e6 1.23e6 1234567 -1.23e6")]
    [InlineData("1234567, 1.23e6, -1.23e6")]
    [InlineData("1 1 1.0000000000000000001 -1")]
    public void DigitsThatDifferAreNotSnappedTogether(string text) =>
        Assert.Equal(SequenceKind.Approximate, Read(text).Data.Kind);

    [Fact]
    public void TheSameValuesSnapAsSinglesAndNotAsDoubles()
    {
        float[] singles = [4194304.5f, 4194304, -4194304.5f];
        double[] doubles = [.. singles.Select(value => (double)value)];
        Assert.Equal(2, Alphabet(MemoryMarshal.AsBytes(singles.AsSpan()), "float32"));
        Assert.Null(Alphabet(MemoryMarshal.AsBytes(doubles.AsSpan()), "float64"));

        static int? Alphabet(ReadOnlySpan<byte> bytes, string type) =>
            Read(bytes.ToArray(), $"--raw {type} --length 3").Data.Alphabet;
    }

    [Fact]
    public void ALongDoubleThatADoubleWouldRoundStaysAFloat() =>
        Assert.Equal(SequenceKind.Approximate, SequenceFile.Read(Case("long-double.npy")).Data.Kind);

    [Theory]
    [InlineData("2.5 2.5 -2.5", 2.5)]
    [InlineData("0.707 -0.707", 0.707)]
    [InlineData("1.000+0.000i -0.500+0.866i -0.500-0.866i", 1)]
    public void ASnappedSetKeepsItsScale(string text, double scale) => Assert.Equal(scale, Read(text).Data.Snap!.Scale);

    [Fact]
    public void AnExactSetIsNotMarkedAsSnapped() => Assert.Null(Read("1 -1 1.0").Data.Snap);
}
