using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// All eigenvalues of a dense symmetric matrix, largest first. Row i of Vectors is the unit eigenvector of Values[i].
/// </summary>
internal sealed record SymmetricEigen(double[] Values, DenseMatrix Vectors)
{
    /// <summary>
    /// Reads the lower triangle only. Works on the threads of <paramref name="run"/> if one is given.
    /// </summary>
    public static SymmetricEigen Of(DenseMatrix matrix, RunContext? run = null)
    {
        run ??= new RunContext(1);
        return Consuming(matrix.Copy(), new SpareMatrices(run), run);
    }

    /// <summary>The same, but the matrix is overwritten, and becomes one of the spares.</summary>
    public static SymmetricEigen Consuming(DenseMatrix matrix, SpareMatrices spares, RunContext run)
    {
        int size = matrix.RowCount;
        double largest = 0;
        for (int row = 0; row < size; row++)
            largest = Math.Max(largest, LargestMagnitude(matrix.Row(row)[..(row + 1)]));

        if (!double.IsFinite(largest))
            throw new ArgumentException("The matrix has an entry that is not finite.", nameof(matrix));

        // Scaling by a power of two is exact, and keeps squares within range.
        double scale = double.IsNormal(largest) ? Math.ScaleB(1, -Math.ILogB(largest)) : 1;
        var reduced = new HouseholderReduction(matrix, scale, run);
        var (values, vectors) = DivideAndConquer.Diagonalize(reduced.Diagonal, reduced.OffDiagonal, spares, run);
        reduced.TransformRows(vectors, run);
        spares.Give(matrix);
        return new SymmetricEigen(Array.ConvertAll(values, value => value / scale), vectors);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double LargestMagnitude(ReadOnlySpan<double> values)
    {
        // The bits of magnitudes have their order, with NaN above all, and integers compare faster.
        long largest = 0;
        foreach (double value in values)
            largest = Math.Max(largest, BitConverter.DoubleToInt64Bits(value) & long.MaxValue);
        return BitConverter.Int64BitsToDouble(largest);
    }
}
