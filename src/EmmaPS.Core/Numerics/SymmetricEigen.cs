using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS;

/// <summary>All eigenvalues of a dense symmetric matrix, largest first. Row i of Vectors is the unit eigenvector of Values[i].</summary>
internal sealed record SymmetricEigen(double[] Values, DenseMatrix Vectors)
{
    public static SymmetricEigen Of(DenseMatrix matrix)
    {
        int last = matrix.RowCount - 1;
        var evd = Matrix<double>.Build.Dense(last + 1, last + 1, matrix.Values).Evd(Symmetricity.Symmetric);
        return new SymmetricEigen(
            [.. evd.EigenValues.Select(value => value.Real).Reverse()],
            DenseMatrix.Create(last + 1, last + 1, (i, component) => evd.EigenVectors.At(component, last - i)));
    }
}
