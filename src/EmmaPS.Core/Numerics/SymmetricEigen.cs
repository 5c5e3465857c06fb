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
        int size = matrix.RowCount;
        double largest = 0;
        for (int row = 0; row < size; row++)
        {
            foreach (double value in matrix.Row(row)[..(row + 1)])
                largest = Math.Max(largest, Math.Abs(value));
        }

        if (!double.IsFinite(largest))
            throw new ArgumentException("The matrix has an entry that is not finite.", nameof(matrix));

        // Scaling by a power of two is exact, and keeps squares within range.
        double scale = double.IsNormal(largest) ? Math.ScaleB(1, -Math.ILogB(largest)) : 1;
        var reduced = new HouseholderReduction(matrix, scale, run);
        var vectors = reduced.Basis(run);
        double[] values = ImplicitQl.Diagonalize(reduced.Diagonal, reduced.OffDiagonal, vectors, run);
        int[] order = [.. Enumerable.Range(0, size).OrderByDescending(i => values[i])];
        var sorted = new DenseMatrix(size, size);
        for (int i = 0; i < size; i++)
            vectors.Row(order[i]).CopyTo(sorted.Row(i));
        return new SymmetricEigen([.. order.Select(i => values[i] / scale)], sorted);
    }
}
