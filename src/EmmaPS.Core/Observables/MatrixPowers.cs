using System.Numerics;

namespace EmmaPS;

/// <summary>
/// w Pᵏ a for k up to billions: step by step, by repeated squaring or by a series, whichever is cheapest.
/// </summary>
internal static class MatrixPowers
{
    /// <summary>About how many multiplications of a dense product take the time of one in a sparse product.</summary>
    private const double DenseSpeed = 10;

    private const int MostDenseStates = 5000;

    /// <summary>So few multiplications take a millisecond, which is not worth the rounding of a series.</summary>
    private const double LittleWork = 1e6;

    /// <param name="matrix">That of <paramref name="chain"/>, or the same with some states made absorbing.</param>
    /// <param name="steps">Ascending, and not empty.</param>
    public static double[] Signal(
        MarkovChain chain,
        SparseMatrix matrix,
        double[] weights,
        double[] readout,
        int[] steps,
        RunContext run
    )
    {
        double stepwise = (double)steps[^1] * matrix.Values.Length;
        double squared = SquaringWork(matrix.Size, steps);
        double series = (double)ChebyshevSeries.Degree(steps[^1]) * matrix.Values.Length;
        bool seriesPays = Math.Min(stepwise, squared) > Math.Max(series, LittleWork);
        if (seriesPays && chain.IsReversible && ChebyshevSeries.IsAccurate(weights, chain.Stationary))
            return ChebyshevSeries.Signal(matrix, weights, readout, steps, run);
        var later =
            stepwise <= squared ? StepByStep(matrix, weights, steps, run) : BySquaring(matrix, weights, steps, run);
        return [.. later.Select(distribution => VectorMath.Dot(distribution, readout))];
    }

    /// <summary>In multiplications of a sparse product.</summary>
    private static double SquaringWork(int size, int[] steps)
    {
        int squarings = BitOperations.Log2((uint)steps[^1]);
        return size > MostDenseStates
            ? double.PositiveInfinity
            : squarings * (size / DenseSpeed + steps.Length) * size * size;
    }

    private static IEnumerable<double[]> StepByStep(SparseMatrix matrix, double[] weights, int[] steps, RunContext run)
    {
        int taken = 0;
        foreach (int step in steps)
        {
            for (; taken < step; taken++)
            {
                run.ThrowIfCancelled();
                weights = matrix.LeftMultiply(weights);
            }

            yield return weights;
        }
    }

    private static double[][] BySquaring(SparseMatrix matrix, double[] weights, int[] steps, RunContext run)
    {
        int squarings = BitOperations.Log2((uint)steps[^1]);
        double[][] results = [.. steps.Select(_ => weights)];
        var power = matrix.ToDense();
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
