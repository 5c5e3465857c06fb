using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace EmmaPS;

/// <summary>
/// Finds memberships χ = X A that are not negative, sum to 1 for each state, and are as crisp as possible
/// (Röblitz and Weber 2013). X has one row per state and orthonormal columns, of which the first is constant 1.
/// </summary>
internal static class MembershipSimplex
{
    /// <summary>
    /// Only states on the convex hull bound the simplex. Beyond this many states, the search uses just the outermost
    /// ones.
    /// </summary>
    private const int ManyStates = 4000;

    /// <summary>A gain in crispness below this is rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>The Nelder-Mead search first moves each entry of A by this share of its size.</summary>
    private const double RelativeFirstStep = 0.05;

    /// <summary>Added to that step, so that an entry of zero moves too.</summary>
    private const double SmallestFirstStep = 1e-4;

    /// <summary>The relative spread of crispness at which the search stops.</summary>
    private const double SearchTolerance = 1e-9;

    /// <summary>The search may take this many steps for each free entry of A.</summary>
    private const int StepsPerEntry = 400;

    /// <summary>Bounds the time for many sets, since the free entries grow with their square.</summary>
    private const int MostSteps = 10_000;

    /// <param name="states">
    /// The states that shape the simplex; all by default. Others may lie outside it, and are clipped to it.
    /// </param>
    public static DenseMatrix Fit(DenseMatrix points, RunContext run, int[]? states = null)
    {
        var shaping = states is null ? points : RowsOf(points, states);
        if (shaping.RowCount > ManyStates && points.ColumnCount != 2)
            shaping = RowsOf(shaping, Outermost(shaping, run));
        var transform = Weights(shaping, run).Transpose();
        var memberships = points.Multiply(transform);
        return DenseMatrix.FromRows([.. memberships.ToRows().Select(ClipToSimplex)]);
    }

    /// <summary>The column of each row's largest entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Largest(DenseMatrix memberships)
    {
        var largest = new int[memberships.RowCount];
        for (int state = 0; state < largest.Length; state++)
        {
            for (int set = 1; set < memberships.ColumnCount; set++)
            {
                if (memberships[state, set] > memberships[state, largest[state]])
                    largest[state] = set;
            }
        }

        return largest;
    }

    private static double[] ClipToSimplex(double[] memberships) =>
        VectorMath.ToDistribution(memberships.Select(value => Math.Max(0, value)));

    /// <summary>Aᵀ. The search starts from the A that gives each corner state wholly to one set.</summary>
    private static DenseMatrix Weights(DenseMatrix points, RunContext run)
    {
        int free = points.ColumnCount - 1;
        var coordinates = points.Transpose();
        var cornerRows = Corners(points).Select(state => points.Row(state).ToArray());
        var firstGuess = Matrix<double>.Build.DenseOfRowArrays(cornerRows).Inverse();
        var freeBlock = firstGuess.SubMatrix(1, free, 1, free);
        var start = Vector<double>.Build.DenseOfArray(freeBlock.ToRowMajorArray());
        var (best, startMemberships, bestCrispness) = Feasible(start, coordinates);
        if (free == 1)
            return best;

        bool bestIsFull = HasNoEmptySet(startMemberships);
        double Objective(Vector<double> entries)
        {
            run.ThrowIfCancelled();
            var (weights, memberships, crispness) = Feasible(entries, coordinates);
            if (crispness > bestCrispness + Rounding)
            {
                // Crisper memberships are not worth losing a set.
                bool isFull = HasNoEmptySet(memberships);
                if (isFull || !bestIsFull)
                {
                    best = weights;
                    bestCrispness = crispness;
                    bestIsFull = isFull;
                }
            }

            return double.IsFinite(crispness) ? -crispness : 0;
        }

        try
        {
            NelderMeadSimplex.Minimum(
                ObjectiveFunction.Value(Objective),
                start,
                start.Map(entry => RelativeFirstStep * Math.Abs(entry) + SmallestFirstStep),
                SearchTolerance,
                Math.Min(StepsPerEntry * start.Count, MostSteps)
            );
        }
        catch (MaximumIterationsException)
        {
            run.Note("The search for crisper memberships reached its limit of steps; the crispest found are used.");
        }

        return best;
    }

    private static DenseMatrix RowsOf(DenseMatrix points, IEnumerable<int> states) =>
        DenseMatrix.FromRows([.. states.Select(state => points.Row(state).ToArray())]);

    /// <summary>The corners, and the farthest state in each of many fixed random directions.</summary>
    private static IEnumerable<int> Outermost(DenseMatrix points, RunContext run)
    {
        int[] farthest = run.Map("Finding the outermost states", ManyStates / 2, index =>
        {
            var random = new RandomStream(0, index);
            double[] direction = [.. Enumerable.Range(0, points.ColumnCount).Select(_ => random.NextGaussian())];
            return Farthest(points, direction);
        });
        return farthest.Union(Corners(points));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Farthest(DenseMatrix points, double[] direction)
    {
        int farthest = 0;
        double reach = double.NegativeInfinity;
        for (int state = 0; state < points.RowCount; state++)
        {
            double along = VectorMath.Dot(points.Row(state), direction);
            if (along > reach)
            {
                farthest = state;
                reach = along;
            }
        }

        return farthest;
    }

    private static bool HasNoEmptySet(DenseMatrix bySet) =>
        Largest(bySet.Transpose()).Distinct().Count() == bySet.RowCount;

    /// <summary>
    /// The inner simplex algorithm: the farthest state, then each time the one farthest from the span of those before.
    /// </summary>
    private static int[] Corners(DenseMatrix points)
    {
        var remainders = points.Copy();
        var corners = new int[points.ColumnCount];
        for (int corner = 0; corner < corners.Length; corner++)
        {
            corners[corner] = Enumerable
                .Range(0, points.RowCount)
                .MaxBy(state => VectorMath.Norm(remainders.Row(state)));
            double[] direction = remainders.Row(corners[corner]).ToArray();
            double square = VectorMath.Dot(direction, direction);
            for (int state = 0; state < points.RowCount; state++)
            {
                // The first corner becomes the origin; the direction to each later one is projected out.
                var row = remainders.Row(state);
                double overlap = corner == 0 ? 1 : VectorMath.Dot(row, direction) / square;
                VectorMath.AddScaled(row, -overlap, direction);
            }
        }

        return corners;
    }

    /// <summary>
    /// Completes the free block of A: its first column makes memberships sum to 1, and its first row lifts each set's
    /// smallest membership to 0. Returns Aᵀ, the memberships up to a factor with one row per set, and their crispness
    /// Σⱼ ⟨χⱼ, χⱼ⟩ / ⟨χⱼ, 1⟩.
    /// </summary>
    private static (DenseMatrix Weights, DenseMatrix BySet, double Crispness) Feasible(
        Vector<double> entries,
        DenseMatrix coordinates
    )
    {
        int sets = coordinates.RowCount;
        int free = sets - 1;
        var weights = new DenseMatrix(sets, sets);
        for (int i = 1; i < sets; i++)
        {
            for (int set = 1; set < sets; set++)
            {
                weights[set, i] = entries[(i - 1) * free + set - 1];
                weights[0, i] -= weights[set, i];
            }
        }

        var memberships = weights.Multiply(coordinates);
        double total = 0;
        double crispness = 0;
        for (int set = 0; set < sets; set++)
        {
            weights[set, 0] = LiftToZero(memberships.Row(set));
            total += weights[set, 0];
            crispness += VectorMath.Dot(weights.Row(set), weights.Row(set)) / weights[set, 0];
        }

        VectorMath.Scale(weights.Values, 1 / total);
        return (weights, memberships, crispness / total);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double LiftToZero(Span<double> values)
    {
        double lowest = 0;
        foreach (double value in values)
            lowest = double.MinNative(lowest, value);
        foreach (ref double value in values)
            value -= lowest;
        return -lowest;
    }
}
