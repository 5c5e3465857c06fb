namespace EmmaPS;

/// <summary>
/// Replaces each value of a surface by that of the least-squares polynomial over a square window (Savitzky and Golay
/// 1964). At an edge that does not wrap, the window moves inward, so polynomials up to the order pass unchanged
/// everywhere.
/// </summary>
internal static class SavitzkyGolay
{
    /// <param name="window">Odd, above the order and within the lattice.</param>
    /// <param name="order">The total degree.</param>
    public static double[] Smooth(CellGrid grid, double[] surface, int window, int order, RunContext run)
    {
        // Products qᵢ(x) qⱼ(y) of orthonormal polynomials are orthonormal on the square, so the fit is a sum of
        // separable filters.
        double[] Monomial(int degree) =>
            [.. Enumerable.Range(0, window).Select(k => Math.Pow(2.0 * k / window - 1, degree))];
        var basis = VectorMath.Orthonormalize(Enumerable.Range(0, order + 1).Select(Monomial));
        var smooth = new double[surface.Length];
        for (int i = 0; i <= order; i++)
        {
            double[] alongX = Project(surface, basis[i], grid.Width, stride: grid.Height, grid.WrapsX, run);
            for (int j = 0; i + j <= order; j++)
                VectorMath.AddScaled(smooth, 1, Project(alongX, basis[j], grid.Height, stride: 1, grid.WrapsY, run));
        }

        return smooth;
    }

    /// <summary>The part of the values around each cell that one polynomial explains, along one axis.</summary>
    private static double[] Project(
        double[] values,
        double[] polynomial,
        int length,
        int stride,
        bool wraps,
        RunContext run
    )
    {
        var projected = new double[values.Length];
        for (int cell = 0; cell < values.Length; cell++)
        {
            run.ThrowIfCancelled();
            int position = cell / stride % length;
            int first = position - polynomial.Length / 2;
            if (!wraps)
                first = Math.Clamp(first, 0, length - polynomial.Length);
            double coefficient = 0;
            for (int k = 0; k < polynomial.Length; k++)
            {
                int wrapped = (first + k + length) % length;
                coefficient += polynomial[k] * values[cell + (wrapped - position) * stride];
            }

            projected[cell] = coefficient * polynomial[position - first];
        }

        return projected;
    }
}
