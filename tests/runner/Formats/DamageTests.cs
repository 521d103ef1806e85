using System.Text;
using Sidelobe.Core;
using static Sidelobe.Formats.Tests.Sets;

namespace Sidelobe.Formats.Tests;

/// <summary>A damaged file gives a set or a refusal: no other exception, and no large allocation.</summary>
public sealed class DamageTests
{
    private const long AllocationBytes = 64 << 20;

    public static TheoryData<string> Cases => [.. Directory.GetFiles(Case("")).Select(file => Path.GetFileName(file))];

    [Theory]
    [MemberData(nameof(Cases))]
    public void KnownFilesSurviveDamage(string name) =>
        Damage(File.ReadAllBytes(Case(name)), name.Contains("ternary") ? "--alphabet 3 --by rows" : "", name, 200);

    [Theory]
    [InlineData("""{"a":{"b":[1,2]},"codeSize":1,"values":[[[1,2],{"re":3,"im":1}],["4",5e0]],"c":["++-"]}""", "")]
    [InlineData("""{"a\u0041":[[[1,2],[0]],[[3],[]]]}""", "--sparse --length 7 --variable aA")]
    [InlineData("PRN 1: 0xF5D0\nPRN 2: A0 B0\n", "--hex --length 12")]
    [InlineData("S =\nColumns 1 through 2\n1 + 2i 3\n4 5\nColumn 3\n-1\n.5e-1\n", "")]
    [InlineData("Title;;\n;0;1;2\n0;\"1,5\";-2;3\n1;1.000,5;2;3\n", "--labels")]
    [InlineData("re,im\n(1,0) [2 3]\n+ - j\n", "--pairs --join")]
    [InlineData("0123456789abcdef", "--raw complex64 --length 1")]
    [InlineData("%{\n1\n%}\n{{I, 1.`*^-3 + 2 I},\n {1-j*2, -I}}\n", "")]
    public void TextSurvivesDamage(string text, string options) =>
        Damage(Encoding.UTF8.GetBytes(text), options, "input", 1000);

    [Theory]
    [InlineData("set.npy")]
    [InlineData("set.mat")]
    [InlineData("set.json")]
    [InlineData("set.sigmf")]
    public void WrittenFilesSurviveDamageAndAreRefusedWhenCut(string name)
    {
        using var folder = new Folder();
        SequenceFile.Write(folder[name], SequenceData.FromExponents(5, [[0, 1, 4], [2, 2, 3]]));
        var bytes = File.ReadAllBytes(folder[name]);
        Damage(bytes, "", name, 1000);

        // An archive ends in padding, and JSON in a line end.
        var content = name == "set.sigmf" ? Array.FindLastIndex(bytes, part => part != 0) : bytes.Length - 1;
        for (var length = 0; length < content; length += 1 + (bytes.Length / 400))
        {
            Assert.Throws<BadInputException>(() => Read(bytes[..length], "", name));
        }
    }

    [Theory]
    [InlineData("(1000000, 1000000)", "more than the limit")]
    [InlineData("(40000, 40000)", "cut short")]
    public void AHeaderCannotPromiseMemoryAway(string shape, string message)
    {
        var header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': {shape}}}";
        byte[] file = [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header), 0];
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Read(file)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, AllocationBytes);
    }

    internal static void Damage(byte[] original, string options, string name, int trials)
    {
        var random = new Random(original.Length);
        var letters = "\0\n\r\t \"#%()+,-.0189:;=[\\]eij{|}"u8.ToArray().Concat<byte>([0x7f, 0x80, 0xff]).ToArray();
        for (var trial = 0; trial < trials; trial++)
        {
            var bytes = original.ToList();
            for (var edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
            {
                var at = random.Next(bytes.Count);
                switch (random.Next(6))
                {
                    case 0: bytes.RemoveRange(at, bytes.Count - at); break;
                    case 1: bytes.RemoveAt(at); break;
                    case 2: bytes.Insert(at, letters[random.Next(letters.Length)]); break;
                    case 3: bytes[at] ^= (byte)(1 << random.Next(8)); break;
                    default: bytes[at] = letters[random.Next(letters.Length)]; break;
                }
            }

            var before = GC.GetAllocatedBytesForCurrentThread();
            var error = Xunit.Record.Exception(() => Read([.. bytes], options, name).Data.ToInput());
            Assert.True(error is null or BadInputException, $"{name}, trial {trial}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, AllocationBytes);
        }
    }
}
