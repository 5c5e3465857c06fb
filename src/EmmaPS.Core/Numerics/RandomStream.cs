using System.Numerics;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// xoshiro256** (Blackman and Vigna 2021). Each (seed, stream) pair is an independent sequence that is the same
/// on every platform and runtime, so parallel work draws from one stream per work item, never per thread.
/// </summary>
internal sealed class RandomStream
{
    private ulong s0;
    private ulong s1;
    private ulong s2;
    private ulong s3;
    private double spareGaussian = double.NaN;

    public RandomStream(int seed, int stream = 0)
    {
        ulong state = ((ulong)(uint)seed << 32) | (uint)stream;
        s0 = SplitMix(ref state);
        s1 = SplitMix(ref state);
        s2 = SplitMix(ref state);
        s3 = SplitMix(ref state);
    }

    /// <summary>The seed to use and record: the user's, or a fresh one.</summary>
    public static int SeedOrNew(int? seed) => seed ?? Random.Shared.Next();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(s1 * 5, 7) * 9;
        ulong shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>Uniform in the open interval (0, 1), so its logarithm is finite.</summary>
    public double NextDouble() => ((NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>Uniform in [0, bound).</summary>
    public long Next(long bound) => (long)Math.BigMul(NextBits(), (ulong)bound, out _);

    /// <summary>Uniform in [0, bound).</summary>
    public int Next(int bound) => (int)Next((long)bound);

    /// <summary>Standard normal, by Marsaglia's polar method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double NextGaussian()
    {
        double spare = spareGaussian;
        spareGaussian = double.NaN;
        if (!double.IsNaN(spare))
            return spare;
        while (true)
        {
            double x = 2 * NextDouble() - 1;
            double y = 2 * NextDouble() - 1;
            double square = x * x + y * y;
            if (square >= 1)
                continue;
            double scale = Math.Sqrt(-2 * Math.Log(square) / square);
            spareGaussian = y * scale;
            return x * scale;
        }
    }

    /// <summary>Gamma with unit scale (Marsaglia and Tsang 2000).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double NextGamma(double shape)
    {
        if (shape < 1)
            return NextGamma(shape + 1) * Math.Pow(NextDouble(), 1 / shape);
        double d = shape - 1.0 / 3;
        double c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double x = NextGaussian();
            double root = 1 + c * x;
            if (root <= 0)
                continue;
            double v = root * root * root;
            double u = NextDouble();
            double square = x * x;

            // The first test is the paper's squeeze, which accepts most draws without a logarithm.
            if (u < 1 - 0.0331 * square * square || Math.Log(u) < 0.5 * square + d * (1 - v + Math.Log(v)))
                return d * v;
        }
    }

    /// <summary>Fisher-Yates.</summary>
    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    /// <summary>SplitMix64, which spreads a seed over the whole state.</summary>
    private static ulong SplitMix(ref ulong state)
    {
        state += 0x9E3779B97F4A7C15;
        ulong z = state;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
