using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Sidelobe.Core.Kernels;

namespace Sidelobe.Benchmarks.Engine;

/// <summary>The kernels' rates in single precision, against what one core's multiply-add units can do.</summary>
internal static class KernelRates
{
    private const int Rounds = 100_000;

    public static void Print()
    {
        var peak = Correlator.native switch
        {
            Width.Bits512 => Peak<Vector512<float>, Simd512<float>>(),
            Width.Bits256 => Peak<Vector256<float>, Simd256<float>>(),
            Width.Bits128 => Peak<Vector128<float>, Simd128<float>>(),
            _ => Peak<float, Scalar<float>>(),
        };
        Console.WriteLine($"one core's peak, by multiply-adds of width {Correlator.native}: {peak:F0} Gflop/s");
        foreach (var points in new[] { 1728, 4096, 20_480 })
        {
            var correlator = Correlator.get(Correlator.native, Precision.Single, points);
            var bytes = Correlator.bytes(Precision.Single, points);
            using var memory = Zeroed(3 * bytes);
            var (left, right, output) = (memory.Start, memory.Start + bytes, memory.Start + (2 * bytes));

            // The customary count for a transform, 5 n log2 n, and 6 n for the product.
            var rate = Rate(points * ((5 * Math.Log2(points)) + 6), () => correlator.Backward(left, right, output));
            Console.WriteLine($"product and transform of {points} points: {rate:F0} Gflop/s, {rate / peak:P0} of peak");
        }

        const int Points = 1024, Terms = 13, Lines = 8, Output = (8 * Points) + 384, Line = (8 * Points * Terms) + 384;
        using var lines = Zeroed(2 * Lines * Line);
        using var sums = Zeroed(Lines * Lines * Output);
        var tile = new Tile(
            lines.Start, Lines, lines.Start + (Lines * Line), Lines, Line, Terms, Terms, sums.Start, Output, false);
        var products = Correlator.get(Correlator.native, Precision.Single, Points);
        var matrix = Rate(8.0 * Points * Terms * Lines * Lines, () => products.Accumulate(tile));
        Console.WriteLine($"matrix product of {Terms} blocks: {matrix:F0} Gflop/s, {matrix / peak:P0} of peak");
    }

    private static Scratch Zeroed(int bytes)
    {
        var memory = new Scratch(bytes);
        System.Runtime.InteropServices.Marshal.Copy(new byte[bytes], 0, memory.Start, bytes);
        return memory;
    }

    private static double Rate(double operations, Action work)
    {
        var best = double.MaxValue;
        for (var total = Stopwatch.StartNew(); total.Elapsed.TotalSeconds < 0.3;)
        {
            var began = Stopwatch.GetTimestamp();
            for (var run = 0; run < 20; run++)
            {
                work();
            }

            best = Math.Min(best, Stopwatch.GetElapsedTime(began).TotalSeconds / 20);
        }

        return operations / best / 1e9;
    }

    private static double Peak<TVector, TSimd>()
        where TSimd : ISimd<float, TVector> =>
        Rate(2.0 * 12 * (Unsafe.SizeOf<TVector>() / 4) * Rounds, () => MultiplyAdds<TVector, TSimd>(0.5f));

    /// <summary>Twelve independent chains, enough to hide the latency of two units.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static TVector MultiplyAdds<TVector, TSimd>(float factor)
        where TSimd : ISimd<float, TVector>
    {
        var x = TSimd.Splat(factor);
        var (a, b, c, d, e, f) = (Start(1), Start(2), Start(3), Start(4), Start(5), Start(6));
        var (g, h, i, j, k, l) = (Start(7), Start(8), Start(9), Start(10), Start(11), Start(12));
        for (var round = 0; round < Rounds; round++)
        {
            (a, b, c, d, e, f) = (Step(a, x), Step(b, x), Step(c, x), Step(d, x), Step(e, x), Step(f, x));
            (g, h, i, j, k, l) = (Step(g, x), Step(h, x), Step(i, x), Step(j, x), Step(k, x), Step(l, x));
        }

        return Step(Step(Step(Step(Step(Step(a, b), c), d), e), f), Step(Step(Step(Step(Step(g, h), i), j), k), l));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static TVector Start(float value) => TSimd.Splat(value);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static TVector Step(TVector sum, TVector x) => TSimd.MultiplyAdd(x, x, sum);
    }
}
