using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// The likelihood of a reversible chain in one variable per state, uᵢ = ln(cᵢ / πᵢ) (Trendelkamp-Schroer et al. 2015).
/// With sᵢⱼ = cᵢⱼ + cⱼᵢ, the best flows for given u are xᵢⱼ = sᵢⱼ / (e^uᵢ + e^uⱼ), and the estimate minimizes the
/// convex F(u) = Σᵢ≠ⱼ cᵢⱼ ln(1 + e^(uⱼ − uᵢ)), whose Hessian is a graph Laplacian.
/// </summary>
internal sealed class ReversibleLikelihood
{
    /// <summary>cᵢⱼ and cⱼᵢ, on the pattern of <see cref="Pairs"/>.</summary>
    private readonly double[] forward,
        backward;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReversibleLikelihood(SparseMatrix counts)
    {
        Pairs = counts.Add(counts.Transpose());
        (forward, backward) = (new double[Pairs.Values.Length], new double[Pairs.Values.Length]);
        int[] mirror = [.. Pairs.RowStarts];
        for (int i = 0; i < Size; i++)
        {
            for (int k = Pairs.RowStarts[i], own = counts.RowStarts[i]; k < Pairs.RowStarts[i + 1]; k++)
            {
                int j = Pairs.Columns[k];
                backward[mirror[j]++] = forward[k] =
                    own < counts.RowStarts[i + 1] && counts.Columns[own] == j ? counts.Values[own++] : 0;
            }
        }
    }

    /// <summary>sᵢⱼ.</summary>
    public SparseMatrix Pairs { get; }

    public int Size => Pairs.Size;

    /// <summary>e^u, up to a common factor that keeps it within range.</summary>
    public static double[] Multipliers(double[] u)
    {
        double middle = (u.Max() + u.Min()) / 2;
        return Array.ConvertAll(u, value => Math.Exp(value - middle));
    }

    /// <summary>
    /// Along a step that moves the exponents of no log-sum-exp term apart by more than Δ, curvature grows by at most
    /// e^Δ. The length ln(1 + Δ) / Δ therefore always descends (Bach 2010), and tends to Newton's full step.
    /// </summary>
    public static double DescendingLength(double spread) => spread < 1e-8 ? 1 : Math.Log(1 + spread) / spread;

    /// <summary>
    /// Newton's method. Stops when no stationary probability changes by more than the relative tolerance.
    /// </summary>
    public (double[] U, int Iterations, bool Converged) Minimize(int maximumIteration, double tolerance, RunContext run)
    {
        var u = new double[Size];
        if (Size == 1)
            return (u, 0, true);
        double change = 1;
        for (int iteration = 1; iteration <= maximumIteration; iteration++)
        {
            double[] step = ChainSolver
                .Laplacian(Curvatures(u), run)
                .SolveByIteration(Gradient(u), Math.Clamp(change, 1e-4, 1e-2), 3000);
            change = step.Max() - step.Min();
            VectorMath.AddScaled(u, -DescendingLength(LargestDifference(step)), step);
            if (change <= tolerance)
                return (u, iteration, true);
        }

        return (u, maximumIteration, false);
    }

    public SparseMatrix Flows(double[] u)
    {
        double[] multipliers = Multipliers(u);
        return Pairs.Map(
            [MethodImpl(MethodImplOptions.AggressiveOptimization)]
            (i, j, pair) => pair / (multipliers[i] + multipliers[j])
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Value(double[] u)
    {
        double[] multipliers = Multipliers(u);
        double sum = 0;
        for (int i = 0; i < Size; i++)
        {
            for (int k = Pairs.RowStarts[i]; k < Pairs.RowStarts[i + 1] && Pairs.Columns[k] < i; k++)
            {
                int j = Pairs.Columns[k];
                sum += Pairs.Values[k] * Math.Log(1 + multipliers[j] / multipliers[i]) + backward[k] * (u[i] - u[j]);
            }
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Gradient(double[] u)
    {
        double[] multipliers = Multipliers(u),
            gradient = new double[Size];
        int[] starts = Pairs.RowStarts,
            columns = Pairs.Columns;
        for (int i = 0; i < gradient.Length; i++)
        {
            double own = multipliers[i],
                sum = 0;
            for (int k = starts[i]; k < starts[i + 1] && columns[k] < i; k++)
            {
                double other = multipliers[columns[k]],
                    imbalance = (backward[k] * own - forward[k] * other) / (own + other);
                sum += imbalance;
                gradient[columns[k]] -= imbalance;
            }

            gradient[i] += sum;
        }

        return gradient;
    }

    /// <summary>The edge weights of the Hessian.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseMatrix Curvatures(double[] u)
    {
        double[] multipliers = Multipliers(u),
            weights = HugePages.Allocate<double>(forward.Length),
            pairs = Pairs.Values;
        int[] starts = Pairs.RowStarts,
            columns = Pairs.Columns;
        for (int i = 0; i < multipliers.Length; i++)
        {
            double own = multipliers[i];
            for (int k = starts[i], end = starts[i + 1]; k < end; k++)
            {
                double other = multipliers[columns[k]],
                    share = 1 / (own + other);
                weights[k] = i == columns[k] ? 0 : pairs[k] * (own * share * (other * share));
            }
        }

        return Pairs.WithValues(weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LargestDifference(double[] step)
    {
        double largest = 0;
        for (int i = 0; i < Size; i++)
        {
            double lowest = step[i];
            foreach (int j in Pairs.ColumnsOf(i))
                lowest = double.MinNative(lowest, step[j]);
            largest = double.MaxNative(largest, step[i] - lowest);
        }

        return largest;
    }
}
