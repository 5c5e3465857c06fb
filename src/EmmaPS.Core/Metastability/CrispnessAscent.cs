using System.Numerics;
using System.Runtime.CompilerServices;

namespace EmmaPS;

/// <summary>
/// Makes the memberships χ = X A of a group of sets crisper, while their sum stays the same for each state. The A that
/// leave no membership negative form a polytope. Crispness is convex in A, so it is largest at a vertex, and the search
/// goes from vertex to vertex along the edges, as the simplex method of linear programming does.
/// </summary>
internal sealed class CrispnessAscent
{
    /// <summary>A smaller gain in crispness, or slope of it, is rounding.</summary>
    private const double Rounding = 1e-10;

    /// <summary>A membership that falls more slowly along an edge is taken as constant.</summary>
    private const double SlowestFall = 1e-9;

    /// <summary>
    /// Memberships may fall below zero by random amounts up to this. No more of them than a vertex needs then reach
    /// their limit at once, which could send the search in a circle.
    /// </summary>
    private const double Leeway = 1e-11;

    /// <summary>A step that leaves a set with less than this share of its population has wiped it out.</summary>
    private const double WipedOut = 1e-3;

    /// <summary>The edges that may be tried for each dimension. This bounds the time for many sets.</summary>
    private const int TrialsPerDimension = 40;

    private readonly RunContext run;
    private readonly int size;
    private readonly int[] group;

    /// <summary>Xᵀ, with each state scaled to the length 1, and with zeros to fill whole vectors.</summary>
    private readonly DenseMatrix coordinates;

    /// <summary>χᵀ of all sets, with the leeway and in the same scale.</summary>
    private readonly DenseMatrix memberships;

    /// <summary>How the memberships of all sets change along the edge that is being tried.</summary>
    private readonly DenseMatrix rates;

    /// <summary>The group's rows of Aᵀ, end to end.</summary>
    private readonly double[] weights;

    /// <summary>Each edge lifts one membership off zero, and leaves the others of the vertex there.</summary>
    private readonly double[][] edges;

    /// <summary>
    /// The position in the memberships that each edge lifts; −1 until the start has reached a vertex.
    /// </summary>
    private readonly int[] lifted;

    /// <summary>For each set, a state whose largest membership is in it; −1 for an empty set.</summary>
    private int[] witnesses;

    /// <param name="transform">Aᵀ, which gives no negative membership.</param>
    /// <param name="group">The sets that may change.</param>
    private CrispnessAscent(DenseMatrix points, DenseMatrix transform, int[] group, RunContext run)
    {
        this.run = run;
        this.group = group;
        size = points.ColumnCount;
        int padded = MembershipKernels.Padded(points.RowCount);
        coordinates = new DenseMatrix(size, padded);
        memberships = new DenseMatrix(size, padded);
        rates = new DenseMatrix(size, padded);
        Place(points, transform);
        weights = [.. group.SelectMany(set => transform.Row(set).ToArray())];
        edges = new double[weights.Length - size][];
        for (int k = 0; k < edges.Length; k++)
        {
            // What one set gains, the first one loses.
            edges[k] = new double[weights.Length];
            edges[k][size + k] = Math.Sqrt(0.5);
            edges[k][k % size] = -Math.Sqrt(0.5);
        }

        lifted = new int[edges.Length];
        Array.Fill(lifted, -1);
        witnesses = FindWitnesses(step: 0);
    }

    /// <summary>Changes the group's rows of Aᵀ in place.</summary>
    public static void Improve(DenseMatrix points, DenseMatrix transform, int[] group, RunContext run)
    {
        var ascent = new CrispnessAscent(points, transform, group, run);
        ascent.Climb();
        foreach (var (member, set) in group.Index())
            ascent.weights.AsSpan(member * ascent.size, ascent.size).CopyTo(transform.Row(set));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(DenseMatrix points, DenseMatrix transform)
    {
        var random = new RandomStream(0);
        for (int state = 0; state < points.RowCount; state++)
        {
            double scale = 1 / VectorMath.Norm(points.Row(state));
            for (int i = 0; i < size; i++)
            {
                coordinates[i, state] = scale * points[state, i];
                double membership = VectorMath.Dot(points.Row(state), transform.Row(i));
                memberships[i, state] = scale * (membership + Leeway * random.NextDouble());
            }
        }
    }

    /// <summary>
    /// Takes the steepest edge that leads up. An edge that starts downhill can still end higher, so the search ends
    /// only where no neighbouring vertex is crisper.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Climb()
    {
        double[] slopes = Slopes();
        for (int trial = 0; trial < TrialsPerDimension * edges.Length; trial++)
        {
            run.ThrowIfCancelled();
            int steepest = 0;
            for (int k = 1; k < slopes.Length; k++)
            {
                if (slopes[k] > slopes[steepest])
                    steepest = k;
            }

            if (double.IsNegativeInfinity(slopes[steepest]))
                return;
            if (TryEdge(steepest, slopes[steepest]))
                slopes = Slopes();
            else
                slopes[steepest] = double.NegativeInfinity;
        }
    }

    /// <summary>The slope of crispness along each edge. One that lifts nothing is turned to point uphill.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Slopes()
    {
        // A set with the weights a adds |a|² / a₀ to the crispness.
        var gradient = new double[weights.Length];
        for (int first = 0; first < weights.Length; first += size)
        {
            var row = weights.AsSpan(first, size);
            VectorMath.AddScaled(gradient.AsSpan(first, size), 2 / row[0], row);
            gradient[first] -= VectorMath.Dot(row, row) / (row[0] * row[0]);
        }

        var slopes = new double[edges.Length];
        for (int k = 0; k < edges.Length; k++)
        {
            slopes[k] = VectorMath.Dot(gradient, edges[k]);
            if (lifted[k] < 0 && slopes[k] < 0)
            {
                VectorMath.Scale(edges[k], -1);
                slopes[k] = -slopes[k];
            }
        }

        return slopes;
    }

    /// <summary>
    /// Goes to the other end of an edge, if that is crisper. Crisper memberships are not worth losing a set.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryEdge(int k, double slope)
    {
        FindRates(edges[k]);
        var (step, blocking) = LongestStep();
        if (blocking < 0)
            return false;
        double gain = Gain(edges[k], step);
        bool leadsUp = gain > Rounding || (slope > Rounding && double.IsFinite(gain));
        if (!leadsUp || !KeepsSets(step))
            return false;

        VectorMath.AddScaled(weights, step, edges[k]);
        foreach (int set in group)
            VectorMath.AddScaled(memberships.Row(set), step, rates.Row(set));
        Pivot(k, blocking);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindRates(double[] edge)
    {
        MembershipKernels.Combine(coordinates, edge, group, rates, Simd.Widest);

        // Those that stay at zero have a rate only from rounding.
        foreach (int position in lifted)
        {
            if (position >= 0 && rates.Values[position] < 0)
                rates.Values[position] = 0;
        }
    }

    /// <summary>How far the edge goes, and the position of the membership that reaches zero there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Step, int Blocking) LongestStep()
    {
        double step = double.MaxValue;
        int blocking = -1;
        double[] values = memberships.Values;
        double[] changes = rates.Values;
        var slowest = new Vector<double>(-SlowestFall);
        foreach (int set in group)
        {
            int end = (set + 1) * rates.ColumnCount;
            for (int first = set * rates.ColumnCount; first < end; first += Vector<double>.Count)
            {
                var change = new Vector<double>(changes, first);
                var turnsNegative = Vector.LessThan(new Vector<double>(values, first), change * -step);
                if ((turnsNegative & Vector.LessThan(change, slowest)) == Vector<long>.Zero)
                    continue;
                for (int position = first; position < first + Vector<double>.Count; position++)
                {
                    if (changes[position] < -SlowestFall && values[position] < changes[position] * -step)
                    {
                        step = values[position] / -changes[position];
                        blocking = position;
                    }
                }
            }
        }

        return (Math.Max(0, step), blocking);
    }

    /// <summary>In crispness; minus infinity if the step wipes out a set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Gain(double[] edge, double step)
    {
        double[] moved = [.. weights];
        VectorMath.AddScaled(moved, step, edge);
        double gain = 0;
        for (int first = 0; first < weights.Length; first += size)
        {
            var before = weights.AsSpan(first, size);
            var after = moved.AsSpan(first, size);
            if (after[0] <= WipedOut * before[0])
                return double.NegativeInfinity;
            gain += VectorMath.Dot(after, after) / after[0] - VectorMath.Dot(before, before) / before[0];
        }

        return gain;
    }

    /// <summary>
    /// Whether no fewer sets have a state of their own after the step. If so, the witnesses are renewed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool KeepsSets(double step)
    {
        bool allHold = true;
        for (int set = 0; set < size && allHold; set++)
            allHold = witnesses[set] >= 0 && Leader(witnesses[set], step) == set;
        if (allHold)
            return true;

        int[] found = FindWitnesses(step);
        if (found.AsSpan().Count(-1) > witnesses.AsSpan().Count(-1))
            return false;
        witnesses = found;
        return true;
    }

    /// <summary>The state in which each set leads by most, since that one is likely to last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] FindWitnesses(double step)
    {
        var found = new int[size];
        Array.Fill(found, -1);
        // A lead within the leeway is a tie.
        var widestLeads = new double[size];
        Array.Fill(widestLeads, Leeway);
        var (sets, leads) = MembershipKernels.Leaders(memberships, rates, step, Simd.Widest);
        for (int state = 0; state < sets.Length; state++)
        {
            int set = (int)sets[state];
            if (leads[state] > widestLeads[set])
            {
                widestLeads[set] = leads[state];
                found[set] = state;
            }
        }

        return found;
    }

    /// <summary>The set of a state's largest membership after a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Leader(int state, double step)
    {
        int leader = 0;
        double largest = 0;
        for (int set = 0; set < size; set++)
        {
            double value = memberships[set, state] + step * rates[set, state];
            if (value > largest)
            {
                largest = value;
                leader = set;
            }
        }

        return leader;
    }

    /// <summary>
    /// Turns all other edges so that they leave the blocking membership at zero. Edge k now leads back.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pivot(int k, int blocking)
    {
        var (set, state) = Math.DivRem(blocking, rates.ColumnCount);
        int first = Array.IndexOf(group, set) * size;
        var point = new double[size];
        for (int i = 0; i < size; i++)
            point[i] = coordinates[i, state];
        for (int other = 0; other < edges.Length; other++)
        {
            if (other == k)
                continue;
            double rate = VectorMath.Dot(point, edges[other].AsSpan(first, size));
            VectorMath.AddScaled(edges[other], -rate / rates.Values[blocking], edges[k]);
            VectorMath.Scale(edges[other], 1 / VectorMath.Norm(edges[other]));
        }

        VectorMath.Scale(edges[k], -1);
        lifted[k] = blocking;
    }
}
