using System.Numerics;

namespace EmmaPS;

/// <summary>
/// w Pᵏ for k up to billions: step by step where that is cheaper, and otherwise by repeated squaring.
/// </summary>
internal static class MatrixPowers
{
    /// <summary>About how many multiplications of a dense product take the time of one in a sparse product.</summary>
    private const double DenseSpeed = 10;

    private const int MostDenseStates = 5000;

    /// <param name="steps">Ascending, and not empty.</param>
    public static IEnumerable<double[]> Apply(MarkovChain chain, double[] weights, int[] steps, RunContext run)
    {
        int squarings = BitOperations.Log2((uint)steps[^1]);
        double stepwise = (double)steps[^1] * chain.Matrix.Values.Length;
        double squared = squarings * (chain.Size / DenseSpeed + steps.Length) * chain.Size * chain.Size;
        if (stepwise <= squared || chain.Size > MostDenseStates)
            return chain.Propagate(weights, steps, run);
        double[][] results = [.. steps.Select(_ => weights)];
        var power = chain.Matrix.ToDense();
        for (int bit = 0; bit <= squarings; bit++)
        {
            if (bit > 0)
                power = Square(power, run);
            foreach (var (i, step) in steps.Index())
            {
                run.ThrowIfCancelled();
                if ((step >> bit & 1) == 1)
                    results[i] = LeftMultiply(results[i], power);
            }
        }

        return results;
    }

    /// <summary>
    /// Rows are scaled back to a sum of 1, since their rounding error would double with each squaring.
    /// </summary>
    private static DenseMatrix Square(DenseMatrix power, RunContext run)
    {
        var square = power.Multiply(power, run);
        for (int row = 0; row < square.RowCount; row++)
            VectorMath.ToDistribution(square.Row(row).ToArray()).CopyTo(square.Row(row));
        return square;
    }

    private static double[] LeftMultiply(double[] weights, DenseMatrix matrix)
    {
        var product = new double[weights.Length];
        for (int row = 0; row < weights.Length; row++)
            VectorMath.AddScaled(product, weights[row], matrix.Row(row));
        return product;
    }
}
