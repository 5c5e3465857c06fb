using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS;

/// <summary>Functions of small square matrices that need not be symmetric.</summary>
internal static class MatrixFunctions
{
    /// <summary>At a norm of 1/2, the first term that is left out is below 1e-18.</summary>
    private const int SeriesTerms = 15;

    public static Matrix<double> ToMathNet(DenseMatrix matrix) =>
        Matrix<double>.Build.DenseOfRowMajor(matrix.RowCount, matrix.ColumnCount, matrix.Values);

    public static DenseMatrix ToDense(Matrix<double> matrix) =>
        new(matrix.RowCount, matrix.ColumnCount, matrix.ToRowMajorArray());

    /// <summary>By falling real part.</summary>
    public static Complex[] Eigenvalues(Matrix<double> matrix) =>
        [.. matrix.Evd(Symmetricity.Asymmetric).EigenValues.OrderByDescending(value => value.Real)];

    /// <summary>By the series of a matrix that is halved until it is small, and squaring as often.</summary>
    public static Matrix<double> Exp(Matrix<double> matrix)
    {
        int halvings = (int)Math.Clamp(Math.Ceiling(Math.Log2(matrix.InfinityNorm())) + 1, 0, 1024);
        var small = matrix * Math.ScaleB(1, -halvings);
        var identity = Matrix<double>.Build.DenseIdentity(matrix.RowCount);
        var sum = identity;
        for (int term = SeriesTerms; term > 0; term--)
            sum = identity + small * sum / term;
        for (int squaring = 0; squaring < halvings; squaring++)
            sum *= sum;
        return sum;
    }

    /// <summary>
    /// The principal logarithm, from the eigenvectors. A real eigenvalue counts by its magnitude, so that noise in a
    /// process that has decayed leaves the other processes as they are.
    /// </summary>
    public static Matrix<double> Log(Matrix<double> matrix)
    {
        const double SmallestMagnitude = 1e-15;
        var decomposition = matrix.Evd(Symmetricity.Asymmetric);

        // In the real form of the decomposition, a pair a ± ib is the block [[a, b], [−b, a]].
        var logarithms = Matrix<double>.Build.Dense(matrix.RowCount, matrix.RowCount);
        foreach (var (k, value) in decomposition.EigenValues.Index())
        {
            logarithms[k, k] = Math.Log(Math.Max(SmallestMagnitude, value.Magnitude));
            if (value.Imaginary != 0)
                logarithms[k, k + Math.Sign(value.Imaginary)] = value.Phase;
        }

        return decomposition.EigenVectors * logarithms * decomposition.EigenVectors.Inverse();
    }
}
