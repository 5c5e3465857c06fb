namespace EmmaPS;

/// <summary>
/// Solves the equations of MBAR (Shirts and Chodera 2008), which takes every ensemble to be in equilibrium. TRAM starts
/// from a rough solution.
/// </summary>
internal static class MbarEquations
{
    /// <summary>Reaching this limit is no error, since the estimate is only the start of TRAM.</summary>
    private const int MaximumIteration = 50;

    /// <summary>In kT; TRAM refines the rest.</summary>
    private const double Tolerance = 0.02;

    /// <summary>
    /// Per frame: a pull towards the present value, which holds an ensemble that overlaps with no other.
    /// </summary>
    private const double Anchoring = 1e-7;

    public static EnsembleMixture RoughSolution(PooledFrames frames, RunContext run)
    {
        int[] sampled =
        [
            .. Enumerable.Range(0, frames.Biases.Length).Where(k => frames.Visits.Column(k).Any(visits => visits > 0)),
        ];
        double[] counts = [.. sampled.Select(k => frames.Visits.Column(k).Sum())];
        EnsembleBias[] biases = [.. sampled.Select(k => frames.Biases[k])];
        double[] energies = Guess(frames.MeanBiases(run), sampled);
        double[] logWeights = [.. energies.Zip(counts, (energy, count) => energy + Math.Log(count))];
        var mixture = new EnsembleMixture(biases, logWeights);
        DenseMatrix Overlap()
        {
            var sums = new DenseMatrix(sampled.Length, sampled.Length);
            frames.Overlaps(_ => mixture, (_, part) => VectorMath.AddScaled(sums.Values, 1, part.Values), run);
            return sums;
        }

        Refine(mixture, counts, Overlap, Tolerance, MaximumIteration, run);
        return mixture;
    }

    /// <summary>
    /// Newton's method on the convex MBAR objective, whose Hessian is the Laplacian of the overlap matrix. It changes
    /// the weights of <paramref name="mixture"/> until each ensemble's shares add up to its count.
    /// </summary>
    /// <param name="overlapOf">
    /// Gives <see cref="EnsembleMixture.Overlap"/> of all frames at the present weights.
    /// </param>
    public static (int Iterations, bool Converged) Refine(
        EnsembleMixture mixture,
        double[] counts,
        Func<DenseMatrix> overlapOf,
        double tolerance,
        int maximumIteration,
        RunContext run
    )
    {
        if (counts.Length == 1)
            return (0, true);
        double[] anchors = [.. counts.Select(count => Anchoring * count)];
        for (int iteration = 1; iteration <= maximumIteration; iteration++)
        {
            var overlap = SparseMatrix.FromDense(overlapOf());
            var hessian = new ChainSolver(overlap, anchors, symmetric: true, run);
            double[] unexplained = [.. counts.Zip(overlap.RowSums(), (count, expected) => count - expected)];
            double[] step = hessian.Solve(unexplained);
            double spread = step.Max() - step.Min();
            VectorMath.AddScaled(mixture.LogWeights, ReversibleLikelihood.DescendingLength(spread), step);
            if (spread <= tolerance)
                return (iteration, true);
        }

        return (maximumIteration, false);
    }

    /// <summary>
    /// fₗ − fₖ lies between the means of bₗ − bₖ in the two ensembles. This takes the midpoints along the spanning tree
    /// with the narrowest gaps, so that energies of millions of kT start within reach of the solution.
    /// </summary>
    public static double[] Guess(DenseMatrix means, int[] sampled)
    {
        var energies = new double[means.RowCount];
        var reached = new bool[means.RowCount];
        var frontier = new PriorityQueue<(int Ensemble, double Energy), double>();
        frontier.Enqueue((sampled[0], 0), priority: 0);
        while (frontier.TryDequeue(out var next, out _))
        {
            int k = next.Ensemble;
            if (reached[k])
                continue;
            reached[k] = true;
            energies[k] = next.Energy;
            foreach (int l in sampled.Where(l => !reached[l]))
            {
                double upper = means[k, l] - means[k, k];
                double lower = means[l, l] - means[l, k];
                double midpoint = (upper + lower) / 2;
                frontier.Enqueue((l, next.Energy + midpoint), priority: Math.Abs(upper - lower));
            }
        }

        return [.. sampled.Select(k => energies[k])];
    }
}
