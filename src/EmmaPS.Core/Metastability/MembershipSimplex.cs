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
    public static DenseMatrix Fit(DenseMatrix points, RunContext run)
    {
        int free = points.ColumnCount - 1;
        var coordinates = points.Transpose();
        var corners = Matrix<double>.Build.DenseOfRowArrays(Corners(points).Select(state => points.Row(state).ToArray())).Inverse();
        var start = Vector<double>.Build.DenseOfArray(corners.SubMatrix(1, free, 1, free).ToRowMajorArray());
        var (best, bestCrispness) = Feasible(start, coordinates);
        if (free == 1) return best.Transpose();

        bool bestIsFull = HasNoEmptySet(best);
        double Objective(Vector<double> entries)
        {
            run.ThrowIfCancelled();
            var (memberships, crispness) = Feasible(entries, coordinates);
            if (crispness > bestCrispness + 1e-12 && HasNoEmptySet(memberships) is var isFull && (isFull || !bestIsFull))
                (best, bestCrispness, bestIsFull) = (memberships, crispness, isFull);
            return double.IsFinite(crispness) ? -crispness : 0;
        }

        try
        {
            NelderMeadSimplex.Minimum(ObjectiveFunction.Value(Objective), start, start.Map(entry => 0.05 * Math.Abs(entry) + 1e-4), 1e-9, Math.Min(400 * start.Count, 10_000));
        }
        catch (MaximumIterationsException)
        {
            run.Note("The search for crisper memberships reached its limit of steps; the crispest found are used.");
        }

        return best.Transpose();
    }

    /// <summary>The column of each row's largest entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Largest(DenseMatrix memberships)
    {
        var largest = new int[memberships.RowCount];
        for (int state = 0; state < largest.Length; state++)
        {
            for (int set = 1; set < memberships.ColumnCount; set++)
                if (memberships[state, set] > memberships[state, largest[state]]) largest[state] = set;
        }

        return largest;
    }

    private static bool HasNoEmptySet(DenseMatrix bySet) => Largest(bySet.Transpose()).Distinct().Count() == bySet.RowCount;

    /// <summary>The inner simplex algorithm: the farthest state, then each time the one farthest from the span of those before.</summary>
    private static int[] Corners(DenseMatrix points)
    {
        var remainders = points.Copy();
        var corners = new int[points.ColumnCount];
        for (int corner = 0; corner < corners.Length; corner++)
        {
            corners[corner] = Enumerable.Range(0, points.RowCount).MaxBy(state => VectorMath.Norm(remainders.Row(state)));
            double[] direction = remainders.Row(corners[corner]).ToArray();
            double square = VectorMath.Dot(direction, direction);
            for (int state = 0; state < points.RowCount; state++)
            {
                var row = remainders.Row(state);
                VectorMath.AddScaled(row, corner == 0 ? -1 : -VectorMath.Dot(row, direction) / square, direction);
            }
        }

        return corners;
    }

    /// <summary>
    /// Completes the free block of A: its first column makes memberships sum to 1, and its first row lifts each set's smallest
    /// membership to 0. Returns the memberships, one row per set, and their crispness Σⱼ ⟨χⱼ, χⱼ⟩ / ⟨χⱼ, 1⟩.
    /// </summary>
    private static (DenseMatrix BySet, double Crispness) Feasible(Vector<double> entries, DenseMatrix coordinates)
    {
        int sets = coordinates.RowCount, free = sets - 1;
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
        double total = 0, crispness = 0;
        for (int set = 0; set < sets; set++)
        {
            total += weights[set, 0] = LiftToZero(memberships.Row(set));
            crispness += VectorMath.Dot(weights.Row(set), weights.Row(set)) / weights[set, 0];
        }

        VectorMath.Scale(memberships.Values, 1 / total);
        return (memberships, crispness / total);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double LiftToZero(Span<double> values)
    {
        double lowest = 0;
        foreach (double value in values) lowest = double.MinNative(lowest, value);
        foreach (ref double value in values) value -= lowest;
        return -lowest;
    }
}
