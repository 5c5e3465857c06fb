using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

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

    /// <summary>
    /// A search moves this many entries of A at most, since each step costs their square. That is all of them for up to
    /// 16 sets.
    /// </summary>
    private const int MostEntries = 256;

    /// <summary>Up to this many sets, a search takes about a millisecond, and a second one is made.</summary>
    private const int FewSets = 7;

    /// <summary>A gain in crispness below this is rounding.</summary>
    private const double Rounding = 1e-8;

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
        int sets = points.ColumnCount;
        var cornerRows = Corners(points).Select(state => points.Row(state).ToArray());
        var inverse = Matrix<double>.Build.DenseOfRowArrays(cornerRows).Inverse();
        var weights = DenseMatrix.Create(sets, sets, (set, i) => inverse[i, set]);
        MakeFeasible(weights, points);
        if (sets == 2)
            return weights;

        // The first steps of a search depend on the order of the sets, so another order can find a higher maximum.
        var groups = Groups(weights);
        List<DenseMatrix> candidates = [weights, Climb(weights, groups, points, run)];
        if (sets <= FewSets)
        {
            int[] reversed = [.. groups[0].Reverse()];
            candidates.Add(Climb(weights, [reversed], points, run));
        }
        return candidates.Aggregate((best, next) => Crispness(next) > Crispness(best) + Rounding ? next : best);
    }

    private static DenseMatrix Climb(DenseMatrix start, List<int[]> groups, DenseMatrix points, RunContext run)
    {
        var weights = start.Copy();
        foreach (int[] group in groups)
            CrispnessAscent.Improve(points, weights, group, run);

        // This removes the rounding that the steps have gathered.
        MakeFeasible(weights, points);
        return weights;
    }

    /// <summary>
    /// All sets at once if they are few. Otherwise each set that has been in no group yet forms one with those whose
    /// memberships overlap most with its own.
    /// </summary>
    private static List<int[]> Groups(DenseMatrix weights)
    {
        int[] sets = [.. Enumerable.Range(0, weights.RowCount)];
        int groupSize = Math.Max(2, MostEntries / sets.Length);
        if (groupSize >= sets.Length)
            return [sets];
        double Overlap(int set, int other) =>
            VectorMath.Dot(weights.Row(set), weights.Row(other)) / VectorMath.Norm(weights.Row(other));
        List<int[]> groups = [];
        foreach (int set in sets)
        {
            if (!groups.Any(group => group.Contains(set)))
                groups.Add([.. sets.OrderByDescending(other => Overlap(set, other)).Take(groupSize)]);
        }

        return groups;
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
    /// The first set takes what makes the memberships sum to 1, and the weight of the constant lifts each set's
    /// smallest membership to 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MakeFeasible(DenseMatrix weights, DenseMatrix points)
    {
        weights.Row(0).Clear();
        for (int set = 1; set < weights.RowCount; set++)
            VectorMath.AddScaled(weights.Row(0), -1, weights.Row(set));
        double total = 0;
        for (int set = 0; set < weights.RowCount; set++)
        {
            weights[set, 0] = 0;
            double lowest = 0;
            for (int state = 0; state < points.RowCount; state++)
                lowest = Math.Min(lowest, VectorMath.Dot(weights.Row(set), points.Row(state)));
            weights[set, 0] = -lowest;
            total -= lowest;
        }

        VectorMath.Scale(weights.Values, 1 / total);
    }

    /// <summary>Σⱼ ⟨χⱼ, χⱼ⟩ / ⟨χⱼ, 1⟩.</summary>
    private static double Crispness(DenseMatrix weights) =>
        Enumerable
            .Range(0, weights.RowCount)
            .Sum(set => VectorMath.Dot(weights.Row(set), weights.Row(set)) / weights[set, 0]);
}
