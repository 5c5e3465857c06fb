namespace EmmaPS;

/// <summary>
/// The equations of <see cref="ChainSolver"/> on a graph with high barriers, which iteration alone cannot cross. With
/// one anchor of each basin held fixed, the other states are solved quickly and accurately by iteration. That leaves
/// a small system between the anchors, the stochastic complement (Meyer 1989), which holds all the barriers and is
/// eliminated with no subtraction.
/// </summary>
internal sealed class AnchoredSystem
{
    private readonly SparseMatrix weights;
    private readonly int[] anchors;
    private readonly int[] others;
    private readonly IteratedSystem inner;
    private readonly StateElimination? betweenAnchors;

    /// <param name="anchors">Ascending.</param>
    public AnchoredSystem(SparseMatrix weights, double[] leak, int[] anchors, bool symmetric, RunContext run)
    {
        this.weights = weights;
        this.anchors = anchors;
        others = [.. Enumerable.Range(0, weights.Size).Except(anchors)];
        double[] toAnchors = weights.Multiply(Spread([.. anchors.Select(_ => 1.0)], anchors));
        double[] innerLeak = [.. others.Select(state => leak[state] + toAnchors[state])];
        inner = new IteratedSystem(weights.Submatrix(others), innerLeak, symmetric, run);
        betweenAnchors = Reduce(leak, run);
    }

    /// <summary>Null if an iteration fails.</summary>
    public double[]? Solve(double[] b, bool transposed)
    {
        if (betweenAnchors is null)
            return null;
        double[]? gathered = GatherAtAnchors(b, transposed);
        if (gathered is null)
            return null;
        double[] x = Spread(betweenAnchors.Solve(gathered, transposed), anchors);

        double[] fromAnchors = Product(x, transposed);
        double[]? rest = inner.Solve([.. others.Select(state => b[state] + fromAnchors[state])], transposed);
        if (rest is null)
            return null;
        VectorMath.AddScaled(x, 1, Spread(rest, others));
        return x;
    }

    /// <summary>
    /// The weight from one anchor to another, or to the leaks, sums all routes through the other states.
    /// </summary>
    private StateElimination? Reduce(double[] leak, RunContext run)
    {
        List<MatrixEntry> links = [];
        foreach (var (to, anchor) in anchors.Index())
        {
            double[] direct = weights.Multiply(Spread([1], [anchor]));
            double[]? column = GatherAtAnchors(direct, transposed: false);
            if (column is null)
                return null;
            links.AddRange(column.Select((weight, from) => new MatrixEntry(from, to, weight)));
        }

        double[]? leaks = GatherAtAnchors(leak, transposed: false);
        if (leaks is null)
            return null;
        var reduced = SparseMatrix.FromEntries(anchors.Length, links);
        return StateElimination.TryCreate(reduced, leaks, double.PositiveInfinity, run);
    }

    /// <summary>bₐ + Wₐₒ Aₒₒ⁻¹ bₒ, with a the anchors and o the others.</summary>
    private double[]? GatherAtAnchors(double[] b, bool transposed)
    {
        double[]? solved = inner.Solve([.. others.Select(state => b[state])], transposed);
        if (solved is null)
            return null;
        double[] throughOthers = Product(Spread(solved, others), transposed);
        return [.. anchors.Select(anchor => b[anchor] + throughOthers[anchor])];
    }

    private double[] Product(double[] x, bool transposed) => transposed ? weights.LeftMultiply(x) : weights.Multiply(x);

    /// <summary>A vector over all states, with the values at the given ones and zeros elsewhere.</summary>
    private double[] Spread(double[] values, int[] states)
    {
        var spread = new double[weights.Size];
        foreach (var (i, state) in states.Index())
            spread[state] = values[i];
        return spread;
    }
}
