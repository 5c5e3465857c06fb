using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EmmaPS;

/// <summary>
/// The eigenproblem of diag(d) + ρ z zᵀ, for rising d, ρ &gt; 0 and z without zeros. Its eigenvalues are the roots of
/// f(λ) = 1/ρ + Σ zⱼ² / (dⱼ − λ), one above each pole dⱼ. A root is kept as its offset from the nearer pole, so that
/// every dⱼ − λ has all its digits.
/// </summary>
internal sealed class SecularEquation
{
    /// <summary>The spacing of doubles at 1.</summary>
    private const double Epsilon = 1.0 / (1L << 52);

    /// <summary>
    /// A root takes about four. After these, every other step halves the bracket, so the search ends.
    /// </summary>
    private const int MostFreeSteps = 20;

    /// <summary>With fewer poles, the work takes less time than waking another thread.</summary>
    private const int LeastSharedSize = 128;

    private readonly double[] poles;
    private readonly double[] squares;
    private readonly double strength;
    private readonly double[] origins;
    private readonly double[] offsets;

    /// <summary>
    /// The z for which the computed roots are exact. Its eigenvectors are orthogonal however close the roots lie
    /// (Gu and Eisenstat 1995).
    /// </summary>
    private readonly double[] fitted;

    public SecularEquation(double[] poles, double[] z, double strength, RunContext run)
    {
        this.poles = poles;
        this.strength = strength;
        squares = Array.ConvertAll(z, entry => entry * entry);
        origins = new double[poles.Length];
        offsets = new double[poles.Length];
        fitted = new double[poles.Length];
        run.For(poles.Length, IsLarge, FindRoot);
        run.For(poles.Length, IsLarge, pole => fitted[pole] = Math.CopySign(FittedMagnitude(pole), z[pole]));
    }

    public bool IsLarge => poles.Length >= LeastSharedSize;

    public double Eigenvalue(int root) => origins[root] + offsets[root];

    /// <summary>Writes a unit eigenvector, with its entries in the given order of the poles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteEigenvector(int root, int[] order, Span<double> vector)
    {
        for (int i = 0; i < order.Length; i++)
            vector[i] = fitted[order[i]] / Gap(order[i], root);
        VectorMath.Scale(vector, 1 / VectorMath.Norm(vector));
    }

    /// <summary>dⱼ − λᵢ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Gap(int pole, int root) => poles[pole] - origins[root] - offsets[root];

    /// <summary>ρ zⱼ² = Π (λᵢ − dⱼ) / Π (dᵢ − dⱼ), the second over i ≠ j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double FittedMagnitude(int pole)
    {
        double product = Gap(pole, pole);
        for (int root = 0; root < poles.Length; root++)
        {
            if (root != pole)
                product *= Gap(pole, root) / (poles[pole] - poles[root]);
        }

        return Math.Sqrt(Math.Abs(product));
    }

    /// <summary>
    /// Each step replaces the terms on either side of the root by one at the nearest pole and a constant, with the same
    /// value and slope (Bunch, Nielsen and Sorensen 1978). A step that leaves the bracket halves it instead.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindRoot(int root)
    {
        bool isLast = root == poles.Length - 1;
        double width = isLast ? 2 * strength * squares.Sum() : poles[root + 1] - poles[root];
        double origin = poles[root];
        double lowerPole = 0;
        double offset = width / 2;
        double low = 0;
        double high = width;
        for (int step = 0; ; step++)
        {
            var (below, slopeBelow) = Terms(0, root + 1, origin, offset);
            var (above, slopeAbove) = Terms(root + 1, poles.Length, origin, offset);
            double value = 1 / strength + below + above;
            if (Math.Abs(value) <= 2 * Epsilon * (1 / strength - below + above))
                break;
            if (step == 0 && value < 0 && !isLast)
            {
                origin = poles[root + 1];
                lowerPole = -width;
                offset = -offset;
                high = 0;
            }

            if (value < 0)
                low = offset;
            else
                high = offset;
            double next = ModelRoot(value, offset, lowerPole, slopeBelow, lowerPole + width, slopeAbove);
            if (Math.Abs(next - offset) <= 2 * Epsilon * Math.Abs(offset))
                break;
            bool isInside = next > low && next < high;
            if (!isInside || (step > MostFreeSteps && step % 2 == 0))
                next = (low + high) / 2;
            if (next <= low || next >= high)
                break;
            offset = next;
        }

        origins[root] = origin;
        offsets[root] = offset;
    }

    /// <summary>
    /// The root between the poles of c + q₁ / (p₁ − x) + q₂ / (p₂ − x). One pole is at 0, which makes it a root of
    /// c x² − a x + b; the form without cancellation is taken.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ModelRoot(
        double value,
        double offset,
        double lowerPole,
        double slopeBelow,
        double upperPole,
        double slopeAbove
    )
    {
        double toLower = lowerPole - offset;
        double toUpper = upperPole - offset;
        double lowerWeight = toLower * toLower * slopeBelow;
        double upperWeight = toUpper * toUpper * slopeAbove;
        double c = value - toLower * slopeBelow - toUpper * slopeAbove;
        double a = c * (lowerPole + upperPole) + lowerWeight + upperWeight;
        double b = lowerWeight * upperPole + upperWeight * lowerPole;
        double radical = Math.Sqrt(Math.Abs(a * a - 4 * b * c));
        return a > 0 ? 2 * b / (a + radical) : (a - radical) / (2 * c);
    }

    /// <summary>The sum of some terms of f, and its slope.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Sum, double Slope) Terms(int first, int end, double origin, double offset)
    {
        var positions = poles.AsSpan(first..end);
        var weights = squares.AsSpan(first..end);
        int lanes = Vector256<double>.Count;
        Vector256<double> sums = default;
        Vector256<double> slopes = default;
        int i = 0;
        for (; i + lanes <= positions.Length; i += lanes)
        {
            var gaps = Vector256.Create(positions[i..]) - Vector256.Create(origin) - Vector256.Create(offset);
            var inverses = Vector256<double>.One / gaps;
            var terms = Vector256.Create(weights[i..]) * inverses;
            sums += terms;
            slopes += terms * inverses;
        }

        double sum = sums[0] + sums[1] + (sums[2] + sums[3]);
        double slope = slopes[0] + slopes[1] + (slopes[2] + slopes[3]);
        for (; i < positions.Length; i++)
        {
            double inverse = 1 / (positions[i] - origin - offset);
            double term = weights[i] * inverse;
            sum += term;
            slope += term * inverse;
        }

        return (sum, slope);
    }
}
