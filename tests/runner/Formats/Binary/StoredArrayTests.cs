using System.IO.Compression;
using System.Numerics;
using System.Runtime.InteropServices;
using Sidelobe.Core;
using static Sidelobe.Formats.Tests.Sets;

namespace Sidelobe.Formats.Tests;

/// <summary>Arrays that span many blocks, read twice from a file or once from a pipe, in either order.</summary>
public sealed class StoredArrayTests
{
    public static TheoryData<int, int> Shapes => new()
    {
        { 1, 70_001 }, { 3, 50_021 }, { 67, 2_111 }, { 2_111, 67 }, { 70_001, 2 }, { 5, 7 },
    };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void EveryRouteGivesTheSetItself(int size, int length)
    {
        var random = new Random(size);
        void Integers<T>(string type, Func<long> draw)
            where T : unmanaged, INumber<T>
        {
            var rows = Rows(size, length, (_, _) => draw());
            var expected = SequenceData.FromIntegers(size, length, (n, row) => rows[n].CopyTo(row, 0));
            AssertRead(expected, $"{type} --values", (n, t) => T.CreateChecked(rows[n][t]));
        }

        Integers<sbyte>("int8", () => (2 * random.Next(2)) - 1);
        Integers<sbyte>("int8", () => random.Next(-1, 2));
        Integers<byte>("uint8", () => random.Next(256));
        Integers<float>("float32", () => random.Next(-30_000, 30_000));
        Integers<double>("float64", () => random.NextInt64(-1L << 52, 1L << 52));
        Integers<long>("int64", () => random.NextInt64(-long.MaxValue, long.MaxValue));
        foreach (var alphabet in new[] { 251, 839, 100_003 })
        {
            var rows = Rows(size, length, (_, _) => random.Next(alphabet));
            var expected = SequenceData.FromExponents(alphabet, size, length, (n, row) => rows[n].CopyTo(row, 0));
            AssertRead(expected, $"int32 --alphabet {alphabet}", (n, t) => rows[n][t]);
        }

        // Only the last entry is not whole.
        var floats = Rows(size, length, (_, _) => new Complex(random.Next(9), random.Next(9)));
        floats[^1][^1] = new Complex(1, 0.1);
        const string Floats = "complex128 --no-snap --precision 0.001";
        var whole = MemoryMarshal.AsBytes<Complex>([.. floats.SelectMany(row => row)]).ToArray();
        var radius = Read(whole, $"--raw {Floats} --length {length}").Data.Radius;
        AssertRead(
            SequenceData.FromFloats(radius, size, length, (n, row) => floats[n].CopyTo(row, 0)),
            Floats,
            (n, t) => floats[n][t]);
    }

    [Theory]
    [InlineData("cint8 --by columns", "1+2j 5+6j 9+10j; 3+4j 7+8j 11+12j")]
    [InlineData("int8 --pairs --by columns", "1+2j 5+6j 9+10j; 3+4j 7+8j 11+12j")]
    [InlineData("int8 --pairs", "1+2j 3+4j 5+6j; 7+8j 9+10j 11+12j")]
    public void TheLengthIsOfASequenceInEitherOrder(string options, string expected) => Assert.Equal(
        expected, Read([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12], $"--raw {options} --length 3").Data.Show());

    [Fact]
    public void AFileThatChangesBetweenItsReadingsIsRefused()
    {
        using var stream = new GrowingStream();
        stream.Write(new byte[200_000]);
        stream.Position = 0;
        var error = Assert.Throws<BadInputException>(
            () => SequenceFile.Read(stream, "input", Options("--raw int8 --length 1000 --alphabet 2")));
        Assert.Contains("it changed while it was being read", error.Message);
    }

    private static void AssertRead<T>(SequenceData expected, string options, Func<int, int, T> entry)
        where T : unmanaged
    {
        var (size, length) = (expected.Size, expected.Length);
        foreach (var by in new[] { "rows", "columns" })
        {
            var table = by == "rows" ? Rows(size, length, entry) : Rows(length, size, (t, n) => entry(n, t));
            var bytes = MemoryMarshal.AsBytes<T>([.. table.SelectMany(row => row)]).ToArray();
            foreach (var stream in new[] { new MemoryStream(bytes), Pipe(bytes) })
            {
                var read = SequenceFile.Read(stream, "input", Options($"--raw {options} --length {length} --by {by}"));
                AssertSame(expected, read.Data);
            }
        }
    }

    private static Stream Pipe(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var writer = new DeflateStream(packed, CompressionLevel.NoCompression, leaveOpen: true))
        {
            writer.Write(bytes);
        }

        packed.Position = 0;
        return new DeflateStream(packed, CompressionMode.Decompress);
    }

    /// <summary>Gains a byte once it has been read to its end.</summary>
    private sealed class GrowingStream : MemoryStream
    {
        private bool _wasRead;

        public override int Read(Span<byte> buffer)
        {
            var count = base.Read(buffer);
            _wasRead |= count == 0;
            return count;
        }

        public override long Length => base.Length + (_wasRead ? 1 : 0);
    }
}
