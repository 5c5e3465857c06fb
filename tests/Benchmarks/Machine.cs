using System;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

/// <summary>What the benchmarks need at native speed; compiled by Add-Type.</summary>
public static class Machine
{
    /// <summary>
    /// Steps of up to two cells each way, reflected at the edges of a lattice with sides as 25 to 16.
    /// </summary>
    public static int[] LatticeWalk(int stateCount, int frameCount)
    {
        int height = (int)Math.Round(Math.Sqrt(stateCount * 0.64)),
            width = stateCount / height,
            x = 0,
            y = 0;
        var random = new Random(1);
        int Step(int at, int side) =>
            (at + random.Next(-2, 3)) switch
            {
                < 0 and var to => -1 - to,
                var to when to >= side => 2 * side - 1 - to,
                var to => to,
            };
        var states = new int[frameCount];
        for (int t = 0; t < frameCount; t++)
            states[t] = (x = Step(x, width)) * height + (y = Step(y, height));
        return states;
    }

    /// <summary>Float64 GFLOP/s of one core, from twelve independent chains of 512-bit fused multiply-adds.</summary>
    public static double PeakGigaflops()
    {
        const int rounds = 200_000_000;
        var clock = Stopwatch.StartNew();
        return MultiplyAdd(Vector512.Create(0.5), rounds)[0] > 0
            ? 12 * 16.0 * rounds / clock.Elapsed.TotalSeconds / 1e9
            : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Vector512<double> MultiplyAdd(Vector512<double> f, int rounds)
    {
        Vector512<double> a = f,
            b = a + f,
            c = b + f,
            d = c + f,
            e = d + f,
            g = e + f,
            h = g + f,
            i = h + f,
            j = i + f,
            k = j + f,
            l = k + f,
            m = l + f;
        for (int round = 0; round < rounds; round++)
        {
            a = Vector512.FusedMultiplyAdd(f, f, a);
            b = Vector512.FusedMultiplyAdd(f, f, b);
            c = Vector512.FusedMultiplyAdd(f, f, c);
            d = Vector512.FusedMultiplyAdd(f, f, d);
            e = Vector512.FusedMultiplyAdd(f, f, e);
            g = Vector512.FusedMultiplyAdd(f, f, g);
            h = Vector512.FusedMultiplyAdd(f, f, h);
            i = Vector512.FusedMultiplyAdd(f, f, i);
            j = Vector512.FusedMultiplyAdd(f, f, j);
            k = Vector512.FusedMultiplyAdd(f, f, k);
            l = Vector512.FusedMultiplyAdd(f, f, l);
            m = Vector512.FusedMultiplyAdd(f, f, m);
        }

        return a + b + c + d + e + g + h + i + j + k + l + m;
    }

    /// <summary>GB/s that one core writes when it copies between arrays far larger than the cache.</summary>
    public static double CopyGigabytes()
    {
        byte[] from = new byte[1 << 28],
            to = new byte[1 << 28];
        Array.Fill(from, (byte)1);
        from.CopyTo(to, 0);
        var clock = Stopwatch.StartNew();
        for (int round = 0; round < 4; round++)
            from.CopyTo(to, 0);
        return 4.0 * from.Length / clock.Elapsed.TotalSeconds / 1e9;
    }
}
