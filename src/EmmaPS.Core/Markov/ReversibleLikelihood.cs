using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// The likelihood of a reversible chain in one variable per state, uᵢ = ln(cᵢ / πᵢ) (Trendelkamp-Schroer et al. 2015).
/// With sᵢⱼ = cᵢⱼ + cⱼᵢ, the best flows for given u are xᵢⱼ = sᵢⱼ / (e^uᵢ + e^uⱼ), and the estimate minimizes the
/// convex F(u) = Σᵢ≠ⱼ cᵢⱼ ln(1 + e^(uⱼ − uᵢ)), whose Hessian is a graph Laplacian.
/// </summary>
internal sealed class ReversibleLikelihood
{
    /// <summary>Below this Δ, ln(1 + Δ) / Δ is 1 to within the rounding of 1 + Δ.</summary>
    private const double NegligibleSpread = 1e-8;

    /// <summary>Far from the minimum a rough Newton step serves, so it is solved only to this tolerance.</summary>
    private const double LoosestStepTolerance = 1e-2;

    /// <summary>The tolerance of a step falls with the size of the step before it, down to this.</summary>
    private const double TightestStepTolerance = 1e-4;

    /// <summary>Limits the iterative solution of one Newton step.</summary>
    private const int StepIterations = 3000;

    /// <summary>
    /// Beyond this ratio of counts within and between basins, a rough step would not see the barrier.
    /// </summary>
    private const double HighBarrier = 1e6;

    /// <summary>cᵢⱼ, on the pattern of <see cref="Pairs"/>.</summary>
    private readonly double[] forward;

    /// <summary>cⱼᵢ, on the same pattern.</summary>
    private readonly double[] backward;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReversibleLikelihood(SparseMatrix counts)
    {
        Pairs = counts.Add(counts.Transpose());
        forward = new double[Pairs.Values.Length];
        backward = new double[Pairs.Values.Length];

        // The pattern is symmetric and its rows are sorted, so entry (j, i) is always the next unfilled one of row j.
        int[] nextInRow = [.. Pairs.RowStarts];
        for (int i = 0; i < Size; i++)
        {
            int nextCount = counts.RowStarts[i];
            for (int k = Pairs.RowStarts[i]; k < Pairs.RowStarts[i + 1]; k++)
            {
                int j = Pairs.Columns[k];
                bool wasCounted = nextCount < counts.RowStarts[i + 1] && counts.Columns[nextCount] == j;
                if (wasCounted)
                {
                    forward[k] = counts.Values[nextCount];
                    nextCount++;
                }

                backward[nextInRow[j]] = forward[k];
                nextInRow[j]++;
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
    public static double DescendingLength(double spread) =>
        spread < NegligibleSpread ? 1 : Math.Log(1 + spread) / spread;

    /// <summary>
    /// Newton's method. Stops when no stationary probability changes by more than the relative tolerance.
    /// </summary>
    /// <param name="start">A u near the minimum; by default 0, which stands for data in equilibrium.</param>
    public (double[] U, int Iterations, bool Converged) Minimize(
        int maximumIteration,
        double tolerance,
        RunContext run,
        double[]? start = null
    )
    {
        double[] u = start is null ? new double[Size] : [.. start];
        if (Size == 1)
            return (u, 0, true);
        bool hasHighBarrier = Basins.Anchors(Pairs, new double[Size], HighBarrier).Length > 0;
        double change = 1;

        // Every Hessian has the same pattern, so the first one shows whether they can be eliminated cheaply.
        bool? isDirect = null;
        double[] ExactStep(ChainSolver hessian)
        {
            isDirect ??= hessian.IsDirect;
            double[] gradient = CompensatedGradient(u);
            return isDirect.Value ? hessian.Solve(gradient) : hessian.SolveLarge(gradient);
        }

        for (int iteration = 1; iteration <= maximumIteration; iteration++)
        {
            // u ← u − length · H⁻¹ ∇F
            var hessian = ChainSolver.Laplacian(Curvatures(u), run);
            double stepTolerance = Math.Clamp(change, TightestStepTolerance, LoosestStepTolerance);
            double[] step = hasHighBarrier
                ? ExactStep(hessian)
                : hessian.SolveByIteration(Gradient(u), stepTolerance, StepIterations);
            double length = DescendingLength(LargestDifference(step));
            VectorMath.AddScaled(u, -length, step);
            change = step.Max() - step.Min();
            if (change <= tolerance)
                return (u, iteration, true);
        }

        return (u, maximumIteration, false);
    }

    /// <summary>
    /// One round of the fixed-point iteration e^uᵢ ← cᵢ / Σⱼ xᵢⱼ, without the diagonal. It is slow to balance basins,
    /// but puts a rarely visited state in its place at once, where Newton's method must take short steps.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Balanced(double[] u)
    {
        double[] multipliers = Multipliers(u);
        var balanced = new double[Size];
        int[] starts = Pairs.RowStarts;
        int[] columns = Pairs.Columns;
        double[] pairs = Pairs.Values;
        for (int i = 0; i < balanced.Length; i++)
        {
            double exits = 0;
            double flow = 0;
            for (int k = starts[i]; k < starts[i + 1]; k++)
            {
                if (columns[k] == i)
                    continue;
                exits += forward[k];
                flow += pairs[k] / (multipliers[i] + multipliers[columns[k]]);
            }

            balanced[i] = flow == 0 ? 0 : Math.Log(exits / flow);
        }

        return balanced;
    }

    /// <summary>xᵢⱼ = sᵢⱼ / (e^uᵢ + e^uⱼ), which is πᵢ pᵢⱼ up to a common factor.</summary>
    public SparseMatrix Flows(double[] u)
    {
        double[] multipliers = Multipliers(u);
        return Pairs.Map(
            [MethodImpl(MethodImplOptions.AggressiveOptimization)]
            (i, j, pair) => pair / (multipliers[i] + multipliers[j])
        );
    }

    /// <summary>F(u), with both directions of a pair in one term: sᵢⱼ ln(1 + e^(uⱼ − uᵢ)) + cⱼᵢ (uᵢ − uⱼ).</summary>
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

    /// <summary>∂F/∂uᵢ = Σⱼ (cⱼᵢ e^uᵢ − cᵢⱼ e^uⱼ) / (e^uᵢ + e^uⱼ). A pair adds to i what it takes from j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Gradient(double[] u)
    {
        double[] multipliers = Multipliers(u);
        var gradient = new double[Size];
        int[] starts = Pairs.RowStarts;
        int[] columns = Pairs.Columns;
        for (int i = 0; i < gradient.Length; i++)
        {
            double own = multipliers[i];
            double sum = 0;
            for (int k = starts[i]; k < starts[i + 1] && columns[k] < i; k++)
            {
                double other = multipliers[columns[k]];
                double imbalance = (backward[k] * own - forward[k] * other) / (own + other);
                sum += imbalance;
                gradient[columns[k]] -= imbalance;
            }

            gradient[i] += sum;
        }

        return gradient;
    }

    /// <summary>The edge weights of the Hessian: sᵢⱼ e^uᵢ e^uⱼ / (e^uᵢ + e^uⱼ)².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseMatrix Curvatures(double[] u)
    {
        double[] multipliers = Multipliers(u);
        double[] weights = HugePages.Allocate<double>(forward.Length);
        double[] pairs = Pairs.Values;
        int[] starts = Pairs.RowStarts;
        int[] columns = Pairs.Columns;
        for (int i = 0; i < multipliers.Length; i++)
        {
            double own = multipliers[i];
            int end = starts[i + 1];
            for (int k = starts[i]; k < end; k++)
            {
                double other = multipliers[columns[k]];
                double inverseSum = 1 / (own + other);
                double ownShare = own * inverseSum;
                double otherShare = other * inverseSum;
                weights[k] = i == columns[k] ? 0 : pairs[k] * (ownShare * otherShare);
            }
        }

        return Pairs.WithValues(weights);
    }

    /// <summary>
    /// The gradient with the rounding of its sums added back (Knuth's two-sum). The terms within a basin then cancel
    /// exactly, and leave the far smaller imbalance across its barrier.
    /// </summary>
    private double[] CompensatedGradient(double[] u)
    {
        double[] multipliers = Multipliers(u);
        var gradient = new double[Size];
        for (int i = 0; i < Size; i++)
        {
            double sum = 0;
            double lost = 0;
            for (int k = Pairs.RowStarts[i]; k < Pairs.RowStarts[i + 1]; k++)
            {
                double own = multipliers[i];
                double other = multipliers[Pairs.Columns[k]];
                double imbalance = (backward[k] * own - forward[k] * other) / (own + other);
                double next = sum + imbalance;
                double added = next - sum;
                lost += (sum - (next - added)) + (imbalance - added);
                sum = next;
            }

            gradient[i] = sum + lost;
        }

        return gradient;
    }

    /// <summary>The Δ of <see cref="DescendingLength"/>: the most that a step moves two linked states apart.</summary>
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
