using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EmmaPS;

/// <summary>
/// A real eigenvalue with its vector, or a complex conjugate pair. A pair is given by its member with a positive
/// imaginary part, and has two <paramref name="Parts"/>: the real and the imaginary part of that member's vector.
/// </summary>
internal sealed record EigenMode(Complex Value, double[][] Parts)
{
    /// <summary>An imaginary part up to this size is rounding.</summary>
    private const double NegligibleImaginary = 1e-13;

    /// <summary>Merits that agree to this many decimals are tied, so that rounding does not order them.</summary>
    private const int MeritDecimals = 14;

    /// <summary>1 − λ, which may be known to more digits than a λ near 1 can hold.</summary>
    public Complex Gap { get; init; } = 1 - Value;

    /// <summary>All modes of a dense matrix, in no particular order.</summary>
    public static List<EigenMode> Of(DenseMatrix matrix, bool symmetric, RunContext? run = null)
    {
        int size = matrix.RowCount;
        if (!matrix.Values.All(double.IsFinite))
        {
            throw EmmaException.Limit(
                "NotConverged",
                "The eigenvalues cannot be found, since the numbers have left the range of a double. "
                    + "Leave out the rarest states, or use a longer lag."
            );
        }

        if (symmetric)
        {
            var symmetrized = DenseMatrix.Create(size, size, (i, j) => (matrix[i, j] + matrix[j, i]) / 2);
            var eigen = SymmetricEigen.Of(symmetrized, run);
            return [.. eigen.Values.Select((value, i) => new EigenMode(value, [eigen.Vectors.Row(i).ToArray()]))];
        }

        var evd = Matrix<double>.Build.DenseOfRowMajor(size, size, matrix.Values).Evd(Symmetricity.Asymmetric);
        List<EigenMode> modes = [];
        for (int i = 0; i < size; )
        {
            var value = evd.EigenValues[i];
            var columns = Enumerable.Range(i, value.Imaginary == 0 ? 1 : 2);
            double[][] parts = [.. columns.Select(column => evd.EigenVectors.Column(column).ToArray())];

            // Rounding can turn a double real eigenvalue into a pair; both parts are then eigenvectors.
            if (Math.Abs(value.Imaginary) > NegligibleImaginary)
                modes.Add(new EigenMode(value, parts));
            else
                modes.AddRange(parts.Select(part => new EigenMode(value.Real, [part])));
            i += parts.Length;
        }

        return modes;
    }

    /// <summary>
    /// The modes of highest merit, until they span <paramref name="dimension"/> dimensions, or one more to keep a pair
    /// whole.
    /// </summary>
    public static List<EigenMode> Best(IEnumerable<EigenMode> modes, Func<Complex, double> merit, int dimension)
    {
        List<EigenMode> best = [];
        var ranked = modes
            .OrderByDescending(mode => Math.Round(merit(mode.Value), MeritDecimals))
            .ThenByDescending(mode => mode.Value.Real)
            .ThenBy(mode => mode.Gap.Real);
        foreach (var mode in ranked)
        {
            if (dimension <= 0)
                break;
            best.Add(mode);
            dimension -= mode.Parts.Length;
        }

        return best;
    }

    /// <summary>
    /// The best modes of a matrix within an invariant subspace, given by an orthonormal basis (Rayleigh-Ritz).
    /// </summary>
    public static List<EigenMode> Within(
        IReadOnlyList<double[]> basis,
        MatrixAction matrix,
        bool symmetric,
        Func<Complex, double> merit,
        int dimension
    )
    {
        double[][] images = [.. basis.Select(vector => new double[vector.Length])];
        foreach (var (vector, image) in basis.Zip(images))
            matrix(vector, image);
        var projected = DenseMatrix.Create(basis.Count, basis.Count, (i, j) => VectorMath.Dot(basis[i], images[j]));
        var best = Best(Of(projected, symmetric), merit, dimension);
        return [.. best.Select(mode => mode.Lift(basis))];
    }

    /// <summary>The mode whose vector is this one's combination of <paramref name="basis"/>.</summary>
    public EigenMode Lift(IReadOnlyList<double[]> basis) =>
        this with
        {
            Parts = [.. Parts.Select(part => VectorMath.Combine(basis, part))],
        };

    /// <summary>The eigenvalue and vector, and for a pair their conjugates as well.</summary>
    public IEnumerable<(Complex Value, Complex[] Vector)> Members()
    {
        var vector = new Complex[Parts[0].Length];
        for (int i = 0; i < vector.Length; i++)
            vector[i] = new Complex(Parts[0][i], Parts.Length == 2 ? Parts[1][i] : 0);
        yield return (Value, vector);
        if (Parts.Length == 2)
            yield return (Complex.Conjugate(Value), [.. vector.Select(Complex.Conjugate)]);
    }
}
