using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EmmaPS;

/// <summary>
/// The vector operations of inner loops. TensorPrimitives has them too, but runs unoptimized until the runtime
/// recompiles it, which takes longer than most of these computations.
/// </summary>
internal static class VectorMath
{
    /// <summary>What is left of a vector is rounding if it is at most this share of the vector's length.</summary>
    private const double DependentShare = 1e-13;

    /// <summary>Sums in eight lanes on every processor, so that all of them round alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var xs = MemoryMarshal.Cast<double, Vector256<double>>(x);
        var ys = MemoryMarshal.Cast<double, Vector256<double>>(y);
        Vector256<double> even = default;
        Vector256<double> odd = default;
        int block = 0;
        for (; block + 1 < xs.Length; block += 2)
        {
            even += xs[block] * ys[block];
            odd += xs[block + 1] * ys[block + 1];
        }

        double sum = Vector256.Sum(even + odd);
        for (int i = block * Vector256<double>.Count; i < x.Length; i++)
            sum += x[i] * y[i];
        return sum;
    }

    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    /// <summary>y += factor × x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        var ys = MemoryMarshal.Cast<double, Vector<double>>(y);
        for (int block = 0; block < xs.Length; block++)
            ys[block] += xs[block] * factor;
        for (int i = xs.Length * Vector<double>.Count; i < x.Length; i++)
            y[i] += x[i] * factor;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> x, double factor)
    {
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        foreach (ref var block in xs)
            block *= factor;
        foreach (ref double value in x[(xs.Length * Vector<double>.Count)..])
            value *= factor;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Divide(ReadOnlySpan<double> x, double divisor, Span<double> quotients)
    {
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        var blocks = MemoryMarshal.Cast<double, Vector<double>>(quotients);
        for (int block = 0; block < xs.Length; block++)
            blocks[block] = xs[block] / divisor;
        for (int i = xs.Length * Vector<double>.Count; i < x.Length; i++)
            quotients[i] = x[i] / divisor;
    }

    /// <summary>y = min(y, x).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Lower(Span<float> y, ReadOnlySpan<float> x)
    {
        var xs = MemoryMarshal.Cast<float, Vector<float>>(x);
        var ys = MemoryMarshal.Cast<float, Vector<float>>(y);
        for (int block = 0; block < xs.Length; block++)
            ys[block] = Vector.Min(ys[block], xs[block]);
        for (int i = xs.Length * Vector<float>.Count; i < x.Length; i++)
            y[i] = Math.Min(y[i], x[i]);
    }

    /// <summary>Σ weights[i] × vectors[i].</summary>
    public static double[] Combine(IReadOnlyList<double[]> vectors, ReadOnlySpan<double> weights)
    {
        var sum = new double[vectors[0].Length];
        for (int i = 0; i < weights.Length; i++)
            AddScaled(sum, weights[i], vectors[i]);
        return sum;
    }

    /// <summary>
    /// Overwrites the first vectors with one combination of all for each row of weights, in stretches that stay in the
    /// cache.
    /// </summary>
    public static void CombineInPlace(IReadOnlyList<double[]> vectors, IReadOnlyList<double[]> weights, RunContext run)
    {
        const int StretchLength = 1024;
        run.For(
            (vectors[0].Length + StretchLength - 1) / StretchLength,
            [MethodImpl(MethodImplOptions.AggressiveOptimization)]
            (stretch) =>
            {
                int first = stretch * StretchLength;
                int length = Math.Min(StretchLength, vectors[0].Length - first);
                double[] sums = ArrayPool<double>.Shared.Rent(weights.Count * length);
                Array.Clear(sums, 0, weights.Count * length);
                for (int row = 0; row < weights.Count; row++)
                {
                    for (int i = 0; i < weights[row].Length; i++)
                        AddScaled(sums.AsSpan(row * length, length), weights[row][i], vectors[i].AsSpan(first, length));
                }

                for (int row = 0; row < weights.Count; row++)
                    sums.AsSpan(row * length, length).CopyTo(vectors[row].AsSpan(first));
                ArrayPool<double>.Shared.Return(sums);
            }
        );
    }

    /// <summary>The values divided by their sum.</summary>
    public static double[] ToDistribution(IEnumerable<double> weights)
    {
        double[] shares = [.. weights];
        Scale(shares, 1 / shares.Sum());
        return shares;
    }

    /// <summary>Gram-Schmidt, twice over. A vector that depends on earlier ones is left out.</summary>
    public static List<double[]> Orthonormalize(IEnumerable<double[]> vectors)
    {
        List<double[]> basis = [];
        foreach (double[] original in vectors)
        {
            double[] vector = [.. original];
            for (int pass = 0; pass < 2; pass++)
            {
                foreach (double[] earlier in basis)
                    AddScaled(vector, -Dot(earlier, vector), earlier);
            }

            double norm = Norm(vector);
            if (norm <= DependentShare * Norm(original))
                continue;
            Scale(vector, 1 / norm);
            basis.Add(vector);
        }

        return basis;
    }
}
