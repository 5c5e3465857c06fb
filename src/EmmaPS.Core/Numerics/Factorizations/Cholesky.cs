using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// A = L Lᵀ for a symmetric positive definite matrix. It halves the matrix again and again, so that nearly all the
/// work is in <see cref="BlockProduct"/>.
/// </summary>
internal static class Cholesky
{
    /// <summary>A block of up to one strip is not halved.</summary>
    private const int SmallestBlock = StripMatrix.StripWidth;

    /// <summary>These columns of the smallest block stay in the first-level cache.</summary>
    private const int ColumnsPerTask = 192;

    /// <summary>
    /// Overwrites the lower triangle with L, and uses the upper as working space. False if the matrix is not positive
    /// definite.
    /// </summary>
    public static bool TryFactor(MatrixBlock matrix, RunContext run)
    {
        int size = matrix.RowCount;
        if (size <= SmallestBlock)
            return TryFactorSmall(matrix);
        int half = Half(size);
        var leading = matrix.Square(0, half);
        if (!TryFactor(leading, run))
            return false;

        // L₂₁ᵀ = L₁₁⁻¹ A₂₁ᵀ is solved for above the diagonal, where it runs along the rows.
        var below = matrix.Rows(half, size - half).Columns(0, half);
        var above = matrix.Rows(0, half).Columns(half, size - half);
        below.Transposed.CopyTo(above);
        Solve(leading, above, run);
        above.Transposed.CopyTo(below);
        var trailing = matrix.Square(half, size - half);
        BlockProduct.Add(trailing, -1, below, above, run, lowerOnly: true);
        return TryFactor(trailing, run);
    }

    /// <summary>L⁻¹, or null if the matrix is not positive definite. The matrix is overwritten.</summary>
    public static DenseMatrix? InverseFactor(DenseMatrix matrix, SpareMatrices spares, RunContext run)
    {
        if (!TryFactor(matrix, run))
            return null;
        var inverse = spares.Take(matrix.RowCount, matrix.RowCount);
        Invert(matrix, inverse, run);
        return inverse;
    }

    /// <summary>Writes L⁻¹ into zeros. Below its two triangles lies −L₂₂⁻¹ L₂₁ L₁₁⁻¹.</summary>
    private static void Invert(MatrixBlock lower, MatrixBlock inverse, RunContext run)
    {
        int size = lower.RowCount;
        if (size <= SmallestBlock)
        {
            for (int i = 0; i < size; i++)
                inverse[i, i] = 1;
            Substitute(lower, inverse);
            return;
        }

        int half = Half(size);
        int rest = size - half;
        var below = inverse.Rows(half, rest).Columns(0, half);
        Invert(lower.Square(0, half), inverse.Square(0, half), run);
        BlockProduct.Add(below, -1, lower.Rows(half, rest).Columns(0, half), inverse.Square(0, half), run);
        Solve(lower.Square(half, rest), below, run);
        Invert(lower.Square(half, rest), inverse.Square(half, rest), run);
    }

    /// <summary>The first part is whole strips.</summary>
    private static int Half(int size) => (size / 2 + SmallestBlock - 1) / SmallestBlock * SmallestBlock;

    /// <summary>Replaces B by the X of L X = B.</summary>
    private static void Solve(MatrixBlock lower, MatrixBlock sides, RunContext run)
    {
        int size = lower.RowCount;
        if (size <= SmallestBlock)
        {
            run.For((sides.ColumnCount + ColumnsPerTask - 1) / ColumnsPerTask, task =>
            {
                int first = task * ColumnsPerTask;
                Substitute(lower, sides.Columns(first, Math.Min(ColumnsPerTask, sides.ColumnCount - first)));
            });
            return;
        }

        int half = Half(size);
        var solved = sides.Rows(0, half);
        var rest = sides.Rows(half, size - half);
        Solve(lower.Square(0, half), solved, run);
        BlockProduct.Add(rest, -1, lower.Rows(half, size - half).Columns(0, half), solved, run);
        Solve(lower.Square(half, size - half), rest, run);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Substitute(MatrixBlock lower, MatrixBlock sides)
    {
        for (int row = 0; row < lower.RowCount; row++)
        {
            for (int earlier = 0; earlier < row; earlier++)
                VectorMath.AddScaled(sides.Row(row), -lower[row, earlier], sides.Row(earlier));
            VectorMath.Scale(sides.Row(row), 1 / lower[row, row]);
        }
    }

    private static bool TryFactorSmall(MatrixBlock matrix)
    {
        for (int row = 0; row < matrix.RowCount; row++)
        {
            var own = matrix.Row(row);
            for (int column = 0; column < row; column++)
            {
                var other = matrix.Row(column);
                own[column] = (own[column] - VectorMath.Dot(own[..column], other[..column])) / other[column];
            }

            double pivot = own[row] - VectorMath.Dot(own[..row], own[..row]);
            if (!double.IsFinite(pivot) || pivot <= 0)
                return false;
            own[row] = Math.Sqrt(pivot);
        }

        return true;
    }
}
