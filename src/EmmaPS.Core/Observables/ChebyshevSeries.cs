namespace EmmaPS;

/// <summary>
/// w Pᵏ a of a reversible chain from about 10 √k products with P. The eigenvalues lie between −1 and 1, where
/// xᵏ = Σⱼ cⱼ Tⱼ(x), with the Chebyshev polynomials Tⱼ and the probability cⱼ that k random steps of ±1 end at ±j.
/// </summary>
internal static class ChebyshevSeries
{
    /// <summary>A walk of k steps ends beyond this many √k with a probability below 4e-22.</summary>
    private const double Reach = 10;

    /// <summary>The terms may exceed the signal by this factor at most, since their rounding does so too.</summary>
    private const double LargestGrowth = 1e4;

    /// <summary>The number of products for a signal up to this step.</summary>
    public static int Degree(int step) => Math.Min(step, (int)Math.Ceiling(Reach * Math.Sqrt(step)));

    /// <summary>
    /// No term exceeds √(Σ w²/π) times the largest |a|. That is far more than Σ |w| only for a start in very rare
    /// states.
    /// </summary>
    public static bool IsAccurate(double[] weights, double[] stationary)
    {
        double square = weights.Zip(stationary, (weight, probability) => weight * weight / probability).Sum();
        return Math.Sqrt(square) <= LargestGrowth * weights.Sum(Math.Abs);
    }

    /// <param name="steps">Ascending, and not empty.</param>
    public static double[] Signal(SparseMatrix matrix, double[] weights, double[] readout, int[] steps, RunContext run)
    {
        double[] terms = Terms(matrix, weights, readout, Degree(steps[^1]), run);
        return Array.ConvertAll(steps, step => Sum(terms, step));
    }

    /// <summary>w Tⱼ(P) a, by T₁ = P T₀ and Tⱼ₊₁ = 2 P Tⱼ − Tⱼ₋₁.</summary>
    private static double[] Terms(SparseMatrix matrix, double[] weights, double[] readout, int degree, RunContext run)
    {
        var terms = new double[degree + 1];
        var previous = new double[matrix.Size];
        double[] current = [.. readout];
        var next = new double[matrix.Size];
        terms[0] = VectorMath.Dot(weights, current);
        for (int j = 1; j <= degree; j++)
        {
            matrix.Multiply(current, next, run);
            if (j > 1)
            {
                VectorMath.Scale(next, 2);
                VectorMath.AddScaled(next, -1, previous);
            }

            terms[j] = VectorMath.Dot(weights, next);
            (previous, current, next) = (current, next, previous);
        }

        return terms;
    }

    /// <summary>Each binomial coefficient follows from the one before, and their total scales them.</summary>
    private static double Sum(double[] terms, int step)
    {
        double sum = 0;
        double total = 0;
        double binomial = 1;
        int degree = Degree(step);
        for (int j = step % 2; j <= degree; j += 2)
        {
            // Every distance but 0 is reached on both sides.
            double coefficient = j == 0 ? binomial : 2 * binomial;
            sum += coefficient * terms[j];
            total += coefficient;
            binomial *= (step - j) / (step + 2.0 + j);
        }

        return sum / total;
    }
}
