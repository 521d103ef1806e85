using System.Numerics;
using Sidelobe.Core;
using static Sidelobe.Formats.Tests.Sets;

namespace Sidelobe.Formats.Tests.Interpreting;

public sealed class SnapperTests
{
    [Theory]
    [InlineData(3, "F2", 1)]
    [InlineData(8, "F3", 1)]
    [InlineData(12, "G4", 1)]
    [InlineData(139, "F4", 1)]
    [InlineData(839, "F4", 1)]
    [InlineData(64, "F6", 0.125)]
    [InlineData(31, "E5", 1e-3)]
    [InlineData(100_003, "R", 3)]
    public void RootsSnapAtTheirOwnPrecision(int alphabet, string format, double scale)
    {
        var exponents = Enumerable.Range(0, 300).Select(t => t * (t + 1) / 2 * 7 % alphabet).ToArray();
        var (data, notes) = Read(Print(exponents.Select(e => (double)e / alphabet), format, scale));
        AssertSame(SequenceData.FromExponents(alphabet, [exponents]), data);
        Assert.Equal(scale != 1, Assert.Single(notes).Contains("common scale"));
    }

    [Fact]
    public void AChirpWhoseAnglesWereNotReducedSnaps()
    {
        var values =
            Enumerable.Range(0, 839).Select(t => Complex.Exp(new Complex(0, -Math.PI * 710 * t * (t + 1) / 839)));
        var data = Read(string.Join(',', values.Select(z => Print(z, "R")))).Data;
        AssertSame(SequenceData.FromExponents(839, Rows(1, 839, (_, t) => -710 * (t * (t + 1) / 2))), data);
    }

    [Fact]
    public void ALateLetterWidensTheAlphabet()
    {
        var turns = Enumerable.Range(0, 10_000).Select(t => t == 9999 ? 1.0 / 3 : t % 2 / 2.0);
        Assert.Equal(6, Read(Print(turns, "F6")).Data.Alphabet);
    }

    [Fact]
    public void RoundedRootsSnapToTheirOwnExponentsOrNotAtAll()
    {
        var (random, snapped) = (new Random(11), 0);
        for (var trial = 0; trial < 600; trial++)
        {
            var alphabet = random.Next(3, 1 << random.Next(2, 13));
            int[] exponents = [1, .. Enumerable.Range(0, random.Next(7, 40)).Select(_ => random.Next(alphabet))];
            var data = Read(Print(exponents.Select(e => (double)e / alphabet), $"F{random.Next(2, 7)}")).Data;
            if (data.Kind != SequenceKind.Approximate)
            {
                AssertSame(SequenceData.FromExponents(alphabet, [exponents]), data);
                snapped++;
            }
        }

        Assert.InRange(snapped, 400, 590);
    }

    [Fact]
    public void ArbitraryAnglesStayFloatsWithinTheirRadius()
    {
        var random = new Random(12);
        for (var trial = 0; trial < 90; trial++)
        {
            var turns = Enumerable.Range(0, 6).Select(_ => random.NextDouble()).ToArray();
            var data = Read(Print(turns, $"{"FGE"[trial % 3]}{random.Next(3, 11)}")).Data;
            var values = new Complex[6];
            data.ReadValues(0, values);
            Assert.Equal(SequenceKind.Approximate, data.Kind);
            Assert.All(values.Zip(turns), x => Assert.InRange((x.First - Root(x.Second)).Magnitude, 0, data.Radius));
        }
    }

    [Theory]
    [InlineData("1 1 1 -1.01")]
    [InlineData("1 1 1 -1.0000001")]
    [InlineData("1 1 1 -1.000000000001")]
    [InlineData("1 1 1 -0.9")]
    [InlineData("0.5403+0.8415i 1 0.5403+0.8415i -1")]
    [InlineData("0.54+0.84i 1 0.54+0.84i -1")]
    [InlineData("1.0000+0.0000i -0.5000+0.8660i -0.5009-0.8655i")]
    [InlineData("0.7071 0 -0.7071")]
    [InlineData("1.235e6 -1 1")]
    public void NearMissesAreNotSnapped(string text) => Assert.Equal(SequenceKind.Approximate, Read(text).Data.Kind);

    [Fact]
    public void ATypedDecimalIsNotBlurredIntoAFalseClaim() =>
        Assert.Equal("refuted", Verifier.Verify(Read("1 1 1 -0.9").Data, "perfect").Verdict);

    [Fact]
    public void CloseAlphabetsAreNotGuessedBetween()
    {
        var text = Print(Enumerable.Range(0, 12).Select(e => e / 2000.0), "F4");
        var (data, notes) = Read(text);
        Assert.Equal(SequenceKind.Approximate, data.Kind);
        Assert.Contains(notes, note => note.Contains("fit both alphabet"));
        Assert.Equal("2000: 0 1 2 3 4 5 6 7 8 9 10 11", Read(text, "--alphabet 2000").Data.Show());
        Assert.Contains("too coarse", Refusal(text, "--alphabet 2000000"));
        Assert.Contains("line 1, column 2: with alphabet 3", Refusal(text, "--alphabet 3"));
    }

    [Fact]
    public void TheOptionsOverruleTheDigits()
    {
        const string Text = "1.0000+0.0000i,-0.5000+0.8660i,-0.5001-0.8660i";
        Assert.Equal("3: 0 1 2", Read(Text, "--precision 2e-4").Data.Show());
        Assert.InRange(Read(Text, "--precision 2e-4 --no-snap").Data.Radius, 2.8e-4, 2.9e-4);
    }

    private static Complex Root(double turn) => new(double.CosPi(2 * turn), double.SinPi(2 * turn));

    private static string Print(Complex z, string format) =>
        $"{z.Real.ToString(format)}{(z.Imaginary < 0 ? '-' : '+')}{Math.Abs(z.Imaginary).ToString(format)}i";

    private static string Print(IEnumerable<double> turns, string format, double scale = 1) =>
        string.Join(',', turns.Select(turn => Print(scale * Root(turn), format)));
}
