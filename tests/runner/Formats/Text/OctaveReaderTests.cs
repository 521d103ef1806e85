using System.Text;
using static Sidelobe.Formats.Tests.Sets;

namespace Sidelobe.Formats.Tests.Text;

public sealed class OctaveReaderTests
{
    private const string Created = "# Created by Octave 8.4.0, Mon Jan 01 10:00:00 2024 UTC\n";
    private const string Pair = "# name: S\n# type: matrix\n# rows: 2\n# columns: 3\n 1 1 -1\n 1 -1 1\n\n\n";
    private const string Complex = "# name: Z\n# type: complex matrix\n# rows: 1\n# columns: 2\n (1,0) (-0,-1)\n\n\n";
    private const string Bytes = "# name: B\n# type: int8 matrix\n# ndims: 2\n 2 3\n  0\n  1\n  2\n  2\n  1\n  0\n\n\n";

    [Theory]
    [InlineData(Pair, "", "2: 0 0 1; 0 1 0")]
    [InlineData(Complex, "", "4: 0 3")]
    [InlineData(Pair + Complex, "--variable Z", "4: 0 3")]
    [InlineData(Bytes + "# name: alphabet\n# type: scalar\n3\n", "", "3: 0 2 1; 1 2 0")]
    [InlineData("# alphabet 3\n" + Bytes, "", "3: 0 2 1; 1 2 0")]
    [InlineData("# name: x\n# type: scalar\nNaN\n\n\n" + Pair, "", "2: 0 0 1; 0 1 0")]
    [InlineData("# name: t\n# type: string\n# elements: 1\n# length: 5\n1 1 1\n\n\n" + Complex, "", "4: 0 3")]
    [InlineData(
        "# name: N\n# type: scalar\n2\n\n\n# name: x\n# type: global matrix\n# rows: 2\n# columns: 1\n 1\n -1\n",
        "",
        "2: 0 1")]
    public void OneVariableIsTheSet(string text, string options, string expected)
    {
        Assert.Equal(expected, Read(Created + text, options).Data.Show());
        Assert.Equal(expected, Read((Created + text).Replace("\n", "\r\n"), options).Data.Show());
    }

    [Theory]
    [InlineData(Pair + Complex, "--variable NAME: 'S' (2 x 3), 'Z' (1 x 2)")]
    [InlineData(Pair + Pair, "--variable NAME: 'S' (2 x 3), 'S@10' (2 x 3)")]
    [InlineData("# name: S\n# type: sparse matrix\n# nnz: 1\n# rows: 1\n# columns: 7\n1 2 -1\n", "sparse matrix")]
    [InlineData("# name: S\n# type: double_range\n# base, limit, increment\n-1 6 1\n", "double_range")]
    [InlineData("# name: S\n# type: diagonal matrix\n# rows: 2\n# columns: 2\n1\n-1\n", "diagonal matrix")]
    [InlineData("# name: S\n# type: matrix\n# rows: 2\n# columns: 2\n 1 -1\n", "calls for 4 entries, got 2")]
    [InlineData("# name: S\n# type: matrix\n# rows: 1\n# columns: 2\n 1 Inf\n", "line 6, column 2: 'Inf'")]
    public void WhatIsNoDenseArrayIsNamed(string text, string message) =>
        Assert.Contains(message, Refusal(Created + text));

    [Fact]
    public void CommentsThatOnlyLookLikeOctavesAreComments() =>
        Assert.Equal("2: 0 0 1", Read("# name: barker\n# type: binary\n1 1 -1").Data.Show());

    [Theory]
    [InlineData("--variable Z")]
    [InlineData("--variable B --alphabet 3")]
    public void FilesSurviveDamage(string options) =>
        DamageTests.Damage(Encoding.UTF8.GetBytes(Created + Pair + Complex + Bytes), options, "input", 1000);
}
